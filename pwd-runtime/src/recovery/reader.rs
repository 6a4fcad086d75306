//! Derivatives that can be gone on from more than once.
//!
//! The graph never changes a context that is there, so a list of foci stays good for as long as its
//! contexts are kept. Its places count tokens, since those that are inserted have no width.

use super::quotes::runaway_quote;
use super::{Foreign, Repair};
use crate::Span;
use crate::analysis::LayoutFacts;
use crate::engine::packed::Keep;
use crate::engine::{
    Derived, Focus, Input, Lexed, Lexeme, Lexing, Limits, Lines, Mark, Parser, Prospect, Relayout,
    Residual, body_of,
};
use crate::error::words::{character_at, quoted_length, word_end};
use crate::error::{literal_in, meant};
use crate::lexer::{Conditions, Found};
use crate::table::{Alphabet, Body, END, Gap, Table, TokenId};
use alloc::collections::VecDeque;
use alloc::rc::Rc;
use alloc::vec::Vec;

/// Dead contexts are not looked for while there are fewer than this.
const FIRST_COLLECTION: usize = 4096;
/// Lexing so many bytes counts as a step, since a search may meet one long token again and again.
const BYTES_PER_STEP: usize = 64;
/// The closing quote of a broken string is looked for in so many bytes after the flaw.
const QUOTE_REACH: usize = 1024;

/// The derivative by a repaired prefix of the text. After `END` it has no foci.
#[derive(Clone)]
pub(super) struct State {
    pub foci: Rc<[Focus]>,
    /// Where the text goes on.
    pub at: usize,
    /// The number of tokens that led here.
    pub taken: usize,
    pub lines: Lines,
}

/// Text that can be dropped in one edit.
#[derive(Clone, Copy)]
pub(super) struct Stray {
    pub span: Span,
    pub token: Option<TokenId>,
}

pub(super) struct Reader<'a> {
    pub parser: &'a mut Parser,
    pub text: &'a str,
    conditions: Option<Conditions<'a>>,
    /// Takes the lexer's place.
    pub foreign: Option<&'a dyn Foreign>,
    /// Rises with each derivative of a focus, whatever the cache holds.
    pub steps: u64,
    /// The start of a string that the lexer would read too far, and that ends with its line.
    pub runaway: Option<usize>,
    /// Those of them that count against the limit.
    charged_steps: u64,
    /// What comes before the first token on its line. It sets the outermost level of a layout.
    first_line: &'a [u8],
    derived: Vec<Focus>,
    next_collection: usize,
}

impl<'a> Reader<'a> {
    /// Takes over a parser that has read nothing yet.
    pub fn new(parser: &'a mut Parser, input: Input<'a>) -> (Self, State) {
        parser.zipper.stack.entries[0].start = 0;
        let (mut reader, state) = Self::resuming(parser, input);
        if reader.layout().is_some() {
            let (mut prospect, lexing) = reader.prospect(&state);
            let tokens = prospect.candidates();
            let first = prospect.find_among(input, (&tokens, true), state.at, lexing).start;
            let before = &input.text.as_bytes()[state.at..first];
            reader.first_line = before.rsplit(|&it| it == b'\n').next().unwrap_or(before);
        }
        (reader, State { taken: 0, ..state })
    }

    /// Takes over a parser that only recognises. Places go on from its offset, so that they rise.
    pub fn resuming(
        parser: &'a mut Parser,
        Input { text, conditions, .. }: Input<'a>,
    ) -> (Self, State) {
        let at = parser.end() as usize;
        parser.graph.begin(Keep::Nothing, false);
        let foci = Rc::from(parser.prospect().0.foci);
        let lines = parser.lexing.lines.clone();
        let reader = Self {
            parser,
            text,
            conditions,
            foreign: None,
            steps: 0,
            runaway: None,
            charged_steps: 0,
            first_line: &[],
            derived: Vec::new(),
            next_collection: FIRST_COLLECTION,
        };
        (reader, State { foci, at, taken: at + 1, lines })
    }

