//! Picks the pack of a node whose string of turns is least.
//!
//! Two packs are read side by side, each from a stack of what is still to be spelt out. A node that
//! both have is passed over, and any other is opened only if all before it is a tie. So most
//! contests end at their first turn, and most nodes that lose are never looked into.

use super::TooLarge;
use super::heard::{Heard, Run, holds_nonterminal, turn_of_pattern};
use crate::engine::packed::{NIL, NodeId, ON_STACK, Pack, Packed, SENT, TOKEN};
use crate::hash::Map;
use crate::room::heap_size;
use crate::table::{AlternativeId, Body, Table};
use alloc::vec::Vec;
use core::cmp::Ordering;

/// A comparison of two nodes that took fewer steps is made again, not remembered.
const WORTH_REMEMBERING: usize = 16;
/// A table with room for more entries is dropped, since clearing it would cost each later fork.
const WORTH_KEEPING: usize = 256;
/// Stands for a list of empty text, where it might as well have no element. It loses to that.
const IDLE: u32 = u32::MAX;

/// The first `length` slots of an alternative: what a frame node is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Part {
    pub alternative: AlternativeId,
    pub length: u32,
}

impl Part {
    /// Goes with a symbol node, each of whose packs names its own alternative.
    const NONE: Self = Self { alternative: NIL, length: 0 };

    pub fn whole(table: &Table, alternative: AlternativeId) -> Self {
        Self { alternative, length: table.alternatives[alternative as usize].slots().len() as u32 }
    }

    pub fn shorter(self) -> Self {
        Self { length: self.length - 1, ..self }
    }
}

/// A piece of a string of turns.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece {
    Turns(Run),
    Symbol(NodeId),
    /// With the turns that follow its last slot, but not those before its first.
    Frame(NodeId, Part),
    /// A symbol of [`Heard`].
    Sent(usize),
    /// Some runs of [`Heard`], to be read backwards.
    Runs(usize, usize),
}

/// The search for the best pack of one node.
#[derive(Clone, Copy)]
struct Contest {
    node: NodeId,
    part: Part,
    best: usize,
    rival: usize,
    /// What lies below these heights belongs to the contests that wait for this one.
    floors: [usize; 2],
    first_pair: usize,
}

/// Two symbol nodes that came up together, and are both still being read.
struct Pair {
    nodes: [NodeId; 2],
    floors: [usize; 2],
    first_step: usize,
}

/// What is known of one forest, and the room to find out more.
#[derive(Default)]
pub(super) struct Verdicts {
    /// By node and alternative.
    picks: Map<(NodeId, AlternativeId), Pack>,
    orderings: Map<[NodeId; 2], Ordering>,
    /// How many symbols of [`Heard`] a node holds.
    sent_counts: Map<NodeId, usize>,
    contests: Vec<Contest>,
    /// What is left of the best pack so far and of its rival, with the next piece on top.
    sides: [Vec<Piece>; 2],
    pairs: Vec<Pair>,
    steps: usize,
}

impl Verdicts {
    pub fn clear(&mut self) {
        let largest =
            self.picks.capacity().max(self.orderings.capacity()).max(self.sent_counts.capacity());
        if largest > WORTH_KEEPING || !self.contests.is_empty() {
            *self = Self::default();
        }
        self.picks.clear();
        self.orderings.clear();
        self.sent_counts.clear();
    }

    pub fn memory(&self) -> usize {
        self.picks.allocation_size()
            + self.orderings.allocation_size()
            + self.sent_counts.allocation_size()
            + heap_size(&self.contests)
            + self.sides.iter().map(heap_size).sum::<usize>()
            + heap_size(&self.pairs)
    }
}

/// A comparison cannot go on before this node has a pick.
struct Unpicked(NodeId, Part);

/// Picks packs in a forest that has no cycle, and whose tails are written out.
pub(super) struct Judge<'a> {
    table: &'a Table,
    forest: &'a Packed,
    heard: &'a Heard,
    verdicts: &'a mut Verdicts,
    room: usize,
}

impl<'a> Judge<'a> {
    pub fn new(
        table: &'a Table,
        forest: &'a Packed,
        heard: &'a Heard,
        verdicts: &'a mut Verdicts,
        room: usize,
    ) -> Self {
        Self { table, forest, heard, verdicts, room }
    }

