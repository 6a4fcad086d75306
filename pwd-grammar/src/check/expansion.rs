//! The grammar as a graph of what it matches, with each use of a generic rule written out.
//!
//! It bounds the grammar's size for the lowering, and the lints work on it. It can be made of a
//! grammar with mistakes, so that one mistake hides no other.

use super::scope::{Meaning, Scope};
use crate::diagnostic::{Place, Report};
use crate::limits;
use crate::syntax::{Alternative, Item, ItemKind, Rule, Terminal};
use std::collections::HashMap;

/// An index into [`Expansion::shapes`].
pub(crate) type Node = usize;

/// What a node matches. Equal shapes are one node.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape<'a> {
    Terminal(&'a Terminal),
    /// Some text that is not empty: a token, a parameter with no argument, or a mistake.
    Opaque(&'a str),
    /// `!`, `~` or `eof`.
    Guard,
    /// A rule, by its index, with its arguments.
    Instance(usize, Vec<Node>),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Repeat(Repeat),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Repeat {
    pub item: Node,
    pub min: u32,
    pub max: Option<u32>,
    pub separator: Option<Node>,
    pub trailing: bool,
}

/// A repetition where it was written.
pub(crate) struct Site<'a> {
    pub repeat: Repeat,
    pub item: &'a Item,
    pub rule: &'a Rule,
    /// The alternative of the rule that it lies in.
    pub alternative: &'a Alternative,
}

#[derive(Default)]
pub(crate) struct Expansion<'a> {
    /// The first are the rules in the order written, a generic one with opaque arguments.
    pub shapes: Vec<Shape<'a>>,
    /// For each instance, a node for each alternative of its rule.
    pub bodies: Vec<Vec<Node>>,
    pub repetitions: Vec<Site<'a>>,
}

/// The size of a node as a tree of items, in which an instance holds its arguments.
#[derive(Clone, Copy, Default)]
struct Measure {
    items: usize,
    height: usize,
}

struct Builder<'s, 'a> {
    scope: &'s Scope<'a>,
    expansion: Expansion<'a>,
    nodes: HashMap<Shape<'a>, Node>,
    measures: Vec<Measure>,
    items: usize,
    /// The first use of a generic rule whose arguments nest too deep.
    too_deep: Option<&'a Place>,
}

/// Where an item is being expanded.
#[derive(Clone, Copy)]
struct Setting<'s, 'a> {
    rule: &'a Rule,
    alternative: &'a Alternative,
    arguments: &'s [Node],
}

impl<'a> Expansion<'a> {
    /// Gives `None` for a grammar that passes a limit. No generic rule may expand without end.
    pub fn new(scope: &Scope<'a>, report: &mut Report) -> Option<Self> {
        let mut builder = Builder::new(scope);
        let mut node = 0;
        while let Some(shape) = builder.expansion.shapes.get(node) {
            if let Shape::Instance(index, arguments) = shape.clone() {
                let rule = &scope.grammar.rules[index];
                builder.expansion.bodies[node] = builder.body(rule, &arguments);
                if !builder.is_within_limits(rule, report) {
                    return None;
                }
            }
            node += 1;
        }
        Some(builder.expansion)
    }

    /// The nodes that `node` is made of.
    pub fn children(&self, node: Node) -> Vec<Node> {
        match &self.shapes[node] {
            Shape::Instance(..) => self.bodies[node].clone(),
            shape => shape.parts(),
        }
    }
}

impl Shape<'_> {
    /// The nodes that are written inside it.
    fn parts(&self) -> Vec<Node> {
        match self {
            Shape::Terminal(_) | Shape::Opaque(_) | Shape::Guard => Vec::new(),
            Shape::Instance(_, parts) | Shape::Sequence(parts) | Shape::Choice(parts) => {
                parts.clone()
            }
            Shape::Repeat(repeat) => [repeat.item].into_iter().chain(repeat.separator).collect(),
        }
    }
}

impl<'s, 'a> Builder<'s, 'a> {
    fn new(scope: &'s Scope<'a>) -> Self {
        let rules = &scope.grammar.rules;
        // The rules' places are kept first, since their opaque arguments are nodes too.
        let expansion = Expansion {
            shapes: vec![Shape::Guard; rules.len()],
            bodies: vec![Vec::new(); rules.len()],
            repetitions: Vec::new(),
        };
        let measures = vec![Measure { items: 1, height: 0 }; rules.len()];
        let mut builder =
            Self { scope, expansion, nodes: HashMap::new(), measures, items: 0, too_deep: None };
        for (index, rule) in rules.iter().enumerate() {
            let arguments = rule.parameters.iter().map(|it| builder.node(Shape::Opaque(&it.text)));
            let shape = Shape::Instance(index, arguments.collect());
            builder.nodes.insert(shape.clone(), index);
            builder.expansion.shapes[index] = shape;
        }
        builder
    }

