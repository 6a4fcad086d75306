//! Lowers items, splicing options, groups and empty repetitions into the alternative around them.
//!
//! `a x? b` becomes `a b | a x b`. The trees and their number are the same, but there is no
//! reduction for the option, and no need to decide on it before the input does.

use super::builder::{Builder, id};
use super::ends::{Demand, Size};
use super::node::{Node, NodeId, Sequence};
use super::plan::{Reading, Source, Take, Type};
use crate::syntax::{Case, Terminal};
use crate::terminals::Spelling;
use pwd_core::table::{Alphabet, Body, Guard, Order, SkipSet, SlotId, TokenId};
use std::collections::HashSet;
use std::rc::Rc;

/// The most alternatives that splicing makes of one. Further items get a nonterminal each.
const MOST_CHOICES: usize = 16;
/// The most slots that a group may bring into the alternative around it.
const LONGEST_SPLICE: usize = 32;

/// One way to write an item, or with a list of readings a sequence, as slots.
#[derive(Clone)]
pub(super) struct Choice<R = Reading> {
    pub slots: Vec<SlotId>,
    pub order: Order,
    /// For a sequence, the number of slots up to the end of each item.
    pub ends: Vec<u32>,
    pub reading: R,
}

/// Whether `ordered` has an option or a repetition take one more item if it can.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Appetite {
    Greedy,
    Lazy,
}

impl Appetite {
    /// The turn of taking one more item.
    pub fn more(self) -> u32 {
        u32::from(self == Self::Lazy)
    }

    /// The turn of stopping.
    pub fn stop(self) -> u32 {
        u32::from(self == Self::Greedy)
    }
}

impl<R> Choice<R> {
    /// With a written choice, whose turn is `turn`, before all its slots.
    pub fn preceded_by(mut self, turn: u32) -> Self {
        self.order.turns.insert(0, (0, turn));
        self
    }

    /// With such a choice after them.
    pub fn followed_by(mut self, turn: u32) -> Self {
        self.order.turns.push((id(self.slots.len()), turn));
        self
    }
}

/// `choices` as those of the alternative `index`, out of `count` in a rule or a group.
pub(super) fn in_turn<R>(choices: Vec<Choice<R>>, index: usize, count: usize) -> Vec<Choice<R>> {
    if count == 1 {
        return choices;
    }
    choices.into_iter().map(|choice| choice.preceded_by(id(index))).collect()
}

impl Choice {
    pub fn empty(reading: Reading) -> Self {
        Self { slots: Vec::new(), order: Order::NONE, ends: Vec::new(), reading }
    }

    pub fn child(slot: SlotId, source: Source, take: Take) -> Self {
        Self {
            slots: vec![slot],
            order: Order::NONE,
            ends: Vec::new(),
            reading: Reading::Child(source, take),
        }
    }
}

/// Each of `prefixes`, followed by each of `choices`.
pub(super) fn product(
    prefixes: &[Choice<Vec<Reading>>],
    choices: &[Choice],
) -> Vec<Choice<Vec<Reading>>> {
    let pairs = prefixes.iter().flat_map(|prefix| choices.iter().map(move |next| (prefix, next)));
    let join = |(prefix, next): (&Choice<Vec<Reading>>, &Choice)| {
        let mut joined = prefix.clone();
        joined.push(next);
        joined
    };
    pairs.map(join).collect()
}

impl Choice<Vec<Reading>> {
    pub const NOTHING: Self =
        Self { slots: Vec::new(), order: Order::NONE, ends: Vec::new(), reading: Vec::new() };

    fn push(&mut self, next: &Choice) {
        self.order.append(id(self.slots.len()), &next.order);
        self.slots.extend(&next.slots);
        self.ends.push(id(self.slots.len()));
        self.reading.push(next.reading.clone());
    }

    /// As one item, whose value is that of the `kept` parts.
    pub fn into_item(self, kept: &[usize]) -> Choice {
        let Self { slots, order, reading: mut parts, .. } = self;
        let reading = match (parts.len(), kept.len()) {
            (1, 1) => parts.remove(0),
            _ => Reading::Sequence { parts, kept: kept.to_vec() },
        };
        Choice { slots, order, ..Choice::empty(reading) }
    }
}

impl Builder<'_, '_> {
    /// The ways to write `items` in a row.
    pub(super) fn sequence(
        &mut self,
        items: &[NodeId],
        demand: Demand,
    ) -> Vec<Choice<Vec<Reading>>> {
        let mut all = Vec::new();
        for case in self.cases(items, demand) {
            let mut prefixes = vec![Choice::NOTHING];
            for (&item, demand) in items.iter().zip(case) {
                match &self.choices_after(prefixes.len(), item, demand)[..] {
                    [only] => prefixes.iter_mut().for_each(|prefix| prefix.push(only)),
                    choices => prefixes = product(&prefixes, choices),
                }
            }
            if self.spend(prefixes.iter().map(|prefix| prefix.slots.len()).sum()) {
                all.extend(prefixes);
            }
        }
        all
    }

