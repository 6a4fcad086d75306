//! The derivative of a grammar, as a zipper.
//!
//! A *residual* is what is left of one alternative. A *frame* is a set of residuals that began at
//! one place. A *context* is what follows when a frame is finished, and a *focus* is a frame with
//! its context. The derivative by the input so far is the union of the live foci:
//!
//! ```text
//! D_t(F·K)       = D_t(F)·K  ∪  D_t(calls F)·(F·K)  ∪  ⋃ D_t(return(A, K)) for each A finished in F
//! return(A, F·K) = D_A(F)·K  ∪  D_A(calls F)·(F·K)
//! ```
//!
//! The [`Automaton`] remembers all that depends on the grammar alone. The [`Zipper`] holds the
//! contexts of one input. A [`Parser`] runs the two, and tells a sink what it has read.

mod automaton;
mod collect;
mod depth;
mod frames;
mod graph;
mod lexing;
mod lookahead;
mod memo;
mod outlook;
mod parser;
mod prospect;
mod replay;
mod room;
mod stack;
mod states;
mod steps;
mod tails;
mod text;
mod zipper;

use crate::Span;
use crate::generated::ActionError;
use crate::table::TokenId;

pub(crate) use automaton::Automaton;
pub(crate) use frames::{DEAD, FrameId, Frames, Residual, body_of, rest_of};
pub(crate) use graph::Graph;
pub(crate) use lexing::{Input, Lexed, Lexing};
pub use parser::Statistics;
pub(crate) use parser::{Goal, Parser};
pub(crate) use prospect::Prospect;
pub(crate) use room::{Room, heap_size};
pub(crate) use zipper::{ContextId, Focus, Mark, Zipper};

/// Takes the events that [`crate::generated`] describes.
pub(crate) type Sink<'a> = dyn FnMut(u32, Span) -> Result<(), ActionError> + 'a;

/// A token at its place. Places are byte offsets, or any numbers that rise from token to token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lexeme {
    pub token: TokenId,
    pub start: u32,
    pub end: u32,
    /// Whether nothing was skipped before it.
    pub glued: bool,
}

impl Lexeme {
    #[inline]
    pub fn span(self) -> Span {
        Span { start: self.start as usize, end: self.end as usize }
    }

    #[inline]
    pub fn lookahead(self) -> Lookahead {
        Lookahead { token: self.token, glued: self.glued }
    }
}

/// All that a guard can see of what comes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Lookahead {
    pub token: TokenId,
    pub glued: bool,
}

/// Why a parse cannot go on.
#[derive(Debug)]
pub(crate) enum Halt {
    /// No sentence continues with the token. The parser is as it was before it.
    Rejected,
    Ambiguous,
    Action(Span, ActionError),
    Limit(Span, Limit),
}

/// A limit that was passed, with its value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    Depth(u32),
    Memory(usize),
    Input,
}

/// The bounds on one parse.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// `u32::MAX` for none.
    pub depth: u32,
    pub memory: usize,
    /// The bytes that the automaton may keep.
    pub cache: usize,
}

impl Limits {
    pub const DEFAULT: Self = Self { depth: u32::MAX, memory: 2 << 30, cache: 64 << 20 };
    /// The depth for calls that run actions, since Rust drops nested values by recursion.
    pub const ACTION_DEPTH: u32 = 1000;
    /// Places are 32 bits wide.
    pub const LARGEST_INPUT: usize = u32::MAX as usize - 1;
}
