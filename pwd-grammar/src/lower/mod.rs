//! Lowers a checked grammar to a [`Table`], and to a plan of how its events make values.
//!
//! Every reduction and every fork costs time in a parse, so the table has as few of either as the
//! grammar allows. Its trees, and their number, are always those of the grammar as written.

mod builder;
mod choices;
mod climbing;
mod ends;
mod interner;
mod layout;
mod node;
mod operator_rules;
mod overlap;
pub mod plan;
mod precedence;
mod repetition;
mod resolve;
mod runs;
#[cfg(test)]
mod tests;
mod types;
mod written;

use crate::diagnostic::Report;
use crate::limits;
use crate::syntax::Grammar;
use crate::terminals::Terminals;
use builder::Builder;
use plan::{Plan, Source};
use precedence::Between;
use pwd_core::table::{Rule, Table};
use resolve::Extent;

/// Which rules a parse can start from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entries {
    /// The `pub` rules, or else the first: for the macro.
    Public,
    /// Every rule without parameters: for a grammar that is loaded, and so has no values.
    All,
}

/// A grammar in the form that is run.
pub struct Lowered {
    pub table: Table,
    pub plan: Plan,
}

/// Lowers a grammar that has passed the checks. The result is partial if this reports an error.
pub fn grammar(
    grammar: &Grammar,
    terminals: Terminals,
    entries: Entries,
    report: &mut Report,
) -> Lowered {
    let mut resolved = resolve::grammar(grammar, &terminals, Extent::Instances, report);
    if entries == Entries::Public {
        resolved.mark_used();
    }
    let (table, plan) = outline(grammar, &terminals);
    let mut builder = Builder::new(grammar, &terminals, &resolved, table, plan);
    let public = grammar.entries();
    for (index, rule) in grammar.rules.iter().enumerate() {
        if rule.parameters.is_empty() {
            let slot = builder.rule_slot(resolved.rules[index], Between::default());
            if entries == Entries::All || public.binary_search(&index).is_ok() {
                builder.start(index, slot);
            }
        }
    }
    builder.finish();
    if let Some(rule) = builder.overflowed_in {
        report.error(
            &grammar.rules[rule].name.place,
            format!("the grammar is too large: its table has more than {} parts", limits::TABLE),
            "split this rule, or give it fewer levels of precedence",
        );
    }
    let Builder { mut table, plan, notes, .. } = builder;
    table.written = notes.encode();
    if entries == Entries::Public {
        types::check_fields(&plan, report);
    }
    climbing::reorder(grammar, &mut table);
    runs::flatten(grammar, &mut table);
    Lowered { table, plan }
}

/// For a grammar with mistakes: a plan with only its types and its entries, to write stubs from.
pub fn types_only(grammar: &Grammar) -> Plan {
    let report = &mut Report::default();
    let terminals = crate::terminals::collect(grammar, report);
    let resolved = resolve::grammar(grammar, &terminals, Extent::Rules, report);
    let (table, mut plan) = outline(grammar, &terminals);
    let types = types::assign(grammar, &table.lexicon, &resolved, &mut plan);
    for rule in grammar.entries() {
        let node = resolved.rules[rule];
        plan.entries.push((rule, Source::Rule(node)));
        plan.values.insert(Source::Rule(node), types[node]);
    }
    plan.actions = types::of_actions(&resolved, &types);
    plan
}

/// A table and a plan with all that is known before any rule is lowered.
fn outline(grammar: &Grammar, terminals: &Terminals) -> (Table, Plan) {
    let rules = grammar.rules.iter().map(|rule| Rule {
        name: rule.name.text.clone(),
        label: rule.attributes.label.clone(),
        start: None,
    });
    let table = Table {
        lexicon: terminals.lexicon.clone(),
        rules: rules.collect(),
        ordered: grammar.ordered,
        ..Table::default()
    };
    let tokens = (0..).take(table.token_count());
    let declarations = tokens.map(|token| terminals.declaration(token)).collect();
    let (vias, conditions) = (terminals.vias.clone(), terminals.conditions.clone());
    (table, Plan { declarations, vias, conditions, ..Plan::default() })
}
