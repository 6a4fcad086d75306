//! What a single focus does next, remembered so that a step is one look-up.
//!
//! Deriving a frame by a symbol gives a *pair* of frames, its [`Halves`]. The next token nearly
//! always leaves just one of the two alive, with one thing to do: that is the pair's *step*.

use super::frames::{Frames, Half, Halves};
use crate::engine::ids::{CallerRow, FrameId, PairRow};
use crate::hash::Map;
use crate::lexer::Mode;
use crate::room::{Room, heap_size};
use crate::table::{AlternativeId, Body, END, RuleId, SymbolId, TokenId};
use alloc::vec::Vec;

/// What a pair does on a token. The kinds that consume the token come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum StepKind {
    Shift,
    /// A shift and the reduction that must follow it, of an alternative that is just this token.
    Leaf,
    /// The same, for the token that ends the focus's own alternative.
    Close,
    /// Reduces an alternative that the focus has finished. The token is still to come.
    Reduce,
    /// Reduces an alternative that the focus calls, and that matches nothing.
    Empty,
    Accept,
    Reject,
    /// The token alone does not decide.
    Fork,
    /// Not worked out yet.
    Unknown,
}

impl StepKind {
    #[inline(always)]
    pub fn takes_token(self) -> bool {
        self <= Self::Close
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub kind: StepKind,
    /// The half of the pair that is the focus.
    pub half: Half,
    /// For `max_depth`: the fields of the same names in the alternative that is reduced.
    pub height: u8,
    pub height_over_first: u8,
    /// What the sink is sent for the reduction.
    pub event: u32,
    /// The focus's frame, for the steps that put it on the stack.
    pub caller: CallerRow,
    /// [`Self::next_pair`] or [`Self::column`]. They share a word, so that a step is 16 bytes.
    target: u32,
}

impl Step {
    const fn of(kind: StepKind) -> Self {
        let (half, caller) = (Half::Entered, CallerRow::ROOT);
        Self { kind, half, height: 0, height_over_first: 0, event: 0, caller, target: 0 }
    }

    /// The pair after a `Shift` or a `Leaf`.
    #[inline(always)]
    pub fn next_pair(&self) -> PairRow {
        PairRow(self.target)
    }

    /// Whether it is a `Fork` that its token alone has been seen to settle, on some callers.
    #[inline(always)]
    pub fn is_short_fork(&self) -> bool {
        self.kind == StepKind::Fork && self.target != 0
    }

    /// For a `Close`, a `Reduce` or an `Empty`: where its symbol is in each row of returns.
    #[inline(always)]
    pub fn column(&self) -> usize {
        self.target as usize
    }
}

/// One of the things that a focus can do. A pair with several on one token has a fork there.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Move {
    Shift,
    Reduce(AlternativeId),
    /// Calls an alternative that matches nothing, and reduces it.
    Empty(AlternativeId),
}

impl Move {
    /// The alternative that it reduces.
    pub fn alternative(self) -> Option<AlternativeId> {
        match self {
            Self::Shift => None,
            Self::Reduce(id) | Self::Empty(id) => Some(id),
        }
    }
}

pub(crate) struct Pair {
    pub halves: Halves,
    /// Whether the macro's scanner looks for all the tokens that can come here.
    pub is_scanned: bool,
    /// What the lexer looks for here, once it has been asked.
    pub mode: Option<Mode>,
}

pub(crate) struct Steps {
    /// For each pair, a cell that holds its index in `pairs`, and then its step for each token.
    pub cells: Vec<Step>,
    /// For each caller, a cell that holds its frame, and then its pair for each nonterminal.
    pub returns: Vec<PairRow>,
    pairs: Vec<Pair>,
    pair_rows: Map<Halves, PairRow>,
    /// For each frame.
    caller_rows: Vec<CallerRow>,
    /// For each rule.
    starts: Vec<PairRow>,
}

impl Steps {
    pub fn new(frames: &Frames) -> Self {
        let mut steps = Self {
            cells: Vec::new(),
            returns: Vec::new(),
            pairs: Vec::new(),
            pair_rows: Map::default(),
            caller_rows: Vec::new(),
            starts: alloc::vec![PairRow::UNKNOWN; frames.language.table.rules.len()],
        };
        steps.caller_row(frames, FrameId::DEAD);
        steps
    }

