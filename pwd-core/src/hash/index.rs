//! Finds items by their hashes, while the items lie elsewhere, numbered from 0.

use hashbrown::HashTable;

/// Each number with its hash, so that growing reads no item again.
#[derive(Clone, Debug, Default)]
pub(super) struct Index(HashTable<(u32, u32)>);

impl Index {
    pub fn find(&self, hash: u32, is_equal: &dyn Fn(usize) -> bool) -> Option<usize> {
        let is_match = |&(id, other): &(u32, u32)| other == hash && is_equal(id as usize);
        self.0.find(widen(hash), is_match).map(|&(id, _)| id as usize)
    }

    /// Gives the next number to a new item.
    pub fn push(&mut self, hash: u32) -> usize {
        let id = self.0.len();
        self.0.insert_unique(widen(hash), (id as u32, hash), |&(_, hash)| widen(hash));
        id
    }

    pub fn memory(&self) -> usize {
        self.0.allocation_size()
    }
}

/// The table reads both ends of a hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
