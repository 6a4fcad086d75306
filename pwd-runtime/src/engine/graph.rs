//! Many live foci: contexts are a shared graph, and what they have read a packed forest.
//!
//! A return pops exactly one frame, so the forest is binary and the worst case is cubic. A token is
//! taken in two halves: [`Graph::settle`] makes all calls and returns, and [`Graph::shift`] derives.
//! Neither changes a context that was there before, so any list of foci stays good to go on from.

use super::frames::{DEAD, FrameId};
use super::{Automaton, ContextId, Focus, Lexeme, Room, Zipper, heap_size};
use crate::forest::packed::{NIL, NodeId, Packed, TOKEN};
use crate::table::SymbolId;
use alloc::vec::Vec;
use core::ops::Range;

const NONE: u32 = u32::MAX;

/// The room in which the graph takes a token, and the forest that it grows.
#[derive(Default)]
pub(crate) struct Graph {
    pub forest: Packed,
    /// The number of derivatives taken, as a measure of work.
    pub work: u64,
    /// All foci before the current token.
    settled: Vec<Focus>,
    /// The callers of the contexts that were opened before the current token.
    open: Vec<Vec<Focus>>,
    first_open: ContextId,
    merged: Merged,
    /// Where the last token ended.
    end: u32,
}

/// What has been made under each context for the current token, so that equal work merges.
#[derive(Default)]
struct Merged {
    round: u64,
    heads: Vec<Head>,
    links: Vec<Link>,
}

#[derive(Clone, Copy, Default)]
struct Head {
    round: u64,
    /// The last link of a frame, and that of a finished symbol.
    last: [u32; 2],
}

#[derive(Clone, Copy)]
struct Link {
    frame_or_symbol: u32,
    node: NodeId,
    earlier: u32,
}

const FRAMES: usize = 0;
const SYMBOLS: usize = 1;

/// All that one token's derivative works on.
struct Round<'a> {
    graph: &'a mut Graph,
    automaton: &'a mut Automaton,
    zipper: &'a mut Zipper,
    next: Lexeme,
}

impl Graph {
    /// The fixed point before `next`: returns all that is finished, and calls all that is wanted.
    /// The last token ended at `end`.
    pub fn settle(
        &mut self,
        automaton: &mut Automaton,
        zipper: &mut Zipper,
        (foci, end): (&[Focus], u32),
        next: Lexeme,
    ) {
        self.merged.begin(zipper.context_count());
        self.settled.clear();
        (self.first_open, self.end) = (zipper.context_count() as ContextId, end);
        for &focus in foci.iter().filter(|it| automaton.frames[it.frame].next.contains(next.token))
        {
            self.merged.add(FRAMES, focus.context, focus.frame, focus.read);
            self.settled.push(focus);
        }
        let mut round = Round { graph: self, automaton, zipper, next };
        let mut index = 0;
        while let Some(&focus) = round.graph.settled.get(index) {
            round.finish(focus);
            round.call(focus);
            index += 1;
        }
        self.work += index as u64;
        self.forest.trim();
        for (id, callers) in
            (self.first_open..zipper.context_count() as ContextId).zip(&mut self.open)
        {
            zipper.close(id, callers);
            callers.clear();
        }
    }

