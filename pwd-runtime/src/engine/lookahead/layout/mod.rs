//! Gives `newline`, `indent` and `dedent` between the lexer's tokens.
//!
//! [`Lines`] is the state that this takes. `giving` defines which token comes next, by asking the
//! parser what it can accept. `quick` is a short cut for the inner loop, which leaves whatever it is
//! unsure of to `giving`.
//!
//! These tokens have no text. Each *starts* where the next token does and *ends* where the last one
//! did, as an empty match does, so a rule that begins or ends with one has the span of its text.

mod giving;
mod levels;
mod lines;
mod quick;

pub(crate) use levels::Alignment;
pub(crate) use lines::{Due, Lines, Relayout};
pub(crate) use quick::LineTokens;
