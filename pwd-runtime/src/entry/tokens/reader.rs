//! Gives someone else's tokens to the engine, one at a time.
//!
//! Such tokens may be empty or overlap, so the engine knows token `i` by the place `i..i + 1`.

use super::items::{Item, Refusal};
use crate::Span;
use crate::actions::{ActionError, Sink, TokenDriver};
use crate::engine::{Goal, Halt, Lexeme, Limit, Limits, Parser, Prospect};
use crate::entry::job::{Settings, ignore_events};
use crate::error::{Error, ErrorKind, Expected, unclosed};
use crate::forest::ambiguity::Ambiguity;
use crate::room::{Room, heap_size};
use crate::table::{END, Gap, TokenId};
use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::RefCell;

/// A parse that tells a sink of its events, with the tokens.
pub(super) struct TokenJob<'a, I> {
    pub reader: TokenReader<'a>,
    pub items: I,
}

impl<I: Iterator<Item = Item<Tok>>, Tok> TokenDriver<Tok> for TokenJob<'_, I> {
    type Error = Error;

    fn drive(
        mut self,
        classify: impl Fn(&Tok, TokenId) -> Option<TokenId>,
        mut sink: impl FnMut(u32, Span, Option<Tok>) -> Result<(), ActionError>,
    ) -> Result<(), Error> {
        let log = self.reader.log;
        let token_count = self.reader.parser.language().table.token_count() as u32;
        // On the graph, a token is read long before it is shifted.
        let unshifted = RefCell::new(VecDeque::new());
        let source = &mut source(self.items, classify, |it| unshifted.borrow_mut().push_back(it));
        self.reader.run(Goal::OnlyTree, source, &mut |event, place| {
            let token = if event < token_count { unshifted.borrow_mut().pop_front() } else { None };
            sink(event, log.borrow().span_of(place), token)
        })
    }
}

/// The [`Source`] of `items`. It hands each token to `keep`, once it is classified.
pub(super) fn source<Tok>(
    mut items: impl Iterator<Item = Item<Tok>>,
    classify: impl Fn(&Tok, TokenId) -> Option<TokenId>,
    mut keep: impl FnMut(Tok),
) -> impl FnMut(&mut TokenReader<'_>) -> Option<(Option<TokenId>, Span)> {
    move |reader| {
        let Item { token, span } = items.next()?;
        let token = token.map_err(|refusal| reader.log.borrow_mut().refusal = Some(refusal));
        let Ok(token) = token else { return Some((None, span)) };
        let log = reader.log.borrow();
        let gap = log.gap_before(log.tokens.len(), span.start);
        let id = choose(&|from| classify(&token, from), |id| {
            reader.parser.prospect().0.looks_for(id, gap)
        });
        keep(token);
        Some((id, span))
    }
}

/// The first of the arms that match which is also looked for; failing that, the last of them.
pub(super) fn choose(
    arm_from: &dyn Fn(TokenId) -> Option<TokenId>,
    mut is_looked_for: impl FnMut(TokenId) -> bool,
) -> Option<TokenId> {
    let mut chosen = arm_from(END + 1)?;
    while let Some(rival) = arm_from(chosen + 1)
        && !is_looked_for(chosen)
    {
        chosen = rival;
    }
    Some(chosen)
}

/// The error for meeting `token` at `span`: `None` if no arm matches, or if the lexer failed there.
pub(super) fn unexpected(
    prospect: &mut Prospect<'_>,
    (token, gap, span): (Option<TokenId>, Gap, Span),
    refusal: Option<Refusal>,
) -> Error {
    let expected = Expected::new(prospect, gap);
    let tokens = &prospect.cache.language().table.lexicon.tokens;
    let (kind, found) = match token {
        Some(END) => (ErrorKind::Incomplete, "end of input"),
        Some(token) => (ErrorKind::Syntax, tokens[token as usize].display_name()),
        None if refusal.is_some() => (ErrorKind::Syntax, "text that the lexer refuses"),
        None => (ErrorKind::Syntax, "an unknown token"),
    };
    let error = Error::unexpected(kind, span, found, expected);
    match refusal {
        Some(Refusal(Some(cause))) => error.caused_by(cause),
        _ => error,
    }
}

