//! A standalone lexer that has modes or `more`.
//!
//! Its tokens depend on the text alone, so the stack of modes is a function of the offset. A
//! [`Trail`] remembers that function at some offsets, and any other is reached by reading on from
//! the nearest before it. So a caller may ask for a token anywhere, and has no state to save.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::search::{Search, Verdict};
use super::state::Exit;
use super::{Found, Lexer, Match, Mode, Progress, Terms, Text};
use crate::bits::BitSet;
use crate::interner::Interner;
use crate::table::{ModeId, Move, Standalone, TokenId};

/// A trail is thinned when it has this many more places than the last thinning left.
const DENSE: usize = 1024;
/// The bytes between the places that a thinning leaves.
const SPARSE: usize = 4096;
/// How many empty matches in a row may change the mode. More than this go round in a circle.
const MOST_EMPTY: usize = 64;

/// An index into [`Trail::stacks`].
type Stack = u32;
/// What lies under the lowest mode.
const FLOOR: Stack = Stack::MAX;

/// The lexer between two matches.
#[derive(Clone, Copy, Debug)]
struct Place {
    at: usize,
    stack: Stack,
}

/// A search for a token, between two matches.
#[derive(Clone, Copy, Debug)]
struct Way {
    place: Place,
    /// Where the token starts: before `place`, if a `more` has matched.
    start: usize,
    /// The end of the first `more`.
    opened: usize,
}

/// The modes along one text.
#[derive(Clone, Debug)]
pub(super) struct Trail {
    /// Each stack as its current mode and the stack under that.
    stacks: Interner,
    /// In rising order, from offset 0.
    places: Vec<Place>,
    thin_at: usize,
    /// How far the search from an offset had got when the text ran out.
    paused: Option<(usize, Way)>,
}

impl Trail {
    fn new(standalone: &Standalone) -> Self {
        let mut stacks = Interner::new();
        let stack = standalone.start.iter().fold(FLOOR, |under, &it| stacks.intern(it, &[under]).0);
        Self { stacks, places: vec![Place { at: 0, stack }], thin_at: DENSE, paused: None }
    }

    pub(super) fn memory(&self) -> usize {
        self.stacks.memory() + self.places.capacity() * size_of::<Place>()
    }

    fn mode(&self, stack: Stack) -> ModeId {
        self.stacks.get(stack)[0]
    }

    /// `None` if a move takes the last mode off.
    fn moved(&mut self, stack: Stack, moves: &[Move]) -> Option<Stack> {
        moves.iter().try_fold(stack, |stack, step| {
            let under = self.stacks.get(stack)[1];
            match *step {
                Move::Push(mode) => Some(self.stacks.intern(mode, &[stack]).0),
                Move::Set(mode) => Some(self.stacks.intern(mode, &[under]).0),
                Move::Pop => (under != FLOOR).then_some(under),
            }
        })
    }

    /// Forgets what lies after `at`, and gives the last place that is left.
    #[inline]
    fn back_to(&mut self, at: usize) -> Place {
        loop {
            match self.places[..] {
                [.., last] if last.at <= at => return last,
                _ => self.places.pop(),
            };
        }
    }

    #[inline]
    fn note(&mut self, place: Place) {
        if self.places.len() >= self.thin_at {
            self.places.dedup_by(|later, earlier| later.at - earlier.at < SPARSE);
            self.thin_at = 2 * self.places.len() + DENSE;
        }
        self.places.push(place);
    }
}

impl Progress {
    /// Nothing of the text but its modes up to `at`, which hold whatever comes after that.
    #[must_use]
    pub fn up_to(&self, at: usize) -> Self {
        let mut trail = self.trail.clone();
        if let Some(trail) = &mut trail {
            trail.back_to(at);
            trail.paused = None;
        }
        Self::with_trail(trail)
    }

    /// Forgets the text before `at`, where a token was last looked for. The rest starts at 0.
    pub fn cut_front(&mut self, at: usize) {
        *self = Self::with_trail(self.trail.take());
        if let Some(trail) = &mut self.trail {
            trail.places = vec![Place { at: 0, ..trail.back_to(at) }];
            trail.paused = None;
        }
    }

    /// The stack of modes at `at`, where a search has begun or ended, with the current one last.
    pub fn modes_at(&self, at: usize) -> Vec<ModeId> {
        let Some(trail) = &self.trail else { return Vec::new() };
        let place = trail.places.iter().rfind(|place| place.at <= at);
        let under = |&stack: &Stack| Some(trail.stacks.get(stack)[1]).filter(|&it| it != FLOOR);
        let stacks = core::iter::successors(place.map(|place| place.stack), under);
        let mut modes: Vec<ModeId> = stacks.map(|stack| trail.mode(stack)).collect();
        modes.reverse();
        modes
    }

    fn trail(&mut self, standalone: &Standalone) -> &mut Trail {
        self.trail.get_or_insert_with(|| Box::new(Trail::new(standalone)))
    }
}

