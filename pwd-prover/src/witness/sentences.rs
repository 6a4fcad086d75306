//! Lists the sentences in which a symbol derives a given row of symbols, the shortest first (A*).

use crate::budget::Budget;
use crate::model::{Symbol, Weight};
use crate::pairs::Machine;
use pwd_core::bits::BitSet;
use pwd_core::table::RuleId;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::rc::Rc;

/// The letters that are tried for one slot.
const MOST_LETTERS: usize = 3;

/// What a sentence has yet to be given.
#[derive(Clone)]
pub(crate) enum Part {
    OneOf(Rc<[Symbol]>),
    /// Nothing, but the next letter must be one of these.
    Before(Rc<BitSet>),
}

pub(crate) struct Sentences<'a> {
    machine: &'a Machine,
    drafts: Vec<Option<Draft>>,
    /// Of drafts that weigh the same, the latest comes first: it is the nearest to being done.
    queue: BinaryHeap<(Reverse<Weight>, usize)>,
}

/// It grows outward until its root is an entry's, and is then filled in from the left.
#[derive(Clone)]
struct Draft {
    root: Symbol,
    letters: Vec<Symbol>,
    parts: VecDeque<Part>,
    /// What the guards after `letters` let come next.
    next: BitSet,
    /// Of its lightest sentence, if all guards pass.
    weight: Weight,
}

impl<'a> Sentences<'a> {
    pub fn new(machine: &'a Machine, root: Symbol, parts: VecDeque<Part>) -> Self {
        let mut sentences = Self { machine, drafts: Vec::new(), queue: BinaryHeap::new() };
        let context = machine.facts.context[root as usize];
        let weight = parts.iter().fold(context, |sum, part| sum + sentences.weight(part));
        let next = machine.model.letters.all();
        sentences.add(Draft { root, letters: Vec::new(), parts, next, weight });
        sentences
    }

    /// The next sentence and its entry. Its last letter is the end of the input.
    pub fn next(&mut self, budget: &mut Budget) -> Option<(RuleId, Vec<Symbol>)> {
        let model = &self.machine.model;
        loop {
            let (_, index) = self.queue.pop()?;
            let mut draft = self.drafts[index].take()?;
            let (size, count) = (draft.letters.len() + draft.parts.len(), self.drafts.len());
            let start = model.starts.iter().find(|it| model.production(it.1).yields == draft.root);
            match start.map(|&(entry, _)| (entry, draft.parts.pop_front())) {
                None => self.surround(&draft),
                Some((entry, None)) => return Some((entry, draft.letters)),
                Some((_, Some(Part::OneOf(symbols)))) => self.fill(&draft, &symbols),
                Some((_, Some(Part::Before(letters)))) => {
                    self.add(Draft { next: draft.next.intersection(&letters), ..draft });
                }
            }
            budget.spend((1 + size / 16) * (1 + self.drafts.len() - count)).ok()?;
        }
    }

    fn weight(&self, part: &Part) -> Weight {
        match part {
            Part::OneOf(symbols) => self.lightest(symbols),
            Part::Before(_) => Weight::ZERO,
        }
    }

    fn lightest(&self, symbols: &[Symbol]) -> Weight {
        symbols.iter().map(|&it| self.machine.facts.weight(it)).min().unwrap_or(Weight::NEVER)
    }

    fn add(&mut self, draft: Draft) {
        if draft.weight != Weight::NEVER && !draft.next.is_empty() {
            self.queue.push((Reverse(draft.weight), self.drafts.len()));
            self.drafts.push(Some(draft));
        }
    }

    fn slot(&self, slot: u32) -> Part {
        Part::OneOf(self.machine.model.slots[slot as usize][..].into())
    }

    /// Puts the root into each production that can hold it.
    fn surround(&mut self, draft: &Draft) {
        let Machine { model, facts, .. } = self.machine;
        let inside = draft.weight.without(facts.context[draft.root as usize]);
        let slots = facts.slots_of[draft.root as usize].iter();
        for &item in slots.flat_map(|&slot| &facts.awaiting[slot as usize]).rev() {
            let production = model.production(model.item(item).production);
            let (root, dot) = (production.yields, model.item(item).dot);
            let before = production.slots[..dot].iter().map(|&slot| self.slot(slot));
            let after = production.slots[dot + 1..].iter().map(|&slot| self.slot(slot));
            let parts = before.chain(draft.parts.iter().cloned()).chain(after).collect();
            let weight = inside + facts.around(item) + facts.context[root as usize];
            self.add(Draft { root, letters: Vec::new(), parts, next: draft.next.clone(), weight });
        }
    }

    /// Goes on with each of `symbols`, which were the draft's first part.
    fn fill(&mut self, draft: &Draft, symbols: &[Symbol]) {
        let Machine { model, facts, .. } = self.machine;
        let others = draft.weight.without(self.lightest(symbols));
        let mut letters: Vec<Symbol> =
            symbols.iter().copied().filter(|&it| draft.next.contains(it)).collect();
        letters.retain(|&it| model.is_letter(it));
        letters.sort_by_key(|&letter| facts.weight(letter));
        for &letter in letters.iter().take(MOST_LETTERS).rev() {
            let (mut draft, weight) = (draft.clone(), others + facts.weight(letter));
            draft.letters.push(letter);
            self.add(Draft { next: model.letters.all(), weight, ..draft });
        }
        for &id in symbols.iter().flat_map(|&it| &facts.productions_of[it as usize]).rev() {
            let (production, texts) = (model.production(id), facts.of_production(model, id));
            if texts.first.intersects(&draft.next) || texts.after_empty.intersects(&draft.next) {
                let mut draft = Draft { weight: others + texts.weight, ..draft.clone() };
                production.slots.iter().rev().for_each(|&it| draft.parts.push_front(self.slot(it)));
                if let Some(letters) = &production.only_before {
                    draft.next = draft.next.intersection(letters);
                }
                self.add(draft);
            }
        }
    }
}