    /// The best pack of a symbol node.
    pub fn reading(&mut self, node: NodeId) -> Result<Pack, TooLarge> {
        self.split(node, Part::NONE)
    }

    /// The best pack of a frame node that is read as `part`.
    pub fn split(&mut self, node: NodeId, part: Part) -> Result<Pack, TooLarge> {
        loop {
            match self.pick(node, part) {
                Ok(pack) => return Ok(pack),
                Err(unpicked) => self.hold_contests(unpicked)?,
            }
        }
    }

    /// Compares the best readings of two frame nodes that begin at one place, both read as `part`.
    /// They are equal if the turns of one are the beginning of the other's.
    pub fn compare_frames(&mut self, nodes: [NodeId; 2], part: Part) -> Result<Ordering, TooLarge> {
        let contest = Contest { node: NIL, part, best: 0, rival: 0, floors: [0; 2], first_pair: 0 };
        for (side, node) in self.verdicts.sides.iter_mut().zip(nodes) {
            side.push(Piece::Frame(node, part));
        }
        loop {
            match self.compare(&contest) {
                Ok(ordering) => {
                    self.end_round(&contest, ordering);
                    return Ok(ordering);
                }
                Err(unpicked) => self.hold_contests(unpicked)?,
            }
        }
    }

    fn pick(&self, node: NodeId, part: Part) -> Result<Pack, Unpicked> {
        if let [only] = self.forest.packs(node) {
            return Ok(*only);
        }
        self.verdicts.picks.get(&(node, part.alternative)).copied().ok_or(Unpicked(node, part))
    }

    /// Picks a pack for `first`, and before that for each node that this turns out to depend on.
    fn hold_contests(&mut self, first: Unpicked) -> Result<(), TooLarge> {
        self.open_contest(first);
        while let Some(&contest) = self.verdicts.contests.last() {
            match self.compare(&contest) {
                Ok(ordering) => self.conclude(ordering),
                Err(unpicked) => self.open_contest(unpicked),
            }
            if self.verdicts.memory() > self.room {
                return Err(TooLarge);
            }
        }
        Ok(())
    }

    fn open_contest(&mut self, Unpicked(node, part): Unpicked) {
        let floors = self.verdicts.sides.each_ref().map(Vec::len);
        let first_pair = self.verdicts.pairs.len();
        self.begin_round(Contest { node, part, best: 0, rival: 1, floors, first_pair });
    }

    fn begin_round(&mut self, contest: Contest) {
        let Contest { node, part, best, rival, .. } = contest;
        for (side, index) in [best, rival].into_iter().enumerate() {
            let pack = self.forest.packs(node)[index];
            match part {
                Part::NONE => self.push_reading(side, node, pack),
                _ => self.push_split(side, part, pack),
            }
        }
        self.verdicts.contests.push(contest);
    }

    /// Ends a round of the last contest, in which the best pack so far was `ordering` than its rival.
    fn conclude(&mut self, ordering: Ordering) {
        let Some(mut contest) = self.verdicts.contests.pop() else { return };
        self.end_round(&contest, ordering);
        if ordering == Ordering::Greater {
            contest.best = contest.rival;
        }
        contest.rival += 1;
        let packs = self.forest.packs(contest.node);
        if contest.rival < packs.len() {
            self.begin_round(contest);
        } else {
            self.verdicts
                .picks
                .insert((contest.node, contest.part.alternative), packs[contest.best]);
        }
    }

    fn end_round(&mut self, contest: &Contest, ordering: Ordering) {
        let Verdicts { sides, pairs, orderings, steps, .. } = self.verdicts;
        // The difference lies within each pair that is still open.
        for pair in pairs.drain(contest.first_pair..) {
            if *steps - pair.first_step >= WORTH_REMEMBERING {
                orderings.insert(pair.nodes, ordering);
            }
        }
        sides.iter_mut().zip(contest.floors).for_each(|(side, floor)| side.truncate(floor));
    }

