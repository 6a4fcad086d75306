//! Reads ahead through a fork by remembered derivatives, to find the one reading that survives it.
//!
//! The scout changes neither the stack nor the graph. It goes from bundle to bundle until one focus
//! is left, and then follows that focus's traces back to the fork. Their steps are the *route*, which
//! the stack can take as if it had never forked. Where the scout gives up, the graph takes the fork.
//!
//! Its way through one fork is a *trip*. It notes each [`Leg`] of that, to read them backwards.

use super::cache::{
    Below, Bundles, Cache, Certainty, Edge, EdgeKind, Frames, Mission, Notes, Steps,
};
use super::ids::BundleId;
use super::lexeme::Lexeme;
use super::stack::Stack;
use crate::room::{Room, heap_size};
use alloc::vec::Vec;

/// In one parse, learning and failed trips may take this much work, and so much more for each byte
/// that is read. So an input on which nothing comes twice is slower by no more than a constant.
const FREE_WORK: u64 = 1 << 18;
const WORK_PER_BYTE: u64 = 32;

/// What happened between two bundles.
#[derive(Clone, Copy)]
enum Leg {
    /// A derivative by a token, as the index of the trace of its first focus.
    Edge(u32, Notes),
    /// The same, for an edge that leaves one reading.
    Narrowing(u32, Notes),
    /// The same, for an edge that left a [`Below::Nest`] under the bundle.
    Nesting(u32, Notes),
    /// The bundle returned to a nest of so many foci, and was copied onto each of them.
    Join(u32),
}

#[derive(Default)]
pub(crate) struct Scout {
    /// The tokens of the last trip.
    pub lexemes: Vec<Lexeme>,
    /// The traces of the reading that survived it, last first.
    pub route: Vec<u32>,
    legs: Vec<Leg>,
    /// The callers that the trip has pushed under the bundle. The stack's entries lie under these.
    below: Vec<Below>,
    /// On the way back, the reading's focus in each nest that it is inside.
    outer_foci: Vec<u32>,
    /// A fork that begins before this place lies in a stretch on which a trip has failed.
    failed_until: u32,
    spent: u64,
}

impl Scout {
    /// The bytes that a leg may need.
    pub const LEG_SIZE: usize = 64;

    #[inline]
    pub fn begin(&mut self) {
        (self.failed_until, self.spent) = (0, 0);
    }

    /// The look-ups that the last trip took, as a measure of work.
    #[inline]
    pub fn leg_count(&self) -> usize {
        self.legs.len()
    }

    /// Looks for the route from the fork of `stack` at `first`, and says whether there is one.
    /// `lex` gives the token after a lexeme, among those that can follow a bundle.
    ///
    /// The route ends with a shift of the last token; or, if `first` alone decides, perhaps before.
    #[inline]
    pub fn find_route(
        &mut self,
        cache: &mut Cache,
        (stack, first): (&Stack, Lexeme),
        mission: Mission,
        lex: impl FnMut(&mut Cache, BundleId, Lexeme) -> Option<Lexeme>,
    ) -> bool {
        self.legs.clear();
        self.lexemes.clear();
        if first.start < self.failed_until || !self.can_afford(first) {
            return false;
        }
        let is_found = self.go_ahead(cache, (stack, first), mission, lex).is_some()
            && self.go_back(&cache.bundles, mission);
        if !is_found {
            self.spent += self.legs.len() as u64;
            self.failed_until = self.lexemes.last().map_or(0, |last| last.start + 1);
        }
        is_found
    }

    pub fn memory(&self) -> usize {
        heap_size(&self.lexemes)
            + heap_size(&self.route)
            + heap_size(&self.legs)
            + heap_size(&self.below)
            + heap_size(&self.outer_foci)
    }

    #[inline]
    fn can_afford(&self, next: Lexeme) -> bool {
        self.spent <= FREE_WORK + WORK_PER_BYTE * u64::from(next.start)
    }

