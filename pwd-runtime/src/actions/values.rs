//! What the macro's sink keeps and builds values with.

use super::ActionError;
use crate::Span;
use alloc::vec::Vec;

/// The values of one type that wait for their parent's reduction.
#[derive(Debug)]
pub struct Stack<T>(Vec<T>);

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Stack<T> {
    #[inline]
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    #[inline]
    pub fn push(&mut self, value: T) {
        self.0.push(value);
    }

    #[inline]
    pub fn pop(&mut self) -> T {
        match self.0.pop() {
            Some(value) => value,
            None => out_of_step(),
        }
    }

    #[inline]
    pub fn top(&mut self) -> &mut T {
        match self.0.last_mut() {
            Some(value) => value,
            None => out_of_step(),
        }
    }
}

/// For what cannot happen while the events are those of a derivation.
#[cold]
#[inline(never)]
pub fn out_of_step() -> ! {
    unreachable!("the events of a parse do not fit its grammar")
}

/// A list of one element, with the room that a first `push` would give it.
#[inline]
pub fn list<T>(first: T) -> Vec<T> {
    let mut list = Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 });
    list.push(first);
    list
}

/// The text at `span`.
#[inline]
pub fn text(input: &str, span: Span) -> &str {
    &input[span.range()]
}

/// The text at `span`, or `literal` if recovery inserted it there.
#[inline]
pub fn text_or<'input>(input: &'input str, span: Span, literal: &'static str) -> &'input str {
    if span.is_empty() { literal } else { text(input, span) }
}

/// Runs an action that has a `return` in it.
#[inline]
pub fn attempt<T, F: FnOnce() -> Result<T, ActionError>>(action: F) -> Result<T, ActionError> {
    action()
}

/// A parameter of the header. `lend` gives an action a copy if it is `Copy`, and else borrows it:
/// an inherent method is chosen before a trait's wherever its bounds hold.
#[derive(Debug)]
pub struct Parameter<'a, T>(pub &'a mut T);

impl<T: Copy> Parameter<'_, T> {
    #[inline]
    pub fn lend(self) -> T {
        *self.0
    }
}

/// See [`Parameter`].
pub trait LendMutably {
    type Borrowed;

    fn lend(self) -> Self::Borrowed;
}

impl<'a, T> LendMutably for Parameter<'a, T> {
    type Borrowed = &'a mut T;

    #[inline]
    fn lend(self) -> &'a mut T {
        self.0
    }
}
