//! Merges the states of an automaton that act alike (Moore 1956).

use super::automaton::{Action, Automaton, NON_ASCII, UNSURE};
use std::collections::HashMap;

pub(super) fn minimize(mut automaton: Automaton) -> Automaton {
    automaton.rows = merged(&automaton.rows);
    // A character beyond ASCII is taken by its first byte, which is right only if the next state
    // passes over the others. Strings and comments do.
    for state in 0..automaton.rows.len() {
        if let Action::Go(next) = automaton.rows[state][NON_ASCII]
            && automaton.rows[next][NON_ASCII] != Action::Go(next)
        {
            automaton.rows[state][NON_ASCII] = UNSURE;
        }
    }
    automaton
}

fn merged(rows: &[Vec<Action>]) -> Vec<Vec<Action>> {
    // First by how they stop, and from then on by where they go.
    let (mut blocks, mut count) = number(rows.iter().map(|row| renamed(row, |_| 0)));
    let targets: Vec<Vec<usize>> =
        rows.iter().map(|row| row.iter().filter_map(target).collect()).collect();
    loop {
        let signatures = targets.iter().zip(&blocks).map(|(targets, &own)| {
            targets.iter().map(|&target| blocks[target]).chain([own]).collect::<Vec<usize>>()
        });
        let (finer, finer_count) = number(signatures);
        if finer_count == count {
            break;
        }
        (blocks, count) = (finer, finer_count);
    }
    let mut merged = Vec::new();
    for (row, &block) in rows.iter().zip(&blocks) {
        if block == merged.len() {
            merged.push(renamed(row, |state| blocks[state]));
        }
    }
    merged
}

fn target(action: &Action) -> Option<usize> {
    if let Action::Go(target) = action { Some(*target) } else { None }
}

fn renamed(row: &[Action], name: impl Fn(usize) -> usize) -> Vec<Action> {
    row.iter()
        .map(|action| target(action).map_or(*action, |state| Action::Go(name(state))))
        .collect()
}

/// Numbers the distinct keys in the order in which they appear, and counts them.
fn number<K: Eq + std::hash::Hash>(keys: impl Iterator<Item = K>) -> (Vec<usize>, usize) {
    let mut numbers = HashMap::new();
    let number = |key| {
        let fresh = numbers.len();
        *numbers.entry(key).or_insert(fresh)
    };
    (keys.map(number).collect(), numbers.len())
}
