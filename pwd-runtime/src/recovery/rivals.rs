//! Looks for a token shortly before an error that beat a rival, with which the text goes on.

use super::reader::{Reader, State};
use crate::engine::{Goal, Input, Lexed, Lexeme, Limits, Parser};
use crate::error::Rivalry;
use crate::lexer::Found;
use crate::table::{Alphabet, Gap, RuleId};
use alloc::collections::VecDeque;

/// So many tokens before the error are suspected, if they end within so many bytes of it.
const SUSPECTS: usize = 4;
const REACH: usize = 120;
/// A rival has so many tokens to get past the error.
const MOST_TOKENS: usize = 4 * SUSPECTS;

/// For a `parser` that has just rejected `input` at `obstacle`. It reads the text again.
pub(crate) fn rivalry_before(
    parser: &mut Parser,
    (rule, limits): (RuleId, Limits),
    input: Input<'_>,
    obstacle: usize,
) -> Option<Rivalry> {
    if parser.language().table.lexicon.alphabet != Alphabet::Lexed {
        return None;
    }
    let stop = parser.end() as usize;
    parser.begin_text(rule, Goal::Recognition, limits, input).ok()?;
    let is_cut = |&at: &usize| at >= parser.end() as usize && input.text.is_char_boundary(at);
    let cut = (stop.saturating_sub(REACH)..stop).find(is_cut)?;
    parser.read_again(Input { text: &input.text[..cut], is_whole: false, ..input }).ok()?;
    let (mut reader, first) = Reader::resuming(parser, input);
    let mut window = VecDeque::from([first]);
    while let Some(last) = window.back().filter(|last| last.at < stop) {
        window.push_back(reader.shift(last)?);
    }
    reader.rivalry(&window, obstacle)
}

impl Reader<'_> {
    /// `window` holds the states after the last few tokens before `obstacle`.
    pub(super) fn rivalry(&mut self, window: &VecDeque<State>, obstacle: usize) -> Option<Rivalry> {
        if !self.has_lexer() {
            return None;
        }
        let (mark, input, cut) = (self.parser.zipper.mark(), self.input(), self.parser.lexing.cut);
        let found = window.iter().rev().skip(1).take(SUSPECTS).find_map(|state| {
            let Lexed::Token(winner) = self.lex(state) else { return None };
            let (mut prospect, lexing) = self.prospect(state);
            let rivals = prospect.rivals(input, winner, lexing);
            let rival = rivals.into_iter().find(|&rival| {
                self.take(state, rival).is_some_and(|next| self.gets_past(next, obstacle))
            })?;
            Some(Rivalry { winner: Some(winner), rival })
        });
        let found = found.or_else(|| {
            let mut states = window.iter().rev().take(SUSPECTS);
            let rival = states.find_map(|state| self.skipped_line_end(state, obstacle))?;
            Some(Rivalry { winner: None, rival })
        });
        self.parser.zipper.cut_back(mark);
        self.parser.lexing.cut = cut;
        found
    }

    /// A token for the first line feed that was skipped after `state`, if the text goes on with it.
    fn skipped_line_end(&mut self, state: &State, obstacle: usize) -> Option<Lexeme> {
        let gap_end = match self.lex(state) {
            Lexed::Token(next) => next.start as usize,
            Lexed::Stuck { start } => start,
            Lexed::NeedsMore => return None,
        };
        let start = state.at + self.text.get(state.at..gap_end)?.find('\n')?;
        let input = self.input();
        let (mut prospect, lexing) = self.prospect(state);
        let gap = Gap::plain(start == state.at);
        let sought = prospect.sought(gap);
        let found = prospect.find_among(input, (&sought, false), start, lexing);
        let Found::Token(token) = found.found else { return None };
        let rival = Lexeme { token, start: start as u32, end: found.end as u32, gap };
        // A token that runs on past the gap is about more than a line's end.
        let next = self.take(state, rival).filter(|_| found.end <= gap_end)?;
        self.gets_past(next, obstacle).then_some(rival)
    }

    /// Whether the token after the one that passes `obstacle` fits too, or the text is a sentence.
    fn gets_past(&mut self, mut state: State, obstacle: usize) -> bool {
        for _ in 0..MOST_TOKENS {
            let Some(next) = self.shift(&state) else { return false };
            if state.at > obstacle || next.foci.is_empty() {
                return true;
            }
            state = next;
        }
        false
    }
}
