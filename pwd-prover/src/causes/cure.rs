//! Answers what advice on an ambiguity asks, from the chart of an example.

use super::shape::Shape;
use super::{Example, words};
use crate::budget::Budget;
use crate::model::{ItemId, Symbol};
use crate::pairs::Machine;
use crate::witness::{Chart, Node, SENTENCE_STEPS, Way};
use pwd_core::advice::{self, Ban, Evidence, Phrase, PhraseId, Phrases};
use pwd_core::bits::BitSet;
use pwd_core::hash::{Map, Set};
use pwd_core::table::{Alphabet, AlternativeId, Role, Table, TokenId, Written};
use std::ops::Range;

pub(super) struct Patient<'a> {
    pub table: &'a Table,
    pub machine: &'a Machine,
    pub example: &'a Example,
    /// All the letters before which the example's dispute arises.
    pub disputed: &'a BitSet,
}

struct ChartEvidence<'a> {
    patient: &'a Patient<'a>,
    chart: Chart<'a>,
}

impl<'a> Patient<'a> {
    /// The changes to the grammar that would keep one reading.
    pub fn help(&self, written: &Written, shape: Shape) -> String {
        let ways = &self.example.readings.ways;
        let top = self.alternative(&ways[0]);
        let rule = words::rule(self.table, top);
        if shape == Shape::Cycle {
            return advice::cure_for_cycle(self.table.yielded_by(top).role, rule);
        }
        let chart = self.chart(|_, _| true).expect("these steps were enough to find the example");
        let readings = ways.each_ref().map(|way| self.phrases(&chart, &[way]));
        let evidence = &mut ChartEvidence { patient: self, chart };
        advice::cures(written, rule, &readings, evidence).join("; or ")
    }

    fn chart(&self, may_pass: impl Fn(ItemId, Symbol) -> bool) -> Option<Chart<'a>> {
        let Example { sentence, letters, .. } = self.example;
        let budget = &mut Budget::new(SENTENCE_STEPS);
        Chart::new(self.machine, sentence.entry, letters, may_pass, budget).ok()
    }

    fn alternative(&self, way: &Way) -> AlternativeId {
        self.machine.model.production(way.production).alternative
    }

    /// The reading that begins with `ways`, each of which is the only child of the one before.
    fn phrases(&self, chart: &Chart<'_>, ways: &[&Way]) -> Phrases<'a> {
        let table = self.table;
        // Each node that has been met, with the rule above it, and whether one above it is disputed.
        let mut nodes =
            vec![(ways[0].node, table.yielded_by(self.alternative(ways[0])).rule, false)];
        let mut known: Map<Node, PhraseId> = Map::default();
        let mut all = Vec::new();
        while let Some(&(node, outer, is_disputed)) = nodes.get(all.len()) {
            let own = chart.ways(node);
            let way = ways.get(all.len()).copied().unwrap_or(&own[0]);
            let (alternative, is_disputed) = (self.alternative(way), is_disputed || own.len() > 1);
            let made = table.yielded_by(alternative);
            let rule = if made.role == Role::Rule { made.rule } else { outer };
            let mut add = |child: Node| {
                nodes.push((child, rule, is_disputed));
                nodes.len() - 1
            };
            // The children of a pattern are the model's own.
            let count = table.alternatives[alternative as usize].slots().len();
            let slots = way.children[..count].iter().map(|&child| match child {
                _ if self.machine.model.is_letter(child.symbol) => (child.end, None),
                _ if all.len() + 1 < ways.len() => (child.end, Some(add(child))),
                _ => (child.end, Some(*known.entry(child).or_insert_with(|| add(child)))),
            });
            let (tokens, slots) = (node.start..node.end, slots.collect());
            all.push(Phrase { alternative, rule, tokens, slots, is_disputed });
        }
        Phrases { table, all }
    }
}

impl Evidence for ChartEvidence<'_> {
    fn token(&self, index: usize) -> Option<TokenId> {
        self.patient.example.sentence.lexemes.get(index).map(|lexeme| lexeme.token)
    }

    fn quote(&self, tokens: Range<usize>) -> String {
        format!("`{}`", words::tokens(self.patient.table, tokens.filter_map(|it| self.token(it))))
    }

    /// With no lexer, a longest match has to refuse every character that could go on with it.
    fn banned(&self, index: usize, is_last: bool) -> String {
        let Patient { table, machine, example, disputed } = self.patient;
        let token = example.sentence.lexemes[index].token;
        let tokens = Vec::from_iter(disputed.iter().map(|it| machine.model.letters.token(it)));
        match table.lexicon.alphabet {
            Alphabet::Characters if is_last && tokens.contains(&token) => {
                words::class(&table.lexicon, &tokens)
            }
            _ => words::token(table, token),
        }
    }

    fn is_cyclic(&self, alternative: AlternativeId) -> bool {
        let Machine { model, facts, .. } = self.patient.machine;
        facts.cyclic_productions.iter().any(|id| model.production(id).alternative == alternative)
    }

    fn under_references(&self, written: &Written) -> [Phrases<'_>; 2] {
        let (patient, reached) = (self.patient, self.chart.reached());
        let ways = &patient.example.readings.ways;
        let is_operator = |way: &Way| {
            let made = patient.table.yielded_by(patient.alternative(way));
            made.role == Role::Rule && written.operator_rules.binary_search(&made.rule).is_ok()
        };
        let reference_to = |inner: &&Way| {
            let mut outers = reached.iter().flatten().filter(|way| way.children == [inner.node]);
            let variant = |way: &Way| written.variants.get(&patient.alternative(way));
            outers.find(|way| is_operator(inner) && variant(way).is_some_and(|it| it.ends == [1]))
        };
        let above = std::iter::successors(reference_to(&&ways[0]), reference_to);
        let mut above = Vec::from_iter(above.take(written.operator_rules.len()));
        above.reverse();
        ways.each_ref().map(|way| patient.phrases(&self.chart, &[&above[..], &[way]].concat()))
    }

    fn whole_input(&self) -> Phrases<'_> {
        self.patient.phrases(&self.chart, &[&self.chart.reached()[0][0]])
    }

    fn survives(&mut self, ban: Ban, written: &Written) -> bool {
        let model = &self.patient.machine.model;
        let places: Set<(AlternativeId, usize)> = ban.places(self.patient.table, written).collect();
        let may_pass = |item: ItemId, letter: Symbol| {
            let item = model.item(item);
            model.letters.token(letter) != ban.token
                || !places.contains(&(model.production(item.production).alternative, item.dot))
        };
        self.patient.chart(may_pass).is_some_and(|chart| !chart.reached().is_empty())
    }
}
