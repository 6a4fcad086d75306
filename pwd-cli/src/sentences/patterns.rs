//! Finds texts that a pattern matches, as classes of characters.

use fastrand::Rng;
use pwd_core::lexer::Terms;
use pwd_core::table::{ClassId, Lexicon, Pattern, PatternId};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};
use std::rc::Rc;

/// The most characters in the text of one pattern.
pub const LONGEST_TEXT: u64 = 100_000;
/// The most derivatives that a search for an end may visit, beyond one for each character.
const DETOURS: u64 = 1_000;
/// The most effort that one such search may take.
const MOST_EFFORT: u64 = 1_000_000;

/// A derivative of a pattern.
pub type Term = u32;

pub struct Patterns<'a> {
    lexicon: &'a Lexicon,
    terms: Terms,
    /// All classes, the readable ones first.
    classes: Vec<ClassId>,
    /// For each term, [`Self::least_length`] once it is known.
    lengths: Vec<Option<u64>>,
    /// For each term that was searched, its shortest text if one was found.
    ends: HashMap<Term, Option<Rc<[ClassId]>>>,
    /// The work so far, in steps of about equal cost.
    pub effort: u64,
}

impl<'a> Patterns<'a> {
    pub fn new(lexicon: &'a Lexicon) -> Self {
        let readable = [' '..=' ', 'a'..='z', '1'..='9'].into_iter().flatten();
        let readable = readable.filter(|_| lexicon.class_count > 0).map(|it| lexicon.class_of(it));
        let mut seen = HashSet::new();
        let classes = readable.chain(0..lexicon.class_count).filter(|&class| seen.insert(class));
        Self {
            lexicon,
            terms: Terms::new(lexicon),
            classes: classes.collect(),
            lengths: Vec::new(),
            ends: HashMap::new(),
            effort: 0,
        }
    }

    pub fn term(&mut self, pattern: PatternId) -> Term {
        self.terms.of(self.lexicon, pattern)
    }

    pub fn is_nullable(&self, term: Term) -> bool {
        self.terms.is_nullable(term)
    }

    /// The length in bytes of the longest start of `text` that `pattern` matches, or 0.
    pub fn longest_match(&mut self, pattern: PatternId, text: &str) -> usize {
        let (mut term, mut longest) = (self.term(pattern), 0);
        for (at, character) in text.char_indices() {
            self.effort += 1;
            term = self.terms.derive(term, self.lexicon.class_of(character));
            if term == Terms::DEAD {
                break;
            } else if self.is_nullable(term) {
                longest = at + character.len_utf8();
            }
        }
        longest
    }

    /// Each class that `term` can go on with, and what is left of it then.
    pub fn steps(&mut self, term: Term) -> Vec<(ClassId, Term)> {
        self.effort += 1 + self.classes.len() as u64 / 8;
        let steps = self.classes.iter().map(|&class| (class, self.terms.derive(term, class)));
        steps.filter(|step| step.1 != Terms::DEAD).collect()
    }

    /// No text of `term` is shorter. Without `&` and `-`, one is just this long.
    pub fn least_length(&mut self, term: Term) -> u64 {
        if let Some(&Some(length)) = self.lengths.get(term as usize) {
            return length;
        }
        let length = match self.terms.shape(term) {
            _ if term == Terms::DEAD => u64::MAX,
            _ if self.is_nullable(term) => 0,
            Pattern::Classes(_) | Pattern::Complement(_) => 1,
            Pattern::Lazy(_) | Pattern::Recursion(_) | Pattern::End => 1,
            Pattern::Sequence(parts) => self.lengths_of(parts).fold(0, u64::saturating_add),
            Pattern::Union(parts) => self.lengths_of(parts).min().unwrap_or(u64::MAX),
            Pattern::Intersection(parts) => self.lengths_of(parts).max().unwrap_or(0),
            Pattern::Repeat { pattern, min, .. } => {
                self.least_length(pattern).saturating_mul(min.into())
            }
        };
        self.lengths.resize(self.lengths.len().max(term as usize + 1), None);
        self.lengths[term as usize] = Some(length);
        length
    }

    fn lengths_of(&mut self, terms: Vec<Term>) -> impl Iterator<Item = u64> {
        self.effort += terms.len() as u64 / 16;
        terms.into_iter().map(|term| self.least_length(term))
    }

    /// A text of `term`: `wander` random steps, and then the shortest way to an end.
    pub fn walk(&mut self, mut term: Term, wander: usize, rng: &mut Rng) -> Option<Vec<ClassId>> {
        let mut classes = Vec::new();
        for _ in 0..wander {
            let next = self.steps(term);
            // Two draws, so that the readable classes come up most.
            let bound = 1 + rng.usize(..next.len().max(1));
            let Some(&(class, rest)) = next.get(rng.usize(..bound)) else { break };
            classes.push(class);
            term = rest;
        }
        if !self.ends.contains_key(&term) {
            let end = self.nearest_end(term);
            self.ends.insert(term, end);
        }
        classes.extend_from_slice(self.ends[&term].as_ref()?);
        self.effort += classes.len() as u64 / 16;
        Some(classes)
    }

    /// An A* search. A pattern can have exponentially many derivatives, but where
    /// [`Self::least_length`] is exact this visits just one for each character.
    fn nearest_end(&mut self, start: Term) -> Option<Rc<[ClassId]>> {
        let least = Some(self.least_length(start)).filter(|&it| it <= LONGEST_TEXT)?;
        let most_effort = self.effort + MOST_EFFORT;
        // Each term that was reached, with the index of the one before it and the class between.
        let mut reached: Vec<(Term, usize, ClassId)> = vec![(start, 0, 0)];
        let mut seen = HashSet::from([start]);
        let mut open = BinaryHeap::from([(Reverse(least), 0u64, Reverse(0))]);
        for _ in 0..=least + DETOURS {
            let (_, depth, Reverse(index)) = open.pop().filter(|_| self.effort < most_effort)?;
            let term = reached[index].0;
            if self.is_nullable(term) {
                let back = std::iter::successors(Some(index), |&at| Some(reached[at].1));
                let mut path: Vec<_> = back.take(depth as usize).map(|at| reached[at].2).collect();
                path.reverse();
                return Some(path.into());
            }
            for (class, rest) in self.steps(term).into_iter().filter(|step| seen.insert(step.1)) {
                self.effort += 4;
                let estimate = self.least_length(rest).saturating_add(depth + 1);
                open.push((Reverse(estimate), depth + 1, Reverse(reached.len())));
                reached.push((rest, index, class));
            }
        }
        None
    }
}
