//! Finds tokens in text, by derivatives of regular expressions.
//!
//! [`Terms`] takes the derivatives, `automaton` caches them as a table, [`Progress`] keeps scans
//! linear, `probe` looks past a match, and `search` applies the lexer's rules to what a scan found.
//! `modes` keeps the state of a standalone lexer.

mod automaton;
mod fingerprint;
mod modes;
mod narrowed;
mod nested;
mod probe;
mod progress;
mod recognizer;
mod search;
mod state;
mod terms;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

use crate::bits::BitSet;
use crate::hash::Map;
use crate::interner::Interner;
use crate::table::{Lexicon, Matcher, Pattern, Skips, TokenId, Vias};
use automaton::Automaton;
use probe::Probe;
use search::Search;
use state::Exit;

pub use progress::Progress;
pub use recognizer::Recognizer;
pub use terms::Terms;

/// About what it takes to remember a set of tokens, apart from its bits.
const ASKED_BYTES: usize = 64;

/// A set of tokens to look for. It is valid for the life of the [`Lexer`] that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mode(u32);

impl Mode {
    /// Whichever mode of a standalone lexer the text has led to.
    const CURRENT: Self = Self(u32::MAX);
}

/// The `if` guards of a grammar's tokens: from a guard's number and a match, whether it holds.
pub type Conditions<'a> = &'a dyn Fn(u32, &str) -> bool;

/// For a grammar that has no guards, or where none can be asked: all hold.
pub const NO_CONDITIONS: Conditions<'static> = &|_, _| true;

/// A text, with what it takes to read it.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub lexicon: &'a Lexicon,
    pub vias: Vias<'a>,
    pub conditions: Conditions<'a>,
    pub text: &'a str,
    /// False if more may be appended to `text` later.
    pub is_whole: bool,
    /// If `text` was cut from the start of a longer one: that, for `before` and `layout word` to see.
    pub uncut: Option<&'a str>,
}

/// What comes next in a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    pub found: Found,
    /// After the skipped text.
    pub start: usize,
    /// For [`Found::Nothing`], how far the longest failed scan read.
    pub end: usize,
    /// Whether another token of the mode, or a `skip`, may also match at `start`, at any length.
    pub contested: bool,
    /// Whether the end of the text cut a scan that could have gone on to a longer match.
    pub reached_end: bool,
}

/// The kind of a [`Match`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    Token(TokenId),
    /// Only skipped text was left.
    End,
    /// No token of the mode matches.
    Nothing,
    /// The `via` of this token, or of a `skip`, found no end. The match is its opening.
    Unterminated(Option<TokenId>),
    /// More text could change the answer. Only for a text that is not whole.
    NeedsMore,
}

/// A lexer for one lexicon: a cache that any number of texts may share.
pub struct Lexer {
    automaton: Automaton,
    /// Each mode as whether words need a boundary, and then its matchers.
    modes: Interner,
    /// The last mode that was asked for with each set of tokens. The exact lexer asks at every token.
    asked: Map<BitSet, (Skips, Mode)>,
    /// The most sets that are kept there.
    most_asked: usize,
    /// For each of a standalone lexer's own modes.
    standalone_modes: Vec<Mode>,
    /// For a standalone lexer, what stands for every set of tokens.
    fixed_mode: Option<Mode>,
    probe: Probe,
    /// The token for each list of [`readings`](crate::table::Token::readings).
    ties: Map<Vec<TokenId>, TokenId>,
    /// A bit for each ASCII character before which a word is sure to end.
    word_ends: u128,
}

impl Lexer {
    /// A lexer whose cache is flushed when it passes `cache_limit` bytes, or twice the size of the
    /// lexicon's own terms if that is more.
    pub fn new(lexicon: &Lexicon, cache_limit: usize) -> Self {
        let ties = (0..).zip(&lexicon.tokens).filter(|(_, token)| token.is_tie());
        let mut modes = Interner::new();
        let standalone = lexicon.standalone.as_ref();
        let standalone_modes =
            standalone.map_or(Vec::new(), |it| modes::intern_all(it, &mut modes));
        Self {
            automaton: Automaton::new(lexicon, cache_limit),
            modes,
            asked: Map::default(),
            most_asked: cache_limit / 4 / (ASKED_BYTES + lexicon.tokens.len() / 8),
            fixed_mode: standalone
                .map(|it| if it.has_state() { Mode::CURRENT } else { standalone_modes[0] }),
            standalone_modes,
            probe: Probe::new(cache_limit),
            ties: ties.map(|(id, token)| (token.readings.clone(), id)).collect(),
            word_ends: word_ends(lexicon),
        }
    }

