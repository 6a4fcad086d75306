//! Times the language server from an edit to its diagnostics.
//!
//! `cargo run --release -p pwd-lsp --example latency -- GRAMMAR FILE`
//!
//! At the end of lines all through the file, it types a stray `)` and takes it back.

use lsp_server::{Message, Notification, Request};
use pwd_lsp::Choice;
use serde_json::{Value, json};
use std::io::{self, BufReader, PipeReader, PipeWriter};
use std::time::Instant;

const URI: &str = "file:///document";
const PLACES: usize = 50;

struct Client {
    to_server: PipeWriter,
    from_server: BufReader<PipeReader>,
}

impl Client {
    /// Sends a change, and gives the milliseconds until its diagnostics come, and their number.
    fn tell(&mut self, method: &str, params: Value) -> io::Result<(f64, usize)> {
        let start = Instant::now();
        Message::from(Notification::new(method.into(), params)).write(&mut self.to_server)?;
        loop {
            let message = Message::read(&mut self.from_server)?.ok_or(io::ErrorKind::BrokenPipe)?;
            if let Message::Notification(Notification { params, .. }) = message
                && params["uri"] == URI
            {
                let count = params["diagnostics"].as_array().map_or(0, Vec::len);
                return Ok((start.elapsed().as_secs_f64() * 1e3, count));
            }
        }
    }

    fn replace(
        &mut self,
        line: usize,
        columns: [usize; 2],
        text: &str,
    ) -> io::Result<(f64, usize)> {
        let [start, end] = columns.map(|character| json!({ "line": line, "character": character }));
        let change = json!({ "range": { "start": start, "end": end }, "text": text });
        let params =
            json!({ "textDocument": { "uri": URI, "version": 1 }, "contentChanges": [change] });
        self.tell("textDocument/didChange", params)
    }
}

fn main() -> io::Result<()> {
    let [_, grammar, file] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err(io::Error::other("usage: latency GRAMMAR FILE"));
    };
    let text = std::fs::read_to_string(file)?;
    let choice = Choice { path: grammar.into(), name: None, rule: None };
    let ((input, to_server), (from_server, mut output)) = (io::pipe()?, io::pipe()?);
    std::thread::spawn(move || pwd_lsp::serve(Some(choice), input, &mut output));

    let mut client = Client { to_server, from_server: BufReader::new(from_server) };
    Message::from(Request::new(0.into(), "initialize".into(), json!({})))
        .write(&mut client.to_server)?;
    let document = json!({ "uri": URI, "languageId": "", "version": 0, "text": text });
    let (time, count) = client.tell("textDocument/didOpen", json!({ "textDocument": document }))?;
    let lines: Vec<&str> = text.lines().collect();
    println!("{} lines, {count} errors; loaded and opened in {time:.0} ms", lines.len());

    let (mut with_errors, mut without) = (Vec::new(), Vec::new());
    for (line, text) in lines.iter().enumerate().step_by(lines.len().div_ceil(PLACES).max(1)) {
        let end = text.encode_utf16().count();
        let typed = client.replace(line, [end, end], ")")?;
        for (time, count) in [typed, client.replace(line, [end, end + 1], "")?] {
            if count == 0 { &mut without } else { &mut with_errors }.push(time);
        }
    }
    for (kind, mut times) in [("no error", without), ("errors", with_errors)] {
        times.sort_by(f64::total_cmp);
        if let (Some(median), Some(worst)) = (times.get(times.len() / 2), times.last()) {
            println!(
                "{} edits that leave {kind}: median {median:.0} ms, worst {worst:.0} ms",
                times.len()
            );
        }
    }
    Ok(())
}
