//! One reading out of many: `ordered`, ranks, `#[operator]`, and the advice of the ambiguity error.
//!
//! `PWD_SEEDS=5000` tries more random grammars.

#![cfg(feature = "load")]

mod advice;
mod backtrack;
mod calls;
mod model;
mod operator_rules;
mod properties;
mod random;
mod rules;

use pwd_parser::{Entry, Grammar};

#[track_caller]
fn entry(grammar: &str) -> Entry {
    Grammar::from_text(grammar).unwrap_or_else(|error| panic!("{error}")).start()
}

/// `usual` seeds, unless the environment asks for more.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("PWD_SEEDS").map_or(usual, |it| it.parse().expect("PWD_SEEDS is a count"))
}
