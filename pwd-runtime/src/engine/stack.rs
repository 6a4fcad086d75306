//! One live focus: the context is a plain stack, and a step is one look-up.

use super::steps::{ContextRow, Kind, PairRow, ROOT, Step, Steps, UNKNOWN};
use super::{Halt, Lexeme, Limit, heap_size};
use crate::Span;
use crate::generated::ActionError;
use alloc::vec::Vec;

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
    pub cursor: Cursor,
    overwritten: Vec<(usize, Entry)>,
    /// The start of the token that `overwritten` belongs to; it is cleared only when next written.
    at: u32,
}

/// What came of one step.
pub(crate) enum Stepped {
    Shifted,
    Reduced,
    /// Nothing has changed: the step is no plain one, or needs more room or an unknown return.
    Stalled,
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
            self.entries.resize((self.cursor.depth * 2).max(16), Entry::default());
        }
    }

    /// Takes back the reductions that were made on sight of `lexeme`.
    pub fn take_back(&mut self, lexeme: Lexeme) {
        self.cursor = self.undo.cursor;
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

impl<'a> Stepper<'a> {
    /// The stack's cursor is left behind, and has to be set from this one afterwards.
    #[inline(always)]
    pub fn new(stack: &'a mut Stack, steps: &'a Steps, max_depth: u32) -> Self {
        let Stack { entries, cursor, undo } = stack;
        Self { cursor: *cursor, entries, undo, returns: &steps.returns, max_depth }
    }

    /// Takes `step`, with `lexeme` coming next.
    #[inline(always)]
    pub fn take(
        &mut self,
        step: &Step,
        lexeme: Lexeme,
        sink: &mut (impl FnMut(u32, Span) -> Result<(), ActionError> + ?Sized),
    ) -> Result<Stepped, Halt> {
        let top = self.entries[self.cursor.depth - 1];
        let height = if step.stays { top.height.max(top.returned) } else { 0 };
        let mut depth = self.cursor.depth - usize::from(step.stays);
        let pushed = Entry { context: step.context, start: lexeme.start, height, returned: 0 };
        let (span, stepped) = if step.kind == Kind::Shift {
            let Some(entry) = self.entries.get_mut(depth) else { return Ok(Stepped::Stalled) };
            *entry = pushed;
            self.cursor = Cursor { pair: step.then, depth: depth + 1, end: lexeme.end };
            (lexeme.span(), Stepped::Shifted)
        } else {
            let mut height = height;
            if step.kind != Kind::Reduce {
                let is_ready = step.kind == Kind::Empty
                    && depth < self.entries.len()
                    && self.returns[(step.context + step.then) as usize] != UNKNOWN;
                if !is_ready {
                    return Ok(Stepped::Stalled);
                }
                if depth < self.undo.cursor.depth {
                    self.undo.note(depth, self.entries[depth], lexeme.start);
                }
                self.entries[depth] = pushed;
                (depth, height) = (depth + 1, 0);
            }
            let caller = &mut self.entries[depth - 1];
            let pair = self.returns[(caller.context + step.then) as usize];
            if pair == UNKNOWN {
                return Ok(Stepped::Stalled);
            }
            caller.returned = (height + u32::from(step.height))
                .max(caller.returned + u32::from(step.height_over_first));
            let end = self.cursor.end;
            let span = Span { start: caller.start.min(end) as usize, end: end as usize };
            if caller.returned > self.max_depth {
                return Err(Halt::Limit(span, Limit::Depth(self.max_depth)));
            }
            self.cursor = Cursor { pair, depth, end };
            (span, Stepped::Reduced)
        };
        match sink(step.event, span) {
            Ok(()) => Ok(stepped),
            Err(error) => Err(Halt::Action(span, error)),
        }
    }
}
