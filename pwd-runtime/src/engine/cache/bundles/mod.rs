//! What several foci do next, remembered so that a token in a fork is one look-up too.
//!
//! A *bundle* is the top of a derivative: a few foci, and their callers down to the stack that they
//! all share. Like a frame it holds no places, so its derivative by a token is taken once. Each
//! focus of the derivative has a [`Trace`], which says from which focus it came, and by which steps.

mod bundle;
mod rivals;
mod round;

use super::frames::{Frames, Half};
use super::steps::{Step, Steps};
use crate::engine::ids::{BundleId, CallerRow, FrameId, PairRow};
use crate::engine::lexeme::Lookahead;
use crate::hash::Map;
use crate::lexer::Mode;
use crate::room::heap_size;
use alloc::sync::Arc;
use alloc::vec::Vec;
use bundle::{BOTTOM, Bundle, Item, Role};
use core::ops::Range;

pub(crate) use rivals::Certainty;

/// What a search through a fork has to find, and within what.
#[derive(Clone, Copy)]
pub(crate) struct Mission {
    /// The weakest claim that the surviving reading may have.
    pub certainty: Certainty,
    /// The most legs of the scout's trip.
    pub most_legs: usize,
    /// The most tokens that it may read, besides two for each caller that it has pushed.
    pub most_tokens: usize,
    /// Whether the inner loop may settle a fork by itself.
    pub glances: bool,
    /// Whether a route may end before the tokens that it took to find.
    pub may_stop_short: bool,
}

/// What lies under a bundle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Below {
    Caller(CallerRow),
    /// A bundle whose foci all had one frame. That frame goes on alone above it, for all of them.
    Nest(BundleId),
}

/// What a bundle does on a token.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub kind: EdgeKind,
    pub notes: Notes,
    push_count: u8,
    pub to: BundleId,
    /// In [`Bundles::traces`]: that of the first focus of `to`. The others follow it.
    pub first_trace: u32,
    /// In [`Bundles::pushes`]. An edge that goes on below pushes nothing, and has its own number here.
    first_push: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EdgeKind {
    /// Several foci take the token.
    Shifts,
    /// One focus takes it, and all others are dead.
    ShiftsAlone,
    /// As `Shifts`, into one frame. The last of the pushes is the [`Below::Nest`].
    Nests,
    /// All that is alive is one return to what lies below. The token is not taken yet.
    Returns,
    /// It cannot be told without what lies below.
    NeedsCaller,
    /// Only the readings that the ghost stands for may take it.
    Haunted,
    /// No focus takes the token, or the derivative is too large for a bundle.
    Stuck,
}

/// What happened in the round that made an edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Notes(u8);

impl Notes {
    pub const NONE: Self = Self(0);
    /// The edge could be another after another gap.
    pub const READS_GAP: Self = Self(1);
    /// Two readings of one text met, and one was dropped.
    pub const DROPS: Self = Self(2);
    /// Later, a focus was made to stand for another, which has equal frames but other callers.
    pub const MERGES: Self = Self(4);

    #[inline(always)]
    pub fn has(self, note: Self) -> bool {
        self.0 & note.0 != 0
    }

    #[inline(always)]
    pub fn add(&mut self, notes: Self) {
        self.0 |= notes.0;
    }
}

/// How a focus came from one of the bundle before.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trace {
    pub from: u8,
    pub certainty: Certainty,
    step_count: u16,
    first_step: u32,
}

/// How the token after a bundle is found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sight {
    /// Whether the macro's scanner looks for all the tokens that can come here.
    pub is_scanned: bool,
    /// None where the contexts have to say whether text is skipped.
    pub mode: Option<Mode>,
}

#[derive(Default)]
pub(crate) struct Bundles {
    pub traces: Vec<Trace>,
    /// The items that were made in learning, as a measure of work.
    pub work: u64,
    bundles: Vec<(Arc<Bundle>, Option<Sight>)>,
    ids: Map<Arc<Bundle>, BundleId>,
    edges: Map<u64, Edge>,
    /// Two more ways into `edges`, which each save a look-up.
    first_edges: Map<u64, Edge>,
    deeper_edges: Map<u64, Edge>,
    /// By the first trace of an edge that makes a ghost: the return that the ghost stands for.
    detours: Map<u32, Edge>,
    steps: Vec<Step>,
    pushes: Vec<Below>,
    item_count: usize,
}

/// Two ids as one key, which is hashed in one step.
#[inline(always)]
fn key(first: u32, second: u32) -> u64 {
    u64::from(first) << 32 | u64::from(second)
}

#[inline(always)]
fn first_key(pair: PairRow, top: CallerRow, next: Lookahead) -> u64 {
    key(Lookahead { token: pair.0 + next.token, ..next }.code(), top.0)
}

#[inline(always)]
fn deeper_key(edge: Edge, below: Below) -> u64 {
    match below {
        Below::Caller(row) => key(edge.first_push, row.0),
        Below::Nest(nest) => key(edge.first_push, !nest.0),
    }
}

impl Edge {
    const fn of(kind: EdgeKind, to: BundleId) -> Self {
        Self { kind, notes: Notes::NONE, push_count: 0, to, first_trace: 0, first_push: 0 }
    }
}

impl Trace {
    #[inline(always)]
    fn steps(self) -> Range<usize> {
        self.first_step as usize..self.first_step as usize + usize::from(self.step_count)
    }
}

impl Bundles {
    /// The derivative of `bundle` by `next`, if it has been taken.
    #[inline(always)]
    pub fn edge(&self, bundle: BundleId, next: Lookahead) -> Option<Edge> {
        self.edges.get(&key(bundle.0, next.code())).copied()
    }

