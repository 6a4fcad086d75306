//! Finds a change to the grammar that keeps one reading of an example.
//!
//! A `!` is offered only once the example has been parsed again with it, and has just one tree.

use super::shape::Shape;
use super::{Example, words};
use crate::Question;
use crate::budget::Budget;
use crate::model::{ItemId, Symbol};
use crate::pairs::Machine;
use crate::witness::{Chart, Tree};
use pwd_core::bits::BitSet;
use pwd_core::table::{Alphabet, AlternativeId, Role, TokenId};

/// The `!`s that are tried on an example.
const MOST_GUARDS: usize = 8;

pub(super) struct Doctor<'a> {
    pub question: Question<'a>,
    pub machine: &'a Machine,
    pub example: &'a Example,
    /// All the letters before which the example's dispute arises.
    pub disputed: &'a BitSet,
}

pub(super) struct Cure {
    pub help: String,
    /// Where it goes, if that is known to be one alternative.
    pub alternative: Option<AlternativeId>,
}

/// A `!` in an alternative of the table, after `dot` of its slots.
struct Guard {
    merit: Merit,
    alternative: AlternativeId,
    dot: usize,
    token: TokenId,
}

/// The earlier, the fewer other sentences it is likely to lose.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Merit {
    /// The other reading takes an option of the same alternative here.
    TakesOption,
    /// The other reading has the same rule or item go on here.
    TakesMore,
    /// It is between two items.
    Inside,
    AtEnd,
}

