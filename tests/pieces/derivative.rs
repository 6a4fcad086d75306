//! The derivative as a value.

use crate::{Json, counting};
use pwd_parser::{Derivative, ErrorKind, grammar};

fn after(text: &str) -> Derivative {
    let mut derivative = Json::sum().derivative();
    derivative.feed(text).unwrap();
    derivative
}

#[test]
fn a_token_may_be_cut_anywhere() {
    let text = "\u{feff}[12.5, \"é a\", true]";
    for (cut, _) in text.char_indices() {
        let mut derivative = after(&text[..cut]);
        assert!(!derivative.is_complete());
        derivative.feed(&text[cut..]).unwrap();
        assert!(derivative.is_complete());
    }
}

#[test]
fn an_error_changes_nothing_and_counts_from_the_first_piece() {
    let mut derivative = after("[1,\n 2");
    derivative.feed(", 3, ").unwrap();
    let before = derivative.to_string();
    let error = derivative.feed("[[4] 5").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Syntax);
    assert_eq!((error.span().range(), error.line(), error.column()), (16..17, 2, 13));
    assert_eq!(error.expected(), [r#"",""#, r#""]""#]);
    assert_eq!(derivative.to_string(), before);
    derivative.feed("4]").unwrap();
    assert!(derivative.is_complete());
}

#[test]
fn expected_looks_past_a_whole_token_and_into_a_begun_one() {
    assert_eq!(after("").expected(), [r#""[""#, r#""true""#, "number", "string"]);
    assert_eq!(after("[1").expected(), [r#"",""#, r#""]""#]);
    assert_eq!(after("1").expected(), ["end of input"]);
    assert_eq!(after("[1.").expected(), ["number"]);
    assert_eq!(after("[ tr").expected(), [r#""true""#]);
    assert_eq!(after("[\"a ]").expected(), ["string"]);
}

#[test]
fn clones_go_their_own_ways_on_any_thread() {
    let base = after("[[1");
    std::thread::scope(|scope| {
        for (rest, is_complete) in [("]]", true), ("2], 3", false), (", 4]]", true)] {
            let mut clone = base.clone();
            scope.spawn(move || {
                clone.feed(rest).unwrap();
                assert_eq!(clone.is_complete(), is_complete);
            });
        }
    });
    assert_eq!(base.to_string(), after("[[1").to_string());
}

#[test]
fn a_flat_list_of_a_million_items_keeps_its_size() {
    let (mut derivative, thousand) = (after("["), "1,".repeat(1000));
    derivative.feed(&thousand).unwrap();
    let (printed, held) = (derivative.to_string(), counting::held());
    (1..1000).for_each(|_| derivative.feed(&thousand).unwrap());
    assert!(counting::held() - held < 16 << 10);
    assert_eq!(derivative.to_string(), printed);
}

#[test]
fn deep_nesting_prints_without_recursion_and_has_a_limit() {
    let deep = "[".repeat(20_000);
    let small_stack = std::thread::Builder::new().stack_size(256 << 10);
    let error = Json::sum().max_memory(100_000).derivative().feed(&deep).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    let printed = small_stack.spawn(move || after(&deep).to_string()).unwrap().join().unwrap();
    assert!(printed.matches(r#""]""#).count() >= 20_000);
}

#[test]
fn a_via_is_asked_again_when_more_has_come() {
    fn until_closed(_: &str, rest: &str) -> Option<usize> {
        rest.find('>').map(|at| at + 1)
    }
    grammar! { grammar Tags; token tag = "<" via until_closed; tags = tag+; }

    let mut derivative = Tags::tags().derivative();
    for (piece, is_complete) in [("<a", false), ("b<", false), (">", true), ("<", false)] {
        derivative.feed(piece).unwrap();
        assert_eq!(derivative.is_complete(), is_complete, "after {piece}");
    }
}

#[test]
fn a_drawing_quotes_the_grammars_text() {
    grammar! { grammar Quotes; quoted = "a" "\"];&" quoted?; }

    let mut derivative = Quotes::quoted().derivative();
    derivative.feed("a").unwrap();
    let dot = derivative.to_dot();
    assert!(dot.contains(r#"\n| \"\\\"];&amp;\""#), "{dot}");
}

#[test]
fn a_name_is_kept_where_its_built_in_is_not_used() {
    let source = r#"skip = " "; token before = r"b+"; token nested = r"n+"; token not = r"m+";
        s = "a" indent if; indent = before nested; if = not;"#;
    let mut derivative = pwd_parser::Grammar::from_text(source).unwrap().start().derivative();
    derivative.feed("a ").unwrap();
    let left = pwd_parser::Grammar::from_text(&derivative.to_string()).unwrap();
    let tree = left.start().tree("b n m").unwrap();
    assert_eq!(tree.to_string(), r#"(derivative (indent "b" "n") (if "m"))"#, "{derivative}");
}
