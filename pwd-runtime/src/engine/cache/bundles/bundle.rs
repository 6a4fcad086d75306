//! A bundle as data: a tree of frames, with the foci at its leaves.
//!
//! Two foci share a caller only if they share all that it has read. So two that return to one caller
//! are readings of the same text, and can be compared.

use crate::engine::cache::frames::Half;
use crate::engine::ids::FrameId;
use crate::table::SymbolId;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// As an item's parent: whatever lies below the bundle.
pub(super) const BOTTOM: u32 = u32::MAX;
/// Larger derivatives seldom come twice, and are left to the graph.
const MOST_FOCI: usize = 64;
const MOST_ITEMS: usize = 192;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Item {
    /// The index of the caller that it returns to, or [`BOTTOM`].
    pub parent: u32,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Caller(FrameId),
    /// With the half that it would be of the stack's pair.
    Focus(FrameId, Half),
    /// A focus that has just been reduced to this symbol.
    Returning(SymbolId),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Bundle {
    /// The callers, each after its parent, and then the foci.
    pub items: Box<[Item]>,
    caller_count: usize,
    /// Stands for readings that were not followed down a long chain of returns. It has at least
    /// their next tokens, and the bundle is of no use before one of those.
    pub ghost: FrameId,
}

impl Role {
    pub fn frame(self) -> FrameId {
        match self {
            Self::Caller(frame) | Self::Focus(frame, _) => frame,
            Self::Returning(_) => FrameId::DEAD,
        }
    }
}

impl Bundle {
    pub fn new(items: Vec<Item>) -> Self {
        let caller_count = items.partition_point(|it| matches!(it.role, Role::Caller(_)));
        Self { items: items.into(), caller_count, ghost: FrameId::DEAD }
    }

    /// The `foci` among `items`, with their callers. The lowest `shared` callers of each are left out.
    pub fn of(items: &[Item], foci: &[u32], shared: usize) -> Self {
        let mut moved = alloc::vec![BOTTOM; items.len()];
        let (mut kept, mut leaves, mut chain) = (Vec::new(), Vec::new(), Vec::new());
        for &focus in foci {
            chain.clear();
            chain.extend(ancestors(items, focus));
            let mut parent = BOTTOM;
            for &caller in chain.iter().rev().skip(shared) {
                if moved[caller as usize] == BOTTOM {
                    moved[caller as usize] = kept.len() as u32;
                    let role = Role::Caller(items[caller as usize].role.frame());
                    kept.push(Item { parent, role });
                }
                parent = moved[caller as usize];
            }
            leaves.push(Item { parent, ..items[focus as usize] });
        }
        kept.append(&mut leaves);
        Self::new(kept)
    }

    pub fn callers(&self) -> &[Item] {
        &self.items[..self.caller_count]
    }

    #[inline]
    pub fn foci(&self) -> &[Item] {
        &self.items[self.caller_count..]
    }

    pub fn is_small(&self) -> bool {
        self.items.len() <= MOST_ITEMS && self.foci().len() <= MOST_FOCI
    }

    /// A copy of it on each of `parents`, which are among `callers`.
    pub fn on(&self, callers: &[Item], parents: &[u32]) -> Self {
        let copy = |item: &Item, index: usize| match item.parent {
            BOTTOM => Item { parent: parents[index], ..*item },
            own => {
                Item { parent: own + (callers.len() + index * self.caller_count) as u32, ..*item }
            }
        };
        let mut items = callers.to_vec();
        for index in 0..parents.len() {
            items.extend(self.callers().iter().map(|caller| copy(caller, index)));
        }
        for focus in self.foci() {
            items.extend((0..parents.len()).map(|index| copy(focus, index)));
        }
        Self::new(items)
    }
}

/// The callers under the item at `index`, from the top down.
pub(super) fn ancestors(items: &[Item], index: u32) -> impl Iterator<Item = u32> {
    let parent = |&index: &u32| Some(items[index as usize].parent).filter(|&it| it != BOTTOM);
    core::iter::successors(parent(&index), parent)
}
