//! Entries that read someone else's tokens.
//!
//! Such tokens may be empty or overlap, so the engine knows token `i` by the place `i..i + 1`.

use super::job::{Settings, ignore_events};
use super::pool::{Origin, Parsers};
use crate::Span;
use crate::actions::{ActionError, Sink, TokenActions, TokenDriver};
use crate::engine::{Goal, Halt, Lexeme, Limit, Limits, Parser};
use crate::error::{Error, ErrorKind, Expected, unclosed};
use crate::forest::ambiguity::Ambiguity;
use crate::room::{Room, heap_size};
use crate::table::{END, Gap, RuleId, TokenId};
use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

/// A rule of a grammar that is declared `for Tok`, ready to parse such tokens.
///
/// ```
/// enum Tok { Plus, Number(i64) }
///
/// pwd_parser::grammar! {
///     grammar Sums for Tok;
///     token "+" = Tok::Plus;
///     token number: i64 = Tok::Number(n) => n;
///     sum: i64 = a:sum "+" b:number { a + b } | number;
/// }
///
/// let tokens = [(Tok::Number(1), 0..1), (Tok::Plus, 1..2), (Tok::Number(2), 2..3)];
/// assert_eq!(Sums::sum().parse_tokens(tokens)?, 3);
/// # Ok::<(), pwd_parser::Error>(())
/// ```
#[must_use = "an entry does nothing until it is given an input"]
pub struct TokenEntry<A, Tok> {
    parsers: Parsers,
    settings: Settings,
    actions: A,
    token: PhantomData<fn(Tok)>,
}

/// What [`TokenEntry::parse_tokens`] reads: `(Tok, Range<usize>)` or `(Result<Tok, E>, Range<usize>)`.
///
/// It is sealed: no other type can implement it.
///
/// ```
/// pwd_parser::grammar! { grammar Bits for bool; token one = true; ones = one*; }
///
/// let lexed: [(Result<bool, &str>, _); 2] = [(Ok(true), 0..1), (Err("no bit"), 1..2)];
/// assert_eq!(Bits::ones().parse_tokens(lexed).unwrap_err().span().range(), 1..2);
/// ```
pub trait TokenItem<Tok>: sealed::Item<Tok> {}

impl<Tok> TokenItem<Tok> for (Tok, Range<usize>) {}
impl<Tok, E> TokenItem<Tok> for (Result<Tok, E>, Range<usize>) {}

mod sealed {
    use core::ops::Range;

    pub trait Item<Tok> {
        /// The token, unless the lexer failed here, and its place.
        fn split(self) -> (Option<Tok>, Range<usize>);
    }

    impl<Tok> Item<Tok> for (Tok, Range<usize>) {
        fn split(self) -> (Option<Tok>, Range<usize>) {
            (Some(self.0), self.1)
        }
    }

    impl<Tok, E> Item<Tok> for (Result<Tok, E>, Range<usize>) {
        fn split(self) -> (Option<Tok>, Range<usize>) {
            (self.0.ok(), self.1)
        }
    }
}

impl<A, Tok> TokenEntry<A, Tok> {
    pub(crate) fn new(origin: Origin, rule: RuleId, actions: A) -> Self {
        let (parsers, settings) = (Parsers::new(origin), Settings::new(rule));
        Self { parsers, settings, actions, token: PhantomData }
    }

    /// Parses all of `tokens`, and runs the actions.
    ///
    /// # Errors
    ///
    /// As [`Entry::parse`](super::Entry::parse); a lexer's `Err` is a syntax error. An error has a
    /// span, but no line until it is rendered.
    ///
    /// # Examples
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest for char; token "(" = '('; token ")" = ')'; nest = "(" nest? ")"; }
    ///
    /// let tokens = |text: &'static str| text.char_indices().map(|(at, it)| (it, at..at + 1));
    /// assert!(Nest::nest().parse_tokens(tokens("(())")).is_ok());
    /// assert_eq!(Nest::nest().parse_tokens(tokens("(()")).unwrap_err().expected(), [r#"")""#]);
    /// ```
    pub fn parse_tokens(
        &mut self,
        tokens: impl IntoIterator<Item = impl TokenItem<Tok>>,
    ) -> Result<A::Value, Error>
    where
        A: TokenActions<Tok>,
    {
        let settings = self.settings.for_actions();
        let items = tokens.into_iter().map(sealed::Item::split);
        self.parsers.with(|parser| {
            let reader = TokenReader { parser, settings, log: &RefCell::default() };
            self.actions.build(TokenJob { reader, items })
        })
    }

    /// As [`Entry::max_depth`](super::Entry::max_depth).
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest for char; token "(" = '('; token ")" = ')'; nest = "(" nest? ")"; }
    ///
    /// let tokens = |text: &'static str| text.char_indices().map(|(at, it)| (it, at..at + 1));
    /// let error = Nest::nest().max_depth(1).parse_tokens(tokens("((()))")).unwrap_err();
    /// assert_eq!(error.kind(), pwd_parser::ErrorKind::Limit);
    /// ```
    pub fn max_depth(mut self, levels: usize) -> Self {
        self.settings.set_max_depth(levels);
        self
    }

    /// As [`Entry::ordered`](super::Entry::ordered).
    ///
    /// ```
    /// pwd_parser::grammar! {
    ///     grammar Runs for char;
    ///     token "x" = 'x';
    ///     runs: Vec<u8> = ("x" "x" { 2 } | "x" { 1 })*;
    /// }
    ///
    /// let tokens = "xxx".char_indices().map(|(at, it)| (it, at..at + 1));
    /// assert_eq!(Runs::runs().ordered().parse_tokens(tokens).unwrap(), [2, 1]);
    /// ```
    pub fn ordered(mut self) -> Self {
        self.settings.limits.ordered = true;
        self
    }

    /// As [`Entry::max_memory`](super::Entry::max_memory). It needs 24 bytes for each token.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest for char; token "(" = '('; token ")" = ')'; nest = "(" nest? ")"; }
    ///
    /// let tokens = |text: &'static str| text.char_indices().map(|(at, it)| (it, at..at + 1));
    /// let error = Nest::nest().max_memory(100).parse_tokens(tokens("((()))")).unwrap_err();
    /// assert_eq!(error.kind(), pwd_parser::ErrorKind::Limit);
    /// ```
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.settings.limits.memory = bytes;
        self
    }
}

