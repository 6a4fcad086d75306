//! First and follow sets. Both flow along a graph whose nodes are the symbols and then the slots.

use crate::bits::BitSet;
use crate::lexer::Terms;
use crate::table::{Alphabet, Alternative, AlternativeId, Body, Table};
use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;
use pwd_core::components::Edges;

/// For each slot, the tokens that can begin it.
pub(super) fn first(
    table: &Table,
    live: &[(AlternativeId, &Alternative)],
    nullable_slots: &BitSet,
    terms: &mut Terms,
) -> Vec<BitSet> {
    let mut flow = Flow::new(table);
    for token in 0..table.token_count() {
        flow.sets[token].insert(token as u32);
    }
    for (id, slot) in (flow.first_slot..).zip(&table.slots) {
        flow.edges.extend(slot.symbols.iter().map(|&symbol| (symbol, id)));
    }
    for (_, alternative) in live {
        let set = &mut flow.sets[alternative.yields as usize];
        match &alternative.body {
            Body::Slots(slots) => {
                let solid = slots.iter().position(|&slot| !nullable_slots.contains(slot));
                for slot in &slots[..solid.map_or(slots.len(), |index| index + 1)] {
                    flow.edges.push((flow.first_slot + slot, alternative.yields));
                }
            }
            Body::Pattern { pattern, .. } => {
                let term = terms.of(&table.lexicon, *pattern);
                for class in 0..table.lexicon.class_count {
                    if terms.derive(term, class) != Terms::DEAD {
                        set.insert(1 + class);
                    }
                }
            }
            // The lexer has to look for these, or the guard would never see them.
            Body::Guard(guard) if table.lexicon.alphabet != Alphabet::Characters => {
                set.union_with(&BitSet::of(table.token_count(), guard.watched(&table.lexicon)));
            }
            Body::Guard(_) => {}
        }
    }
    flow.solve().split_off(table.symbol_count())
}

/// For each symbol, the tokens that can follow it anywhere in the grammar.
pub(super) fn follow(
    table: &Table,
    live: &[(AlternativeId, &Alternative)],
    nullable_slots: &BitSet,
    first: &[BitSet],
) -> Vec<BitSet> {
    let mut flow = Flow::new(table);
    for (id, slot) in (flow.first_slot..).zip(&table.slots) {
        flow.edges.extend(slot.symbols.iter().map(|&symbol| (id, symbol)));
    }
    let mut rest = BitSet::new(table.token_count());
    for (_, alternative) in live {
        rest.clear();
        let mut can_be_last = true;
        for &slot in alternative.slots().iter().rev() {
            flow.sets[(flow.first_slot + slot) as usize].union_with(&rest);
            if can_be_last {
                flow.edges.push((alternative.yields, flow.first_slot + slot));
            }
            if !nullable_slots.contains(slot) {
                can_be_last = false;
                rest.clear();
            }
            rest.union_with(&first[slot as usize]);
        }
    }
    let mut sets = flow.solve();
    sets.truncate(table.symbol_count());
    sets
}

/// Sets of tokens, and edges along which one set is included in another.
struct Flow {
    sets: Vec<BitSet>,
    edges: Vec<(u32, u32)>,
    first_slot: u32,
}

impl Flow {
    fn new(table: &Table) -> Self {
        let nodes = table.symbol_count() + table.slots.len();
        Self {
            sets: vec![BitSet::new(table.token_count()); nodes],
            edges: Vec::new(),
            first_slot: table.symbol_count() as u32,
        }
    }

    fn solve(mut self) -> Vec<BitSet> {
        let edges = Edges::new(self.sets.len(), &self.edges);
        let mut queue: VecDeque<u32> = (0..self.sets.len() as u32).collect();
        let mut is_queued = vec![true; self.sets.len()];
        while let Some(from) = queue.pop_front() {
            is_queued[from as usize] = false;
            let set = core::mem::take(&mut self.sets[from as usize]);
            for &to in edges.from(from) {
                if self.sets[to as usize].union_with(&set) && !is_queued[to as usize] {
                    is_queued[to as usize] = true;
                    queue.push_back(to);
                }
            }
            self.sets[from as usize] = set;
        }
        self.sets
    }
}
