//! The lexer's rules in full: reserved words, word boundaries, `via`, and texts that may go on.
//!
//! A scan gives the longest match. If a rule refuses it, that matcher cannot match here at all, so
//! the scan is repeated without it.

use alloc::vec::Vec;

use super::automaton::{Cursor, State};
use super::progress::{Outcome, SHORT};
use super::state::{Accept, Item};
use super::{Found, Lexer, Match, Mode, Progress, Terms, Text};
use crate::table::Matcher;

/// One call of [`Lexer::next`].
pub(super) struct Search<'a> {
    pub(super) lexer: &'a mut Lexer,
    pub(super) text: Text<'a>,
    pub(super) mode: Mode,
    pub(super) progress: &'a mut Progress,
}

/// What the rules say of a scan.
enum Verdict {
    Found(Found, usize),
    Skipped(usize),
    Refused,
}

impl Search<'_> {
    /// Finds the token after `at`.
    #[inline(never)]
    pub(super) fn run(mut self, at: usize) -> Match {
        let length = self.text.text.len();
        let mut start =
            if self.progress.covers(at) { self.after_known_skips(at).min(length) } else { at };
        let mut refused = Vec::new();
        let (mut read, mut reached_end) = (start, false);
        let (found, end, contested) = loop {
            if start == length {
                break (
                    if self.text.is_whole { Found::End } else { Found::NeedsMore },
                    start,
                    false,
                );
            }
            let outcome = self.scan(start, &refused);
            read = read.max(outcome.read);
            reached_end |= outcome.is_cut;
            match self.judge(start, outcome, &mut reached_end) {
                Verdict::Found(Found::Nothing, _) => break (Found::Nothing, read, false),
                Verdict::Found(found, end) => break (found, end, outcome.accept.is_contested()),
                Verdict::Refused => refused.push(outcome.accept.matcher()),
                Verdict::Skipped(end) => {
                    (start, read) = (end, end);
                    refused.clear();
                }
            }
        };
        if found == Found::NeedsMore && start - at > SHORT {
            self.note_skips(at, start);
        }
        Match { found, start, end, contested, reached_end }
    }

    fn judge(&self, start: usize, outcome: Outcome, reached_end: &mut bool) -> Verdict {
        let Text { lexicon, vias, text, is_whole } = self.text;
        let needs_more = Verdict::Found(Found::NeedsMore, text.len());
        if outcome.is_cut && !is_whole {
            return needs_more;
        }
        if outcome.accept == Accept::NONE {
            return Verdict::Found(Found::Nothing, start);
        }
        if outcome.accept.is_reserved() {
            return Verdict::Refused;
        }
        let Matcher { token, is_word, via, .. } =
            lexicon.matchers[outcome.accept.matcher() as usize];
        let mut end = outcome.end;
        let rest = &text[end..];
        if is_word && self.lexer.modes.get(self.mode.0)[0] != 0 {
            match rest.chars().next() {
                Some(next) if next.is_alphanumeric() || next == '_' => return Verdict::Refused,
                None if !is_whole => return needs_more,
                _ => {}
            }
        }
        if let Some(via) = via {
            let more = vias[via as usize](&text[start..end], rest);
            // A function that took all there was may want more, as for a comment to the line's end.
            if more.is_none_or(|more| more >= rest.len()) {
                *reached_end = true;
                if !is_whole {
                    return needs_more;
                }
            }
            match more.filter(|&more| rest.is_char_boundary(more)) {
                Some(more) => end += more,
                None => return Verdict::Found(Found::Unterminated(token), end),
            }
        }
        token.map_or(Verdict::Skipped(end), |token| Verdict::Found(Found::Token(token), end))
    }

    fn scan(&mut self, start: usize, refused: &[u32]) -> Outcome {
        let cursor = Cursor::new(self.start_state(refused), start);
        self.progress.scan(&mut self.lexer.automaton, self.text, cursor)
    }

    /// The state that looks for the mode's matchers, but not for the `refused` ones.
    fn start_state(&mut self, refused: &[u32]) -> State {
        let Lexer { automaton, modes, .. } = &mut *self.lexer;
        if let Some(state) = automaton.remembered(self.mode.0).filter(|_| refused.is_empty()) {
            return state;
        }
        let lexicon = self.text.lexicon;
        let matchers = modes.get(self.mode.0)[1..].iter().filter(|it| !refused.contains(it));
        let state = automaton.start(lexicon, matchers, |terms, &matcher| {
            let Matcher { pattern, reserved, .. } = lexicon.matchers[matcher as usize];
            let reserved = reserved.map_or(Terms::DEAD, |reserved| terms.of(lexicon, reserved));
            Item { matcher, term: terms.of(lexicon, pattern), reserved }
        });
        if refused.is_empty() {
            automaton.remember(self.mode.0, state);
        }
        state
    }

    fn after_known_skips(&mut self, at: usize) -> usize {
        let state = self.start_state(&[]);
        let origin = self.lexer.automaton.fingerprint(state);
        origin.map_or(at, |origin| self.progress.after_skips(origin, at))
    }

    fn note_skips(&mut self, at: usize, end: usize) {
        let state = self.start_state(&[]);
        if let Some(origin) = self.lexer.automaton.fingerprint(state) {
            self.progress.note_skips(origin, at, end);
        }
    }
}
