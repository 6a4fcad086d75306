//! What follows from a table alone, each fact a least fixed point found by worklist.

mod cycles;
mod layout;
mod sets;

use crate::bits::BitSet;
use crate::lexer::Terms;
use crate::table::{Alternative, AlternativeId, Body, Guard, SlotId, SymbolId, Table};
use alloc::vec;
use alloc::vec::Vec;

pub(crate) use layout::LayoutFacts;

/// An empty derivation with more nodes than this is found on the graph, where its parts are shared.
const LARGE_EMPTY_TREE: u32 = 4096;

/// The facts about a table that the engine prunes by.
#[derive(Debug)]
pub(crate) struct Analysis {
    /// The symbols that derive some text.
    pub productive: BitSet,
    /// For each symbol, those of its alternatives that derive some text.
    pub alternatives_of: Vec<Vec<AlternativeId>>,
    /// The alternatives by which a symbol can derive just itself.
    pub cyclic: BitSet,
    pub has_cycles: bool,
    /// The slots that derive the empty string, if all guards pass.
    pub nullable_slots: BitSet,
    /// For each slot, the tokens that can begin it, and those that a `!` there watches.
    pub first: Vec<BitSet>,
    /// For each symbol, at least the tokens that can follow it.
    pub follow: Vec<BitSet>,
    /// The symbols that can end in themselves.
    pub right_recursive: BitSet,
    /// Whether reductions could go on for ever without a token being taken.
    pub can_loop: bool,
    pub has_large_empty_trees: bool,
    /// Whether some guard tests the gap before a token.
    pub has_gap_guards: bool,
    /// For each alternative, the rank by which it beats others that match the same text.
    pub ranks: Vec<i32>,
    pub prefers_among_cycles: bool,
    pub uses: Uses,
}

/// The table's references, turned round.
#[derive(Debug)]
pub(crate) struct Uses {
    /// For each symbol, the slots that it may fill.
    pub slots: Vec<Vec<SlotId>>,
    /// For each slot, the alternatives and positions where it stands.
    pub places: Vec<Vec<(AlternativeId, u32)>>,
}

/// Which symbols and slots have some property.
#[derive(Clone, Debug)]
pub(crate) struct Subset {
    pub symbols: BitSet,
    pub slots: BitSet,
}

impl Analysis {
    pub fn new(table: &Table) -> Self {
        let uses = Uses::new(table);
        let mut terms = Terms::new(&table.lexicon);
        let (productive, _) = uses.derivable(table, true, |body| match body {
            Body::Pattern { pattern, .. } => terms.of(&table.lexicon, *pattern) != Terms::DEAD,
            _ => true,
        });
        let (nullable, largest_empty_tree) = uses.nullable(table, &mut terms, |_| true);

        let mut alternatives_of = vec![Vec::new(); table.symbol_count()];
        for (id, alternative) in (0..).zip(&table.alternatives) {
            if alternative.slots().iter().all(|&slot| productive.slots.contains(slot)) {
                alternatives_of[alternative.yields as usize].push(id);
            }
        }
        let live: Vec<(AlternativeId, &Alternative)> = (alternatives_of.iter().flatten())
            .map(|&id| (id, &table.alternatives[id as usize]))
            .collect();
        let first = sets::first(table, &live, &nullable.slots, &mut terms);
        let follow = sets::follow(table, &live, &nullable.slots, &first);
        let recursion = cycles::Recursion::new(table, &live, &nullable.slots);
        Self {
            productive: productive.symbols,
            prefers_among_cycles: !recursion.cyclic.is_empty()
                && live.iter().any(|(_, it)| it.rank != 0),
            ranks: ranks(table, &recursion.cyclic),
            has_cycles: !recursion.cyclic.is_empty(),
            cyclic: recursion.cyclic,
            nullable_slots: nullable.slots,
            first,
            follow,
            right_recursive: recursion.right_recursive,
            can_loop: recursion.can_loop,
            has_large_empty_trees: largest_empty_tree > LARGE_EMPTY_TREE,
            has_gap_guards: live
                .iter()
                .any(|(_, it)| matches!(&it.body, Body::Guard(guard) if guard.reads_gap())),
            alternatives_of,
            uses,
        }
    }
}

impl Subset {
    pub fn none(table: &Table) -> Self {
        Self { symbols: BitSet::new(table.symbol_count()), slots: BitSet::new(table.slots.len()) }
    }
}

impl Uses {
    fn new(table: &Table) -> Self {
        let mut slots = vec![Vec::new(); table.symbol_count()];
        for (id, slot) in (0..).zip(&table.slots) {
            slot.symbols.iter().for_each(|&symbol| slots[symbol as usize].push(id));
        }
        let mut places = vec![Vec::new(); table.slots.len()];
        for (id, alternative) in (0..).zip(&table.alternatives) {
            for (position, &slot) in (0..).zip(alternative.slots()) {
                places[slot as usize].push((id, position));
            }
        }
        Self { slots, places }
    }

    /// What derives the empty string where just these guards pass, and the largest such tree.
    pub fn nullable(
        &self,
        table: &Table,
        terms: &mut Terms,
        passes: impl Fn(&Guard) -> bool,
    ) -> (Subset, u32) {
        self.derivable(table, false, |body| match body {
            Body::Slots(_) => true,
            Body::Guard(guard) => passes(guard),
            Body::Pattern { pattern, .. } => {
                let term = terms.of(&table.lexicon, *pattern);
                terms.is_nullable(term)
            }
        })
    }

    /// What can be derived from the accepted bodies that have no slots, and perhaps from tokens;
    /// and the number of nodes in the largest of the derivations found.
    fn derivable(
        &self,
        table: &Table,
        from_tokens: bool,
        mut accepts: impl FnMut(&Body) -> bool,
    ) -> (Subset, u32) {
        let mut marks = Subset::none(table);
        let token_count = if from_tokens { table.token_count() as SymbolId } else { 0 };
        let mut found: Vec<(SymbolId, u32)> = (0..token_count).map(|token| (token, 1)).collect();
        let mut missing = Vec::with_capacity(table.alternatives.len());
        let mut sizes = vec![1u32; table.alternatives.len()];
        for alternative in &table.alternatives {
            missing.push(alternative.slots().len());
            if alternative.slots().is_empty() && accepts(&alternative.body) {
                found.push((alternative.yields, 1));
            }
        }
        let mut largest = 0;
        while let Some((symbol, size)) = found.pop() {
            largest = largest.max(size);
            if !marks.symbols.insert(symbol) {
                continue;
            }
            for &slot in &self.slots[symbol as usize] {
                if !marks.slots.insert(slot) {
                    continue;
                }
                for &(id, _) in &self.places[slot as usize] {
                    let id = id as usize;
                    missing[id] -= 1;
                    sizes[id] = sizes[id].saturating_add(size);
                    if missing[id] == 0 {
                        found.push((table.alternatives[id].yields, sizes[id]));
                    }
                }
            }
        }
        (marks, largest)
    }
}

/// A cycle that won would leave no finite tree, so it ranks no higher than any of its rivals.
fn ranks(table: &Table, cyclic: &BitSet) -> Vec<i32> {
    let mut lowest = vec![0; table.symbol_count()];
    for Alternative { yields, rank, .. } in &table.alternatives {
        lowest[*yields as usize] = lowest[*yields as usize].min(*rank);
    }
    let rank = |(id, it): (AlternativeId, &Alternative)| {
        if cyclic.contains(id) { lowest[it.yields as usize] } else { it.rank }
    };
    (0..).zip(&table.alternatives).map(rank).collect()
}
