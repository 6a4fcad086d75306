//! A map and a set that keep their order.
//!
//! A hash table is compiled afresh for each type of key, which came to a fifth of the grammar
//! crate's code in a debug build. These share one [`Index`], so each type costs little.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::{BuildHasher, Hash};
use core::ops;

use super::index::Index;

#[derive(Clone, Debug)]
pub struct OrderedMap<K, V, S> {
    entries: Vec<(K, V)>,
    index: Index,
    hasher: S,
}

impl<K, V, S: Default> Default for OrderedMap<K, V, S> {
    fn default() -> Self {
        Self { entries: Vec::new(), index: Index::default(), hasher: S::default() }
    }
}

impl<K: Eq + Hash, V, S: BuildHasher> OrderedMap<K, V, S> {
    /// The position of `key` or, if it is not there, its hash.
    #[inline]
    fn search<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Result<usize, u32>
    where
        K: Borrow<Q>,
    {
        let hash = self.hasher.hash_one(key) as u32;
        for at in self.index.candidates(hash) {
            if self.entries()[at].0.borrow() == key {
                return Ok(at);
            }
        }
        Err(hash)
    }

    fn push(&mut self, hash: u32, key: K, value: V) -> usize {
        self.entries.push((key, value));
        self.index.push(hash)
    }

    #[inline]
    pub fn get<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let Ok(at) = self.search(key) else { return None };
        Some(&self.entries()[at].1)
    }

    pub fn contains_key(&self, key: &K) -> bool {
        self.search(key).is_ok()
    }

    /// Gives the value that `key` had before.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.search(&key) {
            Ok(at) => return Some(core::mem::replace(self.value_mut(at), value)),
            Err(hash) => self.push(hash, key, value),
        };
        None
    }

    pub fn get_or_insert(&mut self, key: K, value: V) -> &mut V {
        self.get_or_insert_with(key, || value)
    }

    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        let at = match self.search(&key) {
            Ok(at) => at,
            Err(hash) => self.push(hash, key, make()),
        };
        self.value_mut(at)
    }

    /// Builds the map anew, so it gives back the room of the others.
    pub fn retain(&mut self, keeps: impl Fn(&K) -> bool) {
        self.index = Index::default();
        for (key, value) in core::mem::take(&mut self.entries) {
            if keeps(&key) {
                self.insert(key, value);
            }
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    fn value_mut(&mut self, at: usize) -> &mut V {
        &mut self.entries.as_mut_slice()[at].1
    }

    /// In the order in which the keys came.
    pub fn entries(&self) -> &[(K, V)] {
        &self.entries
    }

    /// The bytes of the table itself, without what its keys and values own.
    pub fn memory(&self) -> usize {
        self.entries.capacity() * size_of::<(K, V)>() + self.index.memory()
    }
}

impl<K, Q, V, S> ops::Index<&Q> for OrderedMap<K, V, S>
where
    K: Eq + Hash + Borrow<Q>,
    Q: Eq + Hash + ?Sized,
    S: BuildHasher,
{
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key was inserted")
    }
}

impl<K: Eq + Hash, V, S: BuildHasher + Default> FromIterator<(K, V)> for OrderedMap<K, V, S> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

/// Numbers its members from 0, in the order in which they came.
#[derive(Clone, Debug)]
pub struct OrderedSet<K, S>(OrderedMap<K, (), S>);

impl<K, S: Default> Default for OrderedSet<K, S> {
    fn default() -> Self {
        Self(OrderedMap::default())
    }
}

impl<K: Eq + Hash, S: BuildHasher> OrderedSet<K, S> {
    /// The number of `key`, and whether it is new.
    pub fn intern(&mut self, key: K) -> (usize, bool) {
        match self.0.search(&key) {
            Ok(id) => (id, false),
            Err(hash) => (self.0.push(hash, key, ()), true),
        }
    }

    /// Whether `key` is new.
    pub fn insert(&mut self, key: K) -> bool {
        self.intern(key).1
    }

    pub fn contains<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.0.search(key).is_ok()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn memory(&self) -> usize {
        self.0.memory()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<K: Eq + Hash, S: BuildHasher> ops::Index<usize> for OrderedSet<K, S> {
    type Output = K;

    fn index(&self, id: usize) -> &K {
        &self.0.entries()[id].0
    }
}

impl<K: Eq + Hash, S: BuildHasher + Default> FromIterator<K> for OrderedSet<K, S> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = Self::default();
        for key in keys {
            set.insert(key);
        }
        set
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::Words;
    use core::hash::{BuildHasherDefault, Hasher};
    use std::collections::HashMap;

    /// Makes all keys collide.
    #[derive(Default)]
    struct Constant;

    impl Hasher for Constant {
        fn write(&mut self, _: &[u8]) {}

        fn finish(&self) -> u64 {
            7
        }
    }

    fn agrees_with_the_standard_map<S: BuildHasher + Default>() {
        let (mut map, mut standard) = (OrderedMap::<u8, u32, S>::default(), HashMap::new());
        let mut random = fastrand::Rng::with_seed(1);
        for value in 0..2_000 {
            if value % 500 == 0 {
                map.retain(|key| key % 3 == 0);
                standard.retain(|key, _| key % 3 == 0);
            }
            let key = random.u8(..);
            assert_eq!(map.get(&key), standard.get(&key));
            if random.bool() {
                assert_eq!(map.insert(key, value), standard.insert(key, value));
            } else {
                assert_eq!(map.get_or_insert(key, value), standard.entry(key).or_insert(value));
            }
        }
        assert_eq!(map.len(), standard.len());
    }

    #[test]
    fn a_map_agrees_with_the_standard_one_whatever_its_hashes() {
        agrees_with_the_standard_map::<Words>();
        agrees_with_the_standard_map::<BuildHasherDefault<Constant>>();
    }

    #[test]
    fn a_set_numbers_its_members_as_they_come() {
        let mut set: OrderedSet<&str, Words> = ["b", "a", "b"].into_iter().collect();
        assert_eq!([set.intern("c"), set.intern("a")], [(2, true), (1, false)]);
        assert_eq!((set[0], set.len(), set.contains("d")), ("b", 3, false));
    }
}
