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

/// What a forest that lives for `'input` borrows of a text.
pub trait Borrow<'text, 'input> {
    fn borrow(text: &'text str) -> &'input str;
}

impl<'input> Borrow<'input, 'input> for Lent {
    fn borrow(text: &'input str) -> &'input str {
        text
    }
}

impl<'input> Borrow<'_, 'input> for Copied {
    fn borrow(_: &str) -> &'input str {
        ""
    }
}

/// Runs the actions `A` on what was borrowed, or else on the copy.
pub trait Run<'input, A> {
    type Value;

    fn run<D: Driver>(
        actions: &mut A,
        borrowed: &'input str,
        copy: &str,
        driver: D,
    ) -> Result<Self::Value, D::Error>;
}

impl<'input, A: Actions<'input>> Run<'input, A> for Lent {
    type Value = A::Value;

    fn run<D: Driver>(
        actions: &mut A,
        borrowed: &'input str,
        _: &str,
        driver: D,
    ) -> Result<A::Value, D::Error> {
        actions.build(borrowed, driver)
    }
}

impl<T, A: for<'input> Actions<'input, Value = T>> Run<'_, A> for Copied {
    type Value = T;

    fn run<D: Driver>(actions: &mut A, _: &str, copy: &str, driver: D) -> Result<T, D::Error> {
        actions.build(copy, driver)
    }
}
