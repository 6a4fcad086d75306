//! One reading in full, so that a cure can be tried on it.

use crate::table::{AlternativeId, Nonterminal, Role, RuleId, Table};
use alloc::vec::Vec;
use core::ops::Range;

/// An index into [`Phrases::all`].
pub type PhraseId = usize;

/// A nonterminal of a reading. Its places are numbers of tokens.
pub struct Phrase {
    pub alternative: AlternativeId,
    /// The nearest rule at or above it.
    pub rule: RuleId,
    pub tokens: Range<usize>,
    /// For each slot, where it ends and what fills it, unless that is a token.
    pub slots: Vec<(usize, Option<PhraseId>)>,
    /// Whether the input has another reading of it, or of a phrase above it.
    pub is_disputed: bool,
}

/// The top comes first, and each parent before its children, but for shared empty ones.
pub struct Phrases<'a> {
    pub table: &'a Table,
    pub all: Vec<Phrase>,
}

impl Phrase {
    /// The tokens of these slots.
    pub(super) fn tokens_of(&self, slots: Range<usize>) -> Range<usize> {
        let place =
            |slots: usize| slots.checked_sub(1).map_or(self.tokens.start, |it| self.slots[it].0);
        place(slots.start)..place(slots.end)
    }
}

impl<'a> Phrases<'a> {
    pub fn nonterminal(&self, phrase: &Phrase) -> &'a Nonterminal {
        self.table.yielded_by(phrase.alternative)
    }

    pub(super) fn is_rule(&self, phrase: &Phrase) -> bool {
        self.nonterminal(phrase).role == Role::Rule
    }
}
