//! Trees and forests of someone else's tokens.
//!
//! Which token each one is depends on the parse, so they are recognised first. Their
//! [`StandIn`] is then read for the tree or the forest.

use super::reader::{Source, TokenReader, source};
use super::stand_in::StandIn;
use super::{TokenEntry, TokenItem, items};
use crate::Span;
use crate::actions::{
    ActionError, Actions, Borrowed, Copied, Driver, Gives, Needs, Scanned, Sink, TokenActions,
    TokenDriver,
};
use crate::engine::packed::Keep;
use crate::engine::{Goal, Halt, Limit};
use crate::entry::job::ignore_events;
use crate::error::Error;
use crate::forest::{Forest, Parses};
use crate::placing::Placing;
use crate::table::{END, TokenId};
use crate::tree::{Builder, Tree};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::RefCell;

impl<A: TokenActions<Tok>, Tok> TokenEntry<A, Tok> {
    /// Parses all of `tokens` into an untyped [`Tree`]. It runs no action.
    ///
    /// Its spans are those of the tokens, so they index your text. It has not seen that text: in its
    /// own, a literal stands as itself and any other token as `<name>`.
    ///
    /// # Errors
    ///
    /// If the tokens are no sentence or have more than one tree, or a limit is passed.
    ///
    /// # Examples
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Sums for char; token "+" = '+'; token digit = '0'..='9'; sum = digit ++ "+"; }
    ///
    /// let tree = Sums::sum().tree_tokens([('1', 0..1), ('+', 2..3), ('2', 4..5)])?;
    /// assert_eq!(tree.to_string(), r#"(sum "<digit>" "+" "<digit>")"#);
    /// assert_eq!(tree.root().tokens().last().unwrap().span().range(), 4..5);
    /// # Ok::<(), pwd_parser::Error>(())
    /// ```
    pub fn tree_tokens(
        &mut self,
        tokens: impl IntoIterator<Item = impl TokenItem<Tok>>,
    ) -> Result<Tree, Error> {
        let Self { parsers, settings, actions, .. } = self;
        let classify = |token: &Tok, from| actions.classify(token, from);
        let source = &mut source(items(tokens, *settings), classify, drop);
        parsers.with(|parser| {
            TokenReader { parser, settings: *settings, log: &RefCell::default() }.tree(source)
        })
    }

    /// Parses all of `tokens` into a [`Forest`] of all their trees, which are as those of
    /// [`tree_tokens`](Self::tree_tokens). It has `values` if the tokens are `Clone`.
    ///
    /// # Errors
    ///
    /// If the tokens are no sentence, or their forest does not fit in `max_memory`.
    ///
    /// # Examples
    ///
    /// ```
    /// pwd_parser::grammar! {
    ///     grammar Minus for i32;
    ///     token number: i32 = n => n;
    ///     e: i32 = a:e b:e { a - b } | number;
    /// }
    ///
    /// let forest = Minus::e().forest_tokens([(5, 0..1), (3, 1..2), (1, 2..3)])?;
    /// let mut values = forest.values().collect::<Result<Vec<_>, _>>()?;
    /// values.sort();
    /// assert_eq!(values, [1, 3]);
    /// # Ok::<(), pwd_parser::Error>(())
    /// ```
    pub fn forest_tokens(
        self,
        tokens: impl IntoIterator<Item = impl TokenItem<Tok>>,
    ) -> Result<Forest<'static, Replayed<A, Tok>>, Error> {
        let Self { mut parsers, settings, actions, .. } = self;
        let mut kept = Vec::new();
        let (parses, stand_in) = parsers.with(|parser| {
            let classify = |token: &Tok, from| actions.classify(token, from);
            let source = &mut source(items(tokens, settings), classify, |it| kept.push(it));
            TokenReader { parser, settings, log: &RefCell::default() }.forest(source)
        })?;
        let (placing, token_count) = (stand_in.placing(), parses.language.table.token_count());
        let actions = Replayed { actions, tokens: kept, placing, token_count: token_count as u32 };
        Ok(Forest::new(parses, &stand_in.text, Borrowed::default(), actions))
    }
}

