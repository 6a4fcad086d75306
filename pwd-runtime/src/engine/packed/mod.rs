//! The shared, packed forest as the graph grows it.
//!
//! A *symbol node* is a nonterminal over a span, and each of its packs is a *reading*: an
//! alternative, and the frame node of its body. A *frame node* is the part of a body read so far,
//! and each of its packs is a *split*: the part before the last symbol, and that symbol's node.
//! Nodes hold no tokens: every tree meets [`Packed::lexemes`] in order.

mod derivation;

use super::ids::ContextId;
use super::lexeme::Lexeme;
use crate::Span;
use crate::bits::BitSet;
use crate::language::Language;
use crate::room::{Room, heap_size};
use crate::table::{AlternativeId, SymbolId, TokenId};
use alloc::vec::Vec;
use core::cmp::Ordering;

pub(crate) use derivation::{Derivation, Instruction};

pub(crate) type NodeId = u32;

/// As a pack's `left`: nothing was read before. Also the lack of a node or a list.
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
    /// Its one pack, while it has no list. Most nodes never get a second.
    only: Pack,
    list: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pack {
    /// A frame node, [`NIL`] or [`ON_STACK`].
    pub left: NodeId,
    /// In a reading, the alternative; in a split, a symbol node, [`TOKEN`] or [`SENT`].
    pub right: u32,
}

const NO_PACK: Pack = Pack { left: NIL, right: NIL };

impl Node {
    #[inline]
    pub fn is_frame(&self) -> bool {
        self.symbol == NIL
    }

    #[inline]
    pub fn span(&self) -> Span {
        Span { start: self.start as usize, end: self.end as usize }
    }
}

/// A chain of tail returns that began when `inner` returned to `context`, before `token`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tail {
    pub inner: NodeId,
    pub context: ContextId,
    pub token: TokenId,
}

#[derive(Debug, Default)]
pub(crate) struct Packed {
    pub keep: Keep,
    pub lexemes: Vec<Lexeme>,
    nodes: Vec<Node>,
    /// The packs of the nodes that have several: 8 bytes each, where linked ones would take 12.
    lists: Vec<Vec<Pack>>,
    /// The lists before this one have been cut to size.
    first_roomy: usize,
    /// Empty lists with room, for the next token's nodes to grow in.
    spare: Vec<Vec<Pack>>,
    bytes_in_lists: usize,
    bytes_in_spare: usize,
    /// By the node that they end in. Those from `first_unsorted` on are of the current token.
    tails: Vec<(NodeId, Tail)>,
    first_unsorted: usize,
    /// The nodes whose chains are not written out yet, and their number.
    tailed: BitSet,
    tailed_count: usize,
}

impl Packed {
    pub fn clear(&mut self) {
        self.lexemes.clear();
        self.nodes.clear();
        self.lists.clear();
        (self.first_roomy, self.bytes_in_lists) = (0, 0);
        if !self.tails.is_empty() {
            self.tails.clear();
            (self.first_unsorted, self.tailed, self.tailed_count) = (0, BitSet::default(), 0);
        }
    }

