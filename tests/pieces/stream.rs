//! Sentence after sentence from a reader.

use crate::{Json, counting};
use pwd_parser::{Error, ErrorKind, grammar};
use std::io::{self, Read};

/// Gives one piece for each read, and then fails, as a socket would block.
struct Pieces<I>(I);

impl<'a, I: Iterator<Item = &'a [u8]>> Read for Pieces<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut piece = self.0.next().ok_or_else(|| io::Error::other("asked for too much"))?;
        piece.read(buffer)
    }
}

fn kinds<T>(values: impl Iterator<Item = Result<T, Error>>) -> Vec<Result<T, ErrorKind>> {
    values.map(|value| value.map_err(|error| error.kind())).collect()
}

#[test]
fn any_cut_gives_the_same_values() {
    let text = "\u{feff}12 [1.5, \"é\"]true\n3.25[]  \n".as_bytes();
    for size in 1..=text.len() {
        let reader = Pieces(text.chunks(size).chain([&[][..]]));
        assert_eq!(kinds(Json::sum().parse_each(reader)), [12.0, 1.5, 1.0, 3.25, 0.0].map(Ok));
    }
}

#[test]
fn a_value_does_not_wait_for_input_that_cannot_change_it() {
    let each =
        |text: &'static str| kinds(Json::sum().parse_each(Pieces([text.as_bytes()].into_iter())));
    assert_eq!(each("[1]"), [Ok(1.0), Err(ErrorKind::Io)]);
    assert_eq!(each("2\n"), [Ok(2.0), Err(ErrorKind::Io)]);
    assert_eq!(each("2"), [Err(ErrorKind::Io)]);
}

#[test]
fn an_error_is_placed_in_the_whole_stream_and_ends_it() {
    let text = b"[1]\n[2] [3,,] [4]";
    let values: Vec<_> = Json::sum().parse_each(Pieces(text.chunks(2))).collect();
    let error = values[2].as_ref().unwrap_err();
    assert_eq!((values.len(), error.span().start, error.line(), error.column()), (3, 11, 2, 8));
    assert_eq!(kinds(Json::sum().parse_each(&b"1 [2"[..])), [Ok(1.0), Err(ErrorKind::Incomplete)]);
    assert_eq!(kinds(Json::sum().parse_each(&b"[1] \xff"[..])), [Ok(1.0), Err(ErrorKind::Io)]);
    assert_eq!(kinds(Json::sum().parse_each(&b"\"\xc3"[..])), [Err(ErrorKind::Io)]);
    assert_eq!(kinds(Json::sum().parse_each(&b" "[..])), []);
}

#[test]
fn a_failing_action_does_not_end_the_stream() {
    grammar! { grammar Bytes; byte: u8 = digits:r"[0-9]+" ";" { digits.parse()? }; }

    let values = kinds(Bytes::byte().parse_each(&b"1;256;3;"[..]));
    assert_eq!(values, [Ok(1), Err(ErrorKind::Action), Ok(3)]);
}

#[test]
fn a_sentence_is_as_long_as_it_can_be_and_never_empty() {
    grammar! { grammar Runs; run: usize = pairs:"ab"* { pairs.len() } | "a" "c" { 0 }; }

    let values = kinds(Runs::run().parse_each(&b"ababacabx"[..]));
    assert_eq!(values, [Ok(2), Ok(0), Ok(1), Err(ErrorKind::Syntax)]);
}

#[test]
fn memory_follows_the_longest_sentence() {
    let documents = std::iter::repeat(&b"[1, [2], \"x\"]\n"[..]);
    let mut values = Json::sum().parse_each(Pieces(documents));
    assert!(values.by_ref().take(10).all(|value| value.unwrap() == 3.0));
    let held = counting::held();
    assert!(values.by_ref().take(20_000).all(|value| value.unwrap() == 3.0));
    assert_eq!(counting::held(), held);

    let endless = Pieces(std::iter::once(&b"\""[..]).chain(std::iter::repeat(&[b'x'; 999][..])));
    assert_eq!(kinds(Json::sum().max_memory(50_000).parse_each(endless)), [Err(ErrorKind::Limit)]);
}
