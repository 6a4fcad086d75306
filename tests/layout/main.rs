//! Lines and indentation.

#![cfg(feature = "load")]

mod compare;
mod errors;
mod grammars;
mod model;
mod pass;
mod pieces;
mod quotes;
mod typed;

use compare::Subject;
use fastrand::Rng;
use model::Model;

#[test]
fn every_call_agrees_with_a_simple_layout_pass() {
    const TEXTS: usize = 12;
    let grammars = std::env::var("PWD_SEEDS").map_or(50, |count| count.parse().unwrap());
    let mut sentences = 0;
    for seed in 0..grammars {
        let rng = &mut Rng::with_seed(seed as u64);
        let mut subject = Subject::new(Model::random(rng));
        for _ in 0..TEXTS {
            let text = subject.model.text(rng);
            sentences += usize::from(subject.check(&text, rng.usize(..=text.len())));
        }
    }
    let share = 100 * sentences / (grammars * TEXTS);
    assert!((25..75).contains(&share), "{share}% of the texts are sentences");
}
