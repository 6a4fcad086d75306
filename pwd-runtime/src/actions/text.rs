//! Whether a forest borrows its text: only if its actions can keep a part of it.

use super::{Actions, Driver};

/// Says which text some actions must run on.
pub trait Needs {
    /// [`Lent`] or [`Copied`].
    type Text;
}

/// The caller's own text, since values or parameters can hold a part of it.
#[derive(Debug)]
pub struct Lent;

/// The forest's copy serves as well.
#[derive(Debug)]
pub struct Copied;

impl Needs for () {
    type Text = Copied;
}

/// The caller's input, which is text or bytes. It is empty if the copy serves.
#[derive(Clone, Copy, Debug, Default)]
pub struct Borrowed<'input> {
    pub(super) text: &'input str,
    pub(super) bytes: &'input [u8],
}

/// What a forest that lives for `'input` borrows of a text.
pub trait Borrow<'text, 'input> {
    fn borrow(text: &'text str) -> Borrowed<'input>;
}

impl<'input> Borrow<'input, 'input> for Lent {
    fn borrow(text: &'input str) -> Borrowed<'input> {
        Borrowed { text, bytes: &[] }
    }
}

impl<'input> Borrow<'_, 'input> for Copied {
    fn borrow(_: &str) -> Borrowed<'input> {
        Borrowed::default()
    }
}

/// Runs the actions `A` on what was borrowed, or else on the copy.
pub trait Run<'input, A> {
    type Value;

    fn run<D: Driver>(
        actions: &mut A,
        borrowed: Borrowed<'input>,
        copy: &str,
        driver: D,
    ) -> Result<Self::Value, D::Error>;
}

impl<'input, A: Actions<'input>> Run<'input, A> for Lent {
    type Value = A::Value;

    fn run<D: Driver>(
        actions: &mut A,
        borrowed: Borrowed<'input>,
        _: &str,
        driver: D,
    ) -> Result<A::Value, D::Error> {
        actions.build(borrowed.text, driver)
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
        actions.build(copy, driver)
    }
}
