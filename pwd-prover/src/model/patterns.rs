//! Writes a pattern of a grammar with no lexer as productions.
//!
//! Each derivative is a nonterminal, of the texts that lead to it. So a text has one derivation, and
//! the recursion is on the left, where it takes no stack.

use super::{Model, Symbol};
use crate::budget::{Budget, Spent};
use pwd_core::hash::Map;
use pwd_core::lexer::Terms;
use pwd_core::table::{AlternativeId, ClassId};
use std::collections::BTreeMap;

/// The derivatives of all of a grammar's patterns together.
pub(super) fn room() -> Budget {
    Budget::new(2_000)
}

/// Lets `symbol`, which is from `alternative`, derive the texts of the term `whole`.
pub(super) fn add(
    model: &mut Model,
    (symbol, alternative): (Symbol, AlternativeId),
    terms: &mut Terms,
    whole: u32,
    room: &mut Budget,
) -> Result<(), Spent> {
    if terms.is_nullable(whole) {
        model.add_production(symbol, Vec::new(), alternative);
    }
    let mut nonterminals: Map<u32, Symbol> = Map::default();
    let mut ends = Vec::new();
    // Each term with the slot of what leads to it. Nothing has to be read to get to the first.
    let mut unseen = vec![(whole, None)];
    while let Some((term, before)) = unseen.pop() {
        room.spend(1)?;
        let mut letters_to: BTreeMap<u32, Vec<Symbol>> = BTreeMap::new();
        // With no lexer there are no gaps, so a letter is a token: one more than its class.
        for letter in 1..model.letters.count() as Symbol {
            let class: ClassId = letter - 1;
            letters_to
                .entry(terms.derive(term, class))
                .or_default()
                .extend(model.letters.of(letter));
        }
        letters_to.remove(&Terms::DEAD);
        for (rest, letters) in letters_to {
            let yields = *nonterminals.entry(rest).or_insert_with(|| {
                let new = model.add_nonterminal();
                ends.extend(terms.is_nullable(rest).then_some(new));
                unseen.push((rest, Some(model.add_slot(vec![new]))));
                new
            });
            let slots = before.into_iter().chain([model.add_slot(letters)]).collect();
            model.add_production(yields, slots, alternative);
        }
    }
    let ends = model.add_slot(ends);
    model.add_production(symbol, vec![ends], alternative);
    Ok(())
}
