//! Feeds a derivative. It lives on the graph alone, where going on leaves the older contexts as
//! they were: so to take a piece back is to cut the graph back.

use crate::Span;
use crate::bits::BitSet;
use crate::engine::{
    Cache, Derived, Focus, Graph, Input, Lexed, Lexeme, Lexing, Limit, Limits, Lines, Mark,
    Prospect, Zipper,
};
use crate::error::{Error, ErrorKind, Passed};
use crate::lexer::{Conditions, Found};
use crate::table::{END, Gap, LayoutStart, ModeId, Newline, RuleId, TokenId};
use alloc::string::String;
use alloc::vec::Vec;

/// How many more contexts than twice the live ones set off a collection.
const SLACK: usize = 64;

/// What the clones of a derivative have in common.
pub(super) struct Shared {
    pub cache: Cache,
    pub graph: Graph,
}

#[derive(Clone)]
pub(super) struct Fed {
    zipper: Zipper,
    foci: Vec<Focus>,
    /// The end of the input: from `at` on, it is not yet known what tokens it makes.
    text: String,
    at: usize,
    /// What came before `text`.
    front: Passed,
    lexing: Lexing,
    /// The size of the graph when it was last collected.
    live_contexts: usize,
    max_memory: usize,
    max_steps: u64,
}

impl Fed {
    pub fn new(cache: &mut Cache, rule: RuleId, limits: Limits) -> Self {
        let mut zipper = Zipper::default();
        zipper.begin(cache.steps.start(&mut cache.frames, rule), 0);
        let mut lexing = Lexing::default();
        lexing.begin(cache.language());
        Self {
            foci: zipper.stack_foci(cache).to_vec(),
            zipper,
            text: String::new(),
            at: 0,
            front: Passed::default(),
            lexing,
            live_contexts: 0,
            max_memory: limits.memory,
            max_steps: limits.steps,
        }
    }
}

/// What a derivative's input ends in, once all its whole tokens are taken.
pub(super) enum Unread<'a> {
    Nothing { gap: Gap },
    PartOfToken(&'a str),
}

impl<'a> Unread<'a> {
    pub fn text(&self) -> &'a str {
        if let Self::PartOfToken(text) = self { text.trim_start() } else { "" }
    }
}

/// How far to take the tokens of the text so far.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    /// Those that no more text could change.
    SureTokens,
    /// All that have text, as if the input ended here.
    LastText,
    /// The `newline` and `dedent`s that the end of the input gives, too.
    End,
}

enum Stop {
    /// At `END`, or where the lexer needs more.
    Finished {
        gap: Gap,
    },
    Rejected,
    Limit(Limit),
}

/// A try at going on from a state, which keeps its own foci until the try has succeeded.
pub(super) struct Work<'a> {
    shared: &'a mut Cache,
    /// Takes over when the shared cache is full, which clones may still need.
    renewed: Option<Cache>,
    state: &'a mut Fed,
    graph: &'a mut Graph,
    conditions: Option<Conditions<'a>>,
    foci: Vec<Focus>,
    at: usize,
    mark: Mark,
    /// The layout as it was at `mark`.
    lines: Lines,
}

impl<'a> Work<'a> {
    pub fn new(
        Shared { cache: shared, graph }: &'a mut Shared,
        state: &'a mut Fed,
        conditions: Option<Conditions<'a>>,
    ) -> Self {
        let (foci, at, mark) = (state.foci.clone(), state.at, state.zipper.mark());
        let lines = state.lexing.lines.clone();
        Self { shared, renewed: None, state, graph, conditions, foci, at, mark, lines }
    }

    pub fn into_renewed(mut self) -> Option<Cache> {
        self.renewed.take()
    }

    pub fn feed(&mut self, piece: &str) -> Result<(), Error> {
        let (length, conditions) = (self.state.text.len(), self.conditions);
        self.state.text.push_str(piece);
        if length == 0 && self.state.front == Passed::default() {
            let (mut prospect, text, lexing) = self.parts();
            self.at = prospect.first_offset(Input::so_far(text, false, conditions), lexing);
        }
        let here = |work: &Self| Span { start: work.at, end: work.at };
        let is_too_long = self.state.text.len() > Limits::LARGEST_INPUT;
        let error = match if is_too_long { None } else { Some(self.advance(Reach::SureTokens)) } {
            Some(Stop::Finished { .. }) if self.memory() <= self.state.max_memory => {
                self.commit();
                return Ok(());
            }
            Some(Stop::Rejected) => {
                let at = self.at;
                let (mut prospect, text, lexing) = self.parts();
                Error::rejection(&mut prospect, lexing, Input::whole(text, conditions), at)
            }
            Some(Stop::Limit(limit)) => Error::limit(here(self), limit),
            Some(Stop::Finished { .. }) => {
                Error::limit(here(self), Limit::Memory(self.state.max_memory))
            }
            None => Error::limit(here(self), Limit::Input),
        };
        let mut error = error.located_in(&self.state.text);
        if self.shared.language().is_bytes() {
            error = error.narrowed_in(&self.state.text);
        }
        let error = error.after(self.state.front);
        self.state.text.truncate(length);
        self.state.lexing = self.fresh_lexing();
        if error.kind() == ErrorKind::Limit {
            self.release();
        }
        Err(error)
    }

