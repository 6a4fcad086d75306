//! The cost of the shortest derivation of each symbol, slot and alternative.

use super::characters;
use super::patterns::Patterns;
use pwd_core::table::{AlternativeId, Body, END, SymbolId, Table};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Counting nodes too means that a cheapest derivation never goes round a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    pub tokens: u64,
    /// How many of the tokens are tabs, line breaks or other characters that do not show.
    pub odd: u64,
    nodes: u64,
}

impl Cost {
    pub const NONE: Self = Self { tokens: 0, odd: 0, nodes: 0 };
    const NODE: Self = Self { tokens: 0, odd: 0, nodes: 1 };
    const INFINITE: Self = Self { tokens: u64::MAX, odd: 0, nodes: u64::MAX };

    pub fn of_tokens(tokens: u64) -> Self {
        Self { tokens, ..Self::NONE }
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            tokens: self.tokens.saturating_add(other.tokens),
            odd: self.odd.saturating_add(other.odd),
            nodes: self.nodes.saturating_add(other.nodes),
        }
    }

    pub fn is_finite(self) -> bool {
        self.tokens < u64::MAX
    }
}

pub struct Shortest {
    pub symbols: Vec<Cost>,
    pub slots: Vec<Cost>,
    pub alternatives: Vec<Cost>,
    /// For each symbol, its alternatives that derive some text.
    pub alternatives_of: Vec<Vec<AlternativeId>>,
}

impl Shortest {
    /// Settles the symbols from the cheapest up, as Dijkstra's algorithm does (Knuth 1977).
    pub fn new(table: &Table, patterns: &mut Patterns<'_>) -> Self {
        let mut shortest = Self {
            symbols: vec![Cost::INFINITE; table.symbol_count()],
            slots: vec![Cost::INFINITE; table.slots.len()],
            alternatives: vec![Cost::INFINITE; table.alternatives.len()],
            alternatives_of: vec![Vec::new(); table.symbol_count()],
        };
        let mut slots_with = vec![Vec::new(); table.symbol_count()];
        for (id, slot) in table.slots.iter().enumerate() {
            slot.symbols.iter().for_each(|&symbol| slots_with[symbol as usize].push(id));
        }
        let mut open: BinaryHeap<_> = tokens(table).map(Reverse).collect();
        // For each alternative, how many of its slots have no cost yet.
        let (mut users, mut missing) = (vec![Vec::new(); table.slots.len()], Vec::new());
        for (id, alternative) in table.alternatives.iter().enumerate() {
            alternative.slots().iter().for_each(|&slot| users[slot as usize].push(id));
            missing.push(alternative.slots().len());
            if missing[id] == 0 {
                open.push(Reverse(shortest.settle(table, id, patterns)));
            }
        }
        while let Some(Reverse((cost, symbol))) = open.pop().filter(|it| it.0.0.is_finite()) {
            if shortest.symbols[symbol as usize].is_finite() {
                continue;
            }
            shortest.symbols[symbol as usize] = cost;
            for &slot in &slots_with[symbol as usize] {
                if shortest.slots[slot].is_finite() {
                    continue;
                }
                shortest.slots[slot] = cost;
                for &id in &users[slot] {
                    missing[id] -= 1;
                    if missing[id] == 0 {
                        open.push(Reverse(shortest.settle(table, id, patterns)));
                    }
                }
            }
        }
        for (id, alternative) in (0..).zip(&table.alternatives) {
            if shortest.alternatives[id as usize].is_finite() {
                shortest.alternatives_of[alternative.yields as usize].push(id);
            }
        }
        shortest
    }

    /// Notes the cost of an alternative whose slots all have theirs, and gives it with its symbol.
    fn settle(
        &mut self,
        table: &Table,
        id: usize,
        patterns: &mut Patterns<'_>,
    ) -> (Cost, SymbolId) {
        let alternative = &table.alternatives[id];
        self.alternatives[id] = match &alternative.body {
            Body::Slots(slots) => {
                slots.iter().fold(Cost::NODE, |sum, &slot| sum.plus(self.slots[slot as usize]))
            }
            Body::Guard(_) => Cost::NODE,
            Body::Pattern { pattern, .. } => {
                let term = patterns.term(*pattern);
                Cost::NODE.plus(Cost::of_tokens(patterns.least_length(term)))
            }
        };
        (self.alternatives[id], alternative.yields)
    }
}

/// Each token that a sentence can hold, with its cost.
fn tokens(table: &Table) -> impl Iterator<Item = (Cost, SymbolId)> {
    let mut costs = vec![Cost::of_tokens(1); table.token_count()];
    for class in characters::odd_classes(&table.lexicon) {
        costs[1 + class].odd = 1;
    }
    costs[END as usize] = Cost::NONE;
    let lexicon = &table.lexicon;
    let is_written =
        |token| Some(token) != lexicon.error && !lexicon.tokens[token as usize].is_tie();
    costs.into_iter().zip(0..).filter(move |&(_, token)| is_written(token))
}
