//! Frames and their derivatives, taken on first use and remembered.
//!
//! A frame holds no values and no positions, so one is shared by all places and all parses.

use crate::bits::BitSet;
use crate::engine::ids::FrameId;
use crate::hash::Map;
use crate::language::Language;
use crate::lexer::Terms;
use crate::room::{Room, heap_size};
use crate::table::{
    Alphabet, AlternativeId, Body, END, Gap, Role, RuleId, Skips, SlotId, SymbolId, TokenId,
};
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;

/// With more symbols than this, a row of derivatives for each frame would be most of the cache.
const MOST_COLUMNS: usize = 1024;

/// What is left of an alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Residual {
    pub alternative: AlternativeId,
    /// The number of slots derived away; for a pattern, the term that is left.
    pub at: u32,
}

pub(crate) struct Frame {
    /// In rising order.
    pub residuals: Arc<[Residual]>,
    /// The alternatives that may end here.
    pub finished: Box<[AlternativeId]>,
    /// At least the tokens that can come next.
    pub next: BitSet,
    /// The same, without those that need one of `finished` to end first.
    pub goes_on: BitSet,
    /// Where its derivatives are remembered. Frames with nothing left share the dead frame's row.
    row: usize,
    calls: FrameId,
}

/// The two frames that deriving one by a symbol gives. Either may be dead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Halves {
    /// `D(F)`, which has the context of `F`.
    pub continued: FrameId,
    /// `D(calls F)`, whose context is `F` itself.
    pub entered: FrameId,
}

/// One of the [`Halves`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Half {
    Entered,
    Continued,
}

impl Half {
    /// On the stack, a continued frame takes the place of the top entry, and an entered one lies
    /// above it.
    #[inline(always)]
    pub fn entries_replaced(self) -> usize {
        usize::from(self == Self::Continued)
    }
}

impl core::ops::Index<Half> for Halves {
    type Output = FrameId;

    #[inline]
    fn index(&self, half: Half) -> &FrameId {
        match half {
            Half::Continued => &self.continued,
            Half::Entered => &self.entered,
        }
    }
}

pub(crate) struct Frames {
    pub language: Arc<Language>,
    pub terms: Terms,
    frames: Vec<Frame>,
    ids: Map<Arc<[Residual]>, FrameId>,
    /// A row for each frame; or with too many symbols, one for all, which is never filled in.
    derivatives: Vec<FrameId>,
    /// The derivatives of a grammar with too many symbols for rows.
    sparse: Map<(FrameId, SymbolId), FrameId>,
    /// By the slots that a frame begins with. Many frames wait for the same.
    calls: Map<Vec<SlotId>, FrameId>,
    bytes_in_frames: usize,
}

impl core::ops::Index<FrameId> for Frames {
    type Output = Frame;

    #[inline]
    fn index(&self, frame: FrameId) -> &Frame {
        &self.frames[frame.index()]
    }
}

impl Frames {
    pub fn new(language: Arc<Language>) -> Self {
        let mut frames = Self {
            terms: Terms::new(&language.table.lexicon),
            frames: Vec::new(),
            ids: Map::default(),
            derivatives: alloc::vec![FrameId::DEAD; language.table.symbol_count()],
            sparse: Map::default(),
            calls: Map::default(),
            bytes_in_frames: 0,
            language,
        };
        frames.intern(&[]);
        frames
    }

    /// The frame of an entry, before any input.
    pub fn start(&mut self, rule: RuleId) -> FrameId {
        let start = self.language.table.rules[rule as usize].start;
        let analysis = &self.language.analysis;
        let is_productive = |&id: &AlternativeId| {
            analysis.productive.contains(self.language.table.alternatives[id as usize].yields)
        };
        match start.filter(is_productive) {
            Some(alternative) => self.intern(&[Residual { alternative, at: 0 }]),
            None => FrameId::DEAD,
        }
    }

    /// Brzozowski's derivative of every residual of `frame` by one symbol.
    #[inline]
    pub fn derive(&mut self, frame: FrameId, by: SymbolId) -> FrameId {
        match self.derivatives[self[frame].row + by as usize] {
            FrameId::UNKNOWN => self.learn_derivative(frame, by),
            known => known,
        }
    }

    /// The whole bodies of all the rules that `frame` can begin with, directly or not. They are one
    /// frame, and it is never asked for its own calls, so a left recursion does not go on for ever.
    #[inline]
    pub fn calls(&mut self, frame: FrameId) -> FrameId {
        match self[frame].calls {
            FrameId::UNKNOWN => self.learn_calls(frame),
            known => known,
        }
    }

    /// `D(F)` and `D(calls F)`.
    #[inline]
    pub fn halves(&mut self, frame: FrameId, by: SymbolId) -> Halves {
        let calls = self.calls(frame);
        Halves { continued: self.derive(frame, by), entered: self.derive(calls, by) }
    }

