//! Counts the trees of a forest exactly, where there are too many for a [`Weight`].
//!
//! [`Weight`]: super::weights::Weight

use super::natural::{Natural, Sum, limbs_of};
use super::weights::Weights;
use crate::engine::packed::{NIL, NodeId, Packed};
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

/// Counts that take fewer bytes together are all made and kept, which spares two passes: a
/// quarter of the instructions on a sum of 200 operands.
const SMALL_COUNTS: usize = 16 << 20;

/// The number of trees of `root`, which is finite, unless working it out takes over `memory` bytes.
pub(super) fn count(
    forest: &Packed,
    weights: &Weights,
    root: NodeId,
    memory: usize,
) -> Option<Natural> {
    let mut counter = Counter::new(forest, weights);
    let factors = counter.factors_of(root);
    let all_bytes = weights.heavy.iter().map(|&node| weights.of(node).shift / 7 + 64);
    counter.is_thrifty = all_bytes.fold(0, u64::saturating_add) > SMALL_COUNTS.min(memory) as u64;
    if counter.is_thrifty {
        counter.note_uses(&factors);
    }
    for &node in &weights.heavy {
        counter.count(node);
        if counter.bytes > memory {
            return None;
        }
    }
    Some(Natural::product(factors.iter().map(|&node| counter.natural(node)).collect()))
}

struct Counter<'a> {
    forest: &'a Packed,
    weights: &'a Weights,
    /// For each node, its index in `tallies`, or [`NIL`] if its weight is exact.
    places: Vec<u32>,
    tallies: Vec<Tally>,
    sum: Sum,
    /// Whether counts are made only if they have uses, and dropped after the last.
    is_thrifty: bool,
    /// What the counts that are still wanted take.
    bytes: usize,
}

/// Uses are counted because a list's counts would take quadratic space together.
#[derive(Clone, Default)]
struct Tally {
    uses: usize,
    count: Option<Rc<Natural>>,
}

impl<'a> Counter<'a> {
    fn new(forest: &'a Packed, weights: &'a Weights) -> Self {
        let mut places = vec![NIL; forest.node_count()];
        (0..).zip(&weights.heavy).for_each(|(place, &node)| places[node as usize] = place);
        let tallies = vec![Tally::default(); weights.heavy.len()];
        Self { forest, weights, places, tallies, sum: Sum::default(), is_thrifty: false, bytes: 0 }
    }

    #[inline]
    fn place(&self, node: NodeId) -> usize {
        self.places.get(node as usize).map_or(NIL, |&place| place) as usize
    }

    /// Nodes whose counts multiply to that of `root`. For a list of ambiguous items these are the
    /// items, which spares counting each prefix of the list in quadratic time.
    fn factors_of(&self, root: NodeId) -> Vec<NodeId> {
        let (mut unseen, mut factors) = (vec![root], Vec::new());
        while let Some(node) = unseen.pop() {
            let is_heavy = self.weights.of(node).exact().is_none();
            // An empty match may be in a tree many times over.
            let is_single = !self.forest.node(node).span().is_empty();
            match self.forest.packs(node) {
                [only] if is_heavy && is_single => unseen.extend(self.forest.children(node, only)),
                _ if self.weights.of(node).exact() == Some(1) => {}
                _ => factors.push(node),
            }
        }
        factors
    }

    fn note_uses(&mut self, factors: &[NodeId]) {
        factors.iter().for_each(|&node| self.note_use(node));
        for (place, &node) in self.weights.heavy.iter().enumerate().rev() {
            if self.tallies[place].uses > 0 {
                for pack in self.forest.packs(node) {
                    self.forest.factors(node, pack).into_iter().for_each(|it| self.note_use(it));
                }
            }
        }
    }

    #[inline]
    fn note_use(&mut self, node: NodeId) {
        let place = self.place(node);
        if let Some(tally) = self.tallies.get_mut(place) {
            tally.uses += 1;
        }
    }

    fn count(&mut self, node: NodeId) {
        let (place, packs) = (self.place(node), self.forest.packs(node));
        if self.is_thrifty && self.tallies[place].uses == 0 {
            return;
        }
        let count = self.same_count(node).unwrap_or_else(|| {
            let mut sum = core::mem::take(&mut self.sum);
            let [left_room, right_room] = &mut [[0; 2]; 2];
            for pack in packs {
                let [left, right] = self.forest.factors(node, pack);
                sum.add_product(self.limbs(left, left_room), self.limbs(right, right_room));
            }
            let count = sum.take();
            (self.sum, self.bytes) = (sum, self.bytes + size_of_val(count.limbs()));
            Rc::new(count)
        });
        self.tallies[place].count = Some(count);
        if self.is_thrifty {
            let forest = self.forest;
            packs
                .iter()
                .flat_map(|pack| forest.factors(node, pack))
                .for_each(|it| self.release(it));
        }
    }

    /// The count of a child of `node`, if that child has all its choices.
    fn same_count(&self, node: NodeId) -> Option<Rc<Natural>> {
        let [only] = self.forest.packs(node) else { return None };
        let children = self.forest.factors(node, only);
        let plain = children.iter().position(|&it| self.weights.of(it).exact() == Some(1))?;
        self.known(children[1 - plain]).cloned()
    }

    #[inline]
    fn release(&mut self, node: NodeId) {
        let place = self.place(node);
        let Some(tally) = self.tallies.get_mut(place) else { return };
        tally.uses -= 1;
        if tally.uses == 0 {
            let dropped = tally.count.take().and_then(Rc::into_inner);
            self.bytes -= dropped.map_or(0, |count| size_of_val(count.limbs()));
        }
    }

    #[inline]
    fn known(&self, node: NodeId) -> Option<&Rc<Natural>> {
        self.tallies.get(self.place(node))?.count.as_ref()
    }

    #[inline]
    fn limbs<'b>(&'b self, node: NodeId, room: &'b mut [u64; 2]) -> &'b [u64] {
        match self.known(node) {
            Some(count) => count.limbs(),
            None => limbs_of(self.weights.of(node).bits, room),
        }
    }

    fn natural(&self, node: NodeId) -> Natural {
        let small = || u128::from(self.weights.of(node).bits).into();
        self.known(node).map_or_else(small, |count| Natural::clone(count))
    }
}
