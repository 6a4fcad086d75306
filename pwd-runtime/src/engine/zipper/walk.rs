//! Exact look-ahead: whether a token can really be taken, by a walk that changes no context.

use super::memo::{Key, STRIDE};
use super::{Focus, Zipper};
use crate::engine::cache::{Cache, Move};
use crate::engine::ids::{ContextId, FrameId};
use crate::engine::lexeme::{Lexeme, Lookahead};
use crate::hash::Set;
use crate::room::heap_size;
use crate::table::{Gap, SymbolId};
use alloc::vec::Vec;

const NO_PARENT: u32 = u32::MAX;

/// The returns that a walk has reached, in order.
#[derive(Default)]
pub(crate) struct Walk {
    returns: Vec<Reached>,
    /// Holds `returns` only once they are too many to search.
    seen: Set<(ContextId, SymbolId)>,
}

#[derive(Clone, Copy)]
struct Reached {
    context: ContextId,
    symbol: SymbolId,
    /// The return that led to it.
    parent: u32,
}

/// What a walk is looking for.
struct Question<'a> {
    lookahead: Lookahead,
    or_watched: bool,
    /// If given, the walk goes everywhere, and lists the frames that take the token.
    takers: Option<&'a mut Vec<FrameId>>,
}

impl Zipper {
    /// Whether some sentence continues with `lookahead`.
    pub fn can_take(&mut self, cache: &mut Cache, foci: &[Focus], lookahead: Lookahead) -> bool {
        self.search(cache, foci, None, Question { lookahead, or_watched: false, takers: None })
    }

    /// Whether `lookahead` can be taken, or is under a `!` here.
    pub fn looks_for(&mut self, cache: &mut Cache, foci: &[Focus], lookahead: Lookahead) -> bool {
        self.search(cache, foci, None, Question { lookahead, or_watched: true, takers: None })
    }

    /// Whether `next` can be taken after `focus` has made a move.
    pub fn survives(
        &mut self,
        cache: &mut Cache,
        focus: Focus,
        the_move: Move,
        next: Lexeme,
    ) -> bool {
        let (Move::Reduce(alternative) | Move::Empty(alternative)) = the_move else { return true };
        if cache.frames.refuses_gap(alternative, next.gap) {
            return false;
        }
        let (mark, mut context) = (self.mark(), focus.context);
        if let Move::Empty(_) = the_move {
            context = self.open(cache.frames.calls(focus.frame), next.start);
            self.close(context, &[focus]);
        }
        let symbol = cache.language().table.alternatives[alternative as usize].yields;
        let survives = self.can_take_after(cache, (context, symbol), next.lookahead());
        self.cut_back(mark);
        survives
    }

    /// Whether `lookahead` can be taken once `symbol` has returned to `context`.
    fn can_take_after(
        &mut self,
        cache: &mut Cache,
        returned: (ContextId, SymbolId),
        lookahead: Lookahead,
    ) -> bool {
        let question = Question { lookahead, or_watched: false, takers: None };
        self.search(cache, &[], Some(returned), question)
    }

    /// Every frame that can take `lookahead`, some perhaps twice.
    pub fn takers(
        &mut self,
        cache: &mut Cache,
        foci: &[Focus],
        lookahead: Lookahead,
    ) -> Vec<FrameId> {
        let mut takers = Vec::new();
        let question = Question { lookahead, or_watched: false, takers: Some(&mut takers) };
        self.search(cache, foci, None, question);
        takers
    }

