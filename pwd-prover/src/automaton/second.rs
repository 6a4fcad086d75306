//! Drops the conflicts that the letter after the next one decides, in any context: SLR(2).
//!
//! `pairs` could refute these too. But for operators such as `not in`, whose first token stands on
//! several levels, it would first have to try every stack of pending operators.

use super::{Automaton, Conflict, Dispute, Intent};
use crate::budget::{Budget, Spent};
use crate::model::{Facts, ItemId, Model, Symbol};
use pwd_core::bits::BitSet;
use pwd_core::hash::Map;
use pwd_core::table::END;

/// What is known of the texts of a symbol, a slot or a row of slots that begin with one given letter.
#[derive(Clone)]
struct Begun {
    /// Whether that letter may be all of one.
    is_all: bool,
    /// At least the letters that come second in them.
    seconds: BitSet,
}

/// What can come after one given letter.
struct After {
    /// For each item: in the slots after its dot, and in what follows if the letter is all of those.
    items: Vec<BitSet>,
    /// For each symbol: where the letter follows the symbol.
    symbols: Vec<BitSet>,
}

struct Study<'a> {
    model: &'a Model,
    facts: &'a Facts,
    budget: &'a mut Budget,
}

/// When the steps run out, the conflicts that are left stay as they are.
pub(crate) fn drop_decided(
    disputes: &mut Vec<Dispute>,
    automaton: &Automaton,
    (model, facts): (&Model, &Facts),
    budget: &mut Budget,
) {
    if !disputes.is_empty() {
        _ = Study { model, facts, budget }.narrow(disputes, automaton);
        for dispute in disputes.iter_mut() {
            dispute.conflicts.retain(|conflict| !conflict.next.is_empty());
        }
        disputes.retain(|dispute| !dispute.conflicts.is_empty());
    }
}

impl Begun {
    fn merge(&mut self, other: &Self) -> bool {
        let is_new = other.is_all && !self.is_all;
        self.is_all |= other.is_all;
        is_new | self.seconds.union_with(&other.seconds)
    }
}

impl Study<'_> {
    fn narrow(&mut self, disputes: &mut [Dispute], automaton: &Automaton) -> Result<(), Spent> {
        let (model, facts) = (self.model, self.facts);
        let follow = self.follow(|item| facts.rests[item as usize].first.clone())?;
        let mut known: Map<Symbol, After> = Map::default();
        for conflict in disputes.iter_mut().flat_map(|dispute| &mut dispute.conflicts) {
            let Conflict { state, intents, next, .. } = conflict;
            let kernel = &automaton.state(*state).kernel;
            // Nothing comes after the end of the input.
            for letter in next.clone().iter().filter(|&it| model.letters.token(it) != END) {
                if !known.contains_key(&letter) {
                    known.insert(letter, self.after(letter, &follow)?);
                }
                self.spend(kernel.len())?;
                let after = &known[&letter];
                let [a, b] = intents.map(|intent| match intent {
                    Intent::Reduce(id) => {
                        after.symbols[model.production(id).yields as usize].clone()
                    }
                    Intent::Read => kernel.iter().fold(model.letters.none(), |mut all, &item| {
                        all.union_with(&after.items[item as usize]);
                        all
                    }),
                });
                if !a.intersects(&b) {
                    next.remove(letter);
                } else {
                    // It stays a conflict, so its other letters are not worth their steps.
                    break;
                }
            }
        }
        Ok(())
    }

    fn spend(&mut self, sets: usize) -> Result<(), Spent> {
        self.budget.spend(sets * (1 + self.model.letters.count() / 64))
    }

    fn after(&mut self, letter: Symbol, follow: &[BitSet]) -> Result<After, Spent> {
        let mut items = Vec::new();
        for (id, Begun { is_all, mut seconds }) in (0..).zip(self.begun(letter)?) {
            if is_all {
                seconds.union_with(&follow[self.model.goal(id) as usize]);
            }
            items.push(seconds);
        }
        let symbols = self.follow(|item| items[item as usize].clone())?;
        Ok(After { items, symbols })
    }

    /// For each item, that of the slots after its dot.
    fn begun(&mut self, letter: Symbol) -> Result<Vec<Begun>, Spent> {
        let (model, facts) = (self.model, self.facts);
        self.spend(model.items.len() + model.slots.len())?;
        let none = Begun { is_all: false, seconds: model.letters.none() };
        let mut rests = vec![none.clone(); model.items.len()];
        let mut slots = vec![none.clone(); model.slots.len()];
        let mut grown = vec![(letter, Begun { is_all: true, ..none })];
        while let Some((symbol, begun)) = grown.pop() {
            for &slot in &facts.slots_of[symbol as usize] {
                self.spend(1)?;
                if !slots[slot as usize].merge(&begun) {
                    continue;
                }
                for &item in &facts.awaiting[slot as usize] {
                    let (mut item, next) = (item as usize, &facts.rests[item as usize + 1]);
                    let mut begun = slots[slot as usize].clone();
                    if begun.is_all {
                        begun.seconds.union_with(&next.first);
                    }
                    begun.is_all &= next.is_nullable;
                    // It also begins the rests that have only empty slots before it.
                    while self.spend(1).map(|()| rests[item].merge(&begun))? {
                        if model.items[item].dot == 0 {
                            grown.push((model.goal(item as ItemId), begun));
                            break;
                        }
                        item -= 1;
                        let before = model.items[item].next;
                        if !before.is_some_and(|it| facts.slots[it as usize].is_nullable) {
                            break;
                        }
                    }
                }
            }
        }
        Ok(rests)
    }

    /// For each nonterminal, the union of `of_rest` over the items just after it, and just after each
    /// symbol that it can end.
    fn follow(&mut self, of_rest: impl Fn(ItemId) -> BitSet) -> Result<Vec<BitSet>, Spent> {
        let (model, facts) = (self.model, self.facts);
        let mut sets = vec![model.letters.none(); model.symbol_count];
        let mut last_in = vec![Vec::new(); model.symbol_count];
        for item in (0..model.items.len() as ItemId).filter(|&it| model.item(it).next.is_some()) {
            self.spend(1 + model.awaited(item).len())?;
            let rest = of_rest(item + 1);
            for &symbol in model.awaited(item).iter().filter(|&&it| !model.is_letter(it)) {
                sets[symbol as usize].union_with(&rest);
                if facts.rests[item as usize + 1].is_nullable {
                    last_in[model.goal(item) as usize].push(symbol as usize);
                }
            }
        }
        let mut grown = Vec::from_iter((0..sets.len()).filter(|&it| !sets[it].is_empty()));
        while let Some(outer) = grown.pop() {
            self.spend(1 + last_in[outer].len())?;
            let set = sets[outer].clone();
            grown.extend(last_in[outer].iter().filter(|&&inner| sets[inner].union_with(&set)));
        }
        Ok(sets)
    }
}
