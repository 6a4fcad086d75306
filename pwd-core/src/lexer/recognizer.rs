//! Matches whole texts against one term.

use super::Terms;
use super::automaton::{Automaton, Cursor};
use super::state::Item;
use crate::table::Lexicon;

/// One term with an automaton for it.
pub struct Recognizer {
    automaton: Automaton,
    /// Holds `term`, for when the automaton has been flushed.
    source: Terms,
    term: u32,
}

impl Recognizer {
    const START_SLOT: u32 = 0;

    /// For `term` of `terms`, with a cache as that of [`Lexer::new`](super::Lexer::new).
    pub fn new(lexicon: &Lexicon, terms: &Terms, term: u32, cache_limit: usize) -> Self {
        let mut source = terms.successor();
        let term = source.import(terms, term);
        Self { automaton: Automaton::new(lexicon, cache_limit), source, term }
    }

    /// Whether the term matches all of `text`.
    pub fn is_match(&mut self, lexicon: &Lexicon, text: &str) -> bool {
        if text.is_empty() {
            return self.source.is_nullable(self.term);
        }
        let start = self.automaton.remembered(Self::START_SLOT).unwrap_or_else(|| {
            self.automaton.start(lexicon, core::iter::once(self.term), |terms, term| {
                Item::bare(terms.import(&self.source, term))
            })
        });
        self.automaton.remember(Self::START_SLOT, start);
        self.automaton.advance(lexicon, text, Cursor::new(start, 0)).end == text.len()
    }
}
