//! The kinds of recursion that the engine has to take care with.

use crate::bits::BitSet;
use crate::table::{Alternative, AlternativeId, SlotId, Table};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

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

/// The strongly connected component of each node, by Tarjan's method without recursion.
///
/// No edge leads to a component with a higher number.
pub fn components(node_count: usize, edges: &[(u32, u32)]) -> Vec<u32> {
    const NONE: u32 = u32::MAX;
    let edges = Edges::new(node_count, edges);
    let (mut component, mut lowest) = (vec![NONE; node_count], vec![NONE; node_count]);
    let (mut open, mut path) = (Vec::new(), Vec::new());
    let mut component_count = 0;
    for root in 0..node_count as u32 {
        let mut entering = (lowest[root as usize] == NONE).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                lowest[node as usize] = open.len() as u32;
                path.push((node, open.len(), edges.from(node)));
                open.push(node);
            }
            let Some((node, index, unseen)) = path.last_mut() else { break };
            let node = *node as usize;
            match unseen.first().map(|&next| next as usize) {
                Some(next) if lowest[next] == NONE => entering = Some(next as u32),
                Some(next) => {
                    if component[next] == NONE {
                        lowest[node] = lowest[node].min(lowest[next]);
                    }
                    *unseen = &unseen[1..];
                }
                None => {
                    if lowest[node] as usize == *index {
                        open.drain(*index..)
                            .for_each(|it| component[it as usize] = component_count);
                        component_count += 1;
                    }
                    path.pop();
                }
            }
        }
    }
    component
}

/// A graph's edges, grouped by where they start.
pub(super) struct Edges {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Edges {
    pub fn new(node_count: usize, edges: &[(u32, u32)]) -> Self {
        let mut starts = vec![0; node_count + 1];
        edges.iter().for_each(|&(from, _)| starts[from as usize] += 1);
        (1..=node_count).for_each(|node| starts[node] += starts[node - 1]);
        let mut targets = vec![0; edges.len()];
        for &(from, to) in edges {
            starts[from as usize] -= 1;
            targets[starts[from as usize] as usize] = to;
        }
        Self { starts, targets }
    }

    pub fn from(&self, node: u32) -> &[u32] {
        &self.targets[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn components_come_after_all_that_they_reach() {
        let edges = [(0, 1), (1, 2), (2, 1), (2, 3), (4, 0), (0, 4)];
        assert_eq!(super::components(6, &edges), [2, 1, 1, 0, 2, 3]);
    }
}
