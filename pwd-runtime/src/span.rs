//! Places in the input.

use core::ops::Range;

/// A range of the input, in bytes.
///
/// ```
/// pwd_parser::grammar! { grammar Word; skip = " "; word: pwd_parser::Span = r"[a-z]+" { span }; }
///
/// assert_eq!(Word::word().parse("  here ").unwrap(), pwd_parser::Span { start: 2, end: 6 });
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset just past the last byte.
    pub end: usize,
}

impl Span {
    /// The same offsets as a range, to index the input with.
    ///
    /// ```
    /// assert_eq!(&"to be"[pwd_parser::Span { start: 3, end: 5 }.range()], "be");
    /// ```
    #[inline]
    #[must_use]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The number of bytes covered.
    ///
    /// ```
    /// assert_eq!(pwd_parser::Span::from(3..5).len(), 2);
    /// ```
    #[inline]
    #[must_use]
    pub const fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    /// Whether no byte is covered.
    ///
    /// ```
    /// assert!(pwd_parser::Span::from(3..3).is_empty());
    /// ```
    #[inline]
    #[must_use]
    pub const fn is_empty(self) -> bool {
        self.end <= self.start
    }

    /// The same span in a text that has `offset` more bytes in front.
    #[inline]
    pub(crate) const fn after(self, offset: usize) -> Self {
        Self { start: self.start.saturating_add(offset), end: self.end.saturating_add(offset) }
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(Range { start, end }: Range<usize>) -> Self {
        Self { start, end }
    }
}

impl From<Span> for Range<usize> {
    #[inline]
    fn from(span: Span) -> Self {
        span.range()
    }
}

/// A value with the place that it was read from: what `@item` gives.
///
/// ```
/// use pwd_parser::Spanned;
///
/// pwd_parser::grammar! { grammar Words; skip = " "; words: Vec<Spanned<&'input str>> = (@r"[a-z]+")*; }
///
/// let last = Words::words().parse("to be").unwrap()[1];
/// assert_eq!((last.value, last.span.range()), ("be", 3..5));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Spanned<T> {
    /// The item's value.
    pub value: T,
    /// The text that the item matched.
    pub span: Span,
}
