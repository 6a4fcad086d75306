//! The shared, packed forest as the graph grows it.
//!
//! A *symbol node* is a nonterminal over a span, and each of its packs is a *reading*: an
//! alternative, and the frame node of its body. A *frame node* is the part of a body read so far,
//! and each of its packs is a *split*: the part before the last symbol, and that symbol's node.
//! Nodes hold no tokens: every tree meets [`Packed::lexemes`] in order.

use crate::engine::{ContextId, Lexeme, heap_size};
use crate::hash::Map;
use crate::language::Language;
use crate::table::{AlternativeId, SymbolId, TokenId};
use alloc::vec::Vec;

pub(crate) type NodeId = u32;

/// As a pack's `left`: nothing was read before. Also the end of a list of packs.
pub(crate) const NIL: u32 = u32::MAX;
/// As a pack's `left`: what was read before has already gone to the sink.
pub(crate) const ON_STACK: NodeId = u32::MAX - 1;
/// As a split's `right`: the next token.
pub(crate) const TOKEN: NodeId = u32::MAX - 2;
/// As a split's `right`: a symbol that has already gone to the sink.
pub(crate) const SENT: NodeId = u32::MAX - 3;

/// How much of the forest is recorded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Keep {
    #[default]
    Nothing,
    /// At most two splits for a node: enough to find the one tree, or to show that there are more.
    Two,
    All,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    /// [`NIL`] for a frame node.
    pub symbol: SymbolId,
    pub start: u32,
    pub end: u32,
    newest: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pack {
    /// A frame node, [`NIL`] or [`ON_STACK`].
    pub left: NodeId,
    /// In a reading, the alternative; in a split, a symbol node, [`TOKEN`] or [`SENT`].
    pub right: u32,
    older: u32,
}

/// A chain of tail returns that began when `inner` returned to `context`, before `token`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tail {
    pub inner: NodeId,
    pub context: ContextId,
    pub token: TokenId,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Packed {
    pub keep: Keep,
    pub lexemes: Vec<Lexeme>,
    nodes: Vec<Node>,
    packs: Vec<Pack>,
    /// The chains that are not written out yet, by the node that they end in.
    tails: Map<NodeId, Vec<Tail>>,
    tail_count: usize,
}

impl Packed {
    pub fn clear(&mut self) {
        self.lexemes.clear();
        self.nodes.clear();
        self.packs.clear();
        if self.tails.capacity() > 64 {
            self.tails = Map::default();
        }
        self.tails.clear();
        self.tail_count = 0;
    }

    #[inline]
    pub fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node as usize]
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The packs of `node`, newest first. The oldest never leads back to `node`.
    #[inline]
    pub fn packs(&self, node: NodeId) -> impl Iterator<Item = &Pack> + Clone {
        let newest = self.packs.get(self.node(node).newest as usize);
        core::iter::successors(newest, |pack| self.packs.get(pack.older as usize))
    }

    /// The nodes that a pack of `node` refers to.
    #[inline]
    pub fn children(&self, node: NodeId, pack: &Pack) -> impl Iterator<Item = NodeId> + use<> {
        let right = if self.node(node).symbol == NIL { pack.right } else { NIL };
        [pack.left, right].into_iter().filter(|&child| child < SENT)
    }

    #[inline]
    pub fn frame_node(&mut self, span: impl FnOnce() -> (u32, u32)) -> NodeId {
        self.symbol_node(NIL, span)
    }

    #[inline]
    pub fn symbol_node(&mut self, symbol: SymbolId, span: impl FnOnce() -> (u32, u32)) -> NodeId {
        if self.keep == Keep::Nothing {
            return NIL;
        }
        let (start, end) = span();
        self.nodes.push(Node { symbol, start: start.min(end), end, newest: NIL });
        self.nodes.len() as NodeId - 1
    }

    #[inline(always)]
    pub fn add_split(&mut self, node: NodeId, left: NodeId, right: NodeId) {
        match self.keep {
            Keep::Nothing => {}
            Keep::Two if self.packs(node).nth(1).is_some() => {}
            Keep::Two | Keep::All => self.add_pack(node, left, right),
        }
    }

    /// Adds a reading, unless it loses to a `#[prefer]`; and drops those that lose to it.
    #[inline]
    pub fn add_reading(
        &mut self,
        language: &Language,
        node: NodeId,
        body: NodeId,
        alternative: AlternativeId,
    ) {
        if self.keep == Keep::Nothing {
            return;
        }
        // Preferring a cycle would leave no finite tree, so such a `#[prefer]` does nothing.
        let is_preferred = |id: AlternativeId| {
            language.table.alternatives[id as usize].preferred
                && !language.analysis.cyclic.contains(id)
        };
        let rival = self.packs(node).next().map(|pack| pack.right);
        match rival.map(|rival| (is_preferred(rival), is_preferred(alternative))) {
            Some((true, false)) => return,
            Some((false, true)) => self.nodes[node as usize].newest = NIL,
            _ => {}
        }
        self.add_pack(node, body, alternative);
    }

    pub fn add_tail(&mut self, outer: NodeId, inner: NodeId, context: ContextId, token: TokenId) {
        if self.keep != Keep::Nothing {
            self.tails.entry(outer).or_default().push(Tail { inner, context, token });
            self.tail_count += 1;
        }
    }

    #[inline]
    pub fn has_tails(&self) -> bool {
        !self.tails.is_empty()
    }

    pub fn take_tails(&mut self, outer: NodeId) -> Vec<Tail> {
        self.tails.remove(&outer).unwrap_or_default()
    }

    /// Whether ids are about to run out.
    pub fn is_full(&self) -> bool {
        self.packs.len().max(self.nodes.len()) > (u32::MAX / 2) as usize
    }

    pub fn memory(&self) -> usize {
        heap_size(&self.lexemes)
            + heap_size(&self.nodes)
            + heap_size(&self.packs)
            + self.tails.allocation_size()
            + self.tail_count * 4 * size_of::<Tail>()
    }

    #[inline(always)]
    fn add_pack(&mut self, node: NodeId, left: NodeId, right: u32) {
        let newest = &mut self.nodes[node as usize].newest;
        let older = core::mem::replace(newest, self.packs.len() as u32);
        self.packs.push(Pack { left, right, older });
    }
}
