//! What a call costs when there is next to nothing to parse.

use std::hint::black_box;

use ours::Calc;
use workloads::SMALL_SUM;
use workloads::timing::{Runner, race};

use super::OURS;
use crate::report::{header, note, ratio, row, seconds};
use crate::rounds::Rounds;

const ROUNDS: Rounds = Rounds(51);
const CALLS: u32 = 10_000;

fn batch(evaluate: impl Fn(&str) -> f64 + 'static) -> Runner<'static> {
    assert_eq!(evaluate(SMALL_SUM), 12.0);
    Runner::new(move || (0..CALLS).map(|_| evaluate(black_box(SMALL_SUM))).sum::<f64>())
}

pub fn run() {
    let ours = batch(|text| Calc::expr().parse(text).unwrap());
    let times = race(&mut [ours, batch(peers::calc::evaluate)], ROUNDS.get());
    header(&["Parser", "Time for a call", "Against peg's time"]);
    for (name, time) in [OURS, "peg"].into_iter().zip(&times) {
        row(name, [seconds(time / f64::from(CALLS)), ratio(time / times[1])]);
    }
    note(&format!(
        "`{SMALL_SUM}`, with the entry made for each call; medians of {ROUNDS} rounds of {CALLS}."
    ));
}
