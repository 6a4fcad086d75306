//! `generate`.

use crate::{example, grammar, run, run_on, verdicts};
use std::collections::BTreeSet;

/// Gives the distinct sentences.
pub fn assert_parses_again(path: &str) -> BTreeSet<String> {
    let printed = run(&["generate", path, "--count", "30", "--seed", "1"]).accepted();
    let lines: Vec<_> = printed.lines().collect();
    assert_eq!(verdicts(&[path], &lines), [true; 30], "{path}: {printed}");
    lines.into_iter().map(String::from).collect()
}

#[test]
fn sentences_vary_and_parse_again() {
    for path in ["calc.rs", "sql.rs", "grammars/json.pwd", "grammars/palindromes.pwd"] {
        assert!(assert_parses_again(&example(path)).len() >= 20, "{path}");
    }
}

#[test]
fn sentences_obey_guards_and_reserved_words() {
    let source =
        r#"skip = " "; token name = r"[ab]{1,2}" - keywords; s = ("a" !"b" | "b" ~ "." | name)+;"#;
    assert!(assert_parses_again(&grammar(source)).len() >= 20);
}

#[test]
fn punctuation_is_spaced_as_people_write_it() {
    let calls = grammar(r#"skip = " "; token f = r"[f]"; s = f "(" "x" "," "y" ")" "+" "z";"#);
    assert_eq!(run(&["generate", &calls, "--seed", "1"]).accepted(), "f(x, y) + z");
}

#[test]
fn optional_line_breaks_do_not_crowd_out_structure() {
    let source = "v = \"0\" / ws \"[\" ws v ws \"]\" ws\nws = *(SP / HTAB / CR / LF)";
    let sentences = assert_parses_again(&crate::file("nest.abnf", source));
    assert!(sentences.iter().filter(|it| it.matches('[').count() > 1).count() >= 15);
}

#[test]
fn a_blank_sentence_does_not_crowd_out_those_of_several_lines() {
    let lines = grammar(r#"skip = " "; s = ("nop" "\n")*;"#);
    let printed = run(&["generate", &lines, "--count", "10", "--seed", "1"]).accepted();
    assert!(printed.matches("nop").count() >= 10, "{printed}");
}

#[test]
fn a_seed_decides_the_sentences() {
    let json = example("grammars/json.pwd");
    let printed = |seed| run(&["generate", &json, "--count", "5", "--seed", seed]).accepted();
    assert_eq!(printed("7"), printed("7"));
    assert_ne!(printed("7"), printed("8"));
}

#[test]
fn one_sentence_can_be_piped_to_parse() {
    for path in ["grammars/json.pwd", "grammars/parentheses.pwd"].map(example) {
        run_on(&["parse", &path], &run(&["generate", &path, "--seed", "3"]).accepted()).accepted();
    }
}

#[test]
fn says_when_there_is_no_sentence() {
    run(&["generate", &grammar(r#"s = !"a" "a";"#)]).assert_fails(2, "found no sentence of `s`");
}

#[test]
fn long_and_intricate_patterns_are_spelt() {
    for lexer in ["", r#"skip = " ";"#] {
        let long = grammar(&format!(r#"{lexer} s = r"a{{5000}}";"#));
        assert_eq!(run(&["generate", &long]).accepted(), "a".repeat(5000));
        assert_parses_again(&grammar(&format!(r#"{lexer} s = r"(a|b)*a(a|b){{25}}";"#)));
    }
    run(&["generate", &grammar(r#"s = r"(a{5000}){5000}";"#)]).assert_fails(2, "too long");
}

#[test]
fn a_line_feed_is_not_lost_among_skipped_spaces() {
    let lines = grammar(r#"skip = r"\s+"; s = "a" "b" "\n" "c";"#);
    assert_eq!(run(&["generate", &lines]).accepted(), "a b\nc\n");
}

#[test]
fn the_words_of_a_used_file_are_kept_apart_by_its_own_skip() {
    let used = crate::file("words.pwd", r#"skip = "."; token w = r"[a-z]+"; all = "[" w w+ "]";"#);
    let source = format!(r#"use {used:?} as used; skip = " "; s = "let" "x" used::all;"#);
    let sentences = assert_parses_again(&grammar(&source));
    assert!(
        sentences.iter().all(|it| it.starts_with("let x") && it.contains('.')),
        "{sentences:?}"
    );
}
