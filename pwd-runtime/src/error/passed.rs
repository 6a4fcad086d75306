//! Places an error in an input whose front is no longer held.

use super::{Error, Position};
use crate::Span;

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
            let [start, end] =
                [label.span.start, label.span.end].map(|it| it.saturating_add(front.bytes));
            label.span = Span { start, end };
        }
        self.0.column += if self.0.line == 1 { front.columns } else { 0 };
        self.0.line += front.lines;
        self
    }
}
