//! Tells keywords from names by a perfect hash, without a branch.

/// ASCII words and their tokens. `N` is a power of two, and at most 65,536.
#[derive(Debug)]
pub struct Words<const N: usize> {
    pub seed: u64,
    /// [`Words::ANY_CASE`] or 0.
    pub folding: u128,
    /// For each bucket, what moves its words to slots of their own.
    pub displacements: [u16; N],
    /// For each slot, the bytes of its word from the lowest up, or 0.
    pub keys: [u128; N],
    pub tokens: [u32; N],
}

/// For each length, the bits of that many bytes.
const MASKS: [u128; 17] = {
    let mut masks = [0; 17];
    let mut length = 1;
    while length < masks.len() {
        masks[length] = masks[length - 1] << 8 | 0xFF;
        length += 1;
    }
    masks
};

impl Words<0> {
    /// The longest word. A key has room for one more byte, which tells longer texts apart.
    pub const LONGEST: usize = 15;
    /// Set in letters, digits and `_`, these bits make just the two cases of a letter equal.
    pub const ANY_CASE: u128 = u128::from_le_bytes([0x20; 16]);

    /// The key of the word at `start..end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn key(bytes: &[u8], start: usize, end: usize, folding: u128) -> u128 {
        let block = super::chunk(bytes, start).copied().unwrap_or_else(|| padded(&bytes[start..]));
        (u128::from_le_bytes(block) | folding) & MASKS[(end - start).min(16)]
    }

    /// The bucket of `key`, and its slot before displacement, both still to be cut to size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hash(key: u128, seed: u64) -> (usize, usize) {
        let folded = key as u64 ^ ((key >> 64) as u64).wrapping_mul(seed);
        let product = u128::from(folded) * u128::from(seed);
        let hash = product as u64 ^ (product >> 64) as u64;
        ((hash >> 48) as usize, (hash >> 32) as usize)
    }
}

impl<const N: usize> Words<N> {
    /// The token of the word at `start..end`, or `otherwise`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token(&self, bytes: &[u8], start: usize, end: usize, otherwise: u32) -> u32 {
        let key = Words::key(bytes, start, end, self.folding);
        let (bucket, slot) = Words::hash(key, self.seed);
        let slot = (slot ^ usize::from(self.displacements[bucket % N])) % N;
        core::hint::select_unpredictable(self.keys[slot] == key, self.tokens[slot], otherwise)
    }
}

#[cold]
fn padded(last: &[u8]) -> [u8; 16] {
    let mut block = [0; 16];
    block[..last.len()].copy_from_slice(last);
    block
}
