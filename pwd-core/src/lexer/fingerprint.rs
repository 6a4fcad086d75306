//! Names for terms and states that, unlike their ids, outlive the cache that made them.

/// A 128-bit hash of a structure. Structures with one fingerprint are taken to be the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Fingerprint(u64, u64);

impl Fingerprint {
    /// This followed by `word`.
    pub(super) fn with_word(self, word: u32) -> Self {
        self.with(Self(word.into(), 0))
    }

    /// This followed by `next`.
    pub(super) fn with(self, next: Self) -> Self {
        // Two Feistel rounds: a permutation, so a step loses nothing of either input alone.
        let left = self.0 ^ next.0;
        let right = self.1.wrapping_add(next.1) ^ scramble(left);
        Self(right, scramble(left ^ scramble(right)))
    }

    /// This and `other`, in any order.
    pub(super) fn plus(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0), self.1.wrapping_add(other.1))
    }
}

/// A permutation in which every bit of `word` affects every bit of the result.
fn scramble(word: u64) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let word = word.wrapping_add(ODD);
    let word = (word ^ (word >> 32)).wrapping_mul(ODD);
    let word = (word ^ (word >> 29)).wrapping_mul(ODD);
    word ^ (word >> 32)
}
