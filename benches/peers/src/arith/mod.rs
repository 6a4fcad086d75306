//! Arithmetic to a typed tree. Each parser panics on a syntax error.

pub mod chumsky;
pub mod hand;
pub mod lalrpop;
pub mod logos;
pub mod peg;
pub mod peg_bytes;
pub mod pest;
pub mod winnow;
