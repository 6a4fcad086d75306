//! Finds the next token among just those that can really come next.
//!
//! Follow sets give a few too many. A token that wins among those, and is itself looked for or has
//! no rival, would win among the exact set as well; so that set is seldom worked out.

use super::{Lines, Prospect};
use crate::Span;
use crate::actions::Scanned;
use crate::bits::BitSet;
use crate::engine::lexeme::Lexeme;
use crate::language::Language;
use crate::lexer::{Conditions, Found, Match, NO_CONDITIONS, Progress, Text};
use crate::table::{Alphabet, END, Gap, Skips, TokenId};
use alloc::sync::Arc;
use alloc::vec::Vec;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// What is known of one text.
#[derive(Clone, Default)]
pub(crate) struct Lexing {
    pub progress: Progress,
    /// With a layout: where the tokens that have been taken leave it.
    pub lines: Lines,
    /// The first token at which the lexer backed up from the end of the text, where more would
    /// have made a longer match.
    pub cut: Option<Span>,
    /// The bytes that the scanner has read in vain. It remembers nothing, so it could be quadratic.
    waste: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Lexed {
    /// The parser may yet reject it.
    Token(Lexeme),
    /// No token that is looked for begins at `start`, which is past the skipped text.
    Stuck { start: usize },
    /// More text could change the token.
    NeedsMore,
}

impl Lexing {
    /// Gets ready for a new text.
    #[inline]
    pub fn begin(&mut self, language: &Language) {
        self.clear();
        if let Some(layout) = &language.layout {
            self.lines = Lines::new(layout);
        }
    }

    /// Moves past a token that was taken. The one before it ended at `at`.
    #[inline]
    pub fn advance(&mut self, language: &Language, lexeme: Lexeme, input: Input<'_>, at: usize) {
        if let Some(layout) = &language.layout {
            self.lines.advance(layout, lexeme, input.text.as_bytes(), at);
        }
    }

    /// Forgets what scans have found.
    #[inline]
    pub fn clear(&mut self) {
        self.progress.clear();
        (self.cut, self.waste) = (None, 0);
    }

    /// Notes that the scanner had read up to `read`, for a token that proved to end at `end`.
    #[inline]
    pub fn note_scan(&mut self, read: usize, end: usize) {
        self.waste += read.saturating_sub(end);
    }

    /// Leaves all of the text to the table's lexer.
    pub fn distrust_scanner(&mut self) {
        self.waste = usize::MAX / 2;
    }

    #[inline]
    pub fn trusts_scanner(&self, text: &str) -> bool {
        self.waste <= text.len()
    }

    pub fn memory(&self) -> usize {
        self.progress.memory() + self.lines.levels().memory()
    }
}

/// The input, or as much of it as has come.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub text: &'a str,
    pub is_whole: bool,
    /// The grammar's guards, if they need its parameters.
    pub conditions: Option<Conditions<'a>>,
    /// See [`Text::uncut`].
    pub uncut: Option<&'a str>,
}

impl<'a> Input<'a> {
    #[inline]
    pub fn whole(text: &'a str, conditions: Option<Conditions<'a>>) -> Self {
        Self::so_far(text, true, conditions)
    }

    #[inline]
    pub fn so_far(text: &'a str, is_whole: bool, conditions: Option<Conditions<'a>>) -> Self {
        Self { text, is_whole, conditions, uncut: None }
    }

    #[inline]
    pub fn for_lexer(self, language: &'a Language) -> Text<'a> {
        let Self { text, is_whole, conditions, uncut } = self;
        let own = language.conditions.as_ref().map_or(NO_CONDITIONS, |it| it);
        Text {
            lexicon: &language.table.lexicon,
            vias: language.vias,
            conditions: conditions.unwrap_or(own),
            text,
            is_whole,
            uncut,
        }
    }
}

impl Prospect<'_> {
    /// Where the first token is looked for: after a byte order mark, unless the grammar accepts one.
    pub fn first_offset(&mut self, input: Input<'_>, lexing: &mut Lexing) -> usize {
        if !input.text.starts_with(BYTE_ORDER_MARK) {
            return 0;
        }
        let is_accepted = match self.lex(input, 0, lexing) {
            Lexed::Token(lexeme) => lexeme.start > 0 || self.can_take(lexeme.token, Gap::Glued),
            Lexed::Stuck { start } => start > 0,
            Lexed::NeedsMore => true,
        };
        lexing.clear();
        if is_accepted { 0 } else { BYTE_ORDER_MARK.len() }
    }

