//! A grammar in the plain form that the engine runs: data only, and never changed by a parse.
//!
//! `pwd-grammar` makes a [`Table`]. The macro stores it as bytes, and `load` hands it over as it is.

mod codec;
mod layout;
mod lexicon;
mod order;
mod skips;
mod standalone;
mod written;

use alloc::string::String;
use alloc::vec::Vec;

pub use layout::{Layout, LayoutStart, MOST_FREE_PAIRS, Newline};
pub use lexicon::{
    Alphabet, ByteVia, ClassId, Closer, END, Encoding, Lexicon, Lookahead, Matcher, Pattern,
    PatternId, Token, TokenId, Via, Vias,
};
pub use order::{Growth, Order};
pub use skips::{MOST_SKIP_SETS, SkipSet, Skips};
pub use standalone::{Commands, ModeId, Move, Standalone};
pub use written::{Form, Variant, Written, WrittenAlternative, WrittenItem};

/// A token, or a nonterminal: the tokens come first, then [`Table::nonterminals`].
pub type SymbolId = u32;
/// An index into [`Table::alternatives`].
pub type AlternativeId = u32;
/// An index into [`Table::slots`].
pub type SlotId = u32;
/// An index into [`Table::rules`].
pub type RuleId = u32;

/// A context-free grammar without groups, repetitions, generics or precedence.
///
/// Alternatives that derive no text may stay in it: the engine leaves them out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    pub lexicon: Lexicon,
    pub rules: Vec<Rule>,
    pub nonterminals: Vec<Nonterminal>,
    pub alternatives: Vec<Alternative>,
    pub slots: Vec<Slot>,
    /// Whether every entry chooses among readings, by `#[ordered]`.
    pub ordered: bool,
    /// A [`Written`], encoded.
    pub written: Vec<u8>,
}

/// A rule as the user wrote it. All instances of a generic rule share one.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub name: String,
    /// Its `#[label]`.
    pub label: Option<String>,
    /// For an entry: the one alternative, `rule END`, of a [`Role::Start`] nonterminal.
    pub start: Option<AlternativeId>,
}

/// A symbol that alternatives yield.
#[derive(Clone, Debug, PartialEq)]
pub struct Nonterminal {
    /// The rule that it stands for, or that it was written in.
    pub rule: RuleId,
    pub role: Role,
    /// Itself; or, if precedence has split its rule, the first of the symbols that stand for that.
    pub whole: SymbolId,
}

/// What a nonterminal was made for. Only [`Role::Rule`] is a node of a `Tree`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A rule, or some of its alternatives: precedence splits a rule into several nonterminals.
    /// A rule with a `#[prefer]` is never split within one slot, so that rivals meet in one node.
    Rule,
    /// A repetition, written with left recursion.
    Repetition,
    /// A group, an option, a guard or another helper.
    Group,
    /// A token, or a tie that is read as it: see [`Token::readings`]. It is a leaf of a `Tree`.
    Token(TokenId),
    /// An entry's root. Its alternative is never reduced: taking `END` accepts.
    Start,
}

/// One way to make a nonterminal.
#[derive(Clone, Debug, PartialEq)]
pub struct Alternative {
    pub yields: SymbolId,
    pub body: Body,
    /// From its `#[prefer]`, or else 0.
    pub rank: i32,
    pub order: Order,
    /// The levels that it puts above its children, for `max_depth`: 0 or 1.
    pub height: u8,
    /// The same above its first child alone: 0 where it carries on a run that counts as one level.
    pub height_over_first: u8,
}

/// What an alternative matches.
#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    Slots(Vec<SlotId>),
    /// With no lexer: the texts of a pattern, each in one way. It is one leaf of a `Tree`.
    Pattern {
        pattern: PatternId,
        name: String,
    },
    /// The empty string, if what comes next passes.
    Guard(Guard),
}

