//! Exact look-ahead: whether a token can really be taken, by a walk that changes no context.

use super::frames::FrameId;
use super::memo::{Key, STRIDE};
use super::steps::Move;
use super::{Automaton, ContextId, Focus, Lexeme, Lookahead, Zipper, heap_size};
use crate::hash::Set;
use crate::table::SymbolId;
use alloc::vec::Vec;

const NO_PARENT: u32 = u32::MAX;

/// The returns that a walk has reached, in order.
#[derive(Default)]
pub(crate) struct Walk {
    returns: Vec<Return>,
    /// Holds `returns` only once they are too many to search.
    seen: Set<(ContextId, SymbolId)>,
}

#[derive(Clone, Copy)]
struct Return {
    context: ContextId,
    symbol: SymbolId,
    /// The return that led to it.
    parent: u32,
}

/// What a walk is looking for.
struct Search<'a> {
    lookahead: Lookahead,
    or_watched: bool,
    /// If given, the walk goes everywhere, and lists the frames that take the token.
    takers: Option<&'a mut Vec<FrameId>>,
}

impl Zipper {
    /// Whether some sentence continues with `lookahead`.
    pub fn can_take(
        &mut self,
        automaton: &mut Automaton,
        foci: &[Focus],
        lookahead: Lookahead,
    ) -> bool {
        self.search(automaton, foci, None, Search { lookahead, or_watched: false, takers: None })
    }

    /// Whether `lookahead` can be taken, or is under a `!` here.
    pub fn looks_for(
        &mut self,
        automaton: &mut Automaton,
        foci: &[Focus],
        lookahead: Lookahead,
    ) -> bool {
        self.search(automaton, foci, None, Search { lookahead, or_watched: true, takers: None })
    }

    /// Whether `next` can be taken after `focus` has made a move.
    pub fn survives(
        &mut self,
        automaton: &mut Automaton,
        focus: Focus,
        the_move: Move,
        next: Lexeme,
    ) -> bool {
        let (Move::Reduce(alternative) | Move::Empty(alternative)) = the_move else { return true };
        if automaton.frames.lacks_glue(alternative, next.glued) {
            return false;
        }
        let (mark, mut context) = (self.mark(), focus.context);
        if let Move::Empty(_) = the_move {
            context = self.open(automaton.frames.calls(focus.frame), next.start);
            self.close(context, &[focus]);
        }
        let symbol = automaton.language().table.alternatives[alternative as usize].yields;
        let survives = self.can_take_after(automaton, (context, symbol), next.lookahead());
        self.cut_back(mark);
        survives
    }

    /// Whether `lookahead` can be taken once `symbol` has returned to `context`.
    fn can_take_after(
        &mut self,
        automaton: &mut Automaton,
        returned: (ContextId, SymbolId),
        lookahead: Lookahead,
    ) -> bool {
        let search = Search { lookahead, or_watched: false, takers: None };
        self.search(automaton, &[], Some(returned), search)
    }

    /// Every frame that can take `lookahead`, some perhaps twice.
    pub fn takers(
        &mut self,
        automaton: &mut Automaton,
        foci: &[Focus],
        lookahead: Lookahead,
    ) -> Vec<FrameId> {
        let mut takers = Vec::new();
        let search = Search { lookahead, or_watched: false, takers: Some(&mut takers) };
        self.search(automaton, foci, None, search);
        takers
    }

    fn search(
        &mut self,
        automaton: &mut Automaton,
        foci: &[Focus],
        returned: Option<(ContextId, SymbolId)>,
        mut search: Search<'_>,
    ) -> bool {
        search.lookahead.glued &= automaton.language().analysis.has_glue;
        self.walk.clear();
        if let Some((context, symbol)) = returned {
            self.walk.reach(Return { context, symbol, parent: NO_PARENT });
        }
        if foci
            .iter()
            .any(|it| self.walk.visit(automaton, it.frame, it.context, NO_PARENT, &mut search))
        {
            return true;
        }
        let mut index = 0;
        let mut found = None;
        while found.is_none() && index < self.walk.returns.len() {
            found = self.follow_return(automaton, index, &mut search).then_some(index);
            index += 1;
        }
        if self.walk.returns.len() >= STRIDE && search.takers.is_none() {
            self.remember(found, &search);
        }
        found.is_some()
    }

    fn follow_return(
        &mut self,
        automaton: &mut Automaton,
        index: usize,
        search: &mut Search<'_>,
    ) -> bool {
        let Return { context, symbol, .. } = self.walk.returns[index];
        if search.takers.is_none()
            && let Some(answer) = self.answers.get(|| self.key(index, search))
        {
            return answer;
        }
        let calls = self.calls(automaton, context);
        let entered = automaton.frames.derive(calls, symbol);
        self.walk.visit(automaton, entered, context, index as u32, search)
            || (0..self.caller_count(context)).any(|which| {
                let caller = self.caller(automaton, context, which);
                let stays = automaton.frames.derive(caller.frame, symbol);
                self.walk.visit(automaton, stays, caller.context, index as u32, search)
            })
    }

    /// A success holds for the path that led to it, and a failure for all that was reached.
    fn remember(&mut self, found: Option<usize>, search: &Search<'_>) {
        let returns = &self.walk.returns;
        let parent = |&index: &usize| Some(returns[index].parent).filter(|&it| it != NO_PARENT);
        let mut settled: Vec<usize> = match found {
            Some(_) => core::iter::successors(found, |it| Some(parent(it)? as usize)).collect(),
            None => (0..returns.len()).rev().collect(),
        };
        settled.reverse();
        for index in settled.into_iter().step_by(STRIDE) {
            self.answers.insert(self.key(index, search), found.is_some());
        }
        self.prune_memos();
    }

    fn key(&self, index: usize, &Search { lookahead, or_watched, .. }: &Search<'_>) -> Option<Key> {
        let Return { context, symbol, .. } = self.walk.returns[index];
        Some(Key { context: self.identity(context)?, symbol, lookahead, or_watched })
    }
}

impl Walk {
    const SEARCHABLE: usize = 24;

    /// Says whether `frame` ends the search, and else reaches the returns that it can make.
    #[inline]
    fn visit(
        &mut self,
        automaton: &mut Automaton,
        frame: FrameId,
        context: ContextId,
        parent: u32,
        search: &mut Search<'_>,
    ) -> bool {
        let outlook = automaton.outlooks.of(&mut automaton.frames, frame, search.lookahead);
        if outlook.takes || (outlook.watches && search.or_watched) {
            match &mut search.takers {
                Some(takers) => takers.push(frame),
                None => return true,
            }
        }
        for index in outlook.finishes {
            self.reach(Return {
                context,
                symbol: automaton.outlooks.finishes[index as usize],
                parent,
            });
        }
        false
    }

    fn reach(&mut self, reached: Return) {
        let place = |it: &Return| (it.context, it.symbol);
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
