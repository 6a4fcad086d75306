//! Finds the mistakes in a grammar that was read, but for those in terminals and Rust types.
//!
//! Later stages may trust a grammar that passed: its names resolve, and it is within the limits.

mod declarations;
mod endings;
mod endless;
pub(crate) mod expansion;
mod items;
mod layout;
pub mod scope;
#[cfg(test)]
mod tests;

use crate::diagnostic::Report;
use crate::syntax::Grammar;
use expansion::Expansion;
use scope::Scope;

pub use declarations::snake_case;

/// Reports all the errors and warnings that it finds.
pub fn grammar(grammar: &Grammar, report: &mut Report) {
    let scope = &Scope::new(grammar);
    declarations::check(scope, report);
    layout::check(scope, report);
    for rule in &scope.grammar.rules {
        items::check(scope, rule, report);
    }
    endings::check(grammar, report);
    if endless::check(scope, report)
        && let Some(expansion) = Expansion::new(scope, report)
    {
        crate::lint::grammar(scope, &expansion, report);
    }
}

/// `1 argument`, `2 arguments`
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
