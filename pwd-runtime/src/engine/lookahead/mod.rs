//! What can come next, exactly.

mod layout;
mod lexing;

use super::cache::{Cache, body_of, rest_of};
use super::ids::FrameId;
use super::lexeme::Lookahead;
use super::zipper::{Focus, Zipper};
use crate::bits::BitSet;
use crate::lexer::Terms;
use crate::table::{Alphabet, Body, END, Gap, SlotId, TokenId};
use alloc::string::String;
use alloc::vec::Vec;

pub(crate) use layout::{Alignment, Due, LineTokens, Lines, Relayout};
pub(crate) use lexing::{Input, Lexed, Lexing};

/// A derivative, lent out to be asked about. No question changes it.
pub(crate) struct Prospect<'a> {
    pub cache: &'a mut Cache,
    pub zipper: &'a mut Zipper,
    pub foci: &'a [Focus],
}

impl Prospect<'_> {
    pub fn can_take(&mut self, token: TokenId, gap: Gap) -> bool {
        self.zipper.can_take(self.cache, self.foci, Lookahead { token, gap })
    }

    /// Whether `token` can be taken, or is under a `!` here. A token that only a line break
    /// rules out or allows is looked for either way, so that the text is not read as a shorter one.
    pub fn looks_for(&mut self, token: TokenId, gap: Gap) -> bool {
        let language = self.cache.language();
        let minds_breaks = language.layout.is_some() && language.analysis.has_gap_guards;
        let mut at = |gap| self.zipper.looks_for(self.cache, self.foci, Lookahead { token, gap });
        at(gap) || minds_breaks && at(Gap::Broken)
    }

    /// At least the tokens that are looked for.
    pub fn candidates(&self) -> BitSet {
        let mut tokens = BitSet::new(self.cache.language().table.token_count());
        for focus in self.foci {
            tokens.union_with(&self.cache.frames[focus.frame].next);
        }
        tokens
    }

    /// The tokens that are looked for.
    pub fn sought(&mut self, gap: Gap) -> BitSet {
        let bound = self.cache.language().table.token_count();
        BitSet::of(bound, self.candidates().iter().filter(|&token| self.looks_for(token, gap)))
    }

    /// The tokens of the input that can be taken.
    pub fn acceptable(&mut self, gap: Gap) -> Vec<TokenId> {
        let lexicon = &self.cache.language().table.lexicon;
        let is_written =
            |&it: &TokenId| Some(it) != lexicon.error && !lexicon.tokens[it as usize].is_tie();
        let mut tokens: Vec<TokenId> = self.candidates().iter().filter(is_written).collect();
        tokens.retain(|&token| self.can_take(token, gap));
        tokens
    }

    /// The sorted display names of all that can come next.
    pub fn expected(&mut self, gap: Gap) -> Vec<String> {
        let tokens = self.acceptable(gap);
        self.names_of(&tokens, gap)
    }

    /// The sorted display names of `tokens`, which can all come next.
    pub fn names_of(&mut self, tokens: &[TokenId], gap: Gap) -> Vec<String> {
        let mut names = Vec::new();
        for &token in tokens {
            let lexicon = &self.cache.language().table.lexicon;
            if token == END {
                names.push("end of input".into());
            } else if lexicon.alphabet == Alphabet::Characters {
                let lookahead = Lookahead { token, gap };
                let takers = self.zipper.takers(self.cache, self.foci, lookahead);
                self.name_terminals(&takers, lookahead, &mut names);
            } else {
                names.push(lexicon.tokens[token as usize].display_name().into());
            }
        }
        names.sort_unstable();
        names.dedup();
        names
    }

    /// With no lexer a token is only a class of characters, so this names the literals and patterns
    /// by which `takers` take it.
    fn name_terminals(&mut self, takers: &[FrameId], next: Lookahead, names: &mut Vec<String>) {
        let Cache { frames, outlooks, .. } = &mut *self.cache;
        let view = outlooks.view(frames, next);
        let language = alloc::sync::Arc::clone(&frames.language);
        let (table, class) = (&language.table, next.token - 1);
        let mut residuals = Vec::new();
        takers.iter().for_each(|&frame| residuals.extend(frames[frame].residuals.iter()));
        let mut seen = BitSet::new(table.slots.len());
        while let Some(residual) = residuals.pop() {
            if let Body::Pattern { name, .. } = body_of(&language, residual)
                && frames.terms.derive(residual.at, class) != Terms::DEAD
            {
                names.push(name.clone());
            }
            let rest: &[SlotId] = rest_of(&language, residual);
            let solid = rest.iter().position(|&slot| !view.nullable.slots.contains(slot));
            let leading = &rest[..solid.map_or(rest.len(), |index| index + 1)];
            for &id in
                leading.iter().filter(|&&it| view.takes.slots.contains(it) && seen.insert(it))
            {
                let slot = &table.slots[id as usize];
                names.extend(slot.name.clone());
                for &symbol in &slot.symbols {
                    let alternatives = &language.analysis.alternatives_of[symbol as usize];
                    residuals.extend(alternatives.iter().map(|&it| frames.whole(it)));
                }
            }
        }
    }
}
