//! Follows two runs of the automaton from a conflict, over the same letters, until they *join*: both
//! reduce to one symbol on one stack. A conflict whose runs cannot join makes no sentence ambiguous.
//!
//! Nothing is known at first of the stack below the conflict. It is guessed, for both runs at once,
//! when a reduction needs it. Both runs may also read a whole nonterminal as if it were a letter
//! (Schmitz, *Conservative ambiguity detection in context-free grammars*, 2007), so there is no need
//! to follow them through one that they have in common.
//!
//! `search` keeps the whole stacks, so each join that it finds is real, but it may never end. `refute`
//! forgets their middles, so it ends, but may find a join that is not there.

mod refute;
mod search;
mod stack;

use crate::automaton::{Automaton, Conflict, Intent, StateId};
use crate::model::{Facts, Model, ProductionId, Symbol, Weight};
use pwd_core::bits::BitSet;
use pwd_core::hash::{Map, Set};
use stack::{Base, Stack};

pub(crate) use refute::Refuter;
pub(crate) use search::{Join, Search};
pub(crate) use stack::{Reach, Window};

/// A model with all that has been worked out about it.
pub(crate) struct Machine {
    pub model: Model,
    pub facts: Facts,
    pub automaton: Automaton,
}

/// Two runs that have read the same letters.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    stacks: [Stack; 2],
    intents: [Intent; 2],
    /// How many entries at the tops of the stacks stand for the same texts, all after the conflict.
    in_step: usize,
    has_read: bool,
}

/// A pair, the letters that can come next there, and how it was reached.
struct Move {
    pair: Pair,
    next: BitSet,
    step: Step,
}

/// What a move adds to the symbols that both runs cover.
#[derive(Clone, Copy)]
enum Step {
    Nothing,
    /// In front, a symbol on an edge between these states.
    Guessed([StateId; 2], Weight),
    /// At the end, a symbol that is on both of these edges.
    Read([[StateId; 2]; 2], Weight),
}

/// Makes the moves of pairs.
struct Mover<'a> {
    machine: &'a Machine,
    /// How much of a stack is kept, if not all, and which states may be in the rest.
    forgets: Option<(Window, &'a Reach)>,
    moves: Vec<Move>,
    /// What it cost to make them.
    steps: usize,
}

/// For each pair that has been followed, the letters that it was followed with.
#[derive(Default)]
struct Seen(Map<Pair, BitSet>);

impl Seen {
    /// Those of `next` that `pair` has not been followed with.
    fn lacks(&self, pair: &Pair, next: BitSet) -> Option<BitSet> {
        let new = self.0.get(pair).map(|seen| next.difference(seen)).unwrap_or(next);
        (!new.is_empty()).then_some(new)
    }

    fn add(&mut self, pair: Pair, next: &BitSet) {
        self.0
            .entry(pair)
            .and_modify(|seen| _ = seen.union_with(next))
            .or_insert_with(|| next.clone());
    }
}

impl Pair {
    fn at(conflict: &Conflict) -> Self {
        let stack = Stack::new(conflict.state);
        Self {
            stacks: [stack.clone(), stack],
            intents: conflict.intents,
            in_step: 0,
            has_read: false,
        }
    }

    /// The steps for copying and hashing it.
    fn cost(&self) -> usize {
        1 + (self.stacks[0].states().len() + self.stacks[1].states().len()) / 8
    }
}

