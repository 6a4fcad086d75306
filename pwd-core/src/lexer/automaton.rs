//! A deterministic automaton whose states are derivatives, built as the text asks for them.
//!
//! It is only a cache. When it outgrows its limit it is flushed, and just the state in hand is
//! carried over, so a caller keeps no [`State`] across a call that can build one.

use alloc::vec::Vec;
use core::mem;
use core::num::NonZeroUsize;

use super::Terms;
use super::fingerprint::Fingerprint;
use super::state::{self, Accept, Exit, Item};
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
    /// Whether a match ends at `read` if its `before` holds, which is not known yet.
    pub(super) is_untested: bool,
    /// The last place where the end of a whole text cut short such a test.
    pub(super) seen_end_at: Option<NonZeroUsize>,
}

impl Cursor {
    #[inline]
    pub(super) fn new(state: State, at: usize) -> Self {
        Self {
            state,
            read: at,
            accept: Accept::NONE,
            end: at,
            is_untested: false,
            seen_end_at: None,
        }
    }
}

/// The transitions of a state, by byte. Those beyond ASCII are filled in only where all such
/// characters loop or die.
type Row = [State; 256];

/// All else that is known of a state.
pub(super) struct Facts {
    pub(super) accept: Accept,
    pub(super) exit: Exit,
    can_go_on: Option<bool>,
    fingerprint: Option<Fingerprint>,
    has_tried_wide_loop: bool,
}

