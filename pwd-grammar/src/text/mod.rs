//! Grammars from text, for `load` and the command, with each mistake placed in that text.

mod isolation;
mod rust_file;
#[cfg(test)]
mod tests;
mod tokens;

use crate::diagnostic::{Place, Report};
use crate::lower::Entries;
use crate::syntax::{Grammar, TokenBody};
use crate::{abnf, limits, read};
use pwd_core::position::Position;
use pwd_core::table::Table;
use std::cell::LazyCell;
use std::ops::Range;

/// What a text is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation<'a> {
    /// The grammar language.
    Pwd,
    Abnf,
    /// Rust with a `grammar!` in it: the one of this name, or else the first.
    Rust(Option<&'a str>),
}

/// What the grammar is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// To parse with: `via` and `for` are refused, since they need Rust.
    Run,
    /// To check or to draw. The table must not be parsed with if the grammar has `via` or `for`.
    Inspect,
}

/// An error or a warning, at its place in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// For a warning, the name that `#[allow(..)]` takes; `None` for an error.
    pub lint: Option<&'static str>,
    pub bytes: Range<usize>,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    pub message: String,
    pub help: String,
}

/// What came of a text.
#[derive(Debug)]
pub struct Outcome<T> {
    /// `None` if there were errors.
    pub value: Option<T>,
    /// In the order of the text.
    pub findings: Vec<Finding>,
}

/// Reads, checks and lowers `source`, with an entry for each rule that has no parameters.
///
/// A syntax tree cannot leave the thread that made it, so `take` is called there to pick what is
/// wanted of it and of the table. It may call [`bytes`].
pub fn compile<T: Send>(
    source: &str,
    notation: Notation<'_>,
    purpose: Purpose,
    take: impl FnOnce(&Grammar, Table) -> T + Send,
) -> Outcome<T> {
    isolation::run(|| {
        let mut report = Report::default();
        let value = read(source, notation, &mut report).and_then(|grammar| {
            if purpose == Purpose::Run {
                refuse_rust(&grammar, &mut report);
            }
            let lowered = crate::compile(&grammar, Entries::All, &mut report)?;
            Some(take(&grammar, lowered.table))
        });
        Outcome { value, findings: findings(source, report) }
    })
}

/// Where the inside of a `grammar!` is in a Rust file: of the one with this name, or else the first.
pub fn find_in_rust(source: &str, name: Option<&str>) -> Outcome<Range<usize>> {
    isolation::run(|| {
        let mut report = Report::default();
        let value = tokens::of(source, &mut report)
            .and_then(|file| rust_file::grammar_in(file, name, &mut report))
            .map(|it| it.span_open().byte_range().end..it.span_close().byte_range().start);
        Outcome { value, findings: findings(source, report) }
    })
}

/// Where `place` is in the text. Only for the `take` of [`compile`].
pub fn bytes(place: &Place) -> Range<usize> {
    match place {
        Place::Tokens(first, last) => first.byte_range().start..last.byte_range().end,
        Place::Bytes(bytes) => bytes.clone(),
    }
}

fn read(source: &str, notation: Notation<'_>, report: &mut Report) -> Option<Grammar> {
    if source.len() > limits::TEXT_BYTES {
        let message = format!("this text is longer than the limit of {} bytes", limits::TEXT_BYTES);
        report.error(&Place::Bytes(0..0), message, "check that it is the grammar, not the input");
        return None;
    }
    let tokens = match notation {
        Notation::Abnf => return Some(abnf::grammar(source, report)),
        Notation::Pwd => tokens::of(source, report)?,
        Notation::Rust(name) => {
            rust_file::grammar_in(tokens::of(source, report)?, name, report)?.stream()
        }
    };
    tokens::are_shallow(&tokens, report).then(|| read::grammar(tokens, report))
}

fn refuse_rust(grammar: &Grammar, report: &mut Report) {
    if let Some(header) = grammar.header.as_ref().filter(|_| grammar.is_foreign()) {
        let message = "a grammar with `for` reads Rust values, so it cannot be loaded at run time";
        let help = "declare its tokens with patterns, or compile it with `grammar!`";
        report.error(&header.name.place, message, help);
    }
    for token in &grammar.tokens {
        if let TokenBody::Pattern { via: Some(path), .. } = &token.body {
            let message = "`via` calls a Rust function, so it cannot be loaded at run time";
            let help =
                "match the whole token with a pattern, or compile the grammar with `grammar!`";
            report.error(&Place::of(path).unwrap_or(token.place.clone()), message, help);
        }
    }
}

/// Sorts the diagnostics, and finds their lines and columns in one pass over the text.
fn findings(source: &str, report: Report) -> Vec<Finding> {
    let mut placed: Vec<_> =
        report.diagnostics.into_iter().map(|it| (bytes(&it.place), it)).collect();
    placed.sort_by_key(|(bytes, _)| bytes.start);
    let mut position = Position::start_of(source);
    let breaks = LazyCell::new(|| Vec::from_iter(source.match_indices('\n').map(|(at, _)| at)));
    let line_of = |place: &Place| Some(1 + breaks.partition_point(|&at| at < bytes(place).start));
    let mut findings = Vec::new();
    for (bytes, diagnostic) in placed {
        position = position.moved_to(source, bytes.start);
        let Position { line, column, .. } = position;
        let (help, lint, message) =
            (diagnostic.full_help(line_of), diagnostic.lint, diagnostic.message);
        let bytes = bytes.start..bytes.end.max(bytes.start);
        findings.push(Finding { lint, bytes, line, column, message, help });
    }
    findings
}
