//! Tries a change to one level of precedence on a reading.

use super::phrases::{Phrase, Phrases};
use crate::table::{Role, RuleId, SymbolId, Written};

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

/// Something that could be done to a level that has no associativity.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    Left,
    Right,
    /// This written alternative gets a level of its own, just looser.
    Loosen(u32),
}

/// A level of a rule that has no associativity.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Level {
    rule: RuleId,
    index: u32,
}

impl Level {
    /// The level of `phrase`, if it is such a one, and its written alternative.
    pub fn of(written: &Written, phrase: &Phrase) -> Option<(Self, u32)> {
        let id = written.variants.get(&phrase.alternative)?.written;
        let alternative = &written.alternatives[id as usize];
        let index = alternative.level.filter(|_| !alternative.has_associativity)?;
        Some((Self { rule: phrase.rule, index }, id))
    }

    /// The phrases of `reading` that take an operand which `change` would deny them.
    pub fn broken_by<'p>(
        self,
        change: Change,
        written: &'p Written,
        reading: &'p Phrases<'_>,
    ) -> impl Iterator<Item = &'p Phrase> {
        let on_level =
            move |phrase| Self::of(written, phrase).filter(|it| it.0 == self).map(|it| it.1);
        let is_broken = move |phrase: &'p Phrase, (side, facing): (Side, Side)| {
            let Some(outer) = on_level(phrase) else { return false };
            let rule = reading.nonterminal(phrase).whole;
            let operand = |phrase: &Phrase, side| operand(written, reading, phrase, rule, side);
            // Precedence holds at any depth, all down the edge that faces the outer operator.
            core::iter::successors(operand(phrase, side), |inner| operand(inner, facing))
                .filter(|inner| operand(inner, facing).is_some())
                .filter_map(on_level)
                .any(|inner| match change {
                    Change::Left => side == Side::Right,
                    Change::Right => side == Side::Left,
                    Change::Loosen(loose) => inner == loose && outer != loose,
                })
        };
        let sides = [(Side::Left, Side::Right), (Side::Right, Side::Left)];
        reading.all.iter().filter(move |it| sides.into_iter().any(|side| is_broken(it, side)))
    }
}

/// The phrase of `rule` at one end of `phrase`, seen through groups, repetitions and operator rules.
fn operand<'p>(
    written: &Written,
    reading: &'p Phrases<'_>,
    phrase: &Phrase,
    rule: SymbolId,
    side: Side,
) -> Option<&'p Phrase> {
    let is_rule = |phrase: &Phrase| reading.nonterminal(phrase).role == Role::Rule;
    let mut outer = phrase;
    loop {
        let children = outer.slots.iter().map(|it| it.1.map(|child| &reading.all[child]));
        let mut solid =
            children.filter(|it| it.is_none_or(|it| is_rule(it) || !it.tokens.is_empty()));
        let child = if side == Side::Left { solid.next() } else { solid.next_back() }??;
        if reading.nonterminal(child).whole == rule {
            return Some(child);
        }
        if is_rule(child) && !(is_rule(outer) && is_operator_reference(written, outer, child.rule))
        {
            return None;
        }
        outer = child;
    }
}

/// Whether `phrase`, whose first child is of `rule`, is just a reference to an operator rule.
fn is_operator_reference(written: &Written, phrase: &Phrase, rule: RuleId) -> bool {
    written.operator_rules.binary_search(&rule).is_ok()
        && written.variants.get(&phrase.alternative).is_some_and(|it| it.ends == [1])
}
