//! Finds the joins of the runs from some conflicts, those in the shortest sentences first (A*).

use super::stack::Stack;
use super::{Machine, Move, Mover, Pair, Seen, Step};
use crate::automaton::{Conflict, Intent, StateId};
use crate::budget::{Budget, Spent};
use crate::model::{ItemId, Symbol, Weight};
use crate::witness::Part;
use pwd_core::bits::BitSet;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

pub(crate) struct Search<'a> {
    mover: Mover<'a>,
    nodes: Vec<Node>,
    /// By the letters in the shortest sentence that a node can be in; then by those covered so far.
    queue: BinaryHeap<(Reverse<u64>, u64, Reverse<usize>)>,
    seen: Seen,
}

struct Node {
    /// Until it is followed.
    pair: Option<Pair>,
    next: BitSet,
    step: Step,
    parent: Option<usize>,
    /// Of the symbols that both runs cover.
    weight: Weight,
}

/// A row of symbols that `symbol` derives in two ways.
pub(crate) struct Join {
    pub symbol: Symbol,
    pub parts: VecDeque<Part>,
    /// In the shortest text of `parts`.
    pub letters: u64,
}

impl<'a> Search<'a> {
    pub fn new(machine: &'a Machine, conflicts: &[Conflict]) -> Self {
        let (nodes, queue, seen) = Default::default();
        let mut search = Self { mover: Mover::new(machine, None), nodes, queue, seen };
        for conflict in conflicts {
            let (pair, next) = (Pair::at(conflict), conflict.next.clone());
            search.add(None, Move { pair, next, step: Step::Nothing });
        }
        search
    }

    /// The next join that may be in a sentence of fewer than `letters`.
    pub fn next_join(&mut self, letters: u64, budget: &mut Budget) -> Result<Option<Join>, Spent> {
        while let Some((Reverse(bound), _, Reverse(index))) = self.queue.pop() {
            if bound >= letters {
                break;
            }
            budget.spend(std::mem::take(&mut self.mover.steps))?;
            let node = &mut self.nodes[index];
            let pair = node.pair.take().expect("a node is queued once");
            let Some(next) = self.seen.lacks(&pair, node.next.clone()) else { continue };
            let joined = self.mover.follow(&pair, &next);
            self.seen.add(pair, &next);
            if let Some(symbol) = joined {
                let letters = self.nodes[index].weight.letters();
                return Ok(Some(Join { symbol, letters, parts: self.parts(index) }));
            }
            for made in std::mem::take(&mut self.mover.moves) {
                self.add(Some(index), made);
            }
        }
        Ok(None)
    }

    fn add(&mut self, parent: Option<usize>, Move { pair, next, step }: Move) {
        let added = match step {
            Step::Nothing => Weight::ZERO,
            Step::Guessed(_, weight) | Step::Read(_, weight) => weight,
        };
        let weight = parent.map_or(added, |parent| self.nodes[parent].weight + added);
        let [a, b] = [0, 1].map(|side| self.lacking(&pair.stacks[side], pair.intents[side]));
        let bound = (weight + a.max(b)).letters();
        self.mover.steps += pair.cost();
        self.queue.push((Reverse(bound), weight.letters(), Reverse(self.nodes.len())));
        self.nodes.push(Node { pair: Some(pair), next, step, parent, weight });
    }

    /// At most the weight that a sentence has outside the symbols of `stack`.
    fn lacking(&self, stack: &Stack, intent: Intent) -> Weight {
        let Machine { model, facts, automaton } = self.mover.machine;
        // For each state so far, what is lacking once the symbol above it is complete.
        let mut lacking: Vec<Weight> = Vec::with_capacity(stack.states().len());
        let through = |lacking: &[Weight], item: ItemId, rest: ItemId| {
            let (dot, known) = (model.item(item).dot, lacking.len());
            let outside = match known.checked_sub(dot) {
                Some(base) => lacking.get(base).copied().unwrap_or(Weight::ZERO),
                None => {
                    facts.before[item as usize - known] + facts.context[model.goal(item) as usize]
                }
            };
            outside + facts.rests[rest as usize].weight
        };
        let least = |lacking: &[Weight], state: StateId, skipped: ItemId| {
            let kernel = automaton.state(state).kernel.iter();
            let open = kernel.filter(|&&item| model.item(item).next.is_some());
            open.map(|&item| through(lacking, item, item + skipped)).min().unwrap_or(Weight::NEVER)
        };
        for &state in &stack.states()[..stack.states().len() - 1] {
            lacking.push(least(&lacking, state, 1));
        }
        match intent {
            Intent::Read => least(&lacking, stack.top(), 0),
            Intent::Reduce(id) if model.production(id).slots.is_empty() => {
                least(&lacking, stack.top(), 1)
            }
            Intent::Reduce(id) => {
                let item = model.production(id).last_item();
                through(&lacking, item, item)
            }
        }
    }

    /// What the runs cover on their way to a node, with what their guards ask of the next letters.
    fn parts(&self, last: usize) -> VecDeque<Part> {
        let automaton = &self.mover.machine.automaton;
        let on = |[from, to]: [StateId; 2]| {
            automaton.state(from).edges.iter().filter(move |edge| edge.1 == to).map(|edge| edge.0)
        };
        let mut path: Vec<&Node> = std::iter::successors(Some(&self.nodes[last]), |node| {
            node.parent.map(|parent| &self.nodes[parent])
        })
        .collect();
        path.reverse();
        let mut parts = VecDeque::new();
        for (before, node) in path.iter().zip(&path[1..]) {
            match node.step {
                Step::Nothing => {}
                Step::Guessed(edge, _) => parts.push_front(Part::OneOf(on(edge).collect())),
                Step::Read([edge, [from, to]], _) => {
                    let both = on(edge).filter(|&it| automaton.state(from).after(it) == Some(to));
                    parts.push_back(Part::Before(before.next.clone().into()));
                    parts.push_back(Part::OneOf(both.collect()));
                }
            }
        }
        parts.push_back(Part::Before(self.nodes[last].next.clone().into()));
        parts
    }
}
