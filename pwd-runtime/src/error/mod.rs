//! Why a parse failed. The details are worked out only after the failure.

mod abnf;
mod brackets;
mod bytes;
#[cfg(feature = "miette")]
mod diagnostic;
mod excerpt;
mod expected;
mod failure;
mod layout;
mod near_miss;
mod passed;
mod rejection;
mod report;
mod rival;
pub(crate) mod unclosed;
pub(crate) mod words;

use crate::Span;
use crate::actions::ActionError;
use crate::engine::{Limit, Limits};
use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use pwd_core::position::{Position, Whereabouts};

pub(crate) use brackets::literal_in;
pub(crate) use expected::Expected;
pub use failure::fail_at;
pub(crate) use passed::Passed;
pub(crate) use rejection::meant;
pub use report::{Label, Level, Report};
pub(crate) use rival::Rivalry;

/// What was expected is said again beside the underline, if it fits in so many bytes.
const LONGEST_CAPTION: usize = 40;

/// Why a parse failed, and where.
///
/// It displays as one line; [`Error::render`] shows it with the source. With the feature `miette`
/// it is a `miette::Diagnostic`.
///
/// ```
/// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
///
/// let error = Nest::nest().parse("(x]").unwrap_err();
/// assert_eq!(error.to_string(), r#"at line 1, column 3: expected ")", found "]""#);
/// ```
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
    /// Whether the last note is recovery's.
    is_repaired: bool,
    /// Whether an action chose the span, which then counts as the caller does already.
    is_chosen: bool,
    /// What `starting_at` has added to its spans.
    offset: usize,
}

/// What sort of failure an [`Error`] is.
///
/// ```
/// use pwd_parser::ErrorKind;
///
/// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
///
/// let wants_more = |text| Nest::nest().parse(text).is_err_and(|it| it.kind() == ErrorKind::Incomplete);
/// assert!(wants_more("((x)"));
/// assert!(!wants_more("(x))"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No sentence continues with the token at the error's span.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let error = Nest::nest().parse("()").unwrap_err();
    /// assert_eq!(error.kind(), pwd_parser::ErrorKind::Syntax);
    /// ```
    Syntax,
    /// The input ended too early: more text could mend it.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let error = Nest::nest().parse("(x").unwrap_err();
    /// assert_eq!(error.kind(), pwd_parser::ErrorKind::Incomplete);
    /// ```
    Incomplete,
    /// The input has more than one tree.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pairs; pair = pair pair | "x"; }
    ///
    /// let error = Pairs::pair().parse("xxx").unwrap_err();
    /// assert_eq!(error.kind(), pwd_parser::ErrorKind::Ambiguous);
    /// ```
    Ambiguous,
    /// An action failed. Its error is the [`source`](core::error::Error::source).
    ///
    /// ```
    /// use std::{error::Error, num::ParseIntError};
    ///
    /// pwd_parser::grammar! { grammar Byte; byte: u8 = digits:r"[0-9]+" { digits.parse()? }; }
    ///
    /// let error = Byte::byte().parse("256").unwrap_err();
    /// assert_eq!(error.kind(), pwd_parser::ErrorKind::Action);
    /// assert!(error.source().unwrap().is::<ParseIntError>());
    /// ```
    Action,
    /// The input passed a limit on depth, memory or length.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let error = Nest::nest().max_depth(1).parse("((x))").unwrap_err();
    /// assert_eq!(error.kind(), pwd_parser::ErrorKind::Limit);
    /// ```
    Limit,
    /// The input could not be read.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let not_utf8: &[u8] = b"(\xff)";
    /// let error = Nest::nest().parse_each(not_utf8).next().unwrap().unwrap_err();
    /// assert_eq!(error.kind(), pwd_parser::ErrorKind::Io);
    /// ```
    Io,
}

impl Error {
    /// What sort of failure this is.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let error = Nest::nest().parse("(y)").unwrap_err();
    /// assert_eq!(error.kind(), pwd_parser::ErrorKind::Syntax);
    /// ```
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes of the input that are at fault.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let error = Nest::nest().parse("(é)").unwrap_err();
    /// assert_eq!(error.span().range(), 1..3);
    /// ```
    #[must_use]
    pub fn span(&self) -> Span {
        self.0.report.labels[0].span
    }

