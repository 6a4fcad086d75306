//! What the macro and the runtime of `pwd-parser` share: the table, the lexer, and advice on
//! an ambiguity. Not a stable API.
//!
//! It is a crate of its own so that the macro does not wait for the engine to be compiled.

#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

pub mod advice;
pub mod bits;
pub mod bytes;
pub mod components;
pub mod hash;
pub mod interner;
pub mod json;
pub mod lexer;
pub mod position;
pub mod scan;
pub mod suggest;
pub mod table;
