//! Asks `pwd-prover` for a proof of one reading, and says where the causes against it were written.

use crate::diagnostic::{Place, Report};
use crate::lower::Lowered;
use crate::lower::plan::Source;
use crate::syntax::Grammar;
use pwd_core::table::RuleId;
use std::collections::HashMap;

pub use pwd_prover::{Cause, Effort, Lexeme, Question, Sentence, Verdict, prove};

/// The alternatives that are pointed out for one cause.
const MOST_PLACES: usize = 4;

/// The written alternatives, or items, that those of a table were made from.
pub struct Origins {
    /// For each of the table's alternatives, an index into `places`.
    pub indices: Vec<usize>,
    pub places: Vec<Place>,
}

impl Origins {
    pub fn new(grammar: &Grammar, Lowered { table, plan }: &Lowered) -> Self {
        let written = plan.reductions.iter().map(|reduction| reduction.place.clone());
        let names = grammar.rules.iter().map(|rule| rule.name.place.clone());
        // The root of an entry was not written, so it is placed at its rule's name.
        let rule_of = |id| plan.reductions.len() + table.yielded_by(id).rule as usize;
        let mut indices: Vec<usize> = (0..).take(table.alternatives.len()).map(rule_of).collect();
        // The several reductions that build one list are all one written item.
        let mut lists = HashMap::new();
        for (mut index, reduction) in plan.reductions.iter().enumerate() {
            if let Source::List(list) = reduction.yields {
                index = *lists.entry(list).or_insert(index);
            }
            reduction.variants.iter().for_each(|&(id, _)| indices[id as usize] = index);
        }
        Self { indices, places: written.chain(names).collect() }
    }
}

/// For `#[unambiguous]`: reports an error for each cause that stands against a proof.
pub fn require(grammar: &Grammar, lowered: &Lowered, attribute: &Place, report: &mut Report) {
    let origins = Origins::new(grammar, lowered);
    let entries: Vec<RuleId> = grammar.entries().into_iter().map(|it| it as RuleId).collect();
    let (table, effort) = (&lowered.table, Effort::Causes);
    let question = Question { table, entries: &entries, origins: &origins.indices, effort };
    for cause in pwd_prover::prove(question, &mut |_| true) {
        let mut places = indices_of(&cause, &origins.indices).map(|it| &origins.places[it]);
        report.error(places.next().unwrap_or(attribute), &cause.message, &cause.help);
        places.for_each(|place| report.error(place, also(&cause), ""));
    }
}

/// The indices of the places to point out for `cause`.
pub fn indices_of<'a>(cause: &'a Cause, indices: &'a [usize]) -> impl Iterator<Item = usize> + 'a {
    cause.alternatives.iter().take(MOST_PLACES).map(|&id| indices[id as usize])
}

/// What is said at each place of `cause` but the first.
pub fn also(cause: &Cause) -> &'static str {
    match cause.sentence {
        Some(_) => "the other reading is by this alternative",
        None => "the same doubt concerns this alternative",
    }
}
