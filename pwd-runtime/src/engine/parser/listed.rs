//! Reads tokens that are already in a list, as those of a repaired text are.

use super::{Goal, Parser};
use crate::actions::{Scanned, Sink};
use crate::engine::cache::Cache;
use crate::engine::ids::PairRow;
use crate::engine::lexeme::Lexeme;
use crate::engine::limits::Halt;
use crate::engine::stack::{Glance, Stall, UNSURE, run};

impl Parser {
    /// Takes `lexemes` from the index `next` on, and leaves that at the first that it did not take.
    /// Whatever their own places, the one at index `i` is taken as lying at `i..i + 1`.
    pub fn take_listed(
        &mut self,
        lexemes: &[Lexeme],
        next: &mut usize,
        mut sink: &mut Sink<'_>,
    ) -> Result<(), Halt> {
        while *next < lexemes.len() {
            let stall = match self.is_on_stack() {
                true => self.run_listed(lexemes, next, sink)?,
                false => Stall::BeforeToken,
            };
            let Some(&listed) = lexemes.get(*next) else { break };
            let lexeme = Lexeme { start: *next as u32, end: *next as u32 + 1, ..listed };
            match stall {
                Stall::BeforeToken => self.take(lexeme, sink)?,
                Stall::Within(_) => _ = self.resume(lexeme, None, &mut sink)?,
                Stall::Accepted => {}
            }
            *next += 1;
        }
        Ok(())
    }

    fn run_listed(
        &mut self,
        lexemes: &[Lexeme],
        next: &mut usize,
        sink: &mut Sink<'_>,
    ) -> Result<Stall, Halt> {
        let Self { cache: Cache { steps, frames, bundles, .. }, zipper, chooser, .. } = self;
        let tokens = |_: PairRow, start: usize| {
            *next = start;
            lexemes.get(start).map_or(UNSURE, |it| Scanned {
                token: it.token,
                start,
                end: start + 1,
            })
        };
        let sink = &mut |event, span| sink(event, span);
        let sink = chooser.listening((&frames.language.table, self.goal == Goal::FirstTree), sink);
        let known = (&*steps, &Glance::new(bundles, self.mission));
        run(&mut zipper.stack, known, self.limits.depth, tokens, sink)
    }
}
