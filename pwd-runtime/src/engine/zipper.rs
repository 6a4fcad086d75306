//! The contexts of one input: a stack, and on top of it a shared graph while several foci live.
//!
//! Both have one numbering. Ids below the stack's depth are its entries, which the graph reads in
//! place, so a fork costs nothing in the depth. The stack does not change while the graph is in use,
//! and a context of the graph never changes once its token is past.

use super::frames::{DEAD, FrameId};
use super::lookahead::Walk;
use super::memo::{Identity, Memo};
use super::stack::Stack;
use super::steps::PairRow;
use super::{Automaton, Room, heap_size};
use crate::forest::packed::{NodeId, ON_STACK};
use crate::table::SymbolId;
use alloc::vec::Vec;
use core::ops::Range;

pub(crate) type ContextId = u32;

/// A frame, the context that it returns to, and the forest node of what it has read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Focus {
    pub frame: FrameId,
    pub context: ContextId,
    pub read: NodeId,
}

/// The rules called at one place, and the foci that wait for them.
#[derive(Clone, Debug)]
pub(crate) struct Context {
    pub calls: FrameId,
    pub start: u32,
    /// In [`Zipper::callers`].
    pub callers: Range<u32>,
    /// Whether it has one caller, and so on all the way down.
    pub is_line: bool,
    /// Rises from context to context, and is never used again.
    pub serial: u64,
}

#[derive(Clone, Default)]
pub(crate) struct Zipper {
    pub stack: Stack,
    pub contexts: Vec<Context>,
    pub callers: Vec<Focus>,
    pub next_serial: u64,
    /// Whether a token can be taken after a return.
    pub answers: Memo<bool>,
    /// Where a chain of tail returns ends.
    pub chain_ends: Memo<(ContextId, SymbolId)>,
    pub walk: Walk,
}

/// A size that the graph can be cut back to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    pub contexts: usize,
    pub callers: usize,
}

impl Zipper {
    #[inline]
    pub fn begin(&mut self, pair: PairRow, at: u32) {
        self.stack.begin(pair, at);
        self.cut_back(Mark::default());
        self.answers.clear();
        self.chain_ends.clear();
    }

    /// The number of contexts on the stack.
    #[inline]
    pub fn base(&self) -> ContextId {
        self.stack.cursor.depth as ContextId
    }

    #[inline]
    pub fn context_count(&self) -> usize {
        self.stack.cursor.depth + self.contexts.len()
    }

    /// The context `id`, unless it is on the stack.
    #[inline]
    pub fn on_graph(&self, id: ContextId) -> Option<&Context> {
        self.contexts.get(id.checked_sub(self.base())? as usize)
    }

    /// The two halves of the stack's pair, the one that stays first. Either may be dead.
    #[inline]
    pub fn stack_foci(&self, automaton: &Automaton) -> [Focus; 2] {
        let [stays, entered] = automaton.steps.halves(self.stack.cursor.pair);
        let top = self.base() - 1;
        [
            Focus { frame: stays, context: top.saturating_sub(1), read: ON_STACK },
            Focus { frame: entered, context: top, read: ON_STACK },
        ]
    }

    /// The one caller of a context on the stack. That of the root is dead.
    #[inline]
    pub fn stack_caller(&self, automaton: &Automaton, id: ContextId) -> Focus {
        let frame = automaton.steps.frame_of(self.stack.entries[id as usize].context);
        Focus { frame, context: id.saturating_sub(1), read: ON_STACK }
    }

    #[inline]
    pub fn caller_count(&self, id: ContextId) -> usize {
        self.on_graph(id).map_or(1, |context| context.callers.len())
    }

    #[inline]
    pub fn caller(&self, automaton: &Automaton, id: ContextId, index: usize) -> Focus {
        match self.on_graph(id) {
            Some(context) => self.callers[context.callers.start as usize + index],
            None => self.stack_caller(automaton, id),
        }
    }

    /// The frame of the rules that were called at `id`.
    #[inline]
    pub fn calls(&self, automaton: &mut Automaton, id: ContextId) -> FrameId {
        match self.on_graph(id) {
            Some(context) => context.calls,
            None if id == 0 => DEAD,
            None => automaton.frames.calls(self.stack_caller(automaton, id).frame),
        }
    }

    /// Where the rules that were called at `id` begin.
    #[inline]
    pub fn start(&self, id: ContextId) -> u32 {
        self.on_graph(id).map_or_else(|| self.stack.entries[id as usize].start, |it| it.start)
    }

    #[inline]
    pub fn is_line(&self, id: ContextId) -> bool {
        self.on_graph(id).is_none_or(|context| context.is_line)
    }

    /// Adds a context that has no callers yet.
    #[inline]
    pub fn open(&mut self, calls: FrameId, start: u32) -> ContextId {
        let serial = self.next_serial;
        self.next_serial += 1;
        self.contexts.add(Context { calls, start, callers: 0..0, is_line: false, serial });
        self.context_count() as ContextId - 1
    }

    /// Gives the context `id` all of its callers. The first of them must be in a closed context.
    #[inline]
    pub fn close(&mut self, id: ContextId, callers: &[Focus]) {
        let is_line = matches!(callers, [only] if self.is_line(only.context));
        let first = self.callers.len() as u32;
        self.callers.make_room(callers.len());
        self.callers.extend_from_slice(callers);
        let index = (id - self.base()) as usize;
        self.contexts[index].callers = first..self.callers.len() as u32;
        self.contexts[index].is_line = is_line;
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { contexts: self.contexts.len(), callers: self.callers.len() }
    }

    /// Drops the contexts that were made since `mark`.
    #[inline]
    pub fn cut_back(&mut self, mark: Mark) {
        self.contexts.truncate(mark.contexts);
        self.callers.truncate(mark.callers);
    }

    /// Gives back the room that the graph does not use.
    pub fn shrink(&mut self) {
        self.contexts.shrink_to_fit();
        self.callers.shrink_to_fit();
        self.answers.clear();
        self.chain_ends.clear();
        self.walk = Walk::default();
    }

    /// A name for the context `id` that no other will have, if it is sure to keep its meaning.
    #[inline]
    pub fn identity(&self, id: ContextId) -> Option<Identity> {
        if let Some(context) = self.on_graph(id) {
            return Some(Identity::Graph(context.serial));
        }
        // An entry pushed since the last shift may yet give way to another with the same start.
        let start = self.stack.entries[id as usize].start;
        (start < self.stack.cursor.end).then_some(Identity::Stack { depth: id, start })
    }

    /// Forgets what was remembered about contexts that are gone, if enough of that has piled up.
    pub fn prune_memos(&mut self) {
        let entries = &self.stack.entries[..self.stack.cursor.depth];
        let is_live = |identity: Identity| match identity {
            Identity::Stack { depth, start } => {
                entries.get(depth as usize).is_some_and(|entry| entry.start == start)
            }
            Identity::Graph(serial) => {
                self.contexts.binary_search_by_key(&serial, |context| context.serial).is_ok()
            }
        };
        self.answers.prune(is_live);
        self.chain_ends.prune(is_live);
    }

    pub fn memory(&self) -> usize {
        self.stack.memory()
            + heap_size(&self.contexts)
            + heap_size(&self.callers)
            + self.answers.memory()
            + self.chain_ends.memory()
            + self.walk.memory()
    }
}
