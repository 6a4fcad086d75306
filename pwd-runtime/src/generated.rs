//! What the macro's output is written against.

use crate::entry::{Entry, Origin, TokenEntry};
use crate::table::RuleId;

pub use crate::actions::*;
pub use alloc::boxed::Box;
pub use alloc::vec::Vec;
pub use pwd_core::scan;

/// The entry for `rule` of a grammar that reads text.
#[inline]
pub fn entry<A>(grammar: &'static Compiled, rule: RuleId, actions: A) -> Entry<A> {
    Entry::new(Origin::Compiled(grammar), rule, actions)
}

/// The entry for `rule` of a grammar that reads someone else's tokens.
#[inline]
pub fn token_entry<A, Tok>(
    grammar: &'static Compiled,
    rule: RuleId,
    actions: A,
) -> TokenEntry<A, Tok> {
    TokenEntry::new(Origin::Compiled(grammar), rule, actions)
}
