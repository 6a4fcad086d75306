//! Languages without their types: a graph in one vector, so that a cycle owns nothing and is
//! dropped like any other node.

use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::any::Any;

/// An index into [`Graph::nodes`].
pub(super) type NodeId = usize;
/// An index into [`Graph::input`].
pub(super) type InputId = usize;
/// The values of a parse that is being built.
pub(super) type Stack = Vec<Box<dyn Any>>;
pub(super) type Action = Rc<dyn Fn(&mut Stack)>;
pub(super) type Predicate<T> = Rc<dyn Fn(&T) -> bool>;
/// The nodes that a walk goes on to.
pub(super) type Children = [Option<NodeId>; 2];

/// The first node of every graph is [`Shape::Empty`].
pub(super) const EMPTY: NodeId = 0;

#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// `∅`: no string at all.
    Empty,
    /// `ε`: the empty string, with its parses.
    Epsilon(Parses),
    /// One token that passes this entry of [`Graph::predicates`].
    Token(usize),
    Union(NodeId, NodeId),
    Sequence(NodeId, NodeId),
    /// A derivative that nothing has looked at yet.
    Suspended(NodeId, InputId),
    /// A rule that waits for its definition.
    Undefined,
}

/// What an `ε` does to the stack of values.
#[derive(Clone, Copy)]
pub(super) enum Parses {
    /// Pushes a token that was read.
    Shift(InputId),
    /// Runs this entry of [`Graph::actions`].
    Act(usize),
    /// `δ`: whatever this nullable node does for the empty string.
    Of(NodeId),
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub shape: Shape,
    /// Whether it and all below it are forced and have their final facts.
    pub settled: bool,
    pub facts: Facts,
    /// Its latest derivative. One is enough, since derivatives are forced one token at a time.
    pub memo: Option<(InputId, NodeId)>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Facts {
    /// It matches the empty string.
    pub nullable: bool,
    /// It matches some string.
    pub productive: bool,
}

#[derive(Clone)]
pub(super) struct Graph<T> {
    pub nodes: Vec<Node>,
    /// Each with its name for drawings.
    pub predicates: Vec<(String, Predicate<T>)>,
    pub actions: Vec<Action>,
    /// Every token that was derived by.
    pub input: Vec<T>,
    pub compacts: bool,
    pub limit: usize,
}

impl<T> Graph<T> {
    pub fn new(limit: usize) -> Self {
        let mut graph = Self {
            nodes: Vec::new(),
            predicates: Vec::new(),
            actions: Vec::new(),
            input: Vec::new(),
            compacts: true,
            limit,
        };
        graph.add(Shape::Empty);
        graph
    }

    pub fn add(&mut self, shape: Shape) -> NodeId {
        self.nodes.push(Node { shape, settled: false, facts: Facts::default(), memo: None });
        self.nodes.len() - 1
    }

    pub fn shape(&self, node: NodeId) -> Shape {
        self.nodes[node].shape
    }

    pub fn facts(&self, node: NodeId) -> Facts {
        self.nodes[node].facts
    }

    pub fn is_epsilon(&self, node: NodeId) -> bool {
        matches!(self.shape(node), Shape::Epsilon(_))
    }

    /// The operands of `node`. The parses in an `ε` are no part of the grammar.
    pub fn children(&self, node: NodeId) -> Children {
        match self.shape(node) {
            Shape::Union(left, right) | Shape::Sequence(left, right) => [Some(left), Some(right)],
            _ => [None, None],
        }
    }

    /// The grammar that starts at `root`.
    pub fn reachable(&self, root: NodeId) -> Vec<NodeId> {
        walk(root, |node| self.children(node))
    }
}

/// Lists each node below `root` once, after its children except where a cycle forbids that.
pub(super) fn walk(root: NodeId, mut children: impl FnMut(NodeId) -> Children) -> Vec<NodeId> {
    enum Step {
        Enter(NodeId),
        Leave(NodeId),
    }
    let (mut order, mut seen) = (Vec::new(), BTreeSet::new());
    let mut steps = vec![Step::Enter(root)];
    while let Some(step) = steps.pop() {
        match step {
            Step::Enter(node) if seen.insert(node) => {
                steps.push(Step::Leave(node));
                steps.extend(children(node).into_iter().flatten().map(Step::Enter));
            }
            Step::Enter(_) => {}
            Step::Leave(node) => order.push(node),
        }
    }
    order
}
