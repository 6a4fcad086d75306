//! All that has been worked out about a grammar, whatever the input. Each part is learnt on first
//! use, and the whole can be dropped between any two tokens.

mod frames;
mod outlook;
mod steps;

use super::ids::PairRow;
use crate::language::Language;
use crate::lexer::Lexer;
use crate::table::Alphabet;
use alloc::sync::Arc;
use outlook::Outlooks;

pub(crate) use frames::{Frames, Half, Halves, Residual, body_of, rest_of};
pub(crate) use steps::{Move, Step, StepKind, Steps};

pub(crate) struct Cache {
    pub frames: Frames,
    pub steps: Steps,
    pub outlooks: Outlooks,
    pub lexer: Lexer,
    /// The bytes that it may keep.
    pub limit: usize,
    /// The bytes that the live contexts needed when it was last renewed.
    floor: usize,
}

impl Cache {
    pub fn new(language: Arc<Language>, limit: usize) -> Self {
        let lexer = Lexer::new(&language.table.lexicon, limit / 4);
        let frames = Frames::new(language);
        let steps = Steps::new(&frames);
        Self { frames, steps, outlooks: Outlooks::default(), lexer, limit, floor: 0 }
    }

    #[inline]
    pub fn language(&self) -> &Arc<Language> {
        &self.frames.language
    }

    /// Lets the inner loop call the lexer at `pair`, unless the scanner will do there, or unless
    /// the contexts have to say whether text is skipped.
    pub fn learn_mode(&mut self, pair: PairRow, has_scanner: bool) {
        let (pair, language) = (self.steps.pair_mut(pair), &self.frames.language);
        let lexicon = &language.table.lexicon;
        if pair.mode.is_some()
            || (pair.is_scanned && has_scanner)
            || lexicon.alphabet != Alphabet::Lexed
        {
            return;
        }
        let mut tokens = self.frames[pair.halves.continued].next.clone();
        tokens.union_with(&self.frames[pair.halves.entered].next);
        // The inner loop finds the first token of a line before it gives the layout's tokens.
        if let Some(layout) = &language.layout
            && (layout.newline..=layout.dedent()).any(|token| tokens.contains(token))
        {
            tokens.union_with(&layout.leading);
        }
        if !tokens.intersects(&language.no_skip) {
            pair.mode = Some(self.lexer.mode(lexicon, &tokens, true));
        }
    }

    /// Whether to renew it. That takes time in the number of contexts, which it must first outgrow.
    pub fn is_full(&self, context_count: usize) -> bool {
        let memory = self.memory();
        memory > self.limit && memory > 2 * self.floor + context_count
    }

    /// Notes that all it holds now is needed, so that it is not at once full again.
    pub fn set_floor(&mut self) {
        self.floor = self.memory();
    }

    /// Without the lexer, which keeps to a limit of its own.
    fn memory(&self) -> usize {
        self.frames.memory() + self.steps.memory() + self.outlooks.memory()
    }
}
