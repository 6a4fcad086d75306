//! What the model reads. A *letter* is all that a slot or a guard can see of one token: which it is,
//! and, if some guard asks, whether the gap before it breaks.

use super::Symbol;
use pwd_core::bits::BitSet;
use pwd_core::table::{Body, Gap, Guard, Lexicon, Matcher, Table, Token, TokenId};

pub(crate) struct Letters {
    token_count: usize,
    /// Each token has a letter for each of these.
    gaps: &'static [Gap],
    /// The token that only recovery makes.
    error: Option<TokenId>,
}

impl Letters {
    /// The patterns here name every field, so that a new one stops the build. One that only helps to
    /// decide which token comes next, for all readings alike, may be ignored.
    pub fn new(table: &Table) -> Self {
        let Lexicon {
            alphabet: _,
            encoding: _,
            tokens,
            error,
            matchers,
            word: _,
            layout: _,
            patterns: _,
            runs: _,
            class_count: _,
            standalone: _,
        } = &table.lexicon;
        // A tie of `#[also]` is one token, which the rules take for each of its readings.
        for Token {
            name: _,
            label: _,
            literal: _,
            is_caseless: _,
            no_skip: _,
            in_scanner: _,
            skip_set: _,
            readings: _,
        } in tokens
        {}
        for Matcher {
            token: _,
            pattern: _,
            is_word: _,
            reserved: _,
            via: _,
            lookahead: _,
            condition: _,
            also: _,
            has_twin: _,
            skip_set: _,
            no_break: _,
            action: _,
        } in matchers
        {}
        let mut bodies = table.alternatives.iter().map(|alternative| &alternative.body);
        let gaps: &[Gap] = match bodies.any(|body| matches!(body, Body::Guard(Guard::Breaks(_)))) {
            true => &[Gap::Skipped, Gap::Broken],
            false => &[Gap::Skipped],
        };
        Self { token_count: tokens.len(), gaps, error: *error }
    }

    pub fn count(&self) -> usize {
        self.token_count * self.gaps.len()
    }

    pub fn none(&self) -> BitSet {
        BitSet::new(self.count())
    }

    pub fn all(&self) -> BitSet {
        BitSet::of(self.count(), 0..self.count() as Symbol)
    }

    pub fn token(&self, letter: Symbol) -> TokenId {
        letter / self.gaps.len() as Symbol
    }

    /// [`Gap::Skipped`] also stands for no gap.
    pub fn gap(&self, letter: Symbol) -> Gap {
        self.gaps[letter as usize % self.gaps.len()]
    }

    /// The letters that are `token` in some input.
    pub fn of(&self, token: TokenId) -> impl Iterator<Item = Symbol> + use<> {
        let width = self.gaps.len() as Symbol;
        let count = if Some(token) == self.error { 0 } else { width };
        token * width..token * width + count
    }

    /// At least the letters that `guard` lets come next.
    pub fn passing(&self, guard: &Guard) -> BitSet {
        let passes = |&letter: &Symbol| match guard {
            Guard::Not(_) | Guard::Only(_) | Guard::End | Guard::Breaks(_) => {
                guard.passes(self.token(letter), self.gap(letter))
            }
            // No guard asks for skipped text, so two readings of some tokens are still two without it.
            Guard::Glued => self.gap(letter) != Gap::Broken,
        };
        BitSet::of(self.count(), (0..self.count() as Symbol).filter(passes))
    }
}
