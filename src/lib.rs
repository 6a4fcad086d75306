//! A parser generator for any context-free grammar, by parsing with derivatives.
//!
//! Write the grammar inline, as the language has it: left recursion, empty rules, unbounded
//! look-ahead and ambiguity are all allowed. [`grammar!`] checks it at compile time, and makes a
//! typed parser of it.
//!
//! ```
//! pwd_parser::grammar! {
//!     grammar Calc;
//!
//!     skip = r"\s+";
//!     token number: i64 = r"[0-9]+" { text.parse()? };
//!
//!     pub expr: i64 =
//!         | number
//!         | "(" expr ")"
//!         > #[left] a:expr "*" b:expr { a * b }
//!         > #[left] a:expr "+" b:expr { a + b };
//! }
//!
//! assert_eq!(Calc::expr().parse("2 * (3 + 4)")?, 14);
//!
//! let error = Calc::expr().parse("2 * + 4").unwrap_err();
//! assert_eq!(error.to_string(), r#"at line 1, column 5: expected "(" or number, found "+""#);
//! # Ok::<(), pwd_parser::Error>(())
//! ```
//!
//! # Where to look
//!
//! Each `pub` rule gives an [`Entry`], which has all the ways to parse.
//!
//! | To | Use |
//! |---|---|
//! | write a grammar | [`grammar!`] |
//! | get a typed value, or only a verdict | [`Entry::parse`], [`Entry::recognize`] |
//! | get an untyped tree that loses no text | [`Entry::tree`], [`Tree`] |
//! | show an error as rustc does | [`Error::render`] |
//! | give an error to another tool | [`Error::labels`] |
//! | go on after errors | [`Entry::recover`] |
//! | count, list or sample the readings of ambiguous input | [`Entry::forest`], [`Forest`] |
//! | take input in pieces, and ask what can come next | [`Entry::derivative`], [`Derivative`] |
//! | parse the start of a text | [`Entry::parse_prefix`] |
//! | parse a part of a larger text | [`Entry::starting_at`] |
//! | take or return any entry | [`Parse`] |
//! | bound the work on untrusted input | [`Entry::max_depth`], [`Entry::max_memory`] |
//! | read bytes, not text | [`ByteEntry`] |
//! | read the tokens of another lexer | [`TokenEntry`] |
//! | study the algorithm | [`textbook`] |
//!
//! The manual, with a tutorial, is the package's `docs` directory.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `std`, on by default | `Entry::parse_each` for streams, and caches that outlive an entry. Without it the crate needs `alloc`, and atomics for `Arc` |
//! | `load` | `Grammar`, which reads this language, ABNF or ANTLR 4 at run time, and `Regex` |
//! | `miette` | `miette::Diagnostic` for [`Error`] |
//! | `serde` | `Serialize` and `Deserialize` for [`Span`] and [`Spanned`]; `Serialize` for [`Tree`] and [`Error`] |

#![no_std]
#![warn(missing_docs, missing_debug_implementations)]

extern crate alloc;
#[cfg(feature = "load")]
extern crate std;

#[cfg(feature = "load")]
mod load;
mod macros;
#[cfg(feature = "load")]
mod regex;
pub mod textbook;

#[cfg(feature = "load")]
#[doc(hidden)]
pub use load::tools as __tools;
#[cfg(feature = "load")]
pub use load::{ByteGrammar, Diagnostic, Grammar, GrammarError};
#[doc(inline)]
pub use pwd_runtime::{
    ByteDerivative, ByteEntry, Count, Derivative, Entry, Error, ErrorKind, Forest, Node, Parse,
    Span, Spanned, TokenEntry, TokenItem, Tree, Trees, Values, Visit, fail_at, with_lexer_errors,
};
#[cfg(feature = "load")]
pub use regex::{Regex, RegexError};

/// What generated code uses. Not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::{Entry, Span, Spanned, TokenEntry};
    pub use alloc::string::String;
    pub use pwd_macros::expand_grammar;
    pub use pwd_runtime::generated::*;

    /// The same for a `#[bytes]` grammar.
    pub mod with_bytes {
        pub use super::*;
        pub use pwd_runtime::generated::for_bytes::{
            Actions, Copied, Entry, Input, Lent, entry, guarded_entry, narrow, text, text_or,
        };

        /// What `#[owned]` makes of a text value.
        pub type String = Vec<u8>;
    }

    /// Names the result of a function, to which rustc has applied the rules of elision.
    pub trait Returns {
        type Output;
    }

    impl<A, R> Returns for fn(A) -> R {
        type Output = R;
    }
}

/// The manual, so that its examples run as tests. `tests/api` checks that no page is left out.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/ambiguity.md")]
    struct Ambiguity;
    #[doc = include_str!("../docs/bytes.md")]
    struct Bytes;
    #[doc = include_str!("../docs/derivatives.md")]
    struct Derivatives;
    #[doc = include_str!("../docs/editors.md")]
    struct Editors;
    #[doc = include_str!("../docs/errors.md")]
    struct Errors;
    #[doc = include_str!("../docs/files.md")]
    struct Files;
    #[doc = include_str!("../docs/grammar.md")]
    struct Grammar;
    #[cfg(feature = "load")]
    #[doc = include_str!("../docs/loading.md")]
    struct Loading;
    #[doc = include_str!("../docs/layout.md")]
    struct Layout;
    #[doc = include_str!("../docs/moving.md")]
    struct Moving;
    #[doc = include_str!("../docs/overlap.md")]
    struct Overlap;
    #[doc = include_str!("../docs/parsing.md")]
    struct Parsing;
    #[doc = include_str!("../docs/proofs.md")]
    struct Proofs;
    #[doc = include_str!("../docs/standalone.md")]
    struct Standalone;
    #[doc = include_str!("../docs/tokens.md")]
    struct Tokens;
    #[doc = include_str!("../docs/trees.md")]
    struct Trees;
    #[doc = include_str!("../docs/tutorial.md")]
    struct Tutorial;
}
