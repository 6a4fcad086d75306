//! The stack of one run of a pair, perhaps with its middle forgotten.

use crate::automaton::{Automaton, StateId};
use pwd_core::bits::BitSet;
use pwd_core::components::components;
use std::cmp::Reverse;

/// Stands for any number of states, or none.
const GAP: StateId = StateId::MAX;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Stack {
    /// From the bottom, with at most one [`GAP`], which is at neither end.
    states: Vec<StateId>,
    /// How many at the bottom are known to have been there at the conflict. At least one is.
    shared: usize,
}

/// How many states are kept at each end of a stack: at least one.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub bottom: usize,
    pub top: usize,
}

impl Window {
    pub(super) const WIDE: Self = Self { bottom: 64, top: 64 };
}

/// The entry that a reduction lands on. The higher in the stack, the earlier in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Base {
    /// One that the other run may not have, this far from the top.
    Own(usize),
    /// One that was there at the conflict, this far from the bottom.
    Shared(Reverse<usize>),
    /// One that has yet to be guessed, this far under the bottom.
    Unknown(usize),
}

impl Stack {
    pub fn new(state: StateId) -> Self {
        Self { states: vec![state], shared: 1 }
    }

    pub fn states(&self) -> &[StateId] {
        &self.states
    }

    pub fn top(&self) -> StateId {
        self.states[self.states.len() - 1]
    }

    pub fn has_gap(&self) -> bool {
        self.states.contains(&GAP)
    }

    /// The state under the top `length`, if it is known.
    pub fn below(&self, length: usize) -> Option<StateId> {
        let known = &self.states[self.states.len().checked_sub(length + 1)?..];
        (!known.contains(&GAP)).then_some(known[0])
    }

    /// Where a reduction of `length` states lands.
    pub fn base(&self, length: usize) -> Base {
        match self.states.len().checked_sub(length + 1) {
            _ if self.has_gap() => Base::Own(length),
            None => Base::Unknown(length + 1 - self.states.len()),
            Some(index) if index < self.shared => Base::Shared(Reverse(index)),
            Some(_) => Base::Own(length),
        }
    }

    /// Puts `state` in place of the top `length`.
    pub fn replace(&mut self, length: usize, state: StateId) {
        self.states.truncate(self.states.len() - length);
        self.shared = self.shared.min(self.states.len());
        self.states.push(state);
    }

    pub fn put_under(&mut self, state: StateId) {
        self.states.insert(0, state);
        self.shared += 1;
    }

    pub fn forget(&mut self, Window { bottom, top }: Window) {
        let length = self.states.len();
        let (mut from, mut to) = (bottom, length.saturating_sub(top));
        if let Some(gap) = self.states.iter().position(|&state| state == GAP) {
            (from, to) = (from.min(gap), to.max(gap + 1));
        }
        if from + 1 < to {
            self.states.splice(from..to, [GAP]);
            self.shared = self.shared.min(from);
        }
    }

    /// The stacks that this one stands for, each with the gap closed or one more state above it.
    pub fn recalled(&self, automaton: &Automaton, reach: &Reach) -> Vec<Self> {
        let Some(gap) = self.states.iter().position(|&it| it == GAP) else { return Vec::new() };
        let (under, over) = (self.states[gap - 1], self.states[gap + 1]);
        let mut stacks = Vec::new();
        for &(state, _) in &automaton.state(over).predecessors {
            if state == under {
                let mut closed = self.clone();
                closed.states.remove(gap);
                stacks.push(closed);
            }
            if reach.leads(under, state) {
                let mut longer = self.clone();
                longer.states.insert(gap + 1, state);
                stacks.push(longer);
            }
        }
        stacks
    }
}

/// Which states can stand above which in a stack.
pub(crate) struct Reach {
    component: Vec<u32>,
    /// For each component, those that one or more edges lead to. Empty if there are too many.
    reached: Vec<BitSet>,
    start_count: usize,
}

impl Reach {
    const MOST_STATES: usize = 8_000;

    pub fn new(automaton: &Automaton) -> Self {
        let count = automaton.states.len();
        let start_count = automaton.states.partition_point(|it| it.predecessors.is_empty());
        if count > Self::MOST_STATES {
            return Self { component: Vec::new(), reached: Vec::new(), start_count };
        }
        let into = |(to, state): (StateId, &'_ crate::automaton::State)| {
            Vec::from_iter(state.predecessors.iter().map(|&(from, _)| (from, to)))
        };
        let edges: Vec<_> = (0..).zip(&automaton.states).flat_map(into).collect();
        let component = components(count, &edges);
        let mut targets = vec![BitSet::new(count); count];
        for (from, to) in edges {
            targets[component[from as usize] as usize].insert(component[to as usize]);
        }
        let mut reached: Vec<BitSet> = Vec::new();
        for direct in targets {
            let mut all = direct.clone();
            for further in direct.iter().filter_map(|target| reached.get(target as usize)) {
                all.union_with(further);
            }
            reached.push(all);
        }
        Self { component, reached, start_count }
    }

    /// False only if no edges lead from one state to the other.
    fn leads(&self, from: StateId, to: StateId) -> bool {
        match self.component.get(from as usize) {
            Some(&from) => self.reached[from as usize].contains(self.component[to as usize]),
            None => to as usize >= self.start_count,
        }
    }
}
