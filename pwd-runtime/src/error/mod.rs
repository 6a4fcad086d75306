//! Why a parse failed. The details are worked out only after the failure.

mod rejection;

use crate::Span;
use crate::engine::{Limit, Limits};
use crate::forest::ambiguity::Ambiguity;
use crate::generated::ActionError;
use crate::table::Table;
use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

/// Why a parse failed, and where.
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    span: Span,
    line: usize,
    column: usize,
    message: String,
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
        self.0.span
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
        &self.0.message
    }

    pub(crate) fn new(kind: ErrorKind, span: Span, message: String) -> Self {
        let expected = Vec::new();
        Self(Box::new(Details { kind, span, line: 0, column: 0, message, expected, source: None }))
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
        let mut error = Self::new(kind, span, message);
        error.0.expected = expected;
        error
    }

    pub(crate) fn action(span: Span, source: ActionError) -> Self {
        let mut error = Self::new(ErrorKind::Action, span, source.to_string());
        error.0.source = Some(source);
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

    pub(crate) fn ambiguous(table: &Table, ambiguity: &Ambiguity) -> Self {
        let rule = &table.rules[ambiguity.rule as usize].name;
        let message = format!("ambiguous input: `{rule}` can be read in more than one way here");
        Self::new(ErrorKind::Ambiguous, ambiguity.span, message)
    }

    /// The same error, with the line and column that its span has in `text`.
    pub(crate) fn located_in(mut self, text: &str) -> Self {
        let before = text.get(..self.0.span.start).unwrap_or(text);
        let before = before.strip_prefix('\u{feff}').unwrap_or(before);
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        self.0.line = 1 + before.bytes().filter(|&byte| byte == b'\n').count();
        self.0.column = 1 + before[line_start..].chars().count();
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, line, column, span, .. } = &*self.0;
        match line {
            0 => write!(f, "at byte {}: {message}", span.start),
            _ => write!(f, "at line {line}, column {column}: {message}"),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { kind, span, line, column, message, .. } = &*self.0;
        (f.debug_struct("Error").field("kind", kind).field("message", message))
            .field("span", &span.range())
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
