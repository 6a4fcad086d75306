//! Reads, checks and lowers grammars, for the macro, `load` and the command. Not a stable API.

pub mod abnf;
#[cfg(feature = "text")]
pub mod antlr;
pub mod check;
pub mod declared;
pub mod diagnostic;
pub mod files;
pub mod limits;
mod link;
mod lint;
pub mod lower;
#[cfg(feature = "text")]
pub mod print;
pub mod proof;
pub mod read;
pub mod syntax;
pub mod terminals;
#[cfg(test)]
mod testing;
pub mod text;

use diagnostic::{Place, Report};
use lower::{Entries, Lowered};
use syntax::{Grammar, Proof};

/// Checks and lowers a grammar that was read. Gives `None` if `report` has an error in the end.
pub fn compile(grammar: &Grammar, entries: Entries, report: &mut Report) -> Option<Lowered> {
    if entries == Entries::Public && grammar.header.is_none() && !report.has_errors() {
        let first = grammar.rules.first().map(|rule| &rule.name.place);
        let first =
            grammar.tokens.first().filter(|it| it.rules_before == 0).map(|it| &it.place).or(first);
        let help = "begin with `grammar Name;`, which names the struct that has the entries";
        report.error(first.unwrap_or(&Place::Bytes(0..0)), "this grammar has no header", help);
    }
    check::grammar(grammar, report);
    if entries == Entries::Public {
        declared::check_names(grammar, report);
    }
    let terminals = terminals::collect(grammar, report);
    let lowered =
        (!report.has_errors()).then(|| lower::grammar(grammar, terminals, entries, report));
    if let Some(lowered) = lowered.as_ref().filter(|_| !report.has_errors()) {
        declared::check(grammar, &lowered.plan, report);
        lint::shadowed::check(grammar, lowered, report);
    }
    let lowered = lowered.filter(|_| !report.has_errors())?;
    if let Proof::Required(attribute) = &grammar.proof {
        proof::require(grammar, &lowered, attribute, report);
    }
    (!report.has_errors()).then_some(lowered)
}
