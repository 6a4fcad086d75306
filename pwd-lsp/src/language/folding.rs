//! The lines that an editor can fold away.

use super::{Parsed, Vocabulary};
use crate::text::Text;
use lsp_types::{FoldingRange, FoldingRangeKind};
use pwd_parser::Node;
use std::collections::BTreeMap;
use std::ops::Range;

pub fn ranges(vocabulary: &Vocabulary, parsed: &Parsed) -> Vec<FoldingRange> {
    let text = &parsed.text;
    // An editor shows one fold for each first line.
    let mut folds: BTreeMap<usize, (usize, Option<FoldingRangeKind>)> = BTreeMap::new();
    let mut add = |(first, last): (usize, usize), kind: Option<FoldingRangeKind>| {
        if folds.get(&first).map_or(first, |(longest, _)| *longest) < last {
            folds.insert(first, (last, kind));
        }
    };
    for node in parsed.tree.root().descendants() {
        let (first, last) = lines(text, node.span().range());
        if first < last {
            parts(vocabulary, text, node).into_iter().for_each(|part| add(part, None));
        }
    }
    for comment in parsed.comments() {
        add(lines(text, comment), Some(FoldingRangeKind::Comment));
    }
    let range = |(first, (last, kind)): (usize, (usize, Option<FoldingRangeKind>))| FoldingRange {
        start_line: first as u32,
        end_line: last as u32,
        kind,
        ..FoldingRange::default()
    };
    folds.into_iter().map(range).collect()
}

/// The first and last lines of each part of `node`. A child that begins a line, no further in than
/// the node's first line, begins a part: so `else` and `}` stay in sight, and a list is no fold.
fn parts(vocabulary: &Vocabulary, text: &Text, node: Node<'_>) -> Vec<(usize, usize)> {
    let (first, last) = lines(text, node.span().range());
    let children: Vec<Node<'_>> = node.children().filter(|it| !it.span().is_empty()).collect();
    let (Some(&opening), Some(&closing)) = (children.first(), children.last()) else {
        return vec![(first, last)];
    };
    let margin = indentation(text, first).len();
    let begins_part = |child: &Node<'_>| {
        let indentation = indentation(text, text.line_of(child.span().start));
        indentation.end == child.span().start && indentation.len() <= margin
    };
    let parts = children.chunk_by(|_, next| !begins_part(next)).filter(|part| part.len() > 1);
    let mut parts: Vec<(usize, usize)> = parts
        .map(|part| lines(text, part[0].span().start..part[part.len() - 1].span().end))
        .filter(|(first, last)| first < last)
        .collect();
    // What brackets hold folds even if it is not indented.
    if parts.is_empty() && vocabulary.is_literal(opening) && vocabulary.is_literal(closing) {
        parts.push((first, last - 1));
    }
    parts
}

fn lines(text: &Text, bytes: Range<usize>) -> (usize, usize) {
    (text.line_of(bytes.start), text.line_of(bytes.end.saturating_sub(1).max(bytes.start)))
}

fn indentation(text: &Text, line: usize) -> Range<usize> {
    let line = text.line(line);
    line.start..line.end - text.as_str()[line].trim_start().len()
}
