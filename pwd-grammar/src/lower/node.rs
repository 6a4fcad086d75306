//! A grammar with its names resolved and its generic rules instantiated. Equal items are one node,
//! which is why equal repetitions and options share a nonterminal.

use super::interner::Interner;
use crate::diagnostic::Place;
use crate::syntax::{Alternative, Ending, Terminal};
use proc_macro2::Group;
use pwd_core::table::TokenId;
use std::hash::{Hash, Hasher};

/// An index into [`Resolved::nodes`]. A node's parts have lower ids than it has.
pub(super) type NodeId = usize;

#[derive(Default)]
pub(super) struct Resolved<'g> {
    pub nodes: Interner<Node<'g>>,
    pub facts: Vec<Facts>,
    /// The alternatives of each [`Node::Rule`].
    pub bodies: std::collections::HashMap<NodeId, Vec<Sequence<'g>>>,
    /// The node of each rule. For a generic rule, its arguments are its own parameters.
    pub rules: Vec<NodeId>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Node<'g> {
    /// With the skips that go with it, since modules that skip differently share no token.
    Terminal(&'g Terminal, pwd_core::table::SkipSet),
    /// A token by its name, or `error`.
    Token(TokenId),
    /// A rule, with its arguments.
    Rule(usize, Vec<NodeId>),
    /// Stands for any argument where the fields of a generic type are worked out. Never lowered.
    Parameter(usize),
    /// A name that is not declared. Never lowered.
    Unknown,
    Any,
    Not(Vec<TokenId>),
    Only(Vec<TokenId>),
    /// Stands last in an alternative that ends with `=> Op::Add`, to give that value.
    Tag(&'g str, &'g str),
    Glued,
    End,
    Group(Vec<Sequence<'g>>),
    Optional(NodeId),
    Repeat(Repeat),
    Text(NodeId),
    Spanned(NodeId),
    /// An option or a repetition that would rather stop.
    Lazy(NodeId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Repeat {
    pub item: NodeId,
    pub separator: Option<NodeId>,
    pub trailing: bool,
    pub min: u32,
    pub max: Option<u32>,
}

/// What is known of a node from its parts alone.
pub(super) struct Facts {
    /// Where it was first written.
    pub place: Place,
    /// Whether it can stand for no symbol at all. This does not look into rules.
    pub can_vanish: bool,
    /// How many items it has when written out.
    pub size: usize,
    /// Whether its value is needed anywhere.
    pub is_used: bool,
}

/// An alternative of a rule or a group.
pub(super) struct Sequence<'g> {
    pub items: Vec<NodeId>,
    /// The items that its value is made of.
    pub kept: Vec<usize>,
    pub written: &'g Alternative,
}

impl<'g> Sequence<'g> {
    pub fn action(&self) -> Option<&'g Group> {
        match &self.written.ending {
            Ending::Action(code) => Some(code),
            _ => None,
        }
    }

    /// Two actions are never the same: their names and types may differ where their text does not.
    fn key(&self) -> (&[NodeId], &[usize], i32, Option<*const Group>) {
        (&self.items, &self.kept, self.written.rank, self.action().map(std::ptr::from_ref))
    }
}

impl PartialEq for Sequence<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Sequence<'_> {}

impl Hash for Sequence<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl Node<'_> {
    fn parts(&self) -> Vec<NodeId> {
        match self {
            Self::Rule(_, arguments) => arguments.clone(),
            Self::Group(sequences) => sequences.iter().flat_map(|s| &s.items).copied().collect(),
            Self::Optional(item) | Self::Text(item) | Self::Spanned(item) | Self::Lazy(item) => {
                vec![*item]
            }
            Self::Repeat(repeat) => std::iter::once(repeat.item).chain(repeat.separator).collect(),
            _ => Vec::new(),
        }
    }
}

impl<'g> Resolved<'g> {
    /// The id of `node`, and whether it is new.
    pub fn insert(&mut self, node: Node<'g>, place: &Place) -> (NodeId, bool) {
        let (id, is_new) = self.nodes.insert(node);
        if is_new {
            let parts = self.nodes[id].parts();
            let parts = parts.iter().map(|&part| &self.facts[part]);
            self.facts.push(Facts {
                place: place.clone(),
                can_vanish: self.can_vanish(&self.nodes[id]),
                size: parts.fold(1, |size, facts| facts.size.saturating_add(size)),
                is_used: false,
            });
        }
        (id, is_new)
    }

    fn can_vanish(&self, node: &Node<'_>) -> bool {
        match node {
            Node::Terminal(terminal, _) => {
                matches!(terminal, Terminal::Literal { text, .. } if text.is_empty())
            }
            Node::Token(_) | Node::Any | Node::Rule(..) | Node::Parameter(_) | Node::Unknown => {
                false
            }
            Node::Not(_) | Node::Only(_) | Node::Glued | Node::End | Node::Optional(_) => true,
            Node::Tag(..) => true,
            Node::Group(sequences) => sequences.iter().any(|s| self.all_can_vanish(&s.items)),
            Node::Repeat(repeat) => repeat.min == 0,
            Node::Text(item) | Node::Spanned(item) | Node::Lazy(item) => {
                self.facts[*item].can_vanish
            }
        }
    }

    pub fn all_can_vanish(&self, items: &[NodeId]) -> bool {
        items.iter().all(|&item| self.facts[item].can_vanish)
    }

    /// Finds the nodes whose values are needed, so that nothing is built for the others.
    pub fn mark_used(&mut self) {
        let mut pending: Vec<NodeId> = self.bodies.values().flatten().flat_map(kept).collect();
        for id in 0..self.nodes.len() {
            if let Node::Group(sequences) = &self.nodes[id] {
                pending.extend(sequences.iter().filter(|s| s.action().is_some()).flat_map(kept));
            }
        }
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut self.facts[id].is_used, true) {
                continue;
            }
            match &self.nodes[id] {
                Node::Group(sequences) => pending.extend(sequences.iter().flat_map(kept)),
                Node::Optional(item) | Node::Spanned(item) | Node::Lazy(item) => {
                    pending.push(*item)
                }
                Node::Repeat(repeat) => pending.push(repeat.item),
                _ => {}
            }
        }
    }
}

fn kept(sequence: &Sequence<'_>) -> Vec<NodeId> {
    sequence.kept.iter().map(|&index| sequence.items[index]).collect()
}
