//! The kinds of recursion that the engine has to take care with.

use crate::bits::BitSet;
use crate::table::{Alternative, AlternativeId, SlotId, Table};
use alloc::vec::Vec;
use core::ops::Range;
use pwd_core::components::components;

pub(super) struct Recursion {
    pub cyclic: BitSet,
    pub right_recursive: BitSet,
    pub can_loop: bool,
}

impl Recursion {
    pub fn new(table: &Table, live: &[(AlternativeId, &Alternative)], nullable: &BitSet) -> Self {
        // The positions with nothing but empty matches before them, and after them.
        let leading = |slots: &[SlotId]| {
            let solid = slots.iter().position(|&slot| !nullable.contains(slot));
            0..solid.map_or(slots.len(), |index| index + 1)
        };
        let trailing = |slots: &[SlotId]| {
            slots.iter().rposition(|&slot| !nullable.contains(slot)).unwrap_or(0)..slots.len()
        };
        let alone =
            recursive_places(table, live, |slots| trailing(slots).start..leading(slots).end);
        let left = recursive_places(table, live, leading);
        let right = recursive_places(table, live, |slots| slots.len().max(1) - 1..slots.len());

        // A chain of tail returns is put into the forest late, which a cycle must not meet.
        let right = right.iter().filter(|_| alone.is_empty());
        Self {
            cyclic: BitSet::of(table.alternatives.len(), alone.iter().map(|&(id, _)| id)),
            right_recursive: BitSet::of(
                table.symbol_count(),
                right.map(|&(id, _)| table.alternatives[id as usize].yields),
            ),
            can_loop: !alone.is_empty() || left.iter().any(|&(_, position)| position > 0),
        }
    }
}

/// Those of the chosen positions from which chosen positions lead back to their own symbol.
fn recursive_places(
    table: &Table,
    live: &[(AlternativeId, &Alternative)],
    choose: impl Fn(&[SlotId]) -> Range<usize>,
) -> Vec<(AlternativeId, usize)> {
    let first_slot = table.symbol_count() as u32;
    let (mut edges, mut places) = (Vec::new(), Vec::new());
    for &(id, alternative) in live {
        for position in choose(alternative.slots()) {
            edges.push((alternative.yields, first_slot + alternative.slots()[position]));
            places.push((id, position));
        }
    }
    for (id, slot) in (first_slot..).zip(&table.slots) {
        edges.extend(slot.symbols.iter().map(|&symbol| (id, symbol)));
    }
    let component = components(table.symbol_count() + table.slots.len(), &edges);
    (places.into_iter().zip(edges))
        .filter(|&(_, (from, to))| component[from as usize] == component[to as usize])
        .map(|(place, _)| place)
        .collect()
}
