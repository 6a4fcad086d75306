//! `check --prove`, and `#[unambiguous]` in the command.

use crate::{LISTS, Outcome, SUMS, example, file, grammar, run};

/// Only a count of the `a`s and `b`s tells which it is.
const COUNTING: &str =
    r#"s = l x | r y; l = "("; r = "("; x = "a" x "b" | "c"; y = "a" y "b" | "c" "b";"#;

/// Asserts that the last line is `verdict`, with its status, and that each of `parts` comes before.
#[track_caller]
fn assert_verdict(arguments: &[&str], verdict: &str, parts: &[&str]) {
    let outcome = run(&[&["check", "--prove"], arguments].concat());
    let Outcome { status, out, .. } = &outcome;
    assert_eq!(out.lines().last(), Some(verdict), "{outcome:#?}");
    assert_eq!(*status, i32::from(verdict != "unambiguous"));
    assert!(parts.iter().all(|part| out.contains(part)), "{out}");
}

#[test]
fn a_proof_is_one_line() {
    assert_eq!(run(&["check", &grammar(LISTS), "--prove"]).accepted(), "unambiguous\n");
}

#[test]
fn the_examples_are_proved() {
    for path in ["json/grammar.rs", "calc.rs", "lua/grammar.rs", "sql.rs"] {
        assert_verdict(&[&example(path)], "unambiguous", &[]);
    }
}

#[test]
fn an_ambiguity_has_a_text_two_readings_a_place_and_a_cure() {
    let parts = [r#""0 + 0 + 0""#, "`(n + n) + n`", "`n + (n + n)`", "grammar.pwd:1:", "`#[left]`"];
    assert_verdict(&[&grammar(SUMS)], "ambiguous", &parts);
}

#[test]
fn a_doubt_has_a_prefix_and_its_alternatives() {
    let parts = ["after `(`", r#"`l = "("`"#, r#"`r = "("`"#, "grammar.pwd:1:"];
    assert_verdict(&[&grammar(COUNTING)], "undecided", &parts);
}

#[test]
fn tokens_that_no_text_gives_are_not_called_ambiguous() {
    // With nothing to skip, two words are read as one.
    let source = r#"token word = r"[a-z]+"; s = word word | t; t = word word;"#;
    assert_verdict(&[&grammar(source)], "undecided", &["no text was found"]);
}

#[test]
fn a_text_is_found_with_every_kind_of_token() {
    for source in [
        r#"skip = " "; #[also] token x = r"[ab]"; #[also] token y = r"[bc]"; s = x | y;"#,
        r#"skip = " "; #[also] token x = r"[a-z]+"; s = x | "if";"#,
        r#"skip = " "; s = "a" ~ "+" | "a" t; t = "+";"#,
        r#"skip = r"\s+"; s = "a" &newline "b" | "a" t; t = "b";"#,
        r#"skip = r"\s+"; s = ("a" newline indent "b"? "b"? newline dedent)+;"#,
        r#"#![bytes] s = b"\xff"? b"\xff"?;"#,
        r#"#![standalone_lexer] #[push_mode(M)] token a = "a"; #[mode(M)] token b = "b"; s = a b? b?;"#,
    ] {
        assert_verdict(&[&grammar(source)], "ambiguous", &["has more than one tree"]);
    }
}

#[test]
fn tokens_that_need_rust_are_taken_as_given() {
    for tokens in [
        r#"grammar G for Tok; token a = Tok::A;"#,
        r#"grammar G; skip = " "; token a = "a" via rest;"#,
    ] {
        let path = |body| file("rust.rs", format!("grammar! {{ {tokens} pub s = {body}; }}"));
        assert_verdict(&[&path("a? a?")], "ambiguous", &["`a` is ambiguous"]);
        assert_verdict(&[&path("a a?")], "unambiguous", &[]);
    }
}

#[test]
fn it_lists_what_an_order_decides() {
    let path = grammar(r#"#![ordered] skip = " "; s = "if" s ("else" s)? | "x";"#);
    assert_verdict(&[&path], "ambiguous", &["without its order", r#""if if x else x""#]);
    assert!(!run(&["check", &path]).accepted().contains("Proved"));
    let antlr = file("G.g4", "grammar G; s : A? A? EOF ; A : 'a' ;");
    assert_verdict(&[&antlr], "ambiguous", &["G.g4:1:"]);
}

#[test]
fn a_rule_can_be_proved_alone() {
    let path = grammar(r#"pub a = "x"; pub b = "y"? "y"?;"#);
    assert_verdict(&[&path], "ambiguous", &["as `b`"]);
    assert_verdict(&[&path, "--rule", "a"], "unambiguous", &[]);
}

#[test]
fn the_attribute_makes_a_mistake_of_any_other_verdict() {
    for (source, verdict, said) in
        [(SUMS, "ambiguous", "is ambiguous"), (COUNTING, "undecided", "cannot rule out")]
    {
        let path = grammar(&format!("#![unambiguous] {source}"));
        run(&["parse", &path, "--text", "1"]).assert_fails(2, said);
        run(&["check", &path]).assert_fails(2, said);
        assert_verdict(&[&path], verdict, &[said]);
    }
    run(&["parse", &grammar(&format!("#![unambiguous] {LISTS}")), "--text", "[]"]).accepted();
}

#[test]
fn plain_check_says_when_it_has_a_proof() {
    let proved = "Proved unambiguous: no input has two trees.\n";
    assert!(run(&["check", &grammar(LISTS)]).accepted().ends_with(proved));
    assert!(!run(&["check", &grammar(COUNTING)]).accepted().contains(proved));
}

#[test]
fn plain_check_shows_a_sentence_that_only_the_prover_finds() {
    let outcome = run(&[
        "check",
        &grammar(r#"s = a | b; a = r"[ab]{15}[bc]{15}"; b = r"[bc]{15}[ab]{15}";"#),
    ]);
    assert!(outcome.status == 1 && outcome.out.contains("attempt at a proof"), "{outcome:#?}");
}
