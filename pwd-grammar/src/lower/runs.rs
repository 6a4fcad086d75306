//! Finds the runs of left recursion, which `max_depth` counts as one level.

use crate::syntax::Grammar;
use pwd_core::components::components;
use pwd_core::table::{Alternative, Role, Table};

/// Lets each alternative that carries on a run put no level above its first child.
///
/// A generated type nests as deep as its tree does, so the rules that make it have no runs, unless
/// `#[long_runs]` says that the user has seen to that.
pub(super) fn flatten(grammar: &Grammar, table: &mut Table) {
    let edges: Vec<_> = table.alternatives.iter().flat_map(|a| first_edges(table, a)).collect();
    let component = components(table.rules.len() + table.symbol_count(), &edges);
    let contributors = crate::declared::contributors(grammar);
    for index in 0..table.alternatives.len() {
        let alternative = &table.alternatives[index];
        let nonterminal = table.yielded_by(super::builder::id(index));
        let rule = nonterminal.rule as usize;
        let owner = contributors.get(&rule).copied().unwrap_or(rule);
        let nests = grammar.rules[owner].declares_type() && !grammar.asks(owner, |it| it.long_runs);
        let recurses = first_edges(table, alternative)
            .any(|(from, to)| component[from as usize] == component[to as usize]);
        if recurses && nonterminal.role == Role::Rule && !nests {
            table.alternatives[index].height_over_first = 0;
        }
    }
}

/// From what `alternative` yields to each symbol that it can begin with. All levels of precedence
/// of one rule are one vertex.
fn first_edges(table: &Table, alternative: &Alternative) -> impl Iterator<Item = (u32, u32)> {
    let vertex = |symbol: u32| match table.nonterminal(symbol) {
        Some(nonterminal) if nonterminal.role == Role::Rule => nonterminal.rule,
        _ => super::builder::id(table.rules.len()) + symbol,
    };
    let first = alternative.slots().first().map(|&slot| &table.slots[slot as usize].symbols);
    first.into_iter().flatten().map(move |&symbol| (vertex(alternative.yields), vertex(symbol)))
}
