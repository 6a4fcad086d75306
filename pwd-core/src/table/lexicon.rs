//! The part of a table that is about characters and tokens.

use super::Layout;
use super::{SkipSet, Standalone};
use alloc::string::String;
use alloc::vec::Vec;

/// An index into [`Lexicon::tokens`].
pub type TokenId = u32;
/// An index into [`Lexicon::patterns`].
pub type PatternId = u32;
/// A set of characters that no pattern of the grammar tells apart.
pub type ClassId = u32;
/// A `via` function: from the match and the rest of the input, how many more bytes belong to it.
pub type Via = fn(&str, &str) -> Option<usize>;
/// The same in a `#[bytes]` grammar.
pub type ByteVia = fn(&[u8], &[u8]) -> Option<usize>;

/// All the `via` functions of a grammar.
#[derive(Clone, Copy, Debug)]
pub enum Vias<'a> {
    Text(&'a [Via]),
    Bytes(&'a [ByteVia]),
}

/// The token that ends every input.
pub const END: TokenId = 0;

/// The tokens of a grammar, and how to find them in text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lexicon {
    pub alphabet: Alphabet,
    pub encoding: Encoding,
    /// [`END`] comes first.
    pub tokens: Vec<Token>,
    /// The token of the item `error`, if the grammar has one. Only recovery makes it.
    pub error: Option<TokenId>,
    /// The tokens and `skip` patterns of a lexer, in the order in which they win a tie.
    pub matchers: Vec<Matcher>,
    /// From `layout word`: what a word looks like, in place of an identifier.
    pub word: Option<PatternId>,
    /// `None` for a grammar that says nothing of lines.
    pub layout: Option<Layout>,
    /// A pattern refers only to patterns before it, unless it is a [`Pattern::Recursion`].
    pub patterns: Vec<Pattern>,
    /// The first code point of each run of characters, in rising order from 0, with its class.
    pub runs: Vec<(u32, ClassId)>,
    pub class_count: u32,
    /// From `#[standalone_lexer]`.
    pub standalone: Option<Standalone>,
}

/// What the input is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Text,
    /// Text, for ABNF: its author may have meant octets, which an error can point out.
    TextOrOctets,
    /// Bytes, as [widened text](crate::bytes). Literals and classes are in that form too.
    Bytes,
}

/// Where tokens come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Alphabet {
    /// From [`Lexicon::matchers`].
    #[default]
    Lexed,
    /// No lexer: each character is the token `1 + class`.
    Characters,
    /// From an iterator of the user's own tokens.
    Foreign,
}

/// What messages and trees say of a token.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Token {
    /// Its declared name; for a literal, its text as a JSON string; for a pattern, as written.
    pub name: String,
    /// Its `#[label]`.
    pub label: Option<String>,
    /// Its text, if it is a literal. Recovery inserts only these.
    pub literal: Option<String>,
    /// Whether that literal has an `i`, which its name leaves out.
    pub is_caseless: bool,
    /// Its `#[no_skip]`.
    pub no_skip: bool,
    /// Whether the scanner that the macro emitted looks for it.
    pub in_scanner: bool,
    /// The skips that a gap may hold if this token is before it, or can come after it.
    pub skip_set: SkipSet,
    /// Empty, unless this is a *tie*: a text that `#[also]` has the lexer read as several tokens at
    /// once. Then these are those tokens, in rising order. A tie has no matcher of its own.
    pub readings: Vec<TokenId>,
}

/// A token or a `skip`, as the lexer sees it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Matcher {
    /// `None` for a `skip`.
    pub token: Option<TokenId>,
    pub pattern: PatternId,
    /// Whether it is a literal shaped like an identifier, or like [`Lexicon::word`].
    pub is_word: bool,
    /// From a closing `- keywords`: it does not match where its longest match is one of these.
    pub reserved: Option<PatternId>,
    /// What finds its end, if `pattern` matches only its opening.
    pub via: Option<Closer>,
    /// Its `before` or `not before`.
    pub lookahead: Option<Lookahead>,
    /// The number of its `if` guard.
    pub condition: Option<u32>,
    /// Its `#[also]`.
    pub also: bool,
    /// Whether a token of another file has the same pattern. A text is then read as both.
    pub has_twin: bool,
    /// The set that a `skip` is in, or that goes with a token.
    pub skip_set: SkipSet,
    /// Its `#[no_break]`.
    pub no_break: bool,
    /// For a `skip` with an action, the number by which generated code knows it.
    pub action: Option<u32>,
}

