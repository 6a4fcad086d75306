//! Finds the smallest span of a forest that has two readings.

use crate::engine::packed::{NIL, NodeId, Pack, Packed, SENT};
use crate::forest::view::View;
use crate::hash::Map;
use crate::table::{Role, RuleId};
use alloc::vec;
use alloc::vec::Vec;

/// Two readings of one span.
pub(super) struct Site {
    /// The nearest rule that has them in it. Equal groups of several rules share a nonterminal.
    pub rule: RuleId,
    pub ways: [Way; 2],
}

/// A reading of a symbol node. Its body has the oldest split everywhere but at `fork`.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub node: NodeId,
    pub reading: Pack,
    /// A frame node whose second split is taken, or [`NIL`].
    pub fork: NodeId,
}

impl Site {
    /// The shortest of all sites under `root`, and of those the leftmost.
    pub fn smallest(view: View<'_>, root: NodeId) -> Option<Self> {
        let (forest, rules, forks) = (view.forest, enclosing_rules(view, root), forks(view.forest));
        let reached = (0..forest.node_count() as NodeId).filter(|&it| rules[it as usize] != NIL);
        let mut seen = Map::default();
        let mut smallest: Option<[Way; 2]> = None;
        // Of one span, rivals come first: they are the cause of the choice in their parent.
        let rank = |[a, b]: [Way; 2]| {
            let node = forest.node(a.node);
            (node.end - node.start, node.start, a.node == b.node)
        };
        let mut offer = |ways: [Way; 2]| {
            if smallest.is_none_or(|it| rank(ways) < rank(it)) {
                smallest = Some(ways);
            }
        };
        for node in reached {
            for_rivals(forest, node, &mut seen, |rivals| {
                offer(rivals.map(|it| way(forest, it, 0)))
            });
            own_ways(forest, node, &forks).map(&mut offer);
        }
        smallest.map(|ways| Self { rule: rules[ways[0].node as usize], ways })
    }
}

fn way(forest: &Packed, node: NodeId, reading: usize) -> Way {
    Way { node, reading: forest.packs(node)[reading], fork: NIL }
}

/// Two readings of `node`, if it is a symbol node with a choice of alternatives or of splits.
fn own_ways(forest: &Packed, node: NodeId, forks: &[NodeId]) -> Option<[Way; 2]> {
    if forest.node(node).is_frame() {
        return None;
    }
    let first = way(forest, node, 0);
    if forest.packs(node).len() > 1 {
        return Some([first, way(forest, node, 1)]);
    }
    let fork = *forks.get(first.reading.left as usize).filter(|&&fork| fork != NIL)?;
    Some([first, Way { fork, ..first }])
}

/// Finds the *rivals* among the packs of `node`: two symbol nodes for one item and one span.
///
/// Precedence and bounds split a rule or a repetition into several nonterminals. Its readings then
/// do not meet in one node, and the choice between them shows only in their parent.
fn for_rivals(
    forest: &Packed,
    node: NodeId,
    seen: &mut Map<u32, (NodeId, Pack)>,
    mut found: impl FnMut([NodeId; 2]),
) {
    let (packs, is_frame) = (forest.packs(node), forest.node(node).is_frame());
    for &pack in packs.iter().filter(|it| packs.len() > 1 && it.right < SENT) {
        let key = if is_frame { forest.node(pack.right).start } else { pack.right };
        let last = seen.entry(key).or_insert((NIL, pack));
        let (parent, other) = core::mem::replace(last, (node, pack));
        if parent != node {
            continue;
        }
        let mut splits = if is_frame { Some([other, pack]) } else { before(forest, [other, pack]) };
        while let Some([a, b]) = splits {
            if a.right < SENT && b.right < SENT {
                let (x, y) = (forest.node(a.right), forest.node(b.right));
                if x.span() != y.span() {
                    break;
                }
                if x.symbol != y.symbol {
                    found([a.right, b.right]);
                }
            }
            splits = before(forest, [a, b]);
        }
    }
}

/// The oldest splits of the frames before two packs, unless the bodies have met or begun there.
fn before(forest: &Packed, [a, b]: [Pack; 2]) -> Option<[Pack; 2]> {
    let are_apart = a.left != b.left && a.left < SENT && b.left < SENT;
    are_apart.then(|| [a, b].map(|it| forest.packs(it.left)[0]))
}

/// For each frame node, the last frame node of its body that has several splits, or [`NIL`].
fn forks(forest: &Packed) -> Vec<NodeId> {
    let mut forks = Vec::with_capacity(forest.node_count());
    for node in 0..forest.node_count() as NodeId {
        forks.push(match forest.packs(node) {
            // A frame is made after the one that its first split goes on from.
            [only] => forks.get(only.left as usize).copied().unwrap_or(NIL),
            _ => node,
        });
    }
    forks
}

/// For each node the nearest rule at or above it, or [`NIL`] if it is in no tree.
fn enclosing_rules(view: View<'_>, root: NodeId) -> Vec<RuleId> {
    let forest = view.forest;
    let mut rules = vec![NIL; forest.node_count()];
    // The root's children are the entry's rule, so its own is never asked for.
    rules[root as usize] = 0;
    let mut unseen = vec![root];
    while let Some(node) = unseen.pop() {
        for pack in forest.packs(node) {
            for child in forest.factors(node, pack) {
                if rules.get(child as usize) == Some(&NIL) {
                    let own = (!forest.node(child).is_frame()).then(|| view.nonterminal(child));
                    let own = own.filter(|it| it.role == Role::Rule);
                    rules[child as usize] = own.map_or(rules[node as usize], |it| it.rule);
                    unseen.push(child);
                }
            }
        }
    }
    rules
}
