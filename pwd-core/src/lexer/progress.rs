//! What is known of one text, so that no stretch of it is read over and over.
//!
//! Two things would make a lexer quadratic: scans that read far and then back up, and a long token
//! that comes in many pieces. For the first, a scan notes its state at checkpoints, and a later
//! scan that reaches one in the same state takes over its outcome (Reps 1998). For the second, a
//! scan that runs out of text is put aside. Both name states by fingerprint, so a flush of the
//! automaton, or a change of lexer, does no harm.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::num::NonZeroUsize;

use super::Text;
use super::automaton::{Automaton, Cursor, DEAD};
use super::fingerprint::Fingerprint;
use super::modes::Trail;
use super::narrowed::Narrowed;
use super::nested::Nesting;
use super::probe::Probe;
use super::state::Accept;
use crate::hash::Map;

/// A scan of at most this many bytes is cheaper to repeat than to remember.
pub(super) const SHORT: usize = 32;
/// Checkpoints are `NEAR` bytes apart up to the first multiple of `FAR`, and then `FAR` apart: the
/// next scan soon meets one, and a long scan leaves few.
const NEAR: usize = 16;
const FAR: usize = 1024;
/// How many scans may wait for text at once. There is one for each mode that is being tried.
const MAX_WAITING: usize = 16;

/// What is known of one text, which may grow at its end. It is safe with any lexer of one lexicon.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// Only a `via` of a `#[bytes]` grammar makes it.
    narrowed: Option<Box<Narrowed>>,
    /// The furthest that a long scan has read. Nothing is known from here on.
    horizon: usize,
    outcomes: Map<(usize, Fingerprint), Known>,
    /// The number of outcomes at which those that lie behind are next dropped.
    prune_at: usize,
    /// The checkpoints of the scan under way.
    passed: Vec<(usize, Fingerprint)>,
    pauses: Waiting<(Cursor, Fingerprint)>,
    /// Where the skipped text ended, for calls that needed more.
    skips: Waiting<usize>,
    /// The last `nested` token that needed more: its matcher, its start, and how far it was read.
    nesting: Option<(u32, usize, Nesting)>,
    probes: Option<Box<Progress>>,
    /// For a standalone lexer that has state.
    pub(super) trail: Option<Box<Trail>>,
}

/// How a scan ended.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outcome {
    pub(super) accept: Accept,
    pub(super) end: usize,
    pub(super) read: usize,
    /// Whether the text ended where a longer match was still possible.
    pub(super) is_cut: bool,
    /// The last place where the end of a whole text cut short the test of a `before`.
    seen_end_at: Option<NonZeroUsize>,
}

/// An outcome, with the length of the text that it was found in.
#[derive(Clone, Copy, Debug)]
struct Known {
    outcome: Outcome,
    length: usize,
}

/// The last few values, by the start state and offset of their scans.
#[derive(Clone, Debug)]
struct Waiting<T>(Vec<((Fingerprint, usize), T)>);

impl<T> Default for Waiting<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> Waiting<T> {
    fn get(&self, key: (Fingerprint, usize)) -> Option<T> {
        self.0.iter().find(|entry| entry.0 == key).map(|entry| entry.1)
    }

    fn set(&mut self, key: (Fingerprint, usize), value: T) {
        self.0.retain(|entry| entry.0 != key);
        self.0.truncate(MAX_WAITING - 1);
        self.0.insert(0, (key, value));
    }

    fn memory(&self) -> usize {
        self.0.capacity() * size_of::<((Fingerprint, usize), T)>()
    }
}

impl Progress {
    /// Forgets the text, for a new one.
    #[inline]
    pub fn clear(&mut self) {
        if self.horizon != 0
            || self.probes.is_some()
            || self.nesting.is_some()
            || self.trail.is_some()
            || self.narrowed.is_some()
        {
            *self = Self::default();
        }
    }