    fn search(
        &mut self,
        cache: &mut Cache,
        foci: &[Focus],
        returned: Option<(ContextId, SymbolId)>,
        mut question: Question<'_>,
    ) -> bool {
        if !cache.language().analysis.has_gap_guards {
            question.lookahead.gap = Gap::Skipped;
        }
        let mut walk = core::mem::take(&mut self.walk);
        walk.clear();
        if let Some((context, symbol)) = returned {
            walk.reach(Reached { context, symbol, parent: NO_PARENT });
        }
        let mut is_found =
            foci.iter().any(|it| walk.visit(cache, it.frame, it.context, NO_PARENT, &mut question));
        let mut followed = 0;
        while !is_found && followed < walk.returns.len() {
            is_found = self.follow_return(cache, &mut walk, followed, &mut question);
            followed += 1;
        }
        if followed > 0 && walk.returns.len() >= STRIDE && question.takers.is_none() {
            self.remember(&walk.returns, is_found.then(|| followed - 1), &question);
        }
        self.walk = walk;
        is_found
    }

    fn follow_return(
        &self,
        cache: &mut Cache,
        walk: &mut Walk,
        index: usize,
        question: &mut Question<'_>,
    ) -> bool {
        let Reached { context, symbol, .. } = walk.returns[index];
        if question.takers.is_none()
            && let Some(answer) = self.answers.get(|| self.key(walk.returns[index], question))
        {
            return answer;
        }
        self.waiting(cache, context).any(|waiting| {
            let frame = cache.frames.derive(waiting.frame, symbol);
            walk.visit(cache, frame, waiting.context, index as u32, question)
        })
    }

    /// A success holds for the path that led to it, and a failure for all that was reached.
    fn remember(&mut self, returns: &[Reached], found: Option<usize>, question: &Question<'_>) {
        let parent = |&index: &usize| Some(returns[index].parent).filter(|&it| it != NO_PARENT);
        let mut settled: Vec<usize> = match found {
            Some(_) => core::iter::successors(found, |it| Some(parent(it)? as usize)).collect(),
            None => (0..returns.len()).rev().collect(),
        };
        settled.reverse();
        for index in settled.into_iter().step_by(STRIDE) {
            self.answers.insert(self.key(returns[index], question), found.is_some());
        }
        self.prune_memos();
    }

    fn key(
        &self,
        Reached { context, symbol, .. }: Reached,
        &Question { lookahead, or_watched, .. }: &Question<'_>,
    ) -> Option<Key> {
        Some(Key { context: self.identity(context)?, symbol, lookahead, or_watched })
    }
}

impl Walk {
    const SEARCHABLE: usize = 24;

    /// Says whether `frame` ends the search, and else reaches the returns that it can make.
    #[inline]
    fn visit(
        &mut self,
        cache: &mut Cache,
        frame: FrameId,
        context: ContextId,
        parent: u32,
        question: &mut Question<'_>,
    ) -> bool {
        let outlook = cache.outlooks.of(&mut cache.frames, frame, question.lookahead);
        if outlook.takes || (outlook.watches && question.or_watched) {
            match &mut question.takers {
                Some(takers) => takers.push(frame),
                None => return true,
            }
        }
        for index in outlook.finishes {
            self.reach(Reached {
                context,
                symbol: cache.outlooks.finishes[index as usize],
                parent,
            });
        }
        false
    }

    fn reach(&mut self, reached: Reached) {
        let place = |it: &Reached| (it.context, it.symbol);
        let is_new = if self.returns.len() < Self::SEARCHABLE {
            self.returns.iter().all(|it| place(it) != place(&reached))
        } else {
            if self.seen.is_empty() {
                self.seen.extend(self.returns.iter().map(place));
            }
            self.seen.insert(place(&reached))
        };
        if is_new {
            self.returns.push(reached);
        }
    }

    fn clear(&mut self) {
        // Clearing takes time in the capacity, which one long walk must not leave to all later ones.
        if self.seen.capacity() > 8 * self.seen.len() + 1024 {
            self.seen = Set::default();
        }
        self.seen.clear();
        self.returns.clear();
    }

    pub fn memory(&self) -> usize {
        heap_size(&self.returns) + self.seen.allocation_size()
    }
}

/// A walk is only room to work in, so a copy starts empty.
impl Clone for Walk {
    fn clone(&self) -> Self {
        Self::default()
    }
}
