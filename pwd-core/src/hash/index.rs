//! Finds items by their hashes, while the items lie elsewhere, numbered from 0.
//!
//! It probes in a line, and nothing is ever taken out. Against `hashbrown`, which took a twentieth
//! of every user's clean build, the benchmarks run from 5% fewer instructions to 2% more.

use alloc::vec;
use alloc::vec::Vec;

#[derive(Clone, Debug, Default)]
pub(super) struct Index {
    /// None, or a power of two of them, at least half of which are free.
    slots: Vec<Slot>,
    count: u32,
}

/// It keeps the hash, so that growing reads no item again.
#[derive(Clone, Copy, Debug)]
struct Slot {
    hash: u32,
    id: u32,
}

const FREE: Slot = Slot { hash: 0, id: u32::MAX };

impl Index {
    /// The numbers of the items that have `hash`.
    #[inline]
    pub fn candidates(&self, hash: u32) -> Candidates<'_> {
        Candidates { slots: &self.slots, hash, at: hash as usize }
    }

    /// Gives the next number to a new item.
    pub fn push(&mut self, hash: u32) -> usize {
        let id = self.count;
        if 2 * id as usize >= self.slots.len() {
            let larger = vec![FREE; 8.max(2 * self.slots.len())];
            for &slot in &core::mem::replace(&mut self.slots, larger) {
                if slot.id != FREE.id {
                    self.place(slot);
                }
            }
        }
        self.place(Slot { hash, id });
        self.count += 1;
        id as usize
    }

    fn place(&mut self, slot: Slot) {
        let mask = self.slots.len() - 1;
        let mut at = slot.hash as usize & mask;
        while self.slots[at].id != FREE.id {
            at = (at + 1) & mask;
        }
        self.slots[at] = slot;
    }

    #[inline]
    pub fn memory(&self) -> usize {
        self.slots.len() * size_of::<Slot>()
    }
}

pub(super) struct Candidates<'a> {
    slots: &'a [Slot],
    hash: u32,
    at: usize,
}

impl Iterator for Candidates<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        loop {
            let slot = self.slots.get(self.at & self.slots.len().wrapping_sub(1))?;
            self.at = self.at.wrapping_add(1);
            if slot.id == FREE.id {
                return None;
            } else if slot.hash == self.hash {
                return Some(slot.id as usize);
            }
        }
    }
}
