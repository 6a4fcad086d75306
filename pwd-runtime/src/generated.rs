//! What the macro's output is written against.

use crate::entry::{Entry, Origin, TokenEntry};
use crate::table::RuleId;

pub use crate::actions::*;
pub use crate::entry::WithSkips;
pub use alloc::boxed::Box;
pub use alloc::vec::Vec;
pub use pwd_core::scan;

/// The entry for `rule` of a grammar that reads text.
#[inline(always)]
pub fn entry<A>(grammar: &'static Compiled, rule: RuleId, actions: A) -> Entry<A> {
    Entry::new(Origin::Compiled(grammar), rule, actions, ())
}

/// The same, for a grammar with a guard that names a parameter.
#[inline(always)]
pub fn guarded_entry<A>(
    grammar: &'static Compiled,
    rule: RuleId,
    actions: A,
    guards: fn(&A, u32, &str) -> bool,
) -> Entry<A, Guarded<A>> {
    Entry::new(Origin::Compiled(grammar), rule, actions, Guarded(guards))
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

/// The items that differ for a `#[bytes]` grammar, by the same names.
pub mod for_bytes {
    use crate::actions::{Compiled, Guarded};
    use crate::entry::{self, Origin};
    use crate::table::RuleId;

    pub use crate::actions::bytes::{Actions, Copied, Input, Lent, narrow, text, text_or};
    pub use crate::entry::ByteEntry as Entry;

    #[inline(always)]
    pub fn entry<A>(grammar: &'static Compiled, rule: RuleId, actions: A) -> Entry<A> {
        Entry::new(entry::Entry::new(Origin::Compiled(grammar), rule, actions, ()))
    }

    #[inline(always)]
    pub fn guarded_entry<A>(
        grammar: &'static Compiled,
        rule: RuleId,
        actions: A,
        guards: fn(&A, u32, &str) -> bool,
    ) -> Entry<A, Guarded<A>> {
        Entry::new(entry::Entry::new(Origin::Compiled(grammar), rule, actions, Guarded(guards)))
    }
}
