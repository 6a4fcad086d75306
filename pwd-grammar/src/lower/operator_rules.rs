//! Lets precedence see through a rule with `#[operator]`, where an alternative is just that rule.
//!
//! What is asked of the ends of such a reference is asked of each of the rule's own alternatives, so
//! the rule gets a nonterminal for each different demand.

use super::builder::Builder;
use super::ends::Demand;
use super::node::{Node, NodeId, Sequence};
use std::collections::HashSet;

impl<'g, 'r> Builder<'g, 'r> {
    /// `item` without any `$`, `@` or `lazy` around it.
    pub(super) fn bare(&self, mut item: NodeId) -> NodeId {
        while let Node::Text(inner) | Node::Spanned(inner) | Node::Lazy(inner) =
            self.resolved.nodes[item]
        {
            item = inner;
        }
        item
    }

    /// The operator rule that `sequence` is just a reference to, unless that is `rule` itself.
    fn operator_rule(&self, sequence: &Sequence<'_>, rule: NodeId) -> Option<NodeId> {
        let [only] = sequence.items[..] else { return None };
        let node = self.bare(only);
        let Node::Rule(index, _) = self.resolved.nodes[node] else { return None };
        (node != rule && self.grammar.rules[index].attributes.operator.is_some()).then_some(node)
    }

    /// The alternatives whose ends count as those of `sequence`, an alternative of `rule`.
    pub(super) fn seen_through(
        &mut self,
        sequence: &'r Sequence<'g>,
        rule: NodeId,
    ) -> Vec<&'r Sequence<'g>> {
        let (mut pending, mut seen, mut found) = (vec![sequence], HashSet::new(), Vec::new());
        while let Some(sequence) = pending.pop().filter(|_| self.spend(1)) {
            match self.operator_rule(sequence, rule) {
                None => found.push(sequence),
                Some(inner) if seen.insert(inner) => pending.extend(&self.resolved.bodies[&inner]),
                Some(_) => {}
            }
        }
        found
    }

    /// `demand`, which is made of `sequence`, in the form that lowers it.
    pub(super) fn aimed_at(&mut self, sequence: &Sequence<'_>, mut demand: Demand) -> Demand {
        let edges = [demand.left, demand.right, demand.links];
        demand.is_passed_on =
            edges.iter().flatten().any(|edge| self.operator_rule(sequence, edge.rule).is_some());
        if !demand.is_passed_on {
            demand.links.take_if(|link| !self.is_chain(sequence, link.rule));
        }
        demand
    }
}
