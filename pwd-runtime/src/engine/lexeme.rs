//! A token as the engine takes it.

use crate::Span;
use crate::table::TokenId;

/// A token at its place. Places are byte offsets, or any numbers that rise from token to token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lexeme {
    pub token: TokenId,
    pub start: u32,
    pub end: u32,
    /// Whether nothing was skipped before it.
    pub glued: bool,
}

impl Lexeme {
    #[inline]
    pub fn span(self) -> Span {
        Span { start: self.start as usize, end: self.end as usize }
    }

    #[inline]
    pub fn lookahead(self) -> Lookahead {
        Lookahead { token: self.token, glued: self.glued }
    }
}

/// All that a guard can see of what comes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Lookahead {
    pub token: TokenId,
    pub glued: bool,
}
