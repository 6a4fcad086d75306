//! The derivative of a bundle by a token: the engine's two equations, with a trace of each move.

use super::bundle::{BOTTOM, Bundle, Item, Role, ancestors};
use super::rivals::{Best, Certainty};
use super::{Below, Bundles, Edge, EdgeKind, Notes, Trace};
use crate::engine::cache::frames::{Frames, Half};
use crate::engine::cache::steps::{Move, Steps};
use crate::engine::ids::{BundleId, FrameId};
use crate::engine::lexeme::Lookahead;
use crate::hash::Map;
use crate::table::{Alphabet, AlternativeId, Body, END, SymbolId};
use alloc::sync::Arc;
use alloc::vec::Vec;

/// Hidden left recursion would make items for ever.
const MOST_ITEMS: usize = 2048;
/// A chain of returns is followed down until it has come to one frame so often.
const LONG_CHAIN: usize = 4;

/// A symbol that has returned to an item.
#[derive(Clone, Copy)]
struct Return {
    to: u32,
    symbol: SymbolId,
    /// The item that made its best reading, and how; none if that was [`Role::Returning`] already.
    from: (u32, Option<Move>),
    best: Best,
}

/// Where an item came from.
#[derive(Clone, Copy)]
struct Origin {
    /// The return that made it; none for an item of the bundle itself.
    by: Option<usize>,
    certainty: Certainty,
}

/// A focus of the derivative.
#[derive(Clone, Copy)]
struct Shifted {
    item: u32,
    taker: u32,
    certainty: Certainty,
}

struct Round<'a> {
    bundles: &'a mut Bundles,
    frames: &'a mut Frames,
    steps: &'a mut Steps,
    next: Lookahead,
    /// The bundle's own, and then those that were made.
    items: Vec<Item>,
    first_focus: u32,
    /// For each item.
    origins: Vec<Origin>,
    item_ids: Map<Item, u32>,
    returns: Vec<Return>,
    return_ids: Map<(u32, SymbolId), usize>,
    /// The items that a second return made, each with that return.
    remade: Vec<(u32, usize)>,
    notes: Notes,
}

pub(super) fn derive(
    bundles: &mut Bundles,
    (frames, steps): (&mut Frames, &mut Steps),
    from: BundleId,
    next: Lookahead,
) -> Edge {
    let (bundle, stuck) = (Arc::clone(bundles.get(from)), Edge::of(EdgeKind::Stuck, from));
    if frames[bundle.ghost].next.contains(next.token) {
        let is_alive = |it: &Item| frames[it.role.frame()].next.contains(next.token);
        let is_haunted = !bundle.foci().iter().any(is_alive);
        return if is_haunted { Edge::of(EdgeKind::Haunted, from) } else { stuck };
    }
    let mut round = Round {
        bundles,
        frames,
        steps,
        next,
        items: bundle.items.to_vec(),
        first_focus: bundle.callers().len() as u32,
        origins: alloc::vec![Origin { by: None, certainty: Certainty::Only }; bundle.items.len()],
        item_ids: Map::default(),
        returns: Vec::new(),
        return_ids: Map::default(),
        remade: Vec::new(),
        notes: Notes::NONE,
    };
    let edge = round.settle().and_then(|()| round.conclude(from));
    round.bundles.work += round.items.len() as u64;
    Edge { notes: round.notes, ..edge.unwrap_or(stuck) }
}

