//! How a table's events make values. Only the macro reads this.
//!
//! Values wait on stacks. Each token and nonterminal belongs to a [`Source`], which pushes the same
//! things wherever it stands: its value, its span, both or nothing. A reduction pops all that its
//! children pushed, so `$x` and `@x` cost no reduction of their own.

use super::interner::Interner;
use crate::diagnostic::Place;
use crate::syntax::{Attributes, Binding, Name};
use proc_macro2::Group;
use pwd_core::table::{AlternativeId, SymbolId, TokenId};
use std::collections::{BTreeMap, BTreeSet};

/// An index into [`Plan::types`].
pub type TypeId = usize;

/// All that the macro needs beside the table and the syntax.
#[derive(Default)]
pub struct Plan {
    pub types: Interner<Type>,
    /// The sources that push a value, with its type.
    pub values: BTreeMap<Source, TypeId>,
    /// The sources that push their span.
    pub spans: BTreeSet<Source>,
    pub reductions: Vec<Reduction>,
    /// Each entry's rule, and where its value comes from.
    pub entries: Vec<(usize, Source)>,
    /// The rules that make variants of another rule's `enum`, each with that rule.
    pub contributors: BTreeMap<usize, usize>,
    /// For each of those, and each `enum` and `struct` rule, the fields of each of its alternatives.
    pub fields: BTreeMap<usize, Vec<Vec<Field>>>,
    /// For each token, its index in the grammar's declarations.
    pub declarations: Vec<Option<usize>>,
    /// For each `via` function of the table, the same.
    pub vias: Vec<usize>,
    /// For each `if` guard of the table, the same.
    pub conditions: Vec<usize>,
    /// For a token that can tie, the alternative that reads a tie as it. That counts as its shift.
    pub tie_readings: BTreeMap<TokenId, AlternativeId>,
    /// The helper of each `any`.
    pub wildcards: Vec<SymbolId>,
    /// For a grammar with mistakes, which has no reductions, the actions of its rules.
    pub actions: Vec<TypedAction>,
}

impl Plan {
    /// The rule that declares the type which `rule` makes.
    pub fn owner(&self, rule: usize) -> usize {
        self.contributors.get(&rule).copied().unwrap_or(rule)
    }
}

/// The type of a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Unit,
    /// `&'input str`
    Text,
    Span,
    Option(TypeId),
    Vec(TypeId),
    Spanned(TypeId),
    Tuple(Vec<TypeId>),
    /// The type written on a token's declaration.
    Token(usize),
    /// The type written on a rule, with those of its arguments.
    Written(usize, Vec<TypeId>),
    /// The type that an `enum` or `struct` rule declares, with those of its arguments.
    Generated(usize, Vec<TypeId>),
    /// The enum that `=> Op::Add` names.
    Tag(String),
    /// In the fields of a generic `enum` or `struct`, one of its parameters.
    Parameter(usize),
    /// That of a group with an action, which only rustc knows. The number tells groups apart.
    Inferred(usize),
    /// That of a name that is not declared.
    Unknown,
}

/// The symbols that stand for one thing in the grammar, and so push alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Source {
    Token(TokenId),
    /// A rule, or one instance of a generic rule.
    Rule(usize),
    /// The repetitions of one item with one separator.
    List(usize),
    /// An item that has a nonterminal to itself.
    Helper(usize),
}

/// One piece of code, shared by all the table's alternatives that came from one that was written.
pub struct Reduction {
    pub yields: Source,
    pub build: Build,
    /// The items that the value is built from.
    pub kept: Vec<usize>,
    /// Each of those alternatives, with how it reads each item.
    pub variants: Vec<(AlternativeId, Vec<Reading>)>,
    pub place: Place,
    /// Where each item is, and the attributes of the rule and of the alternative. A helper that
    /// was not written as an alternative has neither.
    pub item_places: Vec<Place>,
    pub attributes: Vec<Attributes>,
}

/// An action, with the type of each name that it is given.
pub struct TypedAction {
    pub code: Group,
    pub bindings: Vec<(Binding, TypeId)>,
}

/// How a reduction makes its value from the kept items.
pub enum Build {
    /// One is itself, several are a tuple, none is `()`.
    Tuple,
    /// The user's code, with a binding for each.
    Action(Group, Vec<Binding>),
    /// They are the fields of the variant or the `struct` that this alternative makes.
    Construct { rule: usize, alternative: usize },
    /// A list of the one element.
    First,
    /// A list, and one more element.
    Push,
    /// Two lists, one after the other.
    Append,
}

/// What an item left on the stacks, and what its value is.
#[derive(Clone, Debug, PartialEq)]
pub enum Reading {
    /// One symbol.
    Child(Source, Take),
    Unit,
    /// A literal that left nothing.
    Literal(String),
    /// `Op::Add`
    Tag(String, String),
    Absent,
    Present(Box<Reading>),
    NoElements,
    /// Several items, whose value is the tuple of the kept ones.
    Sequence {
        parts: Vec<Reading>,
        kept: Vec<usize>,
    },
}

/// The value of a child.
#[derive(Clone, Debug, PartialEq)]
pub enum Take {
    /// What it pushed, or else `()`.
    Value,
    Unit,
    Literal(String),
    Text,
    /// Its text, or this literal if recovery inserted it.
    TextOr(String),
    Span,
    Spanned(Box<Take>),
}

/// A field of a generated type.
pub struct Field {
    pub name: Option<Name>,
    pub value_type: TypeId,
    pub place: Place,
}

impl Take {
    pub(super) fn needs_span(&self) -> bool {
        matches!(self, Self::Text | Self::TextOr(_) | Self::Span | Self::Spanned(_))
    }
}

impl Reading {
    /// Calls `visit` with the source of each child, left to right.
    pub fn for_each_source(&self, visit: &mut impl FnMut(Source)) {
        match self {
            Self::Child(source, _) => visit(*source),
            Self::Present(inner) => inner.for_each_source(visit),
            Self::Sequence { parts, .. } => {
                for part in parts {
                    part.for_each_source(visit);
                }
            }
            Self::Unit | Self::Literal(_) | Self::Tag(..) | Self::Absent | Self::NoElements => {}
        }
    }
}