    /// The settled foci that can take `lexeme`, by themselves or by a rule that they call.
    pub fn takers<'a>(
        &'a self,
        automaton: &'a mut Automaton,
        lexeme: Lexeme,
    ) -> impl Iterator<Item = Focus> + 'a {
        self.settled
            .iter()
            .copied()
            .filter(move |it| automaton.frames.takes(it.frame, lexeme.token))
    }

    /// Derives the settled foci by `lexeme`, and adds those that live to `derived`.
    pub fn shift(
        &mut self,
        automaton: &mut Automaton,
        zipper: &Zipper,
        lexeme: Lexeme,
        derived: &mut Vec<Focus>,
    ) {
        self.merged.begin(zipper.context_count());
        let opened = &zipper.contexts[(self.first_open - zipper.base()) as usize..];
        let called = (self.first_open..).zip(opened);
        let called = called.map(|(context, it)| Focus { frame: it.calls, context, read: NIL });
        for Focus { frame, context, read } in self.settled.iter().copied().chain(called) {
            let frame = automaton.frames.derive(frame, lexeme.token);
            if frame == DEAD {
                continue;
            }
            let node = self.merged.find(FRAMES, context, frame).unwrap_or_else(|| {
                let node = self.forest.frame_node(|| (zipper.start(context), lexeme.end));
                self.merged.add(FRAMES, context, frame, node);
                derived.push(Focus { frame, context, read: node });
                node
            });
            self.forest.add_split(node, read, TOKEN);
        }
    }

    /// The bytes that it will take at once for a zipper with so many contexts.
    pub fn memory_to_serve(&self, context_count: usize) -> usize {
        context_count.saturating_sub(self.merged.heads.capacity()) * size_of::<Head>()
    }

    pub fn memory(&self) -> usize {
        self.forest.memory()
            + heap_size(&self.settled)
            + heap_size(&self.merged.heads)
            + heap_size(&self.merged.links)
    }
}

