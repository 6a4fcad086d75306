//! Lowers rules, with precedence that holds at any depth.
//!
//! An operand stands [`Between`] two operators. An alternative that begins with its own rule must
//! be at least as tight as the one on the left, and one that ends in it, as the one on the right;
//! its own operands then stand between it and those. Alternatives that ask the same of their
//! operands are one nonterminal, and an operand is the *set* of those that may stand there, so no
//! reduction passes a value from level to level.

use super::builder::{Builder, Pending};
use super::climbing;
use super::ends::{Demand, Edge, Reach, Side};
use super::node::{Node, NodeId, Repeat, Sequence};
use crate::syntax::Associativity;
use pwd_core::table::{Role, SlotId, SymbolId};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// The strengths of the operators on either side of an operand. 0 is the loosest level, or none.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Between {
    left: u32,
    right: u32,
}

/// Some alternatives of a rule by their indices, each with what is asked of its ends.
pub(super) type Members = Vec<(usize, Demand)>;

/// An alternative, as precedence sees it.
#[derive(Clone, Copy)]
struct Operator {
    strength: u32,
    associativity: Option<Associativity>,
    left: End,
    right: End,
    is_chain: bool,
}

/// The alternatives of one rule.
pub(super) struct Operators {
    list: Vec<Operator>,
    /// For each side, the strengths of those that can have an operand there and none at the other.
    one_sided: [BTreeSet<u32>; 2],
}

/// Whether an end of an alternative is its own rule.
#[derive(Clone, Copy, PartialEq)]
enum End {
    Never,
    Sometimes,
    Always,
}

impl Between {
    /// For an operand that is at both ends of its alternative.
    pub fn tightest(self, other: Self) -> Self {
        Self { left: self.left.max(other.left), right: self.right.max(other.right) }
    }
}

impl Operators {
    fn new(list: Vec<Operator>) -> Self {
        let one_sided =
            [(Side::Left, Side::Right), (Side::Right, Side::Left)].map(|(side, other)| {
                let is_one_sided =
                    |it: &&Operator| it.end(side) != End::Never && it.end(other) != End::Always;
                list.iter().filter(is_one_sided).map(|operator| operator.strength).collect()
            });
        Self { list, one_sided }
    }

    /// How many different places its operands can stand in, at most. With prefix and postfix
    /// operators on every level, that is the square of the levels.
    fn place_count(&self) -> usize {
        let count = |side: Side| -> usize {
            let facing = self.list.iter().filter(|it| it.end(side) != End::Never);
            let grips: BTreeSet<_> = facing.map(|it| (it.strength, it.grip(side))).collect();
            let looser = |strength| self.one_sided[side as usize].range(..strength).count();
            grips.into_iter().map(|(strength, _)| 1 + looser(strength)).sum()
        };
        count(Side::Left) + count(Side::Right)
    }
}

impl Operator {
    fn end(self, side: Side) -> End {
        if side == Side::Left { self.left } else { self.right }
    }

    /// How strongly it holds its operand at `side`.
    fn grip(self, side: Side) -> u32 {
        let nests = match self.associativity {
            None => true,
            Some(Associativity::Left) => side == Side::Left,
            Some(Associativity::Right) => side == Side::Right,
            Some(Associativity::Nonassoc) => false,
        };
        self.strength + u32::from(!nests)
    }

    /// What it asks of its ends when it stands in `between`, if it may stand there.
    fn demand(self, rule: NodeId, between: Between, all: &Operators) -> Option<Demand> {
        let edge = |side: Side, outer: u32| match (self.end(side), self.strength >= outer) {
            (End::Never, _) => Some(None),
            (End::Always, false) => None,
            (End::Sometimes, false) => Some(Some(Edge { rule, operand: None })),
            (_, true) => Some(Some(Edge { rule, operand: Some(self.operand(side, outer, all)) })),
        };
        let link = Between { left: self.grip(Side::Right), right: self.grip(Side::Left) };
        Some(Demand {
            left: edge(Side::Left, between.left)?,
            right: edge(Side::Right, between.right)?,
            links: self.is_chain.then_some(Edge { rule, operand: Some(link) }),
            ..Demand::default()
        })
    }

    /// Where its operand at `side` stands, with an operator of strength `outer` beyond it.
    ///
    /// Inside that operand, `outer` only matters to looser operators that have no operand facing
    /// this one. It is rounded up to the next of these, so that most copies coincide.
    fn operand(self, side: Side, outer: u32, all: &Operators) -> Between {
        let next = all.one_sided[side as usize].range(outer..).next();
        let outer = next.map_or(self.strength, |&strength| strength.min(self.strength));
        match side {
            Side::Left => Between { left: outer, right: self.grip(side) },
            Side::Right => Between { left: self.grip(side), right: outer },
        }
    }
}

impl Builder<'_, '_> {
    /// The slot for `rule` under `demand`, unless that forbids the rule itself.
    pub(super) fn operand_slot(&mut self, rule: NodeId, demand: Demand) -> Option<SlotId> {
        let mut outer = if demand.is_passed_on { demand } else { Demand::default() };
        for edge in [&mut outer.left, &mut outer.right, &mut outer.links] {
            edge.take_if(|edge| edge.rule == rule);
        }
        let mut own = demand.left.into_iter().chain(demand.right).filter(|edge| edge.rule == rule);
        let between = own.try_fold(Between::default(), |b, it| Some(b.tightest(it.operand?)))?;
        Some(self.slot_under(rule, between, outer))
    }

    /// The slot for `rule` where it stands in `between`.
    pub(super) fn rule_slot(&mut self, rule: NodeId, between: Between) -> SlotId {
        self.slot_under(rule, between, Demand::default())
    }