    /// The pair of an entry, before any input.
    #[inline]
    pub fn start(&mut self, frames: &mut Frames, rule: RuleId) -> PairRow {
        if self.starts[rule as usize] == PairRow::UNKNOWN {
            let halves = Halves { continued: FrameId::DEAD, entered: frames.start(rule) };
            self.starts[rule as usize] = self.pair_row(frames, halves);
        }
        self.starts[rule as usize]
    }

    #[inline]
    pub fn pair(&self, pair: PairRow) -> &Pair {
        &self.pairs[self.cells[pair.index()].target as usize]
    }

    #[inline]
    pub fn pair_mut(&mut self, pair: PairRow) -> &mut Pair {
        &mut self.pairs[self.cells[pair.index()].target as usize]
    }

    #[inline]
    pub fn frame_of(&self, caller: CallerRow) -> FrameId {
        FrameId(self.returns[caller.index()].0)
    }

    /// Where in [`Self::cells`] the step of `pair` on `token` is.
    #[inline(always)]
    pub fn cell(pair: PairRow, token: TokenId) -> usize {
        pair.index() + 1 + token as usize
    }

    /// What `pair` does on `token`.
    #[inline]
    pub fn step(&mut self, frames: &mut Frames, pair: PairRow, token: TokenId) -> Step {
        let cell = Self::cell(pair, token);
        if self.cells[cell].kind == StepKind::Unknown {
            self.cells[cell] = self.learn_step(frames, pair, token);
        }
        self.cells[cell]
    }

    /// Notes that the fork of `pair` at `token` has been settled by that token.
    #[inline]
    pub fn note_short_fork(&mut self, pair: PairRow, token: TokenId) {
        self.cells[Self::cell(pair, token)].target = 1;
    }

    /// The pair that `caller` becomes when the nonterminal of `column` returns to it.
    #[inline]
    pub fn returned(&mut self, frames: &mut Frames, caller: CallerRow, column: usize) -> PairRow {
        let cell = caller.index() + column;
        if self.returns[cell] == PairRow::UNKNOWN {
            let symbol = (frames.language.table.token_count() + column - 1) as SymbolId;
            let halves = frames.halves(self.frame_of(caller), symbol);
            self.returns[cell] = self.pair_row(frames, halves);
        }
        self.returns[cell]
    }

    /// Lists all that `pair` might do on `token`, as far as follow sets can tell.
    pub fn moves(
        &self,
        frames: &mut Frames,
        pair: PairRow,
        token: TokenId,
        moves: &mut Vec<(Half, Move)>,
    ) {
        for half in [Half::Continued, Half::Entered] {
            let frame = self.pair(pair).halves[half];
            if frames.takes(frame, token) {
                moves.push((half, Move::Shift));
            }
            let calls = frames.calls(frame);
            let fits = |&&alternative: &&AlternativeId| frames.can_end_before(alternative, token);
            let reductions = frames[frame].finished.iter().filter(fits).map(|&it| Move::Reduce(it));
            let empties = frames[calls].finished.iter().filter(fits).map(|&it| Move::Empty(it));
            moves.extend(reductions.chain(empties).map(|it| (half, it)));
        }
    }

    /// The step by which `frame`, as one half of a pair, makes a move.
    pub fn step_for(
        &mut self,
        frames: &mut Frames,
        frame: FrameId,
        (half, the_move): (Half, Move),
        token: TokenId,
    ) -> Step {
        let (kind, id, caller) = match the_move {
            Move::Shift if token == END => return Step::of(StepKind::Accept),
            Move::Shift => {
                let (caller, halves) =
                    (self.caller_row(frames, frame), frames.halves(frame, token));
                let target = self.pair_row(frames, halves).0;
                return Step { half, caller, target, ..Step::of(StepKind::Shift) };
            }
            Move::Reduce(id) => (StepKind::Reduce, id, CallerRow::ROOT),
            Move::Empty(id) => (StepKind::Empty, id, self.caller_row(frames, frame)),
        };
        let table = &frames.language.table;
        let (alternative, token_count) = (&table.alternatives[id as usize], table.token_count());
        Step {
            kind,
            half,
            height: alternative.height,
            height_over_first: alternative.height_over_first,
            event: token_count as u32 + id,
            caller,
            target: alternative.yields - token_count as u32 + 1,
        }
    }

