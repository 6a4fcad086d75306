//! How many trees each node has, to 64 significant bits: in linear time, however many there are.

use crate::engine::packed::{NodeId, Pack, Packed};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::{Add, Mul};

/// The number `bits << shift`. It is exact while `shift` is 0, and else rounded down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Weight {
    pub shift: u64,
    /// Its top bit is set unless `shift` is 0.
    pub bits: u64,
}

impl Weight {
    pub const ZERO: Self = Self { shift: 0, bits: 0 };
    pub const ONE: Self = Self { shift: 0, bits: 1 };
    pub const INFINITE: Self = Self { shift: u64::MAX, bits: u64::MAX };
    /// Shared empty matches can square a count again and again; it stops growing here.
    const LARGEST_SHIFT: u64 = u64::MAX / 4;

    pub fn exact(self) -> Option<u64> {
        (self.shift == 0).then_some(self.bits)
    }

    /// Its bits at a scale that is no finer than its own.
    #[inline]
    pub fn at_scale(self, shift: u64) -> u64 {
        if shift - self.shift < 64 { self.bits >> (shift - self.shift) } else { 0 }
    }

    #[inline]
    fn rounded(wide: u128, shift: u64) -> Self {
        let excess = 64 - ((wide >> 64) as u64).leading_zeros();
        let shift = (shift + u64::from(excess)).min(Self::LARGEST_SHIFT);
        Self { shift, bits: (wide >> excess) as u64 }
    }
}

impl Add for Weight {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        match self.shift.max(other.shift) {
            u64::MAX => Self::INFINITE,
            shift => {
                let [a, b] = [self, other].map(|it| u128::from(it.at_scale(shift)));
                Self::rounded(a + b, shift)
            }
        }
    }
}

impl Mul for Weight {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        match self.shift.saturating_add(other.shift) {
            u64::MAX => Self::INFINITE,
            shift => Self::rounded(u128::from(self.bits) * u128::from(other.bits), shift),
        }
    }
}

pub(super) struct Weights {
    /// [`Weight::ZERO`] for a node that is in no tree.
    of_node: Vec<Weight>,
    /// The nodes whose weights are not exact, children first.
    pub heavy: Vec<NodeId>,
}

impl Weights {
    /// Weighs all under `root`, depth first.
    ///
    /// A node counts as infinite while it is being weighed, which is right for all that lead back
    /// to it: every node has a finite tree, so each cycle can be taken any number of times.
    pub fn new(forest: &Packed, root: NodeId) -> Self {
        let mut this = Self { of_node: vec![Weight::ZERO; forest.node_count()], heavy: Vec::new() };
        this.of_node[root as usize] = Weight::INFINITE;
        let mut path = vec![(root, 0u32, Weight::ZERO)];
        'path: while let Some((node, done, mut sum)) = path.pop() {
            for (index, pack) in (done..).zip(&forest.packs(node)[done as usize..]) {
                let factors = forest.factors(node, pack);
                let [left, right] = factors.map(|it| this.of(it));
                if left.bits == 0 || right.bits == 0 {
                    let child = factors[usize::from(left.bits != 0)];
                    this.of_node[child as usize] = Weight::INFINITE;
                    path.extend([(node, index, sum), (child, 0, Weight::ZERO)]);
                    continue 'path;
                }
                sum = sum + left * right;
            }
            this.of_node[node as usize] = sum;
            if sum.exact().is_none() {
                this.heavy.push(node);
            }
        }
        this
    }

    /// The weight of `node`. What is no node, such as a token, has one tree.
    #[inline]
    pub fn of(&self, node: NodeId) -> Weight {
        self.of_node.get(node as usize).copied().unwrap_or(Weight::ONE)
    }

    pub fn of_pack(&self, forest: &Packed, node: NodeId, pack: &Pack) -> Weight {
        let [left, right] = forest.factors(node, pack);
        self.of(left) * self.of(right)
    }
}
