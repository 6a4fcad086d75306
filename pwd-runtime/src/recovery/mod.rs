//! Repairs a text that is no sentence, by dropping tokens and inserting literals.
//!
//! It takes two passes. The first only recognises: at each error it chooses a [`Repair`], and it
//! logs the tokens of the repaired text. The second reads that log to a sink, so no action runs for
//! a repair that loses. Work is counted in derivatives and never in time, so every run is alike.

mod assumption;
mod completion;
mod likeness;
mod log;
mod quotes;
mod reader;
mod resync;
mod rivals;
mod search;

use crate::Span;
use crate::engine::{Halt, Input, Lexed, Lexeme, Limit, Lines, Parser, Prospect, Relayout};
use crate::error::unclosed::Unclosed;
use crate::error::{Error, ErrorKind, Expected};
use crate::room::{Room, heap_size};
use crate::table::{END, Gap, TokenId};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use completion::Completer;
use core::cell::Cell;
use pwd_core::position::Position;
use reader::{Reader, State};
use search::Search;

pub(crate) use log::Log;
pub(crate) use rivals::rivalry_before;

/// A repair may begin so many tokens before the error, which is often noticed late.
const WINDOW: usize = 48;
/// The steps that one search may take.
const SEARCH_STEPS: u64 = 300_000;
/// All searches together get this many steps, and so many more for each token that is read.
const FIRST_STEPS: u64 = 10 * SEARCH_STEPS;
const STEPS_PER_TOKEN: u64 = 24;
/// One search takes at most this part of what is left, so that the next has some too.
const SHARE: u64 = 8;
/// The dearest repair that is searched for, and the dearest that is preferred to an `error` item.
const MOST_EDITS: u32 = 12;
const FEW_EDITS: u32 = 2;
/// The search for unclosed brackets may look at each byte about so many times.
const BRACKET_PASSES: usize = 64;

/// A change to the text at one place: what is dropped there, and then what is inserted.
#[derive(Clone)]
struct Repair {
    /// The state that it begins in.
    origin: State,
    /// How the gap there is read, if not as the layout has it.
    relayout: Option<Relayout>,
    dropped: Option<Span>,
    /// Literals, or `error`, which stands for what is dropped if it comes first.
    inserted: Vec<TokenId>,
}

impl Repair {
    /// The repair that changes nothing.
    fn at(origin: State) -> Self {
        Self { origin, relayout: None, dropped: None, inserted: Vec::new() }
    }
}

/// Hears of the repaired text while it is read, for guards that look at what actions have done.
pub(crate) struct Listener<'a> {
    /// Set whenever a guard is asked.
    pub was_asked: &'a Cell<bool>,
    /// Takes the tokens so far, which no repair will change, and whether there has been a repair.
    /// It gives false once its actions have stopped, after which the guards' answers mean nothing.
    pub tell: &'a mut dyn FnMut(&Log, bool) -> bool,
}

