//! Finds an `#[operator]` that no level uses, and a level that does nothing: for the lack of one, or
//! inside one.

use super::operators::End;
use super::{Linter, is_allowed};
use crate::check::expansion::{Node, Shape};
use crate::diagnostic::{Report, lints};
use crate::syntax::{Alternative, Rule};
use std::collections::HashSet;

/// The search for the ends of one alternative looks into no more rules than this.
const MOST_RULES: usize = 256;

impl Linter<'_, '_> {
    /// Reports each `#[operator]` that no rule with precedence leads to.
    pub(super) fn check_operator_rules(&self, report: &mut Report) {
        let nodes = 0..self.expansion.shapes.len();
        let mut pending: Vec<Node> =
            nodes.filter(|&node| self.rule(node).is_some_and(Rule::has_precedence)).collect();
        let (mut seen, mut used) = (HashSet::new(), HashSet::new());
        while let Some(node) = pending.pop() {
            for inner in self.expansion.bodies[node].iter().filter_map(|&it| self.lone_rule(it)) {
                if let Some(rule) = self.rule(inner).filter(|it| it.attributes.operator.is_some())
                    && seen.insert(inner)
                {
                    used.insert(&rule.name.text);
                    pending.push(inner);
                }
            }
        }
        for Rule { name, attributes, .. } in &self.grammar.rules {
            if let Some(place) = attributes.operator.as_ref().filter(|_| !used.contains(&name.text))
            {
                let name = &name.text;
                let message = format!("no level of precedence uses the operator `{name}`");
                let help = format!(
                    "make `{name}` a whole alternative of a rule with levels, as in \
                     `expr = atom > #[left] {name};`, or remove `#[operator]`"
                );
                report.error(place, message, help);
            }
        }
    }

    /// Warns of each alternative that is just a rule with an operand that precedence cannot see.
    pub(super) fn check_hidden_operators(&self, report: &mut Report) {
        let lint = lints::HIDDEN_OPERATOR;
        // A climbing rule has asked that only its bare name be an operand.
        let is_checked = |rule: &Rule| rule.has_precedence() && !rule.attributes.climbing;
        for (own, rule) in self.grammar.rules.iter().enumerate().filter(|it| is_checked(it.1)) {
            let bodies = self.expansion.bodies[own].iter().copied();
            let all: Vec<(&Alternative, Node)> = rule.alternatives.iter().zip(bodies).collect();
            // An operand is in dispute only if an alternative of the same rank can face it.
            let ranks = [End::Last, End::First].map(|end| -> HashSet<i32> {
                let is_open = |body| {
                    let mut ends = self.seen_through(body, own, |_| true).into_iter();
                    ends.any(|(inner, _)| self.has_operand(inner, own, end))
                };
                all.iter().filter(|it| is_open(it.1)).map(|it| it.0.rank).collect()
            });
            for (alternative, body) in all {
                let is_disputed = |inner: Node| {
                    [End::First, End::Last].into_iter().zip(&ranks).any(|(end, facing)| {
                        facing.contains(&alternative.rank) && self.has_operand(inner, own, end)
                    })
                };
                let mut ends = self.seen_through(body, own, |_| true).into_iter();
                if let Some(hider) = ends.find_map(|(it, hider)| hider.filter(|_| is_disputed(it)))
                    && !is_allowed(lint, self.grammar, &[&rule.attributes, &alternative.attributes])
                {
                    let (own, hider) = (&rule.name.text, &self.grammar.rules[hider].name.text);
                    let message = format!(
                        "this level does nothing for `{hider}`: precedence does not see the \
                         `{own}` at its end"
                    );
                    let help = format!("put `#[operator]` on the rule `{hider}`");
                    report.warning(lint, &alternative.place, message, help);
                }
            }
        }
    }

    /// Warns of the first level of each operator rule that has no operand of that rule to act on.
    pub(super) fn check_inner_levels(&self, report: &mut Report) {
        let lint = lints::HIDDEN_OPERATOR;
        let rules = self.grammar.rules.iter().enumerate();
        for (own, rule) in rules.filter(|it| it.1.attributes.operator.is_some()) {
            let bodies = self.expansion.bodies[own].iter().copied();
            let all: Vec<(&Alternative, Node)> = rule.alternatives.iter().zip(bodies).collect();
            let is_open = |&(_, body): &(&Alternative, Node)| {
                self.seen_through(body, own, |_| true).into_iter().any(|(inner, _)| {
                    [End::First, End::Last].into_iter().any(|end| self.can_end_in(inner, own, end))
                })
            };
            let idle = all.chunk_by(|a, b| a.0.level == b.0.level).find(|level| {
                let first = level[0].0;
                first.has_precedence()
                    && !level.iter().any(is_open)
                    && !is_allowed(lint, self.grammar, &[&rule.attributes, &first.attributes])
            });
            if let Some(level) = idle {
                let name = &rule.name.text;
                let message = format!(
                    "this level does nothing: the alternatives of the operator `{name}` take the \
                     level of the reference to it"
                );
                let help = "give each level an operator rule of its own, and put the `>` and the \
                            associativity before the reference to that";
                report.warning(lint, &level[0].0.place, message, help.to_owned());
            }
        }
    }

    /// Whether `node` may have the rule `own` at `end`, past guards and all else that can be empty.
    fn can_end_in(&self, node: Node, own: Node, end: End) -> bool {
        let can_end_in = |&part: &Node| self.can_end_in(part, own, end);
        match &self.expansion.shapes[node] {
            Shape::Instance(..) => node == own,
            Shape::Sequence(parts) => {
                let is_solid = |&part: &Node| !self.shortest.is_nullable(part);
                let outer = match end {
                    End::First => parts.split_inclusive(is_solid).next(),
                    End::Last => parts.get(parts.iter().rposition(is_solid).unwrap_or(0)..),
                };
                outer.into_iter().flatten().any(can_end_in)
            }
            _ => self.expansion.children(node).iter().any(can_end_in),
        }
    }

    /// The alternatives that `body` comes to, if a reference to a rule that `is_clear` stands for that
    /// rule's own. Each has the index of the first rule on its way that has no `#[operator]`.
    pub(super) fn seen_through(
        &self,
        body: Node,
        own: Node,
        is_clear: impl Fn(&Rule) -> bool,
    ) -> Vec<(Node, Option<usize>)> {
        let (mut pending, mut seen, mut found) = (vec![(body, None)], HashSet::new(), Vec::new());
        while let Some((body, hider)) = pending.pop() {
            let inner = self.lone_rule(body).filter(|&inner| inner != own);
            match inner.map(|inner| (inner, &self.expansion.shapes[inner])) {
                Some((inner, &Shape::Instance(index, _)))
                    if is_clear(&self.grammar.rules[index]) =>
                {
                    if seen.len() < MOST_RULES && seen.insert(inner) {
                        let is_marked = self.grammar.rules[index].attributes.operator.is_some();
                        let hider = hider.or((!is_marked).then_some(index));
                        let bodies = self.expansion.bodies[inner].iter().rev();
                        pending.extend(bodies.map(|&body| (body, hider)));
                    }
                }
                _ => found.push((body, hider)),
            }
        }
        found
    }

    /// The rule that the alternative `body` is just a reference to, with any `$` or `@`.
    fn lone_rule(&self, body: Node) -> Option<Node> {
        let Shape::Sequence(items) = &self.expansion.shapes[body] else { return None };
        let [mut item] = items[..] else { return None };
        while let Shape::Choice(parts) = &self.expansion.shapes[item]
            && let [inner] = parts[..]
        {
            item = inner;
        }
        self.rule(item).map(|_| item)
    }
}