/// The set of matchers of each mode.
pub(super) fn intern_all(standalone: &Standalone, modes: &mut Interner) -> Vec<Mode> {
    let mut matchers = vec![Vec::new(); standalone.modes.len()];
    for (matcher, commands) in (0..).zip(&standalone.commands) {
        matchers[commands.mode as usize].push(matcher);
    }
    matchers.iter().map(|matchers| Mode(modes.intern(0, matchers).0)).collect()
}

/// What one match, skipped or not, came to.
struct Step {
    matcher: u32,
    found: Match,
}

impl Lexer {
    /// [`next`](Self::next), for a lexer that has state.
    #[inline(never)]
    pub(super) fn next_in_modes(
        &mut self,
        standalone: &Standalone,
        text: Text<'_>,
        at: usize,
        progress: &mut Progress,
    ) -> Match {
        let mut way = match progress.trail(standalone).paused.take() {
            Some((from, way)) if from == at && way.place.at <= text.text.len() => way,
            _ => {
                let stack = self.stack_at(standalone, text, at, progress);
                Way { place: Place { at, stack }, start: at, opened: at }
            }
        };
        let (mut reached_end, mut empty_matches) = (false, 0);
        loop {
            let is_open = way.start < way.place.at;
            let Step { matcher, found } = self.step(standalone, text, way.place, is_open, progress);
            reached_end |= found.reached_end;
            let ended = |found: Found, end: usize| Match {
                found,
                start: way.start,
                end,
                contested: false,
                reached_end,
            };
            let trail = progress.trail(standalone);
            let Some(commands) = standalone.commands.get(matcher as usize) else {
                if found.found == Found::NeedsMore {
                    trail.paused = Some((at, way));
                } else if found.found == Found::End && !is_open {
                    trail.note(way.place);
                } else if is_open && found.end == text.text.len() {
                    let opening = ended(Found::Unterminated(None), way.opened);
                    return Match { reached_end: true, ..opening };
                }
                return ended(found.found, found.end);
            };
            empty_matches = if found.end == way.place.at { empty_matches + 1 } else { 0 };
            let stack = trail.moved(way.place.stack, &commands.moves);
            let Some(stack) = stack.filter(|_| empty_matches <= MOST_EMPTY) else {
                return ended(Found::Nothing, way.start);
            };
            let place = Place { at: found.end, stack };
            way = match text.lexicon.matchers[matcher as usize].token {
                Some(token) if found.end > way.start => {
                    trail.note(place);
                    return ended(Found::Token(token), found.end);
                }
                _ if commands.more && is_open => Way { place, ..way },
                _ if commands.more => Way { place, opened: found.end, ..way },
                _ => Way { place, start: found.end, opened: found.end },
            };
        }
    }

    /// Whether all the text from `start` may be the beginning of one of `tokens`, or of skipped text.
    ///
    /// A standalone lexer waits for the end of any token, so a message has to ask this as well. Any
    /// other looks only for the tokens that it is given, and says yes.
    pub fn may_begin(
        &mut self,
        text: Text<'_>,
        tokens: &BitSet,
        start: usize,
        progress: &mut Progress,
    ) -> bool {
        let Some(standalone) = &text.lexicon.standalone else { return true };
        let mode = self.mode_at(standalone, text, start, progress);
        let terms = &mut self.automaton.terms;
        text.lexicon.matchers.iter().zip(&standalone.commands).any(|(matcher, commands)| {
            if commands.mode != mode || matcher.token.is_some_and(|it| !tokens.contains(it)) {
                return false;
            }
            // What a `more`, a `via` or a change of mode leads to is not known here.
            let leads_on = commands.more
                || matcher.via.is_some()
                || (matcher.token.is_none() && !commands.moves.is_empty());
            let mut term = terms.of(text.lexicon, matcher.pattern);
            for character in text.text[start..].chars() {
                if term == Terms::DEAD || (leads_on && terms.is_nullable(term)) {
                    break;
                }
                term = terms.derive(term, text.lexicon.class_of(character));
            }
            term != Terms::DEAD
        })
    }

    /// The tokens that match at `start` and lose there, each with its end, the best first.
    pub fn standalone_losers(
        &mut self,
        standalone: &Standalone,
        text: Text<'_>,
        start: usize,
        progress: &mut Progress,
    ) -> Vec<(TokenId, usize)> {
        let current = self.mode_at(standalone, text, start, progress);
        let mode = self.standalone_modes[current as usize];
        let mut search = Search { lexer: self, text, mode, progress };
        let (mut tried, mut matches) = (Vec::new(), Vec::new());
        loop {
            let outcome = search.scan(start, &tried);
            match search.judge(start, outcome, &mut false) {
                Verdict::Found(Found::Token(token), end) => matches.push(Some((token, end))),
                Verdict::Skipped(_) => matches.push(None),
                Verdict::Refused => {}
                Verdict::Found(..) => return matches.into_iter().skip(1).flatten().collect(),
            }
            tried.push(outcome.accept.matcher());
        }
    }

