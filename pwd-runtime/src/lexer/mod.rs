//! Finds tokens in text, by derivatives of regular expressions.

mod interner;
mod terms;

pub use terms::Terms;
