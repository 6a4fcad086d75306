//! `check`.

use crate::{SUMS, file, grammar, run};

#[test]
fn finds_the_shortest_ambiguous_sentence_and_both_readings() {
    let outcome = run(&["check", &grammar(SUMS)]);
    outcome.assert_fails(1, "warning: this operator has no associativity");
    for part in [r#""0 + 0 + 0" has more"#, "`(0 + 0) + 0`", "`0 + (0 + 0)`"] {
        assert!(outcome.out.contains(part), "{}", outcome.out);
    }
}

#[test]
fn finds_a_dangling_else_until_it_is_settled() {
    let source = r#"skip = " "; s = "if" "c" s GUARD | "if" "c" s "else" s | "x";"#;
    let outcome = run(&["check", &grammar(&source.replace("GUARD", ""))]);
    assert!(outcome.status == 1 && outcome.out.contains(r#""if c if c x else x""#), "{outcome:?}");
    let settled = run(&["check", &grammar(&source.replace("GUARD", r#"!"else""#))]).accepted();
    assert!(settled.starts_with("Found no ambiguous sentence of `s`."), "{settled}");
}

#[test]
fn finds_an_ambiguity_that_no_short_sentence_has() {
    let source = r#"s = r"[a-c]"[30] t; t = "x"? "x"?;"#;
    assert_eq!(run(&["check", &grammar(source)]).status, 1);
}

#[test]
fn shortens_what_it_finds_at_random() {
    // Ten `x` are the least that both lists match, and the dashes have no part in it.
    let source = r#"s = r"[a-d]"[12] "-"* (a | b) "-"*; a = "xx"+; b = "xxxxx"+;"#;
    let outcome = run(&["check", &grammar(source)]);
    let sentence = outcome.out.split('"').nth(1).expect(&outcome.out);
    assert_eq!(&sentence[12..], "x".repeat(10));
}

#[test]
fn says_how_far_it_looked() {
    let said = run(&["check", &grammar(r#"bits = ("0" | "1")[1..=3];"#)]).accepted();
    assert!(said.contains(" sentences, among them all of up to 24 characters."), "{said}");
}

#[test]
fn reports_every_mistake_at_its_line() {
    let outcome = run(&["check", &grammar("a = b;\nc = r\"(\";")]);
    outcome.assert_fails(2, "grammar.pwd:1:5");
    outcome.assert_fails(2, "grammar.pwd:2:");
}

#[test]
fn searches_a_grammar_that_needs_rust_as_far_as_it_can() {
    let source = r#"grammar! { grammar G; skip = " "; skip = "/*" via rest; s = "a"? "a"?; }"#;
    let path = file("via.rs", source);
    let outcome = run(&["check", &path]);
    assert!(outcome.status == 1 && outcome.out.contains("`via`"), "{outcome:?}");
    run(&["parse", &path, "--text", "a"]).assert_fails(2, "`via` calls a Rust function");
}

#[test]
fn finds_a_spelling_that_the_lexer_reads_as_meant() {
    for (source, sentence) in [
        (r#"skip = r"\s+"; s = "a" "\n" "b" | "a" t; t = "\n" "b";"#, r#""a\nb""#),
        (r##"skip = r"\s+"; token note = r"#.*"; s = note "b"? "b"?;"##, r##""#\nb""##),
    ] {
        let outcome = run(&["check", &grammar(source)]);
        assert!(outcome.status == 1 && outcome.out.contains(sentence), "{outcome:?}");
    }
    // The shortest `real` is also an `int`, which would win the tie.
    let source = r#"token int = r"[0-9]+"; token real = r"[0-9.]+"; s = int | real | t; t = real;"#;
    assert_eq!(run(&["check", &grammar(source)]).status, 1);
}

#[test]
fn claims_no_sentence_that_it_could_not_try() {
    // With nothing to skip, two words are read as one.
    let source =
        r#"token word = r"[a-z]+"; s = "(" word ")" | "(" word word ")" | "(" word ")" word;"#;
    let said = run(&["check", &grammar(source)]).accepted();
    assert!(
        said.contains("Tried 2 sentences, among them all of up to 3 tokens. Left out 1:"),
        "{said}"
    );
    // What a guard forbids is no sentence, and so is not left out.
    let said = run(&["check", &grammar(r#"skip = " "; s = !"a" ("a" | "b") "c";"#)]).accepted();
    assert!(said.contains("Tried 1 sentence, among them all of up to 24 tokens.\n"), "{said}");
}

#[test]
fn says_when_every_sentence_is_too_long() {
    let said = run(&["check", &grammar(r#"s = r"(a{5000}){5000}";"#)]).accepted();
    assert_eq!(said, "Tried no sentence of `s`: each has 25000000 characters or more.\n");
    let token = grammar(r#"token t = r"(a{5000}){5000}"; s = t;"#);
    assert!(run(&["check", &token]).accepted().contains("Tried 0 sentences. Left out 1:"));
}
