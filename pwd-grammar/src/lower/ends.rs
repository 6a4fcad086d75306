//! Finds the operands at the ends of an alternative, through groups, options and repetitions.
//!
//! Which item is at an end can depend on the input: in `"if" e ("else" e)?` it is either `e`. So a
//! [`Demand`] on a sequence is split into cases, each with a demand on each item. Every derivation
//! falls in exactly one case, so counts of trees stay as they are.

use super::builder::Builder;
use super::node::{Node, NodeId};
use super::precedence::Between;
use pwd_core::table::SlotId;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Left,
    Right,
}

/// What precedence asks of an item.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Demand {
    pub size: Size,
    pub left: Option<Edge>,
    pub right: Option<Edge>,
    /// For a chain of operators, `e ("<" e)+`: the right edge of each element but the last.
    pub links: Option<Edge>,
    /// Whether the item is an `#[operator]` rule, whose alternatives are asked the same.
    pub is_passed_on: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Size {
    #[default]
    Any,
    /// It stands for no symbol.
    Vanished,
    Filled,
}

/// What may stand at one end of an item, if that is `rule`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    pub rule: NodeId,
    /// `None` if the rule may not stand there at all.
    pub operand: Option<Between>,
}

/// What can stand at one end of an item.
#[derive(Clone, Copy, Default)]
pub(super) struct Reach {
    /// The rule that was asked about.
    pub operand: bool,
    pub other: bool,
}

impl Reach {
    pub fn or(self, more: Self) -> Self {
        Self { operand: self.operand || more.operand, other: self.other || more.other }
    }
}

impl Demand {
    /// What one counts for in the size of a table: it takes the room of this many slots.
    pub const PARTS: usize = size_of::<Self>() / size_of::<SlotId>();
    const VANISHED: Self =
        Self { size: Size::Vanished, left: None, right: None, links: None, is_passed_on: false };

    fn edge(&mut self, side: Side) -> &mut Option<Edge> {
        match side {
            Side::Left => &mut self.left,
            Side::Right => &mut self.right,
        }
    }
}

/// The indices of `count` items, from one end to the other.
fn inwards(count: usize, side: Side) -> impl Iterator<Item = usize> {
    (0..count).map(move |step| if side == Side::Left { step } else { count - 1 - step })
}

impl Builder<'_, '_> {
    fn reach(&mut self, node: NodeId, rule: NodeId, side: Side) -> Reach {
        if let Some(&reach) = self.reaches.get(&(node, rule, side)) {
            return reach;
        }
        let resolved = self.resolved;
        let reach = match &resolved.nodes[node] {
            Node::Group(sequences) => sequences.iter().fold(Reach::default(), |reach, sequence| {
                reach.or(self.reach_of_sequence(&sequence.items, rule, side))
            }),
            Node::Optional(item) | Node::Text(item) | Node::Spanned(item) | Node::Lazy(item) => {
                self.reach(*item, rule, side)
            }
            Node::Repeat(repeat) => {
                let trails = repeat.trailing && side == Side::Right;
                let other = trails || resolved.facts[repeat.item].can_vanish;
                self.reach(repeat.item, rule, side).or(Reach { operand: false, other })
            }
            _ if resolved.facts[node].can_vanish => Reach::default(),
            _ => Reach { operand: node == rule, other: node != rule },
        };
        self.reaches.insert((node, rule, side), reach);
        reach
    }

    pub(super) fn reach_of_sequence(
        &mut self,
        items: &[NodeId],
        rule: NodeId,
        side: Side,
    ) -> Reach {
        let mut reach = Reach::default();
        for index in inwards(items.len(), side) {
            reach = reach.or(self.reach(items[index], rule, side));
            if !self.resolved.facts[items[index]].can_vanish {
                break;
            }
        }
        reach
    }

    /// `demand` without the parts that cannot matter to `node`, so that more helpers are shared.
    pub(super) fn relevant(&mut self, node: NodeId, mut demand: Demand) -> Demand {
        if demand.is_passed_on {
            return demand;
        }
        for side in [Side::Left, Side::Right] {
            demand.edge(side).take_if(|edge| !self.reach(node, edge.rule, side).operand);
        }
        if demand.size == Size::Filled && !self.resolved.facts[node].can_vanish {
            demand.size = Size::Any;
        }
        demand
    }

    /// The ways in which `items` can meet `demand`.
    pub(super) fn cases(&mut self, items: &[NodeId], demand: Demand) -> Vec<Vec<Demand>> {
        if demand.size == Size::Vanished {
            let can_vanish = self.resolved.all_can_vanish(items);
            return can_vanish.then(|| vec![Demand::VANISHED; items.len()]).into_iter().collect();
        }
        let mut free = vec![Demand::default(); items.len()];
        if let Some(last) = free.last_mut() {
            (last.links, last.is_passed_on) = (demand.links, demand.is_passed_on);
        }
        let must_fill = demand.size == Size::Filled;
        let cases = self.split(items, free, Side::Left, demand.left, must_fill).into_iter();
        cases.flat_map(|case| self.split(items, case, Side::Right, demand.right, false)).collect()
    }

    /// Splits `case` by which item is the outermost at `side`, and gives `edge` to that item.
    fn split(
        &mut self,
        items: &[NodeId],
        mut case: Vec<Demand>,
        side: Side,
        edge: Option<Edge>,
        must_fill: bool,
    ) -> Vec<Vec<Demand>> {
        let mut cases = Vec::new();
        for index in inwards(items.len(), side) {
            if case[index].size == Size::Vanished {
                continue;
            }

            let rest = if side == Side::Left { &items[index + 1..] } else { &items[..index] };
            let rest_matters = must_fill
                || edge.is_some_and(|edge| self.reach_of_sequence(rest, edge.rule, side).operand);
            let can_vanish =
                self.resolved.facts[items[index]].can_vanish && case[index].size != Size::Filled;
            *case[index].edge(side) = edge;
            if !(can_vanish && rest_matters) {
                cases.push(case);
                return cases;
            }
            if !self.spend(items.len() * Demand::PARTS) {
                return cases;
            }
            case[index].size = Size::Filled;
            cases.push(case.clone());
            case[index] = Demand::VANISHED;
        }
        if !must_fill {
            cases.push(case);
        }
        cases
    }
}
