//! Strings that lack their closing quote.
//!
//! Such a string runs on to the end of its line, or to the quote that opens the next string. From
//! there on, what is inside quotes and what is outside change places, and to repair that token by
//! token would give a false error at every later string.

use super::Recovery;
use super::reader::Stray;
use crate::Span;
use crate::error::words::{QUOTES, is_spare_quote};
use crate::table::Table;
use alloc::vec::Vec;

/// A string that has run on is looked for among so many tokens before an error.
const RECENT: usize = 4;
/// A quote may stand after a prefix of so many letters, as in `rb"`.
const LONGEST_PREFIX: usize = 2;
/// So many marks at the end of a string may have been meant to stand after it.
const MOST_MARKS: usize = 4;
const MARKS: [char; 6] = [',', ';', ':', ')', ']', '}'];

impl Recovery<'_> {
    /// Goes back to before a recent string that has run on from its own line into a later string,
    /// if there is one, and gives its quote. The reader then takes it to end with its line.
    pub(super) fn back_to_runaway_string(&mut self) -> Option<Span> {
        let text = self.reader.text;
        let recent = self.window.len().saturating_sub(1 + RECENT)..self.window.len() - 1;
        let (index, start, quote) = recent.into_iter().find_map(|index| {
            let lexeme = self.log.lexemes[self.window[index].taken];
            let (span, is_literal) = (lexeme.span(), self.reader.literal(lexeme.token).is_some());
            Some((index, span.start, runaway_quote(text, span).filter(|_| !is_literal)?))
        })?;
        self.window.truncate(index + 1);
        self.log.lexemes.truncate(self.window[index].taken);
        self.lines.truncate(self.window[index].taken);
        self.reader.runaway = Some(start);
        Some(quote)
    }
}

/// If `stray` may be a string that lacks its closing quote: each part of it that may be all that
/// its writer meant to quote.
pub(super) fn meant_strings(table: &Table, text: &str, stray: Stray) -> Vec<Span> {
    let Stray { span, token } = stray;
    let is_literal = token.is_some_and(|it| table.lexicon.tokens[it as usize].literal.is_some());
    let quote = opening_quote(text, span).filter(|_| !is_literal);
    let Some(quote) = quote.filter(|&it| lacks_quote(text, it, it.start)) else {
        return Vec::new();
    };
    let mut rest = &text[quote.end..span.end];
    if token.is_some() {
        // Its last quote opens the next string.
        let Some(before) = rest.strip_suffix(&text[quote.range()]) else { return Vec::new() };
        rest = before;
    }
    let parts = core::iter::successors(Some(rest), |rest| rest.trim_end().strip_suffix(MARKS));
    let part = |rest: &str| Span { start: span.start, end: quote.end + rest.trim_end().len() };
    parts.take(1 + MOST_MARKS).map(part).collect()
}

/// The opening quote of the token at `span`, if that seems to run on from its own line to the
/// opening quote of a later string: its first line lacks a quote, and its last line does not.
pub(super) fn runaway_quote(text: &str, span: Span) -> Option<Span> {
    opening_quote(text, span).filter(|&quote| {
        text[span.range()].contains('\n')
            && text[span.range()].ends_with(&text[quote.range()])
            && lacks_quote(text, quote, quote.start)
            && !lacks_quote(text, quote, span.end)
    })
}

fn opening_quote(text: &str, token: Span) -> Option<Span> {
    let rest = text[token.range()].trim_start_matches(|it: char| it.is_ascii_alphabetic());
    let start = token.end - rest.len();
    let is_quote = start - token.start <= LONGEST_PREFIX && rest.starts_with(QUOTES);
    is_quote.then_some(Span { start, end: start + 1 })
}

/// Whether the line around `at` has an odd number of quotes like `quote`.
fn lacks_quote(text: &str, quote: Span, at: usize) -> bool {
    !is_spare_quote(&text[quote.range()], text, at)
}
