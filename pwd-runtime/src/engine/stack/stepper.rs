//! What each kind of step does to the stack, and what it sends to the sink.

use super::{Cursor, Stack, StackEntry, Undo};
use crate::Span;
use crate::actions::ActionError;
use crate::engine::cache::{Half, Step, StepKind, Steps};
use crate::engine::ids::PairRow;
use crate::engine::lexeme::Lexeme;
use crate::engine::limits::{Halt, Limit};
use core::hint::select_unpredictable;

/// A sink whose first argument says whether the event is a shift. Where that is a constant, the
/// optimiser keeps only the shifts of the sink's code, or only its reductions.
pub(crate) trait SplitSink: FnMut(bool, u32, Span) -> Result<(), ActionError> {}

impl<F: FnMut(bool, u32, Span) -> Result<(), ActionError>> SplitSink for F {}

/// A stack taken apart, so that a loop can keep the parts in registers.
pub(crate) struct Stepper<'a> {
    pub cursor: Cursor,
    pub entries: &'a mut [StackEntry],
    pub undo: &'a mut Undo,
    pub returns: &'a [PairRow],
    pub max_depth: u32,
}

/// The symbol that a reduction has made.
#[derive(Clone, Copy)]
struct Reduced {
    start: u32,
    height: u32,
}

// Each kind of step runs straight to its own calls of the sink. With one shared call, the inner loop
// takes 14% more instructions on JSON.
impl<'a> Stepper<'a> {
    /// It works on a copy of the stack's cursor, which the caller has to write back.
    #[inline(always)]
    pub fn new(stack: &'a mut Stack, steps: &'a Steps, max_depth: u32) -> Self {
        let Stack { entries, cursor, undo } = stack;
        Self { cursor: *cursor, entries, undo, returns: &steps.returns, max_depth }
    }

    /// [`Self::shift`] or [`Self::reduce`], as the step has it.
    #[inline(always)]
    pub fn take(
        &mut self,
        step: &Step,
        next: Lexeme,
        sink: &mut impl SplitSink,
    ) -> Result<bool, Halt> {
        if step.kind.takes_token() {
            self.shift(step, next, sink)
        } else {
            self.reduce(step, next.start, sink)
        }
    }

    /// Takes a `Shift`, a `Leaf` or a `Close`. If it gives false, nothing has changed: the stack is
    /// full, or the pair after the reduction is not known yet. [`Stack::prepare`] mends both.
    #[inline(always)]
    pub fn shift(
        &mut self,
        step: &Step,
        lexeme: Lexeme,
        sink: &mut impl SplitSink,
    ) -> Result<bool, Halt> {
        // A token of the layout may end before it starts, but no sink reads its span.
        let span = Span { start: lexeme.start as usize, end: lexeme.end as usize };
        let failed = |error| Halt::Action(span, error);
        if step.kind == StepKind::Shift {
            if !self.push(step, lexeme.start, 0) {
                return Ok(false);
            }
            (self.cursor.pair, self.cursor.end) = (step.next_pair(), lexeme.end);
            return sink(true, lexeme.token, span).map(|()| true).map_err(failed);
        }
        let reduced = if step.kind == StepKind::Leaf {
            let height = step.height.into();
            self.push(step, lexeme.start, height).then(|| {
                self.cursor.pair = step.next_pair();
                Reduced { start: lexeme.start, height }
            })
        } else {
            self.return_symbol(step, step.half == Half::Continued)
        };
        let Some(reduced) = reduced else { return Ok(false) };
        self.cursor.end = lexeme.end;
        sink(true, lexeme.token, span).map_err(failed)?;
        self.send(step, reduced, sink)
    }

    /// Takes a `Reduce` or an `Empty`, before a token that starts at `next`. It gives false as
    /// [`Self::shift`] does, and also for a step of any other kind.
    #[inline(always)]
    pub fn reduce(
        &mut self,
        step: &Step,
        next: u32,
        sink: &mut impl SplitSink,
    ) -> Result<bool, Halt> {
        let is_plain = step.kind == StepKind::Reduce;
        if !is_plain && !self.push_for_empty(step, next) {
            return Ok(false);
        }
        let pops = step.half == Half::Continued && is_plain;
        let Some(reduced) = self.return_symbol(step, pops) else { return Ok(false) };
        self.send(step, Reduced { start: reduced.start.min(self.cursor.end), ..reduced }, sink)
    }

    /// Makes the focus the top entry, where it waits for the symbol being read.
    /// With no branch on the half, JSON parses 4% faster.
    #[inline(always)]
    fn push(&mut self, step: &Step, start: u32, returned: u32) -> bool {
        let index = self.cursor.depth - step.half.entries_replaced();
        let Some(entry) = self.entries.get_mut(index) else { return false };
        let is_continued = step.half == Half::Continued;
        let height = select_unpredictable(is_continued, entry.height.max(entry.returned), 0);
        *entry = StackEntry { caller: step.caller, start, height, returned };
        self.cursor.depth = index + 1;
        true
    }

    #[inline(always)]
    fn push_for_empty(&mut self, step: &Step, start: u32) -> bool {
        if step.kind != StepKind::Empty
            || self.returns[step.caller.index() + step.column()] == PairRow::UNKNOWN
        {
            return false;
        }
        let index = self.cursor.depth - step.half.entries_replaced();
        if index < self.undo.depth {
            self.undo.save(index, self.entries[index], start);
        }
        self.push(step, start, 0)
    }

    /// Derives the top entry by the symbol that the step makes, which gives the next pair. If the
    /// step `pops`, it has finished the top entry's own alternative, and the entry under that is
    /// derived.
    #[inline(always)]
    fn return_symbol(&mut self, step: &Step, pops: bool) -> Option<Reduced> {
        let (mut depth, mut height) = (self.cursor.depth, u32::from(step.height));
        if pops {
            depth -= 1;
            height += self.entries[depth].height.max(self.entries[depth].returned);
        }
        let entry = &mut self.entries[depth - 1];
        let pair = self.returns[entry.caller.index() + step.column()];
        if pair == PairRow::UNKNOWN {
            return None;
        }
        entry.returned = height.max(entry.returned + u32::from(step.height_over_first));
        (self.cursor.pair, self.cursor.depth) = (pair, depth);
        Some(Reduced { start: entry.start, height: entry.returned })
    }

    #[inline(always)]
    fn send(&self, step: &Step, reduced: Reduced, sink: &mut impl SplitSink) -> Result<bool, Halt> {
        let span = Span { start: reduced.start as usize, end: self.cursor.end as usize };
        if reduced.height > self.max_depth {
            return Err(Halt::Limit(span, Limit::Depth(self.max_depth)));
        }
        sink(false, step.event, span).map(|()| true).map_err(|error| Halt::Action(span, error))
    }
}