    fn is_within_limits(&self, rule: &Rule, report: &mut Report) -> bool {
        if let Some(place) = self.too_deep {
            let limit = limits::NESTING;
            let message = format!("these arguments come to nest deeper than the limit of {limit}");
            report.error(place, message, "make one of the inner arguments a rule of its own");
        } else if self.items > limits::ITEMS {
            let limit = limits::ITEMS;
            let message = format!("here the grammar grows past the limit of {limit} items");
            let help = "each use of a generic rule with new arguments counts again, and so does \
                        each step of a counted repetition: use fewer of them";
            report.error(&rule.name.place, message, help);
        }
        self.too_deep.is_none() && self.items <= limits::ITEMS
    }

    fn node(&mut self, shape: Shape<'a>) -> Node {
        if let Some(&node) = self.nodes.get(&shape) {
            return node;
        }
        let mut measure = Measure { items: 1, height: 0 };
        // A sequence is no item, and so no level.
        let step = usize::from(!matches!(shape, Shape::Sequence(_)));
        for part in shape.parts() {
            measure.items = measure.items.saturating_add(self.measures[part].items);
            measure.height = measure.height.max(self.measures[part].height + step);
        }
        self.count(match &shape {
            Shape::Instance(..) => measure.items,
            Shape::Repeat(repeat) => repeat.max.unwrap_or(repeat.min) as usize,
            _ => 0,
        });
        self.measures.push(measure);
        self.expansion.shapes.push(shape.clone());
        self.expansion.bodies.push(Vec::new());
        self.nodes.insert(shape, self.measures.len() - 1);
        self.measures.len() - 1
    }

    fn count(&mut self, items: usize) {
        self.items = self.items.saturating_add(items);
    }

    fn body(&mut self, rule: &'a Rule, arguments: &[Node]) -> Vec<Node> {
        if rule.alternatives.is_empty() {
            return vec![self.node(Shape::Opaque(&rule.name.text))];
        }
        let expand =
            |alternative| self.sequence(alternative, Setting { rule, alternative, arguments });
        rule.alternatives.iter().map(expand).collect()
    }

    fn sequence(&mut self, alternative: &'a Alternative, setting: Setting<'_, 'a>) -> Node {
        self.count(usize::from(alternative.items.is_empty()));
        let parts = alternative.items.iter().map(|item| self.item(item, setting)).collect();
        self.node(Shape::Sequence(parts))
    }

    fn item(&mut self, item: &'a Item, setting: Setting<'_, 'a>) -> Node {
        self.count(1);
        let shape = match &item.kind {
            ItemKind::Terminal(terminal) => Shape::Terminal(terminal),
            ItemKind::Not(_) | ItemKind::Ahead(_) | ItemKind::Glued => Shape::Guard,
            ItemKind::Text(inner) | ItemKind::Spanned(inner) => {
                Shape::Choice(vec![self.item(inner, setting)])
            }
            ItemKind::Optional(inner) => Shape::Choice(vec![
                self.node(Shape::Sequence(Vec::new())),
                self.item(inner, setting),
            ]),
            ItemKind::Group(alternatives) => {
                Shape::Choice(alternatives.iter().map(|it| self.sequence(it, setting)).collect())
            }
            ItemKind::Repeat { item: inner, min, max, separator } => {
                let repeat = Repeat {
                    item: self.item(inner, setting),
                    min: *min,
                    max: *max,
                    separator: separator.as_ref().map(|it| self.item(&it.item, setting)),
                    trailing: separator.as_ref().is_some_and(|it| it.trailing),
                };
                let Setting { rule, alternative, .. } = setting;
                self.expansion.repetitions.push(Site { repeat, item, rule, alternative });
                Shape::Repeat(repeat)
            }
            ItemKind::Reference { name, arguments } => {
                return self.reference(item, &name.text, arguments, setting);
            }
        };
        self.node(shape)
    }

    fn reference(
        &mut self,
        item: &'a Item,
        name: &'a str,
        arguments: &'a [Item],
        setting: Setting<'_, 'a>,
    ) -> Node {
        let rules = &self.scope.grammar.rules;
        let shape = match (self.scope.meaning(name, setting.rule), arguments) {
            (Some(Meaning::Parameter(index)), []) => return setting.arguments[index],
            (Some(Meaning::Rule(index)), _) if rules[index].parameters.len() == arguments.len() => {
                Shape::Instance(index, arguments.iter().map(|it| self.item(it, setting)).collect())
            }
            (Some(Meaning::Text | Meaning::Lazy), [inner]) => {
                Shape::Choice(vec![self.item(inner, setting)])
            }
            (Some(Meaning::Eof), []) => Shape::Guard,
            _ => Shape::Opaque(name),
        };
        let node = self.node(shape);
        if self.measures[node].height > limits::NESTING {
            self.too_deep.get_or_insert(&item.place);
        }
        node
    }
}