    /// Reads both sides on to their first difference.
    fn compare(&mut self, contest: &Contest) -> Result<Ordering, Unpicked> {
        loop {
            self.close_pairs(contest.first_pair);
            self.verdicts.steps += 1;
            let top = |side: usize| self.verdicts.sides[side][contest.floors[side]..].last();
            let (Some(&a), Some(&b)) = (top(0), top(1)) else { return Ok(Ordering::Equal) };
            let side = match (a, b) {
                _ if a == b => {
                    self.pop_both();
                    continue;
                }
                (Piece::Turns(a), Piece::Turns(b)) if a.turn != b.turn => {
                    return Ok(a.turn.cmp(&b.turn));
                }
                (Piece::Turns(a), Piece::Turns(b)) => {
                    self.pop_both();
                    let rest = Run { count: a.count.abs_diff(b.count), ..a };
                    self.verdicts.sides[usize::from(b.count > a.count)].push(Piece::Turns(rest));
                    continue;
                }
                (Piece::Symbol(a), Piece::Symbol(b)) => match self.recall([a, b]) {
                    Some(Ordering::Equal) => {
                        self.pop_both();
                        continue;
                    }
                    Some(ordering) => return Ok(ordering),
                    None => self.open_pair([a, b])?,
                },
                _ => usize::from(opens_before(b, a)),
            };
            self.open(side)?;
        }
    }

    fn pop_both(&mut self) {
        self.verdicts.sides.iter_mut().for_each(|side| _ = side.pop());
    }

    fn recall(&self, [a, b]: [NodeId; 2]) -> Option<Ordering> {
        let orderings = &self.verdicts.orderings;
        orderings.get(&[a, b]).copied().or_else(|| Some(orderings.get(&[b, a])?.reverse()))
    }

    /// Notes that `nodes` are on top, and says which to open: the longer, as a list may begin with
    /// the other.
    fn open_pair(&mut self, nodes: [NodeId; 2]) -> Result<usize, Unpicked> {
        let [a, b] = nodes.map(|node| self.forest.node(node).end);
        let side = usize::from(b > a);
        self.pick(nodes[side], Part::NONE)?;
        let floors = self.verdicts.sides.each_ref().map(|side| side.len() - 1);
        self.verdicts.pairs.push(Pair { nodes, floors, first_step: self.verdicts.steps });
        Ok(side)
    }

    /// Drops the pairs of which a node has been read to its end. If both have, they are equal.
    fn close_pairs(&mut self, first_pair: usize) {
        let Verdicts { sides, pairs, orderings, steps, .. } = self.verdicts;
        while let Some(pair) = pairs[first_pair..].last() {
            let is_read = [0, 1].map(|side| sides[side].len() <= pair.floors[side]);
            if is_read == [false; 2] {
                return;
            }
            if is_read == [true; 2] && *steps - pair.first_step >= WORTH_REMEMBERING {
                orderings.insert(pair.nodes, Ordering::Equal);
            }
            pairs.pop();
        }
    }

    /// Replaces the top piece of `side` by those that it is made of.
    fn open(&mut self, side: usize) -> Result<(), Unpicked> {
        let Some(&piece) = self.verdicts.sides[side].last() else { return Ok(()) };
        match piece {
            Piece::Symbol(node) => {
                let reading = self.pick(node, Part::NONE)?;
                self.verdicts.sides[side].pop();
                self.push_reading(side, node, reading);
            }
            Piece::Frame(node, part) => {
                let split = self.pick(node, part)?;
                self.verdicts.sides[side].pop();
                self.push_split(side, part, split);
            }
            Piece::Sent(symbol) => {
                let runs = self.heard.runs_of(symbol);
                self.open_runs(side, runs.start, runs.end);
            }
            Piece::Runs(from, to) => self.open_runs(side, from, to),
            Piece::Turns(_) => unreachable!("turns are compared, not opened"),
        }
        Ok(())
    }

    fn open_runs(&mut self, side: usize, from: usize, to: usize) {
        let pieces = &mut self.verdicts.sides[side];
        pieces.pop();
        pieces.extend((from + 1 < to).then(|| Piece::Runs(from, to - 1)));
        pieces.extend((from < to).then(|| Piece::Turns(self.heard.run(to - 1))));
    }

    fn push_turn(&mut self, side: usize, turn: u32) {
        self.verdicts.sides[side].push(Piece::Turns(Run { turn, count: 1 }));
    }

    /// Pushes the turns that come just after `part`.
    fn push_turns(&mut self, side: usize, part: Part) {
        let order = &self.table.alternatives[part.alternative as usize].order;
        order.turns_at(part.length).rev().for_each(|turn| self.push_turn(side, turn));
    }