    /// The working memory, with the text of a token that has not ended.
    fn memory(&self) -> usize {
        let Fed { zipper, text, lexing, .. } = &*self.state;
        zipper.memory() + self.graph.memory() + lexing.memory() + text.len() - self.at
    }

    /// Gives back the room that a refused piece took, which would count against the next one.
    fn release(&mut self) {
        self.state.zipper.cut_back(self.mark);
        self.state.zipper.shrink();
        self.state.text.shrink_to_fit();
        *self.graph = Graph::default();
    }

    pub fn is_complete(&mut self) -> bool {
        let stop = self.advance_as_ended(Reach::End).0;
        matches!(stop, Stop::Finished { gap } if self.parts().0.can_take(END, gap))
    }

    pub fn expected(&mut self) -> Vec<String> {
        let begun = self.begun_tokens();
        let whole = match self.advance_as_ended(Reach::LastText).0 {
            Stop::Finished { gap } => Some(self.expected_after(gap)),
            Stop::Rejected | Stop::Limit(_) => None,
        };
        whole.unwrap_or_else(|| {
            let tokens = if begun.is_empty() { self.begun_tokens() } else { begun };
            let (mut prospect, ..) = self.parts();
            // With none begun, the input ends inside skipped text.
            if tokens.is_empty() {
                prospect.expected(Gap::Skipped)
            } else {
                prospect.names_of(&tokens, Gap::Glued)
            }
        })
    }

    /// What can come after the skipped text that the input ends in.
    fn expected_after(&mut self, gap: Gap) -> Vec<String> {
        let mut expected = self.parts().0.expected(gap);
        let cache = self.renewed.as_mut().unwrap_or(self.shared);
        let Fed { zipper, lexing, .. } = &mut *self.state;
        let layout = cache.language().layout.as_ref();
        let Some(layout) = layout.filter(|it| gap == Gap::Broken && lexing.lines.can_end(it))
        else {
            return expected;
        };
        // The line has ended, but only what follows will tell whether that gives a `newline`.
        let (token, may_go_on) = (layout.newline, layout.policy == Newline::Needed);
        let (newline, mut foci) = (Lexeme { token, gap, ..Lexeme::default() }, Vec::new());
        if self.graph.derive(cache, zipper, (&self.foci, 0), newline, &mut foci) == Derived::Foci {
            let mut before = Prospect { cache, zipper, foci: &self.foci };
            let mut tokens = before.acceptable(gap);
            tokens.retain(|&it| it == END || may_go_on && it != token);
            expected = before.names_of(&tokens, gap);
            expected.extend(Prospect { cache, zipper, foci: &foci }.expected(gap));
            expected.sort_unstable();
            expected.dedup();
        }
        expected
    }

    /// Asks about the derivative as it would be if the last token ended where the input does. With
    /// a layout, `ask` also gets the place among lines and blocks that the rest begins at, and
    /// with a standalone lexer, the modes.
    pub fn at_end<R>(
        &mut self,
        ask: impl FnOnce(Prospect<'_>, Unread<'_>, Option<LayoutStart>, &[ModeId]) -> R,
    ) -> R {
        let ((stop, modes), at) = (self.advance_as_ended(Reach::LastText), self.at);
        let (prospect, text, lexing) = self.parts();
        let unread = match stop {
            Stop::Finished { gap } => Unread::Nothing { gap },
            Stop::Rejected | Stop::Limit(_) => Unread::PartOfToken(&text[at..]),
        };
        let skipped = &text.as_bytes()[at..text.len() - unread.text().len()];
        let breaks = match unread {
            Unread::Nothing { gap } => gap == Gap::Broken,
            Unread::PartOfToken(_) => skipped.contains(&b'\n'),
        };
        let layout = prospect.cache.language().layout.as_ref();
        let start = layout.map(|layout| lexing.lines.as_start(layout, skipped, breaks));
        ask(prospect, unread, start, &modes)
    }

    /// What the lexer learns of a text that has ended does not hold once it goes on.
    fn advance_as_ended(&mut self, reach: Reach) -> (Stop, Vec<ModeId>) {
        let fresh = self.fresh_lexing();
        let kept = core::mem::replace(&mut self.state.lexing, fresh);
        let stop = self.advance(reach);
        let ended = core::mem::replace(&mut self.state.lexing, kept);
        self.state.lexing.lines = ended.lines;
        let end = if let Stop::Finished { .. } = stop { self.state.text.len() } else { self.at };
        (stop, ended.progress.modes_at(end))
    }

    fn fresh_lexing(&self) -> Lexing {
        let mut lexing = Lexing::default();
        lexing.lines = self.state.lexing.lines.clone();
        lexing.progress = self.state.lexing.progress.up_to(self.state.at);
        lexing
    }

