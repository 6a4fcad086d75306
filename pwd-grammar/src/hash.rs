//! Hash tables with a secret seed, since a loaded grammar chooses their keys.

use std::hash::RandomState;

pub type Map<K, V> = pwd_core::hash::OrderedMap<K, V, RandomState>;
pub type Set<K> = pwd_core::hash::OrderedSet<K, RandomState>;