    /// The same for the bundle in which a fork begins: `pair`, on the entry `top` of the stack.
    #[inline(always)]
    pub fn first_edge(&self, pair: PairRow, top: CallerRow, next: Lookahead) -> Option<Edge> {
        self.first_edges.get(&first_key(pair, top, next)).copied()
    }

    /// The same for the bundle that `edge` leads to, once `below` is taken into it. The token is
    /// that of `edge`, which has not taken it.
    #[inline(always)]
    pub fn deeper_edge(&self, edge: Edge, below: Below) -> Option<Edge> {
        self.deeper_edges.get(&deeper_key(edge, below)).copied()
    }

    /// The edge that makes the return which the edge with `first_trace` left to a ghost.
    pub fn detour(&self, first_trace: u32) -> Option<Edge> {
        self.detours.get(&first_trace).copied()
    }

    pub fn learn_edge(
        &mut self,
        known: (&mut Frames, &mut Steps),
        from: BundleId,
        next: Lookahead,
    ) -> Edge {
        self.edge(from, next).unwrap_or_else(|| {
            let edge = round::derive(self, known, from, next);
            self.edges.insert(key(from.0, next.code()), edge);
            edge
        })
    }

    pub fn learn_first_edge(
        &mut self,
        (frames, steps): (&mut Frames, &mut Steps),
        (pair, top): (PairRow, CallerRow),
        next: Lookahead,
    ) -> Edge {
        let start = self.start(steps, pair, top);
        let edge = self.learn_edge((frames, steps), start, next);
        self.first_edges.insert(first_key(pair, top, next), edge);
        edge
    }

    pub fn learn_deeper_edge(
        &mut self,
        (frames, steps): (&mut Frames, &mut Steps),
        (above, below): (Edge, Below),
        next: Lookahead,
    ) -> Edge {
        let edge = match self.join(steps, above.to, below) {
            Some(joined) => self.learn_edge((frames, steps), joined, next),
            None => Edge::of(EdgeKind::Stuck, above.to),
        };
        self.deeper_edges.insert(deeper_key(above, below), edge);
        edge
    }

    #[inline]
    pub fn focus_count(&self, bundle: BundleId) -> u32 {
        self.get(bundle).foci().len() as u32
    }

    /// What `edge` leaves under its bundle, lowest first.
    #[inline(always)]
    pub fn pushes(&self, edge: Edge) -> &[Below] {
        &self.pushes[edge.first_push as usize..][..usize::from(edge.push_count)]
    }

    /// The steps of the trace at `index`.
    #[inline(always)]
    pub fn steps(&self, index: u32) -> &[Step] {
        &self.steps[self.traces[index as usize].steps()]
    }

    #[inline(always)]
    pub fn sight(&self, bundle: BundleId) -> Option<Sight> {
        self.bundles[bundle.index()].1
    }

    pub fn set_sight(&mut self, bundle: BundleId, sight: Sight) {
        self.bundles[bundle.index()].1 = Some(sight);
    }

    /// The frames that say which tokens can come after `bundle`.
    pub fn frames(&self, bundle: BundleId) -> impl Iterator<Item = FrameId> {
        let bundle = self.get(bundle);
        bundle.foci().iter().map(|it| it.role.frame()).chain([bundle.ghost])
    }

    pub fn memory(&self) -> usize {
        self.item_count * size_of::<Item>()
            + self.bundles.len() * (size_of::<Bundle>() + 32)
            + heap_size(&self.bundles)
            + heap_size(&self.traces)
            + heap_size(&self.steps)
            + heap_size(&self.pushes)
            + self.ids.allocation_size()
            + self.edges.allocation_size()
            + self.first_edges.allocation_size()
            + self.deeper_edges.allocation_size()
            + self.detours.allocation_size()
    }

    #[inline]
    fn get(&self, bundle: BundleId) -> &Arc<Bundle> {
        &self.bundles[bundle.index()].0
    }

    fn intern(&mut self, bundle: Bundle) -> BundleId {
        if let Some(&id) = self.ids.get(&bundle) {
            return id;
        }
        let (id, bundle) = (BundleId::at(self.bundles.len()), Arc::new(bundle));
        self.item_count += bundle.items.len();
        self.ids.insert(Arc::clone(&bundle), id);
        self.bundles.push((bundle, None));
        id
    }

    /// The two halves of `pair` with `top`, the entry of the stack that they come from.
    fn start(&mut self, steps: &Steps, pair: PairRow, top: CallerRow) -> BundleId {
        let halves = steps.pair(pair).halves;
        let mut items = Vec::new();
        if halves.entered != FrameId::DEAD {
            items.push(Item { parent: BOTTOM, role: Role::Caller(steps.frame_of(top)) });
            items.push(Item { parent: 0, role: Role::Focus(halves.entered, Half::Entered) });
        }
        if halves.continued != FrameId::DEAD {
            items.push(Item {
                parent: BOTTOM,
                role: Role::Focus(halves.continued, Half::Continued),
            });
        }
        self.intern(Bundle::new(items))
    }

    /// `bundle` with `below` taken into it, unless that is too large. Under a nest of `n` foci,
    /// focus `i` becomes the foci `i * n..(i + 1) * n`.
    fn join(&mut self, steps: &Steps, bundle: BundleId, below: Below) -> Option<BundleId> {
        let upper = self.get(bundle);
        let joined = match below {
            Below::Caller(row) => {
                upper.on(&[Item { parent: BOTTOM, role: Role::Caller(steps.frame_of(row)) }], &[0])
            }
            Below::Nest(nest) => {
                let nest = self.get(nest);
                upper.on(nest.callers(), &Vec::from_iter(nest.foci().iter().map(|it| it.parent)))
            }
        };
        self.work += joined.items.len() as u64;
        joined.is_small().then(|| self.intern(joined))
    }
}