/// Someone else's tokens, for which the text only stands in.
pub(crate) trait Foreign {
    /// The token after `at`, and its span even if it is none of the grammar's.
    fn next(&self, prospect: &mut Prospect<'_>, at: usize) -> (Lexed, Span);

    /// The error for rejecting that token.
    fn rejection(&self, prospect: &mut Prospect<'_>, at: usize) -> Error;
}

/// The first pass.
struct Recovery<'a> {
    reader: Reader<'a>,
    log: Log,
    /// With a layout: its state before each token of the log.
    lines: Vec<Lines>,
    /// The states after the last few tokens, none from before the last repair. It is never empty.
    window: VecDeque<State>,
    /// The number of tokens that a listener has been told of. No repair may take those back.
    told: usize,
    completer: Option<Completer>,
    /// The steps that searches have left.
    allowance: u64,
    /// The steps that had been taken when the search for this repair began.
    read_steps: u64,
    /// Whether the last search found no repair that lasts. The next then tries little.
    is_in_rubble: bool,
    bracket_effort: usize,
    position: Position,
    /// The bytes in the errors so far. An input that is all errors has far more there than in the log.
    error_memory: usize,
}

/// Repairs `input`, which `parser` has just begun. The log has no `END` if no repair was found.
pub(crate) fn repair(
    parser: &mut Parser,
    input @ Input { text, .. }: Input<'_>,
    foreign: Option<&dyn Foreign>,
    mut listener: Option<Listener<'_>>,
) -> (Log, Vec<Error>) {
    let (mut reader, start) = Reader::new(parser, input);
    reader.foreign = foreign;
    let mut recovery = Recovery {
        reader,
        log: Log::new(start.at),
        lines: Vec::new(),
        window: VecDeque::from([start]),
        told: 0,
        completer: None,
        allowance: FIRST_STEPS,
        read_steps: 0,
        is_in_rubble: false,
        bracket_effort: text.len().saturating_add(1024).saturating_mul(BRACKET_PASSES),
        position: Position::start_of(text),
        error_memory: 0,
    };
    let mut errors = Vec::new();
    loop {
        match recovery.read_on(listener.as_mut(), !errors.is_empty()) {
            Ok(()) => break,
            Err(Halt::Limit(span, limit)) => {
                errors.push(Error::limit(span, limit).located_in(text));
                break;
            }
            Err(_) => {}
        }
        let runaway = recovery.back_to_runaway_string();
        let (error, limits) = (recovery.explain(runaway), recovery.reader.parser.limits);
        let has_room = errors.len() < limits.errors as usize;
        let repair = has_room.then(|| recovery.choose(&error)).flatten();
        if !has_room || recovery.reader.is_spent() {
            let limit =
                if has_room { Limit::Steps(limits.steps) } else { Limit::Errors(limits.errors) };
            errors.push(Error::limit(error.span(), limit).located_in(text));
            break;
        }
        let Some(repair) = repair else {
            errors.push(error.with_repair(assumption::NONE.into()));
            break;
        };
        let error = recovery.assume(error, &repair);
        recovery.error_memory += error.memory();
        errors.push(error);
        recovery.make(repair);
    }
    (recovery.log, errors)
}

impl Recovery<'_> {
    fn state(&self) -> &State {
        &self.window[self.window.len() - 1]
    }

    /// Takes tokens up to the end of the text or of the listening, or to one that is rejected.
    fn read_on(
        &mut self,
        mut listener: Option<&mut Listener<'_>>,
        is_repaired: bool,
    ) -> Result<(), Halt> {
        loop {
            let mut lexed = self.reader.lex(&self.window[self.window.len() - 1]);
            // The guard has to be asked again, after the actions. Those cannot be taken back.
            if let Some(listener) = listener.as_mut().filter(|it| it.was_asked.get()) {
                if !(listener.tell)(&self.log, is_repaired) {
                    return Ok(());
                }
                self.told = self.log.lexemes.len();
                self.window.drain(..self.window.len() - 1);
                lexed = self.reader.lex(&self.window[0]);
                listener.was_asked.set(false);
            }
            let Lexed::Token(lexeme) = lexed else { return Err(Halt::Rejected) };
            let state = &self.window[self.window.len() - 1];
            let next = self.reader.take(state, lexeme).ok_or(Halt::Rejected)?;
            self.note(state.lines.clone(), lexeme);
            if lexeme.token == END {
                return Ok(());
            }
            if self.window.len() > WINDOW {
                self.window.pop_front();
            }
            self.window.push_back(next);
            self.allowance = FIRST_STEPS.min(self.allowance + STEPS_PER_TOKEN);
            self.reader.tidy(&mut self.window);
            if self.reader.is_spent() {
                return Err(Halt::Limit(
                    lexeme.span(),
                    Limit::Steps(self.reader.parser.limits.steps),
                ));
            }
            let Reader { parser, .. } = &mut self.reader;
            let memory =
                parser.memory() + self.log.memory() + heap_size(&self.lines) + self.error_memory;
            parser.statistics.peak_memory = parser.statistics.peak_memory.max(memory);
            if memory > parser.limits.memory {
                return Err(Halt::Limit(lexeme.span(), Limit::Memory(parser.limits.memory)));
            }
        }
    }

    /// Logs a token, before which the layout stood at `lines`.
    fn note(&mut self, lines: Lines, mut lexeme: Lexeme) {
        if let Some(layout) = self.reader.layout() {
            self.lines.add(lines);
            if layout.owns(lexeme.token) {
                lexeme.end = self.log.lexemes.last().map_or(lexeme.end, |last| last.end);
                lexeme.start = lexeme.end;
            }
        }
        self.log.lexemes.add(lexeme);
    }

