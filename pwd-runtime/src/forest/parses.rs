//! A packed forest that has left the parser, with all that is needed to read it.

use super::weights::Weights;
use crate::engine::packed::{NodeId, Packed};
use crate::engine::{Limits, Parser};
use crate::language::Language;
use crate::lock::Lock;
use crate::placing::Placing;
use alloc::sync::Arc;
use alloc::vec;

/// What counting a forest, or reading a tree from it, needs for each node at most.
const WORK_PER_NODE: usize = 48;

pub(crate) struct Parses {
    pub language: Arc<Language>,
    pub packed: Packed,
    /// The frame node of the start alternative.
    pub root: NodeId,
    pub limits: Limits,
    pub placing: Placing,
    weights: Lock<Option<Arc<Weights>>>,
}

impl Parses {
    /// Takes the forest that `parser` has just finished, unless working on it would pass `limits`.
    pub fn take_from(parser: &mut Parser, limits: Limits, placing: Placing) -> Option<Self> {
        write_out_tails(parser);
        let packed = core::mem::take(&mut parser.graph.forest);
        let needed = packed.memory() + packed.node_count() * WORK_PER_NODE;
        (needed <= limits.memory).then(|| Self {
            language: Arc::clone(parser.language()),
            packed,
            root: parser.root,
            limits,
            placing,
            weights: Lock::new(None),
        })
    }

    /// The bytes that are left for large numbers, and for matches that are shared within a tree.
    pub fn spare_memory(&self) -> usize {
        self.limits.memory - self.packed.memory()
    }

    /// How many trees each node has. It is worked out on first use.
    pub(super) fn weights(&self) -> Arc<Weights> {
        let weigh = || Arc::new(Weights::new(&self.packed, self.root));
        self.weights.with(|weights| Arc::clone(weights.get_or_insert_with(weigh)))
    }
}

/// Writes out the chains of tail returns that some tree uses.
pub(super) fn write_out_tails(parser: &mut Parser) {
    let Parser { cache, zipper, graph, root, .. } = parser;
    zipper.write_out_tails_under(cache, &mut graph.forest, vec![*root]);
}
