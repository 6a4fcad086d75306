//! Least fixed points: how to answer a question about a node that may depend on itself.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::graph::{Children, Facts, Graph, NodeId, Shape};

/// Calls `update` on all of `nodes`, and again on the parents of each that it says it changed.
///
/// The values must start at their least, and only rise.
pub(super) fn solve(nodes: &[(NodeId, Children)], mut update: impl FnMut(NodeId) -> bool) {
    let mut edges = Vec::new();
    for &(parent, children) in nodes {
        edges.extend(children.into_iter().flatten().map(|child| (child, parent)));
    }
    edges.sort_unstable();
    let mut pending: VecDeque<NodeId> = nodes.iter().map(|&(node, _)| node).collect();
    while let Some(node) = pending.pop_front() {
        if update(node) {
            let from_node = &edges[edges.partition_point(|edge| edge.0 < node)..];
            pending.extend(from_node.iter().take_while(|edge| edge.0 == node).map(|edge| edge.1));
        }
    }
}

impl<T> Graph<T> {
    /// Finds which of `nodes` are nullable and which productive. Their other children are settled.
    pub fn solve_facts(&mut self, nodes: &[NodeId]) {
        let nodes: Vec<_> = nodes.iter().map(|&node| (node, self.children(node))).collect();
        solve(&nodes, |node| {
            let facts = self.facts_of(self.shape(node));
            facts != core::mem::replace(&mut self.nodes[node].facts, facts)
        });
    }

    /// The facts of `shape`, by what is known of its children so far.
    pub fn facts_of(&self, shape: Shape) -> Facts {
        let (nullable, productive) = match shape {
            Shape::Empty | Shape::Suspended(..) | Shape::Undefined => (false, false),
            Shape::Epsilon(_) => (true, true),
            Shape::Token(_) => (false, true),
            Shape::Union(left, right) => {
                let (left, right) = (self.facts(left), self.facts(right));
                (left.nullable || right.nullable, left.productive || right.productive)
            }
            Shape::Sequence(left, right) => {
                let (left, right) = (self.facts(left), self.facts(right));
                (left.nullable && right.nullable, left.productive && right.productive)
            }
        };
        Facts { nullable, productive }
    }
}
