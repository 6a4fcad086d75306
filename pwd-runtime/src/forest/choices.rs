//! Ways to choose among the packs of each node of a tree: all in turn, or at random.

use super::weights::{Weight, Weights};
use crate::engine::packed::{NodeId, Packed};
use alloc::vec::Vec;

/// Runs through the trees of a forest as an odometer does, the choices met last turning fastest.
///
/// A *detour* is the choice of any pack but the oldest. Finitely many trees have a given number of
/// them, so an infinite forest is run through in rounds that each allow more.
#[derive(Clone, Debug)]
pub(super) struct Odometer {
    /// For each node of the tree that has several packs, in the order met: its choice, and of how many.
    wheels: Vec<(u32, u32)>,
    met: usize,
    detours: usize,
    /// This round is for the trees whose detours are in `fewest..=most`.
    fewest: usize,
    most: usize,
    /// The trees of earlier rounds, which this one passes over, and its own so far.
    old_trees: u64,
    new_trees: u64,
}

impl Odometer {
    pub fn new(is_infinite: bool) -> Self {
        let most = if is_infinite { 0 } else { usize::MAX };
        Self { wheels: Vec::new(), met: 0, detours: 0, fewest: 0, most, old_trees: 0, new_trees: 0 }
    }

    /// The choice at the next node of the tree that has `count` packs, which are several.
    pub fn choose(&mut self, count: usize) -> usize {
        if self.met == self.wheels.len() {
            self.wheels.push((0, count as u32));
        }
        self.met += 1;
        self.wheels[self.met - 1].0 as usize
    }

    /// Whether no earlier round had the tree that is being chosen.
    pub fn is_new(&self) -> bool {
        self.detours >= self.fewest
    }

    /// Moves on from a tree whose choices have all been met, and says whether there is another.
    pub fn turn(&mut self) -> bool {
        self.new_trees += u64::from(self.is_new());
        self.met = 0;
        while let Some((choice, count)) = self.wheels.pop() {
            self.detours -= usize::from(choice > 0);
            if choice + 1 < count && self.detours < self.most {
                self.wheels.push((choice + 1, count));
                self.detours += 1;
                return true;
            }
        }
        self.next_round()
    }

    /// Rounds widen until each has as many new trees as old, so passing over those stays cheap.
    fn next_round(&mut self) -> bool {
        if self.most == usize::MAX {
            return false;
        }
        let width = (self.most - self.fewest + 1) << u32::from(self.new_trees < self.old_trees);
        (self.fewest, self.most) = (self.most + 1, self.most + width);
        self.old_trees += core::mem::take(&mut self.new_trees);
        true
    }
}

/// Chooses each pack as often as it has trees.
pub(super) struct Sampler<'a> {
    forest: &'a Packed,
    weights: &'a Weights,
    state: u64,
    /// How many more choices among infinitely many trees are free. After that, the tree is ended.
    free_choices: usize,
}

impl<'a> Sampler<'a> {
    pub fn new(forest: &'a Packed, weights: &'a Weights, seed: u64) -> Self {
        Self { forest, weights, state: seed, free_choices: 4 * (forest.lexemes.len() + 4) }
    }

    pub fn choose(&mut self, node: NodeId) -> usize {
        let (packs, total) = (self.forest.packs(node), self.weights.of(node));
        if total == Weight::INFINITE {
            self.free_choices = self.free_choices.saturating_sub(1);
            return if self.free_choices == 0 {
                0
            } else {
                self.below(packs.len() as u64) as usize
            };
        }
        let mut rest = self.below(total.bits);
        let is_hit = |pack| {
            let share = self.weights.of_pack(self.forest, node, pack).at_scale(total.shift);
            rest.checked_sub(share).map(|less| rest = less).is_none()
        };
        packs.iter().position(is_hit).unwrap_or(0)
    }

    /// A number below `bound`, each as likely as the next.
    fn below(&mut self, bound: u64) -> u64 {
        loop {
            let number = self.next() >> bound.leading_zeros();
            if number < bound {
                return number;
            }
        }
    }

    /// SplitMix64 (Steele, Lea and Flood, 2014), which gives unrelated runs for seeds 0, 1, 2 and on.
    fn next(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }
}