impl TokenReader<'_> {
    fn tree(&mut self, source: &mut Source<'_>) -> Result<Tree, Error> {
        let (stand_in, language) = (self.stand_in(source)?, Arc::clone(self.parser.language()));
        let mut builder = Builder::new(&language, &stand_in.text);
        self.read_again(&stand_in, Goal::OnlyTree, &mut |event, span| {
            builder.take_event(event, span);
            Ok(())
        })?;
        Ok(builder.finish().placed(&stand_in.placing()))
    }

    fn forest(&mut self, source: &mut Source<'_>) -> Result<(Parses, StandIn), Error> {
        let stand_in = self.stand_in(source)?;
        self.read_again(&stand_in, Goal::Forest(Keep::All), &mut ignore_events)?;
        let (limits, placing) = (self.settings.for_actions().limits, stand_in.placing());
        let end = placing.of(stand_in.lexeme(stand_in.index_from(usize::MAX), END).span());
        let parses = Parses::take_from(self.parser, limits, placing);
        Ok((parses.ok_or_else(|| Error::limit(end, Limit::Memory(limits.memory)))?, stand_in))
    }

    fn stand_in(&mut self, source: &mut Source<'_>) -> Result<StandIn, Error> {
        self.run(Goal::Recognition, source, &mut ignore_events)?;
        let lexicon = &self.parser.language().table.lexicon;
        StandIn::new(lexicon, self.log.borrow().tokens.iter().copied())
    }

    /// Reads the whole log, with the places that its tokens have in `stand_in`.
    fn read_again(
        &mut self,
        stand_in: &StandIn,
        goal: Goal,
        sink: &mut Sink<'_>,
    ) -> Result<(), Error> {
        self.parser.begin(self.settings.rule, goal, self.settings.limits, 0);
        let log = self.log.borrow();
        let mut tokens = log.tokens.iter().filter_map(|&(token, _)| token).enumerate();
        let read =
            tokens.try_for_each(|(at, token)| self.parser.take(stand_in.lexeme(at, token), sink));
        drop(log);
        read.map_err(|halt| match halt {
            Halt::Limit(span, limit) => Error::limit(stand_in.placing().of(span), limit),
            halt => self.explain(halt, &mut |_| None),
        })
    }
}

/// The actions of a forest of tokens, which are given a copy of the tokens for each tree.
#[derive(Debug)]
pub struct Replayed<A, Tok> {
    actions: A,
    tokens: Vec<Tok>,
    placing: Placing,
    token_count: u32,
}

impl<A, Tok> Needs for Replayed<A, Tok> {
    type Text = Copied;
}

impl<A: TokenActions<Tok>, Tok> Gives<'_> for Replayed<A, Tok> {
    type Value = <A as Gives<'static>>::Value;
}

impl<A: TokenActions<Tok>, Tok: Clone> Actions<'_> for Replayed<A, Tok> {
    fn build<D: Driver>(&mut self, _: &str, driver: D) -> Result<Self::Value, D::Error> {
        let Self { actions, tokens, placing, token_count } = self;
        actions.build(WithTokens { driver, tokens, placing, token_count: *token_count })
    }
}

/// Adds the tokens to the events of one tree.
struct WithTokens<'a, D, Tok> {
    driver: D,
    tokens: &'a [Tok],
    placing: &'a Placing,
    token_count: u32,
}

impl<D: Driver, Tok: Clone> TokenDriver<Tok> for WithTokens<'_, D, Tok> {
    type Error = D::Error;

    fn drive(
        self,
        _classify: impl Fn(&Tok, TokenId) -> Option<TokenId>,
        mut sink: impl FnMut(u32, Span, Option<Tok>) -> Result<(), ActionError>,
    ) -> Result<(), D::Error> {
        let mut tokens = self.tokens.iter().cloned();
        let no_scanner = |_: &[u8], _| -> Scanned { unreachable!("a forest has all its tokens") };
        self.driver.drive::<0, false>(no_scanner, |event, span| {
            let token = if event < self.token_count { tokens.next() } else { None };
            sink(event, self.placing.of(span), token)
        })
    }
}
