//! The lexer against a naive reading of its rules, and its cost in steps.

mod cost;
mod naive;
mod properties;
mod rules;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use fastrand::Rng;

use super::{Found, Lexer, Match, Mode, Progress, Text};
use crate::bits::BitSet;
use crate::table::{Closer, Lexicon, Lookahead, Matcher, Pattern, PatternId, Token, Via};

/// Each of these is a class, and all other characters are one more.
const LETTERS: [char; 8] = [' ', '#', '_', 'a', 'b', 'x', 'y', 'é'];
const LARGE: usize = 1 << 24;

const VIAS: [Via; 3] = [
    |_, rest| rest.find('#').map(|at| at + 1),
    |_, rest| Some(rest.find(' ').unwrap_or(rest.len())),
    // Often past the end, or inside a character.
    |matched, _| Some(matched.len()),
];

fn condition(number: u32, text: &str) -> bool {
    if number == 0 { text.len().is_multiple_of(2) } else { text.ends_with('a') }
}

/// Builds a lexicon over [`LETTERS`]. Matcher `n` is token `n`, unless it is a skip.
struct Builder(Lexicon);

impl Builder {
    fn new() -> Self {
        let other = LETTERS.len() as u32;
        let mut runs = vec![(0, other)];
        for (class, letter) in (0..).zip(LETTERS) {
            runs.pop_if(|run| run.0 == letter.into());
            runs.extend([(letter.into(), class), (u32::from(letter) + 1, other)]);
        }
        Self(Lexicon { runs, class_count: other + 1, ..Lexicon::default() })
    }

    fn add(&mut self, pattern: Pattern) -> PatternId {
        self.0.patterns.push(pattern);
        self.0.patterns.len() as u32 - 1
    }

    fn one_of(&mut self, characters: &str) -> PatternId {
        let classes = characters.chars().map(|character| self.0.class_of(character));
        self.add(Pattern::Classes(BitSet::of(64, classes).iter().collect()))
    }

    fn literal(&mut self, text: &str) -> PatternId {
        let parts = text.chars().map(|it| self.one_of(&String::from(it))).collect();
        self.add(Pattern::Sequence(parts))
    }

    fn repeat(&mut self, characters: &str, min: u32, max: Option<u32>) -> PatternId {
        let pattern = self.one_of(characters);
        self.add(Pattern::Repeat { pattern, min, max })
    }

    fn then(&mut self, pattern: PatternId, text: &str) -> PatternId {
        let literal = self.literal(text);
        self.add(Pattern::Sequence(vec![pattern, literal]))
    }

    fn minus(&mut self, pattern: PatternId, other: PatternId) -> PatternId {
        let complement = self.add(Pattern::Complement(other));
        self.add(Pattern::Intersection(vec![pattern, complement]))
    }

    /// `[ab]*` `letter` `[ab]{30}`, whose automaton has 2^31 states.
    fn explosive(&mut self, letter: &str) -> PatternId {
        let parts =
            [self.repeat("ab", 0, None), self.one_of(letter), self.repeat("ab", 30, Some(30))];
        self.add(Pattern::Sequence(parts.into()))
    }

    fn token(&mut self, pattern: PatternId) -> &mut Matcher {
        let token = Some(self.0.matchers.len() as u32);
        self.0.matchers.push(Matcher { token, pattern, ..Matcher::default() });
        self.0.matchers.last_mut().unwrap()
    }

    fn literal_token(&mut self, text: &str) -> &mut Matcher {
        let pattern = self.literal(text);
        self.token(pattern)
    }

    fn run_token(&mut self, characters: &str) -> &mut Matcher {
        let pattern = self.repeat(characters, 1, None);
        self.token(pattern)
    }
}

/// A lexer in one mode, at work on one text.
struct Reader<'a> {
    lexicon: &'a Lexicon,
    lexer: Lexer,
    mode: Mode,
    progress: Progress,
}

impl<'a> Reader<'a> {
    /// Looks for every token and skip.
    fn new(lexicon: &'a Lexicon, cache_limit: usize) -> Self {
        let mut lexer = Lexer::new(lexicon, cache_limit);
        let count = lexicon.matchers.len();
        let mode = lexer.mode(lexicon, &BitSet::of(count, 0..count as u32), true);
        Self { lexicon, lexer, mode, progress: Progress::default() }
    }

    fn next(&mut self, text: &str, is_whole: bool, at: usize) -> Match {
        let text = Text {
            lexicon: self.lexicon,
            vias: crate::table::Vias::Text(&VIAS),
            conditions: &condition,
            text,
            is_whole,
            uncut: None,
        };
        self.lexer.next(text, self.mode, at, &mut self.progress)
    }

    /// The first match in a new text.
    fn first<'t>(&mut self, text: &'t str, is_whole: bool) -> (Found, &'t str) {
        self.progress.clear();
        let Match { found, start, end, .. } = self.next(text, is_whole, 0);
        (found, &text[start..end])
    }

    /// The matches of a whole text, up to the first that is not a token.
    fn all(&mut self, text: &str) -> Vec<Match> {
        let mut matches = vec![self.next(text, true, 0)];
        while let Some(&Match { found: Found::Token(_), end, .. }) = matches.last() {
            matches.push(self.next(text, true, end));
        }
        matches
    }
}

/// A random text of `length` characters from `letters`.
fn spelled(random: &mut Rng, letters: &str, length: usize) -> String {
    let letters: Vec<char> = letters.chars().collect();
    (0..length).filter_map(|_| random.choice(&letters)).collect()
}
