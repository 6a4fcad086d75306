//! Tells when two states have the same future, so that a search follows only one of them.
//!
//! States are compared by a hash of what is left of them. A collision would lose a repair, and do
//! no other harm.

use super::reader::State;
use crate::engine::{ContextId, Focus, FrameId, Mark, Parser, body_of, rest_of};
use crate::hash::{Map, WordHasher};
use crate::table::Body;
use alloc::vec::Vec;
use core::hash::{BuildHasher, BuildHasherDefault, Hash, Hasher};

pub(super) struct Likeness {
    frames: Map<FrameId, u64>,
    /// Older contexts are shared by all states, and known by their ids.
    first_context: ContextId,
    contexts: Vec<u64>,
}

impl Likeness {
    /// For states that come from `oldest`.
    pub fn new(parser: &Parser, oldest: &State) -> Self {
        let older = parser.zipper.contexts.partition_point(|it| (it.start as usize) < oldest.taken);
        let first_context = ContextId::at(parser.zipper.base().index() + older);
        Self { frames: Map::default(), first_context, contexts: Vec::new() }
    }

    pub fn of(&mut self, parser: &Parser, state: &State) -> u64 {
        let zipper = &parser.zipper;
        for id in self.first_context.index() + self.contexts.len()..zipper.context_count() {
            let likeness = self.of_foci(parser, zipper.callers(&parser.cache, ContextId::at(id)));
            self.contexts.push(likeness);
        }
        let mut lines = WordHasher::default();
        parser
            .language()
            .layout
            .iter()
            .for_each(|layout| state.lines.hash_future(layout, &mut lines));
        hash((state.at, lines.finish(), self.of_foci(parser, state.foci.iter().copied())))
    }

    /// Drops the contexts that were made since `mark`, here and in the parser.
    pub fn cut_back(&mut self, parser: &mut Parser, mark: Mark) {
        parser.zipper.cut_back(mark);
        self.contexts.truncate(parser.zipper.context_count() - self.first_context.index());
    }

    fn of_foci(&mut self, parser: &Parser, foci: impl Iterator<Item = Focus>) -> u64 {
        sum(foci.map(|Focus { frame, context, .. }| {
            let context = match context.since(self.first_context) {
                None => hash(context),
                // The contexts of one place may call each other.
                Some(index) if index >= self.contexts.len() => (index - self.contexts.len()) as u64,
                Some(index) => self.contexts[index],
            };
            hash((self.of_frame(parser, frame), context))
        }))
    }

    /// What was read does not count, so that `nil` and `true` lead to one state.
    fn of_frame(&mut self, parser: &Parser, frame: FrameId) -> u64 {
        let language = parser.language();
        *self.frames.entry(frame).or_insert_with(|| {
            sum(parser.cache.frames[frame].residuals.iter().map(|&residual| {
                let yields = language.table.alternatives[residual.alternative as usize].yields;
                match body_of(language, residual) {
                    Body::Slots(_) => hash((yields, rest_of(language, residual))),
                    _ => hash(residual),
                }
            }))
        })
    }
}

/// Twice, since sums of once-multiplied words would collide.
fn hash(value: impl Hash) -> u64 {
    let hasher = BuildHasherDefault::<WordHasher>::default();
    hasher.hash_one(hasher.hash_one((1u32, value)))
}

fn sum(hashes: impl Iterator<Item = u64>) -> u64 {
    hashes.fold(0, u64::wrapping_add)
}