    /// The token that follows `at`, where the last one ended.
    #[inline]
    pub fn lex(&mut self, input: Input<'_>, at: usize, lexing: &mut Lexing) -> Lexed {
        let language = self.cache.language();
        if language.layout.is_some()
            && let Language { layout: Some(layout), .. } = &*Arc::clone(language)
        {
            return self.lex_lines(layout, input, at, lexing);
        }
        if language.table.lexicon.alphabet != Alphabet::Characters {
            return self.lex_token(input, at, at, lexing);
        }
        match input.text[at..].chars().next() {
            Some(next) => {
                Lexed::Token(lexeme(language.token_of(next), at, at, at + next.len_utf8()))
            }
            None if input.is_whole => Lexed::Token(lexeme(END, at, at, at)),
            None => Lexed::NeedsMore,
        }
    }

    /// The next token with text. All from `at` up to `from` is known to be skipped.
    pub(super) fn lex_token(
        &mut self,
        input: Input<'_>,
        at: usize,
        from: usize,
        lexing: &mut Lexing,
    ) -> Lexed {
        let scanned = self.scan(input, from, lexing);
        if let Some(Scanned { token, start, end }) =
            scanned.filter(|it| it.token != Scanned::UNSURE)
        {
            let plain = token & !Scanned::CONTESTED;
            if token == plain || self.looks_for(plain, Gap::plain(start == at)) {
                return Lexed::Token(lexeme(plain, at, start, end));
            }
        }
        let found = self.find(input, at, from, lexing);
        lexing.note_scan(scanned.map_or(0, |it| it.end), found.end);
        match found.found {
            Found::Token(token) => {
                if found.reached_end && found.end < input.text.len() {
                    lexing.cut.get_or_insert(Span { start: found.start, end: found.end });
                }
                Lexed::Token(lexeme(token, at, found.start, found.end))
            }
            Found::End => Lexed::Token(lexeme(END, at, found.start, found.end)),
            Found::Nothing | Found::Unterminated(_) => Lexed::Stuck { start: found.start },
            Found::NeedsMore => Lexed::NeedsMore,
        }
    }

    fn scan(&self, input: Input<'_>, at: usize, lexing: &Lexing) -> Option<Scanned> {
        let (language, frames) = (self.cache.language(), &self.cache.frames);
        let scanner = language.scanner.filter(|_| lexing.trusts_scanner(input.text))?;
        let covers =
            self.foci.iter().all(|it| !frames[it.frame].next.intersects(&language.unscanned));
        let scanned = covers.then(|| scanner(input.text.as_bytes(), at))?;
        let is_final = input.is_whole || scanned.end < input.text.len();
        Some(if is_final { scanned } else { Scanned { token: Scanned::UNSURE, ..scanned } })
    }

    fn find(&mut self, input: Input<'_>, at: usize, from: usize, lexing: &mut Lexing) -> Match {
        let candidates = self.candidates();
        let skips = self.skips(&candidates);
        let mut found = self.find_among(input, (&candidates, skips), from, lexing);
        // Fewer tokens can come after skipped text than before it, so this may narrow twice.
        let mut exact_for = None;
        loop {
            let gap = Gap::plain(found.start == at);
            let backed_up = found.reached_end && found.end < input.text.len();
            let is_doubtful = match found.found {
                Found::Token(token) => {
                    backed_up || found.contested && !self.looks_for_each_reading(token, gap)
                }
                Found::Unterminated(Some(token)) => !self.looks_for(token, gap),
                Found::NeedsMore => found.start < input.text.len(),
                Found::End | Found::Nothing | Found::Unterminated(None) => false,
            };
            if !is_doubtful || exact_for.replace(gap) == Some(gap) {
                return found;
            }
            let sought = self.sought(gap);
            if sought != candidates {
                found = self.find_among(input, (&sought, skips), found.start, lexing);
            }
        }
    }

    /// A reading of a tie that is not looked for may have kept out one that is.
    fn looks_for_each_reading(&mut self, token: TokenId, gap: Gap) -> bool {
        let readings = self.cache.language().table.lexicon.tokens[token as usize].readings.clone();
        self.looks_for(token, gap) && readings.into_iter().all(|it| self.looks_for(it, gap))
    }

