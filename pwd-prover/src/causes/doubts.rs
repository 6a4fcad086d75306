//! Describes the disputes that were settled neither way.

use super::words;
use crate::automaton::{Automaton, Conflict, Dispute, Intent, StateId};
use crate::model::{Symbol, Weight};
use crate::pairs::Machine;
use crate::{Cause, Question};
use pwd_core::components::components;
use pwd_core::table::AlternativeId;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// The letters of a prefix that are shown, and the symbols that are expanded to find them.
const LONGEST_PREFIX: usize = 24;
const MOST_EXPANSIONS: usize = 1_000;

pub(crate) struct Doubt {
    pub dispute: Dispute,
    /// The index of the conflict to show.
    pub conflict: usize,
    /// A sentence with two readings that was not confirmed.
    pub refused: Option<Vec<Symbol>>,
    /// False if the steps ran out before it was looked at.
    pub is_tried: bool,
}

/// One cause for each set of doubts that share an alternative, or are between the same two rules.
pub(super) fn causes(question: Question<'_>, machine: &Machine, doubts: Vec<Doubt>) -> Vec<Cause> {
    let (doubts, untried): (Vec<_>, Vec<_>) = doubts.into_iter().partition(|it| it.is_tried);
    let links = doubts.iter().map(|it| it.dispute.origins.map(|origin| origin as u32));
    let mut first_between = BTreeMap::new();
    let peers = doubts.iter().map(|it| {
        let origin = it.dispute.origins[0] as u32;
        let alternatives =
            it.shown().productions.map(|id| machine.model.production(id).alternative);
        let mut rules = alternatives.map(|id| question.table.yielded_by(id).rule);
        rules.sort_unstable();
        // Two doubts within one large rule need have nothing to do with each other.
        [
            origin,
            if rules[0] == rules[1] {
                origin
            } else {
                *first_between.entry(rules).or_insert(origin)
            },
        ]
    });
    let edges: Vec<_> = links.chain(peers).flat_map(|[a, b]| [(a, b), (b, a)]).collect();
    let component = components(question.origins.iter().max().map_or(0, |it| it + 1), &edges);
    let mut related: BTreeMap<u32, Vec<Doubt>> = BTreeMap::new();
    for doubt in doubts {
        related.entry(component[doubt.dispute.origins[0]]).or_default().push(doubt);
    }
    let paths = if related.is_empty() { Vec::new() } else { lightest_paths(machine) };
    let describe = |mut doubts: Vec<Doubt>| {
        doubts.sort_by_key(|it| (it.refused.is_none(), paths[it.shown().state as usize].0));
        describe(question, machine, &doubts, &paths)
    };
    let mut causes: Vec<Cause> = related.into_values().map(describe).collect();
    causes.extend((!untried.is_empty()).then(|| Cause {
        message: format!("the limit on steps left {} more places untried", untried.len()),
        help: "settle the others, and try again".into(),
        alternatives: Vec::new(),
        sentence: None,
    }));
    causes
}

impl Doubt {
    fn shown(&self) -> &Conflict {
        &self.dispute.conflicts[self.conflict]
    }
}

/// The first doubt is spelt out, and the others add their alternatives.
fn describe(question: Question<'_>, machine: &Machine, doubts: &[Doubt], paths: &[Path]) -> Cause {
    let (table, model, conflict) = (question.table, &machine.model, doubts[0].shown());
    let spell = |letters: &[Symbol]| {
        words::tokens(table, letters.iter().map(|&letter| model.letters.token(letter)))
    };
    let alternative_of = |production| model.production(production).alternative;
    let place = match prefix(machine, paths, conflict.state) {
        (letters, true) if letters.is_empty() => "at the start".into(),
        (letters, true) => format!("after `{}`", spell(&letters)),
        (letters, false) => format!("after `... {}`", spell(&letters)),
    };
    let next = conflict.next.iter().min_by_key(|&letter| machine.facts.weight(letter));
    let next = words::next_token(table, next.map_or(0, |letter| model.letters.token(letter)));
    let [ending, other] =
        conflict.productions.map(|it| words::alternative(table, alternative_of(it)));
    let choice = match conflict.intents[1] {
        Intent::Read if ending == other => format!("{ending} can end or go on"),
        Intent::Read => format!("{ending} can end, or {other} can go on"),
        Intent::Reduce(_) if ending == other => format!("{ending} can end in two ways"),
        Intent::Reduce(_) => format!("{ending} can end, and so can {other}"),
    };
    let help = match &doubts[0].refused {
        Some(letters) => format!(
            "the tokens `{}` have two readings, but no text was found that gives them; if the lexer \
             rules them out, let the rules do so too",
            spell(&letters[..letters.len() - 1])
        ),
        None => {
            "no sentence with two readings was found, so there may be none; for a proof, let the \
                 two share a rule up to where they differ, or let `!` choose by the next token"
                .into()
        }
    };
    let mut alternatives: Vec<AlternativeId> = Vec::new();
    for id in doubts.iter().flat_map(|it| it.shown().productions).map(alternative_of) {
        let origin = |id: AlternativeId| question.origins[id as usize];
        if alternatives.iter().all(|&known| origin(known) != origin(id)) {
            alternatives.push(id);
        }
    }
    let message = format!("cannot rule out two readings: {place} and before {next}, {choice}");
    Cause { message, help, alternatives, sentence: None }
}

/// The weight of the lightest path to a state, and its last edge: a state and a symbol.
type Path = (Weight, Option<(StateId, Symbol)>);

fn lightest_paths(Machine { model, facts, automaton }: &Machine) -> Vec<Path> {
    let Automaton { states } = automaton;
    let mut paths = vec![(Weight::NEVER, None); states.len()];
    paths[..model.starts.len()].fill((Weight::ZERO, None));
    let starts = 0..model.starts.len() as StateId;
    let mut queue: BinaryHeap<_> = starts.map(|state| Reverse((Weight::ZERO, state))).collect();
    while let Some(Reverse((weight, from))) = queue.pop() {
        if weight > paths[from as usize].0 {
            continue;
        }
        for &(symbol, to) in &automaton.state(from).edges {
            let weight = weight + facts.weight(symbol);
            if weight < paths[to as usize].0 {
                paths[to as usize] = (weight, Some((from, symbol)));
                queue.push(Reverse((weight, to)));
            }
        }
    }
    paths
}

/// The last letters of a shortest prefix that reaches `state`, and whether they are all.
fn prefix(
    Machine { model, facts, .. }: &Machine,
    paths: &[Path],
    state: StateId,
) -> (Vec<Symbol>, bool) {
    let edges = std::iter::successors(paths[state as usize].1, |it| paths[it.0 as usize].1);
    let mut symbols: Vec<Symbol> = edges.map(|(_, symbol)| symbol).collect();
    symbols.reverse();
    let mut letters = Vec::new();
    for _ in 0..MOST_EXPANSIONS {
        let Some(symbol) = symbols.pop_if(|_| letters.len() < LONGEST_PREFIX) else { break };
        let productions = facts.productions_of[symbol as usize].iter();
        match productions.min_by_key(|&&id| facts.of_production(model, id).weight) {
            None => letters.push(symbol),
            Some(&id) => symbols.extend(model.production(id).slots.iter().filter_map(|&slot| {
                model.slots[slot as usize].iter().min_by_key(|&&it| facts.weight(it))
            })),
        }
    }
    letters.reverse();
    (letters, symbols.is_empty())
}
