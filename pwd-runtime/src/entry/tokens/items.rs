//! The items of someone else's lexer.

use crate::Span;
use crate::actions::ActionError;
use alloc::boxed::Box;
use core::error::Error;
use core::ops::Range;

/// What a [`TokenEntry`](super::TokenEntry) reads: `(Tok, Range<usize>)` or `(Result<Tok, E>, Range<usize>)`,
/// or an item of [`with_lexer_errors`].
///
/// It is sealed: no other type can implement it.
///
/// ```
/// pwd_parser::grammar! { grammar Bits for bool; token one = true; ones = one*; }
///
/// let lexed: [(Result<bool, &str>, _); 2] = [(Ok(true), 0..1), (Err("no bit"), 1..2)];
/// assert_eq!(Bits::ones().parse_tokens(lexed).unwrap_err().span().range(), 1..2);
/// ```
pub trait TokenItem<Tok>: Sealed<Tok> {}

impl<Tok> TokenItem<Tok> for (Tok, Range<usize>) {}
impl<Tok, E> TokenItem<Tok> for (Result<Tok, E>, Range<usize>) {}
impl<Tok> TokenItem<Tok> for Item<Tok> {}

/// Keeps a lexer's errors. A parse that meets one has its text for a message, and the error itself
/// for a `source`.
///
/// ```
/// use std::{error::Error, num::ParseIntError};
///
/// pwd_parser::grammar! { grammar Bytes for u8; token byte = _; bytes = byte*; }
///
/// let lexed = [("7".parse::<u8>(), 0..1), ("300".parse(), 2..5)];
/// let error = Bytes::bytes().parse_tokens(pwd_parser::with_lexer_errors(lexed)).unwrap_err();
/// assert_eq!(error.to_string(), "at byte 2: number too large to fit in target type");
/// assert!(error.source().unwrap().is::<ParseIntError>());
/// ```
pub fn with_lexer_errors<Tok, E: Into<Box<dyn Error + Send + Sync>>>(
    tokens: impl IntoIterator<Item = (Result<Tok, E>, Range<usize>)>,
) -> impl Iterator<Item = impl TokenItem<Tok>> {
    tokens.into_iter().map(|(token, span)| Item {
        token: token.map_err(|cause| Refusal(Some(cause.into()))),
        span: span.into(),
    })
}

/// A failure of the lexer, with its error if that was kept.
#[derive(Debug)]
pub struct Refusal(pub Option<ActionError>);

/// The one form that all items are put in.
#[derive(Debug)]
pub struct Item<Tok> {
    pub token: Result<Tok, Refusal>,
    pub span: Span,
}

pub trait Sealed<Tok> {
    fn into_item(self) -> Item<Tok>;
}

impl<Tok> Sealed<Tok> for (Tok, Range<usize>) {
    fn into_item(self) -> Item<Tok> {
        Item { token: Ok(self.0), span: self.1.into() }
    }
}

impl<Tok, E> Sealed<Tok> for (Result<Tok, E>, Range<usize>) {
    fn into_item(self) -> Item<Tok> {
        Item { token: self.0.map_err(|_| Refusal(None)), span: self.1.into() }
    }
}

impl<Tok> Sealed<Tok> for Item<Tok> {
    fn into_item(self) -> Self {
        self
    }
}
