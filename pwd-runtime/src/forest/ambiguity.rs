//! Finds the smallest part of an input that can be read in two ways.

use super::packed::{Keep, NIL, NodeId, Packed};
use crate::Span;
use crate::bits::BitSet;
use crate::engine::{Goal, Halt, Limits, Parser};
use crate::table::RuleId;
use alloc::vec;

/// A whole forest is tried within this many bytes; after that, one with two splits to a node.
const WHOLE_FOREST: usize = 64 << 20;

/// The smallest ambiguous node of a forest.
pub(crate) struct Ambiguity {
    pub rule: RuleId,
    pub span: Span,
}

impl Ambiguity {
    /// Reads an ambiguous sentence again by `read`, this time into a forest.
    pub fn find(
        parser: &mut Parser,
        limits: Limits,
        mut read: impl FnMut(&mut Parser, Goal, Limits) -> Result<(), Halt>,
    ) -> Result<Self, Halt> {
        let small = Limits { memory: limits.memory.min(WHOLE_FOREST), ..limits };
        if read(parser, Goal::Forest(Keep::All), small).is_err() {
            read(parser, Goal::Forest(Keep::Two), limits)?;
        }
        let Parser { automaton, zipper, graph, root, .. } = parser;
        let forest = &mut graph.forest;
        let size = |forest: &Packed, node| {
            (forest.node(node).end - forest.node(node).start, forest.node(node).start)
        };
        // Each node comes with the symbol node whose body it is a part of.
        let mut unseen = vec![(*root, NIL)];
        let mut seen = BitSet::default();
        let mut smallest: Option<(NodeId, NodeId)> = None;
        while let Some((node, mut owner)) = unseen.pop() {
            zipper.write_out_tails(automaton, forest, node);
            seen.grow(forest.node_count());
            if forest.node(node).symbol != NIL {
                owner = node;
            }
            if forest.packs(node).len() > 1
                && smallest.is_none_or(|(_, it)| size(forest, node) < size(forest, it))
            {
                smallest = Some((owner, node));
            }
            let children = forest.packs(node).iter().flat_map(|pack| forest.children(node, pack));
            unseen.extend(children.filter(|&child| seen.insert(child)).map(|child| (child, owner)));
        }
        let (owner, node) = smallest.unwrap_or((NIL, *root));
        let owner = if owner == NIL {
            forest.packs(*root).first().map_or(NIL, |it| it.right)
        } else {
            owner
        };
        let table = &automaton.language().table;
        let rule = table.nonterminal(forest.node(owner).symbol).map_or(0, |it| it.rule);
        let node = forest.node(node);
        Ok(Self { rule, span: Span { start: node.start as usize, end: node.end as usize } })
    }
}
