//! Lines and blocks in an input that comes in pieces.

use crate::grammars::{Blocks, Lines, Script};
use pwd_parser::{Derivative, ErrorKind, Grammar};
use std::io::{self, Read};

fn fed(mut left: Derivative, text: &str) -> Derivative {
    text.split_inclusive(|_| true).for_each(|piece| left.feed(piece).expect(text));
    left
}

#[test]
fn a_repl_can_tell_that_a_block_is_open() {
    let state = |text: &str| {
        let left = fed(Blocks::file().derivative(), text);
        (left.is_complete(), left.expected().iter().any(|it| it == "end of the block"))
    };
    assert_eq!(state("a\n"), (true, false));
    assert_eq!(state("(a,\n"), (false, false));
    assert_eq!(state("a + \\\n"), (false, false));
    assert_eq!(state("if a:\n"), (false, false));
    assert_eq!(state("if a:\n  b\n"), (true, true));
    assert_eq!(state("if a:\n  b\n "), (true, true));
    assert_eq!(state("if a:\n  b\nc\n"), (true, false));
    assert_eq!(fed(Blocks::file().derivative(), "if a:\n").expected(), ["an indented block"]);
}

#[test]
fn after_a_line_end_what_begins_a_line_is_expected() {
    let mut expected = fed(Script::file().derivative(), "return a\n").expected();
    expected.retain(|it| ["\"(\"", "\"return\"", "end of input", "end of line"].contains(&&**it));
    assert_eq!(expected, ["\"(\"", "\"return\"", "end of input"]);

    let grammar = Grammar::from_text(r#"skip = r"\s+"; s = "x" ** newline;"#).unwrap();
    assert_eq!(fed(grammar.start().derivative(), "x\n").expected(), ["\"x\"", "end of input"]);
}

#[test]
fn a_line_that_cannot_end_is_refused_at_once_and_changes_nothing() {
    let mut left = fed(Blocks::file().derivative(), "if a:\n  b +");
    let error = left.feed("\n").unwrap_err();
    assert_eq!((error.kind(), error.span().start, error.line()), (ErrorKind::Syntax, 11, 2));
    assert!(left.feed(" c\n    d ").is_err());
    assert!(left.feed(" c\n  d").is_ok() && left.is_complete());
}

#[test]
fn a_line_feed_that_may_yet_continue_its_line_does_not_end_it() {
    let source = r#"
        skip = r"[ \n]"; #[no_break] skip = r"\n +"; layout newline = always;
        s = ("key" "value" newline)*;
    "#;
    let left = Grammar::from_text(source).unwrap().start().derivative();
    assert!(fed(left, "key\n  value\nkey value").is_complete());
}

#[test]
fn a_printed_derivative_says_where_it_starts() {
    let printed = fed(Blocks::file().derivative(), "if a:\n  if (b,\n c").to_string();
    let start = r#"layout start = after(name) levels("", "  ") open("(");"#;
    assert!(printed.contains(start), "{printed}");
    let mut rest = Grammar::from_text(&printed).unwrap().start();
    assert!(rest.recognize("\n):\n   d\n  e\nf").is_ok());
    assert!(rest.recognize("\n):\n   d\n e").is_err());
}

#[test]
fn indentation_counts_in_a_printed_derivative_that_has_no_block_left() {
    let source = r#"skip = r"\s+"; lines = ("1" newline)*; block = indent lines dedent;"#;
    let mut whole = Grammar::from_text(source).unwrap().start();
    let mut rest = Grammar::from_text(&whole.clone().derivative().to_string()).unwrap().start();
    for (text, is_sentence) in [("1\n1\n", true), ("1\n 1\n", false)] {
        assert_eq!(whole.recognize(text).is_ok(), is_sentence);
        assert_eq!(rest.recognize(text).is_ok(), is_sentence);
    }
}

#[test]
fn a_prefix_ends_with_its_line_or_its_block() {
    assert_eq!(Lines::line().parse_prefix("1 + 2\n 3\n").unwrap(), (3, "3\n"));
    assert_eq!(Lines::line().parse_prefix("1 2\n").unwrap_err().span().start, 2);
    let (value, rest) = Blocks::statement().parse_prefix("  if a:\n    b\n  c\n").unwrap();
    assert_eq!((&*value, rest), ("if a{b;}", "  c\n"));
}

/// Gives one line for each read, and then fails, as a terminal would wait.
struct Typed<'a>(std::str::SplitInclusive<'a, char>);

impl Read for Typed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.next().ok_or(io::ErrorKind::WouldBlock)?.as_bytes().read(buffer)
    }
}

#[test]
fn a_stream_gives_each_statement_as_soon_as_it_has_ended() {
    let text = " a\n if b:\n   c\n\n   d\n e = (f,\ng)\n";
    let statements = ["a;", "if b{c;d;}", "e=(f,g);"];
    let typed = Blocks::statement().parse_each(Typed(text.split_inclusive('\n')));
    assert_eq!(typed.take(3).collect::<Result<Vec<_>, _>>().unwrap(), statements);
    let at_once = Blocks::statement().parse_each(text.trim_end().as_bytes());
    assert_eq!(at_once.collect::<Result<Vec<_>, _>>().unwrap(), statements);
}
