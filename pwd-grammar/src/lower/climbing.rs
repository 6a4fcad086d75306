//! `#[climbing]`: orders the readings of a left-recursive rule as precedence climbing meets them.
//!
//! Such a parser reads an alternative that does not begin with the rule, and then takes operators
//! for as long as it can. So the choice of an operator comes after its left operand, not before it,
//! and wherever else the rule stands it is followed by the choice to stop.

use crate::syntax::{Alternative, Grammar, Item, ItemKind, Rule};
use pwd_core::table::{Role, RuleId, SymbolId, Table};

/// The turn of taking no more operators, which is tried after all of them.
const STOP: u32 = u32::MAX / 2;

/// Whether the first item of `alternative`, and whether the last, is just `rule`.
pub(super) fn operands(rule: &Rule, alternative: &Alternative) -> (bool, bool) {
    let is_own = |item: &Item| matches!(&item.kind, ItemKind::Reference { name, .. } if name.text == rule.name.text);
    match &alternative.items[..] {
        [first, .., last] => (is_own(first), is_own(last)),
        _ => (false, false),
    }
}

pub(super) fn reorder(grammar: &Grammar, table: &mut Table) {
    if !grammar.rules.iter().any(|rule| rule.attributes.climbing) {
        return;
    }
    let climber = |table: &Table, symbol: SymbolId| -> Option<RuleId> {
        let made = table.nonterminal(symbol).filter(|it| it.role == Role::Rule)?;
        grammar.rules[made.rule as usize].attributes.climbing.then_some(made.rule)
    };
    let climbers: Vec<Option<RuleId>> =
        table.slots.iter().map(|slot| climber(table, *slot.symbols.first()?)).collect();
    for index in 0..table.alternatives.len() {
        let owner = climber(table, table.alternatives[index].yields);
        let alternative = &mut table.alternatives[index];
        let held = alternative.slots().iter().map(|&slot| climbers[slot as usize]);
        let ends: Vec<u32> = (1..).zip(held).filter_map(|(end, it)| it.map(|_| end)).collect();
        let turns = &mut alternative.order.turns;
        let operator = owner.zip(turns.first()).and_then(|(rule, &(_, written))| {
            operator_turn(&grammar.rules[rule as usize], written)
        });
        if operator.is_some() {
            turns.remove(0);
        }
        for end in ends {
            let turn = operator.filter(|_| end == 1).unwrap_or(STOP);
            turns.insert(turns.partition_point(|it| it.0 < end), (end, turn));
        }
    }
}

/// If the alternative `index` begins with `rule`, its turn: infix operators come before postfix ones.
fn operator_turn(rule: &Rule, index: u32) -> Option<u32> {
    let alternative =
        rule.alternatives.get(index as usize).filter(|_| rule.alternatives.len() > 1)?;
    match operands(rule, alternative) {
        (true, true) => Some(index),
        (true, false) => Some(rule.alternatives.len() as u32 + index),
        (false, _) => None,
    }
}
