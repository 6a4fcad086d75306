//! Derives sentences from a table, for `generate` and `check`. Guards are not obeyed here.

mod shortest;
mod spelling;

use fastrand::Rng;
use pwd_core::lexer::Terms;
use pwd_core::table::{AlternativeId, Body, END, Guard, RuleId, SlotId, Table, TokenId};
use shortest::{Cost, Shortest};

pub use spelling::Speller;

/// The most work that goes into one derivation.
const MOST_STEPS: usize = 50_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Piece {
    Token(TokenId),
    /// Nothing is skipped here.
    Glue,
}

/// What a derivation has yet to expand.
#[derive(Clone, Copy)]
enum Part {
    Slot(SlotId),
    Alternative(AlternativeId),
    /// With no lexer: what is left of a pattern.
    Term(u32),
    Piece(Piece),
}

pub struct Sentences<'a> {
    table: &'a Table,
    terms: Terms,
    shortest: Shortest,
    start: Option<AlternativeId>,
}

impl<'a> Sentences<'a> {
    pub fn new(table: &'a Table, rule: RuleId) -> Self {
        let mut terms = Terms::new(&table.lexicon);
        let shortest = Shortest::new(table, &mut terms);
        let start = table.rules[rule as usize]
            .start
            .filter(|&it| shortest.alternatives[it as usize].is_finite());
        Self { table, terms, shortest, start }
    }

    /// A derivation that makes about `choices` choices at random, and ends as soon as it then can.
    pub fn random(&mut self, choices: usize, rng: &mut Rng) -> Option<Vec<Piece>> {
        self.finish(vec![(Part::Alternative(self.start?), choices)], rng)
    }

    /// For each alternative at each place in another, a short sentence that has it there.
    pub fn nestings(&mut self, most: usize) -> Vec<Vec<Piece>> {
        let Some(start) = self.start else { return Vec::new() };
        // Breadth first, each alternative with the parts around it where it was first reached.
        let mut reached = vec![(start, Vec::new(), Vec::new())];
        let mut is_reached = vec![false; self.table.alternatives.len()];
        let (mut sentences, mut index) = (Vec::new(), 0);
        while let Some((outer, before, after)) = reached.get(index).cloned() {
            let slots: Vec<Part> = self.table.alternatives[outer as usize]
                .slots()
                .iter()
                .map(|&it| Part::Slot(it))
                .collect();
            for (position, &slot) in slots.iter().enumerate() {
                let before = [&before, &slots[..position]].concat();
                let after = [&slots[position + 1..], &after].concat();
                for inner in self.options(slot) {
                    let Part::Alternative(id) = inner else { continue };
                    let parts = before.iter().chain([&inner]).chain(&after).rev();
                    sentences.extend(
                        self.finish(parts.map(|&it| (it, 0)).collect(), &mut Rng::with_seed(0)),
                    );
                    if sentences.len() >= most {
                        return sentences;
                    }
                    if !std::mem::replace(&mut is_reached[id as usize], true) {
                        reached.push((id, before.clone(), after.clone()));
                    }
                }
            }
            index += 1;
        }
        sentences
    }

    /// Gives `stop` each sentence of `length` tokens; and says whether it got through them all.
    pub fn each_of_length(
        &mut self,
        length: u64,
        steps: &mut u64,
        stop: &mut dyn FnMut(&[Piece]) -> bool,
    ) -> bool {
        let mut open = std::collections::VecDeque::from_iter(
            self.start.map(|it| (Vec::new(), vec![Part::Alternative(it)])),
        );
        while let Some((mut pieces, mut parts)) = open.pop_front() {
            let Some(left) = steps.checked_sub(1 + parts.len() as u64 / 8) else { return false };
            *steps = left;
            let so_far = pieces.iter().filter(|it| matches!(it, Piece::Token(_))).count() as u64;
            if parts.iter().fold(so_far, |sum, &it| sum.saturating_add(self.cost(it).tokens))
                > length
            {
                continue;
            }
            match parts.pop() {
                None if so_far == length && stop(&pieces) => return false,
                None => {}
                Some(Part::Piece(piece)) => {
                    pieces.push(piece);
                    open.push_front((pieces, parts));
                }
                Some(part) => {
                    for expansion in self.expansions(part) {
                        let parts =
                            parts.iter().copied().chain(expansion.into_iter().rev()).collect();
                        open.push_back((pieces.clone(), parts));
                    }
                }
            }
        }
        true
    }

