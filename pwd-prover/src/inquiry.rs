//! Shares out the steps: each dispute is tried cheaply, and those that are left again with more.

use crate::automaton::{self, Automaton, Dispute};
use crate::budget::{Budget, Spent};
use crate::causes::{self, Causes, Doubt, Example};
use crate::model::{Facts, Model, Symbol};
use crate::pairs::{Join, Machine, Reach, Refuter, Search, Window};
use crate::witness::{Chart, Part, Readings, SENTENCE_STEPS, Sentences};
use crate::{Cause, Effort, Lexeme, Question, Sentence};
use pwd_core::hash::Set;
use pwd_core::table::{Gap, RuleId};
use std::cell::OnceCell;

/// For the facts and the automaton. One of these steps is some fiftieth of one of the others.
const MACHINE_STEPS: usize = 60_000_000;
/// For looking one letter further, in steps of the same size.
const SECOND_LETTER_STEPS: usize = 3_000_000;
/// For all disputes together.
const DISPUTE_STEPS: usize = 2_000_000;
/// [`Effort::Verdict`] gets this much less of each.
const HASTE: usize = 10;
const ROUNDS: [Round; 3] = [
    Round { search: 600, refutation: 2_000, failures: usize::MAX, wants_every_cause: true },
    Round { search: 6_000, refutation: 10_000, failures: 24, wants_every_cause: true },
    Round { search: 60_000, refutation: 100_000, failures: 1, wants_every_cause: false },
];
/// The first loses the most, and the last may take the longest.
const WINDOWS: [Window; 3] =
    [Window { bottom: 1, top: 1 }, Window { bottom: 3, top: 1 }, Window { bottom: 6, top: 3 }];
/// The most sentences of one join to try, of those that prove to have one tree, and of joins.
const SENTENCES: usize = 16;
const REFUSALS: usize = 4;
const JOINS: usize = 6;

/// One pass over the disputes that are still open.
struct Round {
    /// The steps for one dispute: to search for a sentence, and to refute it with one window.
    search: usize,
    refutation: usize,
    /// It ends once this many disputes have stayed open.
    failures: usize,
    /// Whether it goes on once there is a sentence, and so a verdict.
    wants_every_cause: bool,
}

pub(crate) fn run(
    question: Question<'_>,
    confirm: &mut dyn FnMut(&Sentence) -> bool,
) -> Vec<Cause> {
    let model = match Model::new(question.table, question.entries) {
        Ok(model) => model,
        Err(obstacle) => return vec![causes::obstacle(question.table, &obstacle)],
    };
    let Ok((machine, disputes)) = build(question, model) else {
        return vec![causes::too_large()];
    };
    let mut inquiry = Inquiry {
        question,
        machine: &machine,
        confirm,
        reach: OnceCell::new(),
        refuters: WINDOWS.map(Refuter::new),
        causes: Causes::new(question, &machine),
    };
    let mut budget = budget_for(question.effort, DISPUTE_STEPS);
    let mut cases: Vec<Case> = disputes.into_iter().map(Case::new).collect();
    inquiry.cycles(&mut budget);
    for round in &ROUNDS {
        inquiry.try_all(&mut cases, round, &mut budget);
    }
    let doubts = cases.into_iter().map(|Case { dispute, suspect, refused, is_tried, .. }| Doubt {
        dispute,
        conflict: suspect,
        refused,
        is_tried,
    });
    inquiry.causes.finish(doubts.collect())
}

fn budget_for(effort: Effort, steps: usize) -> Budget {
    Budget::new(if effort == Effort::Verdict { steps / HASTE } else { steps })
}

fn build(question: Question<'_>, model: Model) -> Result<(Machine, Vec<Dispute>), Spent> {
    let budget = &mut budget_for(question.effort, MACHINE_STEPS);
    let facts = Facts::new(&model, &causes::oddness(question.table, &model), budget)?;
    let automaton = Automaton::new(&model, &facts, budget)?;
    let mut disputes = automaton::disputes(&automaton, &model, &facts, question.origins, budget)?;
    let steps = &mut budget_for(question.effort, SECOND_LETTER_STEPS);
    automaton::drop_decided(&mut disputes, &automaton, (&model, &facts), steps);
    Ok((Machine { model, facts, automaton }, disputes))
}

struct Inquiry<'a> {
    question: Question<'a>,
    machine: &'a Machine,
    confirm: &'a mut dyn FnMut(&Sentence) -> bool,
    reach: OnceCell<Reach>,
    refuters: [Refuter; WINDOWS.len()],
    causes: Causes<'a>,
}

/// A dispute, and what has been learnt of it.
struct Case {
    dispute: Dispute,
    is_tried: bool,
    /// The index of the conflict to show.
    suspect: usize,
    /// The windows with which its runs may join.
    fails_with: [bool; WINDOWS.len()],
    /// Whether all the joins that are worth trying have been.
    is_searched: bool,
    /// A sentence with two readings that was not confirmed.
    refused: Option<Vec<Symbol>>,
}

impl Case {
    fn new(dispute: Dispute) -> Self {
        let fails_with = [false; WINDOWS.len()];
        Self { dispute, is_tried: false, suspect: 0, fails_with, is_searched: false, refused: None }
    }
}