impl Round<'_> {
    /// Returns each alternative that `focus` has finished.
    fn finish(&mut self, focus: Focus) {
        for index in 0..self.automaton.frames[focus.frame].finished.len() {
            let frames = &self.automaton.frames;
            let alternative = frames[focus.frame].finished[index];
            if frames.can_end_before(alternative, self.next.token)
                && !frames.lacks_glue(alternative, self.next.glued)
            {
                let symbol = frames.language.table.alternatives[alternative as usize].yields;
                let node = self.give_back(focus.context, symbol);
                self.graph.forest.add_reading(
                    self.automaton.language(),
                    node,
                    focus.read,
                    alternative,
                );
            }
        }
    }

    /// The node of `symbol` from `context` to here. The first time, it is given to the callers.
    fn give_back(&mut self, context: ContextId, symbol: SymbolId) -> NodeId {
        if let Some(node) = self.graph.merged.find(SYMBOLS, context, symbol) {
            return node;
        }
        let node =
            self.graph.forest.symbol_node(symbol, || (self.zipper.start(context), self.graph.end));
        self.graph.merged.add(SYMBOLS, context, symbol, node);
        if let Some(open) = context.checked_sub(self.graph.first_open) {
            for index in 0..self.graph.open[open as usize].len() {
                self.advance(self.graph.open[open as usize][index], symbol, node);
            }
        } else if let Some((top, outermost)) =
            self.zipper.chain_end(self.automaton, (context, symbol), self.next.token)
        {
            // The end of a chain starts no other, so this recurses once.
            let outer = self.give_back(top, outermost);
            self.graph.forest.add_tail(outer, node, context, self.next.token);
            return node;
        } else if let Some(callers) = self.zipper.on_graph(context).map(|it| it.callers.clone()) {
            self.graph.work += callers.len() as u64;
            self.advance_all(callers.start as usize..callers.end as usize, symbol, node);
        } else {
            self.advance(self.zipper.stack_caller(self.automaton, context), symbol, node);
        }
        let calls = self.zipper.calls(self.automaton, context);
        self.advance(Focus { frame: calls, context, read: NIL }, symbol, node);
        node
    }

    /// Advances some of the zipper's callers. The cubic part of a parse is all in here.
    #[inline]
    fn advance_all(&mut self, mut callers: Range<usize>, symbol: SymbolId, child: NodeId) {
        while let Some(index) = callers.next() {
            let first = self.zipper.callers[index];
            self.advance(first, symbol, child);
            if !callers.is_empty() {
                let frames = [first.frame, self.automaton.frames.derive(first.frame, symbol)];
                let rest = &self.zipper.callers[callers.clone()];
                callers.start +=
                    self.graph.merged.join(rest, frames, child, &mut self.graph.forest);
            }
        }
    }

    /// Adds the derivative of `focus` by `symbol`, unless the next token already rules it out.
    #[inline(always)]
    fn advance(&mut self, focus: Focus, symbol: SymbolId, child: NodeId) {
        let (frame, context) = (self.automaton.frames.derive(focus.frame, symbol), focus.context);
        let node = match self.graph.merged.find(FRAMES, context, frame) {
            Some(node) => node,
            None if self.automaton.frames[frame].next.contains(self.next.token) => {
                self.add_focus(frame, context)
            }
            None => return,
        };
        self.graph.forest.add_split(node, focus.read, child);
    }

    fn add_focus(&mut self, frame: FrameId, context: ContextId) -> NodeId {
        let read = self.graph.forest.frame_node(|| (self.zipper.start(context), self.graph.end));
        self.graph.merged.add(FRAMES, context, frame, read);
        self.graph.settled.add(Focus { frame, context, read });
        read
    }

    /// Makes `focus` wait for the rules that it begins with.
    fn call(&mut self, focus: Focus) {
        let calls = self.automaton.frames.calls(focus.frame);
        if !self.automaton.frames[calls].next.contains(self.next.token) {
            return;
        }
        let opened = &self.zipper.contexts[(self.graph.first_open - self.zipper.base()) as usize..];
        if let Some(index) = opened.iter().position(|context| context.calls == calls) {
            self.graph.open[index].push(focus);
            // A late caller still gets the empty matches that were found before it came.
            let mut link = self.graph.merged.last(SYMBOLS, self.graph.first_open + index as u32);
            while let Some(&found) = self.graph.merged.links.get(link as usize) {
                self.advance(focus, found.frame_or_symbol, found.node);
                link = found.earlier;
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

impl Merged {
    fn begin(&mut self, context_count: usize) {
        self.round += 1;
        self.links.clear();
        self.make_room(context_count);
    }

    fn make_room(&mut self, context_count: usize) {
        if self.heads.len() < context_count {
            self.heads.make_room(context_count - self.heads.len());
            self.heads.resize(context_count, Head::default());
        }
    }

    #[inline(always)]
    fn last(&self, list: usize, context: ContextId) -> u32 {
        let head = &self.heads[context as usize];
        if head.round == self.round { head.last[list] } else { NONE }
    }

    #[inline(always)]
    fn find(&self, list: usize, context: ContextId, frame_or_symbol: u32) -> Option<NodeId> {
        let mut link = self.links.get(self.last(list, context) as usize)?;
        while link.frame_or_symbol != frame_or_symbol {
            link = self.links.get(link.earlier as usize)?;
        }
        Some(link.node)
    }

    /// Takes callers while they are in the frame `from`, and their contexts have the frame `to`
    /// already, so that each only adds a split. Says how many it took.
    ///
    /// As a loop of its own, it takes a third fewer instructions on a sum of 200 operands.
    #[inline(never)]
    fn join(
        &self,
        callers: &[Focus],
        [from, to]: [FrameId; 2],
        child: NodeId,
        forest: &mut Packed,
    ) -> usize {
        let node_of = |it: &Focus| (it.frame == from).then(|| self.find(FRAMES, it.context, to))?;
        forest.add_splits(callers.iter().map_while(|it| Some((node_of(it)?, it.read))), child)
    }

    #[inline]
    fn add(&mut self, list: usize, context: ContextId, frame_or_symbol: u32, node: NodeId) {
        let head = &mut self.heads[context as usize];
        if head.round != self.round {
            *head = Head { round: self.round, last: [NONE; 2] };
        }
        let earlier = core::mem::replace(&mut head.last[list], self.links.len() as u32);
        self.links.add(Link { frame_or_symbol, node, earlier });
    }
}
