//! Places an error in an input of which the parser holds only a part.

use super::{Error, ErrorKind, Position};
use crate::placing::Placing;
use alloc::vec::Vec;

/// The front of an input, as all that an error needs to know of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Passed {
    bytes: usize,
    lines: usize,
    /// The characters on its last line.
    columns: usize,
}

impl Passed {
    /// Adds `text` to it, which may be widened bytes.
    pub fn pass(&mut self, text: &str, is_bytes: bool) {
        let length = if is_bytes { text.chars().count() } else { text.len() };
        let Position { line, column, .. } = Position::of(text, text.len());
        self.bytes = self.bytes.saturating_add(length);
        self.lines += line - 1;
        self.columns = column - 1 + if line == 1 { self.columns } else { 0 };
    }
}

impl Error {
    /// The same error, in a text that may go on: a bracket before it could yet be closed.
    #[cfg(feature = "std")]
    pub(crate) fn in_part(mut self) -> Self {
        let start = self.span().start;
        self.0.report.labels.retain(|label| label.span.start >= start);
        self
    }

    /// The same error, which was placed in a text that comes after `front`.
    pub(crate) fn after(mut self, front: Passed) -> Self {
        for label in &mut self.0.report.labels {
            label.span = label.span.after(front.bytes);
        }
        self.0.column += if self.0.line == 1 { front.columns } else { 0 };
        self.0.line += front.lines;
        self
    }

    /// The same error, with spans as the caller counts them. Its line is then not known.
    #[cold]
    pub(crate) fn placed(mut self, placing: &Placing) -> Self {
        if placing.is_unchanged() {
            return self;
        }
        if !self.0.is_chosen {
            self.0.report.labels.iter_mut().for_each(|label| label.span = placing.of(label.span));
        }
        (self.0.line, self.0.column, self.0.offset) = (0, 0, placing.offset());
        self
    }

    /// The same for recovery's errors, which are put in the order of the text.
    pub(crate) fn all_placed(
        errors: impl IntoIterator<Item = Self>,
        placing: &Placing,
    ) -> Vec<Self> {
        Self::in_order(errors.into_iter().map(|error| error.placed(placing)))
    }

    /// Sorts by place. A failure of the actions is found after the repairs, and may lie before them.
    pub(crate) fn in_order(errors: impl Iterator<Item = Self>) -> Vec<Self> {
        let mut errors = Vec::from_iter(errors);
        errors.sort_by_key(|error| error.span().start);
        // Both passes can meet one limit.
        errors.dedup_by(|a, b| {
            a.kind() == ErrorKind::Limit
                && (&a.0.report.message, a.span()) == (&b.0.report.message, b.span())
        });
        errors
    }
}
