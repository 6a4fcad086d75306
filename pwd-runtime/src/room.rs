//! How the buffers that follow the input grow.
//!
//! `max_memory` is checked between tokens, so a buffer that doubled could take the process to twice
//! the limit. A large one grows by a quarter instead.

use alloc::vec::Vec;

/// A buffer doubles while it has fewer bytes than this.
const LARGE: usize = 1 << 20;

/// The bytes that `items` holds on the heap.
#[inline]
pub(crate) fn heap_size<T>(items: &Vec<T>) -> usize {
    items.capacity() * size_of::<T>()
}

pub(crate) trait Room<T> {
    /// Makes sure that `more` items fit.
    fn make_room(&mut self, more: usize);

    /// Pushes `item`.
    fn add(&mut self, item: T);
}

impl<T> Room<T> for Vec<T> {
    #[inline(always)]
    fn make_room(&mut self, more: usize) {
        if self.capacity() - self.len() < more {
            grow(self, more);
        }
    }

    #[inline(always)]
    fn add(&mut self, item: T) {
        self.make_room(1);
        self.push(item);
    }
}

#[cold]
fn grow<T>(items: &mut Vec<T>, more: usize) {
    let step = if heap_size(items) < LARGE { items.len().max(16) } else { items.len() / 4 };
    items.reserve_exact(step.max(more));
}
