//! The table as a plain grammar, with a shortest sentence of each symbol and a shortest way to it.

use super::Budget;
use crate::lower::Lowered;
use crate::syntax::Grammar;
use pwd_core::table::{AlternativeId, Body, Role, SlotId, SymbolId, Table, TokenId};
use std::collections::VecDeque;

/// Tokens, and [`GUARD`]s.
pub(super) type Sentence = Vec<TokenId>;

/// Stands for a guard in a sentence, so that an empty sentence is one that needs no guard to pass.
const GUARD: TokenId = TokenId::MAX;

/// A sentence is cut off at this length, and is then of no use as an input.
const TOO_LONG: usize = 40;

/// A place in an alternative, before the slot at `position`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Site {
    pub alternative: AlternativeId,
    pub position: usize,
}

/// The start of an input, which leads to `site` unless a guard forbids it.
#[derive(Clone, Debug)]
pub(super) struct Prefix {
    pub tokens: Sentence,
    pub site: Site,
}

pub(super) struct Rules<'a> {
    pub table: &'a Table,
    /// The symbols of each slot, with a token in place of the helper that takes it or its ties.
    pub slots: Vec<Vec<SymbolId>>,
    /// For each symbol, those of its alternatives that derive some text.
    pub alternatives_of: Vec<Vec<AlternativeId>>,
    /// Those of the entries. A loaded grammar can start anywhere, but is not meant to.
    pub starts: Vec<AlternativeId>,
    /// The helpers for `any`, which needs no token in particular.
    wildcards: &'a [SymbolId],
    /// For each symbol, its shortest sentence.
    shortest: Vec<Option<Sentence>>,
    /// For each symbol, the shortest input after which it can begin.
    approaches: Vec<Option<Sentence>>,
}

impl Site {
    pub fn start_of(alternative: AlternativeId) -> Self {
        Self { alternative, position: 0 }
    }

    pub fn next(self) -> Self {
        Self { position: self.position + 1, ..self }
    }
}

impl<'a> Rules<'a> {
    pub fn new(grammar: &Grammar, lowered: &'a Lowered, budget: &mut Budget) -> Option<Self> {
        let table = &lowered.table;
        let plain = |&symbol: &SymbolId| match table.nonterminal(symbol).map(|it| it.role) {
            Some(Role::Token(token)) => token,
            _ => symbol,
        };
        let mut rules = Self {
            table,
            slots: table.slots.iter().map(|it| it.symbols.iter().map(plain).collect()).collect(),
            alternatives_of: vec![Vec::new(); table.symbol_count()],
            starts: grammar.entries().into_iter().filter_map(|it| table.rules[it].start).collect(),
            wildcards: &lowered.plan.wildcards,
            shortest: vec![None; table.symbol_count()],
            approaches: vec![None; table.symbol_count()],
        };
        rules.find_shortest(budget)?;
        for (id, alternative) in (0..).zip(&table.alternatives) {
            if rules.sentence_of(alternative.slots()).is_some() {
                rules.alternatives_of[alternative.yields as usize].push(id);
            }
        }
        rules.find_approaches(budget)?;
        Some(rules)
    }

    fn find_shortest(&mut self, budget: &mut Budget) -> Option<()> {
        let tokens = (0..).take(self.table.token_count());
        for token in tokens.filter(|&it| Some(it) != self.table.lexicon.error) {
            self.shortest[token as usize] = Some(vec![token]);
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for alternative in self.table.alternatives.iter().rev() {
                budget.spend(1 + alternative.slots().len())?;
                let sentence = match &alternative.body {
                    Body::Slots(slots) => self.sentence_of(slots),
                    Body::Guard(_) | Body::Pattern { .. } => Some(vec![GUARD]),
                };
                has_changed |= shorten(&mut self.shortest[alternative.yields as usize], sentence);
            }
        }
        Some(())
    }

    fn find_approaches(&mut self, budget: &mut Budget) -> Option<()> {
        let mut pending: VecDeque<SymbolId> =
            self.starts.iter().map(|&it| self.yielded_by(it)).collect();
        pending.iter().for_each(|&start| self.approaches[start as usize] = Some(Vec::new()));
        while let Some(symbol) = pending.pop_front() {
            for site in self.sites_in(symbol).collect::<Vec<_>>() {
                budget.spend(1 + site.position + self.symbols_at(site).len())?;
                let approach = self.approach(site);
                for callee in self.symbols_at(site).to_vec() {
                    if shorten(&mut self.approaches[callee as usize], approach.clone()) {
                        pending.push_back(callee);
                    }
                }
            }
        }
        Some(())
    }

