//! Numbers short lists of words, so that equal lists are compared and stored as one id.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::Hasher;

use hashbrown::HashTable;

use crate::hash::WordHasher;

/// Lists of words, numbered from 0 in the order in which they were first seen.
#[derive(Clone, Debug)]
pub struct Interner {
    words: Vec<u32>,
    /// List `id` is `words[bounds[id]..bounds[id + 1]]`.
    bounds: Vec<usize>,
    /// Each id with its hash, so that growing reads no list again.
    ids: HashTable<(u32, u32)>,
}

impl Default for Interner {
    fn default() -> Self {
        Self::new()
    }
}

impl Interner {
    pub fn new() -> Self {
        Self { words: Vec::new(), bounds: vec![0], ids: HashTable::new() }
    }

    #[inline]
    pub fn get(&self, id: u32) -> &[u32] {
        &self.words[self.bounds[id as usize]..self.bounds[id as usize + 1]]
    }

    /// The id of `head` followed by `rest`, and whether it is new.
    pub fn intern(&mut self, head: u32, rest: &[u32]) -> (u32, bool) {
        let mut hasher = WordHasher::default();
        hasher.write_u32(head);
        rest.iter().for_each(|&word| hasher.write_u32(word));
        let hash = hasher.finish() as u32;
        let is_equal = |&(id, other): &(u32, u32)| {
            other == hash && self.get(id).split_first() == Some((&head, rest))
        };
        if let Some(&(id, _)) = self.ids.find(widen(hash), is_equal) {
            return (id, false);
        }
        let id = self.ids.len() as u32;
        self.words.push(head);
        self.words.extend_from_slice(rest);
        self.bounds.push(self.words.len());
        self.ids.insert_unique(widen(hash), (id, hash), |&(_, hash)| widen(hash));
        (id, true)
    }

    pub fn memory(&self) -> usize {
        self.words.capacity() * 4 + self.bounds.capacity() * 8 + self.ids.capacity() * 9
    }
}

/// The table reads both ends of a hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
