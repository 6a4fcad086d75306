//! Entries that read someone else's tokens.

mod items;
mod reader;
mod recover;
mod stand_in;
mod trees;

use super::job::{Settings, ignore_events};
use super::pool::{Origin, Parsers};
use crate::actions::TokenActions;
use crate::error::Error;
use crate::table::RuleId;
use core::cell::RefCell;
use core::fmt;
use core::marker::PhantomData;
use items::Item;
use reader::{TokenJob, TokenReader, source};

pub use items::{TokenItem, with_lexer_errors};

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

impl<A, Tok> TokenEntry<A, Tok> {
    pub(crate) fn new(origin: Origin, rule: RuleId, actions: A) -> Self {
        let (settings, parsers) = (Settings::new(rule, origin.traits()), Parsers::new(origin));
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
        let items = items(tokens, settings);
        self.parsers.with(|parser| {
            let reader = TokenReader { parser, settings, log: &RefCell::default() };
            self.actions.build(TokenJob { reader, items })
        })
    }

    /// Checks that `tokens` are a sentence. It runs no action, and does not mind ambiguity.
    ///
    /// # Errors
    ///
    /// If they are no sentence, or a limit is passed.
    ///
    /// # Examples
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pairs for char; token "x" = 'x'; pair = pair pair | "x"; }
    ///
    /// assert!(Pairs::pair().recognize_tokens([('x', 0..1), ('x', 1..2), ('x', 2..3)]).is_ok());
    /// ```
    pub fn recognize_tokens(
        &mut self,
        tokens: impl IntoIterator<Item = impl TokenItem<Tok>>,
    ) -> Result<(), Error>
    where
        A: TokenActions<Tok>,
    {
        let Self { parsers, settings, actions, .. } = self;
        let classify = |token: &Tok, from| actions.classify(token, from);
        let source = &mut source(items(tokens, *settings), classify, drop);
        parsers.with(|parser| {
            let mut reader = TokenReader { parser, settings: *settings, log: &RefCell::default() };
            reader.run(settings.goal_of_recognition(), source, &mut ignore_events)
        })
    }

    /// As [`Entry::starting_at`](super::Entry::starting_at): adds `offset` to each token's span.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Bits for bool; token one = true; ones = one*; }
    ///
    /// let error = Bits::ones().starting_at(10).parse_tokens([(false, 0..1)]).unwrap_err();
    /// assert_eq!(error.span().range(), 10..11);
    /// ```
    pub fn starting_at(mut self, offset: usize) -> Self {
        self.settings.offset = offset;
        self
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
        self.parsers.parts.add_order();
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

    /// As [`Entry::max_cache`](super::Entry::max_cache).
    pub fn max_cache(mut self, bytes: usize) -> Self {
        self.settings.limits.cache = Some(u32::try_from(bytes).unwrap_or(u32::MAX));
        self
    }

    /// As [`Entry::max_errors`](super::Entry::max_errors).
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Bits for bool; token one = true; ones = one*; }
    ///
    /// let (_, errors) = Bits::ones().max_errors(0).recover_tokens([(false, 0..1)]);
    /// assert_eq!(errors.last().unwrap().kind(), pwd_parser::ErrorKind::Limit);
    /// ```
    pub fn max_errors(mut self, count: usize) -> Self {
        self.settings.set_max_errors(count);
        self
    }
}

fn items<Tok>(
    tokens: impl IntoIterator<Item = impl TokenItem<Tok>>,
    Settings { offset, .. }: Settings,
) -> impl Iterator<Item = Item<Tok>> {
    let items = tokens.into_iter().map(items::Sealed::into_item);
    items.map(move |item| Item { span: item.span.after(offset), ..item })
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
