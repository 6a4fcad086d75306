//! One live focus: the context is a plain stack, and a step is one look-up.

use super::steps::{ContextRow, Kind, PairRow, ROOT, Step, Steps, UNKNOWN};
use super::{Halt, Lexeme, Limit, heap_size};
use crate::Span;
use crate::generated::ActionError;
use alloc::vec::Vec;
use core::hint::select_unpredictable;

/// A longer chain of reductions is left to the exact look-ahead, which remembers its answers.
const FORESIGHT: usize = 16;

/// A frame that waits for the rules that it called.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    pub context: ContextRow,
    /// Where the called rules begin.
    pub start: u32,
    /// The greatest height among the frame's children so far, but for its first.
    pub height: u32,
    /// The height of what was last returned to it.
    pub returned: u32,
}

/// The part of a stack that changes with every step.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    pub pair: PairRow,
    pub depth: usize,
    /// Where the last token ended.
    pub end: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Stack {
    /// Those from `cursor.depth` on are spare room.
    pub entries: Vec<Entry>,
    pub cursor: Cursor,
    pub undo: Undo,
}

/// How to get back to before the current token, whose reductions may prove to be in vain.
#[derive(Clone, Default)]
pub(crate) struct Undo {
    pair: PairRow,
    depth: usize,
    overwritten: Vec<(usize, Entry)>,
    /// The start of the token that `overwritten` belongs to; it is cleared only when next written.
    at: u32,
}

impl Stack {
    #[inline]
    pub fn begin(&mut self, pair: PairRow, at: u32) {
        self.cursor = Cursor { pair, depth: 0, end: at };
        self.undo.overwritten.clear();
        self.push(ROOT, at);
    }

    #[inline]
    pub fn push(&mut self, context: ContextRow, start: u32) {
        self.make_room();
        self.entries[self.cursor.depth] = Entry { context, start, height: 0, returned: 0 };
        self.cursor.depth += 1;
    }

    /// Makes sure that one more entry fits.
    #[inline]
    pub fn make_room(&mut self) {
        if self.entries.len() <= self.cursor.depth {
            super::Room::make_room(&mut self.entries, 1);
            self.entries.resize(self.entries.capacity(), Entry::default());
        }
    }

    /// Takes back the reductions that were made on sight of `lexeme`.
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
    /// Marks `cursor` as where the current token found the stack.
    #[inline(always)]
    pub fn mark(&mut self, cursor: Cursor) {
        (self.pair, self.depth) = (cursor.pair, cursor.depth);
    }

    #[cold]
    fn note(&mut self, index: usize, entry: Entry, at: u32) {
        if self.at != at {
            self.overwritten.clear();
            self.at = at;
        }
        self.overwritten.push((index, entry));
    }
}

/// A stack taken apart, so that a loop can keep the parts in registers.
pub(crate) struct Stepper<'a> {
    pub cursor: Cursor,
    pub entries: &'a mut [Entry],
    pub undo: &'a mut Undo,
    pub returns: &'a [PairRow],
    pub max_depth: u32,
}

// Each kind of step runs straight to its own calls of the sink. With one shared call, the inner loop
// takes 14% more instructions on JSON.
impl<'a> Stepper<'a> {
    /// The stack's cursor is left behind, and has to be set from this one afterwards.
    #[inline(always)]
    pub fn new(stack: &'a mut Stack, steps: &'a Steps, max_depth: u32) -> Self {
        let Stack { entries, cursor, undo } = stack;
        Self { cursor: *cursor, entries, undo, returns: &steps.returns, max_depth }
    }

    /// Takes a step that takes `lexeme`. If it gives false, nothing has changed: the step needs more
    /// room or an unknown return.
    #[inline(always)]
    pub fn shift(
        &mut self,
        step: &Step,
        lexeme: Lexeme,
        sink: &mut impl Hear,
    ) -> Result<bool, Halt> {
        let span = lexeme.span();
        let failed = |error| Halt::Action(span, error);
        if step.kind == Kind::Shift {
            if !self.push(step, lexeme.start, 0) {
                return Ok(false);
            }
            (self.cursor.pair, self.cursor.end) = (step.then, lexeme.end);
            return sink(true, lexeme.token, span).map(|()| true).map_err(failed);
        }
        let made = if step.kind == Kind::Leaf {
            let height = step.height.into();
            self.push(step, lexeme.start, height).then(|| {
                self.cursor.pair = step.then;
                Made { start: lexeme.start, height }
            })
        } else {
            self.give_back(step, step.stays)
        };
        let Some(made) = made else { return Ok(false) };
        self.cursor.end = lexeme.end;
        sink(true, lexeme.token, span).map_err(failed)?;
        self.announce(step, made, sink)
    }

