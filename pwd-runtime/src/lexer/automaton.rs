//! A deterministic automaton whose states are derivatives, built as the text asks for them.
//!
//! It is only a cache. When it outgrows its limit it is flushed, and just the state in hand is
//! carried over, so a caller keeps no [`State`] across a call that can build one.

use alloc::vec::Vec;
use core::mem;

use super::Terms;
use super::fingerprint::Fingerprint;
use super::state::{self, Accept, Item};
use crate::hash::Map;
use crate::interner::Interner;
use crate::table::{ClassId, Lexicon};

pub(super) type State = u16;

/// No match can come of reading on.
pub(super) const DEAD: State = State::MAX - 1;
/// A transition that has not been built, or is on a character beyond ASCII.
const UNKNOWN: State = State::MAX;
/// Leaves room for the states that are made between two looks at the limit.
const MAX_STATES: usize = DEAD as usize - 2;
/// With more classes beyond ASCII than this, it is not worth asking if a state loops on them all.
const MAX_WIDE_CLASSES: usize = 64;

/// A scan under way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor {
    pub(super) state: State,
    /// The end of the text that some match could still begin with.
    pub(super) read: usize,
    /// The best match so far, and its end.
    pub(super) accept: Accept,
    pub(super) end: usize,
}

impl Cursor {
    #[inline]
    pub(super) fn new(state: State, at: usize) -> Self {
        Self { state, read: at, accept: Accept::NONE, end: at }
    }
}

struct Row {
    /// By byte. Bytes beyond ASCII are filled in only where all such characters loop or die.
    next: [State; 256],
    accept: Accept,
    can_go_on: Option<bool>,
    has_tried_wide_loop: bool,
}

pub(super) struct Automaton {
    pub(super) terms: Terms,
    states: Interner,
    rows: Vec<Row>,
    /// The transitions on characters beyond ASCII.
    wide: Map<(State, ClassId), State>,
    /// Start states, in slots that the caller numbers.
    starts: Vec<State>,
    ascii_classes: [ClassId; 128],
    /// The words of the state that is being built.
    scratch: Vec<u32>,
    limit: usize,
    flush_at: usize,
    #[cfg(test)]
    pub(super) bytes_read: usize,
}

impl Automaton {
    pub(super) fn new(lexicon: &Lexicon, limit: usize) -> Self {
        let mut ascii_classes = [0; 128];
        for &(first, class) in lexicon.runs.iter().take_while(|&&(first, _)| first < 128) {
            ascii_classes[first as usize..].fill(class);
        }
        Self {
            terms: Terms::new(lexicon),
            states: Interner::new(),
            rows: Vec::new(),
            wide: Map::default(),
            starts: Vec::new(),
            ascii_classes,
            scratch: Vec::new(),
            limit,
            flush_at: limit,
            #[cfg(test)]
            bytes_read: 0,
        }
    }

    pub(super) fn memory(&self) -> usize {
        self.terms.memory()
            + self.states.memory()
            + self.rows.capacity() * size_of::<Row>()
            + self.wide.capacity() * 13
            + self.starts.capacity() * 2
            + self.scratch.capacity() * 4
    }

    /// The state in `slot`, unless it has been flushed.
    #[inline]
    pub(super) fn remembered(&self, slot: u32) -> Option<State> {
        self.starts.get(slot as usize).copied().filter(|&state| state != UNKNOWN)
    }

    pub(super) fn remember(&mut self, slot: u32, state: State) {
        let slot = slot as usize;
        self.starts.resize(self.starts.len().max(slot + 1), UNKNOWN);
        self.starts[slot] = state;
    }

    /// The state that looks for the matchers of `sources`, which `item` makes into terms.
    pub(super) fn start<T>(
        &mut self,
        lexicon: &Lexicon,
        sources: impl Iterator<Item = T>,
        mut item: impl FnMut(&mut Terms, T) -> Item,
    ) -> State {
        if self.is_full() {
            self.flush(lexicon, None);
        }
        state::write_start(sources.map(|source| item(&mut self.terms, source)), &mut self.scratch);
        self.intern(lexicon)
    }

    /// Reads on until the automaton dies or `text` ends.
    #[inline(always)]
    pub(super) fn advance(&mut self, lexicon: &Lexicon, text: &str, mut cursor: Cursor) -> Cursor {
        #[cfg(test)]
        let from = cursor.read;
        loop {
            let next = follow(&self.rows, text.as_bytes(), &mut cursor);
            if next != UNKNOWN {
                cursor.state = next;
                break;
            }
            let (next, width) = self.step(lexicon, cursor.state, &text[cursor.read..]);
            cursor.state = next;
            let Some(row) = self.rows.get(usize::from(next)) else { break };
            cursor.read += width;
            if row.accept != Accept::NONE {
                (cursor.accept, cursor.end) = (row.accept, cursor.read);
            }
        }
        #[cfg(test)]
        {
            self.bytes_read += cursor.read - from;
        }
        cursor
    }

    /// Whether more text could give a longer match.
    pub(super) fn can_go_on(&mut self, state: State) -> bool {
        let Some(row) = self.rows.get_mut(usize::from(state)) else { return false };
        *row.can_go_on.get_or_insert_with(|| {
            state::items(self.states.get(state.into())).any(|item| self.terms.can_go_on(item.term))
        })
    }

