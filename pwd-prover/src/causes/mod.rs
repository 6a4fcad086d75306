//! Says why there is no proof, in the grammar's own terms, once for each cause.

mod cure;
mod doubts;
mod shape;
mod words;

use crate::automaton::Dispute;
use crate::model::{Obstacle, Symbol};
use crate::pairs::Machine;
use crate::witness::Readings;
use crate::{Cause, Question, Sentence};
use cure::Patient;
use pwd_core::bits::BitSet;
use pwd_core::table::{AlternativeId, Table, Written};
use shape::Shape;
use std::cell::OnceCell;
use std::collections::BTreeSet;

pub(crate) use doubts::Doubt;
pub(crate) use words::oddness;

/// A sentence with two readings.
pub(crate) struct Example {
    pub sentence: Sentence,
    /// With the end of the input.
    pub letters: Vec<Symbol>,
    pub readings: Readings,
}

pub(crate) struct Causes<'a> {
    question: Question<'a>,
    machine: &'a Machine,
    written: OnceCell<Written>,
    found: Vec<Found>,
    /// The written alternatives of the disputes that gave an example.
    disputed: BTreeSet<usize>,
}

/// The examples that one change to the grammar would settle, and the shortest of them.
struct Found {
    shape: Shape,
    origins: BTreeSet<usize>,
    length: usize,
    cause: Cause,
}

impl<'a> Causes<'a> {
    pub fn new(question: Question<'a>, machine: &'a Machine) -> Self {
        let (written, found, disputed) = Default::default();
        Self { question, machine, written, found, disputed }
    }

    pub fn has_example(&self) -> bool {
        !self.found.is_empty()
    }

    /// Whether `dispute` is between operators that are known to lack a precedence.
    pub fn covers(&self, dispute: &Dispute) -> bool {
        let mut operators = self.found.iter().filter(|it| it.shape == Shape::Operators);
        operators.any(|found| dispute.origins.iter().all(|it| found.origins.contains(it)))
    }

    pub fn add_settled(&mut self, dispute: &Dispute, example: Example) {
        self.disputed.extend(dispute.origins);
        let mut letters = self.machine.model.letters.none();
        dispute.conflicts.iter().for_each(|conflict| _ = letters.union_with(&conflict.next));
        self.add(example, &letters);
    }

    /// `disputed` holds the letters before which its readings part, if they are known.
    pub fn add(&mut self, example: Example, disputed: &BitSet) {
        let shape = Shape::of(self.question, &example);
        let mut alternatives: Vec<AlternativeId> =
            example.readings.both.iter().filter_map(|it| it.alternative).collect();
        alternatives.sort_by_key(|&it| self.question.origins[it as usize]);
        alternatives.dedup_by_key(|it| self.question.origins[*it as usize]);
        let mut origins: BTreeSet<usize> =
            alternatives.iter().map(|&it| self.question.origins[it as usize]).collect();
        // Operators that compete with each other, however indirectly, need one table of levels.
        let is_same = |other: &mut Found| match shape {
            _ if other.shape != shape => false,
            Shape::Operators => !other.origins.is_disjoint(&origins),
            _ => other.origins == origins,
        };
        let same: Vec<Found> = self.found.extract_if(.., is_same).collect();
        origins.extend(same.iter().flat_map(|it| &it.origins));
        let length = example.letters.len();
        let known = same.into_iter().filter(|it| it.length <= length).min_by_key(|it| it.length);
        self.found.push(match known {
            Some(known) => Found { origins, ..known },
            None => {
                let (table, machine) = (self.question.table, self.machine);
                let message = words::ambiguity(table, &example, shape);
                let written = self
                    .written
                    .get_or_init(|| Written::decode(&table.written).unwrap_or_default());
                let help =
                    Patient { table, machine, example: &example, disputed }.help(written, shape);
                let cause = Cause { message, help, alternatives, sentence: Some(example.sentence) };
                Found { shape, origins, length, cause }
            }
        });
    }

    pub fn finish(mut self, mut doubts: Vec<Doubt>) -> Vec<Cause> {
        // These may well go when the ambiguity that is next to them does.
        doubts.retain(|it| {
            !self.covers(&it.dispute)
                && !it.dispute.origins.iter().all(|it| self.disputed.contains(it))
        });
        self.found.sort_by_key(|it| (it.length, it.origins.first().copied()));
        let found = self.found.into_iter().map(|it| it.cause);
        found.chain(doubts::causes(self.question, self.machine, doubts)).collect()
    }
}

pub(crate) fn obstacle(table: &Table, obstacle: &Obstacle) -> Cause {
    let &Obstacle::LargePattern(id) = obstacle;
    Cause {
        message: format!(
            "the patterns have too many states to follow: {}",
            words::alternative(table, id)
        ),
        help: "declare it as a `token`, so that a lexer reads it, or give it smaller bounds".into(),
        alternatives: vec![id],
        sentence: None,
    }
}

pub(crate) fn too_large() -> Cause {
    Cause {
        message: "the grammar is too large for a proof within the limit on steps".into(),
        help: "`pwd-parser check --prove --rule NAME` tries one rule and those that it uses".into(),
        alternatives: Vec::new(),
        sentence: None,
    }
}