    pub(super) fn with_trail(trail: Option<Box<Trail>>) -> Self {
        Self { trail, ..Self::default() }
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        let checkpoint = size_of::<(usize, Fingerprint)>();
        self.outcomes.capacity() * (checkpoint + size_of::<Known>() + 1)
            + self.passed.capacity() * checkpoint
            + self.narrowed.as_ref().map_or(0, |it| it.memory())
            + self.pauses.memory()
            + self.trail.as_ref().map_or(0, |trail| trail.memory())
            + self.skips.memory()
            + self.probes.as_ref().map_or(0, |probes| probes.memory())
    }

    /// What the scans of a [`Probe`] have found.
    pub(super) fn of_probes(&mut self) -> &mut Self {
        self.probes.get_or_insert_default()
    }

    /// How far the `nested` token of `matcher` at `start` has been read, if it needed more.
    pub(super) fn nesting(&self, matcher: u32, start: usize) -> Option<Nesting> {
        self.nesting.filter(|it| (it.0, it.1) == (matcher, start)).map(|it| it.2)
    }

    pub(super) fn note_nesting(&mut self, matcher: u32, start: usize, nesting: Nesting) {
        self.nesting = Some((matcher, start, nesting));
    }

    pub(super) fn narrowed(&mut self) -> &mut Narrowed {
        self.narrowed.get_or_insert_default()
    }

    /// Whether a long scan has read the text at `at`.
    #[inline]
    pub(super) fn covers(&self, at: usize) -> bool {
        at < self.horizon
    }

    #[inline]
    pub(super) fn note_scan(&mut self, start: usize, read: usize) {
        if read - start > SHORT {
            self.horizon = self.horizon.max(read);
        }
    }

    /// How far the text from `at` is known to be skipped by scans that start in `origin`.
    pub(super) fn after_skips(&self, origin: Fingerprint, at: usize) -> usize {
        self.skips.get((origin, at)).unwrap_or(at)
    }

    pub(super) fn note_skips(&mut self, origin: Fingerprint, at: usize, end: usize) {
        self.skips.set((origin, at), end);
        self.note_scan(at, end);
    }

    /// Runs the new `cursor` to its end, with the help of what is known, and adds to that.
    pub(super) fn scan(
        &mut self,
        automaton: &mut Automaton,
        probe: &mut Probe,
        text: Text<'_>,
        mut cursor: Cursor,
    ) -> Outcome {
        let start = cursor.read;
        if !self.covers(start) {
            // Most long scans are of long tokens, so the first leaves no checkpoints.
            cursor = self.advance(automaton, probe, text, text.text.len(), cursor);
            self.note_scan(start, cursor.read);
            return Outcome::of(cursor, automaton);
        }
        let key = automaton.fingerprint(cursor.state).map(|origin| (origin, start));
        if let Some((paused, name)) = key.and_then(|key| self.pauses.get(key))
            && paused.read <= text.text.len()
            && automaton.fingerprint(paused.state) == Some(name)
        {
            cursor = paused;
        }
        let outcome = self.scan_by_checkpoints(automaton, probe, text, &mut cursor);
        self.note_scan(start, outcome.read);
        if !outcome.is_cut || text.is_whole {
            self.record(start, outcome, text.text.len());
        } else if let (Some(key), Some(name)) = (key, automaton.fingerprint(cursor.state)) {
            self.pauses.set(key, (cursor, name));
        }
        outcome
    }