    /// The same, where another rule asks `outer` of the ends of its alternatives.
    fn slot_under(&mut self, rule: NodeId, between: Between, outer: Demand) -> SlotId {
        if let Some(&slot) = self.rule_slots.get(&(rule, between, outer)) {
            return slot;
        }
        let mut symbols = Vec::new();
        for mut members in self.partition(rule, between) {
            for (index, demand) in &mut members {
                let both = Demand {
                    left: demand.left.or(outer.left),
                    right: demand.right.or(outer.right),
                    links: demand.links.or(outer.links),
                    ..*demand
                };
                *demand = self.aimed_at(&self.resolved.bodies[&rule][*index], both);
            }
            symbols.push(self.rule_symbol(rule, members));
        }
        let slot = self.slot(symbols);
        self.rule_slots.insert((rule, between, outer), slot);
        slot
    }

    /// The alternatives that may stand in `between`, divided into nonterminals.
    fn partition(&mut self, rule: NodeId, between: Between) -> Vec<Members> {
        let body = &self.resolved.bodies[&rule];
        if !body.iter().any(|s| s.written.has_precedence()) || !self.spend(body.len()) {
            return vec![(0..body.len()).map(|index| (index, Demand::default())).collect()];
        }
        // A preferred alternative must meet its rivals in one node of the forest.
        let is_whole = body.iter().any(|sequence| sequence.written.rank != 0);
        let operators = self.operators(rule);
        let mut parts: Vec<Members> = vec![Members::new()];
        let mut part_of = HashMap::from([((0, None, None), 0)]);
        for (index, operator) in operators.list.iter().enumerate() {
            let Some(demand) = operator.demand(rule, between, &operators) else { continue };
            let key = if is_whole || demand == Demand::default() {
                (0, None, None)
            } else {
                (operator.strength, demand.left, demand.right)
            };
            let part = *part_of.entry(key).or_insert(parts.len());
            parts.resize(parts.len().max(part + 1), Members::new());
            parts[part].push((index, demand));
        }
        // The first part stays, even if empty, where it is all that the slot has.
        if parts.len() > 1 {
            parts.retain(|members| !members.is_empty());
        }
        parts
    }

    fn operators(&mut self, rule: NodeId) -> Rc<Operators> {
        if let Some(operators) = self.operators.get(&rule) {
            return Rc::clone(operators);
        }
        let body = &self.resolved.bodies[&rule];
        let loosest = body.iter().map(|sequence| sequence.written.level).max().unwrap_or(0);
        let operators = body.iter().map(|sequence| {
            let seen = self.seen_through(sequence, rule);
            Operator {
                strength: loosest - sequence.written.level,
                associativity: sequence.written.associativity,
                left: self.end(&seen, rule, Side::Left),
                right: self.end(&seen, rule, Side::Right),
                is_chain: seen.iter().any(|sequence| self.is_chain(sequence, rule)),
            }
        });
        let mut operators: Vec<Operator> = operators.collect();
        if let Node::Rule(index, _) = self.resolved.nodes[rule]
            && self.grammar.rules[index].attributes.climbing
        {
            for (operator, sequence) in operators.iter_mut().zip(body) {
                let (left, right) =
                    climbing::operands(&self.grammar.rules[index], sequence.written);
                let [left, right] =
                    [left, right].map(|it| if it { End::Always } else { End::Never });
                *operator = Operator { left, right, is_chain: false, ..*operator };
            }
        }
        let operators = Rc::new(Operators::new(operators));
        // Each place gets a demand on each alternative. Paid for first, too many fail at once.
        self.spend(operators.place_count().saturating_mul(body.len() * Demand::PARTS));
        self.operators.insert(rule, Rc::clone(&operators));
        operators
    }

    fn end(&mut self, sequences: &[&Sequence<'_>], rule: NodeId, side: Side) -> End {
        let reach = sequences.iter().fold(Reach::default(), |reach, Sequence { items, .. }| {
            let vanished = Reach { operand: false, other: self.resolved.all_can_vanish(items) };
            reach.or(vanished).or(self.reach_of_sequence(items, rule, side))
        });
        match (reach.operand, reach.other) {
            (false, _) => End::Never,
            (true, true) => End::Sometimes,
            (true, false) => End::Always,
        }
    }

    /// Whether `sequence` is like `e ("<" e)+`. Each element is then an operator that could have
    /// begun the alternative, so an operand before one is not in the middle, but between two.
    pub(super) fn is_chain(&mut self, sequence: &Sequence<'_>, rule: NodeId) -> bool {
        let [first, rest] = sequence.items[..] else { return false };
        let (first, rest) = (self.bare(first), self.bare(rest));
        let repeats = matches!(
            self.resolved.nodes[rest],
            Node::Repeat(Repeat { separator: None, min: 0 | 1, max: None, .. })
        );
        first == rule && repeats && self.reach_of_sequence(&[rest], rule, Side::Right).operand
    }

    /// The nonterminal for `members`. It is filled later, so that rules are lowered without recursion.
    fn rule_symbol(&mut self, node: NodeId, members: Members) -> SymbolId {
        let key = (node, members);
        if let Some(&symbol) = self.rule_symbols.get(&key) {
            return symbol;
        }
        let Node::Rule(rule, _) = self.resolved.nodes[node] else { unreachable!("not a rule") };
        let symbol = self.nonterminal_in(rule, Role::Rule);
        let index = symbol as usize - self.table.token_count();
        self.table.nonterminals[index].whole = *self.wholes.entry(node).or_insert(symbol);
        self.pending.push_back(Pending { rule, node, symbol, members: key.1.clone() });
        self.rule_symbols.insert(key, symbol);
        symbol
    }
}
