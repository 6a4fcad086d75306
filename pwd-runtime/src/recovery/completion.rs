//! The fewest literals that finish all that is open. It takes no search among tokens, so it serves
//! however deep the text is nested.

use super::reader::State;
use crate::engine::{ContextId, Focus, Parser, Residual, body_of, rest_of};
use crate::error::literal_in;
use crate::hash::Set;
use crate::table::{AlternativeId, Body, END, Role, SlotId, SymbolId, TokenId};
use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// An `error` item that stands for nothing costs as much as so many literals.
const ERROR_COST: u32 = 4;

/// The cheapest text of literals for each part of a grammar that has one.
pub(super) struct Completer {
    /// Its cost, and the symbol that gives it.
    slots: Vec<Option<(u32, SymbolId)>>,
    /// For each nonterminal, the alternative that gives it.
    alternatives: Vec<Option<AlternativeId>>,
}

/// A way to finish some alternatives, from the inside out.
#[derive(Default)]
struct Routes {
    /// The residual that is finished last, and the leg before it.
    legs: Vec<(Residual, Option<usize>)>,
    /// The returns that legs lead to, the cheapest first.
    returns: BinaryHeap<Reverse<(u32, ContextId, SymbolId, usize)>>,
}

impl Completer {
    /// Knuth's form of Dijkstra's algorithm, for grammars.
    pub fn new(parser: &mut Parser) -> Self {
        let mut found = Self::known_at_once(parser);
        let language = parser.language();
        let (table, uses) = (&language.table, &language.analysis.uses);
        let mut sums = Vec::from_iter(table.alternatives.iter().map(|it| (it.slots().len(), 0u32)));
        let (mut slots, mut alternatives) =
            (vec![None; table.slots.len()], vec![None; table.symbol_count()]);
        while let Some(Reverse((cost, symbol, by))) = found.pop() {
            if alternatives[symbol as usize].is_some() {
                continue;
            }
            alternatives[symbol as usize] = Some(by);
            for &id in &uses.slots[symbol as usize] {
                let slot = &table.slots[id as usize];
                let is_class = slot.name.is_some() && literal_in(table, slot).is_none();
                if slots[id as usize].is_some() || is_class && Some(symbol) != table.lexicon.error {
                    continue;
                }
                slots[id as usize] = Some((cost, symbol));
                for &(user, _) in &uses.places[id as usize] {
                    let (missing, sum) = &mut sums[user as usize];
                    (*missing, *sum) = (*missing - 1, sum.saturating_add(cost));
                    let yields = table.alternatives[user as usize].yields;
                    found.extend((*missing == 0).then_some(Reverse((*sum, yields, user))));
                }
            }
        }
        Self { slots, alternatives }
    }

    /// The cost of each literal and of each empty alternative, with its symbol and its alternative.
    fn known_at_once(parser: &mut Parser) -> BinaryHeap<Reverse<(u32, SymbolId, AlternativeId)>> {
        let frames = &mut parser.cache.frames;
        let language = alloc::sync::Arc::clone(&frames.language);
        let table = &language.table;
        let literals = (0..).zip(&table.lexicon.tokens).filter(|(_, it)| it.literal.is_some());
        let tokens = literals.map(|(token, _)| (1, token)).chain([(0, END)]);
        let textless = table.lexicon.layout.iter().flat_map(|it| it.newline..=it.dedent());
        let tokens = tokens.chain(textless.map(|token| (1, token)));
        let tokens = tokens.chain(table.lexicon.error.map(|token| (ERROR_COST, token)));
        let mut found: BinaryHeap<_> =
            tokens.map(|(cost, token)| Reverse((cost, token, 0))).collect();
        for (id, alternative) in (0..).zip(&table.alternatives) {
            let whole = frames.whole(id);
            let is_empty = match alternative.body {
                Body::Pattern { .. } => frames.terms.is_nullable(whole.at),
                _ => alternative.slots().is_empty(),
            };
            found.extend(is_empty.then_some(Reverse((0, alternative.yields, id))));
        }
        found
    }

    /// At most `longest` tokens that finish the sentence after `state`, or else as much of it as
    /// `most_returns` finished rules do. Guards are not heeded, so the tokens have to be tried.
    pub fn route(
        &self,
        parser: &mut Parser,
        state: &State,
        most_returns: usize,
        longest: usize,
    ) -> Vec<TokenId> {
        let mut routes = Routes::default();
        state.foci.iter().for_each(|&focus| self.extend(parser, &mut routes, focus, (0, None)));
        let (mut seen, mut outermost) = (Set::default(), None);
        while seen.len() < most_returns
            && let Some(Reverse((cost, context, symbol, leg))) = routes.returns.pop()
        {
            if !seen.insert((context, symbol)) {
                continue;
            }
            if outermost.is_none_or(|(lowest, _)| context < lowest) {
                outermost = Some((context, leg));
            }
            let Parser { cache, zipper, .. } = parser;
            let finished = cache.language().table.nonterminal(symbol);
            if finished.is_some_and(|it| it.role == Role::Start) {
                break;
            }
            let returned: Vec<Focus> = zipper.returned(cache, context, symbol).collect();
            for focus in returned {
                self.extend(parser, &mut routes, focus, (cost, Some(leg)));
            }
        }
        let legs = core::iter::successors(outermost.map(|(_, leg)| leg), |&leg| routes.legs[leg].1);
        let rests =
            legs.flat_map(|leg| rest_of(parser.language(), routes.legs[leg].0).iter().rev());
        self.spell(parser, rests.copied().collect(), longest)
    }

    /// Adds a leg for each residual of `focus` that literals can finish.
    fn extend(
        &self,
        parser: &Parser,
        routes: &mut Routes,
        focus: Focus,
        (cost, before): (u32, Option<usize>),
    ) {
        let (frames, language) = (&parser.cache.frames, parser.language());
        for &residual in frames[focus.frame].residuals.iter() {
            let total = match body_of(language, residual) {
                Body::Pattern { .. } => frames.terms.is_nullable(residual.at).then_some(cost),
                _ => (rest_of(language, residual).iter()).try_fold(cost, |sum, &slot| {
                    Some(sum.saturating_add(self.slots[slot as usize]?.0))
                }),
            };
            if let Some(total) = total {
                let yields = language.table.alternatives[residual.alternative as usize].yields;
                routes.returns.push(Reverse((total, focus.context, yields, routes.legs.len())));
                routes.legs.push((residual, before));
            }
        }
    }

    /// The first tokens of the cheapest text for `slots`, which are in reverse order.
    fn spell(&self, parser: &Parser, mut slots: Vec<SlotId>, longest: usize) -> Vec<TokenId> {
        let table = &parser.language().table;
        let mut tokens = Vec::new();
        while tokens.len() < longest
            && let Some(slot) = slots.pop()
        {
            let Some((1.., symbol)) = self.slots[slot as usize] else { continue };
            match table.nonterminal(symbol).and(self.alternatives[symbol as usize]) {
                Some(by) => slots.extend(table.alternatives[by as usize].slots().iter().rev()),
                None => tokens.push(symbol),
            }
        }
        tokens
    }
}