impl Doctor<'_> {
    pub fn cure(&self, shape: Shape, budget: &mut Budget) -> Cure {
        let Question { table, origins, .. } = self.question;
        let [a, b] = self.example.readings.both.each_ref().map(|it| it.alternative.unwrap_or(0));
        let guard = match shape {
            Shape::Cycle | Shape::Operators => None,
            Shape::Alternatives => self.guard(Merit::TakesMore, budget),
            Shape::Split(_) => self.guard(Merit::AtEnd, budget),
        };
        if let Some(guard) = guard {
            return Cure { help: self.describe(&guard), alternative: Some(guard.alternative) };
        }
        let rank = table.alternatives[a as usize].rank;
        let help = match shape {
            Shape::Cycle if table.yielded_by(a).role == Role::Repetition => {
                "the repeated item can be empty; make it match at least one token".into()
            }
            Shape::Cycle => format!(
                "`{}` can derive just itself; make each way round match at least one token",
                words::rule(table, a)
            ),
            Shape::Operators if origins[a as usize] == origins[b as usize] => {
                "give the operator's level an associativity: `#[left]`, `#[right]` or `#[nonassoc]`"
                    .into()
            }
            Shape::Operators => "put `>` before the looser operator, or give their level an \
                                 associativity with `#[left]` or `#[right]`"
                .into(),
            Shape::Alternatives if rank == 0 => {
                "put `#[prefer]` on the alternative that is to win".into()
            }
            Shape::Alternatives => format!(
                "both have the same rank; put `#[prefer({})]` on the alternative that is to win",
                rank.saturating_add(1)
            ),
            Shape::Split(_) => {
                "its items can share this text in two ways; rewrite them so that they cannot".into()
            }
        };
        Cure { help, alternative: None }
    }

    fn guard(&self, least: Merit, budget: &mut Budget) -> Option<Guard> {
        let [a, b] = &self.example.readings.both;
        let mut guards = Vec::new();
        for (own, other) in [(a, b), (b, a)] {
            let is_common = |tree: &Tree| other.descendants().any(|it| it.is_like(tree));
            for tree in own.descendants().filter(|tree| !is_common(tree)) {
                guards
                    .extend((1..=tree.children.len()).filter_map(|dot| self.at(tree, dot, other)));
            }
        }
        guards.retain(|guard| guard.merit <= least);
        guards.sort_by_key(|guard| guard.merit);
        guards.into_iter().take(MOST_GUARDS).find(|guard| self.works(guard, budget))
    }

    /// The `!` that would refuse `tree` after `dot` of its children.
    fn at(&self, tree: &Tree, dot: usize, other: &Tree) -> Option<Guard> {
        let Question { table, origins, .. } = self.question;
        let (alternative, before, after) =
            (tree.alternative?, &tree.children[dot - 1], tree.children.get(dot));
        let token = self.example.sentence.lexemes.get(before.letters.end)?.token;
        // Next to a token of its own, it would refuse the alternative in too many other places.
        let is_in_list = table.yielded_by(alternative).role == Role::Repetition;
        if after.is_some_and(|it| {
            it.alternative.is_none() || before.alternative.is_none() || is_in_list
        }) {
            return None;
        }
        let goes_on = |short: &Tree, is_same: &dyn Fn(&Tree) -> bool| {
            let alike = other.descendants().filter(|it| it.letters.start == short.letters.start);
            let ends = Vec::from_iter(alike.filter(|it| is_same(it)).map(|it| it.letters.end));
            ends.iter().any(|&end| end > short.letters.end) && !ends.contains(&short.letters.end)
        };
        let origin = |it: &Tree| it.alternative.map(|id| origins[id as usize]);
        let is_rule = after.is_none() && tree.rule(table).is_some();
        let has_option = |it: &Tree| origin(it) == origin(tree) && it.children.len() > dot;
        let is_item = before.rule(table).is_none() && before.alternative.is_some();
        let merit = if is_rule && goes_on(tree, &has_option) {
            Merit::TakesOption
        } else if is_rule && goes_on(tree, &|it| it.rule(table) == tree.rule(table))
            || is_item && goes_on(before, &|it| origin(it) == origin(before))
        {
            Merit::TakesMore
        } else if is_in_list {
            return None;
        } else if after.is_some() {
            Merit::Inside
        } else {
            Merit::AtEnd
        };
        Some(Guard { merit, alternative, dot, token })
    }

    fn works(&self, guard: &Guard, budget: &mut Budget) -> bool {
        let (Question { table, origins, .. }, model) = (self.question, &self.machine.model);
        let length = table.alternatives[guard.alternative as usize].slots().len();
        let may_pass = |item: ItemId, letter: Symbol| {
            let (item, production) =
                (model.item(item), model.production(model.item(item).production));
            let is_at_guard = match guard.dot == length && guard.merit != Merit::TakesOption {
                true => item.next.is_none(),
                false => item.dot == guard.dot && production.slots.len() == length,
            };
            !is_at_guard
                || model.letters.token(letter) != guard.token
                || origins[production.alternative as usize] != origins[guard.alternative as usize]
        };
        let Example { sentence, letters, .. } = self.example;
        Chart::new(self.machine, sentence.entry, letters, may_pass, budget).is_ok_and(|chart| {
            let reached = chart.reached();
            !reached.is_empty() && reached.iter().all(|ways| ways.len() == 1)
        })
    }

    fn describe(&self, &Guard { merit, alternative, dot, token }: &Guard) -> String {
        let (table, letters) = (self.question.table, &self.machine.model.letters);
        let tokens = Vec::from_iter(self.disputed.iter().map(|letter| letters.token(letter)));
        let next = match table.lexicon.alphabet {
            Alphabet::Characters if merit <= Merit::TakesMore && tokens.contains(&token) => {
                words::class(&table.lexicon, &tokens)
            }
            _ => words::token(table, token),
        };
        let whole = words::alternative(table, alternative);
        let is_at_end = dot == table.alternatives[alternative as usize].slots().len();
        match merit {
            Merit::TakesOption => format!(
                "let {whole} end only where it cannot go on: write its option `x?` as `(x | !{next})`"
            ),
            _ if is_at_end && table.yielded_by(alternative).role == Role::Rule => {
                format!("put `!{next}` at the end of {whole}")
            }
            _ => format!(
                "put `!{next}` after {} of {whole}",
                words::item(table, alternative, dot - 1)
            ),
        }
    }
}
