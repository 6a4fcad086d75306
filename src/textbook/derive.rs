//! The derivative. It is suspended, so that a recursive language can be derived one level at a
//! time, and memoised, so that the derivative of a cycle is a cycle.

use super::Error;
use super::graph::{Graph, InputId, NodeId, Parses, Shape, walk};

impl<T> Graph<T> {
    /// The derivative of `node` by `token`, suspended.
    pub fn derive(&mut self, node: NodeId, token: T) -> Result<NodeId, Error> {
        self.settle(node)?;
        self.input.push(token);
        Ok(self.suspend(node, self.input.len() - 1))
    }

    fn suspend(&mut self, node: NodeId, token: InputId) -> NodeId {
        match self.nodes[node].memo {
            Some((known, derivative)) if known == token => derivative,
            _ => {
                let derivative = self.add(Shape::Suspended(node, token));
                self.nodes[node].memo = Some((token, derivative));
                derivative
            }
        }
    }

    /// One level of the derivative of `node`, which is settled.
    fn force(&mut self, node: NodeId, token: InputId) -> Shape {
        match self.shape(node) {
            Shape::Token(index) if self.predicates[index].1(&self.input[token]) => {
                Shape::Epsilon(Parses::Shift(token))
            }
            Shape::Empty | Shape::Epsilon(_) | Shape::Token(_) => Shape::Empty,
            Shape::Union(left, right) => {
                Shape::Union(self.suspend(left, token), self.suspend(right, token))
            }
            // A reduction, as the paper has it: D(a → f) = D(a) → f.
            Shape::Sequence(left, right) if self.is_epsilon(left) => {
                Shape::Sequence(left, self.suspend(right, token))
            }
            Shape::Sequence(left, right) => {
                let in_left = Shape::Sequence(self.suspend(left, token), right);
                if !self.facts(left).nullable || self.is_epsilon(right) {
                    return in_left;
                }
                let left_is_over = self.add(Shape::Epsilon(Parses::Of(left)));
                let in_right = Shape::Sequence(left_is_over, self.suspend(right, token));
                Shape::Union(self.add(in_left), self.add(in_right))
            }
            Shape::Suspended(..) | Shape::Undefined => unreachable!("the node is settled"),
        }
    }

    /// Makes `root` ready for questions: forces what it reaches, finds the facts and compacts.
    ///
    /// Settled nodes are not visited again, so a token costs only as much as it changes.
    pub fn settle(&mut self, root: NodeId) -> Result<(), Error> {
        if self.nodes[root].settled {
            return Ok(());
        }
        let mut outcome = Ok(());
        let fresh = walk(root, |node| {
            match self.shape(node) {
                Shape::Undefined => outcome = Err(Error::Undefined),
                Shape::Suspended(..) if self.nodes.len() > self.limit => {
                    outcome = Err(Error::Limit);
                }
                Shape::Suspended(of, token) => self.nodes[node].shape = self.force(of, token),
                _ => {}
            }
            self.children(node).map(|child| child.filter(|&child| !self.nodes[child].settled))
        });
        outcome?;
        self.solve_facts(&fresh);
        for node in fresh {
            self.nodes[node].settled = true;
            if self.compacts {
                self.nodes[node].shape = self.compacted(node);
            }
        }
        Ok(())
    }
}
