//! A parser generator for any context-free grammar, by parsing with derivatives.

#![no_std]

extern crate alloc;

pub mod textbook;

#[cfg(feature = "load")]
extern crate std;

#[cfg(feature = "load")]
mod load;
mod macros;
#[cfg(feature = "load")]
mod regex;

#[cfg(feature = "load")]
pub use load::{Diagnostic, Grammar, GrammarError};
pub use pwd_runtime::{Count, Forest, Trees, Values};
pub use pwd_runtime::{Derivative, Entry, TokenEntry, TokenItem};
pub use pwd_runtime::{Error, ErrorKind};
pub use pwd_runtime::{Node, Tree, Visit};
pub use pwd_runtime::{Span, Spanned};
#[cfg(feature = "load")]
pub use regex::{Regex, RegexError};

/// What generated code uses. Not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::{Entry, Span, Spanned, TokenEntry};
    pub use pwd_macros::expand_grammar;
    pub use pwd_runtime::generated::*;
    pub use pwd_runtime::{Label, Level, Report};
}

/// The manual, so that its examples run as tests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../docs/errors.md")]
    struct Errors;
    #[doc = include_str!("../docs/grammar.md")]
    struct Language;
    #[cfg(feature = "load")]
    #[doc = include_str!("../docs/loading.md")]
    struct Loading;
    #[doc = include_str!("../docs/ambiguity.md")]
    struct Ambiguity;
    #[doc = include_str!("../docs/tokens.md")]
    struct Tokens;
}