    pub fn yielded_by(&self, alternative: AlternativeId) -> SymbolId {
        self.table.alternatives[alternative as usize].yields
    }

    pub fn body(&self, alternative: AlternativeId) -> &'a [SlotId] {
        self.table.alternatives[alternative as usize].slots()
    }

    /// What can come at `site`: nothing, if it is the end of its alternative.
    pub fn symbols_at(&self, site: Site) -> &[SymbolId] {
        let slot = self.body(site.alternative).get(site.position);
        slot.map_or(&[], |&slot| &self.slots[slot as usize])
    }

    /// Whether the slot at `site` can be empty, whatever comes next.
    pub fn is_nullable_at(&self, site: Site) -> bool {
        let is_empty = |&it: &SymbolId| self.shortest[it as usize].as_deref() == Some(&[]);
        self.symbols_at(site).iter().any(is_empty)
    }

    pub fn is_wildcard(&self, site: Site) -> bool {
        self.wildcards.contains(&self.yielded_by(site.alternative))
    }

    fn sites_in(&self, symbol: SymbolId) -> impl Iterator<Item = Site> {
        self.alternatives_of[symbol as usize].iter().flat_map(|&alternative| {
            (0..self.body(alternative).len()).map(move |position| Site { alternative, position })
        })
    }

    /// The sites before each slot that an entry leads to.
    pub fn sites(&self) -> impl Iterator<Item = Site> {
        let reached = (0..).zip(&self.approaches).filter(|it| it.1.is_some());
        reached.flat_map(|(symbol, _)| self.sites_in(symbol))
    }

    fn sentence_of(&self, slots: &[SlotId]) -> Option<Sentence> {
        slots.iter().try_fold(Vec::new(), |sentence, &slot| {
            let symbols = self.slots[slot as usize].iter();
            let all = symbols.filter_map(|&symbol| self.shortest[symbol as usize].as_ref());
            Some(joined(sentence, all.min_by_key(|it| it.len())?))
        })
    }

    /// The shortest sentence of what stands before `site` in its alternative.
    pub fn sentence_before(&self, site: Site) -> Option<Sentence> {
        self.sentence_of(&self.body(site.alternative)[..site.position])
    }

    /// The shortest input that leads to `site`.
    pub fn approach(&self, site: Site) -> Option<Sentence> {
        let outer = self.approaches[self.yielded_by(site.alternative) as usize].clone()?;
        Some(joined(outer, &self.sentence_before(site)?))
    }

    /// An input for each place that needs `token`, the shortest first.
    pub fn prefixes_of(&self, token: TokenId, budget: &mut Budget) -> Option<Vec<Prefix>> {
        budget.spend(self.table.alternatives.len())?;
        let needs =
            |&site: &Site| self.symbols_at(site).contains(&token) && !self.is_wildcard(site);
        let prefix = |site: Site| Some(Prefix { tokens: self.approach(site)?, site });
        Some(as_inputs(self.sites().filter(needs).filter_map(prefix).collect()))
    }
}

/// Those of `prefixes` that were not cut off, without guards or repeats, the shortest first.
pub(super) fn as_inputs(mut prefixes: Vec<Prefix>) -> Vec<Prefix> {
    prefixes.retain(|it| it.tokens.len() < TOO_LONG);
    prefixes.iter_mut().for_each(|it| it.tokens.retain(|&token| token != GUARD));
    prefixes.sort_by(|a, b| (a.tokens.len(), &a.tokens).cmp(&(b.tokens.len(), &b.tokens)));
    prefixes.dedup_by(|a, b| a.tokens == b.tokens);
    prefixes
}

pub(super) fn joined(mut first: Sentence, second: &[TokenId]) -> Sentence {
    first.extend(second);
    first.truncate(TOO_LONG);
    first
}

/// Keeps the shorter of the two in `best`, and says whether that is `other`.
pub(super) fn shorten(best: &mut Option<Sentence>, other: Option<Sentence>) -> bool {
    let length = |it: &Option<Sentence>| it.as_ref().map_or(usize::MAX, Vec::len);
    let is_shorter = length(&other) < length(best);
    if is_shorter {
        *best = other;
    }
    is_shorter
}
