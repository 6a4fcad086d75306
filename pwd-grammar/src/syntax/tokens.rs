//! Tokens and their patterns, as they were written.

use super::{Attributes, Name, descendants};
use crate::diagnostic::Place;
use proc_macro2::{Group, TokenStream};
use pwd_core::bytes;

/// What a standalone lexer does with a token.
#[derive(Clone, Debug, Default)]
pub struct Commands {
    pub yields: Yield,
    /// From `#[mode(..)]`.
    pub mode: Option<Name>,
    pub moves: Vec<pwd_core::table::Move<Name>>,
    /// Of the first such attribute, if there is one.
    pub place: Option<Place>,
}

/// What comes of a match of a token's pattern.
#[derive(Clone, Debug, Default)]
pub enum Yield {
    #[default]
    Own,
    /// `#[fragment]`: it is never looked for.
    Fragment,
    /// `#[skip]`
    Skip,
    /// `#[more]`
    More,
    /// `#[as_token(..)]`
    Other(Name),
}

/// `token name: Type = ..;` or `skip = ..;`
#[derive(Clone, Debug)]
pub struct TokenDeclaration {
    pub attributes: Attributes,
    pub no_skip: bool,
    pub overlap: Overlap,
    pub name: TokenName,
    pub value_type: Option<TokenStream>,
    pub body: TokenBody,
    /// How many rules were written before it, since the first written wins a tie.
    pub rules_before: usize,
    pub place: Place,
}

/// What a token that is a pattern has besides it, to tell it from those that it overlaps.
#[derive(Clone, Debug, Default)]
pub struct Overlap {
    /// Its `#[also]`.
    pub also: bool,
    /// The second literal of a `nested`. The token's pattern is then the first.
    pub closing: Option<String>,
    pub lookahead: Option<Lookahead>,
    /// The expression after `if`.
    pub condition: Option<TokenStream>,
}

/// `before pattern` or `not before pattern`
#[derive(Clone, Debug)]
pub struct Lookahead {
    pub pattern: Pattern,
    pub negated: bool,
}

impl Overlap {
    /// Whether it has a `before` or an `if`.
    pub fn has_test(&self) -> bool {
        self.lookahead.is_some() || self.condition.is_some()
    }
}

#[derive(Clone, Debug)]
pub enum TokenName {
    Skip,
    Named(Name),
    /// `token "+" = Tok::Plus;`
    Literal(String),
}

#[derive(Clone, Debug)]
pub enum TokenBody {
    Pattern {
        pattern: Pattern,
        via: Option<TokenStream>,
        action: Option<Group>,
    },
    /// `pattern if guard => value`, for someone else's tokens.
    Arm {
        pattern: TokenStream,
        guard: Option<TokenStream>,
        value: Option<TokenStream>,
    },
}

impl TokenName {
    /// The name by which rules and patterns refer to it.
    pub fn text(&self) -> Option<&str> {
        if let Self::Named(name) = self { Some(&name.text) } else { None }
    }
}

impl TokenDeclaration {
    /// Its pattern, and that of its `before`.
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.pattern().into_iter().chain(self.overlap.lookahead.as_ref().map(|it| &it.pattern))
    }

    /// Its pattern, unless it is a match arm.
    pub fn pattern(&self) -> Option<&Pattern> {
        match &self.body {
            TokenBody::Pattern { pattern, .. } => Some(pattern),
            TokenBody::Arm { .. } => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Terminal(Terminal),
    /// Another token, or `keywords`; in a standalone lexer also `eof`.
    Reference(Name),
    Sequence(Vec<Pattern>),
    Union(Vec<Pattern>),
    Both(Box<Pattern>, Box<Pattern>),
    Except(Box<Pattern>, Box<Pattern>),
    Repeat {
        pattern: Box<Pattern>,
        min: u32,
        max: Option<u32>,
    },
    Until(Box<Pattern>),
    /// `lazy<x*>`, with the repetition.
    Lazy(Box<Pattern>),
}

/// Text to match, in a rule or a pattern.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Terminal {
    Literal {
        text: String,
        case: Case,
    },
    Regex(String),
    Range(char, char),
    /// What ABNF describes in words, or names and never defines. No text matches it.
    Prose(String),
}

impl Terminal {
    /// `b".."`
    pub fn of_bytes(bytes: &[u8]) -> Self {
        let case = if bytes.is_ascii() { Case::Exact } else { Case::Bytes };
        Self::Literal { text: bytes::widen(bytes).into(), case }
    }

    /// `b'a'..=b'z'`
    pub fn of_byte_range(first: u8, last: u8) -> Self {
        match last.is_ascii() {
            true => Self::Range(first.into(), last.into()),
            false => Self::Regex(format!(r"(?-u)[\x{first:02x}-\x{last:02x}]")),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    Exact,
    /// `"text"i`
    Any,
    /// ABNF's strings, which fold ASCII letters only.
    AnyAscii,
    /// Exactly some bytes, not all of them ASCII, which the text holds [widened](pwd_core::bytes).
    Bytes,
}

impl Pattern {
    /// Itself, and the patterns inside it at any depth.
    pub fn descendants(&self) -> impl Iterator<Item = &Pattern> {
        descendants(vec![self], Pattern::children)
    }

    /// The patterns directly inside it, in the order written.
    pub fn children(&self) -> Vec<&Pattern> {
        match &self.kind {
            PatternKind::Terminal(_) | PatternKind::Reference(_) => Vec::new(),
            PatternKind::Sequence(parts) | PatternKind::Union(parts) => parts.iter().collect(),
            PatternKind::Both(left, right) | PatternKind::Except(left, right) => vec![left, right],
            PatternKind::Repeat { pattern, .. }
            | PatternKind::Until(pattern)
            | PatternKind::Lazy(pattern) => vec![pattern],
        }
    }
}
