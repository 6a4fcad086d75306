//! The LR(0) automaton of a model, with LALR(1) look-ahead.
//!
//! Each derivation is one run of it. So two derivations of a sentence part at a *conflict*: a state
//! with two moves for one letter. The automaton serves the proof alone; nothing is parsed with it.

mod conflicts;
mod lookahead;
mod second;

use crate::budget::{Budget, Spent};
use crate::model::{Facts, ItemId, Model, ProductionId, Symbol, Weight};
use pwd_core::bits::BitSet;
use pwd_core::hash::Map;

pub(crate) use conflicts::{Conflict, Dispute, Intent, disputes};
pub(crate) use second::drop_decided;

/// An index into [`Automaton::states`]. The first are the starts of the entries.
pub(crate) type StateId = u32;

pub(crate) struct Automaton {
    pub states: Vec<State>,
}

pub(crate) struct State {
    /// The items that have been begun, in rising order.
    pub kernel: Vec<ItemId>,
    /// In rising order of their symbols, so the letters come first.
    pub edges: Vec<(Symbol, StateId)>,
    /// Each state with an edge to this one, and the weight of the lightest symbol on such an edge.
    pub predecessors: Vec<(StateId, Weight)>,
    /// Each production that can end here, with at least the letters that can follow it.
    pub reductions: Vec<(ProductionId, BitSet)>,
    /// The letters that begin the symbols of its edges.
    pub reads: BitSet,
    /// The highest dot in its kernel.
    pub depth: usize,
}

impl Automaton {
    pub fn new(model: &Model, facts: &Facts, budget: &mut Budget) -> Result<Self, Spent> {
        let mut automaton = Self { states: Vec::new() };
        for &(_, start) in &model.starts {
            automaton.add(model, vec![model.production(start).first_item]);
        }
        let mut ids: Map<Vec<ItemId>, StateId> = Map::default();
        let mut kernels = vec![Vec::new(); model.symbol_count];
        let mut from = 0;
        while let Some(state) = automaton.states.get(from as usize) {
            for symbol in advance(model, facts, &state.kernel, &mut kernels, budget)? {
                let kernel = &mut kernels[symbol as usize];
                kernel.sort_unstable();
                let to = match ids.get(kernel) {
                    Some(&known) => known,
                    None => {
                        budget.spend(kernel.len() * (8 + model.letters.count() / 64))?;
                        *ids.entry(kernel.clone()).or_insert(automaton.add(model, kernel.clone()))
                    }
                };
                kernel.clear();
                automaton.connect(facts, from, symbol, to);
            }
            from += 1;
        }
        lookahead::add_reductions(&mut automaton, model, facts, budget)?;
        Ok(automaton)
    }

    pub fn state(&self, id: StateId) -> &State {
        &self.states[id as usize]
    }

    fn add(&mut self, model: &Model, kernel: Vec<ItemId>) -> StateId {
        let depth = kernel.iter().map(|&item| model.item(item).dot).max().unwrap_or(0);
        let (edges, predecessors, reductions) = Default::default();
        let reads = model.letters.none();
        self.states.push(State { kernel, edges, predecessors, reductions, reads, depth });
        self.states.len() as StateId - 1
    }

    fn connect(&mut self, facts: &Facts, from: StateId, symbol: Symbol, to: StateId) {
        let texts = &facts.symbols[symbol as usize];
        self.states[from as usize].edges.push((symbol, to));
        self.states[from as usize].reads.union_with(&texts.first);
        let predecessors = &mut self.states[to as usize].predecessors;
        match predecessors.last_mut() {
            Some((last, weight)) if *last == from => *weight = texts.weight.min(*weight),
            _ => predecessors.push((from, texts.weight)),
        }
    }
}

impl State {
    pub fn after(&self, symbol: Symbol) -> Option<StateId> {
        let index = self.edges.binary_search_by_key(&symbol, |edge| edge.0).ok()?;
        Some(self.edges[index].1)
    }
}

/// Writes the kernel that follows `kernel` on each symbol, and gives those symbols in rising order.
fn advance(
    model: &Model,
    facts: &Facts,
    kernel: &[ItemId],
    kernels: &mut [Vec<ItemId>],
    budget: &mut Budget,
) -> Result<Vec<Symbol>, Spent> {
    let (mut unseen, mut symbols) = (kernel.to_vec(), Vec::new());
    while let Some(item) = unseen.pop() {
        budget.spend(1 + 2 * model.awaited(item).len())?;
        for &symbol in model.awaited(item).iter().filter(|&&it| facts.weight(it) != Weight::NEVER) {
            if kernels[symbol as usize].is_empty() {
                symbols.push(symbol);
                let productions = facts.productions_of[symbol as usize].iter();
                unseen.extend(productions.map(|&id| model.production(id).first_item));
            }
            kernels[symbol as usize].push(item + 1);
        }
    }
    symbols.sort_unstable();
    Ok(symbols)
}