    pub fn input(&self) -> Input<'a> {
        Input::whole(self.text, self.conditions)
    }

    pub fn table(&self) -> &Table {
        &self.parser.language().table
    }

    pub fn layout(&self) -> Option<&LayoutFacts> {
        self.parser.language().layout.as_ref()
    }

    pub fn has_lexer(&self) -> bool {
        self.table().lexicon.alphabet != Alphabet::Characters
    }

    /// How many of the engine's tokens count as one of a lexer's.
    pub fn scale(&self) -> usize {
        if self.has_lexer() { 1 } else { 2 }
    }

    pub fn error_token(&self) -> Option<TokenId> {
        self.table().lexicon.error
    }

    pub fn literal(&self, token: TokenId) -> Option<&str> {
        self.table().lexicon.tokens[token as usize].literal.as_deref()
    }

    pub fn prospect<'b>(&'b mut self, state: &'b State) -> (Prospect<'b>, &'b mut Lexing) {
        let Parser { cache, zipper, lexing, .. } = self.parser;
        if cache.language().layout.is_some() {
            lexing.lines.copy_from(&state.lines);
        }
        (Prospect { cache, zipper, foci: &state.foci }, lexing)
    }

    pub fn lex(&mut self, state: &State) -> Lexed {
        let (input, foreign) = (self.input(), self.foreign);
        let (mut prospect, lexing) = self.prospect(state);
        let lexed = match foreign {
            Some(tokens) => tokens.next(&mut prospect, state.at).0,
            None => prospect.lex(input, state.at, lexing),
        };
        let end = match lexed {
            Lexed::Token(lexeme) => lexeme.end as usize,
            Lexed::Stuck { start } => start,
            Lexed::NeedsMore => state.at,
        };
        self.steps += ((end - state.at) / BYTES_PER_STEP) as u64;
        match lexed {
            Lexed::Token(it) if it.start < it.end && self.runaway == Some(it.start as usize) => {
                Lexed::Stuck { start: it.start as usize }
            }
            _ => lexed,
        }
    }

    /// The state after the text's own next token.
    pub fn shift(&mut self, state: &State) -> Option<State> {
        let Lexed::Token(lexeme) = self.lex(state) else { return None };
        self.take(state, lexeme)
    }

    pub fn take(&mut self, state: &State, lexeme: Lexeme) -> Option<State> {
        if self.is_spent() {
            return None;
        }
        let mut next = self.derive(state, lexeme.token, lexeme.gap)?;
        if let Some(layout) = self.layout() {
            next.lines.advance(layout, lexeme, self.text.as_bytes(), state.at);
        }
        Some(State { at: lexeme.end as usize, ..next })
    }

    /// Whether the limit on steps has been passed. No more text is taken then, so all searches end.
    pub fn is_spent(&self) -> bool {
        self.charged_steps > self.parser.limits.steps
    }

    /// `state`, with the text up to `at` dropped.
    pub fn moved_to(&self, state: &State, at: usize) -> State {
        let mut moved = State { at, ..state.clone() };
        if let Some(layout) = self.layout().filter(|_| at != state.at) {
            moved.lines.pass_dropped_text(layout);
        }
        moved
    }

    /// The ways to read the gap after `state` other than the layout does.
    pub fn relayouts(&mut self, state: &State) -> Vec<Relayout> {
        let Some(layout) = self.layout() else { return Vec::new() };
        let ways = state.lines.relayouts(layout);
        let is_at_break =
            state.lines.has_ended_line() || !ways.is_empty() && self.is_at_newline(state);
        if is_at_break { ways } else { Vec::new() }
    }

    /// Whether a layout gives a `newline` next.
    pub fn is_at_newline(&mut self, state: &State) -> bool {
        let Some(newline) = self.layout().map(|layout| layout.newline) else { return false };
        matches!(self.lex(state), Lexed::Token(it) if it.token == newline)
    }

    /// With no lexer, a character is inserted only where nothing but a literal could take it.
    pub fn insert(&mut self, state: &State, token: TokenId) -> Option<State> {
        let mut next = self.derive(state, token, Gap::Glued)?;
        if let Some(layout) = self.layout() {
            next.lines.insert(layout, token);
        }
        let table = self.table();
        let is_in_literal = |residual: Residual| {
            let slots = table.alternatives[residual.alternative as usize].slots();
            let last = slots.get((residual.at as usize).wrapping_sub(1));
            last.is_some_and(|&slot| literal_in(table, &table.slots[slot as usize]).is_some())
        };
        let is_literal = self.has_lexer()
            || Some(token) == self.error_token()
            || self.residuals(&next).all(|(_, residual)| is_in_literal(residual));
        is_literal.then_some(next)
    }

    /// The state that `repair` leaves.
    pub fn after(&mut self, repair: &Repair) -> Option<State> {
        let state = self.before_insertions(repair);
        repair.inserted.iter().try_fold(state, |state, &token| self.insert(&state, token))
    }

    pub fn before_insertions(&self, repair: &Repair) -> State {
        let Repair { origin, relayout, dropped, .. } = repair;
        let mut state = origin.clone();
        relayout.iter().for_each(|&how| state.lines.relayout(how));
        let mut state = self.moved_to(&state, dropped.map_or(origin.at, |span| span.end));
        if dropped.is_some() {
            self.pass_item(&mut state, repair);
        }
        state
    }

    /// Whether `repair` makes an `error` item of what it drops.
    pub fn makes_item(&self, repair: &Repair) -> bool {
        repair.inserted.first().is_some_and(|&it| Some(it) == self.error_token())
    }

    /// To the layout, an `error` item that holds some text is a token, after which a line can end.
    pub fn pass_item(&self, state: &mut State, repair: &Repair) {
        if let Some(layout) = self.layout().filter(|_| self.makes_item(repair)) {
            state.lines.enter_line(layout, self.first_line);
        }
    }

    fn derive(&mut self, state: &State, token: TokenId, gap: Gap) -> Option<State> {
        let Parser { cache, zipper, graph, statistics, .. } = self.parser;
        // A search tries many tokens that follow sets alone rule out.
        if !state.foci.iter().any(|focus| cache.frames[focus.frame].next.contains(token)) {
            self.steps += 1;
            statistics.graph_steps += 1;
            return None;
        }
        let place = state.taken as u32;
        let lexeme = Lexeme { token, start: place, end: place + 1, gap };
        let derived = graph.derive(cache, zipper, (&state.foci, place), lexeme, &mut self.derived);
        let steps = 1 + core::mem::take(&mut graph.work);
        self.steps += steps;
        self.charged_steps += steps.saturating_sub(Limits::FREE_STEPS);
        statistics.graph_steps += steps;
        let next = || State {
            foci: self.derived[..].into(),
            at: state.at,
            taken: state.taken + 1,
            lines: state.lines.clone(),
        };
        (derived != Derived::Nothing).then(next)
    }

    /// Whether all readings are in the middle of a literal, as they can be with no lexer.
    pub fn is_inside_literal(&self, state: &State) -> bool {
        let table = self.table();
        self.residuals(state).all(|(_, residual)| {
            let slots = table.alternatives[residual.alternative as usize].slots();
            slots.get(residual.at as usize).is_some_and(|&slot| table.slots[slot as usize].joins)
        })
    }

    /// Whether the next character would go on with a pattern that began before `state`.
    pub fn continues_pattern(&mut self, state: &State) -> bool {
        let Some(next) = (!self.has_lexer()).then(|| self.shift(state)).flatten() else {
            return false;
        };
        self.residuals(&next).any(|(focus, residual)| {
            matches!(body_of(self.parser.language(), residual), Body::Pattern { .. })
                && (self.parser.zipper.start(focus.context) as usize) < state.taken
        })
    }

    fn residuals(&self, state: &State) -> impl Iterator<Item = (Focus, Residual)> {
        let frames = &self.parser.cache.frames;
        state
            .foci
            .iter()
            .flat_map(|&focus| frames[focus.frame].residuals.iter().map(move |&it| (focus, it)))
    }

    /// The next token as its writer meant it, whether or not it can be taken; `None` at the end.
    pub fn stray(&mut self, state: &State) -> Option<Stray> {
        if let Some(tokens) = self.foreign {
            return match tokens.next(&mut self.prospect(state).0, state.at) {
                (Lexed::Token(Lexeme { token: END, .. }), _) => None,
                (Lexed::Token(it), span) => Some(Stray { span, token: Some(it.token) }),
                (_, span) => Some(Stray { span, token: None }),
            };
        }
        let (text, has_lexer) = (self.text, self.has_lexer());
        let (start, lexed) = match self.lex(state) {
            Lexed::Token(Lexeme { token: END, .. }) | Lexed::NeedsMore => return None,
            Lexed::Token(it) if it.start as usize == text.len() => return None,
            Lexed::Token(it) if self.table().lexicon.is_textless(it.token) => {
                (it.start as usize, None)
            }
            Lexed::Token(it) => {
                (it.start as usize, Some(Stray { span: it.span(), token: Some(it.token) }))
            }
            Lexed::Stuck { start } => (start, None),
        };
        if !has_lexer {
            return lexed;
        }
        let input = self.input();
        let (mut prospect, lexing) = self.prospect(state);
        let found = meant(&mut prospect, lexing, input, start);
        let (end, token) = match found.found {
            Found::Token(_) if runaway_quote(text, Span { start, end: found.end }).is_some() => {
                let span = Span { start, end: end_of_line(text, start, found.end) };
                return Some(Stray { span, token: None });
            }
            Found::Token(token) if found.start == start => (found.end, Some(token)),
            Found::Unterminated(_) if found.start == start => (text.len(), None),
            Found::Nothing if found.start == start && found.end > character_at(text, start).end => {
                (end_of_broken_token(text, start, found.end), None)
            }
            _ => (word_end(text, start), None),
        };
        self.steps += ((end - start) / BYTES_PER_STEP) as u64;
        let meant = Stray { span: Span { start, end }, token };
        Some(lexed.filter(|it| token.is_none() || it.span.end > end).unwrap_or(meant))
    }

    /// Drops what `states` no longer need, if enough of that has piled up.
    pub fn tidy(&mut self, states: &mut VecDeque<State>) {
        let Parser { cache, zipper, .. } = self.parser;
        let is_full = cache.is_full(zipper.context_count());
        if !is_full && zipper.contexts.len() < self.next_collection {
            return;
        }
        let mut foci: Vec<Focus> = states.iter().flat_map(|it| it.foci.iter().copied()).collect();
        zipper.collect(Mark::default(), &mut foci);
        self.next_collection = 2 * zipper.contexts.len() + FIRST_COLLECTION;
        if is_full {
            *cache = zipper.renew(cache, &mut foci);
        }
        let mut foci = foci.into_iter();
        for state in states {
            state.foci = foci.by_ref().take(state.foci.len()).collect();
        }
    }
}

/// Where a token ends that could be read only up to `stop`: a string at its closing quote, and
/// anything else there or with its line.
fn end_of_broken_token(text: &str, start: usize, stop: usize) -> usize {
    let line = end_of_line(text, start, stop);
    let reach = (stop + QUOTE_REACH..text.len()).find(|&it| text.is_char_boundary(it));
    let end = quoted_length(&text[start..reach.unwrap_or(text.len())])
        .map_or(line, |length| start + length);
    end.max(character_at(text, start).end)
}

fn end_of_line(text: &str, start: usize, stop: usize) -> usize {
    text[start..stop].lines().next().map_or(stop, |line| start + line.len())
}
