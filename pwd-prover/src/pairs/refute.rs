//! Shows that the runs from some conflicts never join, by following every pair of shortened stacks.

use super::{Machine, Move, Mover, Pair, Reach, Seen, Window};
use crate::automaton::Conflict;
use crate::budget::{Budget, Spent};
use std::collections::VecDeque;

pub(crate) struct Refuter {
    window: Window,
    /// What is known to lead to no join.
    harmless: Seen,
}

impl Refuter {
    pub fn new(window: Window) -> Self {
        Self { window, harmless: Seen::default() }
    }

    /// The index of a conflict whose runs may join, or `None` if they surely do not.
    pub fn suspect(
        &mut self,
        machine: &Machine,
        reach: &Reach,
        conflicts: &[Conflict],
        budget: &mut Budget,
    ) -> Result<Option<usize>, Spent> {
        let mut mover = Mover::new(machine, Some((self.window, reach)));
        let mut seen = Seen::default();
        budget.spend(conflicts.len())?;
        let seeds = conflicts.iter().enumerate();
        let mut queue: VecDeque<_> =
            seeds.map(|(index, it)| (Pair::at(it), it.next.clone(), index)).collect();
        while let Some((pair, next, index)) = queue.pop_front() {
            let next = seen.lacks(&pair, next).and_then(|next| self.harmless.lacks(&pair, next));
            let Some(next) = next else { continue };
            if mover.follow(&pair, &next).is_some() {
                return Ok(Some(index));
            }
            budget.spend(std::mem::take(&mut mover.steps))?;
            queue.extend(mover.moves.drain(..).map(|Move { pair, next, .. }| (pair, next, index)));
            seen.add(pair, &next);
        }
        seen.0.into_iter().for_each(|(pair, next)| self.harmless.add(pair, &next));
        Ok(None)
    }
}