    fn mode_at(
        &mut self,
        standalone: &Standalone,
        text: Text<'_>,
        at: usize,
        progress: &mut Progress,
    ) -> ModeId {
        let stack = standalone.has_state().then(|| self.stack_at(standalone, text, at, progress));
        stack.map_or(0, |stack| progress.trail(standalone).mode(stack))
    }

    /// [`skip_at`](Self::skip_at), for a lexer that has state.
    pub(super) fn skip_in_modes(
        &mut self,
        standalone: &Standalone,
        text: Text<'_>,
        at: usize,
        progress: &mut Progress,
    ) -> Option<(u32, usize)> {
        let mut stack = self.stack_at(standalone, text, at, progress);
        for _ in 0..MOST_EMPTY {
            let Step { matcher, found } =
                self.step(standalone, text, Place { at, stack }, false, progress);
            let commands = standalone.commands.get(matcher as usize)?;
            if found.end > at {
                let is_skip = text.lexicon.matchers[matcher as usize].token.is_none();
                return is_skip.then_some((matcher, found.end));
            }
            stack = progress.trail(standalone).moved(stack, &commands.moves)?;
        }
        None
    }

    /// The stack at `at`. On the way there, text that matches nothing is passed over.
    #[inline]
    fn stack_at(
        &mut self,
        standalone: &Standalone,
        text: Text<'_>,
        at: usize,
        progress: &mut Progress,
    ) -> Stack {
        let mut place = progress.trail(standalone).back_to(at);
        let mut empty_matches = 0;
        while place.at < at {
            let Step { matcher, found } = self.step(standalone, text, place, false, progress);
            let trail = progress.trail(standalone);
            empty_matches = if found.end == place.at { empty_matches + 1 } else { 0 };
            let commands = standalone.commands.get(matcher as usize);
            place = match commands.filter(|_| empty_matches <= MOST_EMPTY) {
                Some(_) if found.end > at => Place { at, ..place },
                Some(commands) => Place {
                    at: found.end,
                    stack: trail.moved(place.stack, &commands.moves).unwrap_or(place.stack),
                },
                None => {
                    let width = text.text[place.at..].chars().next().map_or(1, char::len_utf8);
                    Place { at: at.min(place.at + width), ..place }
                }
            };
            trail.note(place);
        }
        place.stack
    }

    /// The one match at `place`, or why there is none. `is_open` if a `more` came just before.
    #[inline]
    fn step(
        &mut self,
        standalone: &Standalone,
        text: Text<'_>,
        Place { at, stack }: Place,
        is_open: bool,
        progress: &mut Progress,
    ) -> Step {
        let current = progress.trail(standalone).mode(stack);
        let mode = self.standalone_modes[current as usize];
        let step = |matcher: u32, found: Found, end: usize, reached_end: bool| Step {
            matcher,
            found: Match { found, start: at, end, contested: false, reached_end },
        };
        if !progress.covers(at)
            && let Some((facts, end)) = self.automaton.run_known(mode.0, text.text.as_bytes(), at)
            && !matches!(facts.exit, Exit::Unsettled)
        {
            progress.note_scan(at, end);
            return step(facts.accept.matcher(), Found::Nothing, end, false);
        }
        if at == text.text.len() {
            let found = if text.is_whole { Found::End } else { Found::NeedsMore };
            let closer = (is_open && text.is_whole).then(|| self.empty_match(text, current, true));
            let closer = closer.flatten().filter(|&it| !standalone.commands[it as usize].more);
            return step(closer.unwrap_or(u32::MAX), found, at, is_open);
        }
        let mut search = Search { lexer: self, text, mode, progress };
        let (mut refused, mut reached_end) = (Vec::new(), false);
        loop {
            let outcome = search.scan(at, &refused);
            reached_end |= outcome.reached_end();
            let matcher = outcome.accept.matcher();
            return match search.judge(at, outcome, &mut reached_end) {
                Verdict::Refused => {
                    refused.push(matcher);
                    continue;
                }
                Verdict::Found(Found::Token(_), end) | Verdict::Skipped(end) => {
                    step(matcher, Found::Nothing, end, reached_end)
                }
                Verdict::Found(Found::Nothing, _) => match self.empty_match(text, current, false) {
                    Some(matcher) => step(matcher, Found::Nothing, at, reached_end),
                    None => step(u32::MAX, Found::Nothing, outcome.read, reached_end),
                },
                Verdict::Found(found, end) => step(u32::MAX, found, end, reached_end),
            };
        }
    }

    /// The first matcher of `mode` that matches the empty text, or else an `eof` if `is_at_end`.
    fn empty_match(&mut self, text: Text<'_>, mode: ModeId, is_at_end: bool) -> Option<u32> {
        let terms = &mut self.automaton.terms;
        let matchers = &self.modes.get(self.standalone_modes[mode as usize].0)[1..];
        matchers.iter().copied().find(|&matcher| {
            let term = terms.of(text.lexicon, text.lexicon.matchers[matcher as usize].pattern);
            terms.is_nullable(term) || (is_at_end && terms.takes_end(term))
        })
    }
}
