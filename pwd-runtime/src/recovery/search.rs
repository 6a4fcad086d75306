//! The search for a cheapest repair, best first.
//!
//! Each edit is followed by as much of the text as then parses. A repair *lasts* if that is a few
//! tokens beyond the error; among those that cost the same, the one that gets furthest wins. Where
//! the parser stops sooner the search edits again, but only to judge the first repair by.

use super::Repair;
use super::likeness::Likeness;
use super::quotes::meant_strings;
use super::reader::{Reader, State, Stray};
use crate::Span;
use crate::engine::Relayout;
use crate::error::words::{is_spare_quote, is_word};
use crate::hash::Set;
use crate::suggest::nearest;
use crate::table::TokenId;
use alloc::collections::{BinaryHeap, VecDeque};
use alloc::vec::Vec;
use core::cmp::Reverse;

/// A repair lasts if so many tokens follow it.
pub(super) const LASTING: usize = 3;
/// One that begins more tokens than this before the error may insert just one literal.
const NEAR: usize = 3;
/// No repair is followed for more tokens than this.
const HORIZON: usize = 8192;
/// A repair may cost so much more than the cheapest, if it gets past the place where that one fails.
const SLACK: u32 = 2;
/// Mostly the later error is a real one, so such a repair is looked for in few steps.
const SLACK_STEPS: u64 = 30_000;
/// What it costs to leave dropped text inside a pattern's match, where an action would see it.
const SPLICE: u32 = 2;
/// What a quote costs where none is lacking: it would make a string of any errors that follow.
const SPARE_QUOTE: u32 = 2 + SLACK;
/// Edits at a second place make a second error, which counts as much as inserting a word.
const HARM_OF_AN_ERROR: u32 = 3;
/// A line break or an indentation says as much as an operator, and more than a separator.
const HARM_OF_LAYOUT: u32 = 2;
/// No longer word is taken for a misspelt keyword.
const LONGEST_SLIP: usize = 64;
/// Reading further than any repair before earns so many steps for each that it took.
const REWARD: u64 = 8;
/// A search stops when it holds a quarter of `max_memory`, taken to lie between these. Its steps
/// are no bound: one may copy a long literal, or offer each of thousands.
const ROOM: (usize, usize) = (128 << 10, 128 << 20);

/// Lower is better, field by field.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The number of edits.
    cost: u32,
    is_far: bool,
    /// How much the edits change what the text says.
    harm: u32,
    /// How many tokens before the error they begin.
    back: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edit {
    Insert(TokenId),
    Drop(Span),
    /// Drops a string that lacks its closing quote, as far as it may have been meant to go.
    DropString(Span),
    /// Puts a keyword in the place of a word that is nearly it.
    Respell(Span, TokenId),
    /// Goes on after a drop, though that is inside a pattern.
    Splice,
    Relayout(Relayout),
}

/// A state that can be edited, and how it came about.
#[derive(Clone)]
struct Node {
    state: State,
    rank: Rank,
    repair: Repair,
    /// Whether tokens have been read since `repair`, which later edits are then no part of.
    is_later: bool,
    has_inserted: bool,
    /// Whether an edit at this place dropped such a string. The rest of the repair then stands in
    /// for it, and neither opens a bracket nor drops the next line, which may have its own mistake.
    mends_string: bool,
}

/// How far the text parses after an edit.
struct Run {
    end: State,
    /// The tokens that were taken beyond the error, and beyond where the best repair stops.
    past_error: usize,
    past_best: usize,
    is_through: bool,
}

struct Best {
    repair: Repair,
    cost: u32,
    /// Where the parser stops after it; `usize::MAX` if it was not seen to.
    reach: usize,
    /// Whether a free pair is open there.
    is_in_pair: bool,
}

pub(super) struct Search {
    obstacle: usize,
    /// Whether the text never closes a bracket that is open at the error. Of two repairs that get
    /// equally far, one that closes all free pairs is then worth more edits.
    pub has_open_pair: bool,
    /// [`LASTING`] and [`NEAR`] are multiplied by this.
    scale: usize,
    steps: u64,
    /// The bytes left for nodes and offers. They are counted by length, so no cache changes it.
    room: usize,
    nodes: Vec<Node>,
    offers: BinaryHeap<Reverse<(Rank, usize, Edit)>>,
    likeness: Likeness,
    /// The states that were edited or came of an edit, and those that were read through.
    edited: Set<u64>,
    passed: Set<u64>,
    best: Option<Best>,
    /// The dearest repair that could still win.
    bound: u32,
    brief: Option<Repair>,
}

