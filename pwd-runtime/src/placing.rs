//! From spans of the text that the engine read to spans as the caller counts them.

use crate::Span;
use alloc::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) enum Placing {
    /// The text begins at this offset of a larger one.
    Offset(usize),
    /// The text stands in for someone else's tokens. Each has its span there, and its own.
    Tokens(Arc<[(Span, Span)]>),
}

impl Placing {
    pub const UNCHANGED: Self = Self::Offset(0);

    pub fn is_unchanged(&self) -> bool {
        matches!(self, Self::Offset(0))
    }

    pub fn offset(&self) -> usize {
        if let Self::Offset(offset) = self { *offset } else { 0 }
    }

    #[inline]
    pub fn of(&self, span: Span) -> Span {
        match self {
            Self::Offset(offset) => span.after(*offset),
            Self::Tokens(tokens) => among(tokens, span),
        }
    }
}

/// From the first token in `span` to the last. With none, it is the end of the token before.
fn among(tokens: &[(Span, Span)], span: Span) -> Span {
    let first = tokens.partition_point(|(it, _)| it.end <= span.start);
    let after = tokens.partition_point(|(it, _)| it.start < span.end);
    let end = tokens[..after].last().map_or(0, |(_, own)| own.end);
    Span { start: if first < after { tokens[first].1.start } else { end }, end }
}
