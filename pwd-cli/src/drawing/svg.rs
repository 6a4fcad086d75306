//! Writes a graph that has been laid out. It uses no style sheet, so that a page may give it one.

use super::layers::{Layout, MARGIN, Point, Route, Size};
use super::{Graph, Node};
use crate::formats::visible;
use railroad::svg::encode_minimal as escaped;
use std::fmt::Write;
use unicode_width::UnicodeWidthStr;

/// The advance of a character, and the height of a line, in a monospace font of 13 pixels.
const CELL: Size = Size { width: 7.9, height: 17.0 };
const PADDING: Size = Size { width: 9.0, height: 4.5 };
const CIRCLE: f64 = 20.0;
const ARROW: f64 = 6.0;
const LONGEST_LINE: usize = 100;

const FONT: &str = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";
const INK: &str = "#1f2638";
const LINE: &str = "#8a93a8";

pub fn size(node: &Node) -> Size {
    let lines = lines(node);
    let width = lines.iter().map(|line| line.width()).max().unwrap_or(0) as f64 * CELL.width;
    if node.is_round {
        return Size { width: CIRCLE.max(width + PADDING.width), height: CIRCLE };
    }
    Size {
        width: width + 2.0 * PADDING.width,
        height: lines.len() as f64 * CELL.height + 2.0 * PADDING.height,
    }
}

fn lines(node: &Node) -> Vec<String> {
    let shortened = |line: &str| match line.char_indices().nth(LONGEST_LINE) {
        Some((end, _)) => visible(&line[..end]) + "…",
        None => visible(line),
    };
    node.label.split('\n').map(shortened).collect()
}

pub fn write(graph: &Graph, layout: &Layout) -> String {
    let Size { width, height } = graph.turn(layout.size);
    let mirror = if graph.is_turned { " transform=\"matrix(0 1 1 0 0 0)\"" } else { "" };
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"graph\" width=\"{width:.0}\" \
         height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" font-family=\"{FONT}\" \
         font-size=\"13\">\n<rect class=\"canvas\" width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <g class=\"edges\" fill=\"none\" stroke=\"{LINE}\" stroke-width=\"1.2\"{mirror}>\n"
    );
    // The routes that leave one node stand together, in the order of its children.
    for routes in layout.routes.chunk_by(|a, b| a.points[0] == b.points[0]) {
        for (number, route) in routes.iter().enumerate() {
            let port = (number as f64 + 0.5) / routes.len() as f64 - 0.5;
            write_edge(route, port, &layout.points, &mut svg);
        }
    }
    for (index, (node, point)) in graph.nodes.iter().zip(&layout.points).enumerate() {
        if node.children.contains(&index) {
            write_loop(point, &mut svg);
        }
    }
    svg += "</g>\n";
    for (node, at) in graph.nodes.iter().zip(&layout.points) {
        write_node(node, if graph.is_turned { (at.y, at.x) } else { (at.x, at.y) }, &mut svg);
    }
    svg + "</svg>\n"
}

/// `port` is where the edge leaves its upper node, as a share of its width from the middle.
fn write_edge(route: &Route, port: f64, points: &[Point], svg: &mut String) {
    let top = &points[route.points[0]];
    let start = (top.x + port * top.size.width * 0.6, top.y + top.size.height / 2.0);
    let (mut x, mut y) = start;
    _ = write!(svg, "<path d=\"M{x:.1} {:.1}V{y:.1}", top.y);
    for point in route.points[1..].iter().map(|&index| &points[index]) {
        let reach = point.size.width * 0.2;
        let to_x = point.x + ((x - point.x) / 4.0).clamp(-reach, reach);
        let to_y = point.y - point.size.height / 2.0;
        let middle = (y + to_y) / 2.0 - 2.0;
        _ = write!(svg, "C{x:.1} {middle:.1} {to_x:.1} {middle:.1} {to_x:.1} {to_y:.1}");
        (x, y) = (to_x, to_y);
        if point.size.width == 0.0 {
            y += point.size.height;
            _ = write!(svg, "V{y:.1}");
        }
    }
    *svg += if route.is_reversed { "\" stroke-dasharray=\"4 3\"/>\n" } else { "\"/>\n" };
    // Edges go down unless an arrow says otherwise.
    if route.is_reversed {
        write_arrow(start, svg);
    }
}

fn write_loop(point: &Point, svg: &mut String) {
    let (x, y) = (point.x + point.size.width / 2.0, point.y + point.size.height / 2.0);
    let radius = MARGIN * 0.6;
    _ = writeln!(
        svg,
        "<path d=\"M{x:.1} {:.1}A{radius:.1} {radius:.1} 0 1 1 {:.1} {y:.1}\"/>",
        y - radius,
        x - radius
    );
    write_arrow((x - radius, y), svg);
}

/// An arrowhead that points up.
fn write_arrow((x, y): (f64, f64), svg: &mut String) {
    let half = ARROW / 2.0;
    _ = writeln!(svg, "<path d=\"M{x:.1} {y:.1}l{half} {ARROW}h-{ARROW}z\" fill=\"{LINE}\"/>");
}

fn write_node(node: &Node, (x, y): (f64, f64), svg: &mut String) {
    let Size { width, height } = size(node);
    let (left, top) = (x - width / 2.0, y - height / 2.0);
    *svg += "<g class=\"node\">";
    node.tooltip.iter().for_each(|it| _ = write!(svg, "<title>{}</title>", escaped(it)));
    _ = write!(
        svg,
        "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" \
         rx=\"{}\" fill=\"{}\" stroke=\"{LINE}\"{}/>",
        if node.is_round { height / 2.0 } else { 6.0 },
        escaped(node.fill.as_deref().unwrap_or("white")),
        if node.is_dashed { " stroke-dasharray=\"4 3\"" } else { "" },
    );
    let lines = lines(node);
    let (anchor, x) = if lines.len() > 1 { ("start", left + PADDING.width) } else { ("middle", x) };
    for (number, line) in lines.iter().enumerate() {
        let from_middle = number as f64 - (lines.len() - 1) as f64 / 2.0;
        _ = write!(
            svg,
            "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\" fill=\"{INK}\" \
             xml:space=\"preserve\">{}</text>",
            y + from_middle * CELL.height + 4.5,
            escaped(line)
        );
    }
    *svg += "</g>\n";
}
