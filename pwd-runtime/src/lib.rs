//! The engine behind `pwd-parser`. Use it through that crate: only what it re-exports is stable.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod bits;
pub mod generated;
mod hash;
pub mod lexer;
mod span;
pub mod table;

pub use span::{Span, Spanned};
