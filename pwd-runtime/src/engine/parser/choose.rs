//! An ordered parse on the graph, and its way back where the line has several readings.

use super::Parser;
use crate::engine::ids::ContextId;
use crate::engine::lexeme::Lexeme;
use crate::engine::limits::{Halt, Limit};
use crate::engine::order::Shifted;
use crate::engine::packed::ON_STACK;
use alloc::vec::Vec;

impl Parser {
    /// After a token on the graph, for which the contexts from `first_open` on were opened.
    pub(super) fn drop_outdone(&mut self, first_open: ContextId) {
        let room = self.limits.memory.saturating_sub(self.graph.memory() + self.zipper.memory());
        let Self { cache, zipper, graph, chooser, foci, .. } = self;
        let forest = &mut graph.forest;
        chooser.drop_outdone(Shifted { cache, zipper, forest, first_open, room }, foci);
    }

    /// Lists the moves of the line's first reading, unless it is too early to tell which that is.
    pub(super) fn derive_first_line(&mut self, lexeme: Lexeme) -> Result<bool, Halt> {
        let room = self.limits.memory.saturating_sub(self.memory());
        let Self { cache, zipper, graph, derivation, chooser, spare_foci, limits, .. } = self;
        let (forest, line) =
            (&mut graph.forest, spare_foci.iter().filter(|it| it.read != ON_STACK));
        if forest.has_tails() {
            zipper.write_out_tails_under(cache, forest, line.clone().map(|it| it.read).collect());
        }
        let line: Vec<_> = line.map(|it| (it.read, &*cache.frames[it.frame].residuals)).collect();
        derivation.clear();
        let is_decided = (chooser.derive(cache.language(), forest, &line, derivation, room))
            .map_err(|_| Halt::Limit(lexeme.span(), Limit::Memory(limits.memory)))?;
        // Asking again at every token would take quadratic time.
        self.shortest_stay = 2 * forest.lexemes.len();
        self.check_budgets(lexeme).map(|()| is_decided)
    }
}
