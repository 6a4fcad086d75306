//! The part of a lexicon that only a `#[standalone_lexer]` has.

use alloc::string::String;
use alloc::vec::Vec;

/// An index into [`Standalone::modes`].
pub type ModeId = u32;

/// A lexer that never asks the parser: it looks for all the matchers of its current mode.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Standalone {
    /// The names of the modes. The first is that of the matchers that name none.
    pub modes: Vec<String>,
    /// The stack of modes at the start of a text, with the current one last. Never empty.
    pub start: Vec<ModeId>,
    /// For each of the lexicon's matchers.
    pub commands: Vec<Commands>,
}

/// Where a matcher is looked for, and what its match does.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Commands {
    pub mode: ModeId,
    /// Whether its text begins the next match. Such a matcher has no token.
    pub more: bool,
    pub moves: Vec<Move>,
}

/// A change to the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move<M = ModeId> {
    Push(M),
    Pop,
    /// Replaces the current mode.
    Set(M),
}

impl Standalone {
    /// Whether what is looked for, or where a token starts, can depend on earlier matches.
    pub fn has_state(&self) -> bool {
        self.modes.len() > 1 || self.commands.iter().any(|it| it.more || !it.moves.is_empty())
    }
}
