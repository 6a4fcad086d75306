//! The tree of a Lua program: the types that the grammar declares, and the values of its literals.

use std::borrow::Cow;
use std::{fmt, mem};

pub use super::grammar::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

/// The value of a string, with its escapes decoded. It need not be UTF-8.
#[derive(PartialEq)]
pub struct Bytes<'a>(pub Cow<'a, [u8]>);

impl fmt::Debug for Bytes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.0.escape_ascii())
    }
}

impl Expr<'_> {
    /// The expression that this one begins with.
    fn first(&mut self) -> Option<&mut Self> {
        match self {
            Expr::Binary { left, .. } => Some(left),
            Expr::Call(call) => Some(&mut call.callee),
            Expr::Member { object, .. } | Expr::Index { object, .. } => Some(object),
            _ => None,
        }
    }

    /// Takes that expression out, if it begins with another in turn.
    fn take_run(&mut self) -> Option<Self> {
        let first = self.first()?;
        first.first().is_some().then(|| mem::replace(first, Expr::Nil))
    }
}

/// A run such as `1 + 1 + ..` or `a.b().c()..` may be of any length, and each of its links nests
/// the ones before it. So it is dropped in a loop, which lets the grammar have `#[long_runs]`.
impl Drop for Expr<'_> {
    fn drop(&mut self) {
        let mut next = self.take_run();
        while let Some(mut expr) = next {
            next = expr.take_run();
        }
    }
}
