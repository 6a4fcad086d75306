//! Why a parse failed. The details are worked out only after the failure.

mod excerpt;
mod passed;
mod position;
mod rejection;
mod report;

use crate::Span;
use crate::engine::{Limit, Limits};
use crate::generated::ActionError;
use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

pub(crate) use passed::Passed;
pub(crate) use position::Position;
pub use report::{Label, Level, Report};

/// Why a parse failed, and where.
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    line: usize,
    column: usize,
    /// It always has a first label, whose span is the error's.
    report: Report,
    expected: Vec<String>,
    source: Option<ActionError>,
}

/// What sort of failure an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No sentence continues with the token at the error's span.
    Syntax,
    /// The input ended too early: more text could mend it.
    Incomplete,
    /// The input has more than one tree.
    Ambiguous,
    /// An action failed. Its error is the [`source`](core::error::Error::source).
    Action,
    /// The input passed a limit on depth, memory or length.
    Limit,
    /// The input could not be read.
    Io,
}

impl Error {
    /// What sort of failure this is.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes of the input that are at fault.
    #[must_use]
    pub fn span(&self) -> Span {
        self.0.report.labels[0].span
    }

    /// The line where the span starts, from 1. It is 0 for someone else's tokens, which have no text.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column where the span starts, from 1, in characters. It is 0 where the line is.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// Exactly what could have come next, sorted: a literal as a JSON string, a token by its label
    /// or name, and `end of input`. It is empty unless the kind is `Syntax` or `Incomplete`.
    #[must_use]
    pub fn expected(&self) -> &[String] {
        &self.0.expected
    }

    /// What went wrong, without the place.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.report.message
    }

    /// What else there is to know: the readings of an ambiguous text, or what recovery assumed.
    #[must_use]
    pub fn notes(&self) -> &[String] {
        &self.0.report.notes
    }

    /// How it might be mended.
    #[must_use]
    pub fn help(&self) -> Option<&str> {
        self.0.report.help.as_deref()
    }

    /// The error as rustc would show it.
    #[must_use]
    pub fn render(&self, file_name: &str, text: &str) -> String {
        self.0.report.render(file_name, text, false)
    }

    /// For the command, which also renders in colour: not a part of the API.
    #[doc(hidden)]
    #[must_use]
    pub fn report(&self) -> &Report {
        &self.0.report
    }

    /// Adds a note, which may have several lines.
    #[allow(dead_code)]
    pub(crate) fn with_note(mut self, note: String) -> Self {
        self.0.report.notes.push(note);
        self
    }

    #[allow(dead_code)]
    pub(crate) fn with_help(mut self, help: String) -> Self {
        self.0.report.help = Some(help);
        self
    }

    /// Sets what is written beside the underline.
    pub(crate) fn with_caption(mut self, caption: String) -> Self {
        self.0.report.labels[0].text = caption;
        self
    }

    pub(crate) fn new(kind: ErrorKind, span: Span, message: String) -> Self {
        let (report, expected) = (Report::new(message, span), Vec::new());
        Self(Box::new(Details { kind, line: 0, column: 0, report, expected, source: None }))
    }

    /// The error for meeting `found` where one of `expected` has to come.
    pub(crate) fn unexpected(
        kind: ErrorKind,
        span: Span,
        found: &str,
        expected: Vec<String>,
    ) -> Self {
        let message = match &expected[..] {
            [] => format!("unexpected {found}"),
            [only] => format!("expected {only}, found {found}"),
            [most @ .., last] => format!("expected {} or {last}, found {found}", most.join(", ")),
        };
        let mut error = Self::new(kind, span, message).with_caption(format!("unexpected {found}"));
        error.0.expected = expected;
        error
    }

    pub(crate) fn action(span: Span, source: ActionError) -> Self {
        let mut error = Self::new(ErrorKind::Action, span, source.to_string());
        error.0.source = Some(source);
        error
    }

    #[cfg(feature = "std")]
    pub(crate) fn io(span: Span, source: std::io::Error) -> Self {
        let mut error = Self::action(span, source.into());
        error.0.kind = ErrorKind::Io;
        error
    }

    pub(crate) fn limit(span: Span, limit: Limit) -> Self {
        let message = match limit {
            Limit::Depth(depth) => format!(
                "the input nests deeper than the limit of {depth} levels; raise it with `max_depth`"
            ),
            Limit::Memory(bytes) => format!(
                "the parser needs more memory than the limit of {bytes} bytes; raise it with `max_memory`"
            ),
            Limit::Input => format!(
                "the input is longer than the limit of {} bytes; read it in parts with `parse_each`",
                Limits::LARGEST_INPUT
            ),
        };
        Self::new(ErrorKind::Limit, span, message)
    }

    /// The same error, with the line and column that its span has in `text`.
    pub(crate) fn located_in(mut self, text: &str) -> Self {
        let Position { line, column, .. } = Position::of(text, self.span().start);
        (self.0.line, self.0.column) = (line, column);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Details { line, column, .. }, span, message) = (&*self.0, self.span(), self.message());
        match line {
            0 => write!(f, "at byte {}: {message}", span.start),
            _ => write!(f, "at line {line}, column {column}: {message}"),
        }?;
        // Two readings alone do not say what to do about them.
        let cure = self.help().filter(|_| self.kind() == ErrorKind::Ambiguous);
        cure.map_or(Ok(()), |cure| write!(f, "; {cure}"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { kind, line, column, .. } = &*self.0;
        (f.debug_struct("Error").field("kind", kind).field("message", &self.message()))
            .field("span", &self.span().range())
            .field("line", line)
            .field("column", column)
            .finish_non_exhaustive()
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}