    #[inline]
    pub fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node as usize]
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The packs of `node`, oldest first. Taking the oldest everywhere gives a finite tree.
    #[inline]
    pub fn packs(&self, node: NodeId) -> &[Pack] {
        let node = self.node(node);
        match self.lists.get(node.list as usize) {
            Some(list) => list,
            None if node.only.right == NIL => &[],
            None => core::slice::from_ref(&node.only),
        }
    }

    /// The nodes that a pack of `node` refers to.
    #[inline]
    pub fn children(&self, node: NodeId, pack: &Pack) -> impl Iterator<Item = NodeId> + use<> {
        self.factors(node, pack).into_iter().filter(|&child| child < SENT)
    }

    /// The two children of a pack of `node`. Where there is no node, the id is past all nodes.
    #[inline]
    pub fn factors(&self, node: NodeId, pack: &Pack) -> [NodeId; 2] {
        [pack.left, if self.node(node).is_frame() { pack.right } else { NIL }]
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
        self.nodes.add(Node { symbol, start: start.min(end), end, only: NO_PACK, list: NIL });
        self.nodes.len() as NodeId - 1
    }

    #[inline(always)]
    pub fn add_split(&mut self, node: NodeId, left: NodeId, right: NodeId) {
        match self.keep {
            Keep::Nothing => {}
            Keep::Two if self.node(node).list != NIL => {}
            Keep::Two | Keep::All => self.add_pack(node, left, right),
        }
    }

    /// Adds a split that ends in `right` to each node, from its `left`; and says to how many.
    #[inline(always)]
    pub fn add_splits(
        &mut self,
        splits: impl Iterator<Item = (NodeId, NodeId)>,
        right: NodeId,
    ) -> usize {
        match self.keep {
            Keep::Nothing => splits.count(),
            Keep::Two => splits.inspect(|&(node, left)| self.add_split(node, left, right)).count(),
            Keep::All => splits.inspect(|&(node, left)| self.add_pack(node, left, right)).count(),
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
        let rank = |id: AlternativeId| language.analysis.ranks[id as usize];
        match self.packs(node).first().map(|rival| rank(alternative).cmp(&rank(rival.right))) {
            Some(Ordering::Less) => return,
            Some(Ordering::Greater) => {
                let node = &mut self.nodes[node as usize];
                (node.only, node.list) = (NO_PACK, NIL);
            }
            _ => {}
        }
        self.add_pack(node, body, alternative);
    }

    pub fn add_tail(&mut self, outer: NodeId, inner: NodeId, context: ContextId, token: TokenId) {
        if self.keep != Keep::Nothing {
            self.tails.add((outer, Tail { inner, context, token }));
            self.tailed.grow(self.nodes.len());
            self.tailed_count += usize::from(self.tailed.insert(outer));
        }
    }

    #[inline]
    pub fn has_tails(&self) -> bool {
        self.tailed_count > 0
    }

    pub fn take_tails(&mut self, outer: NodeId) -> Vec<Tail> {
        if !self.tailed.contains(outer) {
            return Vec::new();
        }
        self.tailed.remove(outer);
        self.tailed_count -= 1;
        let from = self.tails.partition_point(|it| it.0 < outer);
        self.tails[from..].iter().take_while(|it| it.0 == outer).map(|it| it.1).collect()
    }

    /// Once a token is past, cuts its lists to size and sorts its chains.
    #[inline]
    pub fn trim(&mut self) {
        for list in &mut self.lists[self.first_roomy..] {
            let exact = list.clone();
            let mut roomy = core::mem::replace(list, exact);
            roomy.clear();
            self.bytes_in_lists += heap_size(list);
            self.bytes_in_spare += heap_size(&roomy);
            self.spare.push(roomy);
        }
        self.first_roomy = self.lists.len();
        if self.first_unsorted < self.tails.len() {
            self.tails[self.first_unsorted..].sort_by_key(|it| it.0);
            self.first_unsorted = self.tails.len();
        }
    }

    /// Whether no node has more than one pack.
    pub fn is_plain(&self) -> bool {
        self.lists.is_empty()
    }

    /// Whether ids are about to run out.
    pub fn is_full(&self) -> bool {
        self.nodes.len() > (u32::MAX / 2) as usize
    }

    pub fn memory(&self) -> usize {
        heap_size(&self.lexemes)
            + heap_size(&self.nodes)
            + heap_size(&self.lists)
            + self.bytes_in_lists
            + self.bytes_in_spare
            + heap_size(&self.tails)
            + self.tailed.memory()
    }

    #[inline(always)]
    fn add_pack(&mut self, node: NodeId, left: NodeId, right: u32) {
        let pack = Pack { left, right };
        let at = &mut self.nodes[node as usize];
        match self.lists.get_mut(at.list as usize) {
            Some(list) => list.push(pack),
            None if at.only.right == NIL => at.only = pack,
            None => self.begin_list(node, pack),
        }
    }

    #[cold]
    fn begin_list(&mut self, node: NodeId, second: Pack) {
        let node = &mut self.nodes[node as usize];
        let mut list = self.spare.pop().unwrap_or_default();
        self.bytes_in_spare -= heap_size(&list);
        list.extend([node.only, second]);
        node.list = self.lists.len() as u32;
        self.lists.add(list);
    }
}
