//! `parse` and `derive`.

use crate::{LISTS, Outcome, SUMS, file, grammar, run, run_on, verdicts};
use pwd_parser::{ByteGrammar, Grammar};
use serde_json::{Value, json};

fn parse(source: &str, text: &str, options: &[&str]) -> Outcome {
    run(&[&["parse", &grammar(source), "--text", text], options].concat())
}

#[test]
fn prints_a_tree_in_each_format() {
    let printed = |options| parse(LISTS, "[é]", options).accepted();
    assert_eq!(printed(&[]), "list\n  \"[\"\n  item\n    n \"é\"\n  \"]\"\n");
    assert_eq!(printed(&["--format", "sexp"]), "(list \"[\" (item \"é\") \"]\")\n");
    assert_eq!(printed(&["--format", "count"]), "1\n");
    assert_eq!(printed(&["--format", "none"]), "");
    assert!(printed(&["--format", "dot"]).starts_with("digraph"));

    let line = printed(&["--format", "json"]);
    let item = json!({"rule": "item", "span": [1, 3], "children": [{"token": "n", "span": [1, 3], "text": "é"}]});
    assert_eq!(serde_json::from_str::<Value>(&line).unwrap()["children"][1], item);
    assert_eq!(line.lines().count(), 1);
}

#[test]
fn an_error_is_an_underlined_line() {
    let outcome = parse(LISTS, "[1,\n 2 3]", &[]);
    outcome.assert_fails(1, "<text>:2:4\n  |\n2 |  2 3]\n  |    ^");
    assert_eq!(outcome.out, "");
}

#[test]
fn an_error_in_json() {
    let error = |source, text| {
        let outcome = parse(source, text, &["--format", "json"]);
        assert_eq!(outcome.status, 1);
        serde_json::from_str::<Value>(&outcome.out).unwrap()["error"].take()
    };
    let message = r#"expected "," or "]", found "3""#;
    let expected = json!({"kind": "syntax", "span": [4, 5], "line": 1, "column": 4, "expected": ["\",\"", "\"]\""], "message": message});
    assert_eq!(error(LISTS, "[é 3]"), expected);
    assert_eq!(error(LISTS, "[1")["kind"], "incomplete");
    assert_eq!(error(SUMS, "1+2+3")["kind"], "ambiguous");
}

#[test]
fn the_library_serializes_to_the_same_json() {
    let halves = r#"#![bytes] pair = b"\xc3" r"(?-u:[\x80-\xff])+";"#;
    for (source, text) in
        [(LISTS, "[é, []]"), (LISTS, "[é\n 3]"), (SUMS, "1+2+3"), (halves, "éé"), (halves, "é!")]
    {
        let serialized = match source == halves {
            true => as_json(ByteGrammar::from_text(source).unwrap().start().tree(text.as_bytes())),
            false => as_json(Grammar::from_text(source).unwrap().start().tree(text)),
        };
        assert_eq!(serialized, parse(source, text, &["--format", "json"]).out.trim_end());
    }
}

fn as_json(outcome: Result<pwd_parser::Tree, pwd_parser::Error>) -> String {
    outcome.map_or_else(|it| serde_json::to_string(&it), |it| serde_json::to_string(&it)).unwrap()
}

#[test]
fn ambiguous_input_is_accepted_only_where_all_of_it_is_shown() {
    for format in ["tree", "sexp"] {
        parse(SUMS, "1+2+3", &["--format", format]).assert_fails(1, "--trees N");
    }
    for format in ["none", "dot", "svg"] {
        parse(SUMS, "1+2+3", &["--format", format]).accepted();
    }
    assert_eq!(parse(SUMS, "1+2+3+4+5", &["--format", "count"]).accepted(), "14\n");
    assert_eq!(parse(r#"s = s | "x";"#, "x", &["--format", "count"]).accepted(), "infinite\n");
    for (format, asked, lines) in [("sexp", "3", 3), ("json", "9", 5)] {
        let trees = parse(SUMS, "1+2+3+4", &["--format", format, "--trees", asked]).accepted();
        assert_eq!(std::collections::BTreeSet::from_iter(trees.lines()).len(), lines);
    }
}

#[test]
fn recovery_reports_every_error_and_prints_the_tree() {
    let outcome = parse(LISTS, "[1 2, 3, 4, [5, 6]", &["--recover", "--format", "sexp"]);
    assert_eq!((outcome.status, outcome.err.matches("error:").count()), (1, 2));
    assert!(outcome.out.ends_with("(MISSING \"]\"))\n"), "{}", outcome.out);
}

#[test]
fn any_rule_may_be_the_start() {
    assert_eq!(
        parse(LISTS, "7", &["--rule", "item", "--format", "sexp"]).accepted(),
        "(item \"7\")\n"
    );
    parse(LISTS, "7", &["--rule", "iten"]).assert_fails(2, "did you mean `item`?");
}

#[test]
fn reads_standard_input_and_many_files() {
    let lists = grammar(LISTS);
    assert_eq!(run_on(&["parse", &lists, "-", "--format", "count"], "[]\n").accepted(), "1\n");
    assert_eq!(run_on(&["parse", &lists], "[").status, 1);
    assert_eq!(verdicts(&[&lists], &["[]", "]", "[1]"]), [true, false, true]);

    let outcome = run(&["parse", &lists, "absent.txt", &file("a.txt", "[]"), "--format", "count"]);
    outcome.assert_fails(2, "cannot read absent.txt");
    assert_eq!(outcome.out, "1\n");
}

#[test]
fn deep_input_prints_in_every_format() {
    let deep = file("deep.txt", "[".repeat(30_000) + &"]".repeat(30_000));
    let printed = |format| run(&["parse", &grammar(LISTS), &deep, "--format", format]).accepted();
    for format in ["tree", "sexp", "json"] {
        assert_eq!(printed(format).matches("list").count(), 30_000);
    }
    assert!(printed("svg").ends_with("</svg>\n"));
}

#[test]
fn a_derivative_is_a_grammar_for_the_rest() {
    let lists = grammar(LISTS);
    let rest = grammar(&run(&["derive", &lists, "--text", "[1, ["]).accepted());
    assert_eq!(verdicts(&[&rest], &["]]", "2], 3]", "]", "[1]"]), [true, true, false, false]);
    let dot = run(&["derive", &lists, "--text", "1", "--rule", "item", "--format", "dot"]);
    assert!(dot.accepted().starts_with("digraph"));
    run(&["derive", &lists, "--text", "[,"]).assert_fails(1, "<text>:1:2");
}
