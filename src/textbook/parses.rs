//! The parses of the empty string. The nullable part of a language is their forest: a fixed point
//! counts the parses at each node, and the counts then pick out one parse after another.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::Error;
use super::fixed_point::solve;
use super::graph::{Children, Graph, NodeId, Parses, Shape, Stack, walk};

/// How many parses each node of a forest has, up to `usize::MAX`.
type Counts = BTreeMap<NodeId, usize>;

/// Takes the value that the last language left.
pub(super) fn pop<V: 'static>(stack: &mut Stack) -> V {
    let value = stack.pop().and_then(|value| value.downcast().ok());
    *value.expect("a `Language<T, V>` leaves one `V`")
}

impl<T: Clone + 'static> Graph<T> {
    /// The values that `root` gives the empty string. Each step is taken from `budget`.
    pub fn parse_empty<V: 'static>(
        &mut self,
        root: NodeId,
        budget: &mut usize,
    ) -> Result<Vec<V>, Error> {
        self.settle(root)?;
        if !self.facts(root).nullable {
            return Ok(Vec::new());
        }
        let counts = self.count(root);
        let total = *counts.get(&root).ok_or(Error::Infinite)?;
        if total > *budget {
            return Err(Error::Limit);
        }
        (0..total).map(|rank| Ok(pop(&mut self.replay(root, rank, &counts, budget)?))).collect()
    }

    /// The children of `node` in the forest.
    fn nullable_children(&self, node: NodeId) -> Children {
        match self.shape(node) {
            Shape::Epsilon(Parses::Of(inner)) => [Some(inner), None],
            _ => self.children(node).map(|child| child.filter(|&c| self.facts(c).nullable)),
        }
    }

    /// A node gets its count once its children have theirs. So those that the least fixed point
    /// leaves without one reach a cycle, and have infinitely many parses.
    fn count(&self, root: NodeId) -> Counts {
        let forest = walk(root, |node| self.nullable_children(node));
        let forest: Vec<_> = forest.into_iter().map(|n| (n, self.nullable_children(n))).collect();
        let mut counts = Counts::new();
        solve(&forest, |node| {
            let children = self.nullable_children(node).into_iter().flatten();
            let mut known = children.map(|child| counts.get(&child).copied());
            let count = match self.shape(node) {
                Shape::Union(..) => known.try_fold(0, |sum, n| Some(n?.saturating_add(sum))),
                _ => known.try_fold(1, |product, n| Some(n?.saturating_mul(product))),
            };
            count.is_some_and(|count| counts.insert(node, count).is_none())
        });
        counts
    }

    /// Runs the actions of the parse that has the number `rank`.
    fn replay(
        &self,
        root: NodeId,
        rank: usize,
        counts: &Counts,
        budget: &mut usize,
    ) -> Result<Stack, Error> {
        let count = |node| counts.get(&node).copied().unwrap_or(0);
        let mut stack = Stack::new();
        let mut pending = vec![(root, rank)];
        while let Some((node, rank)) = pending.pop() {
            *budget = budget.checked_sub(1).ok_or(Error::Limit)?;
            match self.shape(node) {
                Shape::Epsilon(Parses::Shift(at)) => stack.push(Box::new(self.input[at].clone())),
                Shape::Epsilon(Parses::Act(index)) => self.actions[index](&mut stack),
                Shape::Epsilon(Parses::Of(inner)) => pending.push((inner, rank)),
                Shape::Union(left, _) if rank < count(left) => pending.push((left, rank)),
                Shape::Union(left, right) => pending.push((right, rank - count(left))),
                Shape::Sequence(left, right) => {
                    pending.extend([(right, rank % count(right)), (left, rank / count(right))]);
                }
                _ => unreachable!("the forest holds only nullable nodes"),
            }
        }
        Ok(stack)
    }
}
