//! Compaction: rewriting a node to a smaller one with the same strings and the same parses.
//!
//! ```text
//! a            ⇒  ∅, if a matches nothing        ε ∪ ε,  ε · ε  ⇒  ε
//! ∅ ∪ a, a ∪ ∅ ⇒  a                              ε · (ε · a)    ⇒  ε · a
//! (a · b) · c  ⇒  a · (b · c)
//! ```
//!
//! The last rule brings reductions together so that they merge. It also puts what is still to
//! come on the right, where the derivative does not look.

use super::graph::{Graph, NodeId, Parses, Shape};

impl<T> Graph<T> {
    /// The shape to give `node`, whose facts are known.
    pub fn compacted(&mut self, node: NodeId) -> Shape {
        match self.shape(node) {
            _ if !self.facts(node).productive => Shape::Empty,
            Shape::Union(left, right) if !self.facts(left).productive => self.shape(right),
            Shape::Union(left, right) if !self.facts(right).productive => self.shape(left),
            union @ Shape::Union(left, right)
                if self.is_epsilon(left) && self.is_epsilon(right) =>
            {
                self.as_epsilon(union)
            }
            Shape::Sequence(left, right) => match self.shape(left) {
                // The derivative looks past an `ε`, so what stands behind one is rotated too.
                Shape::Sequence(first, second) if self.is_epsilon(first) => {
                    let rest = self.rotated(second, right);
                    self.before(first, rest)
                }
                _ => self.rotated(left, right),
            },
            shape => shape,
        }
    }

    /// `left · right`, with `(a · b) · c` as `a · (b · c)`.
    fn rotated(&mut self, left: NodeId, right: NodeId) -> Shape {
        let Shape::Sequence(first, second) = self.shape(left) else {
            return self.sequence(left, right);
        };
        let rest = self.sequence(second, right);
        self.before(first, rest)
    }

    fn before(&mut self, first: NodeId, rest: Shape) -> Shape {
        let rest = self.add_settled(rest);
        self.sequence(first, rest)
    }

    /// `left · right`, with two leading `ε` as one.
    fn sequence(&mut self, left: NodeId, right: NodeId) -> Shape {
        match (self.shape(left), self.shape(right)) {
            (Shape::Epsilon(_), Shape::Epsilon(_)) => self.as_epsilon(Shape::Sequence(left, right)),
            (Shape::Epsilon(_), Shape::Sequence(next, rest)) if self.is_epsilon(next) => {
                let both = self.as_epsilon(Shape::Sequence(left, next));
                Shape::Sequence(self.add_settled(both), rest)
            }
            _ => Shape::Sequence(left, right),
        }
    }

    /// Moves `shape`, which matches only the empty string, out of the grammar and into the parses.
    fn as_epsilon(&mut self, shape: Shape) -> Shape {
        Shape::Epsilon(Parses::Of(self.add_settled(shape)))
    }

    fn add_settled(&mut self, shape: Shape) -> NodeId {
        let node = self.add(shape);
        self.nodes[node].facts = self.facts_of(shape);
        self.nodes[node].settled = true;
        node
    }
}
