//! Gives a `via` function of a `#[bytes]` grammar the bytes that a widened text stands for.

use alloc::vec::Vec;
use core::ops::Range;

use crate::bytes;
use crate::table::ByteVia;

/// The least that is narrowed at once, in bytes of the widened text.
const LEAST_STEP: usize = 256;

/// The start of a widened text, as bytes. No part of the text is narrowed twice.
#[derive(Clone, Debug, Default)]
pub(super) struct Narrowed {
    bytes: Vec<u8>,
    /// The length of the text that they stand for.
    covered: usize,
    /// An offset in the text, and the same in `bytes`: the last that was asked for.
    mark: (usize, usize),
}

impl Narrowed {
    /// What `via` says of the token that `opening` begins, as a length of `text`.
    pub(super) fn ask(
        &mut self,
        via: ByteVia,
        text: &str,
        opening: Range<usize>,
        is_whole: bool,
    ) -> Option<usize> {
        // Input in pieces may be cut anywhere, so there a function that is content with a part of
        // the rest need not be shown more. That keeps a stream's buffer from being copied for each
        // sentence in it.
        let mut wanted = if is_whole { text.len() } else { opening.end + LEAST_STEP };
        loop {
            self.cover(text, wanted);
            let [start, end] = [opening.start, opening.end].map(|at| self.offset_of(text, at));
            let rest = &self.bytes[end..];
            let more = via(&self.bytes[start..end], rest);
            if self.covered >= text.len() || more.is_some_and(|more| more < rest.len()) {
                let taken = rest.get(..more?)?;
                return Some(taken.iter().map(|&it| bytes::character_of(it).len_utf8()).sum());
            }
            wanted = self.covered.saturating_mul(2);
        }
    }

    pub(super) fn memory(&self) -> usize {
        self.bytes.capacity()
    }

    fn cover(&mut self, text: &str, wanted: usize) {
        if self.covered > text.len() {
            *self = Self::default();
        }
        let end = (wanted..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
        if end > self.covered {
            self.bytes.extend_from_slice(&bytes::narrow(&text[self.covered..end]));
            self.covered = end;
        }
    }

    fn offset_of(&mut self, text: &str, at: usize) -> usize {
        let (wide, narrow) = self.mark;
        let offset = match text.get(wide..at) {
            Some(passed) => narrow + passed.chars().count(),
            None => narrow - text[at..wide].chars().count(),
        };
        self.mark = (at, offset);
        offset
    }
}
