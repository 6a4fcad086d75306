//! Lowers a checked grammar to a [`Table`], and to a plan of how its events make values.
//!
//! Every reduction and every fork costs time in a parse, so the table has as few of either as the
//! grammar allows. Its trees, and their number, are always those of the grammar as written.

mod builder;
mod choices;
mod ends;
mod interner;
mod node;
pub mod plan;
mod precedence;
mod repetition;
mod resolve;
mod runs;
mod types;

use crate::diagnostic::{Place, Report};
use crate::limits;
use crate::syntax::Grammar;
use crate::terminals::Terminals;
use builder::Builder;
use plan::Plan;
use precedence::Between;
use pwd_runtime::table::{Rule, Table};

pub use types::mentions;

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
    /// For each of the table's alternatives, where it was written.
    pub places: Vec<Place>,
    pub plan: Plan,
}

/// Lowers a grammar that has passed the checks. The result is partial if this reports an error.
pub fn grammar(
    grammar: &Grammar,
    terminals: Terminals,
    entries: Entries,
    report: &mut Report,
) -> Lowered {
    let mut resolved = resolve::grammar(grammar, &terminals, report);
    if entries == Entries::Public {
        resolved.mark_used();
    }
    let (table, plan) = outline(grammar, &terminals);
    let mut builder = Builder::new(grammar, &terminals, &resolved, table, plan);
    let is_entry = entry_flags(grammar, entries);
    for (index, rule) in grammar.rules.iter().enumerate() {
        if rule.parameters.is_empty() {
            let slot = builder.rule_slot(resolved.rules[index], Between::default());
            if is_entry[index] {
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
    let Builder { mut table, places, plan, .. } = builder;
    runs::flatten(grammar, &mut table);
    Lowered { table, places, plan }
}

/// For each rule, whether it is an entry.
pub fn entry_flags(grammar: &Grammar, entries: Entries) -> Vec<bool> {
    let is_plain = grammar.rules.iter().map(|rule| rule.parameters.is_empty());
    let is_asked =
        grammar.rules.iter().map(|rule| entries == Entries::All || !rule.visibility.is_empty());
    let mut flags: Vec<bool> = is_plain.clone().zip(is_asked).map(|(a, b)| a && b).collect();
    if let (false, Some(first)) = (flags.contains(&true), is_plain.clone().position(|plain| plain))
    {
        flags[first] = true;
    }
    flags
}

/// A table and a plan with all that is known before any rule is lowered.
fn outline(grammar: &Grammar, terminals: &Terminals) -> (Table, Plan) {
    let rules = grammar.rules.iter().map(|rule| Rule {
        name: rule.name.text.clone(),
        label: rule.attributes.label.clone(),
        start: None,
    });
    let table =
        Table { lexicon: terminals.lexicon.clone(), rules: rules.collect(), ..Table::default() };
    let tokens = (0..).take(table.token_count());
    let declarations = tokens.map(|token| terminals.declaration(token)).collect();
    (table, Plan { declarations, vias: terminals.vias.clone(), ..Plan::default() })
}
