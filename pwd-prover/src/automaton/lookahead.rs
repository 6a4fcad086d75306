//! LALR(1) look-ahead, as one flow of sets through a graph (DeRemer and Pennello 1982).
//!
//! A state has a set for each item of its kernel, and one for each nonterminal that it has an edge
//! on, which that nonterminal's productions share while they are not yet begun.

use super::{Automaton, State};
use crate::budget::{Budget, Spent};
use crate::model::{Facts, ItemId, Model, Symbol};
use pwd_core::bits::BitSet;
use pwd_core::components::components;

/// An index into [`Flow::sets`].
type SetId = u32;

struct Flow<'a> {
    model: &'a Model,
    facts: &'a Facts,
    /// For each state, the first of its sets.
    firsts: Vec<SetId>,
    sets: Vec<BitSet>,
    /// From a set to one that it includes.
    edges: Vec<(SetId, SetId)>,
}

pub(super) fn add_reductions(
    automaton: &mut Automaton,
    model: &Model,
    facts: &Facts,
    budget: &mut Budget,
) -> Result<(), Spent> {
    let mut flow = Flow { model, facts, firsts: Vec::new(), sets: Vec::new(), edges: Vec::new() };
    for state in &automaton.states {
        let count = state.kernel.len() + called(model, state).len();
        budget.spend(count * (1 + model.letters.count() / 64))?;
        flow.firsts.push(flow.sets.len() as SetId);
        flow.sets.resize(flow.sets.len() + count, model.letters.none());
    }
    for &first in &flow.firsts[..model.starts.len()] {
        flow.sets[first as usize] = model.letters.all();
    }
    flow.connect(automaton, budget)?;
    let component = flow.solve();
    for id in 0..automaton.states.len() {
        let items = flow.items(id, &automaton.states[id]);
        let ends = items.filter(|&(item, _)| model.item(item).next.is_none()).map(|(item, set)| {
            let next = &flow.sets[component[set as usize] as usize];
            (
                model.item(item).production,
                next.intersection(&facts.rests[item as usize].after_empty),
            )
        });
        automaton.states[id].reductions = ends.collect();
    }
    Ok(())
}

/// The edges of `state` that are on nonterminals.
fn called<'a>(model: &Model, state: &'a State) -> &'a [(Symbol, super::StateId)] {
    &state.edges[state.edges.partition_point(|edge| model.is_letter(edge.0))..]
}

impl<'a> Flow<'a> {
    /// Each item of a state, begun or not, with the set of what can follow its production.
    fn items<'s>(
        &self,
        id: usize,
        state: &'s State,
    ) -> impl Iterator<Item = (ItemId, SetId)> + use<'a, 's>
    where
        'a: 's,
    {
        let (model, facts, first) = (self.model, self.facts, self.firsts[id]);
        let calls = called(model, state).iter().zip(first + state.kernel.len() as SetId..);
        let not_begun = calls.flat_map(move |(&(symbol, _), set)| {
            let productions = facts.productions_of[symbol as usize].iter();
            productions.map(move |&id| (model.production(id).first_item, set))
        });
        state.kernel.iter().copied().zip(first..).chain(not_begun)
    }

    fn connect(&mut self, automaton: &Automaton, budget: &mut Budget) -> Result<(), Spent> {
        let model = self.model;
        // For each symbol with an edge from the state at hand: its target, and a nonterminal's set.
        let mut targets = vec![None; model.symbol_count];
        let mut calls = vec![0; model.symbol_count];
        for (id, state) in automaton.states.iter().enumerate() {
            state.edges.iter().for_each(|&(symbol, to)| targets[symbol as usize] = Some(to));
            let sets = self.firsts[id] + state.kernel.len() as SetId..;
            for (&(symbol, _), set) in called(model, state).iter().zip(sets) {
                calls[symbol as usize] = set;
            }
            for (item, source) in self.items(id, state) {
                budget.spend(model.awaited(item).len() * (2 + model.letters.count() / 256))?;
                let mut last = None;
                for &symbol in model.awaited(item) {
                    // A symbol that derives no text has an edge from no state.
                    let Some(to) = targets[symbol as usize] else { continue };
                    if last.replace(to) != Some(to) {
                        let index = automaton.state(to).kernel.partition_point(|&it| it <= item);
                        self.edges.push((self.firsts[to as usize] + index as SetId, source));
                    }
                    if !model.is_letter(symbol) {
                        let (call, rest) =
                            (calls[symbol as usize], &self.facts.rests[item as usize + 1]);
                        self.sets[call as usize].union_with(&rest.first);
                        self.edges.extend(rest.is_nullable.then_some((call, source)));
                    }
                }
            }
        }
        Ok(())
    }

    /// Replaces the sets by one for each component of the graph, and gives the component of each.
    fn solve(&mut self) -> Vec<u32> {
        let component = components(self.sets.len(), &self.edges);
        let mut solved = vec![self.model.letters.none(); self.sets.len()];
        for (set, &index) in self.sets.iter().zip(&component) {
            solved[index as usize].union_with(set);
        }
        let mut included = vec![Vec::new(); solved.len()];
        for &(from, to) in &self.edges {
            included[component[from as usize] as usize].push(component[to as usize] as usize);
        }
        for (index, others) in included.into_iter().enumerate() {
            let (done, rest) = solved.split_at_mut(index);
            for other in others.into_iter().filter(|&other| other < index) {
                rest[0].union_with(&done[other]);
            }
        }
        self.sets = solved;
        component
    }
}
