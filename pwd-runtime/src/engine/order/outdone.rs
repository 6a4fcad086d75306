//! Drops the foci whose readings cannot come first, whatever the rest of the input is.
//!
//! In `(x+)+` an inner list may begin at every `x`, so the foci pile up: all have one frame, and
//! their contexts differ only in where the outer list was cut. Such contexts have the same future.
//! If what the callers of one have read already comes before what those of the other have, then so
//! does every whole reading through it, and the other is *outdone*.

use super::compare::{Judge, Part, Verdicts};
use super::{Chooser, Heard, TooLarge};
use crate::bits::BitSet;
use crate::engine::cache::{Cache, rest_of};
use crate::engine::ids::{ContextId, FrameId};
use crate::engine::packed::Packed;
use crate::engine::zipper::{Focus, Zipper};
use crate::hash::Map;
use crate::room::heap_size;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// So many foci with one frame are a crowd, which is worth thinning.
const CROWD: usize = 3;
/// The most pairs of contexts that one comparison looks at. It also bounds the recursion.
const MOST_PAIRS: usize = 32;
/// A context with more callers is compared with no other.
const MOST_CALLERS: usize = 16;

/// What is kept from token to token, while the graph is in use.
#[derive(Default)]
pub(super) struct Crowds {
    /// For a frame whose crowd did not go, twice what was left. So vain tries soon become rare.
    sizes: Map<FrameId, usize>,
    /// The nodes that have no tails under them.
    written: BitSet,
    /// Whether [`Chooser::verdicts`] are those of the current forest.
    has_verdicts: bool,
    /// Each focus of a list as its frame, its context and its index.
    sorted: Vec<(FrameId, ContextId, usize)>,
}

impl Crowds {
    pub fn memory(&self) -> usize {
        self.sizes.allocation_size() + self.written.memory() + heap_size(&self.sorted)
    }
}

/// The graph as it stands after a token.
pub(crate) struct Shifted<'a> {
    pub cache: &'a mut Cache,
    pub zipper: &'a mut Zipper,
    pub forest: &'a mut Packed,
    /// The first context that was opened for that token.
    pub first_open: ContextId,
    /// The bytes that comparing may take.
    pub room: usize,
}

impl Chooser {
    /// Gets ready for a new forest.
    #[inline]
    pub fn begin_fork(&mut self) {
        if self.crowds.has_verdicts {
            self.crowds = Crowds::default();
        }
    }

    /// Thins out the live `foci`, and the callers of each context that has just been opened.
    pub fn drop_outdone(&mut self, mut graph: Shifted<'_>, foci: &mut Vec<Focus>) {
        // A forest with cycles has no order until they are taken out.
        if self.needs_whole_input() {
            return;
        }
        for id in (graph.first_open.index()..graph.zipper.context_count()).map(ContextId::at) {
            let range = graph.zipper.on_graph(id).map_or(0..0, |context| context.callers());
            if self.has_crowd(&graph.zipper.callers[range.clone()]) {
                let mut callers = graph.zipper.callers[range].to_vec();
                self.thin(&mut graph, &mut callers);
                graph.zipper.keep_callers(id, &callers);
            }
        }
        if self.has_crowd(foci) {
            self.thin(&mut graph, foci);
        }
    }

    /// Leaves just the crowds among `foci` in [`Crowds::sorted`], and says whether there are any.
    #[inline]
    fn has_crowd(&mut self, foci: &[Focus]) -> bool {
        let Crowds { sizes, sorted, .. } = &mut self.crowds;
        if foci.len() < CROWD {
            return false;
        }
        sorted.clear();
        sorted.extend(foci.iter().enumerate().map(|(index, it)| (it.frame, it.context, index)));
        sorted.sort_unstable();
        let (mut start, mut kept) = (0, 0);
        while let Some(&(frame, ..)) = sorted.get(start) {
            let size = sorted[start..].iter().take_while(|it| it.0 == frame).count();
            if size >= CROWD && sizes.get(&frame).is_none_or(|&least| size >= least) {
                sorted.copy_within(start..start + size, kept);
                kept += size;
            }
            start += size;
        }
        sorted.truncate(kept);
        kept > 0
    }