    /// The choices for an item that follows `count` others, or its helper if they are too many.
    pub(super) fn choices_after(
        &mut self,
        count: usize,
        node: NodeId,
        demand: Demand,
    ) -> Rc<[Choice]> {
        let choices = self.choices(node, demand);
        if choices.len() <= 1 || count * choices.len() <= MOST_CHOICES {
            return choices;
        }
        Rc::new([self.wrap(node, demand, &choices)])
    }

    pub(super) fn choices(&mut self, node: NodeId, demand: Demand) -> Rc<[Choice]> {
        let demand = self.relevant(node, demand);
        if let Some(choices) = self.choices.get(&(node, demand)) {
            return Rc::clone(choices);
        }
        let is_impossible = demand.size == Size::Vanished && !self.resolved.facts[node].can_vanish;
        let choices = if is_impossible { Vec::new() } else { self.new_choices(node, demand) };
        let choices: Rc<[Choice]> = choices.into();
        self.choices.insert((node, demand), Rc::clone(&choices));
        choices
    }

    fn new_choices(&mut self, node: NodeId, demand: Demand) -> Vec<Choice> {
        let resolved = self.resolved;
        match &resolved.nodes[node] {
            Node::Rule(..) => self.operand(node, demand).into_iter().collect(),
            Node::Group(sequences) => self.group(node, sequences, demand),
            Node::Optional(_) | Node::Repeat(_) => self.suffixed(node, demand, Appetite::Greedy),
            Node::Lazy(item) => self.suffixed(*item, demand, Appetite::Lazy),
            Node::Text(item) => self.with_span(node, *item, demand, |_| Take::Text),
            Node::Spanned(item) => {
                self.with_span(node, *item, demand, |take| Take::Spanned(Box::new(take)))
            }
            // What remains can vanish only if it always does.
            _ if demand.size == Size::Filled => Vec::new(),
            _ => self.atom(node),
        }
    }

    /// An item with no parts. It stands apart so that the frames of the recursion stay small.
    fn atom(&mut self, node: NodeId) -> Vec<Choice> {
        let resolved = self.resolved;
        match &resolved.nodes[node] {
            Node::Terminal(terminal, set) => vec![self.terminal(node, terminal, *set)],
            Node::Token(token) => vec![self.named_token(node, *token)],
            Node::Not(tokens) => self.none_of(node, tokens),
            Node::Only(tokens) => self.one_of(node, tokens),
            Node::Any => vec![self.any(node)],
            Node::Tag(name, variant) => {
                vec![Choice::empty(Reading::Tag((*name).to_owned(), (*variant).to_owned()))]
            }
            Node::Glued => vec![self.guard(node, Guard::Glued)],
            Node::End => vec![self.guard(node, Guard::End)],
            _ => unreachable!("an item with parts, or a name that stands for nothing"),
        }
    }

    fn operand(&mut self, rule: NodeId, demand: Demand) -> Option<Choice> {
        Some(Choice::child(self.operand_slot(rule, demand)?, Source::Rule(rule), Take::Value))
    }

    /// An option or a repetition.
    fn suffixed(&mut self, node: NodeId, demand: Demand, appetite: Appetite) -> Vec<Choice> {
        match self.resolved.nodes[node] {
            Node::Optional(item) => self.optional(item, demand, appetite),
            Node::Repeat(repeat) => self.repetition(node, repeat, demand, appetite),
            _ => unreachable!("`lazy` was checked to hold an option or a repetition"),
        }
    }

    fn optional(&mut self, item: NodeId, demand: Demand, appetite: Appetite) -> Vec<Choice> {
        let absent = (demand.size != Size::Filled)
            .then(|| Choice::empty(Reading::Absent).followed_by(appetite.stop()));
        let present = self.choices_after(1, item, demand);
        let present = present.iter().cloned().map(|Choice { slots, order, reading, .. }| {
            let reading = Reading::Present(Box::new(reading));
            Choice { slots, order, ..Choice::empty(reading) }.preceded_by(appetite.more())
        });
        absent.into_iter().chain(present).collect()
    }

