//! Many live foci: contexts are a shared graph, and what they have read a packed forest.
//!
//! A return pops exactly one frame, so the forest is binary and the worst case is cubic. Taking a
//! token changes no context that was there before, so any list of foci stays good to go on from.

mod merged;
mod tails;

use super::cache::Cache;
use super::ids::{ContextId, FrameId};
use super::lexeme::Lexeme;
use super::packed::{Keep, NIL, NodeId, Packed, TOKEN};
use super::zipper::{Focus, Zipper};
use crate::room::{Room, heap_size};
use crate::table::{END, SymbolId};
use alloc::vec::Vec;
use core::ops::Range;
use merged::Merged;

/// The forest of a fork, and the buffers for taking a token. The contexts are in the [`Zipper`].
#[derive(Default)]
pub(crate) struct Graph {
    pub forest: Packed,
    /// The number of derivatives taken, as a measure of work.
    pub work: u64,
    /// Whether to give [`Derived::Alone`] as soon as it can, so that the stack takes over again.
    hands_back: bool,
    /// All foci before the current token, once every call and return is made.
    settled: Vec<Focus>,
    /// The callers of each context that is opened for the current token.
    open: Vec<Vec<Focus>>,
    merged: Merged,
}

/// What came of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Derived {
    /// No focus takes it. The zipper is as it was.
    Nothing,
    /// The new foci have been listed.
    Foci,
    /// Only this focus takes it, and each context under it has one caller. It has not been shifted.
    /// This is how `END` is always taken.
    Alone(Focus),
}

/// All that one token's derivative works on.
struct Round<'a> {
    graph: &'a mut Graph,
    cache: &'a mut Cache,
    zipper: &'a mut Zipper,
    next: Lexeme,
    /// Where the last token ended.
    end: u32,
    /// The contexts from this one on are opened for `next`, and may yet get more callers.
    first_open: ContextId,
}

impl Graph {
    /// Starts a new forest. Unless it `hands_back`, only `END` gives [`Derived::Alone`].
    pub fn begin(&mut self, keep: Keep, hands_back: bool) {
        self.forest.clear();
        (self.forest.keep, self.hands_back) = (keep, hands_back);
    }

    /// The derivative of `foci` by `next`, which is written to `derived`. The last token ended at
    /// `end`.
    pub fn derive(
        &mut self,
        cache: &mut Cache,
        zipper: &mut Zipper,
        (foci, end): (&[Focus], u32),
        next: Lexeme,
        derived: &mut Vec<Focus>,
    ) -> Derived {
        let (mark, first_open) = (zipper.mark(), ContextId::at(zipper.context_count()));
        let mut round = Round { graph: self, cache, zipper, next, end, first_open };
        derived.clear();
        round.settle(foci);
        if let Some(taker) = round.lone_taker() {
            return Derived::Alone(taker);
        }
        round.shift(derived);
        if derived.is_empty() {
            zipper.cut_back(mark);
            return Derived::Nothing;
        }
        Derived::Foci
    }

    /// Takes `next` on the graph after all, when [`Self::derive`] has just given [`Derived::Alone`].
    /// Before that, the next context would have been `first_open`.
    pub fn derive_alone(
        &mut self,
        cache: &mut Cache,
        zipper: &mut Zipper,
        (first_open, end): (ContextId, u32),
        next: Lexeme,
        derived: &mut Vec<Focus>,
    ) {
        derived.clear();
        Round { graph: self, cache, zipper, next, end, first_open }.shift(derived);
    }

    /// The bytes that its next token will allocate, if the zipper has so many contexts.
    pub fn memory_to_serve(&self, context_count: usize) -> usize {
        self.merged.memory_to_serve(context_count)
    }

    pub fn memory(&self) -> usize {
        self.forest.memory() + heap_size(&self.settled) + self.merged.memory()
    }
}

