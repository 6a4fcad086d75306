//! What has been made under each context for the current token, so that equal work is done once.

use crate::engine::ids::{ContextId, FrameId};
use crate::engine::packed::{NodeId, Packed};
use crate::engine::zipper::Focus;
use crate::hash::Map;
use crate::room::{Room, heap_size};
use crate::table::SymbolId;
use alloc::vec::Vec;

const NONE: u32 = u32::MAX;
const FRAMES: usize = 0;
const SYMBOLS: usize = 1;
/// Only so many links of a list are searched one by one. The later ones are in a hash table too.
const SHORT: u32 = 12;

/// For each context, two linked lists: of its foci's frames, and of the symbols that returned to it.
#[derive(Default)]
pub(super) struct Merged {
    /// Rises at each [`Self::begin`], which so empties all lists at once.
    round: u64,
    heads: Vec<Head>,
    links: Vec<Link>,
    /// The nodes of the later links, by the index of the last of the early ones.
    later: Map<(u32, u32), NodeId>,
}

#[derive(Clone, Copy, Default)]
struct Head {
    round: u64,
    /// The last link of each list.
    last: [u32; 2],
}

#[derive(Clone, Copy)]
struct Link {
    frame_or_symbol: u32,
    node: NodeId,
    /// The nearest link before it that is among the first [`SHORT`] of its list.
    early: u32,
    /// For such an early link, how many are before it. For a later one, `SHORT` and the index of the
    /// link just before it.
    place: u32,
}

impl Merged {
    pub fn begin(&mut self, context_count: usize) {
        self.round += 1;
        self.links.clear();
        if !self.later.is_empty() {
            self.later = Map::default();
        }
        self.make_room(context_count);
    }

    pub fn make_room(&mut self, context_count: usize) {
        if self.heads.len() < context_count {
            self.heads.make_room(context_count - self.heads.len());
            self.heads.resize(context_count, Head::default());
        }
    }

    /// The forest node of the focus with this context and frame, if there is one.
    #[inline(always)]
    pub fn focus(&self, context: ContextId, frame: FrameId) -> Option<NodeId> {
        self.find(FRAMES, context, frame.0)
    }

    /// The forest node of `symbol`, if it has returned to `context`.
    #[inline(always)]
    pub fn symbol(&self, context: ContextId, symbol: SymbolId) -> Option<NodeId> {
        self.find(SYMBOLS, context, symbol)
    }

    #[inline(always)]
    pub fn add_focus(&mut self, focus: Focus) {
        self.add(FRAMES, focus.context, focus.frame.0, focus.read);
    }

    #[inline]
    pub fn add_symbol(&mut self, context: ContextId, symbol: SymbolId, node: NodeId) {
        self.add(SYMBOLS, context, symbol, node);
    }

    /// A place in the list of the symbols that have returned to `context`, for [`Self::next_symbol`].
    #[inline]
    pub fn symbols(&self, context: ContextId) -> u32 {
        self.last(SYMBOLS, context)
    }

    #[inline]
    pub fn next_symbol(&self, place: &mut u32) -> Option<(SymbolId, NodeId)> {
        let link = self.links.get(*place as usize)?;
        *place = link.place.checked_sub(SHORT).unwrap_or(link.early);
        Some((link.frame_or_symbol, link.node))
    }

    /// Takes callers while they are in the frame `from`, and their contexts have the frame `to`
    /// already, so that each only adds a split. Says how many it took.
    ///
    /// As a loop of its own, it takes a third fewer instructions on a sum of 200 operands.
    #[inline(never)]
    pub fn join(
        &self,
        callers: &[Focus],
        [from, to]: [FrameId; 2],
        child: NodeId,
        forest: &mut Packed,
    ) -> usize {
        let node_of = |it: &Focus| {
            (it.frame == from).then(|| self.find_early(self.last(FRAMES, it.context), to.0))?
        };
        forest.add_splits(callers.iter().map_while(|it| Some((node_of(it)?, it.read))), child)
    }

    /// The bytes that it will take at once for so many contexts.
    pub fn memory_to_serve(&self, context_count: usize) -> usize {
        context_count.saturating_sub(self.heads.capacity()) * size_of::<Head>()
    }

    pub fn memory(&self) -> usize {
        heap_size(&self.heads) + heap_size(&self.links) + self.later.allocation_size()
    }

    #[inline(always)]
    fn last(&self, list: usize, context: ContextId) -> u32 {
        let head = &self.heads[context.index()];
        if head.round == self.round { head.last[list] } else { NONE }
    }

    #[inline(always)]
    fn find(&self, list: usize, context: ContextId, frame_or_symbol: u32) -> Option<NodeId> {
        let last = self.last(list, context);
        self.find_early(last, frame_or_symbol).or_else(|| {
            let late = self.links.get(last as usize).filter(|link| link.place >= SHORT)?;
            self.find_later(late.early, frame_or_symbol)
        })
    }

    /// Searches the link at `index` and the early ones before it. With no call in it, a loop around
    /// it keeps its state in registers.
    #[inline(always)]
    fn find_early(&self, index: u32, frame_or_symbol: u32) -> Option<NodeId> {
        let mut link = self.links.get(index as usize)?;
        while link.frame_or_symbol != frame_or_symbol {
            link = self.links.get(link.early as usize)?;
        }
        Some(link.node)
    }

    #[inline(never)]
    fn find_later(&self, last_early: u32, frame_or_symbol: u32) -> Option<NodeId> {
        self.later.get(&(last_early, frame_or_symbol)).copied()
    }

    #[inline(never)]
    fn add_later(&mut self, last_early: u32, frame_or_symbol: u32, node: NodeId) {
        self.later.insert((last_early, frame_or_symbol), node);
    }

    #[inline(always)]
    fn add(&mut self, list: usize, context: ContextId, frame_or_symbol: u32, node: NodeId) {
        let head = &mut self.heads[context.index()];
        if head.round != self.round {
            *head = Head { round: self.round, last: [NONE; 2] };
        }
        let earlier = core::mem::replace(&mut head.last[list], self.links.len() as u32);
        let (early, place) = match self.links.get(earlier as usize) {
            None => (earlier, 0),
            Some(link) if link.place + 1 < SHORT => (earlier, link.place + 1),
            Some(link) => {
                let last_early = if link.place < SHORT { earlier } else { link.early };
                self.add_later(last_early, frame_or_symbol, node);
                (last_early, SHORT + earlier)
            }
        };
        self.links.add(Link { frame_or_symbol, node, early, place });
    }
}
