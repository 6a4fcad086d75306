//! Draws our dot graphs as SVG, with no Graphviz.
//!
//! `layout-rs` reads the dot. It does not place the nodes, since it reorders a node's children, and
//! their order is the meaning of a parse tree.

mod layers;
mod svg;

use crate::terminal::Failure;
use layers::Size;
use layout::gv::DotParser;
use layout::gv::parser::ast::{NodeStmt, Stmt};
use std::collections::HashMap;
use std::io::Write;

const ADVICE: &str = "use a shorter input, or give `--format dot` to Graphviz";

/// A directed graph. Its first node goes on top.
#[derive(Default)]
struct Graph {
    nodes: Vec<Node>,
    /// It is laid out as ever, and then mirrored so that it goes from left to right.
    is_turned: bool,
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
    let sizes: Vec<_> = graph.nodes.iter().map(|node| graph.turn(svg::size(node))).collect();
    let layout = layers::arrange(&graph, &sizes).ok_or_else(too_large)?;
    Ok(svg::write(&graph, &layout))
}

impl Graph {
    /// From the layout's axes to the picture's, or back.
    fn turn(&self, size: Size) -> Size {
        if self.is_turned { Size { width: size.height, height: size.width } } else { size }
    }

    fn from_dot(dot: &str) -> Result<Self, String> {
        let statements = DotParser::new(dot).process()?.list.list;
        let (mut graph, mut indices) = (Self::default(), HashMap::new());
        for statement in &statements {
            match statement {
                Stmt::Node(node) => {
                    indices.insert(node.id.name.as_str(), graph.nodes.len());
                    graph.nodes.push(Node::from_dot(node));
                }
                Stmt::Attribute(it) => graph.is_turned |= it.list.iter().any(|it| it.1 == "LR"),
                _ => {}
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
