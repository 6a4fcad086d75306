//! Derives sentences from a table, for `generate` and `check`. The lexer is not asked here.
//!
//! Every call is bounded, and adds its work to [`Sentences::effort`], by which a caller bounds a run.

mod characters;
mod lines;
mod patterns;
mod shortest;
mod spelling;

use fastrand::Rng;
use patterns::{LONGEST_TEXT, Patterns, Term};
use pwd_core::table::{AlternativeId, Body, END, Gap, Guard, RuleId, Slot, SlotId, Table, TokenId};
use shortest::{Cost, Shortest};
use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

pub use spelling::{Speller, Spelt};

/// The most work that goes into one derivation.
const MOST_EFFORT: u64 = 1_000_000;
/// Where there are more ways to go on than this, a random derivation looks at only so many.
const WIDEST_CHOICE: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Piece {
    Token(TokenId),
    /// Nothing is skipped here.
    Glue,
    /// A line ends here, though the rules take no `newline`.
    Break,
}

/// What a derivation has yet to expand.
#[derive(Clone, Copy)]
enum Part {
    Slot(SlotId),
    Alternative(AlternativeId),
    /// With no lexer: what is left of a pattern.
    Term(Term),
    Token(TokenId),
}

/// What a derivation has given so far.
#[derive(Clone, Default)]
struct Derived<'a> {
    pieces: Vec<Piece>,
    tokens: u64,
    /// The guards since the last token.
    guards: Vec<&'a Guard>,
}

impl<'a> Derived<'a> {
    fn admits(&self, token: TokenId) -> bool {
        self.guards.iter().all(|guard| guard.reads_gap() || guard.passes(token, Gap::Skipped))
    }

    /// Adds `token`, or gives `None` if a guard forbids it.
    fn push(&mut self, token: TokenId) -> Option<()> {
        self.admits(token).then(|| {
            self.guards.clear();
            self.pieces.push(Piece::Token(token));
            self.tokens += 1;
        })
    }

    fn guard(&mut self, guard: &'a Guard) {
        match guard {
            Guard::Glued => self.pieces.push(Piece::Glue),
            Guard::Breaks(true) => self.pieces.push(Piece::Break),
            _ => self.guards.push(guard),
        }
    }
}

/// What can fill a slot.
#[derive(Clone)]
struct Options {
    all: Rc<[Part]>,
    cheapest: Option<Part>,
}

pub struct Sentences<'a> {
    table: &'a Table,
    patterns: Patterns<'a>,
    shortest: Shortest,
    options: HashMap<SlotId, Options>,
}

impl<'a> Sentences<'a> {
    pub fn new(table: &'a Table) -> Self {
        let mut patterns = Patterns::new(&table.lexicon);
        let shortest = Shortest::new(table, &mut patterns);
        Self { table, patterns, shortest, options: HashMap::new() }
    }

    /// The work so far, in steps of about equal cost.
    pub fn effort(&self) -> u64 {
        self.patterns.effort
    }

    /// The least number of tokens in a sentence of `rule`, if that is more than are ever derived.
    pub fn excessive_length(&self, rule: RuleId) -> Option<u64> {
        let start = self.table.rules[rule as usize].start?;
        let cost = self.shortest.alternatives[start as usize];
        Some(cost.tokens).filter(|&tokens| cost.is_finite() && tokens > LONGEST_TEXT)
    }

