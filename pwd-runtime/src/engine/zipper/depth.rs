//! `max_depth` for input that only opens.
//!
//! A node's height is checked when the node ends, so millions of opening brackets would all be read
//! first. But each waiting frame will be a node around the next, and so the stack bounds the height.

use super::Zipper;
use crate::engine::cache::Cache;
use crate::engine::ids::ContextId;

impl Zipper {
    /// Where the open nodes first lie deeper than `max_depth`.
    #[cold]
    pub fn first_too_deep(&self, cache: &Cache, max_depth: u32) -> Option<usize> {
        let alternatives = &cache.language().table.alternatives;
        let mut levels = 0;
        // The last token may not have entered the top context.
        let too_deep = (1..self.base().below().0).map(ContextId).find(|&context| {
            let waiting = &cache.frames[self.stack_caller(cache, context).frame];
            let heights = waiting.residuals.iter().map(|it| &alternatives[it.alternative as usize]);
            levels += heights.map(|it| u64::from(it.height)).min().unwrap_or(0);
            levels > u64::from(max_depth)
        })?;
        Some(self.start(too_deep) as usize)
    }
}