/// What is skipped before a token, as far as a guard can tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Gap {
    /// Nothing.
    Glued,
    #[default]
    Skipped,
    /// Text that ends a line. Only a grammar with a [`Layout`] tells this from other text.
    Broken,
}

impl Gap {
    /// The gap, if it does not break, that `is_empty` or is not.
    #[inline]
    pub fn plain(is_empty: bool) -> Self {
        if is_empty { Self::Glued } else { Self::Skipped }
    }
}

/// A test of the next token.
#[derive(Clone, Debug, PartialEq)]
pub enum Guard {
    /// `!`: it is none of these.
    Not(Vec<TokenId>),
    /// `&`: it is one of these.
    Only(Vec<TokenId>),
    /// `~`: nothing is skipped before it.
    Glued,
    /// `&newline` if true, and `!newline` if false: whether the gap before it breaks.
    Breaks(bool),
    /// `eof`: it is [`END`].
    End,
}

/// One position of a body, and the symbols that may fill it: all tokens, or all nonterminals.
#[derive(Clone, Debug, PartialEq)]
pub struct Slot {
    /// In rising order.
    pub symbols: Vec<SymbolId>,
    /// With no lexer, for a slot of tokens: the display name of the class, or of the literal from
    /// this character on.
    pub name: Option<String>,
    /// With no lexer: a later character of a literal, so one leaf with the slot before it.
    pub joins: bool,
}

impl Table {
    /// The number of tokens, which is also the first nonterminal's id.
    #[inline]
    pub fn token_count(&self) -> usize {
        self.lexicon.tokens.len()
    }

    /// The number of tokens and nonterminals.
    #[inline]
    pub fn symbol_count(&self) -> usize {
        self.token_count() + self.nonterminals.len()
    }

    /// The nonterminal that `symbol` is, or `None` for a token.
    #[inline]
    pub fn nonterminal(&self, symbol: SymbolId) -> Option<&Nonterminal> {
        self.nonterminals.get((symbol as usize).checked_sub(self.token_count())?)
    }

    /// The nonterminal that `alternative` yields.
    #[inline]
    pub fn yielded_by(&self, alternative: AlternativeId) -> &Nonterminal {
        let symbol = self.alternatives[alternative as usize].yields;
        &self.nonterminals[symbol as usize - self.token_count()]
    }
}

impl Alternative {
    /// The slots of its body; a pattern and a guard have none.
    #[inline]
    pub fn slots(&self) -> &[SlotId] {
        match &self.body {
            Body::Slots(slots) => slots,
            Body::Pattern { .. } | Body::Guard(_) => &[],
        }
    }
}

impl Guard {
    /// Whether it lets `token` come next, after `gap`.
    #[inline]
    pub fn passes(&self, token: TokenId, gap: Gap) -> bool {
        match self {
            Self::Not(tokens) => !tokens.contains(&token),
            Self::Only(tokens) => tokens.contains(&token),
            Self::Glued => gap == Gap::Glued,
            Self::Breaks(breaks) => (gap == Gap::Broken) == *breaks,
            Self::End => token == END,
        }
    }

    /// Whether it tests the gap, and not the token.
    #[inline]
    pub fn reads_gap(&self) -> bool {
        matches!(self, Self::Glued | Self::Breaks(_))
    }

    /// The tokens that the lexer has to look for here. `&a b` passes only a text that is read as both,
    /// so with a tie come all its readings.
    pub fn watched<'a>(&'a self, lexicon: &'a Lexicon) -> impl Iterator<Item = TokenId> {
        let (named, ties): (&[TokenId], &[TokenId]) = match self {
            Self::Not(tokens) => (tokens, &[]),
            Self::Only(tokens) => (tokens, tokens),
            Self::Glued | Self::End | Self::Breaks(_) => (&[], &[]),
        };
        let readings = ties.iter().flat_map(|&tie| &lexicon.tokens[tie as usize].readings);
        named.iter().chain(readings).copied()
    }
}
