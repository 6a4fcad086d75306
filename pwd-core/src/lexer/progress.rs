//! What is known of one text, so that no stretch of it is read over and over.
//!
//! Two things would make a lexer quadratic: scans that read far and then back up, and a long token
//! that comes in many pieces. For the first, a scan notes its state at checkpoints, and a later
//! scan that reaches one in the same state takes over its outcome (Reps 1998). For the second, a
//! scan that runs out of text is put aside. Both name states by fingerprint, so a flush of the
//! automaton, or a change of lexer, does no harm.

use alloc::vec::Vec;

use super::Text;
use super::automaton::{Automaton, Cursor, DEAD};
use super::fingerprint::Fingerprint;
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
    /// The furthest that a long scan has read. Nothing is known from here on.
    horizon: usize,
    outcomes: Map<(usize, Fingerprint), Outcome>,
    /// The number of outcomes at which those that lie behind are next dropped.
    prune_at: usize,
    /// The checkpoints of the scan under way.
    passed: Vec<(usize, Fingerprint)>,
    pauses: Waiting<(Cursor, Fingerprint)>,
    /// Where the skipped text ended, for calls that needed more.
    skips: Waiting<usize>,
}

/// How a scan ended.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outcome {
    pub(super) accept: Accept,
    pub(super) end: usize,
    pub(super) read: usize,
    /// Whether the text ended where a longer match was still possible.
    pub(super) is_cut: bool,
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
    /// Forgets the text: for a new one, or when its front is cut off.
    #[inline]
    pub fn clear(&mut self) {
        if self.horizon != 0 {
            *self = Self::default();
        }
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        let checkpoint = size_of::<(usize, Fingerprint)>();
        self.outcomes.capacity() * (checkpoint + size_of::<Outcome>() + 1)
            + self.passed.capacity() * checkpoint
            + self.pauses.memory()
            + self.skips.memory()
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
        text: Text<'_>,
        mut cursor: Cursor,
    ) -> Outcome {
        let start = cursor.read;
        if !self.covers(start) {
            // Most long scans are of long tokens, so the first leaves no checkpoints.
            cursor = automaton.advance(text.lexicon, text.text, cursor);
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
        let outcome = self.scan_by_checkpoints(automaton, text, &mut cursor);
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
            *cursor = automaton.advance(text.lexicon, &text.text[..stop], *cursor);
            let Some(name) = automaton.fingerprint(cursor.state).filter(|_| stop < length) else {
                return Outcome::of(*cursor, automaton);
            };
            // An outcome that was cut holds only for the text as it was then.
            let holds = |known: &&Outcome| match known.is_cut {
                true => text.is_whole && known.read == length,
                false => known.read <= length,
            };
            match self.outcomes.get(&(stop, name)).filter(holds) {
                Some(&known) if known.end > stop => return known,
                Some(&known) => return Outcome { accept: cursor.accept, end: cursor.end, ..known },
                None => self.passed.push((stop, name)),
            }
        }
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
        self.outcomes.extend(self.passed.drain(..).map(|checkpoint| (checkpoint, outcome)));
    }
}

impl Outcome {
    /// Of a cursor that has died or reached the end of the text.
    fn of(cursor: Cursor, automaton: &mut Automaton) -> Self {
        let Cursor { state, read, accept, end } = cursor;
        Self { accept, end, read, is_cut: state != DEAD && automaton.can_go_on(state) }
    }
}
