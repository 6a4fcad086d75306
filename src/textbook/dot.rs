//! A language's graph in Graphviz's dot format.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;

use super::graph::{Graph, NodeId, Shape};

impl<T> Graph<T> {
    /// Draws `root`, which is settled. Nodes are numbered from it, whatever else the graph holds.
    pub fn to_dot(&self, root: NodeId) -> String {
        let nodes = self.reachable(root);
        let numbers: BTreeMap<NodeId, usize> = nodes.iter().rev().copied().zip(0..).collect();
        let mut dot = String::from("digraph {\n  ordering=out;\n");
        for node in nodes.iter().rev() {
            let (label, outline) = match self.shape(*node) {
                Shape::Token(index) => (escape(&self.predicates[index].0), "box"),
                Shape::Union(..) => ("∪".into(), "circle"),
                Shape::Sequence(..) => ("·".into(), "circle"),
                Shape::Epsilon(_) => ("ε".into(), "plain"),
                Shape::Empty | Shape::Suspended(..) | Shape::Undefined => ("∅".into(), "plain"),
            };
            dot += &format!("  n{} [label=\"{label}\", shape={outline}];\n", numbers[node]);
            for child in self.children(*node).iter().flatten() {
                dot += &format!("  n{} -> n{};\n", numbers[node], numbers[child]);
            }
        }
        dot + "}\n"
    }
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn escape(name: &str) -> String {
    let name = name.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    name.replace(char::is_control, " ")
}
