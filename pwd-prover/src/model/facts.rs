//! What each symbol and item of a model can derive: least fixed points, by worklist.

use super::{ItemId, Model, ProductionId, SlotId, Symbol};
use crate::budget::{Budget, Spent};
use pwd_core::bits::BitSet;
use pwd_core::components::components;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::Add;

/// The size of a derivation: its letters, and then a small cost for each node and odd letter. So the
/// lightest derivation is a shortest one that never goes round a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Weight(u64);

impl Weight {
    pub const ZERO: Self = Self(0);
    pub const NODE: Self = Self(1);
    pub const LETTER: Self = Self(1 << 24);
    /// Of what has no derivation.
    pub const NEVER: Self = Self(u64::MAX);
    const HEAVIEST: u64 = 1 << 62;

    /// That of a letter, which is less welcome in an example the higher its `oddness`.
    pub fn of_letter(oddness: u8) -> Self {
        Self(Self::LETTER.0 + 64 * u64::from(oddness))
    }

    /// What is left of it when a part is taken out.
    pub fn without(self, part: Self) -> Self {
        Self(self.0.saturating_sub(part.0))
    }

    pub fn letters(self) -> u64 {
        self.0 / Self::LETTER.0
    }
}

impl Add for Weight {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        if self == Self::NEVER || other == Self::NEVER {
            return Self::NEVER;
        }
        Self((self.0 + other.0).min(Self::HEAVIEST))
    }
}

/// What is known of the texts of a symbol, a slot or a row of slots. The sets may be too large.
#[derive(Clone)]
pub(crate) struct Texts {
    /// Of the lightest, if all guards pass.
    pub weight: Weight,
    /// Whether one is empty, if all guards pass.
    pub is_nullable: bool,
    /// The letters that begin one.
    pub first: BitSet,
    /// The letters that the guards let follow the empty text.
    pub after_empty: BitSet,
    /// The letters that they let follow another.
    pub after_filled: BitSet,
}

pub(crate) struct Facts {
    pub symbols: Vec<Texts>,
    pub slots: Vec<Texts>,
    /// For each item, those of the slots after its dot.
    pub rests: Vec<Texts>,
    /// For each item, the weight of the slots before its dot.
    pub before: Vec<Weight>,
    /// For each symbol, its productions that derive some text.
    pub productions_of: Vec<Vec<ProductionId>>,
    /// For each symbol, the slots that it may fill.
    pub slots_of: Vec<Vec<SlotId>>,
    /// For each slot, the items that await it.
    pub awaiting: Vec<Vec<ItemId>>,
    /// For each nonterminal, the weight of the lightest sentence around it.
    pub context: Vec<Weight>,
    /// For each symbol, a number that is no lower than that of any symbol which it derives alone.
    pub tier: Vec<u32>,
    /// The productions by which a symbol derives just itself, and those symbols.
    pub cyclic_productions: BitSet,
    pub cyclic_symbols: BitSet,
}

impl Texts {
    fn none(model: &Model) -> Self {
        let none = model.letters.none();
        Self {
            weight: Weight::NEVER,
            is_nullable: false,
            first: none.clone(),
            after_empty: none.clone(),
            after_filled: none,
        }
    }

    /// Adds the texts of `other`, and says whether that told anything new.
    fn merge(&mut self, other: &Self) -> bool {
        let is_new = other.weight < self.weight || other.is_nullable && !self.is_nullable;
        self.weight = self.weight.min(other.weight);
        self.is_nullable |= other.is_nullable;
        is_new
            | self.first.union_with(&other.first)
            | self.after_empty.union_with(&other.after_empty)
            | self.after_filled.union_with(&other.after_filled)
    }

    fn then(&self, next: &Self) -> Self {
        let mut first = self.after_empty.intersection(&next.first);
        let mut after_filled = self.after_filled.intersection(&next.after_empty);
        if !first.is_empty() || self.after_filled.intersects(&next.first) {
            after_filled.union_with(&next.after_filled);
        }
        first.union_with(&self.first);
        Self {
            weight: self.weight + next.weight,
            is_nullable: self.is_nullable && next.is_nullable,
            first,
            after_empty: self.after_empty.intersection(&next.after_empty),
            after_filled,
        }
    }
}

impl Facts {
    /// `oddness` is that of each letter.
    pub fn new(model: &Model, oddness: &[u8], budget: &mut Budget) -> Result<Self, Spent> {
        let size = model.symbol_count + model.slots.len() + model.items.len();
        budget.spend(size * step_cost(model))?;
        let mut facts = Self {
            symbols: vec![Texts::none(model); model.symbol_count],
            slots: vec![Texts::none(model); model.slots.len()],
            rests: vec![Texts::none(model); model.items.len()],
            before: Vec::new(),
            productions_of: vec![Vec::new(); model.symbol_count],
            slots_of: vec![Vec::new(); model.symbol_count],
            awaiting: vec![Vec::new(); model.slots.len()],
            context: vec![Weight::NEVER; model.symbol_count],
            tier: Vec::new(),
            cyclic_productions: BitSet::new(model.productions.len()),
            cyclic_symbols: BitSet::new(model.symbol_count),
        };
        for (slot, symbols) in (0..).zip(&model.slots) {
            symbols.iter().for_each(|&symbol| facts.slots_of[symbol as usize].push(slot));
        }
        for (id, item) in (0..).zip(&model.items) {
            item.next.inspect(|&slot| facts.awaiting[slot as usize].push(id));
        }
        facts.find_texts(model, oddness, budget)?;
        for (id, production) in (0..).zip(&model.productions) {
            if facts.of_production(model, id).weight != Weight::NEVER {
                facts.productions_of[production.yields as usize].push(id);
            }
            let mut sum = Weight::ZERO;
            facts.before.push(sum);
            for &slot in &production.slots {
                sum = sum + facts.slots[slot as usize].weight;
                facts.before.push(sum);
            }
        }
        facts.find_contexts(model, budget)?;
        facts.find_cycles(model);
        Ok(facts)
    }

