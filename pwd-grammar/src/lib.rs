//! Reads, checks and lowers grammars, for the macro, `load` and the command. Not a stable API.

pub mod diagnostic;
pub mod limits;
pub mod lower;
pub mod read;
pub mod suggest;
pub mod syntax;
pub mod terminals;
