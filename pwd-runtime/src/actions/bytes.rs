//! What the code for a `#[bytes]` grammar uses, in place of the items of these names for text.
//!
//! The engine reads widened text, so the sink narrows the span of each event.

use super::text::{Borrowed, Run};
use super::{Driver, Gives};
use crate::Span;
use crate::offsets::Offsets;

pub use pwd_core::bytes::narrow;

/// The input of a sink.
#[derive(Clone, Copy, Debug)]
pub struct Input<'input, 'wide> {
    bytes: &'input [u8],
    pub offsets: &'wide Offsets<'wide>,
}

/// The actions of an entry that reads bytes.
pub trait Actions<'input>: Gives<'input> {
    /// As for text.
    fn build<D: Driver>(
        &mut self,
        input: Input<'input, '_>,
        driver: D,
    ) -> Result<Self::Value, D::Error>;
}

/// Runs `actions` on `bytes`, with events about `wide`.
pub(crate) fn build<'input, A: Actions<'input>, D: Driver>(
    actions: &mut A,
    bytes: &'input [u8],
    wide: &str,
    driver: D,
) -> Result<A::Value, D::Error> {
    actions.build(Input { bytes, offsets: &Offsets::new(wide) }, driver)
}

/// The bytes at `span`.
#[inline]
pub fn text<'input>(input: Input<'input, '_>, span: Span) -> &'input [u8] {
    &input.bytes[span.range()]
}

/// The bytes at `span`, or `literal` if recovery inserted it there.
#[inline]
pub fn text_or<'input>(
    input: Input<'input, '_>,
    span: Span,
    literal: &'static [u8],
) -> &'input [u8] {
    if span.is_empty() { literal } else { text(input, span) }
}

/// A forest needs the caller's own bytes, since values or parameters can hold a part of them.
#[derive(Debug)]
pub struct Lent;

/// The forest's copy serves as well.
#[derive(Debug)]
pub struct Copied;

/// What a forest that lives for `'input` borrows of some bytes.
pub trait BorrowBytes<'bytes, 'input> {
    fn borrow(bytes: &'bytes [u8]) -> Borrowed<'input>;
}

impl<'input> BorrowBytes<'input, 'input> for Lent {
    fn borrow(bytes: &'input [u8]) -> Borrowed<'input> {
        Borrowed { bytes, text: "" }
    }
}

impl<'input> BorrowBytes<'_, 'input> for Copied {
    fn borrow(_: &[u8]) -> Borrowed<'input> {
        Borrowed::default()
    }
}

/// For a loaded grammar, which has no actions.
impl<'input> BorrowBytes<'_, 'input> for super::Copied {
    fn borrow(_: &[u8]) -> Borrowed<'input> {
        Borrowed::default()
    }
}

impl<'input, A: Actions<'input>> Run<'input, A> for Lent {
    type Value = A::Value;

    fn run<D: Driver>(
        actions: &mut A,
        borrowed: Borrowed<'input>,
        copy: &str,
        driver: D,
    ) -> Result<A::Value, D::Error> {
        build(actions, borrowed.bytes, copy, driver)
    }
}

impl<T, A: for<'input> Actions<'input, Value = T>> Run<'_, A> for Copied {
    type Value = T;

    fn run<D: Driver>(
        actions: &mut A,
        _: Borrowed<'_>,
        copy: &str,
        driver: D,
    ) -> Result<T, D::Error> {
        build(actions, &narrow(copy), copy, driver)
    }
}
