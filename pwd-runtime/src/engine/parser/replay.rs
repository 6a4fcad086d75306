//! The way back from the graph: the one reading that is left is made again on the stack.
//!
//! A fork's events are sent only now, so no action runs for a reading that loses.

use super::{Goal, Parser};
use crate::actions::Sink;
use crate::engine::cache::{Cache, Half, Move, StepKind};
use crate::engine::lexeme::Lexeme;
use crate::engine::limits::{Halt, Limit};
use crate::engine::packed::{Instruction, Keep};
use crate::engine::zipper::{Focus, Mark};

use crate::table::END;

impl Parser {
    /// `taker` is the one focus that takes `lexeme`. With its one caller, that one's caller and so
    /// on down to the stack, it forms a *line*. This puts the line on the stack, and shifts
    /// `lexeme`.
    ///
    /// In an ordered parse it gives false, and does nothing, if later tokens may yet change which
    /// reading of the line comes first.
    pub(super) fn return_to_stack(
        &mut self,
        taker: Focus,
        lexeme: Lexeme,
        sink: &mut Sink<'_>,
    ) -> Result<bool, Halt> {
        if self.graph.forest.lexemes.len() < self.shortest_stay && lexeme.token != END {
            return Ok(false);
        }
        let callers = core::iter::successors(Some(taker), |focus| {
            Some(self.zipper.callers[self.zipper.on_graph(focus.context)?.callers().start])
        });
        self.spare_foci.clear();
        self.spare_foci.extend(callers);
        self.spare_foci.reverse();

        let half = if self.graph.forest.keep == Keep::Nothing {
            self.stack_up_line();
            Half::Entered
        } else {
            match self.derive_line(lexeme) {
                Err(Halt::Ambiguous) if self.goal == Goal::FirstTree => {
                    let derive_first_line = self.parts.derive_first_line.ok_or(Halt::Ambiguous)?;
                    if !derive_first_line(self, lexeme)? {
                        return Ok(false);
                    }
                }
                derived => derived?,
            }
            self.replay(lexeme, sink)?
        };
        self.statistics.returns_to_stack += 1;
        self.foci.clear();
        self.zipper.cut_back(Mark::default());
        if lexeme.token == END {
            return Ok(true);
        }
        let Cache { steps, frames, .. } = &mut self.cache;
        let shift = steps.step_for(frames, taker.frame, (half, Move::Shift), lexeme.token);
        self.apply(&shift, lexeme, sink).map(|()| true)
    }

    /// With no events to send, the line's frames are simply pushed.
    fn stack_up_line(&mut self) {
        let base = self.zipper.base();
        self.zipper.stack.cursor.depth = self.spare_foci[0].context.index() + 1;
        for (caller, callee) in self.spare_foci.iter().zip(&self.spare_foci[1..]) {
            let caller = self.cache.steps.caller_row(&self.cache.frames, caller.frame);
            let start = self.zipper.contexts[callee.context.index() - base.index()].start;
            self.zipper.stack.push(caller, start);
        }
    }

    /// Lists the moves of all that the line has read. None is made before all are known to be good.
    fn derive_line(&mut self, lexeme: Lexeme) -> Result<(), Halt> {
        let Self { cache, zipper, graph, derivation, limits, goal, .. } = self;
        let spare = limits.memory.saturating_sub(zipper.memory() + graph.memory());
        let max_length = spare.min(limits.memory / 2) / size_of::<Instruction>();
        let forest = &mut graph.forest;
        derivation.clear();
        for focus in &self.spare_foci {
            let too_many = Halt::Limit(lexeme.span(), Limit::Memory(limits.memory));
            derivation.extend(focus.read, (max_length, too_many), |node| {
                if forest.has_tails() {
                    zipper.write_out_tails(cache, forest, node);
                }
                match *forest.packs(node) {
                    [only] => Ok(only),
                    [oldest, ..] if *goal == Goal::AnyTree => Ok(oldest),
                    _ => Err(Halt::Ambiguous),
                }
            })?;
        }
        Ok(())
    }

    /// Makes the listed moves on the stack, and gives the half that is then the focus.
    fn replay(&mut self, last: Lexeme, sink: &mut Sink<'_>) -> Result<Half, Halt> {
        let (mut half, mut shifted) = (Half::Entered, 0);
        for index in 0..self.derivation.instructions.len() {
            let next = self.graph.forest.lexemes.get(shifted).copied().unwrap_or(last);
            let the_move = match self.derivation.instructions[index] {
                Instruction::Place(placed) => {
                    half = placed;
                    continue;
                }
                Instruction::Shift => Move::Shift,
                Instruction::Reduce(alternative) => Move::Reduce(alternative),
                Instruction::Empty(alternative) => Move::Empty(alternative),
            };
            let mut step = self.step(next);
            if matches!(step.kind, StepKind::Fork | StepKind::Leaf | StepKind::Close) {
                let Cache { steps, frames, .. } = &mut self.cache;
                let frame = steps.pair(self.zipper.stack.cursor.pair).halves[half];
                step = steps.step_for(frames, frame, (half, the_move), next.token);
            }
            self.apply(&step, next, sink)?;
            shifted += usize::from(step.kind == StepKind::Shift);
        }
        Ok(half)
    }
}
