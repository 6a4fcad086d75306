//! The alternatives as the user wrote them, so that an error can say which one to change.
//!
//! A table keeps this as bytes, since only such an error reads it.

use super::{AlternativeId, RuleId};
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

/// All that advice on an ambiguity needs to know of the grammar's text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Written {
    /// Those of the rules, and of the groups that have a nonterminal. ABNF has no attributes and no
    /// `!` to be advised of, so its rules are left out.
    pub alternatives: Vec<WrittenAlternative>,
    pub variants: BTreeMap<AlternativeId, Variant>,
    /// The rules with `#[operator]`, in rising order.
    pub operator_rules: Vec<RuleId>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct WrittenAlternative {
    /// Its level, if it is in a rule.
    pub level: Option<u32>,
    pub has_associativity: bool,
    pub items: Vec<WrittenItem>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct WrittenItem {
    /// With no binding or action, and shortened if it is long.
    pub text: String,
    pub form: Form,
}

/// What kind of item it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A literal, or one token.
    Fixed,
    /// `x?`
    Optional,
    /// A group of several alternatives.
    Choice,
    Other,
}

/// One of the table's ways to spell a written alternative: its options are present or absent.
#[derive(Clone, Debug, PartialEq)]
pub struct Variant {
    /// An index into [`Written::alternatives`].
    pub written: u32,
    /// For each item, the number of slots up to its end.
    pub ends: Vec<u32>,
}

impl Variant {
    /// The slots of the item `index`.
    pub fn slots_of(&self, index: usize) -> core::ops::Range<usize> {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        start as usize..self.ends[index] as usize
    }
}
