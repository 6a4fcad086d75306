//! Lists the conflicts, by the written alternatives that they are between.

use super::{Automaton, State, StateId};
use crate::budget::{Budget, Spent};
use crate::model::{Facts, Model, ProductionId};
use pwd_core::bits::BitSet;
use pwd_core::hash::Map;

/// What a run does next.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Intent {
    Read,
    Reduce(ProductionId),
}

/// Two moves of one state, and the letters before which both can be made.
pub(crate) struct Conflict {
    pub state: StateId,
    pub intents: [Intent; 2],
    pub next: BitSet,
    /// One that ends here, and another that ends here or else goes on.
    pub productions: [ProductionId; 2],
}

/// The conflicts between two written alternatives.
pub(crate) struct Dispute {
    pub origins: [usize; 2],
    pub conflicts: Vec<Conflict>,
}

/// `origins` numbers the table's alternatives by the written ones that they came from.
pub(crate) fn disputes(
    automaton: &Automaton,
    model: &Model,
    facts: &Facts,
    origins: &[usize],
    budget: &mut Budget,
) -> Result<Vec<Dispute>, Spent> {
    let mut disputes: Vec<Dispute> = Vec::new();
    let mut indices = Map::default();
    for (id, state) in (0..).zip(&automaton.states).filter(|it| !it.1.reductions.is_empty()) {
        budget.spend(state.reductions.len() * (state.reductions.len() + state.kernel.len()))?;
        for conflict in conflicts(id, state, model, facts) {
            budget.spend(16)?;
            let origins =
                conflict.productions.map(|it| origins[model.production(it).alternative as usize]);
            let index = *indices
                .entry((origins, conflict.intents[1] == Intent::Read))
                .or_insert(disputes.len());
            if index == disputes.len() {
                disputes.push(Dispute { origins, conflicts: Vec::new() });
            }
            disputes[index].conflicts.push(conflict);
        }
    }
    Ok(disputes)
}

fn conflicts(id: StateId, state: &State, model: &Model, facts: &Facts) -> Vec<Conflict> {
    let letters = state.edges.iter().map(|edge| edge.0).take_while(|&it| model.is_letter(it));
    let letters = BitSet::of(model.letters.count(), letters);
    let mut conflicts = Vec::new();
    for (index, (ending, before)) in state.reductions.iter().enumerate() {
        let mut add = |other: ProductionId, intent: Intent, next: BitSet| {
            let (intents, productions) = ([Intent::Reduce(*ending), intent], [*ending, other]);
            conflicts.push(Conflict { state: id, intents, next, productions });
        };
        for (other, next) in
            state.reductions[index + 1..].iter().filter(|it| it.1.intersects(before))
        {
            add(*other, Intent::Reduce(*other), before.intersection(next));
        }
        // A letter is blamed on the first item that can go on with it.
        let mut unblamed = before.intersection(&letters);
        for &item in &state.kernel {
            let first = &facts.rests[item as usize].first;
            if unblamed.intersects(first) {
                add(model.item(item).production, Intent::Read, unblamed.intersection(first));
                unblamed = unblamed.difference(first);
            }
        }
    }
    conflicts
}