    /// Derives until one reading is left.
    #[inline]
    fn go_ahead(
        &mut self,
        cache: &mut Cache,
        (stack, mut next): (&Stack, Lexeme),
        Mission { most_legs, most_tokens, .. }: Mission,
        mut lex: impl FnMut(&mut Cache, BundleId, Lexeme) -> Option<Lexeme>,
    ) -> Option<()> {
        let mut entries = stack.entries[..stack.cursor.depth].iter().rev().map(|it| it.caller);
        let start @ (pair, top) = (stack.cursor.pair, entries.next()?);
        let mut edge = match cache.bundles.first_edge(pair, top, next.lookahead()) {
            Some(known) => known,
            None => self.learn(cache, next, move |it, known| {
                it.learn_first_edge(known, start, next.lookahead())
            })?,
        };
        // The last edge that took a token; and after a detour, the token that has to come again.
        let (mut taken, mut awaited) = (edge, None);
        let mut nest_count = 0;
        self.below.clear();
        self.lexemes.add(next);
        while self.legs.len() + self.below.len() < most_legs {
            match edge.kind {
                EdgeKind::Stuck => return None,
                EdgeKind::Haunted if awaited.is_some() => return None,
                EdgeKind::Haunted => {
                    edge = cache.bundles.detour(taken.first_trace)?;
                    self.legs.pop();
                    self.below.truncate(self.below.len() - cache.bundles.pushes(taken).len());
                    (awaited, next) = (self.lexemes.pop(), *self.lexemes.last()?);
                    continue;
                }
                EdgeKind::NeedsCaller => {}
                EdgeKind::Returns => {
                    self.legs.add(Leg::Narrowing(edge.first_trace, edge.notes));
                    // A later token has to be seen to be taken, or the error at it would not know
                    // of the readings that it killed.
                    if self.lexemes.len() == 1 && awaited.is_none() {
                        return Some(());
                    }
                }
                EdgeKind::ShiftsAlone if nest_count == 0 && awaited.is_none() => {
                    self.legs.add(Leg::Narrowing(edge.first_trace, edge.notes));
                    return Some(());
                }
                EdgeKind::Shifts | EdgeKind::ShiftsAlone | EdgeKind::Nests => {
                    let nests = edge.kind == EdgeKind::Nests;
                    self.legs.add(if nests { Leg::Nesting } else { Leg::Edge }(
                        edge.first_trace,
                        edge.notes,
                    ));
                    nest_count += usize::from(nests);
                    cache.bundles.pushes(edge).iter().for_each(|&it| self.below.add(it));
                    if self.lexemes.len() > most_tokens + 2 * self.below.len() {
                        return None;
                    }
                    next = match awaited.take() {
                        Some(known) => known,
                        None => lex(cache, edge.to, next)?,
                    };
                    self.lexemes.add(next);
                    taken = edge;
                    edge = match cache.bundles.edge(edge.to, next.lookahead()) {
                        Some(known) => known,
                        None => self.learn(cache, next, move |it, known| {
                            it.learn_edge(known, edge.to, next.lookahead())
                        })?,
                    };
                    continue;
                }
            }
            let below = self.below.pop().or_else(|| entries.next().map(Below::Caller))?;
            if let Below::Nest(nest) = below {
                self.legs.add(Leg::Join(cache.bundles.focus_count(nest)));
                nest_count -= 1;
            }
            edge = match cache.bundles.deeper_edge(edge, below) {
                Some(known) => known,
                None => self.learn(cache, next, move |it, known| {
                    it.learn_deeper_edge(known, (edge, below), next.lookahead())
                })?,
            };
        }
        None
    }

    /// Has the bundles `learn` an edge for `next`, if there is time and room for that.
    #[cold]
    #[inline(never)]
    fn learn(
        &mut self,
        cache: &mut Cache,
        next: Lexeme,
        learn: impl FnOnce(&mut Bundles, (&mut Frames, &mut Steps)) -> Edge,
    ) -> Option<Edge> {
        if !self.can_afford(next) || cache.is_overfull() {
            return None;
        }
        let Cache { bundles, frames, steps, .. } = cache;
        let edge = learn(bundles, (frames, steps));
        self.spent += core::mem::take(&mut bundles.work);
        Some(edge)
    }

    /// Lists the route of the reading that is left, and says whether that is sure enough.
    ///
    /// A doubt inside a nest is none about what lies outside. So the route may then end where the
    /// nest begins, and leave to the graph only the inner fork.
    #[inline]
    fn go_back(&mut self, bundles: &Bundles, mission: Mission) -> bool {
        // How many nests the outermost doubt is in; and how many legs are left after one.
        let (mut doubt, mut kept) = (usize::MAX, None);
        let (mut focus, mut later) = (0, Notes::NONE);
        self.route.clear();
        for (position, &leg) in self.legs.iter().enumerate().rev() {
            let (index, notes) = match leg {
                Leg::Edge(first, notes) => (first + focus, notes),
                Leg::Narrowing(only, notes) => (only, notes),
                Leg::Nesting(first, notes) => {
                    if doubt == self.outer_foci.len() && mission.may_stop_short {
                        self.route.clear();
                        (doubt, kept) = (usize::MAX, Some(position + 1));
                    }
                    (first + self.outer_foci.pop().unwrap_or_default(), notes)
                }
                Leg::Join(count) => {
                    self.outer_foci.add(focus % count);
                    focus /= count;
                    continue;
                }
            };
            let trace = bundles.traces[index as usize];
            // A focus that stands for another may lose where that one would not have.
            let may_have_lost = notes.has(Notes::MERGES) && later.has(Notes::DROPS);
            let certainty = if may_have_lost { Certainty::Doubtful } else { trace.certainty };
            if certainty > mission.certainty {
                doubt = doubt.min(self.outer_foci.len());
            }
            later.add(notes);
            focus = trace.from.into();
            self.route.add(index);
        }
        if let (usize::MAX, Some(kept)) = (doubt, kept) {
            self.stop_short(kept);
        }
        doubt == usize::MAX
    }

    /// Keeps the tokens of the first `kept` legs. The others were read in vain.
    #[cold]
    fn stop_short(&mut self, kept: usize) {
        let takes_token = |leg: &&Leg| matches!(leg, Leg::Edge(..) | Leg::Nesting(..));
        self.lexemes.truncate(self.legs[..kept].iter().filter(takes_token).count());
        self.spent += (self.legs.len() - kept) as u64;
    }
}
