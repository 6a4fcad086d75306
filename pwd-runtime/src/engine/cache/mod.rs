//! All that has been worked out about a grammar, whatever the input. Each part is learnt on first
//! use, and the whole can be dropped between any two tokens.

mod anywhere;
mod bundles;
mod frames;
mod outlook;
mod steps;

use super::ids::{BundleId, FrameId, PairRow};
use super::limits::Limits;
use crate::bits::BitSet;
use crate::language::Language;
use crate::lexer::{Lexer, Mode};
use crate::table::{Alphabet, Skips};
use alloc::sync::Arc;
use outlook::Outlooks;
use steps::Pair;

use bundles::Sight;

pub(crate) use bundles::{Below, Bundles, Certainty, Edge, EdgeKind, Mission, Notes};
pub(crate) use frames::{Frames, Half, Halves, Residual, body_of, rest_of};
pub(crate) use steps::{Move, Step, StepKind, Steps};

pub(crate) struct Cache {
    pub frames: Frames,
    pub steps: Steps,
    pub bundles: Bundles,
    pub outlooks: Outlooks,
    pub lexer: Lexer,
    /// The bytes that it may keep.
    pub limit: usize,
    /// The bytes that the live contexts needed when it was last renewed.
    floor: usize,
}

impl Cache {
    pub fn new(language: Arc<Language>, limits: Limits) -> Self {
        let limit = limits.cache_size(&language.table);
        Self::within(language, limit)
    }

    /// One that may keep `limit` bytes.
    pub fn within(language: Arc<Language>, limit: usize) -> Self {
        let lexer = Lexer::new(&language.table.lexicon, limit / 4);
        let frames = Frames::new(language);
        let steps = Steps::new(&frames);
        let (bundles, outlooks) = Default::default();
        Self { frames, steps, bundles, outlooks, lexer, limit, floor: 0 }
    }

    #[inline]
    pub fn language(&self) -> &Arc<Language> {
        &self.frames.language
    }

    /// Lets the inner loop call the lexer at `pair`, unless the scanner will do there, or unless
    /// the contexts have to say whether text is skipped.
    pub fn learn_mode(&mut self, pair: PairRow, has_scanner: bool) {
        let &Pair { halves, is_scanned, mode } = self.steps.pair(pair);
        if mode.is_none() && !(is_scanned && has_scanner) {
            let frames = [halves.continued, halves.entered].into_iter();
            let tokens = self.next_tokens(frames.clone());
            let skips = self.sure_skips(frames, &tokens);
            self.steps.pair_mut(pair).mode = skips.and_then(|skips| self.mode_for(tokens, skips));
        }
    }

    /// Works out how the token after `bundle` is found.
    #[cold]
    pub fn learn_sight(&mut self, bundle: BundleId) -> Sight {
        let tokens = self.next_tokens(self.bundles.frames(bundle));
        let is_scanned = !tokens.intersects(&self.language().unscanned);
        let skips = self.sure_skips(self.bundles.frames(bundle), &tokens);
        let sight =
            Sight { is_scanned, mode: skips.and_then(|skips| self.mode_for(tokens, skips)) };
        self.bundles.set_sight(bundle, sight);
        sight
    }

    /// At least the tokens that can come next in any of `frames`.
    pub fn next_tokens(&self, frames: impl Iterator<Item = FrameId>) -> BitSet {
        let mut tokens = BitSet::new(self.language().table.token_count());
        frames.for_each(|frame| _ = tokens.union_with(&self.frames[frame].next));
        tokens
    }

    /// What is skipped after `frames`, unless that depends on which of `next` can really come.
    fn sure_skips(&self, frames: impl Iterator<Item = FrameId>, next: &BitSet) -> Option<Skips> {
        let language = self.language();
        if !language.has_skip_sets {
            return Some(Skips::ALL);
        }
        let (skips, tokens) = (self.frames.skips_after(frames), &language.table.lexicon.tokens);
        let mut next = next.iter().map(|it| &tokens[it as usize]).filter(|it| !it.is_tie());
        next.all(|token| skips.contains(token.skip_set)).then_some(skips)
    }

    fn mode_for(&mut self, mut tokens: BitSet, skips: Skips) -> Option<Mode> {
        let language = &self.frames.language;
        // The first token of a line is found before the layout's tokens are given.
        if let Some(layout) = &language.layout
            && (layout.newline..=layout.dedent()).any(|token| tokens.contains(token))
        {
            tokens.union_with(&layout.leading);
        }
        let lexicon = &language.table.lexicon;
        (lexicon.alphabet == Alphabet::Lexed && !tokens.intersects(&language.no_skip))
            .then(|| self.lexer.mode(lexicon, &tokens, skips))
    }

    /// Whether it has grown so far past its limit that it must learn no more before it is renewed.
    pub fn is_overfull(&self) -> bool {
        const GRACE: usize = 32 << 10;
        self.memory() > self.limit.max(2 * self.floor) + GRACE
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
        self.frames.memory() + self.steps.memory() + self.bundles.memory() + self.outlooks.memory()
    }
}