impl Inquiry<'_> {
    /// A symbol that derives just itself is a join as it stands. A search could go round for ever.
    fn cycles(&mut self, budget: &mut Budget) {
        let facts = &self.machine.facts;
        let mut symbols: Vec<Symbol> = facts.cyclic_symbols.iter().collect();
        symbols.sort_by_key(|&it| facts.weight(it) + facts.context[it as usize]);
        let mut cycles = Set::default();
        for symbol in symbols.into_iter().filter(|&it| cycles.insert(facts.tier[it as usize])) {
            let join = Join { symbol, letters: 0, parts: [Part::OneOf([symbol].into())].into() };
            let example = budget.lend(SENTENCE_STEPS, |steps| self.example(join, &mut None, steps));
            if let Some(example) = example {
                self.causes.add(example, &self.machine.model.letters.none());
            }
        }
    }

    fn try_all(&mut self, cases: &mut Vec<Case>, round: &Round, budget: &mut Budget) {
        let wants_every_cause = round.wants_every_cause && self.question.effort == Effort::Causes;
        let mut failures = 0;
        cases.retain_mut(|case| {
            if self.causes.covers(&case.dispute) {
                return false;
            }
            let has_enough = !wants_every_cause && self.causes.has_example();
            if has_enough || failures == round.failures || budget.is_spent() {
                return true;
            }
            let is_open = !self.search(case, round.search, budget)
                && !self.refute(case, round.refutation, budget);
            failures += usize::from(is_open);
            is_open
        });
    }

    /// Says whether that settled the case, one way or the other.
    fn search(&mut self, case: &mut Case, steps: usize, budget: &mut Budget) -> bool {
        case.is_tried = true;
        if case.is_searched {
            return false;
        }
        let mut search = Search::new(self.machine, &case.dispute.conflicts);
        let mut shortest: Option<Example> = None;
        let (mut joins, mut steps) = (0, Budget::new(steps));
        let is_over = loop {
            let letters = shortest.as_ref().map_or(u64::MAX, |it| it.letters.len() as u64);
            let join = match steps.charging(budget, |steps| search.next_join(letters, steps)) {
                Ok(Some(join)) => join,
                Ok(None) => break true,
                Err(Spent) => break false,
            };
            joins += 1;
            case.fails_with.fill(true);
            let example =
                budget.lend(SENTENCE_STEPS, |steps| self.example(join, &mut case.refused, steps));
            shortest = example.filter(|it| (it.letters.len() as u64) < letters).or(shortest);
            if joins == JOINS {
                break true;
            }
        };
        case.is_searched = is_over;
        let is_settled = shortest.is_some() || is_over && joins == 0;
        if let Some(example) = shortest {
            self.causes.add_settled(&case.dispute, example);
        }
        is_settled
    }

    /// The shortest sentence of `join` that is ambiguous for no smaller reason, or else for any.
    fn example(
        &mut self,
        join: Join,
        refused: &mut Option<Vec<Symbol>>,
        budget: &mut Budget,
    ) -> Option<Example> {
        let (machine, Question { table, origins, .. }) = (self.machine, self.question);
        let mut sentences = Sentences::new(machine, join.symbol, join.parts);
        let (mut seen, mut masked, mut refusals) = (Set::default(), None, 0);
        while seen.len() < SENTENCES && refusals < REFUSALS {
            let Some((entry, letters)) = sentences.next(budget) else { break };
            if !seen.insert(letters.clone()) {
                continue;
            }
            let Ok(chart) = Chart::new(machine, entry, &letters, |_, _| true, budget) else {
                break;
            };
            let Some(readings) = Readings::new(&chart, &machine.model, table, origins) else {
                refusals += 1;
                continue;
            };
            let is_masked = (readings.width as u64) < join.letters;
            if is_masked && masked.is_some() {
                continue;
            }
            let sentence = self.sentence(entry, &letters, &readings);
            if !(self.confirm)(&sentence) {
                refusals += 1;
                refused.get_or_insert(letters);
            } else if is_masked && self.question.effort == Effort::Causes {
                masked = Some(Example { sentence, letters, readings });
            } else {
                return Some(Example { sentence, letters, readings });
            }
        }
        masked
    }

    fn sentence(&self, entry: RuleId, letters: &[Symbol], readings: &Readings) -> Sentence {
        let lexeme = |(index, &letter): (usize, &Symbol)| Lexeme {
            token: self.machine.model.letters.token(letter),
            gap: if readings.glued.contains(&index) {
                Gap::Glued
            } else {
                self.machine.model.letters.gap(letter)
            },
        };
        Sentence {
            entry,
            lexemes: letters[..letters.len() - 1].iter().enumerate().map(lexeme).collect(),
        }
    }

    /// Says whether the case is shown to be harmless.
    fn refute(&mut self, case: &mut Case, steps: usize, budget: &mut Budget) -> bool {
        let (machine, conflicts) = (self.machine, &case.dispute.conflicts);
        for (refuter, fails) in self.refuters.iter_mut().zip(&mut case.fails_with) {
            if *fails {
                continue;
            }
            let reach = self.reach.get_or_init(|| Reach::new(&machine.automaton));
            match budget.lend(steps, |steps| refuter.suspect(machine, reach, conflicts, steps)) {
                Ok(None) => return true,
                Ok(Some(index)) => (*fails, case.suspect) = (true, index),
                Err(Spent) => {}
            }
        }
        false
    }
}