impl<'a> Mover<'a> {
    fn new(machine: &'a Machine, forgets: Option<(Window, &'a Reach)>) -> Self {
        Self { machine, forgets, moves: Vec::new(), steps: 0 }
    }

    /// Makes the moves from `pair`; or gives the symbol at which its runs join, unless a rank decides.
    fn follow(&mut self, pair: &Pair, next: &BitSet) -> Option<Symbol> {
        self.steps += pair.cost();
        match pair.intents {
            [Intent::Read, Intent::Read] => self.read(pair, next),
            [Intent::Reduce(only), Intent::Read] => self.reduce(pair, 0, only, next),
            [Intent::Read, Intent::Reduce(only)] => self.reduce(pair, 1, only, next),
            [Intent::Reduce(a), Intent::Reduce(b)] => return self.reduce_one(pair, [a, b], next),
        }
        None
    }

    /// Inner nodes go first, so that neither run gets past a join before the other has come to it.
    fn reduce_one(&mut self, pair: &Pair, ids: [ProductionId; 2], next: &BitSet) -> Option<Symbol> {
        let Machine { model, facts, .. } = self.machine;
        let [a, b] = ids.map(|id| model.production(id));
        let bases = [pair.stacks[0].base(a.slots.len()), pair.stacks[1].base(b.slots.len())];
        if a.yields == b.yields && bases[0] == bases[1] && matches!(bases[0], Base::Shared(_)) {
            // On a cycle, the parser heeds only some ranks.
            let is_decided = a.rank != b.rank && !facts.cyclic_symbols.contains(a.yields);
            return (!is_decided).then_some(a.yields);
        }
        if pair.has_read && a.yields == b.yields && a.slots.is_empty() && b.slots.is_empty() {
            self.push_empty(pair, a.yields, next);
            return None;
        }
        let key = |side: usize, symbol: Symbol| (bases[side], facts.tier[symbol as usize]);
        let side = usize::from(key(1, b.yields) < key(0, a.yields));
        self.reduce(pair, side, ids[side], next);
        None
    }

    fn reduce(&mut self, pair: &Pair, side: usize, id: ProductionId, next: &BitSet) {
        let Machine { model, automaton, .. } = self.machine;
        let (length, symbol) = (model.production(id).slots.len(), model.production(id).yields);
        let stack = &pair.stacks[side];
        let Some(base) = stack.below(length) else {
            return if stack.has_gap() {
                self.recall(pair, side, next)
            } else {
                self.guess(pair, next)
            };
        };
        let Some(state) = automaton.state(base).after(symbol) else { return };
        for (intent, next) in self.intents(state, next) {
            let mut pair = pair.clone();
            pair.stacks[side].replace(length, state);
            pair.intents[side] = intent;
            pair.in_step *= usize::from(length == 1);
            self.forget(&mut pair, side);
            self.add(pair, next, Step::Nothing);
        }
    }

    /// Puts one more state under both stacks.
    fn guess(&mut self, pair: &Pair, next: &BitSet) {
        let bottom = pair.stacks[0].states()[0];
        for &(state, weight) in &self.machine.automaton.state(bottom).predecessors {
            let mut pair = pair.clone();
            for side in 0..2 {
                pair.stacks[side].put_under(state);
                if pair.intents[side] == Intent::Read {
                    self.forget(&mut pair, side);
                }
            }
            self.add(pair, next.clone(), Step::Guessed([state, bottom], weight));
        }
    }

    /// Takes one more state out of the gap in a stack, or finds the gap empty.
    fn recall(&mut self, pair: &Pair, side: usize, next: &BitSet) {
        let (_, reach) = self.forgets.expect("only forgetting makes a gap");
        for stack in pair.stacks[side].recalled(&self.machine.automaton, reach) {
            let mut pair = pair.clone();
            pair.stacks[side] = stack;
            self.add(pair, next.clone(), Step::Nothing);
        }
    }

    fn push_empty(&mut self, pair: &Pair, symbol: Symbol, next: &BitSet) {
        let after =
            |side: usize| self.machine.automaton.state(pair.stacks[side].top()).after(symbol);
        if let (Some(a), Some(b)) = (after(0), after(1)) {
            self.push_both(pair, [a, b], next, Step::Nothing);
        }
    }

    /// Both runs read one symbol, which is not empty.
    fn read(&mut self, pair: &Pair, next: &BitSet) {
        let Machine { facts, automaton, .. } = self.machine;
        let from = pair.stacks.each_ref().map(Stack::top);
        let mut seen = Set::default();
        self.steps += automaton.state(from[0]).edges.len() / 16;
        for &(symbol, a) in &automaton.state(from[0]).edges {
            let texts = &facts.symbols[symbol as usize];
            if texts.first.intersects(next)
                && let Some(b) = automaton.state(from[1]).after(symbol)
                && seen.insert((a, b, texts.weight.letters(), &texts.after_filled))
            {
                let step =
                    Step::Read([[from[0], a], [from[1], b]], texts.weight.max(Weight::LETTER));
                self.push_both(pair, [a, b], &texts.after_filled, step);
            }
        }
    }

    fn push_both(&mut self, pair: &Pair, states: [StateId; 2], next: &BitSet, step: Step) {
        let in_step = self.machine.automaton.state(states[0]).depth.min(pair.in_step + 1);
        self.steps += 1;
        for (first, next) in self.intents(states[0], next) {
            for (second, next) in self.intents(states[1], &next) {
                if self.ends_common_node([first, second], in_step) {
                    continue;
                }
                let (stacks, intents) = (pair.stacks.clone(), [first, second]);
                let mut pair = Pair { stacks, intents, in_step, has_read: true };
                for (side, state) in states.into_iter().enumerate() {
                    pair.stacks[side].replace(0, state);
                    self.forget(&mut pair, side);
                }
                self.add(pair, next, step);
            }
        }
    }

    /// What a run in `state` can do before one of `next`, and before which.
    fn intents(&mut self, state: StateId, next: &BitSet) -> Vec<(Intent, BitSet)> {
        let state = self.machine.automaton.state(state);
        self.steps += state.reductions.len() / 16;
        let reductions = state.reductions.iter().map(|(id, before)| (Intent::Reduce(*id), before));
        let all = reductions.chain([(Intent::Read, &state.reads)]);
        all.filter(|it| it.1.intersects(next)).map(|it| (it.0, it.1.intersection(next))).collect()
    }

    /// Whether both runs reduce the same text to the same symbol. Then another pair has read that
    /// symbol whole, and this one has nothing to add.
    fn ends_common_node(&self, intents: [Intent; 2], in_step: usize) -> bool {
        let Machine { model, facts, .. } = self.machine;
        let [Intent::Reduce(first), Intent::Reduce(second)] = intents else { return false };
        let (a, b) = (model.production(first), model.production(second));
        a.yields == b.yields
            && a.slots.len() == b.slots.len()
            && a.slots.len() <= in_step
            && !facts.of_production(model, first).is_nullable
    }

    /// A run that is still reducing before the first letter forgets next to nothing. So a conflict
    /// that one letter decides in LR(1) is always refuted, though LALR(1) merged its states.
    fn forget(&self, pair: &mut Pair, side: usize) {
        if let Some((window, _)) = self.forgets {
            let is_early = !pair.has_read && pair.intents[side] != Intent::Read;
            pair.stacks[side].forget(if is_early { Window::WIDE } else { window });
        }
    }

    fn add(&mut self, pair: Pair, next: BitSet, step: Step) {
        self.steps += pair.cost();
        if !self.ends_common_node(pair.intents, pair.in_step) {
            self.moves.push(Move { pair, next, step });
        }
    }
}
