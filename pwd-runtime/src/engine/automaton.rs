//! The cache: all that has been worked out about a grammar, whatever the input.

use super::frames::{FrameId, Frames};
use super::outlook::Outlooks;
use super::steps::{Pair, PairRow, Steps};
use super::{Focus, Graph, Limits, Zipper};
use crate::hash::Map;
use crate::language::Language;
use crate::lexer::Lexer;
use crate::table::Alphabet;
use alloc::sync::Arc;

pub(crate) struct Automaton {
    pub frames: Frames,
    pub steps: Steps,
    pub outlooks: Outlooks,
    pub lexer: Lexer,
    /// Room for derivatives to work in, which have no parser.
    pub spare_graph: Graph,
    /// The bytes that it may keep.
    pub limit: usize,
    /// The bytes that the live contexts needed when it was last renewed.
    floor: usize,
}

impl Automaton {
    pub fn new(language: Arc<Language>, limit: usize) -> Self {
        let lexer = Lexer::new(&language.table.lexicon, limit / 4);
        let frames = Frames::new(language);
        let steps = Steps::new(&frames);
        Self {
            frames,
            steps,
            outlooks: Outlooks::default(),
            lexer,
            spare_graph: Graph::default(),
            limit,
            floor: 0,
        }
    }

    #[inline]
    pub fn language(&self) -> &Arc<Language> {
        &self.frames.language
    }

    /// The size that the cache may have under `limits`.
    #[inline]
    pub fn limit_under(limits: Limits) -> usize {
        limits.cache.min(limits.memory / 4).min(1 << 30)
    }

    /// Lets the inner loop call the lexer at `pair`, unless the scanner will do there, or unless
    /// the contexts have to say whether text is skipped.
    pub fn learn_mode(&mut self, pair: PairRow, has_scanner: bool) {
        let (header, language) = (self.steps.cells[pair as usize], &self.frames.language);
        let Pair { halves: [stays, entered], mode } = &mut self.steps.pairs[header.event as usize];
        let lexicon = &language.table.lexicon;
        if mode.is_some() || (header.stays && has_scanner) || lexicon.alphabet != Alphabet::Lexed {
            return;
        }
        let mut tokens = self.frames[*stays].next.clone();
        tokens.union_with(&self.frames[*entered].next);
        if !tokens.intersects(&language.no_skip) {
            *mode = Some(self.lexer.mode(lexicon, &tokens, true));
        }
    }

    pub fn memory(&self) -> usize {
        self.frames.memory() + self.steps.memory() + self.outlooks.memory() + self.lexer.memory()
    }

    /// Whether to renew it. That takes time in the zipper's size, which it must first outgrow.
    pub fn is_full(&self, zipper: &Zipper) -> bool {
        let own = self.memory() - self.lexer.memory();
        own > self.limit && own > 2 * self.floor + zipper.context_count()
    }

    /// An automaton that knows only the frames of `zipper` and `foci`, which are moved over to it.
    pub fn renewed(&self, zipper: &mut Zipper, foci: &mut [Focus]) -> Self {
        let mut fresh = Self::new(Arc::clone(self.language()), self.limit);
        let mut moved: Map<FrameId, FrameId> = Map::default();
        let mut import = |frames: &mut Frames, frame: FrameId| {
            *moved.entry(frame).or_insert_with(|| frames.import(&self.frames, frame))
        };
        let stack = &mut zipper.stack;
        for entry in &mut stack.entries[..stack.cursor.depth] {
            let frame = import(&mut fresh.frames, self.steps.frame_of(entry.context));
            entry.context = fresh.steps.context_row(&fresh.frames, frame);
        }
        let halves = self.steps.halves(stack.cursor.pair).map(|it| import(&mut fresh.frames, it));
        stack.cursor.pair = fresh.steps.pair_row(&fresh.frames, halves);
        for context in &mut zipper.contexts {
            context.calls = import(&mut fresh.frames, context.calls);
        }
        for focus in zipper.callers.iter_mut().chain(foci) {
            focus.frame = import(&mut fresh.frames, focus.frame);
        }
        fresh.floor = fresh.memory() - fresh.lexer.memory();
        fresh
    }
}