    fn push_reading(&mut self, side: usize, node: NodeId, Pack { left, right }: Pack) {
        if let Body::Pattern { .. } = self.table.alternatives[right as usize].body {
            return self.push_turn(side, turn_of_pattern(self.forest.node(node).end));
        }
        let whole = Part::whole(self.table, right);
        self.verdicts.sides[side].extend((whole.length > 0).then_some(Piece::Frame(left, whole)));
        self.push_turns(side, Part { length: 0, ..whole });
    }

    fn push_split(&mut self, side: usize, part: Part, Pack { left, right }: Pack) {
        let (before, sent) = (part.shorter(), self.heard.symbol_count());
        self.push_turns(side, part);
        match right {
            TOKEN => {}
            SENT if !self.ends_in_nonterminal(part) => {}
            SENT => self.verdicts.sides[side].push(Piece::Sent(sent - 1)),
            _ if self.is_idle_list(before, right) => self.push_turn(side, IDLE),
            _ => self.verdicts.sides[side].push(Piece::Symbol(right)),
        }
        if left == ON_STACK {
            let later = self.sent_in_child(part, right);
            self.push_sent(side, before, sent - later);
        } else if before.length > 0 {
            self.verdicts.sides[side].push(Piece::Frame(left, before));
        }
    }

    /// Whether `child`, which follows `before`, is a list with no text that could have no element.
    fn is_idle_list(&self, before: Part, child: NodeId) -> bool {
        let order = &self.table.alternatives[before.alternative as usize].order;
        self.forest.node(child).span().is_empty() && order.list_at(before.length) == Some(0)
    }

    /// Pushes `part`, all of which has gone to the sink: its symbols end before the one at `end`.
    fn push_sent(&mut self, side: usize, mut part: Part, mut end: usize) {
        while part.length > 0 {
            self.push_turns(side, part);
            if self.ends_in_nonterminal(part) {
                end -= 1;
                self.verdicts.sides[side].push(Piece::Sent(end));
            }
            part = part.shorter();
        }
    }

    fn ends_in_nonterminal(&self, part: Part) -> bool {
        let slots = self.table.alternatives[part.alternative as usize].slots();
        holds_nonterminal(self.table, slots[part.length as usize - 1])
    }

    /// How many symbols of [`Heard`] are in `child`, the last of `part`. They are the newest.
    fn sent_in_child(&mut self, mut part: Part, child: NodeId) -> usize {
        let (mut count, mut node) = (0, child);
        // Some nodes on the way, with the count above each: the lists that a list begins with are
        // asked about next.
        let (mut passed, mut depth) = (Vec::new(), 0);
        // All readings hold the same ones, and only down their left edge.
        let total = loop {
            match (node, self.verdicts.sent_counts.get(&node)) {
                (TOKEN, _) => break count,
                (SENT, _) => break count + usize::from(self.ends_in_nonterminal(part)),
                (_, Some(known)) => break count + known,
                _ => {}
            }
            depth += 1;
            passed.extend((depth % WORTH_REMEMBERING == 0).then_some((node, count)));
            let reading = self.forest.packs(node)[0];
            part = Part::whole(self.table, reading.right);
            if part.length == 0 {
                break count;
            }
            let mut split = self.forest.packs(reading.left)[0];
            while part.length > 1 && split.left != ON_STACK {
                (split, part) = (self.forest.packs(split.left)[0], part.shorter());
            }
            let earlier = (1..part.length).map(|length| Part { length, ..part });
            count += earlier.filter(|&it| self.ends_in_nonterminal(it)).count();
            node = split.right;
        };
        if child < SENT {
            self.verdicts.sent_counts.insert(child, total);
        }
        self.verdicts.sent_counts.extend(passed.into_iter().map(|it| (it.0, total - it.1)));
        total
    }
}

/// Whether to open `a` rather than `b`: so that a piece that both sides have comes up on both at once.
fn opens_before(a: Piece, b: Piece) -> bool {
    let size = |piece: Piece| match piece {
        Piece::Frame(_, part) => (3, part.length),
        Piece::Symbol(_) => (2, 0),
        Piece::Sent(_) | Piece::Runs(..) => (1, 0),
        Piece::Turns(_) => (0, 0),
    };
    size(a) > size(b)
}