    /// Whether `frame`, or a rule that it calls, begins with `token`.
    #[inline]
    pub fn takes(&mut self, frame: FrameId, token: TokenId) -> bool {
        let calls = self.calls(frame);
        self.derive(frame, token) != FrameId::DEAD || self.derive(calls, token) != FrameId::DEAD
    }

    /// Whether `token` may follow `alternative`, as far as the grammar alone can tell.
    #[inline]
    pub fn can_end_before(&self, alternative: AlternativeId, token: TokenId) -> bool {
        let alternative = &self.language.table.alternatives[alternative as usize];
        self.language.analysis.follow[alternative.yields as usize].contains(token)
            && !matches!(&alternative.body, Body::Guard(guard) if !guard.reads_gap() && !guard.passes(token, Gap::Skipped))
    }

    /// Whether `alternative` is a guard that fails at `gap`.
    #[inline]
    pub fn refuses_gap(&self, alternative: AlternativeId, gap: Gap) -> bool {
        let body = &self.language.table.alternatives[alternative as usize].body;
        matches!(body, Body::Guard(guard) if guard.reads_gap() && !guard.passes(END, gap))
    }

    /// The skips that go with the token that `frames` have just shifted. Before the first token,
    /// those are the grammar's own.
    pub fn skips_after(&self, frames: impl Iterator<Item = FrameId>) -> Skips {
        let table = &self.language.table;
        let mut skips = Skips::NONE;
        for residual in frames.flat_map(|frame| self[frame].residuals.iter()) {
            let alternative = &table.alternatives[residual.alternative as usize];
            let last =
                residual.at.checked_sub(1).and_then(|it| alternative.slots().get(it as usize));
            // The slot of a tie does not show which token it is read as.
            let symbols = match table.nonterminal(alternative.yields).map(|it| &it.role) {
                Some(Role::Token(token)) => core::slice::from_ref(token),
                _ => last.map_or(&[][..], |&slot| &table.slots[slot as usize].symbols),
            };
            let tokens = symbols.iter().filter_map(|&it| table.lexicon.tokens.get(it as usize));
            skips = tokens.fold(skips, |skips, token| skips.with(token.skip_set));
        }
        if skips == Skips::NONE { skips.with(0) } else { skips }
    }

    /// All of `alternative`, as a residual.
    pub fn whole(&mut self, alternative: AlternativeId) -> Residual {
        let table = &self.language.table;
        let at = match table.alternatives[alternative as usize].body {
            Body::Pattern { pattern, .. } => self.terms.of(&table.lexicon, pattern),
            _ => 0,
        };
        Residual { alternative, at }
    }

    /// The frame here that equals `frame` of `other`.
    pub fn import(&mut self, other: &Self, frame: FrameId) -> FrameId {
        let mut residuals = other[frame].residuals.to_vec();
        for residual in &mut residuals {
            if let Body::Pattern { .. } = body_of(&other.language, *residual) {
                residual.at = self.terms.import(&other.terms, residual.at);
            }
        }
        self.intern(&residuals)
    }

    pub fn memory(&self) -> usize {
        self.bytes_in_frames
            + heap_size(&self.frames)
            + heap_size(&self.derivatives)
            + self.ids.allocation_size()
            + self.sparse.allocation_size()
            + self.calls.allocation_size()
            + self.terms.memory()
    }

    #[cold]
    fn learn_derivative(&mut self, frame: FrameId, by: SymbolId) -> FrameId {
        if let Some(&known) = self.sparse.get(&(frame, by)) {
            return known;
        }
        let rest = self.rest_by_uses(frame, by).unwrap_or_else(|| self.rest(frame, by));
        let derivative = if rest.is_empty() { FrameId::DEAD } else { self.intern(&rest) };
        if self.language.table.symbol_count() > MOST_COLUMNS {
            self.sparse.insert((frame, by), derivative);
        } else {
            let cell = self[frame].row + by as usize;
            self.derivatives[cell] = derivative;
        }
        derivative
    }

    /// As [`Self::rest`], if `by` has far fewer uses than `frame` has residuals.
    fn rest_by_uses(&self, frame: FrameId, by: SymbolId) -> Option<Vec<Residual>> {
        let (Language { table, analysis, .. }, residuals) =
            (&*self.language, &self[frame].residuals);
        let places =
            analysis.uses.slots[by as usize].iter().map(|&it| &analysis.uses.places[it as usize]);
        let is_rare = || 2 * places.clone().map(Vec::len).sum::<usize>() < residuals.len();
        // A pattern's characters are not among the uses.
        (table.lexicon.alphabet != Alphabet::Characters && is_rare()).then(|| {
            let uses = places.flatten().map(|&(alternative, at)| Residual { alternative, at });
            let found = uses.filter(|it| residuals.binary_search(it).is_ok());
            let mut rest = Vec::from_iter(found.map(|it| Residual { at: it.at + 1, ..it }));
            rest.sort_unstable();
            rest
        })
    }

