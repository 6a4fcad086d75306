//! A `.g4` file as it was written, without its code. All offsets are among all the files.

use super::sets::Set;
use crate::files::File;
use crate::print::Bytes;
use std::sync::Arc;

pub(super) struct Unit {
    pub file: Arc<File>,
    pub kind: Kind,
    pub name: Name,
    /// From `tokenVocab`.
    pub vocabulary: Option<Name>,
    /// From `caseInsensitive`.
    pub ignores_case: Option<bool>,
    pub imports: Vec<Name>,
    /// From `tokens { .. }`.
    pub tokens: Vec<Name>,
    /// From `channels { .. }`.
    pub channels: Vec<Name>,
    pub modes: Vec<Name>,
    pub rules: Vec<Rule>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Lexer,
    Parser,
    Combined,
}

#[derive(Clone)]
pub(super) struct Name {
    pub text: String,
    pub bytes: Bytes,
}

pub(super) struct Rule {
    pub name: Name,
    /// Whether it is the first of its file.
    pub is_first: bool,
    /// Whether a blank line comes before it.
    pub is_set_apart: bool,
    pub is_fragment: bool,
    /// `None` in the default mode.
    pub mode: Option<String>,
    pub ignores_case: Option<bool>,
    pub alternatives: Vec<Alternative>,
    pub commands: Vec<Command>,
}

/// `skip` or `pushMode(X)`, after a `->`.
pub(super) struct Command {
    pub name: Name,
    pub argument: Option<Name>,
}

pub(super) struct Alternative {
    /// From `<assoc=right>`.
    pub is_right: bool,
    pub elements: Vec<Element>,
    pub bytes: Bytes,
}

pub(super) struct Element {
    pub label: Option<String>,
    pub shape: Shape,
    pub bytes: Bytes,
}

pub(super) enum Shape {
    /// `None` if it has half of a surrogate pair, which no text has.
    Literal(Option<String>),
    /// `[a-z]` or `'a'..'z'`
    Set(Set),
    /// A rule, a token or `EOF`.
    Reference(String),
    /// `.`
    Any,
    /// `~x`
    Not(Box<Element>),
    Group(Vec<Alternative>),
    /// With `?`, `*` or `+`.
    Repeat {
        element: Box<Element>,
        sign: char,
        is_lazy: bool,
    },
}

pub(super) fn is_token(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl Rule {
    pub fn is_token(&self) -> bool {
        is_token(&self.name.text)
    }

    pub fn command(&self, name: &str) -> Option<&Command> {
        self.commands.iter().rfind(|command| command.name.text == name)
    }

    /// All its elements at any depth, in the order written.
    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        let mut pending: Vec<&Element> =
            self.alternatives.iter().flat_map(|it| &it.elements).rev().collect();
        std::iter::from_fn(move || {
            let element = pending.pop()?;
            match &element.shape {
                Shape::Not(inner) | Shape::Repeat { element: inner, .. } => pending.push(inner),
                Shape::Group(all) => pending.extend(all.iter().flat_map(|it| &it.elements).rev()),
                Shape::Literal(_) | Shape::Set(_) | Shape::Reference(_) | Shape::Any => {}
            }
            Some(element)
        })
    }

    /// The names that it refers to, each with its place.
    pub fn references(&self) -> impl Iterator<Item = (&str, &Bytes)> {
        self.elements().filter_map(|element| match &element.shape {
            Shape::Reference(name) => Some((name.as_str(), &element.bytes)),
            _ => None,
        })
    }
}

impl Element {
    pub fn is_reference_to(&self, name: &str) -> bool {
        matches!(&self.shape, Shape::Reference(it) if it == name)
    }

    /// What a `~` before it leaves out: itself, or the alternatives of a group of single elements.
    pub fn members(&self) -> Option<Vec<&Self>> {
        let Shape::Group(alternatives) = &self.shape else { return Some(vec![self]) };
        let mut members = Vec::new();
        for alternative in alternatives {
            let [only] = &alternative.elements[..] else { return None };
            members.extend(only.members()?);
        }
        Some(members)
    }
}
