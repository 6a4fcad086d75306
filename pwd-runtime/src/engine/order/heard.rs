//! The first turns of each symbol that has gone to the sink, and still waits for its parent.
//!
//! Readings share those symbols, but may nest them to different depths: `(x + y) + z` begins with a
//! sum where `x + (y + z)` has `x`. Only what `x` is can then say which comes first. They differ
//! before the first token of `x`, so no later turn is kept.

use crate::Span;
use crate::room::{Room, heap_size};
use crate::table::{Alternative, Body, SlotId, Table};
use alloc::vec::Vec;
use core::ops::Range;

/// One turn, taken several times in a row. A run of left recursion is then one entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Run {
    pub turn: u32,
    pub count: u32,
}

#[derive(Clone, Copy)]
struct Symbol {
    /// Where its turns begin in [`Heard::runs`].
    first_run: u32,
    is_empty: bool,
}

/// What is asked of an alternative at each of its reductions.
#[derive(Clone, Copy)]
struct Outline {
    nonterminals: u32,
    begins_with_nonterminal: bool,
    /// The number of turns before its first slot.
    leading_turns: u32,
    /// The last of them.
    turn: u32,
}

#[derive(Default)]
pub(crate) struct Heard {
    /// For each alternative.
    outlines: Vec<Outline>,
    /// The nonterminals, oldest first.
    symbols: Vec<Symbol>,
    /// The turns of each of them, last first, so that a parent adds to those of its first child.
    runs: Vec<Run>,
    spare: Vec<Run>,
}

/// The turn of a pattern that ends at `end`: the longer match is tried first.
pub(super) fn turn_of_pattern(end: u32) -> u32 {
    !end
}

pub(super) fn holds_nonterminal(table: &Table, slot: SlotId) -> bool {
    let first = table.slots[slot as usize].symbols.first();
    first.is_some_and(|&symbol| table.nonterminal(symbol).is_some())
}

impl Heard {
    pub(super) fn begin(&mut self, table: &Table) {
        self.symbols.clear();
        self.runs.clear();
        if self.outlines.is_empty() {
            self.outlines.extend(table.alternatives.iter().map(|alternative| {
                let kinds = || alternative.slots().iter().map(|&it| holds_nonterminal(table, it));
                Outline {
                    nonterminals: kinds().filter(|&it| it).count() as u32,
                    begins_with_nonterminal: kinds().next() == Some(true),
                    leading_turns: alternative.order.turns_at(0).count() as u32,
                    turn: alternative.order.turns_at(0).next_back().unwrap_or(0),
                }
            }));
        }
    }

    /// Notes a reduction that goes to the sink.
    #[inline(always)]
    pub fn note(&mut self, table: &Table, event: u32, span: Span) {
        let id = event as usize - table.token_count();
        match (self.outlines[id], self.symbols.last()) {
            // The one child becomes its parent.
            (
                Outline {
                    nonterminals: 1,
                    begins_with_nonterminal: true,
                    leading_turns: turns @ ..2,
                    turn,
                },
                Some(&Symbol { first_run, is_empty: false }),
            ) => {
                if turns == 1 {
                    self.prepend(first_run as usize, Run { turn, count: 1 });
                }
            }
            _ => self.reduce(table, id, span),
        }
    }

    #[inline(never)]
    fn reduce(&mut self, table: &Table, id: usize, span: Span) {
        let (outline, alternative) = (self.outlines[id], &table.alternatives[id]);
        let first = self.symbols.len() - outline.nonterminals as usize;
        let first_run = self.run_of(first);
        if !outline.begins_with_nonterminal {
            self.runs.truncate(first_run);
            if let Body::Pattern { .. } = alternative.body {
                self.prepend(first_run, Run { turn: turn_of_pattern(span.end as u32), count: 1 });
            }
        } else if self.symbols[first].is_empty {
            self.gather_children(table, alternative, first);
        } else {
            self.runs.truncate(self.run_of(first + 1));
        }
        if outline.leading_turns == 1 {
            self.prepend(first_run, Run { turn: outline.turn, count: 1 });
        } else {
            for &(_, turn) in alternative.order.turns[..outline.leading_turns as usize].iter().rev()
            {
                self.prepend(first_run, Run { turn, count: 1 });
            }
        }
        self.symbols.truncate(first);
        self.symbols.add(Symbol { first_run: first_run as u32, is_empty: span.is_empty() });
    }

    /// Replaces the turns of the symbols from `first` on by those of `alternative`'s body, whose
    /// first child is empty.
    #[cold]
    fn gather_children(&mut self, table: &Table, alternative: &Alternative, first: usize) {
        let mut turns = core::mem::take(&mut self.spare);
        for ((at, &slot), child) in (1..).zip(alternative.slots()).zip(first..) {
            if !holds_nonterminal(table, slot) {
                break;
            }
            turns.extend(self.runs[self.runs_of(child)].iter().rev());
            if !self.symbols[child].is_empty {
                break;
            }
            turns.extend(alternative.order.turns_at(at).map(|turn| Run { turn, count: 1 }));
        }
        let first_run = self.run_of(first);
        self.runs.truncate(first_run);
        turns.drain(..).rev().for_each(|run| self.prepend(first_run, run));
        self.spare = turns;
    }

    /// Puts `run` before the turns of the symbol that begins at `first_run`.
    #[inline(always)]
    fn prepend(&mut self, first_run: usize, run: Run) {
        match self.runs[first_run..].last_mut() {
            Some(next) if next.turn == run.turn && next.count.checked_add(run.count).is_some() => {
                next.count += run.count;
            }
            _ => self.runs.add(run),
        }
    }

    #[inline]
    fn run_of(&self, symbol: usize) -> usize {
        self.symbols.get(symbol).map_or(self.runs.len(), |it| it.first_run as usize)
    }

    pub(super) fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    /// Where the turns of `symbol` are. The first of them is at the end of the range.
    pub(super) fn runs_of(&self, symbol: usize) -> Range<usize> {
        self.run_of(symbol)..self.run_of(symbol + 1)
    }

    pub(super) fn run(&self, index: usize) -> Run {
        self.runs[index]
    }

    pub(super) fn memory(&self) -> usize {
        heap_size(&self.symbols) + heap_size(&self.runs) + heap_size(&self.spare)
    }
}
