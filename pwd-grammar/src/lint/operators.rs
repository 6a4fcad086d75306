//! Finds levels with no associativity on which two alternatives compete for an operand.

use super::{Linter, is_allowed};
use crate::check::expansion::{Node, Shape};
use crate::diagnostic::{Report, lints};
use crate::syntax::{Alternative, Rule};
use std::collections::HashMap;

/// A sentence shows no more elements of one repetition than this.
const MOST_REPEATS: u32 = 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    First,
    Last,
}

/// An alternative with its own rule at one end.
struct Operator<'a> {
    alternative: &'a Alternative,
    /// The words of a sentence of it, without that operand.
    rest: Vec<String>,
}

impl<'a> Linter<'_, 'a> {
    pub(super) fn check_operators(&self, report: &mut Report) {
        for (own, rule) in self.grammar.rules.iter().enumerate() {
            let bodies = self.expansion.bodies[own].iter().copied();
            let alternatives: Vec<_> = rule.alternatives.iter().zip(bodies).collect();
            for level in alternatives.chunk_by(|(a, _), (b, _)| a.level == b.level) {
                self.check_level(rule, own, level, report);
            }
        }
    }

    fn check_level(
        &self,
        rule: &Rule,
        own: Node,
        level: &[(&'a Alternative, Node)],
        report: &mut Report,
    ) {
        let lint = lints::MISSING_ASSOCIATIVITY;
        let first = level[0].0;
        if first.associativity.is_some()
            || is_allowed(lint, self.grammar, &[&rule.attributes, &first.attributes])
        {
            return;
        }
        let operators = |end: End| -> Vec<Operator> {
            let operator = |&(alternative, body): &(&'a Alternative, Node)| {
                let seen = self.seen_through(body, own, |it| it.attributes.operator.is_some());
                let mut rests =
                    seen.into_iter().filter_map(|it| self.without_operand(it.0, own, end));
                let rest = rests.find(|rest| !rest.is_empty())?;
                let is_open = self.shortest.is_productive(body)
                    && !is_allowed(lint, self.grammar, &[&alternative.attributes]);
                is_open.then_some(Operator { alternative, rest })
            };
            level.iter().filter_map(operator).collect()
        };
        let (befores, afters) = (operators(End::Last), operators(End::First));
        // Different ranks settle it.
        let by_rank: HashMap<_, _> =
            afters.iter().rev().map(|it| (it.alternative.rank, it)).collect();
        let rivals = befores.iter().find_map(|it| Some((it, *by_rank.get(&it.alternative.rank)?)));
        let Some((before, after)) = rivals else { return };
        let (a, x, b) = (before.rest.join(" "), self.operand(own).join(" "), after.rest.join(" "));
        let message = format!(
            "this operator has no associativity: `{a} {x} {b}` is both `({a} {x}) {b}` and \
             `{a} ({x} {b})`"
        );
        let help = "put `#[left]` or `#[right]` on the first alternative of its level to choose \
                    one, or `#[nonassoc]` to refuse both; `>` begins a looser level";
        report.warning(lint, &after.alternative.place, message, help.to_owned());
    }

    /// Whether the alternative `body` can have the rule `own` at `end`, and something else too.
    pub(super) fn has_operand(&self, body: Node, own: Node, end: End) -> bool {
        self.without_operand(body, own, end).is_some_and(|rest| !rest.is_empty())
    }

    /// A short sentence of the rule `own` that is not empty, or else its name.
    fn operand(&self, own: Node) -> Vec<String> {
        let sentence = self.shortest.sentence(self.expansion, own).filter(|it| !it.is_empty());
        sentence.unwrap_or_else(|| vec![self.written(own)])
    }

    fn words(&self, node: Node, own: Node) -> Vec<String> {
        if node == own {
            return self.operand(own);
        }
        self.shortest.sentence(self.expansion, node).unwrap_or_else(|| vec![self.written(node)])
    }

    /// If `node` can have the rule `own` at `end`, the words of the rest of it.
    fn without_operand(&self, node: Node, own: Node, end: End) -> Option<Vec<String>> {
        match &self.expansion.shapes[node] {
            Shape::Instance(..) => (node == own).then(Vec::new),
            Shape::Terminal(_) | Shape::Opaque(_) | Shape::Guard => None,
            Shape::Choice(parts) => parts.iter().find_map(|&it| self.without_operand(it, own, end)),
            Shape::Sequence(parts) => self.sequence_without_operand(parts, own, end),
            Shape::Repeat(repeat) if repeat.max == Some(0) => None,
            Shape::Repeat(repeat) => {
                let inner = self.without_operand(repeat.item, own, end)?;
                let copies = (1..repeat.min.min(MOST_REPEATS)).map(|_| repeat.item);
                Some(self.joined(inner, copies, own, end))
            }
        }
    }

    /// `outer` at `end`, and then the words of `others`.
    fn joined(
        &self,
        outer: Vec<String>,
        others: impl Iterator<Item = Node>,
        own: Node,
        end: End,
    ) -> Vec<String> {
        let others = others.flat_map(|node| self.words(node, own)).collect();
        if end == End::First { [outer, others] } else { [others, outer] }.concat()
    }

    /// Looks past what can be left out, but not past a guard, which may be there to settle this.
    fn sequence_without_operand(
        &self,
        mut parts: &[Node],
        own: Node,
        end: End,
    ) -> Option<Vec<String>> {
        loop {
            let split = if end == End::First { parts.split_first() } else { parts.split_last() };
            let (&outermost, others) = split?;
            if let Some(inner) = self.without_operand(outermost, own, end) {
                return Some(self.joined(inner, others.iter().copied(), own, end));
            }
            let shape = &self.expansion.shapes[outermost];
            if !self.shortest.is_nullable(outermost)
                || matches!(shape, Shape::Guard | Shape::Instance(..))
            {
                return None;
            }
            parts = others;
        }
    }
}