    pub fn of_production(&self, model: &Model, id: ProductionId) -> &Texts {
        &self.rests[model.production(id).first_item as usize]
    }

    pub fn weight(&self, symbol: Symbol) -> Weight {
        self.symbols[symbol as usize].weight
    }

    /// The weight of an item's production without the slot that it awaits.
    pub fn around(&self, item: ItemId) -> Weight {
        self.before[item as usize] + self.rests[item as usize + 1].weight
    }

    fn find_texts(
        &mut self,
        model: &Model,
        oddness: &[u8],
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let all = model.letters.all();
        for (letter, &oddness) in (0..).zip(oddness) {
            let texts = &mut self.symbols[letter as usize];
            (texts.weight, texts.after_filled) = (Weight::of_letter(oddness), all.clone());
            texts.first.insert(letter);
            for &slot in &self.slots_of[letter as usize] {
                self.slots[slot as usize].merge(texts);
            }
        }
        for production in &model.productions {
            let end = &mut self.rests[production.last_item() as usize];
            (end.weight, end.is_nullable) = (Weight::NODE, true);
            end.after_empty = production.only_before.as_ref().unwrap_or(&all).clone();
        }
        // Rules are mostly written from the top down, and texts are found from the bottom up.
        let mut queue: VecDeque<_> = (0..model.productions.len() as ProductionId).rev().collect();
        let mut queued = BitSet::of(model.productions.len(), queue.iter().copied());
        while let Some(id) = queue.pop_front() {
            queued.remove(id);
            let production = model.production(id);
            let (first, yields) = (production.first_item as usize, production.yields as usize);
            budget.spend((1 + production.slots.len()) * step_cost(model))?;
            if production.slots.iter().any(|&it| self.slots[it as usize].weight == Weight::NEVER) {
                continue;
            }
            for (dot, &slot) in production.slots.iter().enumerate().rev() {
                self.rests[first + dot] =
                    self.slots[slot as usize].then(&self.rests[first + dot + 1]);
            }
            if !self.symbols[yields].merge(&self.rests[first]) {
                continue;
            }
            for &slot in &self.slots_of[yields] {
                budget.spend(step_cost(model))?;
                if self.slots[slot as usize].merge(&self.symbols[yields]) {
                    let users = self.awaiting[slot as usize].iter();
                    budget.spend(users.len())?;
                    let users = users.map(|&item| model.item(item).production);
                    queue.extend(users.filter(|&user| queued.insert(user)));
                }
            }
        }
        Ok(())
    }

    fn find_contexts(&mut self, model: &Model, budget: &mut Budget) -> Result<(), Spent> {
        let roots = model.starts.iter().map(|&(_, start)| model.production(start).yields);
        let mut queue: BinaryHeap<_> = roots.map(|root| Reverse((Weight::ZERO, root))).collect();
        while let Some(Reverse((weight, symbol))) = queue.pop() {
            if self.context[symbol as usize] != Weight::NEVER {
                continue;
            }
            self.context[symbol as usize] = weight;
            for &id in &self.productions_of[symbol as usize] {
                for item in model.production(id).first_item..model.production(id).last_item() {
                    budget.spend(model.awaited(item).len())?;
                    let inner = model.awaited(item).iter().filter(|&&it| !model.is_letter(it));
                    let inner = inner.filter(|&&it| self.context[it as usize] == Weight::NEVER);
                    queue.extend(inner.map(|&it| Reverse((weight + self.around(item), it))));
                }
            }
        }
        Ok(())
    }

    fn find_cycles(&mut self, model: &Model) {
        let first_slot = model.symbol_count as u32;
        let (mut edges, mut owners) = (Vec::new(), Vec::new());
        for &id in self.productions_of.iter().flatten() {
            let production = model.production(id);
            let is_solid = |slot: &&SlotId| !self.slots[**slot as usize].is_nullable;
            let solid_count = production.slots.iter().filter(is_solid).count();
            for slot in production.slots.iter().filter(|it| solid_count == is_solid(it).into()) {
                edges.push((production.yields, first_slot + slot));
                owners.push(id);
            }
        }
        for (slot, symbols) in (first_slot..).zip(&model.slots) {
            edges.extend(symbols.iter().map(|&symbol| (slot, symbol)));
        }
        self.tier = components(model.symbol_count + model.slots.len(), &edges);
        for (id, (symbol, slot)) in owners.into_iter().zip(edges) {
            if self.tier[symbol as usize] == self.tier[slot as usize] {
                self.cyclic_productions.insert(id);
                self.cyclic_symbols.insert(symbol);
            }
        }
    }
}

/// The steps for making one [`Texts`], which holds sets of letters.
fn step_cost(model: &Model) -> usize {
    8 + model.letters.count() / 32
}
