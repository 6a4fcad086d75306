//! A language's graph in Graphviz's dot format.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use pwd_runtime::dot::Label;

use super::graph::{Graph, NodeId, Shape};

impl<T> Graph<T> {
    /// Draws `root`, which is settled. Nodes are numbered from it, whatever else the graph holds.
    pub fn to_dot(&self, root: NodeId) -> String {
        let nodes = self.reachable(root);
        let numbers: BTreeMap<NodeId, usize> = nodes.iter().rev().copied().zip(0..).collect();
        let mut dot = String::from("digraph {\n  ordering=out;\n");
        for node in nodes.iter().rev() {
            let (label, outline) = match self.shape(*node) {
                Shape::Token(index) => (self.predicates[index].0.as_str(), "box"),
                Shape::Union(..) => ("∪", "circle"),
                Shape::Sequence(..) => ("·", "circle"),
                Shape::Epsilon(_) => ("ε", "plain"),
                Shape::Empty | Shape::Suspended(..) | Shape::Undefined => ("∅", "plain"),
            };
            dot += &format!("  n{} [label={}, shape={outline}];\n", numbers[node], Label(label));
            for child in self.children(*node).iter().flatten() {
                dot += &format!("  n{} -> n{};\n", numbers[node], numbers[child]);
            }
        }
        dot + "}\n"
    }
}
