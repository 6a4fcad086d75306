//! Matches one pattern beside the scan for a token: that of a `before`, or of `layout word`.
//!
//! A probe has an automaton of its own, so that a flush cannot take the scan's state away, and a
//! [`Progress`] of its own, so that probes at every place in a text take linear time in all.

use alloc::boxed::Box;
use core::iter::once;
use core::ops::Range;

use super::automaton::{Automaton, Cursor};
use super::state::{Accept, Item};
use super::{Progress, Terms, Text};
use crate::table::{Lexicon, Lookahead, PatternId};

pub(super) struct Probe {
    /// Most grammars never need it.
    automaton: Option<Box<Automaton>>,
    cache_limit: usize,
}

/// The answer to a question about the text ahead.
#[derive(Clone, Copy)]
pub(super) struct Answer {
    pub(super) holds: bool,
    /// Whether more text could change it.
    pub(super) is_cut: bool,
}

impl Probe {
    pub(super) fn new(cache_limit: usize) -> Self {
        Self { automaton: None, cache_limit }
    }

    pub(super) fn memory(&self) -> usize {
        self.automaton.as_ref().map_or(0, |automaton| automaton.memory())
    }

    #[cfg(test)]
    pub(super) fn bytes_read(&self) -> usize {
        self.automaton.as_ref().map_or(0, |automaton| automaton.bytes_read.get())
    }

    /// Whether the text from `at` passes `lookahead`.
    pub(super) fn passes(
        &mut self,
        text: Text<'_>,
        lookahead: Lookahead,
        at: usize,
        progress: &mut Progress,
    ) -> Answer {
        let (lexicon, pattern) = (text.lexicon, lookahead.pattern);
        let automaton = self.automaton(lexicon);
        let state = automaton.remembered(pattern).unwrap_or_else(|| {
            let item = |terms: &mut Terms, pattern| Item::shortest(terms.of(lexicon, pattern));
            automaton.start(lexicon, once(pattern), item)
        });
        automaton.remember(pattern, state);
        let matches = scan(automaton, text, Cursor::new(state, at), progress);
        Answer { holds: matches.holds != lookahead.negated, ..matches }
    }

    /// Whether `pattern` matches a longer text from the start of `matched`.
    pub(super) fn matches_more(
        &mut self,
        text: Text<'_>,
        pattern: PatternId,
        matched: Range<usize>,
        progress: &mut Progress,
    ) -> Answer {
        let (lexicon, end) = (text.lexicon, matched.end);
        let automaton = self.automaton(lexicon);
        let state = automaton.start(lexicon, once(&text.text[matched]), |terms, matched| {
            let classes = matched.chars().map(|character| lexicon.class_of(character));
            let whole = terms.of(lexicon, pattern);
            Item::shortest(classes.fold(whole, |term, class| terms.derive(term, class)))
        });
        scan(automaton, text, Cursor::new(state, end), progress)
    }

    fn automaton(&mut self, lexicon: &Lexicon) -> &mut Automaton {
        self.automaton.get_or_insert_with(|| Automaton::new(lexicon, self.cache_limit).into())
    }
}

/// Whether some text from `cursor` on, other than the empty one, matches.
fn scan(
    automaton: &mut Automaton,
    text: Text<'_>,
    cursor: Cursor,
    progress: &mut Progress,
) -> Answer {
    let text = Text { text: text.uncut.unwrap_or(text.text), ..text };
    // A probe's pattern has no `before` of its own, so the inner probe is never used.
    let outcome = progress.of_probes().scan(automaton, &mut Probe::new(0), text, cursor);
    Answer { holds: outcome.accept != Accept::NONE, is_cut: outcome.is_cut }
}
