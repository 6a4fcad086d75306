//! The part of a table that is about lines and indentation.

use super::TokenId;
use alloc::string::String;
use alloc::vec::Vec;

/// The most pairs that `layout free` may list.
pub const MOST_FREE_PAIRS: usize = 8;

/// When the tokens that have no text are given.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    /// It is followed by `indent` and `dedent`, and these three are the last tokens.
    pub newline: TokenId,
    pub policy: Newline,
    /// Whether the grammar has blocks. If not, `indent` and `dedent` are never given.
    pub keeps_levels: bool,
    /// The opening and the closing token of each pair inside which no `newline` is given.
    pub free: Vec<(TokenId, TokenId)>,
    pub start: Option<LayoutStart>,
}

/// Which of the gaps that break give a `newline`.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Newline {
    /// Those where it can be accepted.
    #[default]
    Wanted,
    /// Those where it can be accepted, and the next token cannot.
    Needed,
    /// Those after one of these tokens.
    After(Vec<TokenId>),
    Always,
}

/// From `layout start`: what an input comes after. A printed derivative has one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LayoutStart {
    /// The last token, if there was one.
    pub after: Option<TokenId>,
    /// The indentation of each open level, the outermost first.
    pub levels: Vec<String>,
    /// The opening tokens of free pairs that are still open.
    pub open: Vec<TokenId>,
    /// Skipped text that counts as the start of the first gap.
    pub gap: String,
}

impl Layout {
    #[inline]
    pub fn indent(&self) -> TokenId {
        self.newline + 1
    }

    #[inline]
    pub fn dedent(&self) -> TokenId {
        self.newline + 2
    }

    /// Whether `token` is `newline`, `indent` or `dedent`.
    #[inline]
    pub fn owns(&self, token: TokenId) -> bool {
        token >= self.newline
    }
}