    /// If `rule` derives no text, some prose or undefined name that stands in its way.
    pub fn needed_prose(&self, rule: RuleId) -> Option<&'a str> {
        let table = self.table;
        let start = table.rules[rule as usize].start?;
        let mut alternatives_of = vec![Vec::new(); table.symbol_count()];
        for (id, alternative) in (0..).zip(&table.alternatives) {
            alternatives_of[alternative.yields as usize].push(id);
        }
        let mut open = VecDeque::from([start]);
        while let Some(id) = open.pop_front() {
            let slots = table.alternatives[id as usize].slots().iter().map(|&it| it as usize);
            for slot in slots.filter(|&it| !self.shortest.slots[it].is_finite()) {
                let Slot { symbols, name, .. } = &table.slots[slot];
                if name.is_some() && symbols.first() == table.lexicon.error.as_ref() {
                    return name.as_deref();
                }
                for &symbol in symbols {
                    open.extend(std::mem::take(&mut alternatives_of[symbol as usize]));
                }
            }
        }
        None
    }

    fn start(&self, rule: RuleId) -> Option<AlternativeId> {
        let start = self.table.rules[rule as usize].start;
        start.filter(|&it| self.shortest.alternatives[it as usize].tokens <= LONGEST_TEXT)
    }

    /// A derivation that makes about `choices` choices at random, and ends as soon as it then can.
    pub fn random(&mut self, rule: RuleId, choices: usize, rng: &mut Rng) -> Option<Vec<Piece>> {
        self.finish(vec![(Part::Alternative(self.start(rule)?), choices)], rng)
    }

    /// For each alternative at each place in another, a short sentence that has it there; until
    /// `effort` is spent.
    pub fn nestings(&mut self, rule: RuleId, effort: u64) -> Vec<Vec<Piece>> {
        let most_effort = self.effort() + effort;
        // Breadth first, each alternative with the parts around it where it was first reached.
        let mut open = VecDeque::from_iter(self.start(rule).map(|it| (it, Vec::new(), Vec::new())));
        let mut is_reached = vec![false; self.table.alternatives.len()];
        let mut sentences = Vec::new();
        while let Some((outer, before, after)) = open.pop_front() {
            let ids = self.table.alternatives[outer as usize].slots();
            let slots: Vec<Part> = ids.iter().map(|&it| Part::Slot(it)).collect();
            for (position, &slot) in ids.iter().enumerate() {
                let inners = self.options(slot).all;
                for &inner in inners.iter().take_while(|it| matches!(it, Part::Alternative(_))) {
                    if self.effort() > most_effort {
                        return sentences;
                    }
                    let before = [&before, &slots[..position]].concat();
                    let after = [&slots[position + 1..], &after].concat();
                    let parts = before.iter().chain([&inner]).chain(&after).rev();
                    let parts = parts.map(|&it| (it, 0)).collect();
                    sentences.extend(self.finish(parts, &mut Rng::with_seed(0)));
                    if let Part::Alternative(id) = inner
                        && !std::mem::replace(&mut is_reached[id as usize], true)
                    {
                        open.push_back((id, before, after));
                    }
                }
            }
        }
        sentences
    }

    /// Gives `stop` each sentence of `length` tokens, until the effort reaches `most_effort`; and
    /// says whether it got through them all.
    pub fn each_of_length(
        &mut self,
        rule: RuleId,
        length: u64,
        most_effort: u64,
        stop: &mut dyn FnMut(&[Piece]) -> bool,
    ) -> bool {
        let start = self.start(rule).map(|it| (Derived::default(), vec![Part::Alternative(it)]));
        let mut open = VecDeque::from_iter(start);
        while let Some((mut derived, mut parts)) = open.pop_front() {
            if self.effort() > most_effort {
                return false;
            }
            match parts.pop() {
                None if derived.tokens < length || !derived.admits(END) => {}
                None if stop(&derived.pieces) => return false,
                None => {}
                Some(Part::Token(token)) if derived.push(token).is_none() => {}
                Some(Part::Token(_)) => open.push_front((derived, parts)),
                Some(part) => {
                    self.guard_of(part).into_iter().for_each(|guard| derived.guard(guard));
                    let around = derived.tokens.saturating_add(self.cost_of(&parts).tokens);
                    for expansion in self.expansions(part) {
                        if around.saturating_add(self.cost_of(&expansion).tokens) <= length {
                            let next = parts.iter().copied().chain(expansion.into_iter().rev());
                            open.push_back((derived.clone(), next.collect()));
                            self.patterns.effort += 1 + parts.len() as u64 / 8;
                        }
                    }
                }
            }
        }
        true
    }

    /// Expands `parts` from the last, each with the number of random choices that it may make.
    fn finish(&mut self, mut parts: Vec<(Part, usize)>, rng: &mut Rng) -> Option<Vec<Piece>> {
        self.patterns.effort += parts.len() as u64 / 8;
        let (mut derived, most_effort) = (Derived::default(), self.effort() + MOST_EFFORT);
        while let Some((part, choices)) = parts.pop() {
            if derived.tokens > LONGEST_TEXT || self.effort() > most_effort {
                return None;
            }
            match part {
                Part::Token(token) => derived.push(token)?,
                Part::Term(term) => {
                    let classes = self.patterns.walk(term, rng.usize(..=choices.min(5)), rng)?;
                    classes.into_iter().try_for_each(|class| derived.push(1 + class))?;
                }
                Part::Slot(_) | Part::Alternative(_) => {
                    self.guard_of(part).into_iter().for_each(|guard| derived.guard(guard));
                    let ways = self.some_expansions(part, rng);
                    let choices = choices.saturating_sub(usize::from(ways.len() > 1));
                    let chosen = self.choose(ways, choices, rng)?;
                    let share = if chosen.len() > 1 { choices * 2 / 3 } else { choices };
                    parts.extend(chosen.into_iter().rev().map(|part| (part, share)));
                }
            }
        }
        derived.admits(END).then_some(derived.pieces)
    }

    fn choose(&mut self, ways: Vec<Vec<Part>>, choices: usize, rng: &mut Rng) -> Option<Vec<Part>> {
        let mut ways: Vec<_> = ways.into_iter().map(|way| (self.cost_of(&way), way)).collect();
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

    /// As [`Self::expansions`], but of very many it gives the cheapest and a random few.
    fn some_expansions(&mut self, part: Part, rng: &mut Rng) -> Vec<Vec<Part>> {
        if let Part::Slot(slot) = part
            && let Options { all, cheapest } = self.options(slot)
            && all.len() > WIDEST_CHOICE
        {
            self.patterns.effort += WIDEST_CHOICE as u64 / 4;
            let some = (0..WIDEST_CHOICE).map(|_| all[rng.usize(..all.len())]);
            return some.chain(cheapest).map(|it| vec![it]).collect();
        }
        self.expansions(part)
    }

    /// The ways to expand `part` by one step, none of which is a dead end.
    fn expansions(&mut self, part: Part) -> Vec<Vec<Part>> {
        let ways: Vec<Vec<Part>> = match part {
            Part::Token(_) => Vec::new(),
            Part::Slot(slot) => self.options(slot).all.iter().map(|&it| vec![it]).collect(),
            Part::Alternative(id) => vec![match &self.table.alternatives[id as usize].body {
                Body::Slots(slots) => {
                    let is_end = |slot: SlotId| self.table.slots[slot as usize].symbols == [END];
                    slots.iter().filter(|&&it| !is_end(it)).map(|&it| Part::Slot(it)).collect()
                }
                Body::Pattern { pattern, .. } => vec![Part::Term(self.patterns.term(*pattern))],
                Body::Guard(_) => Vec::new(),
            }],
            Part::Term(term) => {
                let end = self.patterns.is_nullable(term).then(Vec::new);
                let steps = self.patterns.steps(term).into_iter();
                let steps =
                    steps.map(|(class, rest)| vec![Part::Token(1 + class), Part::Term(rest)]);
                end.into_iter().chain(steps).collect()
            }
        };
        self.patterns.effort += 1 + ways.iter().map(Vec::len).sum::<usize>() as u64 / 4;
        ways
    }

    fn guard_of(&self, part: Part) -> Option<&'a Guard> {
        let Part::Alternative(id) = part else { return None };
        match &self.table.alternatives[id as usize].body {
            Body::Guard(guard) => Some(guard),
            _ => None,
        }
    }

    /// The tokens or alternatives that can fill a slot.
    fn options(&mut self, slot: SlotId) -> Options {
        if let Some(known) = self.options.get(&slot) {
            return known.clone();
        }
        let mut all = Vec::new();
        for &symbol in &self.table.slots[slot as usize].symbols {
            match self.table.nonterminal(symbol) {
                Some(_) => {
                    let alternatives = &self.shortest.alternatives_of[symbol as usize];
                    all.extend(alternatives.iter().map(|&it| Part::Alternative(it)));
                }
                None if symbol == END || !self.shortest.symbols[symbol as usize].is_finite() => {}
                None => all.push(Part::Token(symbol)),
            }
        }
        self.patterns.effort += all.len() as u64 / 8;
        let cheapest = all.iter().copied().min_by_key(|&it| self.cost_of(&[it]));
        self.options.entry(slot).or_insert(Options { all: all.into(), cheapest }).clone()
    }

    /// At least what `parts` will cost.
    fn cost_of(&mut self, parts: &[Part]) -> Cost {
        parts.iter().fold(Cost::NONE, |sum, &part| {
            sum.plus(match part {
                Part::Slot(slot) => self.shortest.slots[slot as usize],
                Part::Alternative(id) => self.shortest.alternatives[id as usize],
                Part::Token(token) => self.shortest.symbols[token as usize],
                Part::Term(term) => Cost::of_tokens(self.patterns.least_length(term)),
            })
        })
    }
}
