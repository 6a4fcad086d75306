//! What a fork costs for each token, against a grammar that has none.

use ours::forks::FORKS;
use workloads::timing::{Runner, race};

use crate::report::{header, note, ratio, row, seconds};
use crate::rounds::Rounds;

const ROUNDS: Rounds = Rounds(31);

pub fn run() {
    let mut runners = Vec::from_iter(FORKS.iter().map(|fork| {
        let (mut entry, text) = (fork.entry(), fork.text());
        assert_eq!(entry.tree(&text).unwrap().root().tokens().count(), fork.token_count());
        Runner::new(move || entry.tree(&text).unwrap())
    }));
    let times = race(&mut runners, ROUNDS.get());
    let per_token = |index: usize| times[index] / FORKS[index].token_count() as f64;
    header(&["Grammar", "Repeated input", "Time for each token", "Against the first"]);
    for (index, fork) in FORKS.iter().enumerate() {
        let (input, time) = (format!("`{}`", fork.statement.trim()), per_token(index));
        let title = format!("`{}`", fork.rules.replace('|', "\\|"));
        row(&title, [input, seconds(time), ratio(time / per_token(0))]);
    }
    note(&format!("To a `Tree`, with the grammar loaded. Medians of {ROUNDS} rounds."));
}
