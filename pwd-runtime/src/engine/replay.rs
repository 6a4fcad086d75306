//! The way back from the graph: the one reading that is left is made again on the stack.
//!
//! The sink hears of a fork's tokens only now, so no action runs for a reading that loses.

use super::steps::{Kind, Move};
use super::zipper::Mark;
use super::{Automaton, Focus, Goal, Halt, Lexeme, Limit, Parser, Sink};
use crate::forest::derivation::Event;
use crate::forest::packed::Keep;
use crate::table::END;

impl Parser {
    /// Puts the line of contexts under `taker` on the stack, and shifts `lexeme` there.
    pub(super) fn return_to_stack(
        &mut self,
        taker: Focus,
        lexeme: Lexeme,
        sink: &mut Sink<'_>,
    ) -> Result<(), Halt> {
        let callers = core::iter::successors(Some(taker), |focus| {
            Some(self.zipper.callers[self.zipper.on_graph(focus.context)?.callers.start as usize])
        });
        self.spare_foci.clear();
        self.spare_foci.extend(callers);
        self.spare_foci.reverse();

        let stays = if self.graph.forest.keep == Keep::Nothing {
            self.stack_up_line();
            false
        } else {
            self.derive_line(lexeme)?;
            self.replay(lexeme, sink)?
        };
        self.foci.clear();
        self.zipper.cut_back(Mark::default());
        if lexeme.token == END {
            return Ok(());
        }
        let Automaton { steps, frames, .. } = &mut self.automaton;
        let shift = steps.step_for(frames, taker.frame, (stays, Move::Shift), lexeme.token);
        self.apply(&shift, lexeme, sink)
    }

    /// With no events to send, the line's frames are simply pushed.
    fn stack_up_line(&mut self) {
        let base = self.zipper.base();
        self.zipper.stack.cursor.depth = self.spare_foci[0].context as usize + 1;
        for (caller, callee) in self.spare_foci.iter().zip(&self.spare_foci[1..]) {
            let context = self.automaton.steps.context_row(&self.automaton.frames, caller.frame);
            let start = self.zipper.contexts[(callee.context - base) as usize].start;
            self.zipper.stack.push(context, start);
        }
    }

    /// Lists the events of all that the line has read. None is sent before all are known to be good.
    fn derive_line(&mut self, lexeme: Lexeme) -> Result<(), Halt> {
        let Self { automaton, zipper, graph, derivation, limits, goal, .. } = self;
        let spare = limits.memory.saturating_sub(zipper.memory() + graph.memory());
        let most_events = spare.min(limits.memory / 2) / size_of::<Event>();
        let forest = &mut graph.forest;
        derivation.clear();
        for focus in &self.spare_foci {
            let too_many = Halt::Limit(lexeme.span(), Limit::Memory(limits.memory));
            derivation.extend(focus.read, (most_events, too_many), |node| {
                if forest.has_tails() {
                    zipper.write_out_tails(automaton, forest, node);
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

    /// Makes the listed moves on the stack, and says whether the focus is then the half that stays.
    fn replay(&mut self, last: Lexeme, sink: &mut Sink<'_>) -> Result<bool, Halt> {
        let (mut stays, mut shifted) = (false, 0);
        for index in 0..self.derivation.events.len() {
            let next = self.graph.forest.lexemes.get(shifted).copied().unwrap_or(last);
            let the_move = match self.derivation.events[index] {
                Event::Place { stays: placed } => {
                    stays = placed;
                    continue;
                }
                Event::Shift => Move::Shift,
                Event::Reduce(alternative) => Move::Reduce(alternative),
                Event::Empty(alternative) => Move::Empty(alternative),
            };
            let mut step = self.step(next);
            if matches!(step.kind, Kind::Fork | Kind::Leaf | Kind::Close) {
                let Automaton { steps, frames, .. } = &mut self.automaton;
                let frame = steps.halves(self.zipper.stack.cursor.pair)[usize::from(!stays)];
                step = steps.step_for(frames, frame, (stays, the_move), next.token);
            }
            self.apply(&step, next, sink)?;
            shifted += usize::from(step.kind == Kind::Shift);
        }
        Ok(stays)
    }
}
