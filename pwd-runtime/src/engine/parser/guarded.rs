//! A short cut for a text that a token with an `if` guard matches.
//!
//! The scanner cannot ask a guard, so it stalls the inner loop, and in C it does so at every name.
//! The table's lexer can, and it seldom needs the exact set of tokens for that.

use super::Parser;
use super::scanning::lex_in_full;
use crate::actions::Sink;
use crate::engine::cache::Cache;
use crate::engine::ids::PairRow;
use crate::engine::limits::Halt;
use crate::engine::lookahead::Input;
use crate::engine::stack::{Glance, Stall, UNSURE, run};

impl Parser {
    /// Runs the inner loop on one token from the table's lexer, if the grammar has guards. It gives
    /// what is left to do for that token, which is all of it if the short cut does not apply.
    pub(super) fn try_guarded_token(
        &mut self,
        input: Input<'_>,
        sink: &mut Sink<'_>,
    ) -> Result<Option<Stall>, Halt> {
        let language = self.language();
        let has_guards = input.conditions.is_some() || language.conditions.is_some();
        if !has_guards || language.layout.is_some() || !self.is_on_stack() {
            return Ok(Some(Stall::BeforeToken));
        }
        let (pair, at) = (self.zipper.stack.cursor.pair, self.end());
        self.cache.learn_mode(pair, false);
        let Cache { steps, frames, lexer, bundles, .. } = &mut self.cache;
        let Some(mode) = steps.pair(pair).mode else { return Ok(Some(Stall::BeforeToken)) };
        let text = input.for_lexer(&frames.language);
        let found =
            lex_in_full(lexer, (&text, false), mode, at as usize, &mut self.lexing.progress);

        let mut next = found;
        let once = |_: PairRow, _: usize| core::mem::replace(&mut next, UNSURE);
        let known = (&*steps, &Glance::new(bundles, self.mission));
        let sink = |_, event, span| sink(event, span);
        let stall = run(&mut self.zipper.stack, known, self.limits.depth, once, sink)?;
        let is_taken = self.zipper.stack.cursor.end != at;
        if !is_taken && matches!(stall, Stall::BeforeToken) {
            return Ok(Some(stall));
        }
        if let Some(scanner) = frames.language.scanner.filter(|_| steps.pair(pair).is_scanned) {
            self.lexing.note_scan(scanner(input.text.as_bytes(), at as usize).end, found.end);
        }
        Ok((!is_taken).then_some(stall))
    }
}
