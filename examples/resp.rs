//! Reads RESP, the protocol of Redis, from a stream, and prints each message as soon as it has ended.
//!
//! ```text
//! printf '*2\r\n$3\r\nGET\r\n$3\r\n\xff\r\n\r\n:42\r\n' | cargo run --example resp
//! ```
//!
//! A bulk string may hold any bytes, line ends too, so it comes after its length. No context-free
//! rule can count that, but a `via` function can. An array comes after the number of its elements:
//! there the grammar reads each element as a frame of its own, and [`Messages`] does the counting.

use std::io::{self, Read};
use std::process::ExitCode;

/// Arrays may nest so deep, since a message is dropped and printed by recursion.
const DEEPEST: usize = 128;

#[derive(Debug, PartialEq)]
enum Message {
    Simple(String),
    Error(String),
    Integer(i64),
    Bulk(Vec<u8>),
    Array(Vec<Message>),
    Null,
}

enum Frame {
    Whole(Message),
    /// The start of an array, with the number of messages that follow for it.
    Array(usize),
}

pwd_parser::grammar! {
    #[bytes]
    grammar Resp;

    #[label = "a bulk string"]
    token bulk: Vec<u8> = r"\$[0-9]{1,9}\r\n" via payload { without_length(text).to_vec() };
    #[label = "a line of text"]
    token line: String = r"[^\r\n]+" { str::from_utf8(text)?.into() };
    token count: usize = r"\*[0-9]+" { str::from_utf8(&text[1..])?.parse()? };
    token integer: i64 = r":[+-]?[0-9]+" { str::from_utf8(&text[1..])?.parse()? };

    pub frame: Frame =
        | message:message "\r\n" { Frame::Whole(message) }
        | count:count "\r\n" { Frame::Array(count) };

    message: Message =
        | "+" text:line? { Message::Simple(text.unwrap_or_default()) }
        | "-" text:line? { Message::Error(text.unwrap_or_default()) }
        | value:integer { Message::Integer(value) }
        | bytes:bulk { Message::Bulk(bytes) }
        | ("$-1" | "*-1") { Message::Null };
}

/// The length that `$5\r\n` gives, once so many bytes have come.
fn payload(opening: &[u8], rest: &[u8]) -> Option<usize> {
    let length = str::from_utf8(opening[1..].trim_ascii_end()).ok()?.parse().ok()?;
    (length <= rest.len()).then_some(length)
}

fn without_length(bulk: &[u8]) -> &[u8] {
    bulk.splitn(2, |&byte| byte == b'\n').nth(1).unwrap_or_default()
}

/// Puts frames together as messages.
struct Messages<I>(I);

impl<I: Iterator<Item = Result<Frame, pwd_parser::Error>>> Messages<I> {
    /// `None` if the stream has ended.
    fn read(&mut self, depth: usize) -> Result<Option<Message>, String> {
        match self.0.next().transpose().map_err(|error| error.to_string())? {
            None => Ok(None),
            Some(Frame::Whole(message)) => Ok(Some(message)),
            Some(Frame::Array(_)) if depth == DEEPEST => Err("arrays nest too deep".into()),
            Some(Frame::Array(count)) => {
                let element = |_| self.read(depth + 1)?.ok_or("the stream ends in an array".into());
                (0..count).map(element).collect::<Result<_, _>>().map(|it| Some(Message::Array(it)))
            }
        }
    }
}

fn messages(stream: impl Read) -> impl Iterator<Item = Result<Message, String>> {
    let mut messages = Messages(Resp::frame().parse_each(stream));
    std::iter::from_fn(move || messages.read(0).transpose())
}

fn shown(message: &Message) -> String {
    match message {
        Message::Simple(text) => text.clone(),
        Message::Error(text) => format!("(error) {text}"),
        Message::Integer(value) => format!("(integer) {value}"),
        Message::Bulk(bytes) => format!("\"{}\"", bytes.escape_ascii()),
        Message::Array(all) => format!("[{}]", Vec::from_iter(all.iter().map(shown)).join(", ")),
        Message::Null => "(nil)".into(),
    }
}

fn main() -> ExitCode {
    for message in messages(io::stdin()) {
        match message {
            Ok(message) => println!("{}", shown(&message)),
            Err(error) => {
                eprintln!("error: {error}");
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::{Read, io, messages, shown};

    /// Gives a byte at a time, and then fails: as a socket would block.
    struct Trickle<'a>(&'a [u8]);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            assert!(!self.0.is_empty(), "it waits for more than was sent");
            self.0.read(&mut buffer[..1])
        }
    }

    fn all(stream: &[u8]) -> Vec<String> {
        messages(stream).map(|it| it.map_or_else(|error| error, |it| shown(&it))).collect()
    }

    #[test]
    fn each_message_comes_as_soon_as_it_has_ended() {
        let stream = b"*3\r\n$3\r\nSET\r\n$3\r\n\xff\r\n\r\n*1\r\n$0\r\n\r\n+OK\r\n-ERR no\r\n:-7\r\n$-1\r\n";
        let wanted =
            [r#"["SET", "\xff\r\n", [""]]"#, "OK", "(error) ERR no", "(integer) -7", "(nil)"];
        assert_eq!(all(stream), wanted);
        let trickled = messages(Trickle(stream)).take(wanted.len()).map(|it| shown(&it.unwrap()));
        assert_eq!(Vec::from_iter(trickled), wanted);
    }

    #[test]
    fn a_long_payload_comes_whole() {
        let payload: Vec<u8> = (0..=255).cycle().take(300_000).collect();
        let stream = [b"$300000\r\n", &payload[..], b"\r\n:1\r\n"].concat();
        let read: Vec<_> = messages(&stream[..]).map(Result::unwrap).collect();
        assert_eq!(read, [super::Message::Bulk(payload), super::Message::Integer(1)]);
    }

    #[test]
    fn a_wrong_length_is_an_error_at_its_place() {
        let error = r#"at line 2, column 2: expected "\r\n", found "\xfe""#;
        assert_eq!(all(b"$1\r\n\xff\xfe\r\n"), [error]);
        assert_eq!(all(b"*2\r\n:1\r\n"), ["the stream ends in an array"]);
    }
}