    /// The error at the last state; or at the quote of a `runaway` string, which begins there.
    fn explain(&mut self, runaway: Option<Span>) -> Error {
        let (state, input @ Input { text, .. }) = (self.state().clone(), self.reader.input());
        let foreign = self.reader.foreign;
        let (mut prospect, lexing) = self.reader.prospect(&state);
        let mut error = match (foreign, runaway) {
            (Some(tokens), _) => tokens.rejection(&mut prospect, state.at),
            (None, Some(quote)) => Error::unclosed_string(
                ErrorKind::Syntax,
                quote,
                Expected::new(&mut prospect, Gap::plain(quote.start == state.at)),
            ),
            (None, None) => Error::rejection(&mut prospect, lexing, input, state.at),
        };
        if runaway.is_none() && self.bracket_effort > 0 {
            let offset_of = &|place| self.log.offset_of(place).unwrap_or(text.len());
            error = Unclosed { text, cut: lexing.cut, offset_of, effort: &mut self.bracket_effort }
                .label(&mut prospect, error);
        }
        if error.help().is_none()
            && !self.is_in_rubble
            && foreign.is_none()
            && let Some(rivalry) = self.reader.rivalry(&self.window, error.span().start)
        {
            error = error.with_rival(&self.reader.table().lexicon, text, rivalry);
        }
        self.position = self.position.moved_to(text, error.span().start);
        error.located_at(self.position)
    }

    /// A repair after which a token that ends beyond `error` is taken, or the text is a sentence.
    fn choose(&mut self, error: &Error) -> Option<Repair> {
        let obstacle = error.span().start;
        let mark = self.reader.parser.zipper.mark();
        let steps = if self.is_in_rubble { 0 } else { SEARCH_STEPS.min(self.allowance / SHARE) };
        self.read_steps = self.reader.steps;
        let mut search = Search::new(&mut self.reader, &self.window, obstacle, steps);
        // So far, only what is never closed has given the error a second label.
        search.has_open_pair = error.report().labels.len() > 1;
        let repair = self.choose_by(&mut search, obstacle == self.reader.text.len());
        self.allowance -= steps.min(self.reader.steps - self.read_steps);
        self.reader.parser.zipper.cut_back(mark);
        repair
    }

    fn choose_by(&mut self, search: &mut Search, is_at_end: bool) -> Option<Repair> {
        self.is_in_rubble = false;
        if self.reader.error_token().is_some() {
            let repair = (search.lasting(&mut self.reader, FEW_EDITS))
                .or_else(|| is_at_end.then(|| self.completed(self.unchanged())).flatten())
                .or_else(|| self.by_error_item());
            if repair.is_some() {
                return repair;
            }
        }
        search.lasting(&mut self.reader, MOST_EDITS).or_else(|| {
            self.is_in_rubble = !is_at_end && search.brief().is_some();
            search.brief().filter(|_| !is_at_end).or_else(|| self.by_dropping())
        })
    }

    /// The repair that changes nothing.
    fn unchanged(&self) -> Repair {
        Repair::at(self.state().clone())
    }

    fn make(&mut self, repair: Repair) {
        let mut state = self.reader.before_insertions(&repair);
        self.log.lexemes.truncate(repair.origin.taken);
        self.lines.truncate(repair.origin.taken);
        let is_item = self.reader.makes_item(&repair);
        if let Some(dropped) = repair.dropped {
            self.log.note_dropped(dropped);
        }
        for (index, &token) in repair.inserted.iter().enumerate() {
            let end = self.log.end();
            let span = repair
                .dropped
                .filter(|_| is_item && index == 0)
                .unwrap_or(Span { start: end, end });
            let (start, end) = (span.start as u32, span.end as u32);
            self.note(state.lines.clone(), Lexeme { token, start, end, gap: Gap::Glued });
            state =
                self.reader.insert(&state, token).expect("a repair is tried before it is chosen");
        }
        self.window.clear();
        self.window.push_back(state);
        self.reader.parser.lexing.cut = None;
    }
}
