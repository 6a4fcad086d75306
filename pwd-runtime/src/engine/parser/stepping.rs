//! One token on the stack, outside the inner loop: where a step is not known yet, or is a fork.
//!
//! A fork goes to the scout first, then to the exact look-ahead, and last to the graph.

use super::{Goal, Parser, UNCHECKED_WORK};
use crate::Span;
use crate::actions::{ActionError, Sink};
use crate::engine::cache::{Cache, Move, Step, StepKind, Steps};
use crate::engine::lexeme::Lexeme;
use crate::engine::limits::Halt;
use crate::engine::lookahead::Input;
use crate::engine::stack::Stepper;

/// What exact look-ahead leaves of the moves at a fork.
enum Survivors {
    None,
    One(Step),
    Several,
}

impl Parser {
    /// Finishes `lexeme` after a stall, when the stack may already have made some reductions for
    /// it. With an `input` to lex, the scout may take later tokens too. It gives the last token
    /// taken.
    pub(super) fn resume(
        &mut self,
        lexeme: Lexeme,
        input: Option<&Input<'_>>,
        sink: &mut impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<Lexeme, Halt> {
        let (mut last, mut before) = (lexeme, self.end());
        let mut work = 0;
        loop {
            let step = self.step(lexeme);
            if step.kind == StepKind::Fork {
                self.note_fork(lexeme);
                if self.find_route(lexeme, input) {
                    work += self.scout.leg_count();
                    if let [.., earlier, latest] = self.scout.lexemes[..] {
                        (last, before) = (latest, earlier.end);
                    } else {
                        self.cache
                            .steps
                            .note_short_fork(self.zipper.stack.cursor.pair, lexeme.token);
                    }
                    self.note_end_of_fork(last);
                    if self.follow_route(sink)? || self.take_known_steps(lexeme, sink)? {
                        break;
                    }
                    continue;
                }
            }
            work = UNCHECKED_WORK;
            let survivors = match step.kind {
                StepKind::Reject => Survivors::None,
                StepKind::Fork => self.look_ahead(lexeme),
                _ => Survivors::One(step),
            };
            match survivors {
                Survivors::None => {
                    self.zipper.stack.take_back(lexeme);
                    return Err(Halt::Rejected);
                }
                Survivors::One(Step { kind: StepKind::Accept, .. }) => return Ok(lexeme),
                Survivors::One(step) => {
                    self.note_end_of_fork(lexeme);
                    self.apply(&step, lexeme, sink)?;
                    if step.kind.takes_token() || self.take_known_steps(lexeme, sink)? {
                        break;
                    }
                }
                Survivors::Several => {
                    self.check_memory_for_fork(lexeme)?;
                    self.leave_stack();
                    self.take(lexeme, sink)?;
                    work = 0;
                    break;
                }
            }
        }
        if let Some(input) = input {
            self.lexing.advance(self.cache.language(), last, *input, before as usize);
        }
        self.note_work(work, last).map(|()| last)
    }

    #[inline]
    pub(super) fn step(&mut self, lexeme: Lexeme) -> Step {
        let Cache { steps, frames, .. } = &mut self.cache;
        steps.step(frames, self.zipper.stack.cursor.pair, lexeme.token)
    }

    /// Takes a shift or a reduction, whether or not all that it needs is known.
    pub(super) fn apply(
        &mut self,
        step: &Step,
        lexeme: Lexeme,
        sink: &mut Sink<'_>,
    ) -> Result<(), Halt> {
        let (Cache { steps, frames, .. }, stack) = (&mut self.cache, &mut self.zipper.stack);
        stack.prepare(steps, frames, step);
        let mut stepper = Stepper::new(stack, steps, self.limits.depth);
        let is_ordered = self.goal == Goal::FirstTree;
        let sink = &mut self.chooser.listening((&frames.language.table, is_ordered), sink);
        let is_taken = stepper.take(step, lexeme, sink)?;
        debug_assert!(is_taken);
        stack.cursor = stepper.cursor;
        if step.kind.takes_token() {
            stack.undo.end_token();
        }
        Ok(())
    }

    /// Goes on as the inner loop would, and says whether that took `lexeme`.
    fn take_known_steps(
        &mut self,
        lexeme: Lexeme,
        sink: &mut impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<bool, Halt> {
        let (Cache { steps, frames, .. }, stack) = (&self.cache, &mut self.zipper.stack);
        let mut stepper = Stepper::new(stack, steps, self.limits.depth);
        let is_ordered = self.goal == Goal::FirstTree;
        let sink = &mut self.chooser.listening((&frames.language.table, is_ordered), sink);
        let is_taken = loop {
            let step = &steps.cells[Steps::cell(stepper.cursor.pair, lexeme.token)];
            let is_known = stepper.take(step, lexeme, sink)?;
            if !is_known || step.kind.takes_token() {
                break is_known;
            }
        };
        stack.cursor = stepper.cursor;
        if is_taken {
            stack.undo.end_token();
        }
        Ok(is_taken)
    }

    /// Asks the real contexts which of the pair's moves lead to `lexeme` being taken.
    fn look_ahead(&mut self, lexeme: Lexeme) -> Survivors {
        let Self { cache, zipper, moves, .. } = self;
        moves.clear();
        cache.steps.moves(&mut cache.frames, zipper.stack.cursor.pair, lexeme.token, moves);

        let mut only = None;
        for &(half, the_move) in moves.iter() {
            let focus = zipper.stack_focus(cache, half);
            if zipper.survives(cache, focus, the_move, lexeme) {
                let is_large = matches!(the_move, Move::Empty(_))
                    && cache.language().analysis.has_large_empty_trees;
                if only.replace((focus.frame, (half, the_move))).is_some() || is_large {
                    return Survivors::Several;
                }
            }
        }
        only.map_or(Survivors::None, |(frame, only)| {
            Survivors::One(cache.steps.step_for(&mut cache.frames, frame, only, lexeme.token))
        })
    }

    #[inline]
    fn note_fork(&mut self, next: Lexeme) {
        if let Some(profile) = &mut self.profile {
            profile.begin_fork(
                &mut self.cache,
                self.zipper.stack.cursor.pair,
                next,
                self.statistics,
            );
        }
    }

    #[inline]
    pub(super) fn note_end_of_fork(&mut self, last: Lexeme) {
        if let Some(profile) = &mut self.profile {
            profile.end_fork(last.end, self.statistics);
        }
    }
}
