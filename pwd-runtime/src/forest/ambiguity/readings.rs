//! The two readings at a site, one level deep: below that level they need not differ.

use super::site::{Site, Way};
use crate::Span;
use crate::engine::packed::{NIL, NodeId, TOKEN};
use crate::forest::view::{Child, View};
use crate::table::{AlternativeId, Role, RuleId};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// A reading shows at most this many parts, and this many of them before the first that differs.
const MOST_PARTS: usize = 6;
const PARTS_BEFORE: usize = 3;

pub(super) struct Readings<'a> {
    pub view: View<'a>,
    /// For a repetition, only the elements on which the readings disagree.
    pub span: Span,
    pub role: Role,
    pub rule: RuleId,
    pub both: [Reading; 2],
}

pub(super) struct Reading {
    pub alternative: AlternativeId,
    pub parts: Vec<Part>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Part {
    pub span: Span,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Token,
    Rule(RuleId),
    /// A group, a repetition, or one element of a repetition.
    Group,
}

impl<'a> Readings<'a> {
    pub fn at(view: View<'a>, site: &Site) -> Self {
        let node = site.ways[0].node;
        let (role, mut span) = (view.nonterminal(node).role, view.forest.node(node).span());
        let mut parts = site.ways.map(|way| parts_of(view, &children(view, way)));
        if role == Role::Repetition {
            parts = disputed_elements(view, site.ways);
            let ends = parts.iter().flatten().map(|part| part.span).filter(|it| !it.is_empty());
            let covered =
                ends.reduce(|a, b| Span { start: a.start.min(b.start), end: a.end.max(b.end) });
            span = covered.unwrap_or(Span { start: span.end, end: span.end });
        }
        let both = [0, 1].map(|index| Reading {
            alternative: site.ways[index].reading.right,
            parts: core::mem::take(&mut parts[index]),
        });
        Self { view, span, role, rule: site.rule, both }
    }

    /// The number of parts that the readings begin with alike.
    fn agreed(&self) -> usize {
        let [a, b] = &self.both;
        a.parts.iter().zip(&b.parts).take_while(|(a, b)| a == b).count()
    }

    /// Each reading as a tree prints, but with each child folded into its text.
    pub fn outlines(&self) -> [String; 2] {
        self.both.each_ref().map(|Reading { parts, .. }| {
            let last_start = parts.len().saturating_sub(MOST_PARTS);
            let first = self.agreed().saturating_sub(PARTS_BEFORE).min(last_start);
            let end = parts.len().min(first + MOST_PARTS);
            let mut words: Vec<String> = Vec::new();
            words.extend((self.role == Role::Rule).then(|| self.name(self.rule).into()));
            words.extend((first > 0).then(|| "...".into()));
            words.extend(parts[first..end].iter().map(|&part| self.folded(part)));
            words.extend((end < parts.len()).then(|| "...".into()));
            match words.join(" ") {
                words if self.role == Role::Rule => format!("({words})"),
                words if words.is_empty() => "\"\"".into(),
                words => words,
            }
        })
    }

    fn name(&self, rule: RuleId) -> &'a str {
        &self.view.table.rules[rule as usize].name
    }

    fn folded(&self, Part { span, kind }: Part) -> String {
        match kind {
            Kind::Token => self.view.quote(span),
            Kind::Rule(rule) if span.is_empty() => format!("({})", self.name(rule)),
            Kind::Rule(rule) => format!("({} {})", self.name(rule), self.view.quote(span)),
            Kind::Group if span.is_empty() => "[]".into(),
            Kind::Group => format!("[{}]", self.view.quote(span)),
        }
    }
}

fn children(view: View<'_>, way: Way) -> Vec<Child> {
    let split = |frame| Some(view.forest.packs(frame)[usize::from(frame == way.fork)]);
    view.children(way.node, way.reading, split).1
}

fn parts_of(view: View<'_>, children: &[Child]) -> Vec<Part> {
    let kind = |node: NodeId| match view.role(node) {
        None => Kind::Token,
        Some(Role::Rule) => Kind::Rule(view.nonterminal(node).rule),
        Some(_) => Kind::Group,
    };
    children.iter().map(|child| Part { span: child.span, kind: kind(child.node) }).collect()
}

/// The last element of a repetition, and the repetition of those before it.
fn last_element(view: View<'_>, way: Way) -> (Option<Child>, Vec<Part>) {
    let children = children(view, way);
    let goes_on = view.table.alternatives[way.reading.right as usize].height_over_first == 0;
    match &children[..] {
        [before, element @ ..] if goes_on && before.node != TOKEN => {
            (Some(*before), parts_of(view, element))
        }
        element => (None, parts_of(view, element)),
    }
}

/// The elements of two readings of a repetition, back to where both have an element end.
fn disputed_elements(view: View<'_>, ways: [Way; 2]) -> [Vec<Part>; 2] {
    let [(before_a, a), (before_b, b)] = ways.map(|way| last_element(view, way));
    let end = |before: Option<Child>| before.map(|it| it.span.end);
    if end(before_a) == end(before_b) && a.is_empty() == b.is_empty() {
        return [a, b];
    }
    let place = view.forest.node(ways[0].node).span().end;
    let mut elements = [[as_one(&a, place)].to_vec(), [as_one(&b, place)].to_vec()];
    let mut befores = [before_a, before_b];
    while end(befores[0]) != end(befores[1]) {
        let side = usize::from(end(befores[1]) > end(befores[0]));
        let Some(Child { node, span }) = befores[side] else { break };
        let way = Way { node, reading: view.forest.packs(node)[0], fork: NIL };
        let (before, parts) = last_element(view, way);
        befores[side] = before;
        elements[side].push(as_one(&parts, span.end));
    }
    elements.iter_mut().for_each(|parts| parts.reverse());
    elements
}

/// The parts of an element that ends at `end`, as one part.
fn as_one(parts: &[Part], end: usize) -> Part {
    if let [only] = parts {
        return *only;
    }
    let start = parts.iter().find(|it| !it.span.is_empty()).map_or(end, |it| it.span.start);
    Part { span: Span { start, end }, kind: Kind::Group }
}
