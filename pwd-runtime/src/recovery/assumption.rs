//! Puts a repair into words.

use super::{Recovery, Repair};
use crate::Span;
use crate::engine::Relayout;
use crate::error::Error;
use crate::error::words::{character_at, describe, is_word};
use crate::suggest::nearest;
use crate::table::TokenId;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

pub(super) const NONE: &str = "found no repair, as only literals can be inserted";

/// No more of the inserted tokens are named.
const MOST_NAMED: usize = 40;

impl Recovery<'_> {
    /// `error`, with what `repair` assumes; and with its place, if that is another.
    pub(super) fn assume(&self, mut error: Error, repair: &Repair) -> Error {
        let text = self.reader.text;
        let is_item =
            repair.inserted.first().is_some_and(|&it| Some(it) == self.reader.error_token());
        let dropped = repair.dropped.map(|span| describe(&text[span.range()]));
        let inserted = self.spelling(&repair.inserted);
        let assumed = match (dropped, inserted) {
            (Some(dropped), None) if is_item => format!("{dropped} is one broken part"),
            (Some(dropped), Some(inserted)) if is_item => {
                format!("{dropped} is one broken part, and {inserted} is missing")
            }
            (Some(dropped), Some(inserted)) => format!("{dropped} should be {inserted}"),
            (Some(dropped), None) => format!("{dropped} does not belong"),
            (None, Some(inserted)) => format!("{inserted} is missing"),
            (None, None) => self.about_layout(repair).unwrap_or("a part is missing").into(),
        };

        let gap = self.log.span_of(Span { start: repair.origin.taken, end: repair.origin.taken });
        let place = repair.dropped.or_else(|| self.realigned_line(repair)).unwrap_or(gap);
        let is_here = repair
            .dropped
            .map_or(repair.origin.taken == self.state().taken, |it| it.end > error.span().start);
        if let Some(keyword) = self.respelling(repair) {
            error = error.suggesting(text, place, keyword);
        } else if !is_here || place.start < error.span().start && repair.dropped.is_some() {
            error = error.with_label(place, format!("assumed that {assumed}"));
        }
        let lines =
            text[place.start.min(error.span().start)..error.span().start].matches('\n').count();
        let elsewhere = match lines {
            _ if is_here => String::new(),
            _ if self.reader.foreign.is_some() => " earlier".into(),
            0 => " earlier on this line".into(),
            _ => format!(" on line {}", error.line() - lines),
        };
        error.with_repair(format!("assumed that {assumed}{elsewhere}"))
    }

    /// What `repair` assumes, if all that it changes is the layout.
    fn about_layout(&self, repair: &Repair) -> Option<&'static str> {
        let layout = self.reader.layout()?;
        Some(match (repair.relayout, repair.inserted.last()) {
            (Some(Relayout::Join), _) => "the line goes on",
            (Some(Relayout::Align { closes: 0, .. }), _) => {
                "the line is as deep as the one before it"
            }
            (Some(Relayout::Align { .. }), _) => "the line belongs to an outer block",
            (None, Some(&token)) if token == layout.indent() => "the line should be indented",
            (None, Some(&token)) if token == layout.newline => "a line break is missing",
            (None, Some(&token)) if token == layout.dedent() => "the block ends",
            (None, _) => return None,
        })
    }

    /// The start of the line whose indentation `repair` changes.
    fn realigned_line(&self, Repair { origin, relayout, inserted, .. }: &Repair) -> Option<Span> {
        let is_realigned = relayout.is_some() || inserted[..] == [self.reader.layout()?.indent()];
        let start = origin.lines.resume_from(origin.at);
        (is_realigned && origin.lines.has_ended_line())
            .then(|| character_at(self.reader.text, start))
    }

    /// The keyword, if `repair` only puts it in the place of a word that is nearly it.
    fn respelling(&self, repair: &Repair) -> Option<&str> {
        let ([token], Some(span)) = (&repair.inserted[..], repair.dropped) else { return None };
        let word = Some(&self.reader.text[span.range()]).filter(|word| is_word(word))?;
        nearest(word, self.reader.literal(*token).filter(|it| it.len() > 1))
    }

    fn spelling(&self, tokens: &[TokenId]) -> Option<String> {
        let literals = tokens.iter().filter_map(|&token| self.reader.literal(token));
        let literals: Vec<&str> = literals.take(MOST_NAMED).collect();
        let space = if self.reader.has_lexer() { " " } else { "" };
        (!literals.is_empty()).then(|| describe(&literals.join(space)))
    }
}
