//! The large parts of the engine that most grammars never run.
//!
//! The parser calls them only through these pointers. An entry fills in those that it can need, and
//! the linker then leaves the others out of the program.

use super::Parser;
use crate::engine::ids::ContextId;
use crate::engine::lexeme::Lexeme;
use crate::engine::limits::Halt;

type DeriveFirstLine = fn(&mut Parser, Lexeme) -> Result<bool, Halt>;
type ReadByStates = fn(&mut Parser, &str) -> Result<(), Halt>;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Parts {
    pub(super) derive_first_line: Option<DeriveFirstLine>,
    pub(super) drop_outdone: Option<fn(&mut Parser, ContextId)>,
    pub(super) read_by_states: Option<ReadByStates>,
}

impl Parts {
    /// Adds what an ordered parse needs to choose a reading.
    #[inline]
    pub fn add_order(&mut self) {
        self.derive_first_line = Some(Parser::derive_first_line);
        self.drop_outdone = Some(Parser::drop_outdone);
    }

    /// Adds the short cut by which a grammar with no lexer is recognised.
    #[inline]
    pub fn add_states(&mut self) {
        self.read_by_states = Some(Parser::read_by_states);
    }
}
