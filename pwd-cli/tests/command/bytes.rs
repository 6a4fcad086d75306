//! `--bytes`, and grammars with `#[bytes]`.

use crate::{command, file, grammar, run};

const FRAMES: &str = "frames = *(%xFF body CRLF)\nbody = *%x80-FE";

#[test]
fn the_input_is_taken_as_it_was_saved() {
    let (frames, input) = (file("f.abnf", FRAMES), file("in.bin", b"\xff\xfe\r\n"));
    let parse = |format| run(&["parse", &frames, &input, "--bytes", "--format", format]).accepted();
    assert_eq!(
        parse("sexp"),
        r#"(frames "\xff" (body "\xfe") (CRLF (CR "\r") (LF "\n")))"#.to_owned() + "\n"
    );
    let json: serde_json::Value = serde_json::from_str(&parse("json")).unwrap();
    let leaf = &json["children"][1]["children"][0];
    assert_eq!((&leaf["text"], &leaf["span"]), (&r"\xfe".into(), &serde_json::json!([1, 2])));
    assert!(parse("tree").contains(r#""\xfe""#) && parse("svg").contains(r"\xfe"));
}

#[test]
fn an_error_shows_escapes() {
    let (frames, input) = (file("f.abnf", FRAMES), file("in.bin", b"\xff\r\n\xff\x80\xff"));
    let outcome = run(&["parse", &frames, &input, "--bytes"]);
    outcome.assert_fails(1, "in.bin:2:3\n  |\n2 | \\xff\\x80\\xff\n  |         ^^^^");
    let json = run(&["parse", &frames, &input, "--bytes", "--format", "json"]).out;
    assert!(json.contains(r#""span":[5,6]"#) && json.contains(r#"found \"\\xff\""#), "{json}");
}

#[test]
fn every_subcommand_knows_a_grammar_for_bytes() {
    let path = grammar(r#"#![bytes] s = b"\xff" t t; t = "é"?;"#);
    let checked = run(&["check", &path]);
    assert!(checked.status == 1 && checked.out.contains(r#""\xffé" has more"#), "{checked:?}");
    let generated = command(&["generate", &path]).output().unwrap().stdout;
    assert_eq!(generated[0], 0xff);
    run(&["parse", &path, &file("in.bin", generated), "--format", "none"]).accepted();
    assert!(run(&["derive", &path, "--text", ""]).accepted().contains(r#"b"\xff""#));
    assert!(run(&["diagram", &path]).accepted().contains(r"\xff"));
}

#[test]
fn a_rule_that_needs_prose_cannot_be_the_start() {
    let path = file("p.abnf", "s = \"a\" [link]\nlink = \"@\" <see there>");
    run(&["check", &path]).assert_fails(0, "warning: `<see there>` is prose");
    for subcommand in ["parse", "check", "generate"] {
        run(&[subcommand, &path, "--rule", "link"]).assert_fails(2, "it needs `<see there>`");
    }
}

#[test]
fn converted_abnf_keeps_its_lists_prose_and_octets() {
    let path = file("c.abnf", "s = 2#3(%xC3.A9 / %xE2 2%x80-BF / <more>) / #DIGIT \";\"");
    let converted = grammar(&run(&["convert", &path, "--bytes"]).out);
    for (text, status) in [("é , €", 0), ("é", 1), ("é,é,é,é", 1), (";", 0), ("1,2;", 0)] {
        assert_eq!(run(&["parse", &converted, "--text", text]).status, status, "{text}");
    }
}
