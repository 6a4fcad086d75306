//! Tries a change to one level of precedence on a reading.

use super::phrases::{Phrase, Phrases};
use crate::table::{RuleId, SymbolId, Written};
use alloc::vec::Vec;
use core::iter::successors;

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
            successors(operand(phrase, side), |inner| operand(inner, facing))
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
    let is_rule = |phrase: &Phrase| reading.is_rule(phrase);
    let mut outer = phrase;
    loop {
        let child = child_at(reading, outer, side)?;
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

/// The child at one end of `phrase`, past empty groups, unless that is a token.
fn child_at<'p>(reading: &'p Phrases<'_>, phrase: &Phrase, side: Side) -> Option<&'p Phrase> {
    let children = phrase.slots.iter().map(|it| it.1.map(|child| &reading.all[child]));
    let mut solid =
        children.filter(|it| it.is_none_or(|it| reading.is_rule(it) || !it.tokens.is_empty()));
    if side == Side::Left { solid.next()? } else { solid.next_back()? }
}

/// If the readings are of two operators that compete for an operand, and their levels would settle
/// that, the rules that keep precedence from it for the lack of `#[operator]`.
pub(super) fn hiders(written: &Written, [a, b]: &[Phrases<'_>; 2]) -> Vec<RuleId> {
    let hiders = |(a, b)| {
        let one = inner_operator(written, a, (Side::Left, Side::Right))?;
        let other = inner_operator(written, b, (Side::Right, Side::Left))?;
        let as_written = |phrase: &Phrase| {
            let id = written.variants.get(&phrase.alternative)?.written;
            Some(&written.alternatives[id as usize])
        };
        let (x, y) = (as_written(one[0])?, as_written(other[0])?);
        let is_settled =
            one[0].rule == other[0].rule && (x.level != y.level || x.has_associativity);
        is_settled.then(|| Vec::from_iter(one[1..].iter().chain(&other[1..]).map(|it| it.rule)))
    };
    let mut rules = [(a, b), (b, a)].into_iter().find_map(hiders).unwrap_or_default();
    rules.retain(|rule| written.operator_rules.binary_search(rule).is_err());
    rules.sort_unstable();
    rules.dedup();
    rules
}

/// The operand at `side` of the outermost operator with its [`references`], if they come to an
/// operator that faces that one.
fn inner_operator<'p>(
    written: &Written,
    reading: &'p Phrases<'_>,
    (side, facing): (Side, Side),
) -> Option<Vec<&'p Phrase>> {
    let outer = references(written, reading, &reading.all[0]).pop()?;
    let edge = successors(child_at(reading, outer, side), |it| child_at(reading, it, side));
    let inner = edge.take(reading.all.len()).find(|it| reading.is_rule(it))?;
    let chain = references(written, reading, inner);
    operand(written, reading, chain.last()?, reading.nonterminal(inner).whole, facing)?;
    Some(chain)
}

/// `phrase`, the rule that it is just a reference to, and so on.
fn references<'p>(
    written: &Written,
    reading: &'p Phrases<'_>,
    phrase: &'p Phrase,
) -> Vec<&'p Phrase> {
    let referent = |outer: &&'p Phrase| {
        written.variants.get(&outer.alternative).filter(|it| it.ends == [1])?;
        child_at(reading, outer, Side::Left).filter(|it| reading.is_rule(it))
    };
    successors(Some(phrase), referent).take(reading.all.len()).collect()
}

/// Whether `phrase`, whose first child is of `rule`, is just a reference to an operator rule.
fn is_operator_reference(written: &Written, phrase: &Phrase, rule: RuleId) -> bool {
    written.operator_rules.binary_search(&rule).is_ok()
        && written.variants.get(&phrase.alternative).is_some_and(|it| it.ends == [1])
}