    fn group(&mut self, node: NodeId, sequences: &[Sequence<'_>], demand: Demand) -> Vec<Choice> {
        let lowered: Vec<_> = (sequences.iter().enumerate())
            .map(|(index, s)| in_turn(self.sequence(&s.items, demand), index, sequences.len()))
            .collect();
        if lowered.iter().all(Vec::is_empty) {
            return Vec::new();
        }
        if self.can_splice(sequences, &lowered) {
            let alternatives = sequences.iter().zip(lowered);
            let choices = alternatives.flat_map(|(sequence, choices)| {
                choices.into_iter().map(|choice| choice.into_item(&sequence.kept))
            });
            return choices.collect();
        }
        let (symbol, helper) = self.helper(node);
        for (index, (sequence, choices)) in sequences.iter().zip(lowered).enumerate() {
            self.produce(symbol, Source::Helper(node), index, sequence, choices);
        }
        vec![helper]
    }

    /// An action and a `#[prefer]` need a node of their own. So do alternatives that may begin
    /// alike, or an ambiguity between them would be blamed on more text than the group's.
    fn can_splice(
        &self,
        sequences: &[Sequence<'_>],
        lowered: &[Vec<Choice<Vec<Reading>>>],
    ) -> bool {
        let choices = || lowered.iter().flatten();
        let is_plain = sequences.iter().all(|s| s.action().is_none() && s.written.rank == 0);
        let is_small = choices().count() <= MOST_CHOICES
            && choices().all(|choice| choice.slots.len() <= LONGEST_SPLICE);
        let mut seen = HashSet::new();
        let begin_apart = lowered.iter().all(|choices| {
            let firsts: HashSet<_> = choices.iter().map(|c| self.first_tokens(&c.slots)).collect();
            firsts.into_iter().all(|first| seen.insert(first))
        });
        is_plain && is_small && begin_apart
    }

    fn first_tokens(&self, slots: &[SlotId]) -> Option<&[TokenId]> {
        let symbols = &self.table.slots[*slots.first()? as usize].symbols;
        self.table.nonterminal(*symbols.first()?).is_none().then_some(symbols)
    }

    /// `$item` or `@item`: the item as one symbol, which then pushes its span.
    fn with_span(
        &mut self,
        node: NodeId,
        item: NodeId,
        demand: Demand,
        adapt: fn(Take) -> Take,
    ) -> Vec<Choice> {
        let choices = self.choices(item, demand);
        if !self.resolved.facts[node].is_used || choices.is_empty() {
            return choices.to_vec();
        }
        let mut choice = match &choices[..] {
            [only @ Choice { slots, reading: Reading::Child(..), .. }] if slots.len() == 1 => {
                only.clone()
            }
            _ => self.wrap(item, demand, &choices),
        };
        if let Reading::Child(source, take) = &mut choice.reading {
            *take = adapt(take.clone());
            self.plan.spans.insert(*source);
        }
        vec![choice]
    }

    fn terminal(&mut self, node: NodeId, terminal: &Terminal, set: SkipSet) -> Choice {
        let is_foreign = self.table.lexicon.alphabet == Alphabet::Foreign;
        let take = match terminal {
            _ if is_foreign => Take::Unit,
            Terminal::Literal { text, case: Case::Exact } => Take::Literal(text.clone()),
            Terminal::Literal { text, .. } => Take::TextOr(text.clone()),
            Terminal::Regex(_) | Terminal::Range(..) | Terminal::Prose(_) => Take::Text,
        };
        match self.terminals.spelling_in(terminal, set) {
            Spelling::Empty if is_foreign => Choice::empty(Reading::Unit),
            Spelling::Empty => Choice::empty(Reading::Literal(String::new())),
            Spelling::Token(token) => self.token(node, token, take),
            Spelling::Pattern { pattern, name } => {
                self.leaf(node, Body::Pattern { pattern, name }, take)
            }
            Spelling::Slots(slots) => {
                let slots = slots.into_iter().map(|slot| self.insert_slot(slot)).collect();
                match take {
                    Take::Literal(text) => {
                        Choice { slots, ..Choice::empty(Reading::Literal(text)) }
                    }
                    // Classes of characters push nothing, so their text takes a reduction.
                    _ if self.resolved.facts[node].is_used => {
                        self.leaf(node, Body::Slots(slots), take)
                    }
                    _ => Choice { slots, ..Choice::empty(Reading::Unit) },
                }
            }
        }
    }

    fn named_token(&mut self, node: NodeId, token: TokenId) -> Choice {
        // Only a reduction gives such a token a span, so `@` and `$` must not take it for a child.
        if self.table.lexicon.is_textless(token) {
            return Choice { reading: Reading::Unit, ..self.token(node, token, Take::Unit) };
        }
        let literal = self.table.lexicon.tokens[token as usize].literal.clone();
        let take = match self.plan.types[self.types[node]] {
            Type::Text => literal.map_or(Take::Text, Take::TextOr),
            Type::Span => Take::Span,
            _ => Take::Value,
        };
        self.token(node, token, take)
    }

    fn token(&mut self, node: NodeId, token: TokenId, take: Take) -> Choice {
        let slot = self.token_slot(token);
        self.child(node, slot, Source::Token(token), take)
    }

    pub(super) fn guard(&mut self, node: NodeId, guard: Guard) -> Choice {
        self.leaf(node, Body::Guard(guard), Take::Unit)
    }
}
