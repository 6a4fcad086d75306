//! A forest as a Graphviz graph, drawn outwards from its root until the drawing is full.

use super::view::{Child, Prefix, View};
use crate::Span;
use crate::dot::Label;
use crate::engine::packed::{NodeId, Pack, TOKEN};
use crate::hash::{Map, Set};
use crate::table::{Role, SymbolId};
use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

/// A drawing stops growing after so many edges. Nobody can read more, and layout gets slow.
const MOST_EDGES: usize = 1000;

const RULE: &str = "shape=box, style=filled, fillcolor=\"#e8eefc\"";
const AMBIGUOUS: &str = "shape=box, style=filled, fillcolor=\"#ffe9b3\"";
const LEAF: &str = "shape=box, style=filled, fillcolor=\"#e3f5e1\"";
const CHOICE: &str = "shape=circle, style=filled, fillcolor=\"#ffe9b3\", margin=0, width=0.3";
const CUT: &str = "shape=box, style=dashed";

/// A node whose packs are still to be drawn.
#[derive(Clone, Copy)]
enum Pending<'a> {
    Symbol(NodeId),
    /// The start of a body that can be split in several ways.
    Prefix(Prefix<'a>),
}

struct Drawing<'a> {
    view: View<'a>,
    /// Gives a span as the caller counts it.
    place: &'a dyn Fn(Span) -> Span,
    nodes: String,
    edges: String,
    room: usize,
    pending: VecDeque<Pending<'a>>,
    /// Each symbol and span has one box, though the forest has a node for each context of it.
    boxes: Map<(SymbolId, Span), NodeId>,
    drawn: Set<NodeId>,
    drawn_leaves: Set<Span>,
}

pub(super) fn draw(view: View<'_>, root: NodeId, place: &dyn Fn(Span) -> Span) -> String {
    let mut drawing = Drawing {
        place,
        view,
        nodes: String::new(),
        edges: String::new(),
        room: MOST_EDGES,
        pending: VecDeque::new(),
        boxes: Map::default(),
        drawn: Set::default(),
        drawn_leaves: Set::default(),
    };
    drawing.root(root);
    while let Some(pending) = drawing.pending.pop_front() {
        drawing.expand(pending);
    }
    format!("digraph forest {{\n  ordering=out;\n{}{}}}\n", drawing.nodes, drawing.edges)
}

impl<'a> Drawing<'a> {
    /// Precedence may have split the entry's rule into several nodes.
    fn root(&mut self, root: NodeId) {
        let splits = self.view.forest.packs(root);
        if splits.len() > 1 {
            let label = self.title(splits[0].right);
            self.node(&format!("n{root}"), AMBIGUOUS, &label);
        }
        for (number, split) in (1..).zip(splits) {
            let target = self.meet(Pending::Symbol(split.right));
            if splits.len() > 1 {
                let choice = self.choice(&format!("n{root}"), number);
                self.edge(&choice, &target);
            }
        }
    }

    fn expand(&mut self, pending: Pending<'a>) {
        let (id, label) = match pending {
            Pending::Symbol(node) => (node, self.title(node)),
            Pending::Prefix(Prefix { frame, .. }) => (frame, self.spanned("(part)", frame)),
        };
        let name = format!("n{id}");
        if self.room == 0 {
            return self.node(&name, CUT, &format!("{label} ..."));
        }
        let ways = self.ways(pending);
        let is_ambiguous = ways.len() > 1;
        self.node(&name, if is_ambiguous { AMBIGUOUS } else { RULE }, &label);
        for (number, (before, children)) in (1..).zip(ways) {
            if self.room == 0 {
                return self.cut(&name);
            }
            let parent = if is_ambiguous { self.choice(&name, number) } else { name.clone() };
            if let Some(before) = before {
                let target = self.meet(Pending::Prefix(before));
                self.edge(&parent, &target);
            }
            self.children(&parent, children);
        }
    }

