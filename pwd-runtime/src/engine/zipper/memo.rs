//! What was found by walking down the contexts, kept so that right recursion stays linear.

use crate::engine::lexeme::Lookahead;
use crate::hash::Map;
use crate::table::SymbolId;

/// A walk remembers only every so many of its steps: short walks then cost no memory, and a later
/// one soon meets a step that was kept.
pub(crate) const STRIDE: usize = 8;

/// Names a context for as long as a parse lasts, which its id does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    Stack { depth: u32, start: u32 },
    Graph(u64),
}

/// The return of a symbol to a context, before some token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub context: Identity,
    pub symbol: SymbolId,
    pub lookahead: Lookahead,
    /// Whether a `!` that watches the token counts as well as taking it.
    pub or_watched: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Memo<V> {
    known: Map<Key, V>,
    size_after_pruning: usize,
}

impl<V: Copy> Memo<V> {
    #[inline]
    pub fn get(&self, key: impl FnOnce() -> Option<Key>) -> Option<V> {
        if self.known.is_empty() { None } else { self.known.get(&key()?).copied() }
    }

    pub fn insert(&mut self, key: Option<Key>, value: V) {
        self.known.extend(key.map(|key| (key, value)));
    }

    #[inline]
    pub fn clear(&mut self) {
        if !self.known.is_empty() {
            (self.known, self.size_after_pruning) = (Map::default(), 0);
        }
    }

    #[inline]
    pub fn prune(&mut self, is_live: impl Fn(Identity) -> bool) {
        if self.known.len() > 2 * self.size_after_pruning + 1024 {
            self.known.retain(|key, _| is_live(key.context));
            self.known.shrink_to_fit();
            self.size_after_pruning = self.known.len();
        }
    }

    pub fn memory(&self) -> usize {
        self.known.allocation_size()
    }
}