    /// As [`Self::shift`], for any other step, before a token at `next`. Only a reduction is taken.
    #[inline(always)]
    pub fn reduce(&mut self, step: &Step, next: u32, sink: &mut impl Hear) -> Result<bool, Halt> {
        let is_plain = step.kind == Kind::Reduce;
        if !is_plain && !self.push_for_empty(step, next) {
            return Ok(false);
        }
        let Some(made) = self.give_back(step, step.stays && is_plain) else { return Ok(false) };
        self.announce(step, Made { start: made.start.min(self.cursor.end), ..made }, sink)
    }

    /// Makes the focus the top context. With no branch on `stays`, JSON parses 4% faster.
    #[inline(always)]
    fn push(&mut self, step: &Step, start: u32, returned: u32) -> bool {
        let index = self.cursor.depth - usize::from(step.stays);
        let Some(entry) = self.entries.get_mut(index) else { return false };
        let height = select_unpredictable(step.stays, entry.height.max(entry.returned), 0);
        *entry = Entry { context: step.context, start, height, returned };
        self.cursor.depth = index + 1;
        true
    }

    #[inline(always)]
    fn push_for_empty(&mut self, step: &Step, start: u32) -> bool {
        if step.kind != Kind::Empty || self.returns[(step.context + step.then) as usize] == UNKNOWN
        {
            return false;
        }
        let index = self.cursor.depth - usize::from(step.stays);
        if index < self.undo.depth {
            self.undo.note(index, self.entries[index], start);
        }
        self.push(step, start, 0)
    }

    /// Returns the step's symbol to the top context, or to the one under it if the top `is_finished`.
    #[inline(always)]
    fn give_back(&mut self, step: &Step, is_finished: bool) -> Option<Made> {
        let (mut depth, mut height) = (self.cursor.depth, u32::from(step.height));
        if is_finished {
            depth -= 1;
            height += self.entries[depth].height.max(self.entries[depth].returned);
        }
        let caller = &mut self.entries[depth - 1];
        let pair = self.returns[(caller.context + step.then) as usize];
        if pair == UNKNOWN {
            return None;
        }
        caller.returned = height.max(caller.returned + u32::from(step.height_over_first));
        (self.cursor.pair, self.cursor.depth) = (pair, depth);
        Some(Made { start: caller.start, height: caller.returned })
    }

    #[inline(always)]
    fn announce(&self, step: &Step, made: Made, sink: &mut impl Hear) -> Result<bool, Halt> {
        let span = Span { start: made.start as usize, end: self.cursor.end as usize };
        if made.height > self.max_depth {
            return Err(Halt::Limit(span, Limit::Depth(self.max_depth)));
        }
        sink(false, step.event, span).map(|()| true).map_err(|error| Halt::Action(span, error))
    }
}

/// A sink that is also told whether each event is a shift.
pub(crate) trait Hear: FnMut(bool, u32, Span) -> Result<(), ActionError> {}

impl<F: FnMut(bool, u32, Span) -> Result<(), ActionError>> Hear for F {}

/// The symbol that a reduction has made.
#[derive(Clone, Copy)]
struct Made {
    start: u32,
    height: u32,
}

/// Whether a few known reductions lead to a shift of `token`. It makes none of them.
pub(crate) fn is_sure_to_shift(
    steps: &Steps,
    entries: &[Entry],
    mut pair: PairRow,
    token: u32,
) -> bool {
    let mut depth = entries.len();
    for _ in 0..FORESIGHT {
        match steps.cells.get((pair as usize).saturating_add(1 + token as usize)) {
            Some(step) if step.kind == Kind::Reduce => {
                depth -= usize::from(step.stays);
                pair = steps.returns[(entries[depth - 1].context + step.then) as usize];
            }
            step => return step.is_some_and(|step| step.kind.takes_token()),
        }
    }
    false
}