    /// Removes the outdone among the sorted crowds of `foci`.
    #[cold]
    fn thin(&mut self, graph: &mut Shifted<'_>, foci: &mut Vec<Focus>) {
        let Self { heard, verdicts, crowds, .. } = self;
        let Crowds { sizes, written, has_verdicts, sorted } = crowds;
        if !core::mem::replace(has_verdicts, true) {
            verdicts.clear();
        }
        let mut rivals = Rivals { graph, heard, verdicts, written, pairs_left: 0 };
        for crowd in sorted.chunk_by(|a, b| a.0 == b.0) {
            let mut left = crowd.len();
            // The survivors so far, oldest first. Each new focus meets the last few of them.
            let mut survivors: Vec<usize> = Vec::new();
            for &(_, context, index) in crowd {
                let recent = survivors.split_off(survivors.len().saturating_sub(CROWD));
                let mut is_outdone = false;
                for other in recent {
                    let older = foci[other].context;
                    if !is_outdone && rivals.settles(context, older) {
                        (foci[other].frame, left) = (FrameId::DEAD, left - 1);
                        continue;
                    }
                    is_outdone = is_outdone || rivals.settles(older, context);
                    survivors.push(other);
                }
                match is_outdone {
                    true => (foci[index].frame, left) = (FrameId::DEAD, left - 1),
                    false => survivors.push(index),
                }
            }
            sizes.insert(crowd[0].0, 2 * left);
        }
        foci.retain(|focus| focus.frame != FrameId::DEAD);
    }
}

struct Rivals<'a, 'g> {
    graph: &'a mut Shifted<'g>,
    heard: &'a Heard,
    verdicts: &'a mut Verdicts,
    written: &'a mut BitSet,
    pairs_left: usize,
}

impl Rivals<'_, '_> {
    /// Whether `winner` is known to outdo `loser`.
    fn settles(&mut self, winner: ContextId, loser: ContextId) -> bool {
        self.pairs_left = MOST_PAIRS;
        self.outdoes(winner, loser).unwrap_or_else(|TooLarge| {
            self.verdicts.clear();
            false
        })
    }

    /// Whether each way to go on from `loser` has a twin from `winner` that comes before it.
    fn outdoes(&mut self, winner: ContextId, loser: ContextId) -> Result<bool, TooLarge> {
        let zipper = &*self.graph.zipper;
        let (Some(first), Some(second)) = (zipper.on_graph(winner), zipper.on_graph(loser)) else {
            return Ok(false);
        };
        let (twins, callers) = (first.callers(), second.callers());
        let is_small = twins.len().max(callers.len()) <= MOST_CALLERS;
        if first.calls != second.calls || !is_small || self.pairs_left == 0 {
            return Ok(false);
        }
        self.pairs_left -= 1;
        'callers: for index in callers {
            let caller = self.graph.zipper.callers[index];
            for index in twins.clone() {
                let twin = self.graph.zipper.callers[index];
                let is_better = match twin.context == caller.context {
                    _ if twin.frame != caller.frame => false,
                    true => self.has_read_better(twin, caller)?,
                    false => self.outdoes(twin.context, caller.context)?,
                };
                if is_better {
                    continue 'callers;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }

    /// For two callers with one frame and one context: whether the turns that `twin` has taken
    /// differ from those of `caller` and come first, for each alternative that they may finish.
    fn has_read_better(&mut self, twin: Focus, caller: Focus) -> Result<bool, TooLarge> {
        let Shifted { cache, zipper, forest, room, .. } = self.graph;
        let reads = [twin.read, caller.read];
        if forest.has_tails() {
            zipper.write_out_new_tails(cache, forest, reads.into(), self.written);
        }
        let language = cache.language();
        let mut judge = Judge::new(&language.table, forest, self.heard, self.verdicts, *room);
        for &residual in cache.frames[caller.frame].residuals.iter() {
            let part = Part { alternative: residual.alternative, length: residual.at };
            let waits = !rest_of(language, residual).is_empty();
            if waits && judge.compare_frames(reads, part)? != Ordering::Less {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