    pub fn pair_row(&mut self, frames: &Frames, halves: Halves) -> PairRow {
        *self.pair_rows.entry(halves).or_insert_with(|| {
            let (row, language) = (self.cells.len(), &frames.language);
            let is_covered = |frame: FrameId| !frames[frame].next.intersects(&language.unscanned);
            let is_scanned = language.scanner.is_some()
                && is_covered(halves.continued)
                && is_covered(halves.entered);
            self.cells.make_room(1 + language.table.token_count());
            self.cells.resize(row + 1 + language.table.token_count(), Step::of(StepKind::Unknown));
            self.cells[row].target = self.pairs.len() as u32;
            self.pairs.push(Pair { halves, is_scanned, mode: None });
            PairRow::at(row)
        })
    }

    pub fn caller_row(&mut self, frames: &Frames, frame: FrameId) -> CallerRow {
        if self.caller_rows.len() <= frame.index() {
            self.caller_rows.resize(frame.index() + 1, CallerRow::UNKNOWN);
        }
        if self.caller_rows[frame.index()] == CallerRow::UNKNOWN {
            self.caller_rows[frame.index()] = CallerRow::at(self.returns.len());
            let columns = frames.language.table.nonterminals.len();
            self.returns.make_room(1 + columns);
            self.returns.push(PairRow(frame.0));
            self.returns.resize(self.returns.len() + columns, PairRow::UNKNOWN);
        }
        self.caller_rows[frame.index()]
    }

    pub fn memory(&self) -> usize {
        heap_size(&self.cells)
            + heap_size(&self.returns)
            + heap_size(&self.pairs)
            + heap_size(&self.caller_rows)
            + self.pair_rows.allocation_size()
    }

    #[cold]
    fn learn_step(&mut self, frames: &mut Frames, pair: PairRow, token: TokenId) -> Step {
        let mut moves = Vec::new();
        self.moves(frames, pair, token, &mut moves);
        let language = &frames.language;
        // A lone move is still called a fork if it could go round for ever, make a huge tree, or
        // depend on the gap. A walk of the real contexts then checks it first.
        let needs_lookahead = |the_move: Move| match the_move {
            Move::Shift => false,
            _ if language.analysis.can_loop => true,
            Move::Reduce(_) => false,
            Move::Empty(id) => {
                language.analysis.has_large_empty_trees
                    || matches!(&language.table.alternatives[id as usize].body, Body::Guard(it) if it.reads_gap())
            }
        };
        match moves[..] {
            [] => Step::of(StepKind::Reject),
            [(half, only)] if !needs_lookahead(only) => {
                let step = self.step_for(frames, self.pair(pair).halves[half], (half, only), token);
                // Only a reduction by itself puts right the span of a rule that has no text.
                let has_text = !frames.language.table.lexicon.is_textless(token);
                has_text.then(|| self.with_forced_reduction(frames, step)).flatten().unwrap_or(step)
            }
            _ => Step::of(StepKind::Fork),
        }
    }

    /// A shift and the reduction that has to follow it, whatever comes next, as one step. JSON then
    /// takes a sixth fewer steps.
    fn with_forced_reduction(&mut self, frames: &mut Frames, shift: Step) -> Option<Step> {
        // What is skipped next then depends on the token, which only the shifted frame still shows.
        if frames.language.has_skip_sets {
            return None;
        }
        let halves =
            (shift.kind == StepKind::Shift).then(|| self.pair(shift.next_pair()).halves)?;
        let (kind, frame) = match halves {
            Halves { continued: FrameId::DEAD, entered } => (StepKind::Leaf, entered),
            Halves { continued, entered: FrameId::DEAD } => (StepKind::Close, continued),
            _ => return None,
        };
        let (&[only], true) = (&*frames[frame].finished, frames[frame].goes_on.is_empty()) else {
            return None;
        };
        let reduction = self.step_for(frames, frame, (shift.half, Move::Reduce(only)), END);
        let mut step = Step { kind, caller: shift.caller, ..reduction };
        if kind == StepKind::Leaf {
            step.target = self.returned(frames, shift.caller, reduction.column()).0;
            step.height = step.height.max(step.height_over_first);
        }
        Some(step)
    }
}
