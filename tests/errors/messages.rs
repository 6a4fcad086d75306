//! What a syntax error says.

use crate::grammars::{Bare, Json, Script};
use pwd_parser::{Error, ErrorKind, grammar};

fn json(text: &str) -> Error {
    Json::value().parse(text).unwrap_err()
}

fn bare(text: &str) -> Error {
    Bare::text().recognize(text).unwrap_err()
}

fn script(text: &str) -> Error {
    Script::block().parse(text).unwrap_err()
}

/// The other places that `error` points at, as `offset: text`.
fn others(error: &Error) -> Vec<String> {
    error.report().labels[1..].iter().map(|it| format!("{}: {}", it.span.start, it.text)).collect()
}

#[test]
fn labels_fold_the_message_and_not_the_list() {
    let error = json("[:");
    assert_eq!(error.message(), r#"expected a value or "]", found ":""#);
    assert_eq!(error.expected().len(), 8);
    assert_eq!(json(r#"{"a" 1}"#).message(), r#"expected ":", found "1""#);
    assert_eq!(json("1 1").message(), r#"expected end of input, found "1""#);
    assert_eq!(script("a = 1 + ;").message(), r#"expected an expression, found ";""#);
    assert_eq!(script("a = 1 2;").message(), r#"expected an operator, ";" or "[", found "2""#);
}

#[test]
fn labels_fold_with_no_lexer() {
    grammar! {
        grammar Pair;
        pair = "<" (digit | "none") ">";
        #[label = "a digit"]
        digit = "0" | "1" | '2'..='9';
    }
    assert_eq!(
        Pair::pair().parse("<>").unwrap_err().message(),
        r#"expected a digit or "none", found ">""#
    );
}

#[test]
fn a_long_list_goes_into_a_note() {
    grammar! { grammar Digit; digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9"; }
    let error = Digit::digit().parse("x").unwrap_err();
    assert!(error.message().ends_with(r#""5", "6" or one of 3 more, found "x""#), "{error}");
    assert!(error.notes()[0].ends_with(r#""7", "8" or "9""#));
}

#[test]
fn a_character_that_cannot_be_told_by_sight_has_its_number() {
    assert!(json("[1,\u{a0}2]").message().ends_with("\" (U+00A0)"));
}

#[test]
fn the_innermost_open_bracket_is_pointed_at() {
    assert_eq!(others(&json(r#"[{"a": [1], "b": 2"#)), [r#"1: this "{" is never closed"#]);
    assert_eq!(others(&json("[[], [")), [r#"5: this "[" is never closed"#]);
    assert_eq!(others(&json(r#"{"a": [1, "]"}"#)), [r#"6: this "[" is never closed"#]);
    assert_eq!(others(&json(r#"[{"a": 1]}"#)), [r#"1: this "{" is still open"#]);
    assert_eq!(others(&script("f((a), b[1] + 2;")), [r#"1: this "(" is never closed"#]);
    assert_eq!(others(&script("x = a[1][(2)")), [r#"8: this "[" is never closed"#]);
    assert_eq!(
        others(&script(" while a do b = 1;")),
        [r#"1: this "while" is never closed by "end""#]
    );
}

#[test]
fn what_is_closed_or_is_no_bracket_is_not() {
    for error in
        [json("[1 2]"), json("[1,]"), json(r#"[1 "[", 2]"#), script("let a = (1)"), bare("[1 2]")]
    {
        assert_eq!(others(&error), [""; 0], "{error}");
    }
}

#[cfg(feature = "std")]
#[test]
fn a_stream_calls_no_bracket_unclosed_before_its_end() {
    use std::io::Read;

    let first_error =
        |input: &mut dyn Read| Json::value().parse_each(input).next().unwrap().unwrap_err();
    assert_eq!(others(&first_error(&mut b"[1 2 ".chain(&b"]"[..]))), [""; 0]);
    assert_eq!(others(&first_error(&mut &b"[1"[..])), [r#"0: this "[" is never closed"#]);
}

#[test]
fn brackets_and_quotes_are_found_with_no_lexer() {
    assert_eq!(others(&bare(" [ [1], [ 2, [3]")), [r#"8: this "[" is never closed"#]);
    assert_eq!(others(&bare("[[")), [r#"1: this "[" is never closed"#]);
    assert_eq!(others(&bare("[\"a]\n\"")), ["1: this quote is never closed"]);
}

#[test]
fn a_broken_string_is_explained() {
    let error = json(r#"[1, "abc]"#);
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Incomplete, 4..5));
    assert_eq!(error.message(), "expected a value, found a string that is never closed");
    assert_eq!(json("[\"abc\n]").kind(), ErrorKind::Syntax);

    let error = json(r#"["a\\b\qc"]"#);
    assert_eq!((error.column(), others(&error)), (2, vec!["6: bad escape".into()]));
    assert!(error.message().ends_with(r"the bad escape `\q`"));
    assert!(json(r#""\u12g4""#).message().ends_with(r"the bad escape `\u12g`"));
    assert_eq!(others(&json("\"\\n\tb\"")), ["3: not allowed in a string"]);
}

#[test]
fn a_comment_that_is_never_closed_is_pointed_at() {
    let error = script("a = 1; /* b = 2;");
    assert_eq!((error.kind(), error.column()), (ErrorKind::Incomplete, 8));
    assert_eq!(error.report().labels[0].text, "the input ends before this does");
    let error = script("a = 1 /* b;");
    assert_eq!(others(&error), ["6: this may begin something that never ends"]);
}

#[test]
fn a_near_miss_gets_its_keyword() {
    assert_eq!(json("[nul]").help(), Some(r#"did you mean "null"?"#));
    assert_eq!(json("[True]").help(), Some(r#"did you mean "true"?"#));
    assert_eq!(bare("[ture]").help(), Some(r#"did you mean "true"?"#));
    assert_eq!(script("while a od end").help(), Some(r#"did you mean "do"?"#));
    assert_eq!(json("[nothing]").help(), None);
    assert_eq!(script("a = 1 whle").help(), None);
}

#[test]
fn so_does_one_that_was_taken_as_a_name() {
    let error = script("retrun a;");
    assert_eq!(error.help(), Some(r#"did you mean "return" instead of "retrun"?"#));
    assert_eq!(others(&error), [r#"0: this may be a misspelt "return""#]);
    assert_eq!(
        script("whle (a) do end").help(),
        Some(r#"did you mean "while" instead of "whle"?"#)
    );
    assert_eq!(script("while a do edn\n").help(), Some(r#"did you mean "end" instead of "edn"?"#));
    // The keyword would not mend these.
    assert_eq!(script("lot 1;").help(), None);
    assert_eq!(script("lot").help(), None);
}
