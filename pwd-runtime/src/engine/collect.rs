//! Dropping the contexts of the graph that no focus can return to.

use super::zipper::Mark;
use super::{ContextId, Focus, Zipper};
use alloc::vec;
use alloc::vec::Vec;

const GONE: ContextId = ContextId::MAX;

impl Zipper {
    /// Of the contexts made since `mark`, keeps only those that `foci` reach, and renumbers them.
    ///
    /// A forest's tails name contexts, so this is only for a graph that keeps no forest.
    pub fn collect(&mut self, mark: Mark, foci: &mut [Focus]) {
        let first = self.base() + mark.contexts as ContextId;
        let mut moved = vec![GONE; self.contexts.len() - mark.contexts];
        let mut reached: Vec<ContextId> = foci.iter().map(|focus| focus.context).collect();
        while let Some(id) = reached.pop() {
            let Some(index) = id.checked_sub(first).map(|index| index as usize) else { continue };
            if core::mem::replace(&mut moved[index], id) == GONE {
                let callers = self.contexts[mark.contexts + index].callers.clone();
                reached.extend(callers.map(|index| self.callers[index as usize].context));
            }
        }

        let mut kept = mark;
        for (index, id) in moved.iter_mut().enumerate().filter(|(_, id)| **id != GONE) {
            let mut context = self.contexts[mark.contexts + index].clone();
            let callers = context.callers.start as usize..context.callers.end as usize;
            context.callers = kept.callers as u32..(kept.callers + callers.len()) as u32;
            self.callers.copy_within(callers, kept.callers);
            *id = self.base() + kept.contexts as ContextId;
            kept.callers = context.callers.end as usize;
            self.contexts[kept.contexts] = context;
            kept.contexts += 1;
        }
        self.cut_back(kept);
        for focus in self.callers[mark.callers..].iter_mut().chain(foci) {
            if let Some(index) = focus.context.checked_sub(first) {
                focus.context = moved[index as usize];
            }
        }
        self.chain_ends.clear();
    }
}