    /// The mode that looks for those of `tokens` that have a matcher, and for `skips`.
    /// A standalone lexer looks for the same tokens whatever it is asked.
    pub fn mode(&mut self, lexicon: &Lexicon, tokens: &BitSet, skips: impl Into<Skips>) -> Mode {
        if let Some(mode) = self.fixed_mode {
            return mode;
        }
        let skips: Skips = skips.into();
        if let Some(&(_, mode)) = self.asked.get(tokens).filter(|it| it.0 == skips) {
            return mode;
        }
        let is_on =
            |it: &Matcher| it.token.map_or(skips.contains(it.skip_set), |it| tokens.contains(it));
        let mut matchers = Vec::with_capacity(lexicon.matchers.len());
        matchers.extend((0..).zip(&lexicon.matchers).filter(|it| is_on(it.1)).map(|it| it.0));
        let can_skip =
            matchers.iter().any(|&it: &u32| lexicon.matchers[it as usize].token.is_none());
        let mode = Mode(self.modes.intern(can_skip.into(), &matchers).0);
        if self.asked.len() > self.most_asked {
            self.asked.clear();
        }
        self.asked.insert(tokens.clone(), (skips, mode));
        mode
    }

    /// Passes over skipped text from `at`, which is between characters, and finds the next token.
    pub fn next(
        &mut self,
        text: Text<'_>,
        mode: Mode,
        at: usize,
        progress: &mut Progress,
    ) -> Match {
        if let (Mode::CURRENT, Some(standalone)) = (mode, &text.lexicon.standalone) {
            return self.next_in_modes(standalone, text, at, progress);
        }
        self.next_if_plain(text.text, mode, at, progress)
            .unwrap_or_else(|| Search { lexer: self, text, mode, progress }.run(at))
    }

    /// As [`next`](Self::next), but only for a token that takes nothing but known transitions: no
    /// backing up, no `via`, and no end of the text. It is small, to be inlined into a parser's
    /// loop: 12% fewer instructions from JSON to a tree than one general loop behind a call.
    #[inline(always)]
    pub fn next_if_plain(
        &self,
        text: &str,
        mode: Mode,
        at: usize,
        progress: &mut Progress,
    ) -> Option<Match> {
        if progress.covers(at) {
            return None;
        }
        let ends_word = |byte: &u8| byte.is_ascii() && self.word_ends >> byte & 1 == 1;
        let mut start = at;
        loop {
            let (facts, end) = self.automaton.run_known(mode.0, text.as_bytes(), start)?;
            let token = match facts.exit {
                Exit::Token(token) => token,
                Exit::Word(token) if text.as_bytes().get(end).is_some_and(ends_word) => token,
                Exit::Skip => {
                    start = end;
                    continue;
                }
                _ => return None,
            };
            progress.note_scan(at, end);
            let (found, contested) = (Found::Token(token), facts.accept.is_contested());
            return Some(Match { found, start, end, contested, reached_end: false });
        }
    }

    /// The matcher and the end of the one of `skips` that matches at `at`, if one does. The text is whole.
    pub fn skip_at(
        &mut self,
        text: Text<'_>,
        (skips, at): (Skips, usize),
        progress: &mut Progress,
    ) -> Option<(u32, usize)> {
        let mode = self.mode(text.lexicon, &BitSet::new(text.lexicon.tokens.len()), skips);
        if let (Mode::CURRENT, Some(standalone)) = (mode, &text.lexicon.standalone) {
            return self.skip_in_modes(standalone, Text { is_whole: true, ..text }, at, progress);
        }
        Search { lexer: self, text: Text { is_whole: true, ..text }, mode, progress }.one_skip(at)
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        self.automaton.memory() + self.modes.memory() + self.probe.memory()
    }
}

/// The ASCII characters that no word holds, or some of them.
fn word_ends(lexicon: &Lexicon) -> u128 {
    let bits = |ends: &dyn Fn(u8) -> bool| (0..128).filter(|&it| ends(it)).map(|it| 1 << it).sum();
    let Some(word) = lexicon.word else {
        return bits(&|byte| !byte.is_ascii_alphanumeric() && byte != b'_');
    };
    let mut held = BitSet::new(lexicon.class_count as usize);
    let (mut pending, mut seen) = (alloc::vec![word], BitSet::new(lexicon.patterns.len()));
    while let Some(pattern) = pending.pop() {
        match &lexicon.patterns[pattern as usize] {
            _ if !seen.insert(pattern) => {}
            Pattern::Classes(classes) => classes.iter().for_each(|&class| _ = held.insert(class)),
            Pattern::Sequence(parts) | Pattern::Union(parts) => pending.extend(parts),
            Pattern::Intersection(parts) => pending.extend(parts.first()),
            Pattern::Repeat { pattern, .. } => pending.push(*pattern),
            _ => return 0,
        }
    }
    bits(&|byte| !held.contains(lexicon.class_of(byte.into())))
}
