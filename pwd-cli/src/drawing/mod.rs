//! Draws our dot graphs as SVG, with no Graphviz.
//!
//! `layout-rs` reads the dot. It does not place the nodes, since it reorders a node's children, and
//! their order is the meaning of a parse tree.

mod layers;
mod svg;

use crate::terminal::Failure;
use layout::gv::DotParser;
use layout::gv::parser::ast::{NodeStmt, Stmt};
use std::collections::HashMap;
use std::io::Write;

const ADVICE: &str = "use a shorter input, or give `--format dot` to Graphviz";

/// A directed graph. Its first node goes on top.
#[derive(Default)]
struct Graph {
    nodes: Vec<Node>,
}

#[derive(Default)]
struct Node {
    label: String,
    tooltip: Option<String>,
    fill: Option<String>,
    is_round: bool,
    is_dashed: bool,
    /// From left to right.
    children: Vec<usize>,
}

/// Writes `dot` as it is, or laid out.
pub fn write(dot: &str, as_svg: bool, out: &mut dyn Write) -> Result<(), Failure> {
    let svg = as_svg.then(|| svg(dot)).transpose()?;
    Ok(writeln!(out, "{}", svg.as_deref().unwrap_or(dot).trim_end())?)
}

pub fn svg(dot: &str) -> Result<String, Failure> {
    let too_large = || {
        let message = format!("the drawing is past the limit of {} points", layers::MOST_POINTS);
        Failure::new(message, ADVICE)
    };
    // Each line is a node or an edge.
    if dot.lines().nth(2 * layers::MOST_POINTS).is_some() {
        return Err(too_large());
    }
    let graph = Graph::from_dot(dot)
        .map_err(|cause| Failure::new(format!("cannot read the drawing: {cause}"), ADVICE))?;
    let sizes: Vec<_> = graph.nodes.iter().map(svg::size).collect();
    let layout = layers::arrange(&graph, &sizes).ok_or_else(too_large)?;
    Ok(svg::write(&graph, &layout))
}

impl Graph {
    fn from_dot(dot: &str) -> Result<Self, String> {
        let statements = DotParser::new(dot).process()?.list.list;
        let (mut graph, mut indices) = (Self::default(), HashMap::new());
        for statement in &statements {
            if let Stmt::Node(node) = statement {
                indices.insert(node.id.name.as_str(), graph.nodes.len());
                graph.nodes.push(Node::from_dot(node));
            }
        }
        let index = |name: &str| indices.get(name).copied().ok_or(format!("no node `{name}`"));
        for statement in &statements {
            let Stmt::Edge(edge) = statement else { continue };
            for (target, _) in &edge.to {
                graph.nodes[index(&edge.from.name)?].children.push(index(&target.name)?);
            }
        }
        Ok(graph)
    }
}

impl Node {
    fn from_dot(statement: &NodeStmt) -> Self {
        let mut node = Self::default();
        for (key, value) in statement.list.iter() {
            match key.as_str() {
                "label" => node.label = value.replace("&amp;", "&"),
                "tooltip" => node.tooltip = Some(value.clone()),
                "fillcolor" => node.fill = Some(value.clone()),
                "shape" => node.is_round = value == "circle",
                "style" => node.is_dashed = value == "dashed",
                _ => {}
            }
        }
        node
    }
}