    fn scan_by_checkpoints(
        &mut self,
        automaton: &mut Automaton,
        probe: &mut Probe,
        text: Text<'_>,
        cursor: &mut Cursor,
    ) -> Outcome {
        self.passed.clear();
        let length = text.text.len();
        let mut mark = cursor.read;
        loop {
            let is_far = mark.is_multiple_of(FAR) && !self.passed.is_empty();
            mark = (mark + 1).next_multiple_of(if is_far { FAR } else { NEAR });
            let stop = (mark..length).find(|&at| text.text.is_char_boundary(at)).unwrap_or(length);
            *cursor = self.advance(automaton, probe, text, stop, *cursor);
            let is_on_the_way = stop < length && !cursor.is_untested;
            let Some(name) = automaton.fingerprint(cursor.state).filter(|_| is_on_the_way) else {
                return Outcome::of(*cursor, automaton);
            };
            // An outcome that was cut holds only for the text as it was then.
            let holds = |known: &&Known| match known.outcome.reached_end() {
                true => text.is_whole && known.length == length,
                false => known.length <= length,
            };
            let Some(&Known { outcome: known, .. }) =
                self.outcomes.get(&(stop, name)).filter(holds)
            else {
                self.passed.push((stop, name));
                continue;
            };
            let seen_end_at = known.seen_end_at.filter(|at| at.get() > stop).or(cursor.seen_end_at);
            let (accept, end) = if known.end > stop {
                (known.accept, known.end)
            } else {
                (cursor.accept, cursor.end)
            };
            return Outcome { accept, end, seen_end_at, ..known };
        }
    }

    /// Reads on to `stop`, and tests each `before` on the way. A test that needs more text stops it.
    #[inline]
    fn advance(
        &mut self,
        automaton: &mut Automaton,
        probe: &mut Probe,
        text: Text<'_>,
        stop: usize,
        mut cursor: Cursor,
    ) -> Cursor {
        loop {
            if !cursor.is_untested {
                cursor = automaton.advance(text.lexicon, &text.text[..stop], cursor);
            }
            if !cursor.is_untested || !self.test(automaton, probe, text, &mut cursor) {
                return cursor;
            }
        }
    }

    /// Finds the best match that ends at the cursor, and says whether the text was enough for that.
    fn test(
        &mut self,
        automaton: &Automaton,
        probe: &mut Probe,
        text: Text<'_>,
        cursor: &mut Cursor,
    ) -> bool {
        let mut accept = automaton.accept(text.lexicon, cursor.state, 0);
        while accept.looks_ahead()
            && let Some(lookahead) = text.lexicon.matchers[accept.matcher() as usize].lookahead
        {
            let answer = probe.passes(text, lookahead, cursor.read, self);
            if answer.is_cut && !text.is_whole {
                return false;
            }
            if answer.is_cut {
                cursor.seen_end_at = NonZeroUsize::new(cursor.read);
            }
            accept = match answer.holds {
                true => accept.tested(),
                false => automaton.accept(text.lexicon, cursor.state, accept.matcher() + 1),
            };
        }
        if accept != Accept::NONE {
            (cursor.accept, cursor.end) = (accept, cursor.read);
        }
        cursor.is_untested = false;
        true
    }

    fn record(&mut self, start: usize, outcome: Outcome, length: usize) {
        if self.outcomes.len() > self.prune_at {
            self.outcomes.retain(|&(at, _), _| at > start);
            // Scans that never meet, as for `x{1000000}y`, must not fill the memory.
            if self.outcomes.len() > FAR + length / 64 {
                self.outcomes.clear();
            }
            self.prune_at = 2 * self.outcomes.len() + 2 * FAR / NEAR;
        }
        let known = Known { outcome, length };
        self.outcomes.extend(self.passed.drain(..).map(|checkpoint| (checkpoint, known)));
    }
}

impl Outcome {
    /// Of a cursor that has died, or that needs more text.
    fn of(cursor: Cursor, automaton: &mut Automaton) -> Self {
        let Cursor { state, read, accept, end, is_untested, seen_end_at } = cursor;
        let is_cut = is_untested || state != DEAD && automaton.can_go_on(state);
        // An `eof` counts as one more character, so it makes the longest match.
        let at_end = (is_cut && !is_untested).then(|| automaton.accept_at_end(state)).flatten();
        let (accept, end) = at_end.map_or((accept, end), |accept| (accept, read));
        Self { accept, end, read, is_cut, seen_end_at }
    }

    /// Whether more text could have changed it.
    pub(super) fn reached_end(&self) -> bool {
        self.is_cut || self.seen_end_at.is_some()
    }
}
