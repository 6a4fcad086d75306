//! How the engine and a grammar's generated code meet.
//!
//! The engine knows nothing of values. It tells a *sink* what it has read, children first and left
//! to right, as numbered *events*: event `t` is the shift of token `t`, and event
//! `token_count + a` is the reduction of alternative `a`. `END` is never shifted, and a start
//! alternative never reduced.

pub mod bytes;
mod guards;
mod text;
mod values;

use crate::Span;
use crate::lexer::Conditions;
use crate::table::TokenId;
pub use crate::table::Vias;
use alloc::boxed::Box;

pub use guards::{Guarded, Guards};
pub use pwd_core::scan::Scanned;
pub(crate) use text::{Borrow, Borrowed, Run};
pub use text::{Copied, Lent, Needs};
pub use values::*;

/// Takes events, each with the span of its token or of all that is reduced.
pub(crate) type Sink<'a> = dyn FnMut(u32, Span) -> Result<(), ActionError> + 'a;

/// What a failing action gives.
pub type ActionError = Box<dyn core::error::Error + Send + Sync>;

/// An event's span as the user's code sees it, for a [`Driver::offset`].
#[inline]
pub const fn placed(span: Span, offset: usize) -> Span {
    span.after(offset)
}

/// A grammar as the macro leaves it in a `static`.
#[derive(Debug)]
pub struct Compiled {
    /// The encoded table.
    pub table: &'static [u8],
    pub vias: Vias<'static>,
    /// The `if` guards of its tokens, unless there are none or one needs the parameters.
    pub conditions: Option<Condition>,
    /// The lexer as code, for the calls that run no action.
    pub scanner: Option<Scanner>,
    pub traits: Traits,
}

/// What decides which parts of the runtime a grammar can need. It stands beside the encoded table so
/// that the optimiser can read it, and a program links only those parts.
#[derive(Clone, Copy, Debug)]
pub struct Traits {
    /// Whether it is `#[ordered]`.
    pub is_ordered: bool,
    /// Whether it was proved to have no input with two trees.
    pub is_unambiguous: bool,
    /// Whether it has no lexer, so that each character is a token.
    pub reads_characters: bool,
    /// Whether a guard can see what the actions have done.
    pub guards_see_actions: bool,
}

/// From a guard's number and a match, whether the guard holds.
pub type Condition = fn(u32, &str) -> bool;

/// A lexer emitted as code: from an offset, it passes over skipped text and finds the longest match
/// among all tokens that are `in_scanner`, whatever the parser can accept there.
pub type Scanner = fn(&[u8], usize) -> Scanned;

/// The value that some actions give for a text that lives for `'input`.
///
/// It is apart from [`Actions`] so that one `impl` can serve all of a grammar's entries without
/// naming their types, which may be private.
pub trait Gives<'input> {
    type Value;
}

/// The actions of an entry that reads text.
pub trait Actions<'input>: Gives<'input> {
    /// Sets up the value stacks, lets `driver` fill them, and takes the result from them.
    fn build<D: Driver>(&mut self, text: &'input str, driver: D) -> Result<Self::Value, D::Error>;
}

/// A source of events about a text: a parse, or one tree of a forest.
pub trait Driver: Sized {
    type Error;

    /// What is to be added to each span that the user's code sees.
    fn offset(&self) -> usize;

    /// Calls `sink` with each event. A literal that recovery inserted has an empty span.
    /// `TOKENS` is the number of tokens, and `LINES` whether the grammar has a layout.
    fn drive<const TOKENS: u32, const LINES: bool>(
        self,
        scanner: impl Fn(&[u8], usize) -> Scanned,
        sink: impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<(), Self::Error>;

    /// The same, with guards that look at what `sink` changes. A driver that lexes must ask them.
    #[inline]
    fn drive_guarded<const TOKENS: u32, const LINES: bool>(
        self,
        _conditions: Conditions<'_>,
        scanner: impl Fn(&[u8], usize) -> Scanned,
        sink: impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<(), Self::Error> {
        self.drive::<TOKENS, LINES>(scanner, sink)
    }

    /// The error for an action that was run apart from the events, and failed at `span` of `text`.
    fn failure(text: &str, span: Span, cause: ActionError) -> Self::Error;
}

/// The actions of an entry that reads someone else's tokens.
pub trait TokenActions<Tok>: Gives<'static> {
    /// Whether an arm's guard names a parameter, which actions may change.
    const GUARDS_SEE_ACTIONS: bool;

    /// The first token, from `from` on, whose arm matches.
    fn classify(&self, token: &Tok, from: TokenId) -> Option<TokenId>;

    /// As [`Actions::build`].
    fn build<D: TokenDriver<Tok>>(&mut self, driver: D) -> Result<Self::Value, D::Error>;
}

/// A source of events about someone else's tokens.
pub trait TokenDriver<Tok> {
    type Error;

    /// Calls `sink` with each event; a shift comes with its token. `classify` is as
    /// [`TokenActions::classify`], and sees what `sink` has changed.
    fn drive(
        self,
        classify: impl Fn(&Tok, TokenId) -> Option<TokenId>,
        sink: impl FnMut(u32, Span, Option<Tok>) -> Result<(), ActionError>,
    ) -> Result<(), Self::Error>;
}
