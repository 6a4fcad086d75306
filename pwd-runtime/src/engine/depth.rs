//! `max_depth` for input that only opens.
//!
//! A node's height is checked when the node ends, so millions of opening brackets would all be read
//! first. But each waiting frame will be a node around the next, and so the stack bounds the height.

use super::parser::IDLE_MEMORY;
use super::{Halt, Limit, Parser, heap_size};
use crate::Span;

impl Parser {
    /// Looks only when the stack has grown past all that an idle parser keeps, which happens at the
    /// same tokens on every run.
    #[inline]
    pub(super) fn check_nesting(&mut self) -> Result<(), Halt> {
        let size = heap_size(&self.zipper.stack.entries);
        if size <= IDLE_MEMORY.max(self.nesting_checked) || self.limits.depth == u32::MAX {
            return Ok(());
        }
        self.nesting_checked = size;
        self.first_too_deep().map_or(Ok(()), |start| {
            Err(Halt::Limit(Span { start, end: start }, Limit::Depth(self.limits.depth)))
        })
    }

    /// Where the open nodes first lie deeper than the limit.
    #[cold]
    fn first_too_deep(&self) -> Option<usize> {
        let Self { automaton, zipper, .. } = self;
        let alternatives = &automaton.language().table.alternatives;
        let mut levels = 0;
        // The last token may not have entered the top context.
        let too_deep = (1..zipper.base().saturating_sub(1)).find(|&context| {
            let waiting = &automaton.frames[zipper.stack_caller(automaton, context).frame];
            let heights = waiting.residuals.iter().map(|it| &alternatives[it.alternative as usize]);
            levels += heights.map(|it| u64::from(it.height)).min().unwrap_or(0);
            levels > u64::from(self.limits.depth)
        })?;
        Some(zipper.start(too_deep) as usize)
    }
}
