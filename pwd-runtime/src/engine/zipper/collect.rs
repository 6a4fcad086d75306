//! Dropping what no focus needs: contexts of the graph, and frames of the cache.

use super::{Focus, Mark, Zipper};
use crate::engine::cache::{Cache, Halves};
use crate::engine::ids::{ContextId, FrameId};
use crate::hash::Map;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

const GONE: ContextId = ContextId::UNKNOWN;

impl Zipper {
    /// Of the contexts made since `mark`, keeps only those that `foci` reach, and renumbers them.
    ///
    /// A forest's tails name contexts, so this is only for a graph that keeps no forest.
    pub fn collect(&mut self, mark: Mark, foci: &mut [Focus]) {
        let first = ContextId::at(self.base().index() + mark.contexts);
        let mut moved = vec![GONE; self.contexts.len() - mark.contexts];
        let mut reached: Vec<ContextId> = foci.iter().map(|focus| focus.context).collect();
        while let Some(id) = reached.pop() {
            let Some(index) = id.since(first) else { continue };
            if core::mem::replace(&mut moved[index], id) == GONE {
                let callers = self.contexts[mark.contexts + index].callers();
                reached.extend(callers.map(|index| self.callers[index].context));
            }
        }

        let mut kept = mark;
        for (index, id) in moved.iter_mut().enumerate().filter(|(_, id)| **id != GONE) {
            let mut context = self.contexts[mark.contexts + index].clone();
            let callers = context.callers();
            context.callers = kept.callers as u32..(kept.callers + callers.len()) as u32;
            self.callers.copy_within(callers, kept.callers);
            *id = ContextId::at(self.base().index() + kept.contexts);
            kept.callers = context.callers.end as usize;
            self.contexts[kept.contexts] = context;
            kept.contexts += 1;
        }
        self.cut_back(kept);
        for focus in self.callers[mark.callers..].iter_mut().chain(foci) {
            if let Some(index) = focus.context.since(first) {
                focus.context = moved[index];
            }
        }
        self.chain_ends.clear();
    }

    /// A cache that knows only the frames of the contexts and of `foci`, which are moved over to it.
    pub fn renew(&mut self, old: &Cache, foci: &mut [Focus]) -> Cache {
        let mut fresh = Cache::within(Arc::clone(old.language()), old.limit);
        let mut moved: Map<FrameId, FrameId> = Map::default();
        let mut import = |fresh: &mut Cache, frame: FrameId| {
            *moved.entry(frame).or_insert_with(|| fresh.frames.import(&old.frames, frame))
        };
        let stack = &mut self.stack;
        for entry in &mut stack.entries[..stack.cursor.depth] {
            let frame = import(&mut fresh, old.steps.frame_of(entry.caller));
            entry.caller = fresh.steps.caller_row(&fresh.frames, frame);
        }
        let Halves { continued, entered } = old.steps.pair(stack.cursor.pair).halves;
        let [continued, entered] = [continued, entered].map(|frame| import(&mut fresh, frame));
        stack.cursor.pair = fresh.steps.pair_row(&fresh.frames, Halves { continued, entered });
        for context in &mut self.contexts {
            context.calls = import(&mut fresh, context.calls);
        }
        for focus in self.callers.iter_mut().chain(foci) {
            focus.frame = import(&mut fresh, focus.frame);
        }
        fresh.set_floor();
        fresh
    }
}