impl Search {
    /// A search from the states in `window`. Even with no steps, it tries each single edit at the
    /// last of them.
    pub fn new(
        reader: &mut Reader<'_>,
        window: &VecDeque<State>,
        obstacle: usize,
        steps: u64,
    ) -> Self {
        let origins = if steps == 0 { 1 } else { window.len() };
        let mut search = Self {
            obstacle,
            has_open_pair: false,
            scale: reader.scale(),
            steps,
            room: (reader.parser.limits.memory / 4).clamp(ROOM.0, ROOM.1),
            nodes: Vec::new(),
            offers: BinaryHeap::new(),
            likeness: Likeness::new(reader.parser, &window[window.len() - origins]),
            edited: Set::default(),
            passed: Set::default(),
            best: None,
            bound: u32::MAX,
            brief: None,
        };
        for (back, state) in window.iter().rev().take(origins).enumerate() {
            let rank = Rank { is_far: back > NEAR * search.scale, back, ..Rank::default() };
            let repair = Repair::at(state.clone());
            let likeness = search.likeness.of(reader.parser, state);
            search.edited.insert(likeness);
            search.passed.insert(likeness);
            search.offer_edits(
                reader,
                Node {
                    state: state.clone(),
                    rank,
                    repair,
                    is_later: false,
                    has_inserted: false,
                    mends_string: false,
                },
            );
        }
        search
    }

    /// The best repair that lasts and costs at most `most`. It can be asked again with more.
    pub fn lasting(&mut self, reader: &mut Reader<'_>, most: u32) -> Option<Repair> {
        while let Some(&Reverse((rank, node, edit))) = self.offers.peek()
            && rank.cost <= most.min(self.bound)
            && (self.steps > 0 || rank.cost <= 1)
            && self.room > 0
        {
            self.offers.pop();
            if self.best.as_ref().is_some_and(|best| best.cost < rank.cost) {
                self.steps = self.steps.min(SLACK_STEPS);
            }
            if self.steps > 0 || rank.back == 0 {
                let before = reader.steps;
                self.try_edit(reader, rank, node, edit);
                self.steps = self.steps.saturating_sub(reader.steps - before);
            }
        }
        self.best.as_ref().map(|best| best.repair.clone())
    }

    /// The best single edit that gets past the error, however soon the next one comes.
    pub fn brief(&self) -> Option<Repair> {
        self.brief.clone()
    }

    fn try_edit(&mut self, reader: &mut Reader<'_>, rank: Rank, from: usize, edit: Edit) {
        let Some(node) = self.nodes[from].edited(reader, rank, edit) else { return };
        if edit == Edit::Splice {
            return self.judge(reader, &node);
        }
        if !self.edited.insert(self.likeness.of(reader.parser, &node.state)) {
            return;
        }
        if !node.has_inserted && reader.continues_pattern(&node.state) {
            let rank = Rank { cost: rank.cost + SPLICE, ..rank };
            self.offers.push(Reverse((rank, self.nodes.len(), Edit::Splice)));
        } else {
            self.judge(reader, &node);
        }
        self.offer_edits(reader, node);
    }

    /// Reads on from `node`, and sees what that makes of its repair.
    fn judge(&mut self, reader: &mut Reader<'_>, node: &Node) {
        let (mark, before) = (reader.parser.zipper.mark(), reader.steps);
        let lasting = LASTING * self.scale;
        match self.run(reader, &node.state) {
            Some(run) if run.is_through || run.past_error >= lasting => {
                let cost = node.rank.cost;
                let is_in_pair = !run.end.lines.is_outside_pairs();
                let is_better = self.best.as_ref().is_none_or(|best| {
                    let closes = self.has_open_pair && best.is_in_pair && !is_in_pair;
                    run.is_through
                        || closes && run.end.at >= best.reach
                        || run.past_best >= if cost > best.cost { lasting } else { 1 }
                });
                if is_better {
                    let reach = if run.is_through { usize::MAX } else { run.end.at };
                    self.best = Some(Best { repair: node.repair.clone(), cost, reach, is_in_pair });
                    self.bound = if run.is_through { 0 } else { self.bound.min(cost + SLACK) };
                    self.steps += (1 + REWARD) * (reader.steps - before);
                }
            }
            Some(Run { end, past_error: 1.., .. }) => {
                if node.rank.cost == 1 && self.brief.is_none() {
                    self.brief = Some(node.repair.clone());
                }
                let rank = Rank { harm: node.rank.harm + HARM_OF_AN_ERROR, ..node.rank };
                let later = Node {
                    state: end,
                    rank,
                    is_later: true,
                    has_inserted: false,
                    mends_string: false,
                    ..node.clone()
                };
                return self.offer_edits(reader, later);
            }
            _ => {}
        }
        self.likeness.cut_back(reader.parser, mark);
    }

    /// `None` if it meets a state that a better repair has been in.
    fn run(&mut self, reader: &mut Reader<'_>, from: &State) -> Option<Run> {
        let best = self.best.as_ref().map_or(usize::MAX, |best| best.reach);
        let mut run = Run { end: from.clone(), past_error: 0, past_best: 0, is_through: false };
        while !run.is_through
            && let Some(next) = reader.shift(&run.end)
        {
            run.past_error += usize::from(next.at > self.obstacle);
            run.past_best += usize::from(next.at > best);
            run.is_through = next.foci.is_empty() || run.past_error == HORIZON;
            if !self.passed.insert(self.likeness.of(reader.parser, &next)) {
                return None;
            }
            run.end = next;
        }
        Some(run)
    }