    /// The readings of a node, with one for each place where the last choice in a body can fall.
    fn ways(&self, pending: Pending<'a>) -> Vec<(Option<Prefix<'a>>, Vec<Child>)> {
        let (view, forest) = (self.view, self.view.forest);
        let bodies = match pending {
            Pending::Prefix(prefix) => [(Some(prefix), Vec::new())].into(),
            Pending::Symbol(node) => {
                let body = |&reading| view.children(node, reading, |it| only_pack(view, it));
                forest.packs(node).iter().take(self.room + 1).map(body).collect::<Vec<_>>()
            }
        };
        let mut ways = Vec::new();
        for (before, after) in bodies {
            let Some(prefix) = before else {
                ways.push((None, after));
                continue;
            };
            let wanted = (self.room + 2).saturating_sub(ways.len());
            for &split in forest.packs(prefix.frame).iter().take(wanted) {
                let choose =
                    |it| if it == prefix.frame { Some(split) } else { only_pack(view, it) };
                let (before, children) = view.read_back(prefix, choose);
                ways.push((before, [children, after.clone()].concat()));
            }
        }
        ways
    }

    /// Groups and repetitions lie flat in their parent, as in a tree, unless they hold a choice.
    fn children(&mut self, parent: &str, mut children: Vec<Child>) {
        children.reverse();
        // Bounds the work on a long list, whose first element lies deepest.
        let mut unfoldings = self.room / 4;
        while let Some(child) = children.pop() {
            if self.room == 0 {
                return self.cut(parent);
            }
            if let Some(inner) = self.flat(child.node).filter(|_| unfoldings > 0) {
                unfoldings -= 1;
                children.extend(inner.into_iter().rev());
                continue;
            }
            let target = match child.node {
                TOKEN => self.leaf(child.span),
                node => self.meet(Pending::Symbol(node)),
            };
            self.edge(parent, &target);
        }
    }

    fn flat(&self, node: NodeId) -> Option<Vec<Child>> {
        let view = self.view;
        view.role(node).filter(|&role| role != Role::Rule)?;
        let (before, children) =
            view.children(node, only_pack(view, node)?, |it| only_pack(view, it));
        before.is_none().then_some(children)
    }

    fn title(&self, node: NodeId) -> String {
        match self.view.nonterminal(node).role {
            Role::Rule => self.spanned(self.view.rule_name(node), node),
            Role::Repetition => self.spanned("(repetition)", node),
            Role::Group | Role::Token(_) | Role::Start => self.spanned("(group)", node),
        }
    }

    fn spanned(&self, name: &str, node: NodeId) -> String {
        format!("{name} {:?}", (self.place)(self.view.forest.node(node).span()).range())
    }

    /// The name of a node, which will be drawn in its turn.
    fn meet(&mut self, pending: Pending<'a>) -> String {
        let id = match pending {
            Pending::Symbol(id) => {
                let node = self.view.forest.node(id);
                *self.boxes.entry((node.symbol, node.span())).or_insert(id)
            }
            Pending::Prefix(prefix) => prefix.frame,
        };
        if self.drawn.insert(id) {
            self.pending.push_back(pending);
        }
        format!("n{id}")
    }

    fn leaf(&mut self, span: Span) -> String {
        let name = format!("t{}_{}", span.start, span.end);
        if self.drawn_leaves.insert(span) {
            self.node(&name, LEAF, &self.view.quote(span));
        }
        name
    }

    fn choice(&mut self, parent: &str, number: usize) -> String {
        let name = format!("{parent}_{number}");
        self.node(&name, CHOICE, &format!("{number}"));
        self.edge(parent, &name);
        name
    }

    fn cut(&mut self, parent: &str) {
        let name = format!("{parent}_cut");
        self.node(&name, CUT, "...");
        self.edge(parent, &name);
    }

    fn node(&mut self, name: &str, look: &str, label: &str) {
        _ = writeln!(self.nodes, "  {name} [{look}, label={}];", Label(label));
    }

    fn edge(&mut self, from: &str, to: &str) {
        self.room = self.room.saturating_sub(1);
        _ = writeln!(self.edges, "  {from} -> {to};");
    }
}

fn only_pack(view: View<'_>, node: NodeId) -> Option<Pack> {
    if let [only] = view.forest.packs(node) { Some(*only) } else { None }
}
