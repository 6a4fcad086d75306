//! The engine behind `pwd-parser`. Use it through that crate: only what it re-exports is stable.
//!
//! The modules that warn of missing docs are the ones that hold those items.

#![no_std]
// A `Lock` is `Sync` only with `std`.
#![cfg_attr(not(feature = "std"), allow(clippy::arc_with_non_send_sync))]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod actions;
mod analysis;
#[warn(missing_docs)]
mod derivative;
pub mod dot;
mod engine;
#[warn(missing_docs)]
mod entry;
#[warn(missing_docs)]
mod error;
#[warn(missing_docs)]
mod forest;
pub mod generated;
mod language;
mod lock;
mod offsets;
mod placing;
mod recovery;
mod room;
#[cfg(feature = "serde")]
mod serialize;
#[warn(missing_docs)]
mod span;
#[warn(missing_docs)]
mod tree;

#[doc(hidden)]
pub use pwd_core::position::Whereabouts;
use pwd_core::{bits, hash, interner, json, suggest};
pub use pwd_core::{lexer, table};

pub use derivative::{ByteDerivative, Derivative};
#[doc(hidden)]
pub use engine::{Branch, ForkSite};
pub use entry::{ByteEntry, Entry, Given, Loaded, Parse, TokenEntry, TokenItem, with_lexer_errors};
pub use error::{Error, ErrorKind, fail_at};
#[doc(hidden)]
pub use error::{Label, Level, Report};
pub use forest::{Count, Forest, Trees, Values};

pub use span::{Span, Spanned};
pub use tree::{Node, Tree, Visit};