impl<A: Clone, Tok> Clone for TokenEntry<A, Tok> {
    fn clone(&self) -> Self {
        Self { parsers: self.parsers.clone(), actions: self.actions.clone(), ..*self }
    }
}

impl<A, Tok> fmt::Debug for TokenEntry<A, Tok> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TokenEntry").finish_non_exhaustive()
    }
}

struct TokenJob<'a, I> {
    reader: TokenReader<'a>,
    items: I,
}

impl<I: Iterator<Item = (Option<Tok>, Range<usize>)>, Tok> TokenDriver<Tok> for TokenJob<'_, I> {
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
        let mut next = |reader: &mut TokenReader<'_>| {
            let (token, span) = self.items.next()?;
            let id = token
                .as_ref()
                .and_then(|token| reader.choose(&span, &|from| classify(token, from)));
            unshifted.borrow_mut().extend(token);
            Some((id, span.into()))
        };
        self.reader.parse(&mut next, &mut |event, place| {
            let token = if event < token_count { unshifted.borrow_mut().pop_front() } else { None };
            sink(event, log.borrow().span_of(place), token)
        })
    }
}

/// Gives the next token, or no id where no arm matches, with its span.
type Source<'a> = dyn FnMut(&mut TokenReader<'_>) -> Option<(Option<TokenId>, Span)> + 'a;

/// The tokens read so far, `END` included.
#[derive(Default)]
struct TokenLog(Vec<(Option<TokenId>, Span)>);

impl TokenLog {
    fn span_of(&self, place: Span) -> Span {
        let end = place.end.checked_sub(1).map_or(0, |last| self.0[last].1.end);
        Span { start: if place.is_empty() { end } else { self.0[place.start].1.start }, end }
    }

    /// Whether token `index`, if it starts at `start`, touches the one before.
    fn gap_before(&self, index: usize, start: usize) -> Gap {
        Gap::plain(self.span_of(Span { start: index, end: index }).end == start)
    }

    fn lexeme(&self, index: usize) -> Option<Lexeme> {
        let (token, span) = self.0[index];
        let (start, gap) = (index as u32, self.gap_before(index, span.start));
        Some(Lexeme { token: token?, start, end: start + 1, gap })
    }
}

/// The part of the work that does not depend on the user's types.
struct TokenReader<'a> {
    parser: &'a mut Parser,
    settings: Settings,
    log: &'a RefCell<TokenLog>,
}

impl TokenReader<'_> {
    /// The first of the arms that match which is also looked for; failing that, the last of them.
    fn choose(
        &mut self,
        span: &Range<usize>,
        arm: &dyn Fn(TokenId) -> Option<TokenId>,
    ) -> Option<TokenId> {
        let log = self.log.borrow();
        let gap = log.gap_before(log.0.len(), span.start);
        let mut chosen = arm(END + 1)?;
        while let Some(rival) = arm(chosen + 1)
            && !self.parser.prospect().0.looks_for(chosen, gap)
        {
            chosen = rival;
        }
        Some(chosen)
    }

    fn parse(&mut self, source: &mut Source<'_>, sink: &mut Sink<'_>) -> Result<(), Error> {
        self.read(Goal::OnlyTree, source, sink).map_err(|halt| self.explain(halt, source))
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
            if index == self.log.borrow().0.len() {
                let end = self.log.borrow().span_of(Span { start: index, end: index });
                let next = source(self).unwrap_or((Some(END), end));
                self.log.borrow_mut().0.add(next);
            }
            let lexeme = self.log.borrow().lexeme(index).ok_or(Halt::Rejected)?;
            if heap_size(&self.log.borrow().0) + self.parser.memory() > limits.memory {
                return Err(Halt::Limit(lexeme.span(), Limit::Memory(limits.memory)));
            }
            self.parser.take(lexeme, sink)?;
            if lexeme.token == END {
                return Ok(());
            }
        }
        Err(Halt::Limit(Span::default(), Limit::Input))
    }

    fn explain(&mut self, halt: Halt, source: &mut Source<'_>) -> Error {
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
        let (log, index) = (self.log.borrow(), self.parser.end() as usize);
        let (token, span) = log.0[index];
        let expected =
            Expected::new(&mut self.parser.prospect().0, log.gap_before(index, span.start));
        let tokens = &self.parser.language().table.lexicon.tokens;
        let (kind, found) = match token {
            Some(END) => (ErrorKind::Incomplete, "end of input"),
            Some(token) => (ErrorKind::Syntax, tokens[token as usize].display_name()),
            None => (ErrorKind::Syntax, "an unknown token"),
        };
        let error = Error::unexpected(kind, span, found, expected);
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
            let read = log.0.get(places.start as usize..log.0.len().min(places.end as usize))?;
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
