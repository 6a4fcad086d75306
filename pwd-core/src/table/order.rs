//! What an alternative of the table says about the grammar as written, for `ordered`.
//!
//! Lowering splices options and groups into their alternative, splits rules by precedence and turns
//! repetitions round. A reading is ordered by the choices of the written grammar, so each
//! alternative lists those that it stands for.

use alloc::vec::Vec;

/// The written choices that one alternative makes, apart from those inside its children.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Order {
    /// From left to right: how many slots come before each choice, and its turn. The lowest is tried
    /// first.
    pub turns: Vec<(u32, u32)>,
    /// The index of each slot that holds a whole repetition, and the fewest elements that it may have.
    pub lists: Vec<(u32, u32)>,
    /// For an alternative of a repetition.
    pub growth: Option<Growth>,
}

/// How an alternative makes a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Growth {
    /// Of one element.
    First,
    /// The same, where there is a separator. What repeats is then a separator with an element.
    FirstOfSeparated,
    /// Of the list in its first slot, and one more element.
    Push,
    /// Of the list in its first slot, which has this length, and the list in its last.
    Append(u32),
    /// Of the list in its first slot, and a trailing separator.
    Trail,
}

impl Order {
    /// No choice at all.
    pub const NONE: Self = Self { turns: Vec::new(), lists: Vec::new(), growth: None };

    /// Adds the choices of `next`, whose slots come after `offset` others.
    pub fn append(&mut self, offset: u32, next: &Self) {
        let shifted = |&(at, value): &(u32, u32)| (offset + at, value);
        self.turns.extend(next.turns.iter().map(shifted));
        self.lists.extend(next.lists.iter().map(shifted));
    }

    /// The turns of the choices that come after just `at` slots.
    pub fn turns_at(&self, at: u32) -> impl DoubleEndedIterator<Item = u32> {
        let from = self.turns.partition_point(|it| it.0 < at);
        let to = self.turns.partition_point(|it| it.0 <= at);
        self.turns[from..to].iter().map(|it| it.1)
    }

    /// The fewest elements of the repetition in the slot `index`, if that holds a whole one.
    pub fn list_at(&self, index: u32) -> Option<u32> {
        let found = self.lists.binary_search_by_key(&index, |it| it.0).ok()?;
        Some(self.lists[found].1)
    }
}
