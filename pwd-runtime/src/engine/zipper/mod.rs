//! The contexts of one input: a stack, and on top of it a shared graph while several foci live.
//!
//! Both have one numbering. Ids below the stack's depth are its entries, which the graph reads in
//! place, so a fork costs nothing in the depth. The stack does not change while the graph is in use,
//! and a context of the graph never changes once its token is past.

mod collect;
mod depth;
mod memo;
mod walk;

use super::cache::{Cache, Half};
use super::ids::{ContextId, FrameId, PairRow};
use super::packed::{NIL, NodeId, ON_STACK};
use super::stack::Stack;
use crate::room::{Room, heap_size};
use crate::table::SymbolId;
use alloc::vec::Vec;
use core::ops::Range;

use memo::{Identity, Memo};
use walk::Walk;

pub(crate) use memo::{Key, STRIDE};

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
    callers: Range<u32>,
    /// Whether it has one caller, as has that caller's context, and so on down to the stack.
    pub is_line: bool,
    /// Rises from context to context, and is never used again.
    serial: u64,
}

impl Context {
    /// Where its callers are in [`Zipper::callers`].
    #[inline]
    pub fn callers(&self) -> Range<usize> {
        self.callers.start as usize..self.callers.end as usize
    }
}

#[derive(Clone, Default)]
pub(crate) struct Zipper {
    pub stack: Stack,
    pub contexts: Vec<Context>,
    pub callers: Vec<Focus>,
    next_serial: u64,
    /// Whether a token can be taken after a return.
    answers: Memo<bool>,
    /// Where a chain of tail returns ends.
    pub chain_ends: Memo<(ContextId, SymbolId)>,
    walk: Walk,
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

    /// The first context that is not on the stack.
    #[inline]
    pub fn base(&self) -> ContextId {
        ContextId::at(self.stack.cursor.depth)
    }

    #[inline]
    pub fn context_count(&self) -> usize {
        self.stack.cursor.depth + self.contexts.len()
    }

    /// The context `id`, unless it is on the stack.
    #[inline]
    pub fn on_graph(&self, id: ContextId) -> Option<&Context> {
        self.contexts.get(id.since(self.base())?)
    }

    /// The contexts from `first` on, which is not on the stack.
    #[inline]
    pub fn contexts_from(&self, first: ContextId) -> &[Context] {
        &self.contexts[first.index() - self.base().index()..]
    }

    /// One half of the stack's pair, as a focus. It may be dead.
    #[inline]
    pub fn stack_focus(&self, cache: &Cache, half: Half) -> Focus {
        let (frame, top) =
            (cache.steps.pair(self.stack.cursor.pair).halves[half], self.base().below());
        let context = if half == Half::Continued { top.below() } else { top };
        Focus { frame, context, read: ON_STACK }
    }

    #[inline]
    pub fn stack_foci(&self, cache: &Cache) -> [Focus; 2] {
        [self.stack_focus(cache, Half::Continued), self.stack_focus(cache, Half::Entered)]
    }

    /// The one caller of a context on the stack. That of the root is dead.
    #[inline]
    pub fn stack_caller(&self, cache: &Cache, id: ContextId) -> Focus {
        let frame = cache.steps.frame_of(self.stack.entries[id.index()].caller);
        Focus { frame, context: id.below(), read: ON_STACK }
    }

    /// The foci that called the rules of the context `id`.
    #[inline]
    pub fn callers(
        &self,
        cache: &Cache,
        id: ContextId,
    ) -> impl Iterator<Item = Focus> + Clone + use<'_> {
        let (on_stack, on_graph) = match self.on_graph(id) {
            Some(context) => (None, &self.callers[context.callers()]),
            None => (Some(self.stack_caller(cache, id)), &[][..]),
        };
        on_stack.into_iter().chain(on_graph.iter().copied())
    }

    /// The rules that were called at `id`, as a focus that has read nothing.
    #[inline]
    pub fn called(&self, cache: &mut Cache, id: ContextId) -> Focus {
        let frame = match self.on_graph(id) {
            Some(context) => context.calls,
            None if id == ContextId::ROOT => FrameId::DEAD,
            None => cache.frames.calls(self.stack_caller(cache, id).frame),
        };
        Focus { frame, context: id, read: NIL }
    }

    /// All that a rule can return to at `id`: the called rules, for left recursion, and the callers.
    #[inline(always)]
    pub fn waiting(
        &self,
        cache: &mut Cache,
        id: ContextId,
    ) -> impl Iterator<Item = Focus> + use<'_> {
        core::iter::once(self.called(cache, id)).chain(self.callers(cache, id))
    }

    /// `return(A, K)`: the foci that go on when `symbol` returns to `context`. Some may be dead.
    #[inline]
    pub fn returned(
        &self,
        cache: &mut Cache,
        context: ContextId,
        symbol: SymbolId,
    ) -> impl Iterator<Item = Focus> {
        let waiting = self.waiting(cache, context);
        waiting.map(move |it| Focus { frame: cache.frames.derive(it.frame, symbol), ..it })
    }

    /// Where the rules that were called at `id` begin.
    #[inline]
    pub fn start(&self, id: ContextId) -> u32 {
        self.on_graph(id).map_or_else(|| self.stack.entries[id.index()].start, |it| it.start)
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
        ContextId::at(self.context_count() - 1)
    }

    /// Gives the context `id` all of its callers. The first of them must be in a closed context.
    #[inline]
    pub fn close(&mut self, id: ContextId, callers: &[Focus]) {
        let is_line = matches!(callers, [only] if self.is_line(only.context));
        let first = self.callers.len() as u32;
        self.callers.make_room(callers.len());
        self.callers.extend_from_slice(callers);
        let index = id.index() - self.base().index();
        self.contexts[index].callers = first..self.callers.len() as u32;
        self.contexts[index].is_line = is_line;
    }

    /// Leaves the context `id`, which nothing has returned to yet, with only some of its `callers`.
    pub fn keep_callers(&mut self, id: ContextId, callers: &[Focus]) {
        let index = id.index() - self.base().index();
        let range = &mut self.contexts[index].callers;
        range.end = range.start + callers.len() as u32;
        self.callers[range.start as usize..range.end as usize].copy_from_slice(callers);
        self.contexts[index].is_line = matches!(callers, [only] if self.is_line(only.context));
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

    /// Takes off the contexts that were made since `mark`, and gives each as its calls and callers.
    pub fn split_off(&mut self, mark: Mark) -> Vec<(FrameId, Vec<Focus>)> {
        let made = self.contexts[mark.contexts..].iter();
        let made = made.map(|it| (it.calls, self.callers[it.callers()].to_vec())).collect();
        self.cut_back(mark);
        made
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
        let start = self.stack.entries[id.index()].start;
        (start < self.stack.cursor.end).then_some(Identity::Stack { depth: id.0, start })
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
