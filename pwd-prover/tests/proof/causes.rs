//! What the prover says when it has no proof.

use crate::strength::COUNTING;
use crate::{ask, assert_verdict};
use pwd_grammar::proof::{Effort, Verdict};

fn causes(source: &str) -> Vec<String> {
    let causes = ask(source, Effort::Causes).expect(source).causes;
    causes.iter().map(|cause| format!("{}; {}", cause.message, cause.help)).collect()
}

/// `source` has one cause, which holds `parts`; and the cure, which puts `new` for `old`, works.
#[track_caller]
fn is_cured(source: &str, parts: &[&str], (old, new): (&str, &str)) {
    let source = format!(r#"{source} skip = " ";"#).replace(r#"// no lexer skip = " ";"#, "");
    let causes = causes(&source);
    assert!(causes.len() == 1 && parts.iter().all(|it| causes[0].contains(it)), "{causes:#?}");
    assert_verdict(&source.replacen(old, new, 1), Verdict::Unambiguous);
}

#[test]
fn operators_get_an_associativity() {
    let parts = ["`n + n + n` is ambiguous", "`(n + n) + n`", "`n + (n + n)`", "`#[left]`"];
    is_cured(r#"e = "n" > e "+" e | e "-" e | e "|" e;"#, &parts, (">", "> #[left]"));
}

#[test]
fn an_operator_rule_gets_an_associativity_at_its_reference() {
    let source = r#"e = "n" > m; #[operator] m = e "*" e;"#;
    is_cured(source, &["`n * n * n` is ambiguous", "`#[left]`"], (">", "> #[left]"));
}

#[test]
fn a_dangling_else_gets_a_guard() {
    let parts = ["`if if x else x`", r#"here: `"if" s !"else"`"#];
    is_cured(r#"s = "if" s | "if" s "else" s | "x";"#, &parts, ("s |", r#"s !"else" |"#));
    let cure = (r#"("else" s)?"#, r#"("else" s | !"else")"#);
    is_cured(r#"s = "if" s ("else" s)? | "x";"#, &[r#"`"if" s ("else" s | !"else")`"#], cure);
}

#[test]
fn a_literal_keeps_its_i() {
    let parts = [r#"here: `"if"i s !"else"i`"#];
    is_cured(r#"s = "if"i s | "if"i s "else"i s | "x";"#, &parts, ("s |", r#"s !"else"i |"#));
    let causes = causes(&format!(r#"top = s; {}"#, COUNTING.replace(r#""(""#, r#""(z"i"#)));
    assert!(causes[0].contains(r#"`l = "(z"i` can end"#), "{causes:#?}");
}

#[test]
fn between_needs_a_rule_with_no_and() {
    let ranked = r#"e = "n" > #[left] e "between" e "and" e > #[left] #[prefer] e "and" e;"#;
    assert_verdict(&format!(r#"skip = " "; {ranked}"#), Verdict::Ambiguous);
    let apart =
        r#"e = t > #[left] e "and" e; t = "n" | "(" e ")" > #[left] t "between" t "and" t;"#;
    assert_verdict(&format!(r#"skip = " "; {apart}"#), Verdict::Unambiguous);
}

#[test]
fn application_yields_to_minus() {
    let source = r#"e = "n" > #[left] e e > "-" e > #[left] #[prefer] e "-" e;"#;
    let parts = ["`n - n - n`", r#"here: `e !"-" e`"#];
    is_cured(source, &parts, ("e e", r#"e !"-" e"#));
}

#[test]
fn a_word_with_no_lexer_gets_a_class() {
    let parts = [r#"here: `r"[a-z]+" !r"[a-z]"`"#];
    let source = r#"s = (word " "*)*; word = r"[a-z]+"; // no lexer"#;
    is_cured(source, &parts, (r#"+";"#, r#"+" !r"[a-z]";"#));
}

#[test]
fn alternatives_get_a_rank() {
    let source = r#"s = a | b; a = "y"; b = "y" "z"?;"#;
    is_cured(
        source,
        &[r#"`(s (a "y"))`"#, r#"`(s (b "y"))`"#, "`#[prefer]`"],
        ("a", "#[prefer] a"),
    );
    let source = r#"s = #[prefer] a | #[prefer] b; a = "y"; b = "y";"#;
    is_cured(source, &["leave it on one alternative only"], ("#[prefer]", ""));
    let source = r#"s = #[prefer(2)] a | #[prefer(2)] b; a = "y"; b = "y";"#;
    is_cured(source, &["`#[prefer(3)]`"], ("2", "3"));
}

#[test]
fn two_options_are_not_told_to_take_a_rank() {
    let causes = causes(r#"s = a? b?; a = "y"; b = "y";"#);
    assert!(causes[0].contains(r#"`(s (b "y"))`"#) && !causes[0].contains("prefer"), "{causes:?}");
}

#[test]
fn a_reading_drops_no_node_unless_it_folds_its_parent() {
    for (source, reading) in [
        (r#"s = a+ a+; a = "x";"#, r#"`(s [(a "x")] [(a "x") (a "x")])`"#),
        (r#"skip = " "; s = a+ a+; a = "x";"#, r#"`(s [(a "x")] [(a "x") (a "x")])`"#),
        (r#"skip = " "; s = p b | p c; p = b b; b = "x"; c = "x";"#, r#"`(s (p "x x") (c "x"))`"#),
    ] {
        let causes = causes(source);
        assert!(causes[0].contains(reading), "{causes:#?}");
    }
}

#[test]
fn a_cycle_is_named() {
    is_cured(r#"s = ("a"?)*;"#, &["the empty input", "can be empty"], ("?", ""));
    is_cured(r#"s = t | "a"; t = s;"#, &["can derive just itself"], ("= s", r#"= s "b""#));
}

#[test]
fn each_cause_comes_once_and_the_shortest_first() {
    let source = r#"skip = " ";
        s = "if" s | "if" s "else" s | "{" s* "}" | e ";" | a | b;
        e = "n" > e "*" e | e "/" e > e "+" e | e "-" e;
        a = "y"; b = "y";"#;
    let causes = causes(source);
    let sentences = Vec::from_iter(causes.iter().filter_map(|it| it.split('`').nth(1)));
    assert_eq!(sentences, ["y", "n * n * n ;", "n + n + n ;", "if if { } else { }"]);
}

#[test]
fn a_doubt_names_a_prefix_and_its_alternatives() {
    let causes = causes(&format!(r#"top = "<" "<" s; {COUNTING}"#));
    let said = r#"after `<<(` and before `"a"`, `l = "("` can end, and so can `r = "("`"#;
    assert!(causes.len() == 1 && causes[0].contains(said), "{causes:#?}");
}

#[test]
fn an_order_is_left_out_of_the_proof() {
    let source = r#"#![ordered] s = "if" s | "if" s "else" s | "x";"#;
    is_cured(source, &[r#"`"if" s !"else"`"#], ("s |", r#"s !"else" |"#));
}

#[test]
fn bytes_are_written_as_bytes() {
    let source = r#"#![bytes] s = word*; word = r"(?-u)[\x80-\xff]+"; // no lexer"#;
    let parts = [r"`\x80\x80` is ambiguous", r#"put `!r"(?-u)[\x80-\xff]"`"#];
    is_cured(source, &parts, (r#"+";"#, r#"+" !r"(?-u)[\x80-\xff]";"#));
}
