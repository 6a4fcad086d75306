//! The engine agrees with the oracles on seeded random grammars.

use crate::compare::{Case, Coverage, compare};
use crate::model::Lexer;
use crate::random::{self, Features};
use crate::shrink::shrunk;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

const SEEDS: u64 = 40;

pub fn seeds() -> Range<u64> {
    let Ok(setting) = std::env::var("PWD_SEEDS") else { return 0..SEEDS };
    let (first, end) = setting.split_once("..").unwrap_or(("0", &setting));
    let number = |text: &str| text.parse().expect("PWD_SEEDS is a count, or a range such as 5..9");
    number(first)..number(end)
}

/// The message with which `case` fails, if it does.
fn failure(case: &Case, coverage: &mut Coverage) -> Option<String> {
    let payload = catch_unwind(AssertUnwindSafe(|| compare(case, coverage))).err()?;
    let text = payload.downcast_ref::<&str>().map(|&text| text.to_owned());
    Some(text.or_else(|| payload.downcast_ref().cloned()).unwrap_or_default())
}

/// Compares on all seeds. A failure is shrunk, and shown in a form that `cases.toml` can take.
fn agree(features: Features) -> Coverage {
    let mut coverage = Coverage::default();
    for seed in seeds() {
        let case = random::case(seed, features);
        if failure(&case, &mut coverage).is_some() {
            let message = |case: &Case| failure(case, &mut Coverage::default());
            let case = shrunk(case, |case| message(case).is_some());
            let message = message(&case).unwrap_or_default();
            panic!("seed {seed} shrinks to\n  {}\n  {:?}\n{message}", case.model, case.inputs);
        }
    }
    println!("{coverage:?}");
    coverage
}

fn agree_on_any(lexer: Lexer, repetitions: bool, guards: bool) {
    let it = agree(Features { lexer, repetitions, guards, late_choices: false });
    let outcomes = [it.rejected, it.with_one_tree, it.ambiguous, it.infinite];
    let mut counts = outcomes.into_iter().chain([it.seen_by_textbook, it.stayed_on_stack]);
    assert!(counts.all(|count| count >= seeds().count().div_ceil(40)), "{it:?}");
}

fn agree_on_late_choices(lexer: Lexer) {
    let it = agree(Features { lexer, repetitions: true, guards: true, late_choices: true });
    assert!(it.forked_and_returned >= seeds().count() / 4, "{it:?}");
}

#[test]
fn plain_rules_with_no_lexer() {
    agree_on_any(Lexer::None, false, false);
}

#[test]
fn repetitions_with_no_lexer() {
    agree_on_any(Lexer::None, true, false);
}

#[test]
fn guards_and_preferences_with_no_lexer() {
    agree_on_any(Lexer::None, true, true);
}

#[test]
fn plain_rules_with_a_lexer() {
    agree_on_any(Lexer::SkippingSpaces, false, false);
}

#[test]
fn repetitions_with_a_lexer() {
    agree_on_any(Lexer::SkippingSpaces, true, false);
}

#[test]
fn guards_and_preferences_with_a_lexer() {
    agree_on_any(Lexer::SkippingSpaces, true, true);
}

#[test]
fn guards_and_preferences_with_a_lexer_that_skips_nothing() {
    agree_on_any(Lexer::WithoutSkip, false, true);
}

#[test]
fn from_the_stack_to_the_graph_and_back_with_no_lexer() {
    agree_on_late_choices(Lexer::None);
}

#[test]
fn from_the_stack_to_the_graph_and_back_with_a_lexer() {
    agree_on_late_choices(Lexer::SkippingSpaces);
}