    /// `None` for a state that this automaton does not have.
    pub(super) fn fingerprint(&mut self, state: State) -> Option<Fingerprint> {
        self.rows.get(usize::from(state))?;
        let words = self.states.get(state.into());
        let matched = Fingerprint::default().with_word(words[0]).with_word(words[1]);
        Some(state::items(words).fold(matched, |sum, item| {
            let sum = sum.with_word(item.matcher).with(self.terms.fingerprint(item.term));
            sum.with(self.terms.fingerprint(item.reserved))
        }))
    }

    /// The state after the first character of `rest`, and that character's width.
    #[inline(never)]
    fn step(&mut self, lexicon: &Lexicon, mut state: State, rest: &str) -> (State, usize) {
        let character = rest.chars().next().expect("a transition is unknown only before the end");
        let ascii_class = self.ascii_classes.get(character as usize).copied();
        let class = ascii_class.unwrap_or_else(|| lexicon.class_of(character));
        if let Some(&next) = self.wide.get(&(state, class)).filter(|_| ascii_class.is_none()) {
            return (next, character.len_utf8());
        }
        if self.is_full() {
            self.flush(lexicon, Some(state));
            state = self.intern(lexicon);
        }
        self.derive(lexicon, state, class);
        let next = if self.scratch.len() == 2 { DEAD } else { self.intern(lexicon) };
        let row = &mut self.rows[usize::from(state)];
        for (entry, &other) in row.next.iter_mut().zip(&self.ascii_classes) {
            *entry = if other == class { next } else { *entry };
        }
        if ascii_class.is_none() {
            self.wide.insert((state, class), next);
            if next == state && !mem::replace(&mut row.has_tried_wide_loop, true) {
                self.try_wide_loop(lexicon, state);
            }
        }
        (next, character.len_utf8())
    }

    /// Lets a state that loops on all characters beyond ASCII, as in a string, skip decoding them.
    fn try_wide_loop(&mut self, lexicon: &Lexicon, state: State) {
        let first = lexicon.runs.partition_point(|&(first, _)| first <= 128) - 1;
        let mut classes: Vec<ClassId> = lexicon.runs[first..].iter().map(|run| run.1).collect();
        classes.sort_unstable();
        classes.dedup();
        let loops = classes.len() <= MAX_WIDE_CLASSES
            && classes.into_iter().all(|class| {
                self.derive(lexicon, state, class);
                self.scratch == self.states.get(state.into())
            });
        if loops {
            self.rows[usize::from(state)].next[128..].fill(state);
        }
    }

    fn derive(&mut self, lexicon: &Lexicon, state: State, class: ClassId) {
        let words = self.states.get(state.into());
        state::write_derivative(words, class, lexicon, &mut self.terms, &mut self.scratch);
    }

    /// The state whose words are in `scratch`.
    fn intern(&mut self, lexicon: &Lexicon) -> State {
        let (state, is_new) = self.states.intern(self.scratch[0], &self.scratch[1..]);
        if is_new {
            let is_final = state::items(&self.scratch).all(|item| item.term == Terms::EMPTY);
            self.rows.push(Row {
                next: [if is_final { DEAD } else { UNKNOWN }; 256],
                accept: Accept::of(&self.scratch, lexicon, &self.terms),
                can_go_on: None,
                has_tried_wide_loop: false,
            });
        }
        state as State
    }

    fn is_full(&self) -> bool {
        self.memory() > self.flush_at || self.rows.len() >= MAX_STATES
    }

    /// Forgets every state, but leaves the words of `kept` in `scratch`.
    #[cold]
    fn flush(&mut self, lexicon: &Lexicon, kept: Option<State>) {
        let successor = self.terms.successor();
        let terms = mem::replace(&mut self.terms, successor);
        let states = mem::replace(&mut self.states, Interner::new());
        self.terms.translate_all(&lexicon.patterns);
        if let Some(state) = kept {
            let import = self.terms.importer(&terms);
            state::write_mapped(states.get(state.into()), import, &mut self.scratch);
        }
        self.rows = Vec::new();
        self.wide = Map::default();
        self.starts.clear();
        // What a flush cannot free gets as much room again, or a large grammar would do nothing
        // but flush.
        self.flush_at = self.limit.max(2 * self.memory());
    }
}

/// Takes the transitions that are known. Gives `DEAD` or `UNKNOWN` if that is what stopped it, and
/// at the end of `bytes` the state that it reached.
#[inline(always)]
fn follow(rows: &[Row], bytes: &[u8], cursor: &mut Cursor) -> State {
    let Some(mut row) = rows.get(usize::from(cursor.state)) else { return DEAD };
    while let Some(&byte) = bytes.get(cursor.read) {
        let next = row.next[usize::from(byte)];
        let Some(next_row) = rows.get(usize::from(next)) else { return next };
        cursor.read += 1;
        if next == cursor.state {
            cursor.read = end_of_loop(row, next, bytes, cursor.read);
        }
        (row, cursor.state) = (next_row, next);
        if row.accept != Accept::NONE {
            (cursor.accept, cursor.end) = (row.accept, cursor.read);
        }
    }
    cursor.state
}

/// Passes the bytes on which `state` loops. No load here waits for the one before it.
#[inline(always)]
fn end_of_loop(row: &Row, state: State, bytes: &[u8], mut at: usize) -> usize {
    let leaves = |&byte: &u8| row.next[usize::from(byte)] != state;
    while let Some(chunk) = bytes[at..].first_chunk::<8>() {
        if let Some(offset) = chunk.iter().position(leaves) {
            return at + offset;
        }
        at += chunk.len();
    }
    bytes[at..].iter().position(leaves).map_or(bytes.len(), |offset| at + offset)
}
