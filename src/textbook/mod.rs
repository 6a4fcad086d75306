//! Parsing with derivatives as Might, Darais and Spiewak gave it in 2011: a version to read and
//! to experiment with.
//!
//! The derivative of a language by a token is what may follow that token:
//!
//! ```text
//! D(∅) = D(ε) = ∅            D(a ∪ b) = D(a) ∪ D(b)
//! D(t) = ε, or ∅ if t        D(a · b) = D(a) · b  ∪  δ(a) · D(b)
//!        does not match
//! ```
//!
//! `δ(a)` matches only the empty string, and has the parses that `a` gives it. To parse, derive by
//! each token in turn, and take the parses of the empty string from what is left. Laziness,
//! memoisation and fixed points make this end on any context-free grammar, and compaction keeps
//! the derivatives small.
//!
//! ```
//! use pwd_parser::textbook::Arena;
//!
//! // difference = difference "-" difference | digit
//! let arena = Arena::new();
//! let digit = arena.token("digit", char::is_ascii_digit).map(|c| c as i32 - '0' as i32);
//! let difference = arena.rule::<i32>();
//! let subtraction = difference.then(arena.literal('-')).then(difference);
//! difference.define(subtraction.map(|((a, _), b)| a - b).or(digit));
//!
//! let mut values = difference.parse("9-3-2".chars())?;
//! values.sort();
//! assert_eq!(values, [4, 8]);
//!
//! let rest = difference.derive('9')?;
//! assert!(rest.is_nullable()?);
//! assert!(rest.derive('9')?.is_empty()?);
//! # Ok::<(), pwd_parser::textbook::Error>(())
//! ```
//!
//! One thing differs from the paper. A parse is kept as a list of actions on a stack of values,
//! and a reduction is an `ε` that adds its function to that list. So compaction composes no
//! closures, and nothing recurses on the length or the depth of the input.
//!
//! This module shares no logic with the engine behind `grammar!`. It builds a new grammar for
//! every token, which is far slower, and can take quadratic time on an unambiguous grammar.

mod arena;
mod compact;
mod derive;
mod dot;
mod fixed_point;
mod graph;
mod language;
mod parses;
#[cfg(test)]
mod tests;

use core::fmt;

pub use arena::Arena;
pub use language::Language;

/// Why a question about a [`Language`] has no answer. A rejected input is not an error: it has
/// no parses.
///
/// ```
/// use pwd_parser::textbook::{Arena, Error};
///
/// let arena = Arena::new();
/// let cycle = arena.rule();
/// assert_eq!(cycle.parse(['x']), Err(Error::Undefined));
/// cycle.define(cycle.or(arena.literal('x')));
/// assert_eq!(cycle.parse(['x']), Err(Error::Infinite));
/// assert_eq!(cycle.parse(['y']), Ok(vec![]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Error {
    /// The language uses an [`Arena::rule`] that has no definition yet.
    Undefined,
    /// The input is accepted, in infinitely many ways.
    Infinite,
    /// The work passed the limit of [`Arena::with_limit`].
    Limit,
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Undefined => "a rule was used before `define` gave it a body",
            Self::Infinite => {
                "the input has infinitely many parses: a rule derives itself, or a repeated \
                 language matches the empty string"
            }
            Self::Limit => {
                "the derivatives or the parses are too large; raise the limit with \
                 `Arena::with_limit`"
            }
        })
    }
}

impl core::error::Error for Error {}
