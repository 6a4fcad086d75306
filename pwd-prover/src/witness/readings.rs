//! The two readings of the smallest part of a sentence that has two, in the table's terms.

use super::chart::{Chart, Node, Way};
use crate::model::Model;
use pwd_core::table::{AlternativeId, Body, Guard, Role, RuleId, Table};
use std::cmp::Reverse;
use std::ops::Range;

/// The nodes of one reading that are written out. Empty rules can make a tree exponentially large.
const MOST_NODES: usize = 300;

pub(crate) struct Readings {
    /// Of two operators, the reading that groups to the left comes first.
    pub ways: [Way; 2],
    pub both: [Tree; 2],
    /// The letters under the node where they meet, which may be a parent of theirs.
    pub width: usize,
    /// The indices of the letters before which a `~` asks for no gap.
    pub glued: Vec<usize>,
}

pub(crate) struct Tree {
    /// `None` for a letter.
    pub alternative: Option<AlternativeId>,
    pub letters: Range<usize>,
    pub children: Vec<Tree>,
}

impl Readings {
    /// `None` unless the sentence has several trees.
    pub fn new(chart: &Chart<'_>, model: &Model, table: &Table, origins: &[usize]) -> Option<Self> {
        let alternative = |way: &Way| model.production(way.production).alternative as usize;
        let whole = |way: &Way| table.yielded_by(alternative(way) as AlternativeId).whole;
        let reached = chart.reached();
        let sites = reached.iter().rev().filter(|ways| ways.len() > 1);
        let site = sites.min_by_key(|ways| ways[0].node.end - ways[0].node.start)?;
        let mut ways = [site[0].clone(), site[1].clone()];
        // Precedence splits a rule into several symbols, so its readings may meet only in a parent.
        for _ in 0..MOST_NODES {
            let is_alike = origins[alternative(&ways[0])] == origins[alternative(&ways[1])];
            let rivals = rivals(&ways).filter(|_| is_alike);
            match rivals.map(|nodes| nodes.map(|node| chart.ways(node).into_iter().next())) {
                Some([Some(a), Some(b)]) if whole(&a) == whole(&b) => ways = [a, b],
                _ => break,
            }
        }
        ways.sort_by_key(|way| Reverse(way.children.first().map(|child| child.end)));
        let is_glue =
            |way: &&Way| table.alternatives[alternative(way)].body == Body::Guard(Guard::Glued);
        let glued = reached.iter().flatten().filter(is_glue).map(|way| way.node.start).collect();
        Some(Self {
            both: ways.clone().map(|way| Tree::new(chart, model, table, way, &mut { MOST_NODES })),
            width: site[0].node.end - site[0].node.start,
            glued,
            ways,
        })
    }
}

/// Two children of different symbols, if the ways cut their text alike.
fn rivals([a, b]: &[Way; 2]) -> Option<[Node; 2]> {
    let ends = |way: &Way| Vec::from_iter(way.children.iter().map(|child| child.end));
    let mut pairs = a.children.iter().zip(&b.children).map(|(&a, &b)| [a, b]);
    pairs.find(|[a, b]| a != b).filter(|_| ends(a) == ends(b))
}

impl Tree {
    fn new(chart: &Chart<'_>, model: &Model, table: &Table, way: Way, room: &mut usize) -> Self {
        let alternative = model.production(way.production).alternative;
        let is_leaf = table.alternatives[alternative as usize].slots().is_empty() || *room == 0;
        *room = room.saturating_sub(1);
        let child = |node: Node| match chart.ways(node).into_iter().next() {
            Some(way) => Self::new(chart, model, table, way, room),
            None => Self { alternative: None, letters: node.start..node.end, children: Vec::new() },
        };
        let children = way.children.into_iter().filter(|_| !is_leaf).map(child).collect();
        Self { alternative: Some(alternative), letters: way.node.start..way.node.end, children }
    }

    /// The rule, if it is one's node.
    pub fn rule(&self, table: &Table) -> Option<RuleId> {
        let nonterminal = table.yielded_by(self.alternative?);
        (nonterminal.role == Role::Rule).then_some(nonterminal.rule)
    }

    /// Itself and all below it, parents first.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut unseen = vec![self];
        std::iter::from_fn(move || {
            unseen.pop().inspect(|it| unseen.extend(it.children.iter().rev()))
        })
    }
}
