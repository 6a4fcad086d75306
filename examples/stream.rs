//! Reads JSON documents one after another, in constant memory, and adds up their numbers.
//!
//! ```text
//! cargo run --release --example stream             # a megabyte that it makes up
//! cargo run --release --example stream -- 1000     # a gigabyte
//! cargo run --release --example stream -- - < log.jsonl
//! ```

use std::io::{self, Read};
use std::process::ExitCode;

use pwd_parser::grammar;

grammar! {
    grammar Json;

    skip = r"[ \t\r\n]+";
    token number: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" { text.parse()? };
    token string = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    /// The sum of a document's numbers. A stream's values cannot borrow its text.
    pub sum: f64 =
        | number
        | (string | "true" | "false" | "null") { 0.0 }
        | "[" items:sum ** "," "]" { items.iter().sum() }
        | "{" members:(string ":" value:sum) ** "," "}" { members.iter().sum() };
}

const DOCUMENT: &[u8] = b"{\"user\": \"ada\", \"scores\": [1, 2.5], \"active\": true}\n";

/// The same document over and over.
struct Documents {
    left: u64,
    unread: &'static [u8],
}

impl Read for Documents {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unread.is_empty() && self.left > 0 {
            (self.left, self.unread) = (self.left - 1, DOCUMENT);
        }
        self.unread.read(buffer)
    }
}

fn main() -> ExitCode {
    let argument = std::env::args().nth(1).unwrap_or_else(|| "1".into());
    let reader: Box<dyn Read> = match argument.parse::<u32>() {
        Ok(megabytes) => {
            let left = u64::from(megabytes) * 1_000_000 / DOCUMENT.len() as u64;
            Box::new(Documents { left, unread: &[] })
        }
        Err(_) if argument == "-" => Box::new(io::stdin()),
        Err(_) => {
            eprintln!("usage: stream [MEGABYTES | -]");
            return ExitCode::from(2);
        }
    };
    let (mut count, mut total) = (0u64, 0.0);
    for sum in Json::sum().parse_each(reader) {
        match sum {
            Ok(sum) => (count, total) = (count + 1, total + sum),
            Err(error) => {
                eprintln!("error {error}");
                return ExitCode::FAILURE;
            }
        }
    }
    println!("{count} documents, whose numbers add up to {total}");
    ExitCode::SUCCESS
}
