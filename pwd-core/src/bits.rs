//! Sets of small integers.

use alloc::boxed::Box;
use alloc::vec;

/// A set of ids below a fixed bound. Sets that meet in one operation have the same bound.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BitSet(Box<[u64]>);

impl BitSet {
    /// The empty set, with room for ids below `bound`.
    pub fn new(bound: usize) -> Self {
        Self(vec![0; bound.div_ceil(64)].into())
    }

    /// The set of `ids`, all below `bound`.
    pub fn of(bound: usize, ids: impl IntoIterator<Item = u32>) -> Self {
        let mut set = Self::new(bound);
        for id in ids {
            set.insert(id);
        }
        set
    }

    #[inline]
    pub fn contains(&self, id: u32) -> bool {
        self.0.get(id as usize / 64).is_some_and(|word| word >> (id % 64) & 1 == 1)
    }

    /// Adds `id`, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, id: u32) -> bool {
        let is_new = !self.contains(id);
        self.0[id as usize / 64] |= 1 << (id % 64);
        is_new
    }

    #[inline]
    pub fn remove(&mut self, id: u32) {
        self.0[id as usize / 64] &= !(1 << (id % 64));
    }

    /// Makes room for ids below `bound`.
    pub fn grow(&mut self, bound: usize) {
        if self.0.len() * 64 < bound {
            let mut words = core::mem::take(&mut self.0).into_vec();
            words.resize(2 * bound.div_ceil(64), 0);
            self.0 = words.into();
        }
    }

    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    /// Adds all of `other`, and says whether anything was new.
    #[inline]
    pub fn union_with(&mut self, other: &Self) -> bool {
        let mut added = 0;
        for (word, more) in self.0.iter_mut().zip(&other.0) {
            added |= more & !*word;
            *word |= more;
        }
        added != 0
    }

    /// The ids that are in both.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect())
    }

    /// Its ids that are not in `other`.
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a & !b).collect())
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    /// The ids, in rising order.
    pub fn iter(&self) -> impl Iterator<Item = u32> + '_ {
        (0u32..).zip(&self.0).flat_map(|(index, &word)| {
            let nonzero = |word: u64| (word != 0).then_some(word);
            core::iter::successors(nonzero(word), move |word| nonzero(word & (word - 1)))
                .map(move |word| index * 64 + word.trailing_zeros())
        })
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        self.0.len() * 8
    }
}
