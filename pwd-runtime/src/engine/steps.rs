//! What a single focus does next, remembered so that a step is one look-up.
//!
//! Deriving a context by a symbol gives a *pair* of frames: the context carried on, and the rules
//! that it called. The next token nearly always leaves just one of the two alive.

use super::frames::{DEAD, FrameId, Frames};
use super::heap_size;
use crate::hash::Map;
use crate::lexer::Mode;
use crate::table::{AlternativeId, Body, END, Guard, RuleId, SymbolId, TokenId};
use alloc::vec::Vec;

/// Where a pair's row begins in [`Steps::cells`]: a header, then a step for each token.
pub(crate) type PairRow = u32;
/// Where a context's row begins in [`Steps::returns`]: its frame, then a pair for each nonterminal.
pub(crate) type ContextRow = u32;

/// The row of the context under all others.
pub(crate) const ROOT: ContextRow = 0;
pub(crate) const UNKNOWN: u32 = u32::MAX;

/// Those that take the token come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Shift,
    /// Shifts, and reduces the alternative that is just this token, as nothing else could be done.
    Leaf,
    /// The same, for the token that ends the focus's own alternative.
    Close,
    Reduce,
    /// Reduces an alternative that the focus calls, and that matches nothing.
    Empty,
    Accept,
    Reject,
    /// The token alone does not decide.
    Fork,
    Unknown,
}

impl Kind {
    #[inline(always)]
    pub fn takes_token(self) -> bool {
        self <= Self::Close
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub kind: Kind,
    /// Whether the focus is the top context carried on. In a header: whether the scanner will do.
    pub stays: bool,
    pub height: u8,
    pub height_over_first: u8,
    /// The reduction's event. In a header: the pair's index.
    pub event: u32,
    /// The focus as a context, for the steps that push it.
    pub context: ContextRow,
    /// After a `Shift` or a `Leaf`, the next pair; else the column to return by.
    pub then: u32,
}

impl Step {
    const fn of(kind: Kind) -> Self {
        Self { kind, stays: false, height: 0, height_over_first: 0, event: 0, context: 0, then: 0 }
    }
}

/// One of the things that a pair can do.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Move {
    Shift,
    Reduce(AlternativeId),
    Empty(AlternativeId),
}

pub(crate) struct Pair {
    /// The frame that stays, and the frame that was entered.
    pub halves: [FrameId; 2],
    /// What the lexer looks for here, once it has been asked.
    pub mode: Option<Mode>,
}

