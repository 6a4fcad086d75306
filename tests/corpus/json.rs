//! The `json` example.

#[path = "../../benches/peers/src/json/hand.rs"]
mod hand;

use pwd_parser::{Error, ErrorKind};

use crate::examples::json::ast::Json;
use crate::examples::json::grammar::JsonParser;
use crate::{corpus, on_small_stack};

const MILLION: usize = 1_000_000;

fn parse(text: &str) -> Result<Json<'_>, Error> {
    JsonParser::value().parse(text)
}

fn nested(depth: usize) -> String {
    "[".repeat(depth) + &"]".repeat(depth)
}

#[test]
fn builds_a_tree_that_borrows_its_strings() {
    let text = r#" {"a": [1, -2.5e2, true, false, null], "": {}, "é\n": "\u00e9"} "#;
    let items = vec![
        Json::Number(1.0),
        Json::Number(-250.0),
        Json::Bool(true),
        Json::Bool(false),
        Json::Null,
    ];
    let members = vec![
        ("a", Json::Array(items)),
        ("", Json::Object(Vec::new())),
        (r"é\n", Json::String(r"\u00e9")),
    ];
    assert_eq!(parse(text).unwrap(), Json::Object(members));
}

#[test]
fn refuses_what_is_nearly_json() {
    let texts = [
        "",
        "01",
        "1.",
        "-",
        "1e",
        "+1",
        "[1,]",
        "[1 2]",
        "[1",
        "1 1",
        "nul",
        "nulll",
        "{1:2}",
        "\"a\nb\"",
        "\"open",
        r#""\x""#,
        r#""\u12g4""#,
        r#"{"a"}"#,
        r#"{"a":1,}"#,
        "[\u{A0}]",
    ];
    for text in texts {
        assert!(parse(text).is_err(), "{text:?}");
    }
}

#[test]
fn an_error_has_its_place_and_what_was_expected() {
    let error = parse("{\n  \"é\": [1, 2 3]\n}").unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Syntax, 2, 14));
    assert_eq!(error.expected(), [r#"",""#, r#""]""#]);
}

#[test]
fn a_long_array_is_not_deep() {
    let text = format!("[{}0]", "0,".repeat(9_999));
    assert_eq!(parse(&text).unwrap(), Json::Array(vec![Json::Number(0.0); 10_000]));
}

#[test]
fn a_million_nested_brackets_pass_the_default_limit() {
    let error = parse(&nested(MILLION)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains("max_depth"), "{error}");
}

#[test]
fn a_million_nested_brackets_parse_on_a_small_stack_with_the_limit_lifted() {
    on_small_stack(|| {
        let text = nested(MILLION);
        let mut next = Some(JsonParser::value().max_depth(usize::MAX).parse(&text).unwrap());
        // Taken apart from the outside, since dropping it whole would recurse.
        let mut depth = 0;
        while let Some(Json::Array(mut items)) = next {
            next = items.pop();
            depth += 1;
        }
        assert_eq!(depth, MILLION);
    });
}

#[test]
#[ignore = "needs PWD_CORPUS"]
fn agrees_with_every_conformance_case() {
    let cases = corpus::json_cases();
    assert_eq!(cases.len(), 271);
    for corpus::Case { name, text, is_sentence } in cases {
        let tree = parse(&text).ok();
        assert_eq!(tree.is_some(), is_sentence, "{name}");
        assert_eq!(JsonParser::value().recognize(&text).is_ok(), is_sentence, "{name}");
        if is_sentence {
            assert_eq!(tree, hand::parse(&text).ok(), "{name}");
        }
    }
}

#[test]
#[ignore = "needs PWD_CORPUS"]
fn gives_the_tree_of_a_hand_written_parser_on_the_large_files() {
    for name in corpus::LARGE_JSON {
        let text = corpus::large_json(name);
        assert!(parse(&text).unwrap() == hand::parse(&text).unwrap(), "{name}");
    }
}
