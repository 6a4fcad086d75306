//! The derivative of a grammar that reads bytes.

use super::Derivative;
use crate::actions::Guards;
use crate::error::Error;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use pwd_core::bytes::widen;

/// The language that is left after some bytes: a [`Derivative`] for a `#[bytes]` grammar.
///
/// ```
/// pwd_parser::grammar! { #[bytes] grammar Price; price = r"[0-9]+" "€"; }
///
/// let mut left = Price::price().derivative();
/// left.feed(b"5\xe2")?;
/// assert_eq!(left.expected(), [r#""\x82\xac""#]);
/// left.feed(b"\x82\xac")?;
/// assert!(left.is_complete());
/// # Ok::<(), pwd_parser::Error>(())
/// ```
#[derive(Clone)]
pub struct ByteDerivative<G = ()>(Derivative<G>);

impl<G: Guards<()>> ByteDerivative<G> {
    pub(crate) fn new(derivative: Derivative<G>) -> Self {
        Self(derivative)
    }

    /// As [`Derivative::feed`].
    ///
    /// # Errors
    ///
    /// If no sentence goes on with `piece`, or `max_memory` is passed. Nothing changes then.
    pub fn feed(&mut self, piece: &[u8]) -> Result<(), Error> {
        self.0.feed(&widen(piece))
    }

    /// As [`Derivative::is_complete`].
    #[must_use]
    pub fn is_complete(&self) -> bool {
        self.0.is_complete()
    }

    /// As [`Derivative::expected`].
    #[must_use]
    pub fn expected(&self) -> Vec<String> {
        self.0.expected()
    }

    /// As [`Derivative::to_dot`].
    #[must_use]
    pub fn to_dot(&self) -> String {
        self.0.to_dot()
    }
}

impl<G: Guards<()>> fmt::Display for ByteDerivative<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl<G: Guards<()>> fmt::Debug for ByteDerivative<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ByteDerivative").field("expected", &self.expected()).finish_non_exhaustive()
    }
}
