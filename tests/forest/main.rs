//! Forests, and the error for an input that has more than one tree.

#![cfg(feature = "load")]

mod ambiguous;
mod counts;
mod drawings;
mod limits;
mod random;
mod trees;
mod values;

use pwd_parser::{Entry, Forest, Grammar};

const SUMS: &str = r#"s = s "+" s | "1";"#;

fn entry(grammar: &str) -> Entry {
    Grammar::from_text(grammar).unwrap_or_else(|error| panic!("{grammar}\n{error}")).start()
}

fn forest<'input>(grammar: &str, text: &'input str) -> Forest<'input> {
    entry(grammar).forest(text).unwrap_or_else(|error| panic!("{grammar} on {text:.40}: {error}"))
}

fn sum_of(operands: usize) -> String {
    vec!["1"; operands].join("+")
}

/// A grammar whose one tree for `x` has `leaves` under `2^levels` empty matches.
fn doubling(levels: usize, leaves: &str) -> String {
    let rules: String = (0..levels).map(|it| format!("r{it} = r{0} r{0};", it + 1)).collect();
    format!(r#"s = r0 "x"; {rules} r{levels} = {leaves};"#)
}
