//! The lexer's rules in full: reserved words, word boundaries, guards, `via`, ties, and texts that
//! may go on.
//!
//! A scan gives the longest match. If a rule refuses it, that matcher cannot match here at all, so
//! the scan is repeated without it. The other readings of a tie are found in the same way.

use alloc::vec::Vec;

use super::automaton::{Cursor, State};
use super::nested::Nesting;
use super::probe::Answer;
use super::progress::{Outcome, SHORT};
use super::state::{Accept, Item};
use super::{Found, Lexer, Match, Mode, Progress, Terms, Text};
use crate::table::{Closer, Matcher, TokenId, Vias};

/// One call of [`Lexer::next`].
pub(super) struct Search<'a> {
    pub(super) lexer: &'a mut Lexer,
    pub(super) text: Text<'a>,
    pub(super) mode: Mode,
    pub(super) progress: &'a mut Progress,
}

/// What the rules say of a scan.
pub(super) enum Verdict {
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
            reached_end |= outcome.reached_end();
            match self.judge(start, outcome, &mut reached_end) {
                Verdict::Found(Found::Nothing, _) => break (Found::Nothing, read, false),
                Verdict::Found(Found::Token(_), end)
                    if outcome.accept.is_tied() && !self.has_via(outcome) =>
                {
                    match self.tie(start, outcome, &mut refused, &mut reached_end) {
                        Some(token) => break (Found::Token(token), end, true),
                        None => break (Found::NeedsMore, length, false),
                    }
                }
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

    /// The matcher and the end of the skip at `start`.
    pub(super) fn one_skip(mut self, start: usize) -> Option<(u32, usize)> {
        let mut refused = Vec::new();
        loop {
            let outcome = self.scan(start, &refused);
            match self.judge(start, outcome, &mut false) {
                Verdict::Skipped(end) => return Some((outcome.accept.matcher(), end)),
                Verdict::Refused => refused.push(outcome.accept.matcher()),
                Verdict::Found(..) => return None,
            }
        }
    }

    fn has_via(&self, outcome: Outcome) -> bool {
        self.text.lexicon.matchers[outcome.accept.matcher() as usize].via.is_some()
    }

    pub(super) fn judge(
        &mut self,
        start: usize,
        outcome: Outcome,
        reached_end: &mut bool,
    ) -> Verdict {
        let Text { lexicon, conditions, text, is_whole, .. } = self.text;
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
        let (index, mut end) = (outcome.accept.matcher(), outcome.end);
        let matcher = &lexicon.matchers[index as usize];
        if matcher.is_word {
            match self.word_goes_on(start, end) {
                Answer { is_cut: true, .. } if !is_whole => return needs_more,
                Answer { holds: true, .. } => return Verdict::Refused,
                _ => {}
            }
        }
        // A scan drops all rivals once the opening of a `via` matches, so it leaves this test out.
        if let (Some(lookahead), Some(_)) = (matcher.lookahead, &matcher.via) {
            let answer = self.lexer.probe.passes(self.text, lookahead, end, self.progress);
            *reached_end |= answer.is_cut;
            match answer {
                Answer { is_cut: true, .. } if !is_whole => return needs_more,
                Answer { holds: false, .. } => return Verdict::Refused,
                _ => {}
            }
        }
        if matcher.condition.is_some_and(|condition| !conditions(condition, &text[start..end])) {
            return Verdict::Refused;
        }
        if let Some(closer) = &matcher.via {
            let (closed_at, is_cut) = self.close(closer, index, start, end);
            *reached_end |= is_cut;
            match closed_at {
                _ if is_cut && !is_whole => return needs_more,
                Some(closed_at) => end = closed_at,
                None => return Verdict::Found(Found::Unterminated(matcher.token), end),
            }
        }
        matcher
            .token
            .map_or(Verdict::Skipped(end), |token| Verdict::Found(Found::Token(token), end))
    }

    /// Whether the word from `start` to `end` is only the start of a longer one.
    fn word_goes_on(&mut self, start: usize, end: usize) -> Answer {
        if let Some(word) = self.text.lexicon.word {
            return self.lexer.probe.matches_more(self.text, word, start..end, self.progress);
        }
        let needs_boundary = self.lexer.modes.get(self.mode.0)[0] != 0;
        let next = self.text.text[end..].chars().next();
        Answer {
            holds: needs_boundary && next.is_some_and(|it| it.is_alphanumeric() || it == '_'),
            is_cut: needs_boundary && next.is_none(),
        }
    }

    /// The end of the token that `matcher` opens from `start` to `opened`, if it has one; and
    /// whether more text could change that.
    fn close(
        &mut self,
        closer: &Closer,
        matcher: u32,
        start: usize,
        opened: usize,
    ) -> (Option<usize>, bool) {
        let Text { vias, text, is_whole, .. } = self.text;
        match closer {
            &Closer::Function(function) => {
                let rest = &text[opened..];
                let more = match vias {
                    Vias::Text(all) => all[function as usize](&text[start..opened], rest),
                    Vias::Bytes(all) => self.progress.narrowed().ask(
                        all[function as usize],
                        text,
                        start..opened,
                        is_whole,
                    ),
                };
                // A function that took all there was may want more, as for a comment to the line's end.
                let is_cut = more.is_none_or(|more| more >= rest.len());
                (more.filter(|&more| rest.is_char_boundary(more)).map(|more| opened + more), is_cut)
            }
            Closer::Nested { open, close } => {
                let known = self.progress.nesting(matcher, start).filter(|it| it.at <= text.len());
                let nesting = known.unwrap_or(Nesting { at: opened, depth: 1 });
                let nesting = nesting.advance(open, close, text, is_whole);
                if nesting.depth > 0 && !is_whole {
                    self.progress.note_nesting(matcher, start, nesting);
                }
                ((nesting.depth == 0).then_some(nesting.at), nesting.depth > 0)
            }
        }
    }

    /// The token for all readings of the match that won: each `#[also]` token that ties with it,
    /// and the best of the others with its twins. `None` if that takes more text.
    fn tie(
        &mut self,
        start: usize,
        winner: Outcome,
        refused: &mut Vec<u32>,
        reached_end: &mut bool,
    ) -> Option<TokenId> {
        let matchers = &self.text.lexicon.matchers;
        let matcher_of = |outcome: Outcome| &matchers[outcome.accept.matcher() as usize];
        let mut readings = Vec::from_iter(matcher_of(winner).token);
        let (mut last, mut plain) = (winner, Some(matcher_of(winner)).filter(|it| !it.also));
        while last.accept.is_tied() || plain.is_none() {
            refused.push(last.accept.matcher());
            last = self.scan(start, refused);
            *reached_end |= last.reached_end();
            if last.is_cut && !self.text.is_whole {
                return None;
            }
            if last.accept == Accept::NONE || last.end != winner.end {
                break;
            }
            let is_plain = !matcher_of(last).also;
            if is_plain && plain.is_some_and(|it| !it.is_twin_of(matcher_of(last))) {
                continue;
            }
            match self.judge(start, last, reached_end) {
                Verdict::Found(Found::Token(token), _) => {
                    readings.push(token);
                    plain = plain.or(is_plain.then(|| matcher_of(last)));
                }
                Verdict::Found(Found::NeedsMore, _) => return None,
                _ => {}
            }
        }
        let best = readings[0];
        readings.sort_unstable();
        Some(self.lexer.ties.get(&readings).copied().unwrap_or(best))
    }

    pub(super) fn scan(&mut self, start: usize, refused: &[u32]) -> Outcome {
        let cursor = Cursor::new(self.start_state(refused), start);
        let Lexer { automaton, probe, .. } = &mut *self.lexer;
        self.progress.scan(automaton, probe, self.text, cursor)
    }

    /// The state that looks for the mode's matchers, but not for the `refused` ones.
    fn start_state(&mut self, refused: &[u32]) -> State {
        let Lexer { automaton, modes, .. } = &mut *self.lexer;
        let lexicon = self.text.lexicon;
        let all = automaton.remembered(self.mode.0).unwrap_or_else(|| {
            let matchers = modes.get(self.mode.0)[1..].iter();
            let state = automaton.start(lexicon, matchers, |terms, &matcher| {
                let Matcher { pattern, reserved, .. } = lexicon.matchers[matcher as usize];
                let reserved = reserved.map_or(Terms::DEAD, |reserved| terms.of(lexicon, reserved));
                Item { matcher, term: terms.of(lexicon, pattern), reserved }
            });
            automaton.remember(self.mode.0, state);
            state
        });
        refused.iter().fold(all, |state, &matcher| automaton.without(lexicon, state, matcher))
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