impl Round<'_> {
    /// Makes all returns, until no focus is new. Fails if there are too many.
    fn settle(&mut self) -> Option<()> {
        let mut index = self.first_focus;
        while let Some(&Item { parent, role }) = self.items.get(index as usize) {
            if self.items.len() > MOST_ITEMS {
                return None;
            }
            match role {
                Role::Returning(symbol) => self.return_symbol(parent, symbol, (index, None)),
                _ if !self.frames[role.frame()].next.contains(self.next.token) => {}
                _ => {
                    let calls = self.frames.calls(role.frame());
                    self.finish(role.frame(), (index, parent), Move::Reduce);
                    self.finish(calls, (index, index), Move::Empty);
                }
            }
            index += 1;
        }
        self.choose_among_returns();
        Some(())
    }

    /// Returns each alternative that `frame` has finished, as a move of the item `from`.
    fn finish(&mut self, frame: FrameId, (from, to): (u32, u32), by: fn(AlternativeId) -> Move) {
        for index in 0..self.frames[frame].finished.len() {
            let id = self.frames[frame].finished[index];
            let body = &self.frames.language.table.alternatives[id as usize].body;
            if matches!(body, Body::Guard(guard) if guard.reads_gap()) {
                self.notes.add(Notes::READS_GAP);
            }
            if self.frames.can_end_before(id, self.next.token)
                && !self.frames.refuses_gap(id, self.next.gap)
            {
                let symbol = self.frames.language.table.alternatives[id as usize].yields;
                self.return_symbol(to, symbol, (from, Some(by(id))));
            }
        }
    }

    /// `return(A, F·K)`, unless `symbol` has returned to the item `to` already.
    fn return_symbol(&mut self, to: u32, symbol: SymbolId, from: (u32, Option<Move>)) {
        let (alternative, id) = (from.1.and_then(Move::alternative), self.returns.len());
        if let Some(&known) = self.return_ids.get(&(to, symbol)) {
            let (known, language) = (&mut self.returns[known], &self.frames.language);
            let is_replaced = match alternative {
                Some(rival) => known.best.meet_reading(language, rival),
                None => known.best.meet(language, None),
            };
            self.notes.add(Notes::DROPS);
            known.from = if is_replaced { from } else { known.from };
            return;
        }
        self.return_ids.insert((to, symbol), id);
        let best = Best { alternative, certainty: Certainty::Only };
        self.returns.push(Return { to, symbol, from, best });
        if to == BOTTOM {
            return;
        }
        for item in self.halves(to, symbol) {
            if !self.frames[item.role.frame()].next.contains(self.next.token) {
                continue;
            }
            let index = *self.item_ids.entry(item).or_insert(self.items.len() as u32);
            if (index as usize) < self.items.len() {
                self.remade.push((index, id));
                self.notes.add(Notes::DROPS);
            } else {
                self.items.push(item);
                self.origins.push(Origin { by: Some(id), certainty: Certainty::Only });
            }
        }
    }

    /// `D(F)·K` and `D(calls F)·(F·K)`, for the item at `index`.
    fn halves(&mut self, index: u32, by: SymbolId) -> [Item; 2] {
        let Item { parent, role } = self.items[index as usize];
        let halves = self.frames.halves(role.frame(), by);
        [
            Item { parent, role: Role::Focus(halves.continued, Half::Continued) },
            Item { parent: index, role: Role::Focus(halves.entered, Half::Entered) },
        ]
    }

    /// Gives each item that several returns made the best of them as its origin.
    fn choose_among_returns(&mut self) {
        self.remade.sort_unstable();
        for rivals in self.remade.chunk_by(|a, b| a.0 == b.0) {
            let origin = &mut self.origins[rivals[0].0 as usize];
            let Some(first) = origin.by.map(|by| self.returns[by]) else { continue };
            let mut best = Best { certainty: Certainty::Only, ..first.best };
            for &(_, id) in rivals {
                // Returns to different callers have different texts.
                let rival = self.returns[id];
                let alternative = rival.best.alternative.filter(|_| rival.to == first.to);
                if best.meet(&self.frames.language, alternative) {
                    origin.by = Some(id);
                }
            }
            origin.certainty = best.certainty;
        }
    }

    fn conclude(&mut self, from: BundleId) -> Option<Edge> {
        let falling = Vec::from_iter(self.returns.iter().copied().filter(|it| it.to == BOTTOM));
        let (shifted, needs_caller) = (self.shift(), self.edge_below(EdgeKind::NeedsCaller, from));
        match (&falling[..], shifted.is_empty()) {
            ([], true) => None,
            ([], false) => self.edge_of_shift(&shifted, FrameId::DEAD),
            (_, true) => Some(self.edge_of_return(&falling).unwrap_or(needs_caller)),
            _ => {
                let Some(ghost) = self.ghost(from, &falling) else { return Some(needs_caller) };
                let edge = self.edge_of_shift(&shifted, ghost)?;
                let detour = self.edge_of_return(&falling);
                let noted = |it: Edge| (edge.first_trace, Edge { notes: self.notes, ..it });
                self.bundles.detours.extend(detour.map(noted));
                Some(edge)
            }
        }
    }

    /// What may stand for the `falling` returns: if they end long chains, or if it did so for the
    /// token before.
    fn ghost(&mut self, from: BundleId, falling: &[Return]) -> Option<FrameId> {
        let earlier = self.bundles.get(from).ghost;
        let is_long = falling.iter().all(|it| self.is_in_long_chain(it));
        if !is_long && earlier == FrameId::DEAD || self.next.token == END {
            return None;
        }
        let symbols = falling.iter().map(|it| it.symbol).collect();
        Some(self.frames.after_any(symbols, self.next.token)).filter(|&it| is_long || it == earlier)
    }

    /// The edge for the returns to what lies below, if there is just one.
    fn edge_of_return(&mut self, falling: &[Return]) -> Option<Edge> {
        // A cycle could go round for ever, one return at a time.
        let (&[only], false) = (falling, self.frames.language.analysis.can_loop) else {
            return None;
        };
        let first_trace = self.bundles.traces.len() as u32;
        self.write_trace(only.from, only.best.certainty);
        let item = Item { parent: BOTTOM, role: Role::Returning(only.symbol) };
        let to = self.bundles.intern(Bundle::new(alloc::vec![item]));
        Some(Edge { first_trace, ..self.edge_below(EdgeKind::Returns, to) })
    }

    /// An edge that goes on below. A round keeps at most one, so the count of rounds can number it.
    fn edge_below(&self, kind: EdgeKind, to: BundleId) -> Edge {
        Edge { first_push: self.bundles.edges.len() as u32, ..Edge::of(kind, to) }
    }

    /// Derives all foci by the token. Those with equal frames all the way down become one.
    fn shift(&mut self) -> Vec<Shifted> {
        let mut shifted = Vec::new();
        for taker in self.first_focus..self.items.len() as u32 {
            for item in self.halves(taker, self.next.token) {
                if item.role.frame() != FrameId::DEAD {
                    let index = self.items.len() as u32;
                    shifted.push(Shifted { item: index, taker, certainty: Certainty::Only });
                    self.items.push(item);
                }
            }
        }
        let items = &self.items;
        let frames = |it: &Shifted| {
            let chain = core::iter::once(it.item).chain(ancestors(items, it.item));
            chain.map(|index| items[index as usize].role.frame())
        };
        shifted.sort_by(|a, b| frames(a).cmp(frames(b)));
        shifted.dedup_by(|later, kept| {
            let is_equal = frames(later).eq(frames(kept));
            if is_equal {
                kept.certainty = Certainty::Doubtful;
                self.notes.add(Notes::MERGES);
            }
            is_equal
        });
        shifted
    }

    /// Whether the returns that led to `last` repeat themselves, as those of right recursion do.
    fn is_in_long_chain(&self, last: &Return) -> bool {
        let earlier = |it: &&Return| Some(&self.returns[self.origins[it.from.0 as usize].by?]);
        let chain = core::iter::successors(earlier(&last), earlier);
        let mut places =
            Vec::from_iter(chain.map(|it| (it.symbol, self.items[it.to as usize].role.frame())));
        places.sort_unstable();
        self.frames.language.table.lexicon.alphabet != Alphabet::Characters
            && places.windows(LONG_CHAIN).any(|run| run[0] == run[LONG_CHAIN - 1])
    }

    fn edge_of_shift(&mut self, shifted: &[Shifted], ghost: FrameId) -> Option<Edge> {
        let foci = Vec::from_iter(shifted.iter().map(|it| it.item));
        let shared = self.shared_callers(&foci);
        let mut bundle = Bundle::of(&self.items, &foci, shared.len());
        bundle.ghost = ghost;
        if !bundle.is_small() || shared.len() >= usize::from(u8::MAX) {
            return None;
        }
        let (first, role) = (shifted[0], bundle.foci()[0].role);
        let is_like_first =
            |it: &Shifted| (it.taker, it.certainty) == (first.taker, first.certainty);
        let kind = if ghost != FrameId::DEAD {
            EdgeKind::Shifts
        } else if shifted.iter().all(is_like_first) {
            EdgeKind::ShiftsAlone
        } else if bundle.foci().iter().all(|it| it.role == role)
            && !self.frames[role.frame()].goes_on.is_empty()
        {
            EdgeKind::Nests
        } else {
            EdgeKind::Shifts
        };

        let (first_trace, first_push) = (self.bundles.traces.len(), self.bundles.pushes.len());
        shifted.iter().for_each(|it| self.write_trace((it.taker, Some(Move::Shift)), it.certainty));
        for caller in shared {
            let row = self.steps.caller_row(self.frames, self.items[caller as usize].role.frame());
            self.bundles.pushes.push(Below::Caller(row));
        }
        let mut to = self.bundles.intern(bundle);
        if kind == EdgeKind::Nests {
            self.bundles.pushes.push(Below::Nest(to));
            to = self.bundles.intern(Bundle::new(alloc::vec![Item { parent: BOTTOM, role }]));
        }
        let push_count = (self.bundles.pushes.len() - first_push) as u8;
        let (first_trace, first_push) = (first_trace as u32, first_push as u32);
        Some(Edge { push_count, first_trace, first_push, ..Edge::of(kind, to) })
    }

    /// The callers that lie under all of `foci`, lowest first. They can leave the bundle, but for
    /// one that a finished focus would at once ask for again.
    fn shared_callers(&self, foci: &[u32]) -> Vec<u32> {
        let mut shared = Vec::from_iter(ancestors(&self.items, foci[0]));
        shared
            .retain(|&it| foci.iter().all(|&focus| ancestors(&self.items, focus).any(|a| a == it)));
        shared.reverse();
        shared.pop_if(|top| {
            let mut above = foci.iter().map(|&it| self.items[it as usize]);
            above.any(|it| it.parent == *top && !self.frames[it.role.frame()].finished.is_empty())
        });
        shared
    }

    /// Writes the trace that ends in a move of an item, by going back from origin to origin.
    fn write_trace(&mut self, mut last: (u32, Option<Move>), mut certainty: Certainty) {
        let first_step = self.bundles.steps.len();
        loop {
            let (item, origin) = (self.items[last.0 as usize], self.origins[last.0 as usize]);
            if let (Role::Focus(frame, half), Some(the_move)) = (item.role, last.1) {
                let step =
                    self.steps.step_for(self.frames, frame, (half, the_move), self.next.token);
                self.bundles.steps.push(step);
            }
            let Some(by) = origin.by.map(|by| self.returns[by]) else { break };
            (last, certainty) = (by.from, certainty.max(origin.certainty).max(by.best.certainty));
        }
        self.bundles.steps[first_step..].reverse();
        self.bundles.traces.push(Trace {
            from: (last.0 - self.first_focus) as u8,
            certainty,
            step_count: (self.bundles.steps.len() - first_step) as u16,
            first_step: first_step as u32,
        });
    }
}
