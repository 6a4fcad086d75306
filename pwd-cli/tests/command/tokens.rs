//! `tokens`.

use crate::{file, grammar, run, run_on};

const RANGES: &str = r#"skip = r"\s+"; token int = r"[0-9]+"; token float = r"[0-9]+\.[0-9]*";
    token name = r"[a-zé]+"; s = (int | float | int ".." int | "if" | name)*;"#;

fn listing(source: &str, text: &str) -> String {
    run(&["tokens", &grammar(source), "--text", text]).accepted()
}

#[test]
fn each_token_has_its_place_its_text_and_its_rivals() {
    let expected = r#"1:1  name   "é"
1:3  float  "1.5"  beat int "1"
2:2  "if"   "if"  beat name "if"
"#;
    let (path, text) = (grammar(RANGES), "é 1.5\n if");
    assert_eq!(listing(RANGES, text), expected);
    assert_eq!(run_on(&["tokens", &path], text).accepted(), expected);
    let saved = file("input.txt", "\u{feff}é 1.5\r\n if");
    assert_eq!(run(&["tokens", &path, &saved]).accepted(), expected);
}

#[test]
fn an_error_comes_after_the_tokens_before_it() {
    let outcome = run(&["tokens", &grammar(RANGES), "--text", "0..1"]);
    assert_eq!(outcome.out, "1:1  float  \"0.\"  beat int \"0\"\n");
    outcome.assert_fails(1, "not before");
    run(&["tokens", &grammar(RANGES), "absent.txt"]).assert_fails(2, "cannot read absent.txt");
}

#[test]
fn a_token_that_cannot_come_is_no_rival() {
    let types = r#"token n = r"[a-z]"; ty = n ("<" ty ">")?; pub s = ty | ">>";"#;
    assert!(!listing(types, "a<b<c>>").contains("beat"));
}

#[test]
fn a_tie_shows_each_reading_and_ambiguity_is_no_error() {
    let soft = r#"#[also] token n = r"[a-z]+"; s = "go" | n;"#;
    assert_eq!(listing(soft, "go"), "1:1  n or \"go\"  \"go\"\n");
}

#[test]
fn the_tokens_of_a_layout_have_no_text() {
    let blocks = r#"skip = r"\s+"; s = "a" newline indent "b" newline dedent;"#;
    let listing = listing(blocks, "a\n b");
    let names: Vec<&str> = listing.lines().filter_map(|it| it.split_whitespace().nth(1)).collect();
    assert_eq!(names, ["\"a\"", "newline", "indent", "\"b\"", "newline", "dedent"], "{listing}");
}

#[test]
fn with_no_lexer_each_character_is_a_token() {
    assert_eq!(listing(r#"s = "ab";"#, "ab"), "1:1  character  \"a\"\n1:2  character  \"b\"\n");
}

#[test]
fn bytes_are_shown_as_escapes() {
    let path = grammar(r#"token high = r"(?-u)[\x80-\xff]+"; s = high "a";"#);
    let listing = run(&["tokens", &path, "--bytes", &file("input.bin", b"\xff\xfea")]).accepted();
    assert_eq!(listing, "1:1  high  \"\\xff\\xfe\"\n1:3  \"a\"   \"a\"\n");
}

#[test]
fn an_antlr_lexer_has_all_the_tokens_of_its_mode_as_rivals() {
    let path = file(
        "G.g4",
        "grammar G; s: ID INT EOF; ID: [a-z]+; HEX: [0-9a-f]+; INT: [0-9]+; S: ' ' -> skip;",
    );
    let outcome = run(&["tokens", &path, "--text", "ax 12"]);
    assert_eq!(
        outcome.out,
        "1:1  ID   \"ax\"  beat HEX \"a\"\n1:4  HEX  \"12\"  beat INT \"12\"\n"
    );
    assert_eq!(outcome.status, 1);
}