pub(crate) struct Steps {
    pub cells: Vec<Step>,
    pub returns: Vec<PairRow>,
    pub pairs: Vec<Pair>,
    pair_rows: Map<[FrameId; 2], PairRow>,
    /// For each frame.
    context_rows: Vec<ContextRow>,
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
            context_rows: Vec::new(),
            starts: alloc::vec![UNKNOWN; frames.language.table.rules.len()],
        };
        steps.context_row(frames, DEAD);
        steps
    }

    /// The pair of an entry, before any input.
    #[inline]
    pub fn start(&mut self, frames: &mut Frames, rule: RuleId) -> PairRow {
        if self.starts[rule as usize] == UNKNOWN {
            let start = frames.start(rule);
            self.starts[rule as usize] = self.pair_row(frames, [DEAD, start]);
        }
        self.starts[rule as usize]
    }

    #[inline]
    pub fn halves(&self, pair: PairRow) -> [FrameId; 2] {
        self.pairs[self.cells[pair as usize].event as usize].halves
    }

    #[inline]
    pub fn frame_of(&self, context: ContextRow) -> FrameId {
        self.returns[context as usize]
    }

    /// What `pair` does on `token`.
    #[inline]
    pub fn step(&mut self, frames: &mut Frames, pair: PairRow, token: TokenId) -> Step {
        let cell = pair as usize + 1 + token as usize;
        if self.cells[cell].kind == Kind::Unknown {
            self.cells[cell] = self.learn_step(frames, pair, token);
        }
        self.cells[cell]
    }

    /// The pair that `context` becomes when the nonterminal of `column` is returned to it.
    #[inline]
    pub fn give_back(&mut self, frames: &mut Frames, context: ContextRow, column: u32) -> PairRow {
        let cell = (context + column) as usize;
        if self.returns[cell] == UNKNOWN {
            let symbol = frames.language.table.token_count() as u32 + column - 1;
            self.returns[cell] = self.derive(frames, self.frame_of(context), symbol);
        }
        self.returns[cell]
    }

    /// Lists all that `pair` might do on `token`, each with whether it is the half that stays.
    pub fn moves(
        &self,
        frames: &mut Frames,
        pair: PairRow,
        token: TokenId,
        moves: &mut Vec<(bool, Move)>,
    ) {
        for (frame, stays) in self.halves(pair).into_iter().zip([true, false]) {
            if frames.takes(frame, token) {
                moves.push((stays, Move::Shift));
            }
            let calls = frames.calls(frame);
            let fits = |&&alternative: &&AlternativeId| frames.can_end_before(alternative, token);
            let reductions = frames[frame].finished.iter().filter(fits).map(|&it| Move::Reduce(it));
            let empties = frames[calls].finished.iter().filter(fits).map(|&it| Move::Empty(it));
            moves.extend(reductions.chain(empties).map(|it| (stays, it)));
        }
    }

    /// The step by which `frame` makes a move.
    pub fn step_for(
        &mut self,
        frames: &mut Frames,
        frame: FrameId,
        (stays, the_move): (bool, Move),
        token: TokenId,
    ) -> Step {
        let (kind, id, context) = match the_move {
            Move::Shift if token == END => return Step::of(Kind::Accept),
            Move::Shift => {
                let context = self.context_row(frames, frame);
                let then = self.derive(frames, frame, token);
                return Step { stays, context, then, ..Step::of(Kind::Shift) };
            }
            Move::Reduce(id) => (Kind::Reduce, id, ROOT),
            Move::Empty(id) => (Kind::Empty, id, self.context_row(frames, frame)),
        };
        let table = &frames.language.table;
        let (alternative, token_count) = (&table.alternatives[id as usize], table.token_count());
        Step {
            kind,
            stays,
            height: alternative.height,
            height_over_first: alternative.height_over_first,
            event: token_count as u32 + id,
            context,
            then: alternative.yields - token_count as u32 + 1,
        }
    }

    pub fn pair_row(&mut self, frames: &Frames, halves: [FrameId; 2]) -> PairRow {
        *self.pair_rows.entry(halves).or_insert_with(|| {
            let (row, language) = (self.cells.len(), &frames.language);
            let is_scanned = |half: FrameId| !frames[half].next.intersects(&language.unscanned);
            let stays = language.scanner.is_some() && halves.into_iter().all(is_scanned);
            self.cells.resize(row + 1 + language.table.token_count(), Step::of(Kind::Unknown));
            self.cells[row] = Step { stays, event: self.pairs.len() as u32, ..self.cells[row] };
            self.pairs.push(Pair { halves, mode: None });
            row as PairRow
        })
    }

    pub fn context_row(&mut self, frames: &Frames, frame: FrameId) -> ContextRow {
        if self.context_rows.len() <= frame as usize {
            self.context_rows.resize(frame as usize + 1, UNKNOWN);
        }
        if self.context_rows[frame as usize] == UNKNOWN {
            self.context_rows[frame as usize] = self.returns.len() as ContextRow;
            self.returns.push(frame);
            let columns = frames.language.table.nonterminals.len();
            self.returns.resize(self.returns.len() + columns, UNKNOWN);
        }
        self.context_rows[frame as usize]
    }

    pub fn memory(&self) -> usize {
        heap_size(&self.cells)
            + heap_size(&self.returns)
            + heap_size(&self.pairs)
            + heap_size(&self.context_rows)
            + self.pair_rows.allocation_size()
    }

    fn derive(&mut self, frames: &mut Frames, frame: FrameId, by: SymbolId) -> PairRow {
        let calls = frames.calls(frame);
        let halves = [frames.derive(frame, by), frames.derive(calls, by)];
        self.pair_row(frames, halves)
    }

    #[cold]
    fn learn_step(&mut self, frames: &mut Frames, pair: PairRow, token: TokenId) -> Step {
        let mut moves = Vec::new();
        self.moves(frames, pair, token, &mut moves);
        let language = &frames.language;
        let needs_care = |the_move: Move| match the_move {
            Move::Shift => false,
            _ if language.analysis.can_loop => true,
            Move::Reduce(_) => false,
            Move::Empty(id) => {
                language.analysis.has_large_empty_trees
                    || language.table.alternatives[id as usize].body == Body::Guard(Guard::Glued)
            }
        };
        match moves[..] {
            [] => Step::of(Kind::Reject),
            [(stays, only)] if !needs_care(only) => {
                let frame = self.halves(pair)[usize::from(!stays)];
                let step = self.step_for(frames, frame, (stays, only), token);
                self.with_forced_reduction(frames, step).unwrap_or(step)
            }
            _ => Step::of(Kind::Fork),
        }
    }

    /// A shift and the reduction that has to follow it, whatever comes next, as one step. JSON then
    /// takes a sixth fewer steps.
    fn with_forced_reduction(&mut self, frames: &mut Frames, shift: Step) -> Option<Step> {
        let (kind, frame) = match (shift.kind == Kind::Shift).then(|| self.halves(shift.then))? {
            [DEAD, entered] => (Kind::Leaf, entered),
            [stays, DEAD] => (Kind::Close, stays),
            _ => return None,
        };
        let (&[only], true) = (&*frames[frame].finished, frames[frame].goes_on.is_empty()) else {
            return None;
        };
        let reduction = self.step_for(frames, frame, (shift.stays, Move::Reduce(only)), END);
        let mut step = Step { kind, context: shift.context, ..reduction };
        if kind == Kind::Leaf {
            step.then = self.give_back(frames, shift.context, reduction.then);
            step.height = step.height.max(step.height_over_first);
        }
        Some(step)
    }
}

impl Frames {
    /// Whether `frame`, or a rule that it calls, begins with `token`.
    #[inline]
    pub fn takes(&mut self, frame: FrameId, token: TokenId) -> bool {
        let calls = self.calls(frame);
        self.derive(frame, token) != DEAD || self.derive(calls, token) != DEAD
    }

    /// Whether `token` may follow `alternative`, as far as the grammar alone can tell.
    #[inline]
    pub fn can_end_before(&self, alternative: AlternativeId, token: TokenId) -> bool {
        let alternative = &self.language.table.alternatives[alternative as usize];
        self.language.analysis.follow[alternative.yields as usize].contains(token)
            && !matches!(&alternative.body, Body::Guard(guard) if !guard.passes(token, true))
    }

    /// Whether `alternative` is a `~` that fails.
    #[inline]
    pub fn lacks_glue(&self, alternative: AlternativeId, glued: bool) -> bool {
        let body = &self.language.table.alternatives[alternative as usize].body;
        !glued && matches!(body, Body::Guard(Guard::Glued))
    }
}
