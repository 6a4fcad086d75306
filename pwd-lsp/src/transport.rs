//! Reads and writes the protocol's messages.
//!
//! `lsp-server`'s own reader stops at the first broken message and allocates whatever length a
//! header claims, so the frames are cut here.

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver};

const LONGEST_MESSAGE: u64 = 256 << 20;
const LONGEST_HEADER_LINE: u64 = 4096;
const LENGTH_HEADER: &str = "content-length:";

/// What came in place of a message.
pub struct Broken {
    /// The request's id, if that much could be read.
    id: Value,
    code: ErrorCode,
    cause: String,
}

pub type Incoming = Result<Message, Broken>;

/// Reads on a thread of its own. Messages that arrived together are handed over together.
pub fn listen(input: impl Read + Send + 'static) -> io::Result<Receiver<Vec<Incoming>>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        let (mut input, mut batch) = (BufReader::new(input), Vec::new());
        while let Ok(incoming) = read(&mut input) {
            batch.push(incoming);
            let has_next_header = input.buffer().windows(4).any(|it| it == b"\r\n\r\n");
            if !has_next_header && sender.send(std::mem::take(&mut batch)).is_err() {
                return;
            }
        }
        _ = sender.send(batch);
    })?;
    Ok(receiver)
}

/// The next message. The end of the input is an error.
fn read(input: &mut impl BufRead) -> io::Result<Incoming> {
    let Some(length) = read_length(input)? else {
        return Ok(Err(Broken::unreadable("the header has no valid Content-Length".into())));
    };
    if length > LONGEST_MESSAGE {
        let cause = format!("a message may have {LONGEST_MESSAGE} bytes, but this has {length}");
        return Ok(Err(Broken::unreadable(cause)));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(decode(&body))
}

/// Reads a header up to its blank line.
fn read_length(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let (mut length, mut has_lines) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER_LINE).read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_lines {
            return Ok(length);
        }
        has_lines |= !line.is_empty();
        // After a wrong length, the rest of that body stands before the next header on its line.
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse().ok();
        }
    }
}

fn decode(body: &[u8]) -> Incoming {
    let value: Value = serde_json::from_slice(body)
        .map_err(|error| Broken::unreadable(format!("the message is not JSON: {error}")))?;
    let id = value.get("id").cloned().unwrap_or_default();
    match serde_json::from_value(value) {
        // A request with an id of the wrong type would pass for a notification.
        Ok(message) if id.is_null() || !matches!(message, Message::Notification(_)) => Ok(message),
        _ => {
            let cause = "this is no request, response or notification".into();
            Err(Broken { id, code: ErrorCode::InvalidRequest, cause })
        }
    }
}

impl Broken {
    fn unreadable(cause: String) -> Self {
        Self { id: Value::Null, code: ErrorCode::ParseError, cause }
    }

    /// Writes the error response. `lsp-server` has no type for one whose id is null.
    pub fn answer(self, output: &mut dyn Write) -> io::Result<()> {
        let error = json!({ "code": self.code as i32, "message": self.cause });
        let body = json!({ "jsonrpc": "2.0", "id": self.id, "error": error }).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        output.flush()
    }
}
