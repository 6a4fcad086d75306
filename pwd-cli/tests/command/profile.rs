//! `pwd-parser profile`.

use crate::{example, file, grammar, run};

const NAMES: &str = r#"skip = r"\s+"; token n = r"[a-z]+"; a = n; b = n;"#;

#[test]
fn forks_are_listed_by_cost_with_their_rules_and_a_sample() {
    let rules = r#"s = (a ++ "." "=" n ";" | b ++ "." "(" ")" ";" | c "," "!" | d "," "?")*;
        c = "1"; d = "1";"#;
    let inputs = [file("one.txt", "1 , ? x = y;\n  p . q . r ( ) ;"), file("two.txt", "k ( ) ;")];
    let grammar = grammar(&format!("{rules} {NAMES}"));
    let outcome = run(&["profile", &grammar, &inputs[0], &inputs[1]]);
    assert_eq!(outcome.status, 0, "{outcome:#?}");
    let sample = "one.txt:2:5\n          p . q . r (\n            ^^^^^^^^^\n";
    let parts =
        ["2 inputs, 37 bytes, 19 tokens", "`a` ends, or `b` ends", sample, "`c` ends, or `d` ends"];
    let places = parts
        .map(|part| outcome.out.find(part).unwrap_or_else(|| panic!("{part}: {}", outcome.out)));
    assert!(places.is_sorted(), "{}", outcome.out);

    let top = run(&["profile", &grammar, &inputs[0], "--top", "1"]).out;
    assert!(top.contains("and 1 cheaper site;") && !top.contains("`c`"), "{top}");
}

#[test]
fn a_grammar_that_never_forks_says_so() {
    let outcome = run(&["profile", &example("grammars/json.pwd"), &file("a.json", "[1, {}]")]);
    assert!(outcome.status == 0 && outcome.out.contains("no forks"), "{outcome:#?}");
}

#[test]
fn an_input_with_no_tree_is_shown_and_left_out() {
    let (sums, input) = (example("grammars/sums.pwd"), file("sum.txt", "1+1+1"));
    let refused = run(&["profile", &sums, &input]);
    assert!(refused.status == 1 && refused.err.contains("`--ordered` profiles"), "{refused:#?}");
    assert_eq!(refused.out, "");

    let outcome = run(&["profile", &sums, &input, &file("bad.txt", "1+"), "--ordered"]);
    assert!(outcome.status == 1 && outcome.out.starts_with("1 input,"), "{outcome:#?}");
    assert!(outcome.out.contains("`sum` ends, or `sum` goes on"), "{}", outcome.out);
    assert_eq!(run(&["profile", &sums, "missing.txt"]).status, 2);
}
