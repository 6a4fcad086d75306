//! Lays out our dot drawings as SVG, with no Graphviz.

use crate::terminal::Failure;
use layout::backends::svg::SVGWriter;
use layout::gv::{DotParser, GraphBuilder};
use std::io::Write;

/// The layout takes far more than linear time, and no one can read a larger picture.
const MOST_EDGES: usize = 400;

/// Writes `dot` as it is, or laid out.
pub fn write(dot: &str, as_svg: bool, out: &mut dyn Write) -> Result<(), Failure> {
    let svg = as_svg.then(|| svg(dot)).transpose()?;
    Ok(writeln!(out, "{}", svg.as_deref().unwrap_or(dot).trim_end())?)
}

pub fn svg(dot: &str) -> Result<String, Failure> {
    let edges = dot
        .lines()
        .filter(|line| line.split('[').next().is_some_and(|it| it.contains("->")))
        .count();
    let advice = "use a shorter input, or give `--format dot` to Graphviz";
    if edges > MOST_EDGES {
        return Err(Failure::new(
            format!("the drawing has {edges} edges, and the limit is {MOST_EDGES}"),
            advice,
        ));
    }
    let graph = DotParser::new(dot).process();
    let graph = graph
        .map_err(|cause| Failure::new(format!("cannot lay out the drawing: {cause}"), advice))?;
    let (mut builder, mut writer) = (GraphBuilder::new(), SVGWriter::new());
    builder.visit_graph(&graph);
    builder.get().do_it(false, false, false, &mut writer);
    Ok(writer.finalize())
}
