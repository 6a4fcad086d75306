//! Numbers for equal values.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Index;
use std::rc::Rc;

/// Numbers values from 0 in the order first seen, so a value's parts come before it.
pub struct Interner<T> {
    values: Vec<Rc<T>>,
    ids: HashMap<Rc<T>, usize>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), ids: HashMap::new() }
    }
}

impl<T: Eq + Hash> Interner<T> {
    /// The number of `value`, and whether it is new.
    pub(super) fn insert(&mut self, value: T) -> (usize, bool) {
        if let Some(&id) = self.ids.get(&value) {
            return (id, false);
        }
        let value = Rc::new(value);
        self.ids.insert(Rc::clone(&value), self.values.len());
        self.values.push(value);
        (self.values.len() - 1, true)
    }

    pub(super) fn len(&self) -> usize {
        self.values.len()
    }
}

impl<T> Index<usize> for Interner<T> {
    type Output = T;

    fn index(&self, id: usize) -> &T {
        &self.values[id]
    }
}
