//! Where no few edits will do: drops tokens until one of some ways to go on fits the text again.

use super::completion::Completer;
use super::reader::State;
use super::search::LASTING;
use super::{Recovery, Repair, SEARCH_STEPS};
use crate::Span;
use crate::engine::{ContextId, Focus, FrameId, Limits};
use crate::hash::Set;
use crate::table::TokenId;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

/// The enclosing rules are looked for among so many contexts.
const MOST_CONTEXTS: usize = 256;
/// So many places are tried for an `error` item, or to drop from; at the end of the text, more.
const MOST_ORIGINS: usize = 4;
const MOST_ORIGINS_AT_END: usize = 16;
/// The most literals that are inserted to close what is open in the middle of the text.
const MOST_CLOSERS: usize = 8;
/// At the end, so many may be inserted for each byte of the text: a grammar's shortest sentence can
/// be exponentially long.
const CLOSERS_PER_BYTE: usize = 8;

impl Recovery<'_> {
    /// Makes an `error` item of the innermost open rule that has one, and of what follows.
    pub(super) fn by_error_item(&mut self) -> Option<Repair> {
        let error = self.reader.error_token()?;
        let (mut origins, contexts) = self.rule_starts();
        // An alternative such as `"(" error ")"` may have no rule beside it that starts there.
        let frames = &mut self.reader.parser.cache.frames;
        let mut awaits = |it: &Focus| {
            contexts.contains(&it.context) && frames.derive(it.frame, error) != FrameId::DEAD
        };
        origins.extend(self.window.iter().filter(|it| it.foci.iter().any(&mut awaits)).cloned());
        origins.push(self.state().clone());
        origins.reverse();
        origins.sort_by_key(|origin| core::cmp::Reverse(origin.taken));

        let mut ways: Vec<Repair> = Vec::new();
        for origin in origins {
            let is_new = ways.last().is_none_or(|last| last.origin.taken > origin.taken);
            if is_new && ways.len() < MOST_ORIGINS && self.reader.insert(&origin, error).is_some() {
                ways.push(Repair { inserted: alloc::vec![error], ..self.dropping_since(origin) });
            }
        }
        if ways.is_empty() {
            return None;
        }
        self.resync(&ways).or_else(|rest| self.first_completed(ways, rest).ok_or(())).ok()
    }

    /// Closes some of what is open, having dropped what cannot be closed, and drops what follows.
    pub(super) fn by_dropping(&mut self) -> Option<Repair> {
        let mut origins: Vec<State> =
            self.window.iter().rev().take(MOST_ORIGINS - 1).cloned().collect();
        origins.extend(self.rule_starts().0);
        origins.sort_by_key(|origin| core::cmp::Reverse(origin.taken));
        origins.dedup_by_key(|origin| origin.taken);
        let origins = origins.into_iter().take(MOST_ORIGINS_AT_END);
        let retreats: Vec<Repair> = origins.map(|origin| self.dropping_since(origin)).collect();

        let mut ways = Vec::new();
        for retreat in retreats.iter().take(MOST_ORIGINS) {
            let route = self.route(&retreat.origin, MOST_CONTEXTS, MOST_CLOSERS);
            let prefixes = (0..=route.len()).map(|length| route[..length].to_vec());
            ways.extend(prefixes.map(|inserted| Repair { inserted, ..retreat.clone() }));
        }
        let taken = self.state().taken;
        ways.sort_by_key(|way| taken - way.origin.taken + way.inserted.len());
        self.resync(&ways).or_else(|rest| self.first_completed(retreats, rest).ok_or(())).ok()
    }

    /// `repair`, and then the literals that make a sentence. It must drop all the rest of the text.
    pub(super) fn completed(&mut self, mut repair: Repair) -> Option<Repair> {
        let mark = self.reader.parser.zipper.mark();
        let state = self.reader.after(&repair)?;
        let longest = (self.reader.text.len() + 1024).saturating_mul(CLOSERS_PER_BYTE);
        let route = self.route(&state, usize::MAX, longest);
        // A long route through an ambiguous grammar takes cubic time, however short the text.
        let most_steps = self.read_steps + SEARCH_STEPS + Limits::FREE_STEPS * route.len() as u64;
        let last_step = self.reader.steps + most_steps;
        let closed = route.iter().try_fold(state, |state, &token| {
            self.reader.insert(&state, token).filter(|_| self.reader.steps <= last_step)
        });
        let end = closed.and_then(|state| self.reader.shift(&state));
        repair.inserted.extend(route);
        self.reader.parser.zipper.cut_back(mark);
        end.is_some_and(|end| end.foci.is_empty()).then_some(repair)
    }

    fn first_completed(&mut self, ways: Vec<Repair>, rest: Option<Span>) -> Option<Repair> {
        ways.into_iter().find_map(|mut way| {
            rest.into_iter().for_each(|rest| way.drop_too(rest));
            self.completed(way)
        })
    }

    /// The first of `ways` that fits after the fewest tokens are dropped; or else all the rest of
    /// the text, unless nothing is left.
    fn resync(&mut self, ways: &[Repair]) -> Result<Repair, Option<Span>> {
        let ways: Vec<_> =
            ways.iter().filter_map(|way| Some((way, self.reader.after(way)?))).collect();
        let mut dropping = self.unchanged();
        let mut here = self.state().clone();
        let is_at_newline = self.reader.is_at_newline(&here);
        while let Some(stray) = self.reader.stray(&here) {
            for (way, state) in &ways {
                let mut state = self.reader.moved_to(state, here.at);
                if dropping.dropped.is_some() {
                    self.reader.pass_item(&mut state, way);
                }
                let needs_text = dropping.dropped.is_none() && !is_at_newline;
                if self.fits(&state, way, needs_text) {
                    let mut repair = (*way).clone();
                    dropping.dropped.into_iter().for_each(|span| repair.drop_too(span));
                    return Ok(repair);
                }
            }
            dropping.drop_too(stray.span);
            here = self.reader.moved_to(&here, stray.span.end);
        }
        Err(dropping.dropped)
    }

    /// Whether a few tokens follow `first`, or enough to end an `error` item where one can begin.
    /// If it `needs_text`, those of a layout will not do: the same error would come again after them.
    fn fits(&mut self, first: &State, way: &Repair, needs_text: bool) -> bool {
        let mark = self.reader.parser.zipper.mark();
        let item = self.reader.error_token().filter(|error| way.inserted.first() == Some(error));
        let (mut next, mut count) = (self.reader.shift(first), 1);
        while let Some(state) = next.as_ref().filter(|it| !it.foci.is_empty()) {
            if (state.at > first.at || !needs_text)
                && (count >= LASTING * self.reader.scale()
                    || item.is_some_and(|it| self.reader.insert(state, it).is_some()))
            {
                break;
            }
            (next, count) = (self.reader.shift(state), count + 1);
        }
        self.reader.parser.zipper.cut_back(mark);
        next.is_some()
    }

    fn route(&mut self, state: &State, most_returns: usize, longest: usize) -> Vec<TokenId> {
        let parser = &mut *self.reader.parser;
        let completer = self.completer.get_or_insert_with(|| Completer::new(parser));
        completer.route(parser, state, most_returns, longest)
    }

    /// The repair that takes back all tokens since `origin`.
    fn dropping_since(&self, origin: State) -> Repair {
        let dropped = self.log.span_of(Span { start: origin.taken, end: self.state().taken });
        let dropped = (!dropped.is_empty()).then_some(Span { end: self.state().at, ..dropped });
        Repair { dropped, ..Repair::at(self.reader.moved_to(&origin, self.state().at)) }
    }

    /// The states in which the innermost open rules began, the last first; and their contexts.
    fn rule_starts(&self) -> (Vec<State>, Set<ContextId>) {
        let (zipper, cache) = (&self.reader.parser.zipper, &self.reader.parser.cache);
        let mut pending: BinaryHeap<_> = self.state().foci.iter().map(|it| it.context).collect();
        let (mut states, mut seen) = (Vec::new(), Set::default());
        while seen.len() < MOST_CONTEXTS
            && let Some(id) = pending.pop()
        {
            if seen.insert(id) && zipper.on_graph(id).is_some() {
                let callers = zipper.callers(cache, id);
                pending.extend(callers.clone().map(|caller| caller.context));
                let taken = zipper.start(id) as usize;
                if taken < self.told {
                    continue;
                }
                let lines = self.lines.get(taken).unwrap_or(&self.state().lines).clone();
                let at = self.log.span_of(Span { start: taken, end: taken }).end;
                let state = State { foci: callers.collect(), at, taken, lines };
                states.push(self.reader.moved_to(&state, self.state().at));
            }
        }
        (states, seen)
    }
}
