//! The cost of the shortest derivation of each symbol and alternative.

use super::spelling;
use pwd_core::lexer::Terms;
use pwd_core::table::{AlternativeId, Body, END, SlotId, Table};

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
    pub const TOKEN: Self = Self { tokens: 1, odd: 0, nodes: 0 };
    const NODE: Self = Self { tokens: 0, odd: 0, nodes: 1 };
    const INFINITE: Self = Self { tokens: u64::MAX, odd: 0, nodes: u64::MAX };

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
    pub alternatives: Vec<Cost>,
    /// For each symbol, its alternatives that derive some text.
    pub alternatives_of: Vec<Vec<AlternativeId>>,
}

impl Shortest {
    pub fn new(table: &Table, terms: &mut Terms) -> Self {
        let mut shortest = Self {
            symbols: vec![Cost::INFINITE; table.symbol_count()],
            alternatives: vec![Cost::INFINITE; table.alternatives.len()],
            alternatives_of: vec![Vec::new(); table.symbol_count()],
        };
        shortest.symbols[..table.token_count()].fill(Cost::TOKEN);
        for class in spelling::odd_characters(&table.lexicon) {
            shortest.symbols[1 + class].odd = 1;
        }
        shortest.symbols[END as usize] = Cost::NONE;
        table.lexicon.error.iter().for_each(|&it| shortest.symbols[it as usize] = Cost::INFINITE);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            // Both ways, so that neither order of writing the rules needs a round for each.
            for id in (0..table.alternatives.len()).rev().chain(0..table.alternatives.len()) {
                let cost = shortest.of_body(table, terms, &table.alternatives[id].body);
                let symbol = &mut shortest.symbols[table.alternatives[id].yields as usize];
                has_changed |= cost < *symbol;
                (*symbol, shortest.alternatives[id]) = (cost.min(*symbol), cost);
            }
        }
        for (id, alternative) in (0..).zip(&table.alternatives) {
            if shortest.alternatives[id as usize].is_finite() {
                shortest.alternatives_of[alternative.yields as usize].push(id);
            }
        }
        shortest
    }

    pub fn of_slot(&self, table: &Table, slot: SlotId) -> Cost {
        let costs = table.slots[slot as usize].symbols.iter().map(|&it| self.symbols[it as usize]);
        costs.min().unwrap_or(Cost::INFINITE)
    }

    fn of_body(&self, table: &Table, terms: &mut Terms, body: &Body) -> Cost {
        match body {
            Body::Slots(slots) => {
                slots.iter().fold(Cost::NODE, |sum, &it| sum.plus(self.of_slot(table, it)))
            }
            Body::Guard(_) => Cost::NODE,
            Body::Pattern { pattern, .. } => match terms.of(&table.lexicon, *pattern) {
                Terms::DEAD => Cost::INFINITE,
                term if terms.is_nullable(term) => Cost::NODE,
                _ => Cost::NODE.plus(Cost::TOKEN),
            },
        }
    }
}
