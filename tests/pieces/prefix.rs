//! The longest prefix that is a sentence.

use crate::Json;
use pwd_parser::{ErrorKind, grammar};

#[test]
fn the_longest_prefix_takes_the_skipped_text_after_it() {
    assert_eq!(Json::sum().parse_prefix("[1, 2] [3]").unwrap(), (3.0, "[3]"));
    assert_eq!(Json::sum().parse_prefix(" 1.5 ").unwrap(), (1.5, ""));
    assert_eq!(Json::sum().parse_prefix("1.x").unwrap(), (1.0, ".x"));
}

#[test]
fn with_no_prefix_the_error_is_that_of_parse() {
    let error = Json::sum().parse_prefix("[1 2]").unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::Syntax, 3));
    assert_eq!(Json::sum().parse_prefix("[1").unwrap_err().kind(), ErrorKind::Incomplete);
}

#[test]
fn no_action_runs_for_what_lies_past_the_end() {
    grammar! {
        grammar Calls(seen: &mut Vec<usize>);
        call = (digit | call "(" digit* ")");
        digit = '0'..='9' { seen.push(span.start) };
    }

    let mut seen = Vec::new();
    assert_eq!(Calls::call(&mut seen).parse_prefix("1(2)(34").unwrap().1, "(34");
    assert_eq!(seen, [0, 2]);
}

#[test]
fn a_prefix_may_be_empty() {
    grammar! { grammar Pairs; count: usize = pairs:"ab"* { pairs.len() }; }

    assert_eq!(Pairs::count().parse_prefix("ax").unwrap(), (0, "ax"));
    assert_eq!(Pairs::count().parse_prefix("ababa").unwrap(), (2, "a"));
}