pub(super) struct Automaton {
    pub(super) terms: Terms,
    states: Interner,
    rows: Vec<Row>,
    facts: Vec<Facts>,
    /// The transitions on characters beyond ASCII.
    wide: Map<(State, ClassId), State>,
    /// Start states, in slots that the caller numbers.
    starts: Vec<State>,
    /// For a start state and a matcher, the start state that lacks it.
    narrowed: Map<(State, u32), State>,
    ascii_classes: [ClassId; 128],
    /// The words of the state that is being built.
    scratch: Vec<u32>,
    limit: usize,
    flush_at: usize,
    #[cfg(test)]
    pub(super) bytes_read: core::cell::Cell<usize>,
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
            facts: Vec::new(),
            wide: Map::default(),
            starts: Vec::new(),
            narrowed: Map::default(),
            ascii_classes,
            scratch: Vec::new(),
            limit,
            flush_at: limit,
            #[cfg(test)]
            bytes_read: 0.into(),
        }
    }

    pub(super) fn memory(&self) -> usize {
        self.terms.memory()
            + self.states.memory()
            + self.rows.capacity() * size_of::<Row>()
            + self.facts.capacity() * size_of::<Facts>()
            + (self.wide.capacity() + self.narrowed.capacity()) * 13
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

    /// The start state that looks for all that `start` does, but for `matcher`.
    pub(super) fn without(&mut self, lexicon: &Lexicon, mut start: State, matcher: u32) -> State {
        if let Some(&known) = self.narrowed.get(&(start, matcher)) {
            return known;
        }
        if self.is_full() {
            self.flush(lexicon, Some(start));
            start = self.intern(lexicon);
        }
        let others = state::items(self.states.get(start.into())).filter(|it| it.matcher != matcher);
        state::write_start(others, &mut self.scratch);
        let narrowed = self.intern(lexicon);
        self.narrowed.insert((start, matcher), narrowed);
        narrowed
    }

    /// What `state` accepts if the matchers before `first` are out.
    pub(super) fn accept(&self, lexicon: &Lexicon, state: State, first: u32) -> Accept {
        match first {
            0 => self.facts.get(usize::from(state)).map_or(Accept::NONE, |facts| facts.accept),
            _ => Accept::of(self.states.get(state.into()), &self.terms, &lexicon.matchers, first),
        }
    }

    /// Takes known transitions from the state in `slot` until one is to `DEAD`, and gives the last
    /// state and its offset. `None` if a transition is unknown, or if `bytes` end first.
    #[inline(always)]
    pub(super) fn run_known(
        &self,
        slot: u32,
        bytes: &[u8],
        mut at: usize,
    ) -> Option<(&Facts, usize)> {
        let mut state = *self.starts.get(slot as usize)?;
        let mut row = self.rows.get(usize::from(state))?;
        loop {
            let next = row[usize::from(*bytes.get(at)?)];
            let Some(next_row) = self.rows.get(usize::from(next)) else {
                return (next == DEAD).then_some((self.facts.get(usize::from(state))?, at));
            };
            self.count_byte();
            at += 1;
            if next == state {
                at = self.end_of_loop(row, state, bytes, at);
            }
            (row, state) = (next_row, next);
        }
    }

    /// Reads on until the automaton dies, `text` ends, or a match needs its `before` tested.
    pub(super) fn advance(&mut self, lexicon: &Lexicon, text: &str, mut cursor: Cursor) -> Cursor {
        let bytes = text.as_bytes();
        while let (Some(row), Some(&byte)) =
            (self.rows.get(usize::from(cursor.state)), bytes.get(cursor.read))
        {
            let (next, read) = match row[usize::from(byte)] {
                UNKNOWN => self.step(lexicon, cursor.state, text, cursor.read),
                next if next == cursor.state
                    && !self.facts[usize::from(next)].accept.looks_ahead() =>
                {
                    (next, self.end_of_loop(row, next, bytes, cursor.read))
                }
                next => (next, cursor.read + 1),
            };
            self.count_byte();
            cursor.state = next;
            if let Some(facts) = self.facts.get(usize::from(next)) {
                cursor.read = read;
                if facts.accept.looks_ahead() {
                    cursor.is_untested = true;
                    break;
                }
                if facts.accept != Accept::NONE {
                    (cursor.accept, cursor.end) = (facts.accept, read);
                }
            }
        }
        cursor
    }

    /// Passes the bytes on which `state` loops. No load here waits for the one before it.
    #[inline(always)]
    fn end_of_loop(&self, row: &Row, state: State, bytes: &[u8], mut at: usize) -> usize {
        let leaves = |&byte: &u8| {
            self.count_byte();
            row[usize::from(byte)] != state
        };
        while let Some(chunk) = bytes.get(at..at + 8) {
            if let Some(offset) = chunk.iter().position(leaves) {
                return at + offset;
            }
            at += chunk.len();
        }
        bytes[at..].iter().position(leaves).map_or(bytes.len(), |offset| at + offset)
    }

    #[inline(always)]
    fn count_byte(&self) {
        #[cfg(test)]
        self.bytes_read.update(|count| count + 1);
    }

    /// Whether more text could give a longer match.
    pub(super) fn can_go_on(&mut self, state: State) -> bool {
        let Some(facts) = self.facts.get_mut(usize::from(state)) else { return false };
        *facts.can_go_on.get_or_insert_with(|| {
            state::items(self.states.get(state.into())).any(|item| self.terms.can_go_on(item.term))
        })
    }

    /// The first matcher of `state` that matches by way of an `eof`, if the text ends here.
    pub(super) fn accept_at_end(&mut self, state: State) -> Option<Accept> {
        let mut items = state::items(self.states.get(state.into()));
        items.find(|item| self.terms.takes_end(item.term)).map(|item| Accept::plain(item.matcher))
    }

    /// `None` for a state that this automaton does not have.
    pub(super) fn fingerprint(&mut self, state: State) -> Option<Fingerprint> {
        // Keeping it saves a quarter of the instructions for `x+y` beside `x`.
        Some(*self.facts.get_mut(usize::from(state))?.fingerprint.get_or_insert_with(|| {
            let words = self.states.get(state.into());
            let matched = Fingerprint::default().with_word(words[0]).with_word(words[1]);
            state::items(words).fold(matched, |sum, item| {
                let sum = sum.with_word(item.matcher).with(self.terms.fingerprint(item.term));
                sum.with(self.terms.fingerprint(item.reserved))
            })
        }))
    }

    /// The state after the character at `at`, and that character's end.
    fn step(
        &mut self,
        lexicon: &Lexicon,
        mut state: State,
        text: &str,
        at: usize,
    ) -> (State, usize) {
        let character = text[at..].chars().next().expect("a scan stops at the end of the text");
        let end = at + character.len_utf8();
        let ascii_class = self.ascii_classes.get(character as usize).copied();
        let class = ascii_class.unwrap_or_else(|| lexicon.class_of(character));
        if let Some(&next) = self.wide.get(&(state, class)).filter(|_| ascii_class.is_none()) {
            return (next, end);
        }
        if self.is_full() {
            self.flush(lexicon, Some(state));
            state = self.intern(lexicon);
        }
        self.derive(lexicon, state, class);
        let next = if self.scratch.len() == 2 { DEAD } else { self.intern(lexicon) };
        let row = &mut self.rows[usize::from(state)];
        for (entry, &other) in row.iter_mut().zip(&self.ascii_classes) {
            *entry = if other == class { next } else { *entry };
        }
        if ascii_class.is_none() {
            self.wide.insert((state, class), next);
            let facts = &mut self.facts[usize::from(state)];
            // A `before` is tested after each character, so its state must see them one by one.
            let may_skip = next == state && !facts.accept.looks_ahead();
            if may_skip && !mem::replace(&mut facts.has_tried_wide_loop, true) {
                self.try_wide_loop(lexicon, state);
            }
        }
        (next, end)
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
            self.rows[usize::from(state)][128..].fill(state);
        }
    }

    fn derive(&mut self, lexicon: &Lexicon, state: State, class: ClassId) {
        let words = self.states.get(state.into());
        state::write_derivative(
            words,
            class,
            &lexicon.matchers,
            &mut self.terms,
            &mut self.scratch,
        );
    }

    /// The state whose words are in `scratch`.
    fn intern(&mut self, lexicon: &Lexicon) -> State {
        let (state, is_new) = self.states.intern(self.scratch[0], &self.scratch[1..]);
        if is_new {
            let is_final = state::items(&self.scratch).all(|item| item.term == Terms::EMPTY);
            self.rows.push([if is_final { DEAD } else { UNKNOWN }; 256]);
            let mut accept = Accept::of(&self.scratch, &self.terms, &lexicon.matchers, 0);
            if lexicon.standalone.is_some() {
                accept = accept.uncontested();
            }
            let exit = Exit::of(accept, &lexicon.matchers);
            self.facts.push(Facts {
                accept,
                exit,
                can_go_on: None,
                fingerprint: None,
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
        let states = mem::take(&mut self.states);
        self.terms.translate_all(&lexicon.patterns);
        if let Some(state) = kept {
            let import = self.terms.importer(&terms);
            state::write_mapped(states.get(state.into()), import, &mut self.scratch);
        }
        self.rows = Vec::new();
        self.facts = Vec::new();
        self.wide = Map::default();
        self.narrowed = Map::default();
        self.starts.clear();
        // What a flush cannot free gets as much room again, or a large grammar would do nothing
        // but flush.
        self.flush_at = self.limit.max(2 * self.memory());
    }
}