/// Gives the next token, or no id where no arm matches, with its span.
pub(super) type Source<'a> =
    dyn FnMut(&mut TokenReader<'_>) -> Option<(Option<TokenId>, Span)> + 'a;

#[derive(Default)]
pub(super) struct TokenLog {
    /// The tokens read so far, `END` included.
    pub tokens: Vec<(Option<TokenId>, Span)>,
    /// The lexer's failure, if the last of them is one.
    refusal: Option<Refusal>,
}

impl TokenLog {
    fn span_of(&self, place: Span) -> Span {
        let end = place.end.checked_sub(1).map_or(0, |last| self.tokens[last].1.end);
        Span { start: if place.is_empty() { end } else { self.tokens[place.start].1.start }, end }
    }

    /// Whether token `index`, if it starts at `start`, touches the one before.
    fn gap_before(&self, index: usize, start: usize) -> Gap {
        Gap::plain(self.span_of(Span { start: index, end: index }).end == start)
    }

    fn lexeme(&self, index: usize) -> Option<Lexeme> {
        let (token, span) = self.tokens[index];
        let (start, gap) = (index as u32, self.gap_before(index, span.start));
        Some(Lexeme { token: token?, start, end: start + 1, gap })
    }
}

/// The part of the work that does not depend on the user's types.
pub(super) struct TokenReader<'a> {
    pub parser: &'a mut Parser,
    pub settings: Settings,
    pub log: &'a RefCell<TokenLog>,
}

impl TokenReader<'_> {
    pub fn run(
        &mut self,
        goal: Goal,
        source: &mut Source<'_>,
        sink: &mut Sink<'_>,
    ) -> Result<(), Error> {
        self.read(goal, source, sink).map_err(|halt| self.explain(halt, source))
    }

    /// Reads the log from its start, and then on from `source`.
    fn read(
        &mut self,
        goal: Goal,
        source: &mut Source<'_>,
        sink: &mut Sink<'_>,
    ) -> Result<(), Halt> {
        let Settings { rule, limits, .. } = self.settings;
        self.parser.begin(rule, goal, limits, 0);
        for index in 0..Limits::LARGEST_INPUT {
            if index == self.log.borrow().tokens.len() {
                let end = self.log.borrow().span_of(Span { start: index, end: index });
                let next = source(self).unwrap_or((Some(END), end));
                self.log.borrow_mut().tokens.add(next);
            }
            let lexeme = self.log.borrow().lexeme(index).ok_or(Halt::Rejected)?;
            if heap_size(&self.log.borrow().tokens) + self.parser.memory() > limits.memory {
                return Err(Halt::Limit(lexeme.span(), Limit::Memory(limits.memory)));
            }
            self.parser.take(lexeme, sink)?;
            if lexeme.token == END {
                return Ok(());
            }
        }
        Err(Halt::Limit(Span::default(), Limit::Input))
    }

    pub fn explain(&mut self, halt: Halt, source: &mut Source<'_>) -> Error {
        match halt {
            Halt::Rejected => self.rejection(),
            Halt::Action(place, error) => Error::action(self.log.borrow().span_of(place), error),
            Halt::Limit(place, limit) => Error::limit(self.log.borrow().span_of(place), limit),
            Halt::Ambiguous => {
                self.ambiguity(source).unwrap_or_else(|halt| self.explain(halt, source))
            }
        }
    }

    fn rejection(&mut self) -> Error {
        let (index, refusal) = (self.parser.end() as usize, self.log.borrow_mut().refusal.take());
        let (token, span) = self.log.borrow().tokens[index];
        let gap = self.log.borrow().gap_before(index, span.start);
        let error = unexpected(&mut self.parser.prospect().0, (token, gap, span), refusal);
        match (token == Some(END)).then(|| self.unclosed()).flatten() {
            Some((opening, label)) => error.with_label(opening, label),
            None => error,
        }
    }

    /// The last bracket that is still open, and what to say of it.
    fn unclosed(&mut self) -> Option<(Span, String)> {
        let (log, language) = (self.log.borrow(), Arc::clone(self.parser.language()));
        let literal = |token: Option<TokenId>| {
            language.table.lexicon.tokens[token? as usize].literal.as_ref()
        };
        let (mut prospect, mut effort) = (self.parser.prospect().0, usize::MAX);
        let (span, pair) = unclosed::innermost(&mut prospect, &mut effort, &mut |pair, places| {
            let read =
                log.tokens.get(places.start as usize..log.tokens.len().min(places.end as usize))?;
            let mut depth = 0;
            let opening = if pair.leads {
                read.first()
            } else {
                read.iter().rfind(|(token, _)| {
                    depth += isize::from(literal(*token) == Some(&pair.close));
                    depth -= isize::from(literal(*token) == Some(&pair.open));
                    depth < 0
                })
            };
            opening.map(|&(_, span)| span)
        })?;
        Some((span, unclosed::never_closed(&pair)))
    }

    fn ambiguity(&mut self, source: &mut Source<'_>) -> Result<Error, Halt> {
        self.settings.limits.depth = u32::MAX;
        self.read(Goal::Recognition, source, &mut ignore_events)?;
        let (settings, log) = (self.settings, self.log);
        let mut found =
            Ambiguity::find(self.parser, settings.limits, None, |parser, goal, limits| {
                let mut reader = TokenReader { parser, settings, log };
                reader.settings.limits = limits;
                reader.read(goal, source, &mut ignore_events)
            })?;
        found.span = log.borrow().span_of(found.span);
        Ok(found.into_error())
    }
}
