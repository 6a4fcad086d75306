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
    push_count: u8,
    pub to: BundleId,
    /// In [`Bundles::traces`]: that of the first focus of `to`. The others follow it.
    pub first_trace: u32,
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
    /// No focus takes the token, or the derivative is too large for a bundle.
    Stuck,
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
    starts: Map<u64, BundleId>,
    edges: Map<u64, Edge>,
    joins: Map<u64, Option<BundleId>>,
    steps: Vec<Step>,
    pushes: Vec<Below>,
    item_count: usize,
}

/// Two ids as one key, which is hashed in one step.
#[inline(always)]
fn key(first: u32, second: u32) -> u64 {
    u64::from(first) << 32 | u64::from(second)
}

impl Edge {
    const fn of(kind: EdgeKind, to: BundleId) -> Self {
        Self { kind, push_count: 0, to, first_trace: 0, first_push: 0 }
    }
}

impl Trace {
    #[inline(always)]
    fn steps(self) -> Range<usize> {
        self.first_step as usize..self.first_step as usize + usize::from(self.step_count)
    }
}

impl Bundles {
    /// The two halves of `pair` with `top`, the entry of the stack that they come from.
    #[inline]
    pub fn start(&mut self, steps: &Steps, pair: PairRow, top: CallerRow) -> BundleId {
        match self.starts.get(&key(pair.0, top.0)) {
            Some(&known) => known,
            None => self.learn_start(steps, pair, top),
        }
    }

    /// The derivative of `bundle` by `next`, if it has been taken.
    #[inline(always)]
    pub fn edge(&self, bundle: BundleId, next: Lookahead) -> Option<Edge> {
        self.edges.get(&key(bundle.0, next.code())).copied()
    }

    #[cold]
    pub fn learn_edge(
        &mut self,
        (frames, steps): (&mut Frames, &mut Steps),
        from: BundleId,
        next: Lookahead,
    ) -> Edge {
        let edge = round::derive(self, (frames, steps), from, next);
        self.edges.insert(key(from.0, next.code()), edge);
        edge
    }

    /// `bundle` with `below` taken into it, unless that is too large. Under a nest of `n` foci,
    /// focus `i` becomes the foci `i * n..(i + 1) * n`.
    #[inline(always)]
    pub fn join(&mut self, steps: &Steps, bundle: BundleId, below: Below) -> Option<BundleId> {
        let code = match below {
            Below::Caller(row) => row.0,
            Below::Nest(nest) => !nest.0,
        };
        match self.joins.get(&key(bundle.0, code)) {
            Some(&known) => known,
            None => self.learn_join(steps, (bundle, below), key(bundle.0, code)),
        }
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
            + self.starts.allocation_size()
            + self.edges.allocation_size()
            + self.joins.allocation_size()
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

    #[cold]
    fn learn_start(&mut self, steps: &Steps, pair: PairRow, top: CallerRow) -> BundleId {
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
        let id = self.intern(Bundle::new(items));
        self.starts.insert(key(pair.0, top.0), id);
        id
    }

    #[cold]
    fn learn_join(
        &mut self,
        steps: &Steps,
        (bundle, below): (BundleId, Below),
        key: u64,
    ) -> Option<BundleId> {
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
        let id = joined.is_small().then(|| self.intern(joined));
        self.joins.insert(key, id);
        id
    }
}
