//! A token as the engine takes it.

use crate::Span;
use crate::table::{Gap, TokenId};

/// A token at its place. Places are byte offsets, or any numbers that rise from token to token.
///
/// A token of the layout has no text. It starts where the next token does, and ends where the last one did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lexeme {
    pub token: TokenId,
    pub start: u32,
    pub end: u32,
    /// What was skipped before it.
    pub gap: Gap,
}

impl Lexeme {
    #[inline]
    pub fn span(self) -> Span {
        Span { start: self.start.min(self.end) as usize, end: self.end as usize }
    }

    #[inline]
    pub fn lookahead(self) -> Lookahead {
        Lookahead { token: self.token, gap: self.gap }
    }
}

/// All that a guard can see of what comes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Lookahead {
    pub token: TokenId,
    pub gap: Gap,
}

impl Lookahead {
    /// It as one number.
    #[inline(always)]
    pub fn code(self) -> u32 {
        self.token << 2 | self.gap as u32
    }
}