impl Round<'_> {
    /// The least fixed point of `return(A, K)` and `calls F`: each focus that a return makes may
    /// itself return and call. Foci that the next token rules out are left out.
    fn settle(&mut self, foci: &[Focus]) {
        self.graph.merged.begin(self.zipper.context_count());
        self.graph.settled.clear();
        for &focus in foci {
            if self.cache.frames[focus.frame].next.contains(self.next.token) {
                self.graph.merged.add_focus(focus);
                self.graph.settled.push(focus);
            }
        }
        let mut index = 0;
        while let Some(&focus) = self.graph.settled.get(index) {
            self.finish(focus);
            self.call(focus);
            index += 1;
        }
        self.graph.work += index as u64;
        self.graph.forest.trim();
        let opened = self.first_open.index()..self.zipper.context_count();
        for (id, callers) in opened.zip(&mut self.graph.open) {
            self.zipper.close(ContextId::at(id), callers);
            callers.clear();
        }
    }

    /// `D_t(F)·K` for each settled focus, and `D_t(calls F)·(F·K)` for each context that they opened.
    fn shift(&mut self, derived: &mut Vec<Focus>) {
        let Self { graph, cache, zipper, next, first_open, .. } = self;
        graph.merged.begin(zipper.context_count());
        let called = (first_open.0..).map(ContextId).zip(zipper.contexts_from(*first_open));
        let called = called.map(|(context, it)| Focus { frame: it.calls, context, read: NIL });
        for Focus { frame, context, read } in graph.settled.iter().copied().chain(called) {
            let frame = cache.frames.derive(frame, next.token);
            if frame == FrameId::DEAD {
                continue;
            }
            let node = graph.merged.focus(context, frame).unwrap_or_else(|| {
                let read = graph.forest.frame_node(|| (zipper.start(context), next.end));
                graph.merged.add_focus(Focus { frame, context, read });
                derived.push(Focus { frame, context, read });
                read
            });
            graph.forest.add_split(node, read, TOKEN);
        }
    }

    /// The focus for [`Derived::Alone`], if there is one and it is wanted.
    fn lone_taker(&mut self) -> Option<Focus> {
        let token = self.next.token;
        if !self.graph.hands_back && token != END {
            return None;
        }
        let mut takers = (self.graph.settled.iter().copied())
            .filter(|focus| self.cache.frames.takes(focus.frame, token));
        takers.next().filter(|taker| self.zipper.is_line(taker.context) && takers.next().is_none())
    }

    /// Returns each alternative that `focus` has finished.
    fn finish(&mut self, focus: Focus) {
        for index in 0..self.cache.frames[focus.frame].finished.len() {
            let frames = &self.cache.frames;
            let alternative = frames[focus.frame].finished[index];
            if frames.can_end_before(alternative, self.next.token)
                && !frames.refuses_gap(alternative, self.next.gap)
            {
                let symbol = frames.language.table.alternatives[alternative as usize].yields;
                let node = self.return_symbol(focus.context, symbol);
                self.graph.forest.add_reading(self.cache.language(), node, focus.read, alternative);
            }
        }
    }

    /// The node of `symbol` from `context` to here. The first time, this adds the foci of
    /// [`Zipper::returned`], each with a split in the forest.
    fn return_symbol(&mut self, context: ContextId, symbol: SymbolId) -> NodeId {
        if let Some(node) = self.graph.merged.symbol(context, symbol) {
            return node;
        }
        let node = self.graph.forest.symbol_node(symbol, || (self.zipper.start(context), self.end));
        self.graph.merged.add_symbol(context, symbol, node);
        if let Some(open) = context.since(self.first_open) {
            for index in 0..self.graph.open[open].len() {
                self.advance(self.graph.open[open][index], symbol, node);
            }
        } else if let Some((top, outermost)) =
            self.zipper.chain_end(self.cache, (context, symbol), self.next.token)
        {
            // In a right recursion each return causes just one more, so this jumps to the last of
            // that chain. The end of a chain starts no other, so it recurses once.
            let outer = self.return_symbol(top, outermost);
            self.graph.forest.add_tail(outer, node, context, self.next.token);
            return node;
        } else if let Some(callers) = self.zipper.on_graph(context).map(|it| it.callers()) {
            self.graph.work += callers.len() as u64;
            self.advance_all(callers, symbol, node);
        } else {
            self.advance(self.zipper.stack_caller(self.cache, context), symbol, node);
        }
        let called = self.zipper.called(self.cache, context);
        self.advance(called, symbol, node);
        node
    }

    /// Advances some of the zipper's callers. The cubic part of a parse is all in here.
    #[inline]
    fn advance_all(&mut self, mut callers: Range<usize>, symbol: SymbolId, child: NodeId) {
        while let Some(index) = callers.next() {
            let first = self.zipper.callers[index];
            self.advance(first, symbol, child);
            if !callers.is_empty() {
                let frames = [first.frame, self.cache.frames.derive(first.frame, symbol)];
                let rest = &self.zipper.callers[callers.clone()];
                callers.start +=
                    self.graph.merged.join(rest, frames, child, &mut self.graph.forest);
            }
        }
    }

    /// Adds the derivative of `focus` by `symbol`, unless the next token already rules it out.
    #[inline(always)]
    fn advance(&mut self, focus: Focus, symbol: SymbolId, child: NodeId) {
        let (frame, context) = (self.cache.frames.derive(focus.frame, symbol), focus.context);
        let node = match self.graph.merged.focus(context, frame) {
            Some(node) => node,
            None if self.cache.frames[frame].next.contains(self.next.token) => {
                self.add_focus(frame, context)
            }
            None => return,
        };
        self.graph.forest.add_split(node, focus.read, child);
    }

    fn add_focus(&mut self, frame: FrameId, context: ContextId) -> NodeId {
        let read = self.graph.forest.frame_node(|| (self.zipper.start(context), self.end));
        self.graph.merged.add_focus(Focus { frame, context, read });
        self.graph.settled.add(Focus { frame, context, read });
        read
    }

    /// Makes `focus` wait for the rules that it begins with. Foci that call the same share a context.
    fn call(&mut self, focus: Focus) {
        let calls = self.cache.frames.calls(focus.frame);
        if !self.cache.frames[calls].next.contains(self.next.token) {
            return;
        }
        let opened = self.zipper.contexts_from(self.first_open);
        if let Some(index) = opened.iter().position(|context| context.calls == calls) {
            self.graph.open[index].push(focus);
            // A late caller still gets the empty matches that were found before it came.
            let context = ContextId::at(self.first_open.index() + index);
            let mut place = self.graph.merged.symbols(context);
            while let Some((symbol, node)) = self.graph.merged.next_symbol(&mut place) {
                self.advance(focus, symbol, node);
            }
            return;
        }
        let index = opened.len();
        if self.graph.open.len() == index {
            self.graph.open.push(Vec::new());
        }
        self.graph.open[index].push(focus);
        let context = self.zipper.open(calls, self.next.start);
        self.graph.merged.make_room(self.zipper.context_count());
        self.finish(Focus { frame: calls, context, read: NIL });
    }
}