    /// The tokens that could be taken in place of `winner` and match at its start, the best first.
    pub fn rivals(&mut self, input: Input<'_>, winner: Lexeme, lexing: &mut Lexing) -> Vec<Lexeme> {
        let (language, mut tokens) = (Arc::clone(self.cache.language()), self.candidates());
        let (lexicon, start, skips) =
            (&language.table.lexicon, winner.start as usize, self.skips(&tokens));
        let (mut rivals, mut beaten) = (Vec::new(), winner.token);
        if winner.start >= winner.end || lexicon.alphabet != Alphabet::Lexed {
            return rivals;
        }
        loop {
            let readings = &lexicon.tokens[beaten as usize].readings;
            let left = tokens.clone();
            readings.iter().chain([&beaten]).for_each(|&token| tokens.remove(token));
            let found = self.find_among(input, (&tokens, skips), start, lexing);
            match found.found {
                Found::Token(token) if found.start == start && tokens != left => beaten = token,
                _ => break,
            }
            if beaten != winner.token && self.can_take(beaten, winner.gap) {
                rivals.push(Lexeme { token: beaten, end: found.end as u32, ..winner });
            }
        }
        rivals
    }

    /// As [`Self::rivals`]; but a standalone lexer looks for every token, so it has them all.
    pub fn beaten(&mut self, input: Input<'_>, winner: Lexeme, lexing: &mut Lexing) -> Vec<Lexeme> {
        let (lexer, text) = (&mut self.cache.lexer, input.for_lexer(&self.cache.frames.language));
        let Some(standalone) =
            text.lexicon.standalone.as_ref().filter(|_| winner.start < winner.end)
        else {
            return self.rivals(input, winner, lexing);
        };
        let losers =
            lexer.standalone_losers(standalone, text, winner.start as usize, &mut lexing.progress);
        losers.into_iter().map(|(token, end)| Lexeme { token, end: end as u32, ..winner }).collect()
    }

    /// What is skipped here: what goes with the last token, or with one that can come next.
    pub fn skips(&mut self, candidates: &BitSet) -> Skips {
        let can_skip = self.can_skip(candidates);
        if !can_skip || !self.cache.language().has_skip_sets {
            return can_skip.into();
        }
        let mut skips = self.cache.frames.skips_after(self.foci.iter().map(|it| it.frame));
        for id in candidates.iter() {
            let token = &self.cache.language().table.lexicon.tokens[id as usize];
            let set = token.skip_set;
            if !skips.contains(set) && !token.is_tie() && self.can_take(id, Gap::Skipped) {
                skips = skips.with(set);
            }
        }
        skips
    }

    /// Nothing is skipped where a `#[no_skip]` token can come next.
    fn can_skip(&mut self, candidates: &BitSet) -> bool {
        !candidates.intersects(&self.cache.language().no_skip)
            || !candidates.iter().any(|token| {
                self.cache.language().no_skip.contains(token) && self.can_take(token, Gap::Glued)
            })
    }

    /// See [`Lexer::may_begin`](crate::lexer::Lexer::may_begin).
    pub fn may_begin(
        &mut self,
        input: Input<'_>,
        tokens: &BitSet,
        start: usize,
        lexing: &mut Lexing,
    ) -> bool {
        let text = input.for_lexer(&self.cache.frames.language);
        self.cache.lexer.may_begin(text, tokens, start, &mut lexing.progress)
    }

    /// The longest match among some tokens, past what `skips` passes over.
    pub fn find_among(
        &mut self,
        input: Input<'_>,
        (tokens, skips): (&BitSet, impl Into<Skips>),
        at: usize,
        lexing: &mut Lexing,
    ) -> Match {
        let (lexer, language) = (&mut self.cache.lexer, &self.cache.frames.language);
        let text = input.for_lexer(language);
        let mode = lexer.mode(text.lexicon, tokens, skips);
        lexer.next(text, mode, at, &mut lexing.progress)
    }
}

#[inline]
fn lexeme(token: TokenId, at: usize, start: usize, end: usize) -> Lexeme {
    Lexeme { token, start: start as u32, end: end as u32, gap: Gap::plain(start == at) }
}
