//! From offsets in widened text to offsets in the bytes that it stands for: see [`pwd_core::bytes`].

use crate::Span;
use alloc::vec::Vec;

/// The distance between the offsets that are kept.
const STRIDE: usize = 32;

/// Each character of the text is one byte.
#[derive(Debug)]
pub struct Offsets<'text> {
    /// The text.
    pub wide: &'text str,
    /// The characters that begin before each multiple of [`STRIDE`]. It is empty for ASCII.
    counts: Vec<usize>,
}

impl<'text> Offsets<'text> {
    pub(crate) fn new(wide: &'text str) -> Self {
        let mut counts = Vec::new();
        if !wide.is_ascii() {
            counts.push(0);
            for chunk in wide.as_bytes().chunks(STRIDE) {
                counts.push(counts[counts.len() - 1] + characters_in(chunk));
            }
        }
        Self { wide, counts }
    }

    #[inline]
    pub(crate) fn narrow(&self, at: usize) -> usize {
        if self.counts.is_empty() {
            return at;
        }
        let at = at.min(self.wide.len());
        self.counts[at / STRIDE] + characters_in(&self.wide.as_bytes()[at - at % STRIDE..at])
    }

    /// The bytes that `span` of the text stands for.
    #[inline]
    pub fn span(&self, span: Span) -> Span {
        Span { start: self.narrow(span.start), end: self.narrow(span.end) }
    }

    /// The same for a span to which `offset` has been added.
    pub(crate) fn span_after(&self, offset: usize, Span { start, end }: Span) -> Span {
        self.span(Span { start: start.saturating_sub(offset), end: end.saturating_sub(offset) })
            .after(offset)
    }

    /// Where the byte at `at` begins in the text.
    pub(crate) fn widen(&self, at: usize) -> usize {
        self.wide.char_indices().nth(at).map_or(self.wide.len(), |(start, _)| start)
    }
}

fn characters_in(utf8: &[u8]) -> usize {
    utf8.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}