    /// Drops come before insertions, since the other order gives the same text.
    fn offer_edits(&mut self, reader: &mut Reader<'_>, node: Node) {
        let Node { ref state, rank, has_inserted, mends_string, .. } = node;
        let is_unfinished = has_inserted && reader.is_inside_literal(state);
        let is_spent = self.steps == 0 && rank.cost > 0
            || rank.cost >= self.bound
            || rank.is_far && has_inserted;
        let (index, offered) = (self.nodes.len(), self.offers.len());
        let mut offer = |cost: u32, harm: u32, edit: Edit| {
            let rank = Rank { cost: rank.cost + cost, harm: rank.harm + harm, ..rank };
            self.offers.push(Reverse((rank, index, edit)));
        };
        if is_unfinished || !is_spent {
            if !has_inserted && (node.is_later || rank.cost == 0) {
                reader
                    .relayouts(state)
                    .into_iter()
                    .for_each(|how| offer(1, HARM_OF_LAYOUT, Edit::Relayout(how)));
            }
            let stray = if has_inserted { None } else { reader.stray(state) };
            let candidates = reader.prospect(state).0.candidates();
            let literal_of = |stray: Stray| stray.token.and_then(|token| reader.literal(token));
            let name = stray.filter(|&it| {
                literal_of(it).is_none()
                    && it.span.len() <= LONGEST_SLIP
                    && is_word(&reader.text[it.span.range()])
            });
            for (token, literal) in
                candidates.iter().filter_map(|it| Some((it, reader.literal(it)?)))
            {
                let is_spare = is_spare_quote(literal, reader.text, self.obstacle);
                let cost = if is_unfinished {
                    0
                } else if is_spare || mends_string && matches!(literal, "(" | "[" | "{") {
                    SPARE_QUOTE
                } else {
                    1
                };
                offer(cost, harm(Some(literal)), Edit::Insert(token));
                if let Some(Stray { span, .. }) = name
                    && is_word(literal)
                    && nearest(&reader.text[span.range()], [literal]).is_some()
                {
                    offer(1, 0, Edit::Respell(span, token));
                }
            }
            if let Some(layout) = reader.layout() {
                // A `dedent` comes by itself, once the line has ended.
                let tokens = [layout.newline, layout.indent()].into_iter();
                tokens
                    .filter(|&it| candidates.contains(it))
                    .for_each(|it| offer(1, HARM_OF_LAYOUT, Edit::Insert(it)));
            }
            let is_on_line = |it: &Stray| !reader.text[state.at..it.span.start].contains('\n');
            if let Some(stray) = stray.filter(|it| !mends_string || is_on_line(it)) {
                let strings = meant_strings(reader.table(), reader.text, stray);
                strings.iter().for_each(|&span| offer(1, harm(None), Edit::DropString(span)));
                if !strings.contains(&stray.span) {
                    offer(1, harm(literal_of(stray)), Edit::Drop(stray.span));
                }
            }
        }
        let offers = size_of_val(&self.offers.as_slice()[offered..]);
        self.room = self.room.saturating_sub(node.memory() + offers);
        self.nodes.push(node);
    }
}

impl Node {
    fn memory(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.state.foci) + size_of_val(&*self.repair.inserted)
    }

    fn edited(&self, reader: &mut Reader<'_>, rank: Rank, edit: Edit) -> Option<Self> {
        let (dropped, inserted) = match edit {
            Edit::Insert(token) => (None, Some(token)),
            Edit::Drop(span) | Edit::DropString(span) => (Some(span), None),
            Edit::Respell(span, token) => (Some(span), Some(token)),
            Edit::Splice | Edit::Relayout(_) => (None, None),
        };
        let relayout = if let Edit::Relayout(how) = edit { Some(how) } else { None };
        let mut state = reader.moved_to(&self.state, dropped.map_or(self.state.at, |it| it.end));
        relayout.iter().for_each(|&how| state.lines.relayout(how));
        if let Some(token) = inserted {
            state = reader.insert(&state, token)?;
        }
        let mut repair = self.repair.clone();
        if !self.is_later {
            dropped.into_iter().for_each(|span| repair.drop_too(span));
            repair.inserted.extend(inserted);
            repair.relayout = repair.relayout.or(relayout);
        }
        Some(Self {
            state,
            rank,
            repair,
            is_later: self.is_later,
            has_inserted: inserted.is_some(),
            mends_string: self.mends_string || matches!(edit, Edit::DropString(_)),
        })
    }
}

impl Repair {
    /// Drops all up to the end of `span`, which follows what it has dropped so far.
    pub(super) fn drop_too(&mut self, span: Span) {
        self.dropped = Some(Span { start: self.dropped.unwrap_or(span).start, end: span.end });
    }
}

/// A separator says least, and a name or a number, which is no literal, says most.
fn harm(literal: Option<&str>) -> u32 {
    match literal {
        Some("," | ";" | ")" | "]" | "}") => 1,
        Some(literal) if !is_word(literal) => 2,
        Some(_) => 3,
        None => 4,
    }
}
