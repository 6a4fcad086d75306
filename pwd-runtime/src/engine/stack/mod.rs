//! One live focus: the contexts are a plain stack, and a step is one look-up.

mod glance;
mod run;
mod stepper;

use super::cache::{Frames, Step, StepKind, Steps};
use super::ids::{CallerRow, PairRow};
use super::lexeme::Lexeme;
use crate::room::{Room, heap_size};
use alloc::vec::Vec;

pub(crate) use glance::Glance;
pub(crate) use run::{Foresight, Stall, Tokens, UNSURE, run};
pub(crate) use stepper::Stepper;

/// A context on the stack: a frame that waits for the rules that it called.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StackEntry {
    pub caller: CallerRow,
    /// Where the called rules begin.
    pub start: u32,
    /// For `max_depth`, which limits the height of the tree: the greatest height among the frame's
    /// children so far. Its first child is left out, as a left recursion counts that in its own
    /// way.
    pub height: u32,
    /// The height of the tree of the symbol that last returned to it.
    pub returned: u32,
}

/// The part of a stack that changes with every step.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    /// The top entry, derived by the last symbol. One of its halves will be the focus.
    pub pair: PairRow,
    pub depth: usize,
    /// Where the last token ended.
    pub end: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Stack {
    /// Those from `cursor.depth` on are spare room.
    pub entries: Vec<StackEntry>,
    pub cursor: Cursor,
    pub undo: Undo,
}

/// How to get back to before the current token. Follow sets allow too many tokens, so one may cause
/// reductions and still be rejected. The error is then worked out from the stack as it was.
#[derive(Clone, Default)]
pub(crate) struct Undo {
    pair: PairRow,
    depth: usize,
    /// The entries that empty reductions have replaced, each with its index.
    overwritten: Vec<(usize, StackEntry)>,
    /// The start of the token that `overwritten` belongs to; it is cleared only when next written.
    at: u32,
}

impl Stack {
    #[inline]
    pub fn begin(&mut self, pair: PairRow, at: u32) {
        self.cursor = Cursor { pair, depth: 0, end: at };
        self.undo.overwritten.clear();
        self.push(CallerRow::ROOT, at);
    }

    #[inline]
    pub fn push(&mut self, caller: CallerRow, start: u32) {
        self.make_room();
        self.entries[self.cursor.depth] = StackEntry { caller, start, height: 0, returned: 0 };
        self.cursor.depth += 1;
    }

    /// Makes sure that one more entry fits.
    #[inline]
    pub fn make_room(&mut self) {
        if self.entries.len() <= self.cursor.depth {
            self.entries.make_room(1);
            self.entries.resize(self.entries.capacity(), StackEntry::default());
        }
    }

    /// Makes sure that a [`Stepper`] can take `step`: that one more entry fits, and that the pair
    /// after its reduction is known.
    pub fn prepare(&mut self, steps: &mut Steps, frames: &mut Frames, step: &Step) {
        self.make_room();
        if step.kind > StepKind::Leaf {
            let caller = match step.kind {
                StepKind::Empty => step.caller,
                _ => self.entries[self.cursor.depth - 1 - step.half.entries_replaced()].caller,
            };
            steps.returned(frames, caller, step.column());
        }
    }

    /// Undoes the reductions that were made because `lexeme` came next. Their events stay sent.
    pub fn take_back(&mut self, lexeme: Lexeme) {
        (self.cursor.pair, self.cursor.depth) = (self.undo.pair, self.undo.depth);
        while let Some((index, entry)) = self.undo.overwritten.pop() {
            if self.undo.at == lexeme.start {
                self.entries[index] = entry;
            }
        }
    }

    pub fn memory(&self) -> usize {
        heap_size(&self.entries) + heap_size(&self.undo.overwritten)
    }
}

impl Undo {
    /// Notes `cursor` as where the current token found the stack.
    #[inline(always)]
    pub fn begin_token(&mut self, cursor: Cursor) {
        (self.pair, self.depth) = (cursor.pair, cursor.depth);
    }

    /// Forgets the token that was taken. Needed where the next may have the same start.
    #[inline(always)]
    pub fn end_token(&mut self) {
        self.overwritten.clear();
    }

    #[cold]
    fn save(&mut self, index: usize, entry: StackEntry, at: u32) {
        if self.at != at {
            self.overwritten.clear();
            self.at = at;
        }
        self.overwritten.push((index, entry));
    }
}