    /// The tokens that can come next and that the unread text is the start of.
    fn begun_tokens(&mut self) -> Vec<TokenId> {
        let (at, conditions, lexing) = (self.at, self.conditions, &mut self.fresh_lexing());
        let (mut prospect, text, _) = self.parts();
        if at == text.len() {
            return Vec::new();
        }
        let (input, sought) = (Input::so_far(text, false, conditions), prospect.sought(Gap::Glued));
        let skips = prospect.skips(&sought);
        let start = prospect
            .find_among(input, (&sought, skips), lexing.lines.resume_from(at), lexing)
            .start;
        let gap = prospect.gap(input, at..start, lexing);
        let bound = prospect.cache.language().table.token_count();
        let mut tokens = prospect.acceptable(gap);
        tokens.retain(|&token| {
            let only = BitSet::of(bound, [token]);
            let found = prospect.find_among(input, (&only, false), start, lexing);
            start < text.len()
                && found.found == Found::NeedsMore
                && prospect.may_begin(input, &only, start, lexing)
        });
        tokens
    }

    fn parts(&mut self) -> (Prospect<'_>, &str, &mut Lexing) {
        let cache = self.renewed.as_mut().unwrap_or(self.shared);
        let Fed { zipper, text, lexing, .. } = &mut *self.state;
        (Prospect { cache, zipper, foci: &self.foci }, text, lexing)
    }

    /// Takes all the tokens that the text is sure to make, but not `END`.
    fn advance(&mut self, reach: Reach) -> Stop {
        let (is_whole, conditions) = (reach != Reach::SureTokens, self.conditions);
        let (mut derived, mut live, mut steps) = (Vec::new(), self.mark.contexts, 0);
        loop {
            let at = self.at;
            let (mut prospect, text, lexing) = self.parts();
            let lexeme = match prospect.lex(Input::so_far(text, is_whole, conditions), at, lexing) {
                Lexed::Token(Lexeme { token: END, gap, .. }) => return Stop::Finished { gap },
                Lexed::Token(lexeme)
                    if reach == Reach::LastText && lexeme.start as usize == text.len() =>
                {
                    return Stop::Finished { gap: lexeme.gap };
                }
                Lexed::Token(lexeme) => lexeme,
                Lexed::NeedsMore => return Stop::Finished { gap: Gap::Glued },
                Lexed::Stuck { .. } => return Stop::Rejected,
            };
            let cache = self.renewed.as_mut().unwrap_or(self.shared);
            let zipper = &mut self.state.zipper;
            if self.graph.derive(cache, zipper, (&self.foci, 0), lexeme, &mut derived)
                != Derived::Foci
            {
                return Stop::Rejected;
            }
            core::mem::swap(&mut self.foci, &mut derived);
            self.state.lexing.advance(
                cache.language(),
                lexeme,
                Input::so_far(&self.state.text, is_whole, conditions),
                at,
            );
            self.at = lexeme.end as usize;
            if zipper.contexts.len() > 2 * live - self.mark.contexts + SLACK {
                zipper.collect(self.mark, &mut self.foci);
                live = zipper.contexts.len();
            }
            if is_whole {
                continue;
            }
            if zipper.memory() + self.graph.memory() > self.state.max_memory {
                return Stop::Limit(Limit::Memory(self.state.max_memory));
            }
            steps += core::mem::take(&mut self.graph.work).saturating_sub(Limits::FREE_STEPS);
            if steps > self.state.max_steps {
                return Stop::Limit(Limit::Steps(self.state.max_steps));
            }
            if cache.is_full(zipper.context_count()) {
                let mut all = [&self.state.foci[..], &self.foci].concat();
                self.renewed = Some(zipper.renew(cache, &mut all));
                self.foci = all.split_off(self.state.foci.len());
                self.state.foci = all;
            }
        }
    }

    fn commit(&mut self) {
        let state = &mut *self.state;
        if state.zipper.contexts.len() > 2 * state.live_contexts + SLACK {
            state.zipper.collect(Mark::default(), &mut self.foci);
            state.live_contexts = state.zipper.contexts.len();
        }
        self.mark = state.zipper.mark();
        self.lines = state.lexing.lines.clone();
        core::mem::swap(&mut state.foci, &mut self.foci);
        state.at = self.at;
        if 2 * state.at > state.text.len() {
            state.front.pass(&state.text[..state.at], self.shared.language().is_bytes());
            (state.text, state.at) = (state.text[state.at..].into(), 0);
            let mut progress = core::mem::take(&mut state.lexing.progress);
            progress.cut_front(self.at);
            state.lexing.clear();
            state.lexing.progress = progress;
        }
    }
}

impl Drop for Work<'_> {
    fn drop(&mut self) {
        self.state.zipper.cut_back(self.mark);
        self.state.lexing.lines = core::mem::take(&mut self.lines);
    }
}
