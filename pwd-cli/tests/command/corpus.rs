//! Published grammars, unchanged, through the command.

use crate::generate::assert_parses_again;
use crate::{file, run, run_on, verdicts};
use serde_json::Value;

fn corpus(path: &str) -> String {
    let directory = std::env::var("PWD_CORPUS").expect("PWD_CORPUS names the corpus's directory");
    format!("{directory}/{path}")
}

fn assert_agrees(grammar: &str, suite: &str, count: usize, is_sentence: fn(&Value) -> bool) {
    let lines = std::fs::read_to_string(corpus(suite)).unwrap();
    let cases: Vec<Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(cases.len(), count);
    for case in &cases {
        let input = file("case.txt", case["text"].as_str().unwrap());
        let outcome = run(&["parse", &corpus(grammar), &input, "--format", "none"]);
        assert_eq!(
            outcome.status,
            i32::from(!is_sentence(case)),
            "{}: {}",
            case["name"],
            outcome.err
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn toml_agrees_with_its_suite() {
    // Two valid cases are no sentences only for their byte order mark, which is passed over.
    let is_sentence = |case: &Value| case["abnf"] == true || case["valid"] == true;
    assert_agrees("toml/toml.abnf", "toml/conformance.jsonl", 700, is_sentence);
}

#[test]
#[ignore = "needs the corpus"]
fn json_agrees_with_its_suite() {
    assert_agrees("abnf/rfc8259-json.abnf", "json/conformance.jsonl", 271, |case| {
        case["accept"] == true
    });
}

#[test]
#[ignore = "needs the corpus"]
fn json_recognises_large_files() {
    for name in ["twitter", "citm_catalog", "canada"] {
        let input = corpus(&format!("json/{name}.json"));
        run(&["parse", &corpus("abnf/rfc8259-json.abnf"), &input, "--format", "none"]).accepted();
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_rule_is_named_in_any_case() {
    let grammar = [&corpus("abnf/rfc5322-email.abnf"), "--rule", "ADDR-SPEC"];
    assert_eq!(verdicts(&grammar, &["a.b@example.org", "a@@b"]), [true, false]);
}

#[test]
#[ignore = "needs the corpus"]
fn what_is_generated_parses_again() {
    for name in ["toml/toml", "abnf/rfc8259-json", "abnf/rfc3986-uri"] {
        assert!(assert_parses_again(&corpus(&format!("{name}.abnf"))).len() >= 15, "{name}");
    }
    // Their sentences have line breaks, so they come one at a time.
    for name in ["rfc5234-abnf", "rfc5322-email", "dhall"] {
        let path = corpus(&format!("abnf/{name}.abnf"));
        for seed in ["1", "2", "3"] {
            let sentence = run(&["generate", &path, "--seed", seed]).accepted();
            run_on(&["parse", &path, "--format", "none"], &sentence).accepted();
        }
    }
}
