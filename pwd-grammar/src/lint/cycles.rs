//! Finds rules that can derive just themselves, and so give a text endlessly many trees.

use super::{Linter, is_allowed};
use crate::check::expansion::{Node, Shape};
use crate::diagnostic::{Report, lints};
use pwd_core::components::components;
use std::collections::{HashMap, HashSet, VecDeque};

/// A longer cycle is printed without its middle.
const MOST_SHOWN: usize = 12;

impl Linter<'_, '_> {
    /// Reports one cycle of each knot of rules, unless one of those rules allows it.
    pub(super) fn check_cycles(&self, report: &mut Report) {
        let lint = lints::RULE_CYCLE;
        let nodes = 0..self.expansion.shapes.len();
        let steps: Vec<Vec<Node>> = nodes.clone().map(|node| self.lone_children(node)).collect();
        let edges: Vec<(u32, u32)> = (nodes.clone())
            .flat_map(|from| steps[from].iter().map(move |&to| (from as u32, to as u32)))
            .collect();
        let component = components(steps.len(), &edges);
        let instances = nodes.filter_map(|node| Some((node, self.rule(node)?)));
        let mut settled: HashSet<u32> = (instances.clone())
            .filter(|(_, rule)| is_allowed(lint, self.grammar, &[&rule.attributes]))
            .map(|(node, _)| component[node])
            .collect();
        let mut reported = HashSet::new();
        for (node, rule) in instances {
            let name = &rule.name.text;
            if settled.insert(component[node])
                && let Some(cycle) = shortest_cycle(node, &steps, &component)
                && reported.insert(name)
            {
                let cycle = self.printed(&cycle);
                let message = format!("`{name}` can derive just itself: {cycle}");
                let help = "its texts have endlessly many readings: remove one step of the cycle, \
                            or make one of them match some text";
                report.warning(lint, &rule.name.place, message, help.to_owned());
            }
        }
    }

    /// The children that can match all the text of `node`, the rest being empty.
    fn lone_children(&self, node: Node) -> Vec<Node> {
        let is_nullable = |node: Node| self.shortest.is_nullable(node);
        let mut children = self.expansion.children(node);
        match &self.expansion.shapes[node] {
            Shape::Sequence(parts) => {
                let solid = parts.iter().filter(|&&part| !is_nullable(part)).count();
                children.retain(|&part| solid == usize::from(!is_nullable(part)));
            }
            Shape::Repeat(repeat) if repeat.max == Some(0) => children.clear(),
            Shape::Repeat(repeat) if !is_nullable(repeat.item) => {
                children.truncate(usize::from(repeat.min <= 1));
            }
            _ => {}
        }
        children.retain(|&child| self.shortest.is_productive(child));
        children
    }

    fn printed(&self, cycle: &[Node]) -> String {
        let rules = cycle.iter().filter(|&&node| self.rule(node).is_some());
        let mut names: Vec<String> = rules.map(|&node| self.written(node)).collect();
        if names.len() > MOST_SHOWN {
            let middle = MOST_SHOWN / 2..names.len() + 1 - MOST_SHOWN / 2;
            names.splice(middle.clone(), [format!("({} more)", middle.len())]);
        }
        names.join(" -> ")
    }
}

/// The nodes from `start` round to `start` again.
fn shortest_cycle(start: Node, steps: &[Vec<Node>], component: &[u32]) -> Option<Vec<Node>> {
    let mut came_from = HashMap::new();
    let mut pending = VecDeque::from([start]);
    while !came_from.contains_key(&start) {
        let node = pending.pop_front()?;
        for &next in steps[node].iter().filter(|&&next| component[next] == component[start]) {
            came_from.entry(next).or_insert_with(|| {
                pending.push_back(next);
                node
            });
        }
    }
    let mut cycle = vec![start, came_from[&start]];
    while let Some(last) = cycle.last().filter(|&&last| last != start) {
        cycle.push(came_from[last]);
    }
    cycle.reverse();
    Some(cycle)
}