    /// Expands `parts` from the last, each with the number of random choices that it may make.
    fn finish(&mut self, mut parts: Vec<(Part, usize)>, rng: &mut Rng) -> Option<Vec<Piece>> {
        let mut pieces = Vec::new();
        for _ in 0..MOST_STEPS {
            let (part, choices) = match parts.pop() {
                None => return Some(pieces),
                Some((Part::Piece(piece), _)) => {
                    pieces.push(piece);
                    continue;
                }
                Some((Part::Term(term), choices)) => {
                    let classes = spelling::walk(
                        &mut self.terms,
                        &self.table.lexicon,
                        term,
                        rng.usize(..=choices.min(5)),
                        rng,
                    )?;
                    pieces.extend(classes.into_iter().map(|class| Piece::Token(1 + class)));
                    continue;
                }
                Some(next) => next,
            };
            let expansions = self.expansions(part);
            let choices = choices.saturating_sub(usize::from(expansions.len() > 1));
            let chosen = self.choose(expansions, choices, rng)?;
            let share = if chosen.len() > 1 { choices * 2 / 3 } else { choices };
            parts.extend(chosen.into_iter().rev().map(|part| (part, share)));
        }
        None
    }

    fn choose(&self, ways: Vec<Vec<Part>>, choices: usize, rng: &mut Rng) -> Option<Vec<Part>> {
        let cost = |way: &[Part]| way.iter().fold(Cost::NONE, |sum, &it| sum.plus(self.cost(it)));
        let mut ways: Vec<_> = ways.into_iter().map(|way| (cost(&way), way)).collect();
        let cheapest = ways.iter().map(|way| way.0).min()?;
        let mut prefer = |is_wanted: &dyn Fn(Cost) -> bool| {
            if ways.iter().any(|way| is_wanted(way.0)) {
                ways.retain(|way| is_wanted(way.0));
            }
        };
        if choices == 0 {
            prefer(&|cost| cost == cheapest);
        }
        // Where any white space will do, it is mostly a plain space.
        if rng.usize(..16) > 0 {
            prefer(&|cost| cost.odd == 0 || cost.odd < cost.tokens);
        }
        // With choices to spend, a way that ends at once is less likely.
        if choices > 3 && rng.bool() {
            prefer(&|cost| cost > cheapest);
        }
        Some(ways.swap_remove(rng.usize(..ways.len())).1)
    }

    /// The ways to expand `part` by one step, none of which is a dead end.
    fn expansions(&mut self, part: Part) -> Vec<Vec<Part>> {
        match part {
            Part::Slot(_) | Part::Piece(_) => {
                self.options(part).into_iter().map(|it| vec![it]).collect()
            }
            Part::Alternative(id) => vec![match &self.table.alternatives[id as usize].body {
                Body::Slots(slots) => {
                    let is_end = |slot: SlotId| self.table.slots[slot as usize].symbols == [END];
                    slots.iter().filter(|&&it| !is_end(it)).map(|&it| Part::Slot(it)).collect()
                }
                Body::Pattern { pattern, .. } => {
                    vec![Part::Term(self.terms.of(&self.table.lexicon, *pattern))]
                }
                Body::Guard(Guard::Glued) => vec![Part::Piece(Piece::Glue)],
                Body::Guard(_) => Vec::new(),
            }],
            Part::Term(term) => {
                let end = self.terms.is_nullable(term).then(Vec::new);
                let steps = spelling::steps(&mut self.terms, &self.table.lexicon, term).into_iter();
                let steps = steps.map(|(class, rest)| {
                    vec![Part::Piece(Piece::Token(1 + class)), Part::Term(rest)]
                });
                end.into_iter().chain(steps).collect()
            }
        }
    }

    /// The tokens and alternatives that can fill a slot.
    fn options(&self, part: Part) -> Vec<Part> {
        let Part::Slot(slot) = part else { return Vec::new() };
        let mut options = Vec::new();
        for &symbol in &self.table.slots[slot as usize].symbols {
            match self.table.nonterminal(symbol) {
                Some(_) => options.extend(
                    self.shortest.alternatives_of[symbol as usize]
                        .iter()
                        .map(|&it| Part::Alternative(it)),
                ),
                None if symbol == END || Some(symbol) == self.table.lexicon.error => {}
                None => options.push(Part::Piece(Piece::Token(symbol))),
            }
        }
        options
    }

    /// At most what `part` will cost.
    fn cost(&self, part: Part) -> Cost {
        match part {
            Part::Slot(slot) => self.shortest.of_slot(self.table, slot),
            Part::Alternative(id) => self.shortest.alternatives[id as usize],
            Part::Term(term) if self.terms.is_nullable(term) => Cost::NONE,
            Part::Piece(Piece::Glue) => Cost::NONE,
            Part::Piece(Piece::Token(token)) => self.shortest.symbols[token as usize],
            Part::Term(_) => Cost::TOKEN,
        }
    }
}