/// What finds the end of a token that is not regular.
#[derive(Clone, Debug, PartialEq)]
pub enum Closer {
    /// An index into the grammar's [`Via`] functions.
    Function(u32),
    /// `nested`: the `close` that balances the opening. Neither text is empty.
    Nested { open: String, close: String },
}

/// A test of the text after a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lookahead {
    /// It does not match the empty text.
    pub pattern: PatternId,
    /// Whether the text must not begin with a match.
    pub negated: bool,
}

/// A regular expression over classes of characters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// One character of any of these classes, in rising order.
    Classes(Vec<ClassId>),
    Sequence(Vec<PatternId>),
    Union(Vec<PatternId>),
    Intersection(Vec<PatternId>),
    Complement(PatternId),
    Repeat {
        pattern: PatternId,
        min: u32,
        max: Option<u32>,
    },
    /// A repetition that would rather stop. Only a standalone lexer has this and the next two.
    Lazy(PatternId),
    /// A pattern that holds this one.
    Recursion(PatternId),
    /// The end of the text.
    End,
}

impl Pattern {
    /// Whether the order of choices matters to it and to the patterns that hold it.
    pub fn needs_order(&self) -> bool {
        matches!(self, Self::Lazy(_) | Self::Recursion(_) | Self::End)
    }

    /// The patterns directly inside it. A recursion has none.
    pub fn parts(&self) -> &[PatternId] {
        match self {
            Self::Classes(_) | Self::Recursion(_) | Self::End => &[],
            Self::Sequence(parts) | Self::Union(parts) | Self::Intersection(parts) => parts,
            Self::Complement(pattern) | Self::Repeat { pattern, .. } | Self::Lazy(pattern) => {
                core::slice::from_ref(pattern)
            }
        }
    }

    /// For each of a lexicon's `patterns`, whether it or a part of it needs order.
    pub fn in_need_of_order(patterns: &[Self]) -> Vec<bool> {
        let mut needs = Vec::with_capacity(patterns.len());
        for pattern in patterns {
            let parts_need = pattern.parts().iter().any(|&part| needs[part as usize]);
            needs.push(parts_need || pattern.needs_order());
        }
        needs
    }
}

impl Matcher {
    pub fn is_twin_of(&self, other: &Self) -> bool {
        self.has_twin && other.has_twin && self.pattern == other.pattern
    }
}

impl Token {
    /// Its name in a list of what was expected.
    pub fn display_name(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.name)
    }

    /// As it is written in a rule.
    pub fn spelling(&self) -> String {
        let has_suffix = self.is_caseless && self.name.starts_with('"');
        self.name.clone() + if has_suffix { "i" } else { "" }
    }

    /// Whether it stands for several tokens: see [`Token::readings`].
    pub fn is_tie(&self) -> bool {
        !self.readings.is_empty()
    }
}

impl Lexicon {
    /// Whether what is skipped depends on the tokens round the gap.
    pub fn has_skip_sets(&self) -> bool {
        self.matchers.iter().any(|matcher| matcher.skip_set > 0)
    }

    /// Whether `token` is `newline`, `indent` or `dedent`.
    #[inline]
    pub fn is_textless(&self, token: TokenId) -> bool {
        self.layout.as_ref().is_some_and(|layout| layout.owns(token))
    }

    /// The class of `character`.
    pub fn class_of(&self, character: char) -> ClassId {
        let after = self.runs.partition_point(|&(first, _)| first <= u32::from(character));
        self.runs[after - 1].1
    }
}
