//! Suggests the keyword that a misspelt word was meant to be.

use super::Error;
use super::brackets::literal_in;
use super::words::{is_letter, is_word};
use crate::Span;
use crate::json::Quoted;
use crate::suggest::nearest;
use crate::table::Table;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// A misspelt keyword is looked for among so many words, and in so many bytes before the error.
const MOST_WORDS: usize = 4;
const REACH: usize = 120;
/// Each trial parses the text again.
const MOST_TRIALS: usize = 3;

impl Error {
    /// Says that the word at `span` may be meant as `keyword`.
    pub(crate) fn suggesting(self, text: &str, span: Span, keyword: &str) -> Self {
        let (word, keyword) = (Quoted(&text[span.range()]), Quoted(keyword));
        if span.end > self.span().start {
            return self.with_help(format!("did you mean {keyword}?"));
        }
        let help = format!("did you mean {keyword} instead of {word}?");
        self.with_label(span, format!("this may be a misspelt {keyword}")).with_help(help)
    }

    /// Tries keywords in the place of the last few words, which may have been taken as names.
    /// `read` recognises a text, or says how far it got.
    pub(crate) fn with_near_miss(
        self,
        table: &Table,
        text: &str,
        mut read: impl FnMut(&str) -> Result<(), usize>,
    ) -> Self {
        let words = last_words(text, self.span());
        if self.help().is_some() || words.is_empty() {
            return self;
        }
        let keywords = keywords(table);
        let guesses = words.into_iter().flat_map(|span| {
            let word = &text[span.range()];
            let is_keyword = keywords.iter().any(|it| it == word);
            let near = keywords.iter().filter_map(move |it| nearest(word, [it.as_str()]));
            near.filter(move |_| !is_keyword).map(move |keyword| (span, keyword))
        });
        let mended = guesses.take(MOST_TRIALS).find(|&(span, keyword)| {
            let after = &text[span.end..self.span().end.max(span.end)];
            let trial = [&text[..span.start], keyword, after].concat();
            // To get to the end of a text that ends too early proves nothing.
            read(&trial).map_or_else(|end| end == trial.len() && !self.span().is_empty(), |()| true)
        });
        match mended {
            Some((span, keyword)) => self.suggesting(text, span, keyword),
            None => self,
        }
    }
}

/// The words that begin at `obstacle` or a little before it, the last first.
fn last_words(text: &str, obstacle: Span) -> Vec<Span> {
    let letters = text[obstacle.start..].chars().take(REACH).take_while(|&it| is_letter(it));
    let mut end = obstacle.start + letters.map(char::len_utf8).sum::<usize>();
    let floor = (obstacle.start.saturating_sub(REACH)..end).find(|&it| text.is_char_boundary(it));
    let floor = floor.unwrap_or(end);
    let mut words = Vec::new();
    while words.len() < MOST_WORDS && end > floor {
        end = floor + text[floor..end].trim_end_matches(|it| !is_letter(it)).len();
        let start = floor + text[floor..end].trim_end_matches(is_letter).len();
        words.extend(is_word(&text[start..end]).then_some(Span { start, end }));
        end = start;
    }
    words
}

/// The grammar's literals that are words.
fn keywords(table: &Table) -> Vec<String> {
    let mut literals: Vec<String> = Vec::new();
    for &id in table.alternatives.iter().flat_map(|it| it.slots()) {
        let slot = &table.slots[id as usize];
        match (literal_in(table, slot), literals.last_mut()) {
            (Some(more), Some(literal)) if slot.joins => *literal += more,
            (literal, _) => literals.extend(literal.map(String::from)),
        }
    }
    literals.retain(|literal| is_word(literal) && literal.len() > 1);
    literals.sort_unstable();
    literals.dedup();
    literals
}
