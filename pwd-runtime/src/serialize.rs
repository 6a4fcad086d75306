//! Trees and errors for `serde`, in the shape of the command's JSON.

use crate::error::Error;
use crate::tree::{Node, Tree};
use alloc::format;
use pwd_core::bytes::{Shown, widen};
use serde::ser::{Error as _, SerializeSeq, SerializeStruct};
use serde::{Serialize, Serializer};

/// A serializer recurses on each level, and must fit in the stack of a thread in a debug build.
const DEEPEST: usize = 1000;

/// A node is `{"rule", "span": [start, end], "children"}` or `{"token", "span", "text"}`.
///
/// It fails if more than 1,000 rules are nested, where a serializer could overflow the stack.
impl Serialize for Tree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Nested { node: self.root(), depth: 1 }.serialize(serializer)
    }
}

#[derive(Clone, Copy)]
struct Nested<'tree> {
    node: Node<'tree>,
    depth: usize,
}

impl Serialize for Nested<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Some(rule) = self.node.rule() else { return token(self.node, serializer) };
        if self.depth > DEEPEST {
            return Err(S::Error::custom(format_args!(
                "cannot serialize a tree of more than {DEEPEST} levels"
            )));
        }
        let mut fields = serializer.serialize_struct("Rule", 3)?;
        fields.serialize_field("rule", rule)?;
        fields.serialize_field("span", &[self.node.span().start, self.node.span().end])?;
        fields.serialize_field("children", &Children(*self))?;
        fields.end()
    }
}

fn token<S: Serializer>(node: Node<'_>, serializer: S) -> Result<S::Ok, S::Error> {
    let mut fields = serializer.serialize_struct("Token", 3)?;
    fields.serialize_field("token", node.token().unwrap_or_default())?;
    fields.serialize_field("span", &[node.span().start, node.span().end])?;
    match str::from_utf8(node.bytes()) {
        Ok(text) => fields.serialize_field("text", text),
        Err(_) => fields.serialize_field("text", &*format!("{}", Shown(&widen(node.bytes())))),
    }?;
    fields.end()
}

struct Children<'tree>(Nested<'tree>);

impl Serialize for Children<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Nested { node, depth } = self.0;
        // Binary formats write the length first.
        let mut list = serializer.serialize_seq(Some(node.children().count()))?;
        for node in node.children() {
            list.serialize_element(&Nested { node, depth: depth + 1 })?;
        }
        list.end()
    }
}

/// `{"error": {"column", "expected", "kind", "line", "message", "span": [start, end]}}`, with the
/// kind in lower case.
impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Error", 1)?;
        fields.serialize_field("error", &Details(self))?;
        fields.end()
    }
}

struct Details<'a>(&'a Error);

impl Serialize for Details<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(error) = *self;
        let mut fields = serializer.serialize_struct("Details", 6)?;
        fields.serialize_field("column", &error.column())?;
        fields.serialize_field("expected", error.expected())?;
        fields.serialize_field("kind", format!("{:?}", error.kind()).to_lowercase().as_str())?;
        fields.serialize_field("line", &error.line())?;
        fields.serialize_field("message", error.message())?;
        fields.serialize_field("span", &[error.span().start, error.span().end])?;
        fields.end()
    }
}