    /// The line where the span starts, from 1. It is 0 where the parser has not seen the text before:
    /// for someone else's tokens, and after [`starting_at`](crate::Entry::starting_at).
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Lines; lines = "x\n"*; }
    ///
    /// assert_eq!(Lines::lines().parse("x\nx\ny").unwrap_err().line(), 3);
    /// ```
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column where the span starts, from 1, in characters. It is 0 where the line is.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Letters; letters = "é"*; }
    ///
    /// assert_eq!(Letters::letters().parse("éé?").unwrap_err().column(), 3);
    /// ```
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// Exactly what could have come next, sorted: a literal as a JSON string, a token by its label
    /// or name, and `end of input`. It is empty unless the kind is `Syntax` or `Incomplete`.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let error = Nest::nest().parse("()").unwrap_err();
    /// assert_eq!(error.expected(), [r#""(""#, r#""x""#]);
    /// ```
    #[must_use]
    pub fn expected(&self) -> &[String] {
        &self.0.expected
    }

    /// What went wrong, without the place. Its wording may change from release to release.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let error = Nest::nest().parse("(x").unwrap_err();
    /// assert_eq!(error.message(), r#"expected ")", found end of input"#);
    /// ```
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.report.message
    }

    /// What else there is to know: the rest of a long list, and last what recovery assumed.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let (_, errors) = Nest::nest().recover("(x))");
    /// assert_eq!(errors[0].notes(), [r#"assumed that ")" does not belong"#]);
    /// ```
    #[must_use]
    pub fn notes(&self) -> &[String] {
        &self.0.report.notes
    }

    /// How it might be mended.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Flag; skip = " "; flag = "true" | "false"; }
    ///
    /// let error = Flag::flag().parse("flase").unwrap_err();
    /// assert_eq!(error.help(), Some(r#"did you mean "false"?"#));
    /// ```
    #[must_use]
    pub fn help(&self) -> Option<&str> {
        self.0.report.help.as_deref()
    }

    /// Every span that [`render`](Self::render) underlines, with the text beside it, which may be
    /// empty. The first is the error's own [`span`](Self::span).
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let error = Nest::nest().parse("(x").unwrap_err();
    /// let labels: Vec<_> = error.labels().map(|(span, text)| (span.range(), text)).collect();
    /// assert_eq!(labels, [(2..2, r#"expected ")""#), (0..1, r#"this "(" is never closed"#)]);
    /// ```
    pub fn labels(&self) -> impl ExactSizeIterator<Item = (Span, &str)> + Clone {
        self.0.report.labels.iter().map(|label| (label.span, label.text.as_str()))
    }

    /// The error as rustc would show it, without colour: lines that each end in `\n`.
    ///
    /// `text` is the whole input. With any other text the result means little, but it does not panic.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let error = Nest::nest().parse("((x)").unwrap_err();
    /// let shown = r#"
    /// error: expected ")", found end of input
    ///  --> nest.txt:1:5
    ///   |
    /// 1 | ((x)
    ///   | -   ^ expected ")"
    ///   | |
    ///   | this "(" is never closed
    /// "#;
    /// assert_eq!(error.render("nest.txt", "((x)"), shown.trim_start());
    /// ```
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
    pub(crate) fn with_note(mut self, note: String) -> Self {
        self.0.report.notes.push(note);
        self
    }

    pub(crate) fn with_help(mut self, help: String) -> Self {
        self.0.report.help = Some(help);
        self
    }

    /// Sets what is written beside the underline.
    pub(crate) fn with_caption(mut self, caption: String) -> Self {
        self.0.report.labels[0].text = caption;
        self
    }

    fn reworded(mut self, message: &str, caption: &str) -> Self {
        (self.0.report.message, self.0.report.notes) = (message.into(), Vec::new());
        self.with_caption(caption.into())
    }

    /// Points at one more place.
    pub(crate) fn with_label(mut self, span: Span, text: String) -> Self {
        self.0.report.labels.push(Label { span, text });
        self
    }

    /// Says what recovery assumed.
    pub(crate) fn with_repair(mut self, assumed: String) -> Self {
        self.0.is_repaired = true;
        self.with_note(assumed)
    }

    pub(crate) fn new(kind: ErrorKind, span: Span, message: String) -> Self {
        let (report, expected) = (Report::new(message, span), Vec::new());
        Self(Box::new(Details {
            kind,
            line: 0,
            column: 0,
            report,
            expected,
            source: None,
            is_repaired: false,
            is_chosen: false,
            offset: 0,
        }))
    }

    /// The error for meeting `found` where one of `expected` has to come.
    pub(crate) fn unexpected(kind: ErrorKind, span: Span, found: &str, expected: Expected) -> Self {
        let unexpected = format!("unexpected {found}");
        let wanted = expected.phrase().map(|phrase| format!("expected {phrase}"));
        let message =
            wanted.as_ref().map_or(unexpected.clone(), |it| format!("{it}, found {found}"));
        let caption = wanted.filter(|it| it.len() <= LONGEST_CAPTION).unwrap_or(unexpected);
        let mut error = Self::new(kind, span, message).with_caption(caption);
        error.0.report.notes.extend(expected.note());
        error.0.expected = expected.exact;
        error
    }

    pub(crate) fn action(span: Span, source: ActionError) -> Self {
        let chosen = failure::span_and_cause(source);
        let is_chosen = chosen.is_ok();
        let (span, cause) = chosen.unwrap_or_else(|source| (span, source));
        let mut error = Self::new(ErrorKind::Action, span, String::new()).caused_by(cause);
        error.0.is_chosen = is_chosen;
        error
    }

    /// Makes `cause` the message and the source.
    pub(crate) fn caused_by(mut self, cause: ActionError) -> Self {
        self.0.report.message = cause.to_string();
        self.0.source = Some(cause);
        self
    }

    /// The error for an ambiguity of which all that is known is that it lies before `end`.
    pub(crate) fn ambiguous_before(end: usize) -> Self {
        let message = "ambiguous input: the text before this has more than one reading";
        Self::new(ErrorKind::Ambiguous, Span { start: end, end }, message.into())
            .with_help("change the grammar, or take the first reading, with `ordered`".into())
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
            Limit::Errors(count) => format!(
                "the input has more errors than the limit of {count} that are repaired; raise it with `max_errors`"
            ),
            Limit::Steps(steps) => {
                format!("the input has too many readings to follow in {steps} steps")
            }
            Limit::Input => format!(
                "the input is longer than the limit of {} bytes; read it in parts with `parse_each`",
                Limits::LARGEST_INPUT
            ),
        };
        Self::new(ErrorKind::Limit, span, message)
    }

    /// About the bytes that it holds on the heap.
    pub(crate) fn memory(&self) -> usize {
        let Details { report, expected, .. } = &*self.0;
        let labels = report.labels.iter().map(|label| &label.text);
        let texts = expected.iter().chain(&report.notes).chain(&report.help).chain(labels);
        let texts = texts.chain([&report.message]);
        size_of::<Details>() + texts.map(|it| size_of::<Label>() + it.capacity()).sum::<usize>()
    }

    /// The same error, with the line and column that its span has in `text`.
    pub(crate) fn located_in(self, text: &str) -> Self {
        let position = Position::of(text, self.span().start);
        self.located_at(position)
    }

    pub(crate) fn located_at(mut self, position: Position) -> Self {
        (self.0.line, self.0.column) = (position.line, position.column);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (&Details { line, column, .. }, span, message) =
            (&*self.0, self.span(), self.message());
        match line {
            0 => write!(f, "at byte {}: {message}", span.start),
            _ => write!(f, "{}: {message}", Whereabouts { file: None, line, column }),
        }?;
        // Two readings alone do not say what to do about them.
        let cure = self.help().filter(|_| self.kind() == ErrorKind::Ambiguous);
        let assumed = self.notes().last().filter(|_| self.0.is_repaired);
        cure.or(assumed.map(String::as_str)).map_or(Ok(()), |more| write!(f, "; {more}"))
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