    /// What is left of each residual of `frame` that begins with `by`.
    fn rest(&mut self, frame: FrameId, by: SymbolId) -> Vec<Residual> {
        let table = &self.language.table;
        let class = by.checked_sub(1).filter(|&class| class < table.lexicon.class_count);
        let mut rest = Vec::new();
        for &residual in self.frames[frame.index()].residuals.iter() {
            let at = match body_of(&self.language, residual) {
                Body::Slots(slots) => (slots.get(residual.at as usize))
                    .filter(|&&slot| table.slots[slot as usize].symbols.binary_search(&by).is_ok())
                    .map(|_| residual.at + 1),
                Body::Pattern { .. } => class
                    .map(|class| self.terms.derive(residual.at, class))
                    .filter(|&term| term != Terms::DEAD),
                Body::Guard(_) => None,
            };
            rest.extend(at.map(|at| Residual { at, ..residual }));
        }
        rest
    }

    #[cold]
    fn learn_calls(&mut self, frame: FrameId) -> FrameId {
        let heads =
            self[frame].residuals.iter().flat_map(|&it| rest_of(&self.language, it).first());
        let mut heads: Vec<SlotId> = heads.copied().collect();
        heads.sort_unstable();
        heads.dedup();
        let calls = self.calls.get(&heads).copied().unwrap_or_else(|| {
            let calls = self.called_by(heads.clone());
            self.bytes_in_frames += heap_size(&heads);
            self.calls.insert(heads, calls);
            calls
        });
        self.frames[frame.index()].calls = calls;
        calls
    }

    /// The whole bodies of all the rules that can begin one of `slots`.
    fn called_by(&mut self, mut slots: Vec<SlotId>) -> FrameId {
        let language = Arc::clone(&self.language);
        let Language { table, analysis, .. } = &*language;
        let mut called = BitSet::new(table.symbol_count());
        let mut found = BitSet::new(table.alternatives.len());
        while let Some(slot) = slots.pop() {
            for &symbol in
                table.slots[slot as usize].symbols.iter().filter(|&&it| called.insert(it))
            {
                for &alternative in &analysis.alternatives_of[symbol as usize] {
                    slots.extend(table.alternatives[alternative as usize].slots().first());
                    found.insert(alternative);
                }
            }
        }
        let bodies = Vec::from_iter(found.iter().map(|it| self.whole(it)));
        self.intern(&bodies)
    }

    pub(super) fn intern(&mut self, residuals: &[Residual]) -> FrameId {
        if let Some(&id) = self.ids.get(residuals) {
            return id;
        }
        let mut frame = self.describe(residuals);
        if !frame.goes_on.is_empty() {
            let columns = self.language.table.symbol_count();
            frame.row = if columns > MOST_COLUMNS { columns } else { self.derivatives.len() };
            self.derivatives.make_room(frame.row + columns - self.derivatives.len());
            self.derivatives.resize(frame.row + columns, FrameId::UNKNOWN);
            frame.calls = FrameId::UNKNOWN;
        }
        let id = FrameId::at(self.frames.len());
        self.bytes_in_frames +=
            size_of_val(residuals) + size_of_val(&*frame.finished) + 2 * frame.next.memory();
        self.ids.insert(Arc::clone(&frame.residuals), id);
        self.frames.push(frame);
        id
    }

    fn describe(&mut self, residuals: &[Residual]) -> Frame {
        let Language { table, analysis, .. } = &*self.language;
        let mut next = BitSet::new(table.token_count());
        let mut goes_on = next.clone();
        let mut finished = Vec::new();
        for &residual in residuals {
            let alternative = &table.alternatives[residual.alternative as usize];
            let follow = &analysis.follow[alternative.yields as usize];
            let rest = rest_of(&self.language, residual);
            let mut is_finished = rest.is_empty();
            if let Body::Pattern { .. } = alternative.body {
                is_finished = self.terms.is_nullable(residual.at);
                for class in 0..table.lexicon.class_count {
                    if self.terms.derive(residual.at, class) != Terms::DEAD {
                        goes_on.insert(1 + class);
                    }
                }
            }
            if is_finished {
                finished.push(residual.alternative);
                next.union_with(follow);
            }
            let can_be_empty = rest.iter().all(|&slot| {
                goes_on.union_with(&analysis.first[slot as usize]);
                analysis.nullable_slots.contains(slot)
            });
            if can_be_empty && !rest.is_empty() {
                goes_on.union_with(follow);
            }
        }
        next.union_with(&goes_on);
        let (residuals, finished) = (residuals.into(), finished.into());
        Frame { residuals, finished, next, goes_on, row: 0, calls: FrameId::DEAD }
    }
}

pub(crate) fn body_of(language: &Language, residual: Residual) -> &Body {
    &language.table.alternatives[residual.alternative as usize].body
}

/// The slots that `residual` has yet to fill; a pattern has none.
pub(crate) fn rest_of(language: &Language, residual: Residual) -> &[SlotId] {
    let slots = language.table.alternatives[residual.alternative as usize].slots();
    slots.get(residual.at as usize..).unwrap_or_default()
}
