//! Chains of tail returns, taken in one jump (Leo, 1991).
//!
//! A return is a *tail return* if, before the next token, all that it can do is to finish one more
//! alternative. Right recursion makes long chains of them, and a fork at each item would walk each
//! chain in full. The forest gets a note instead, which is written out only if a reading needs it.

use crate::bits::BitSet;
use crate::engine::cache::Cache;
use crate::engine::ids::ContextId;
use crate::engine::lexeme::Lookahead;
use crate::engine::packed::{NodeId, Packed};
use crate::engine::zipper::{Key, STRIDE, Zipper};
use crate::hash::Map;
use crate::table::{AlternativeId, Gap, SymbolId, TokenId};
use alloc::vec::Vec;

/// The return of a symbol to a context.
type Return = (ContextId, SymbolId);

/// What a tail return leads to.
struct TailReturn {
    finished: AlternativeId,
    /// What that alternative had read before.
    read: NodeId,
    next: Return,
}

impl Zipper {
    /// The first return from `first` on that is no tail return, unless that is `first` itself.
    #[inline]
    pub fn chain_end(
        &mut self,
        cache: &mut Cache,
        first: Return,
        token: TokenId,
    ) -> Option<Return> {
        let mut end = self.tail_return(cache, first, token)?.next;
        // A stride is remembered by its start, where the walks for the next tokens meet it soonest.
        let (mut to_remember, mut stride_start) = (Vec::new(), end);
        for length in 1.. {
            if let Some(known) = self.chain_ends.get(|| self.chain_key(end, token)) {
                end = known;
                break;
            }
            let Some(link) = self.tail_return(cache, end, token) else { break };
            if length % STRIDE == 0 {
                to_remember.push(self.chain_key(stride_start, token));
                stride_start = link.next;
            }
            end = link.next;
        }
        if !to_remember.is_empty() {
            to_remember.into_iter().for_each(|key| self.chain_ends.insert(key, end));
            self.prune_memos();
        }
        Some(end)
    }

    /// Writes out the chains that some tree of the nodes in `unseen` uses. All could be quadratic.
    pub fn write_out_tails_under(
        &self,
        cache: &mut Cache,
        forest: &mut Packed,
        unseen: Vec<NodeId>,
    ) {
        self.write_out_new_tails(cache, forest, unseen, &mut BitSet::default());
    }

    /// The same, but passes over the nodes that earlier calls have `seen`.
    pub fn write_out_new_tails(
        &self,
        cache: &mut Cache,
        forest: &mut Packed,
        mut unseen: Vec<NodeId>,
        seen: &mut BitSet,
    ) {
        while let Some(node) = unseen.pop().filter(|_| forest.has_tails()) {
            self.write_out_tails(cache, forest, node);
            seen.grow(forest.node_count());
            let children = forest.packs(node).iter().flat_map(|pack| forest.children(node, pack));
            unseen.extend(children.filter(|&child| seen.insert(child)));
        }
        forest.trim();
    }

    /// Writes out the chains that end in `outer`. Chains that meet share their nodes from there on.
    pub fn write_out_tails(&self, cache: &mut Cache, forest: &mut Packed, outer: NodeId) {
        let tails = forest.take_tails(outer);
        if tails.is_empty() {
            return;
        }
        let start_of = |forest: &Packed, context, node| (context, forest.node(node).symbol);
        let mut nodes: Map<Return, NodeId> =
            tails.iter().map(|it| (start_of(forest, it.context, it.inner), it.inner)).collect();
        let end = forest.node(outer).end;
        for (tails_to_come, tail) in (0..tails.len()).rev().zip(tails) {
            let mut child = tail.inner;
            let mut link =
                self.tail_return(cache, start_of(forest, tail.context, child), tail.token);
            while let Some(TailReturn { finished, read, next }) = link {
                let span = || (self.start(next.0), end);
                let body = forest.frame_node(span);
                forest.add_split(body, read, child);
                link = self.tail_return(cache, next, tail.token);
                child = match (&link, nodes.get(&next)) {
                    (None, _) => outer,
                    (Some(_), Some(&shared)) => {
                        link = None;
                        shared
                    }
                    (Some(_), None) if tails_to_come == 0 => forest.symbol_node(next.1, span),
                    (Some(_), None) => {
                        *nodes.entry(next).or_insert(forest.symbol_node(next.1, span))
                    }
                };
                forest.add_reading(cache.language(), child, body, finished);
            }
        }
    }

    #[inline]
    fn tail_return(
        &self,
        cache: &mut Cache,
        (context, symbol): Return,
        token: TokenId,
    ) -> Option<TailReturn> {
        if !cache.language().analysis.right_recursive.contains(symbol) {
            return None;
        }
        let mut only = None;
        for waiting in self.waiting(cache, context) {
            let frame = cache.frames.derive(waiting.frame, symbol);
            let frames = &cache.frames;
            if frames[frame].goes_on.contains(token) {
                return None;
            }
            for &finished in
                frames[frame].finished.iter().filter(|&&it| frames.can_end_before(it, token))
            {
                let next =
                    (waiting.context, frames.language.table.alternatives[finished as usize].yields);
                if only.replace(TailReturn { finished, read: waiting.read, next }).is_some() {
                    return None;
                }
            }
        }
        only
    }

    fn chain_key(&self, (context, symbol): Return, token: TokenId) -> Option<Key> {
        let lookahead = Lookahead { token, gap: Gap::Skipped };
        Some(Key { context: self.identity(context)?, symbol, lookahead, or_watched: false })
    }
}
