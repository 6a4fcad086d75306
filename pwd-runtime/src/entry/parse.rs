//! The trait that hides which grammar an entry belongs to.

use super::{ByteEntry, Entry};
use crate::actions::{Actions, Guards, bytes};
use crate::error::Error;

/// Anything that parses a text to a value, as the entries of `grammar!` do.
///
/// An entry's own type cannot be written, so this is how a function takes or returns one. An entry of
/// a `#[bytes]` grammar is a `Parse<'input, [u8]>`.
///
/// ```
/// use pwd_parser::Parse;
///
/// pwd_parser::grammar! { grammar Numbers; number: u32 = digits:r"[0-9]+" { digits.parse()? }; }
///
/// fn number<'i>() -> impl Parse<'i, Value = u32> {
///     Numbers::number().max_depth(10)
/// }
///
/// fn each_line<'i, P: Parse<'i>>(mut entry: P, text: &'i str) -> Vec<P::Value> {
///     text.lines().filter_map(|line| entry.parse(line).ok()).collect()
/// }
///
/// assert_eq!(each_line(number(), "1\nx\n23"), [1, 23]);
/// ```
pub trait Parse<'input, Text: ?Sized = str> {
    /// What a text is parsed to. It may borrow from the text.
    type Value;

    /// As [`Entry::parse`].
    ///
    /// # Errors
    ///
    /// If `text` is no sentence or has more than one tree, an action fails, or a limit is passed.
    fn parse(&mut self, text: &'input Text) -> Result<Self::Value, Error>;
}

impl<'input, A: Actions<'input>, G: Guards<A>> Parse<'input> for Entry<A, G> {
    type Value = A::Value;

    #[inline]
    fn parse(&mut self, text: &'input str) -> Result<A::Value, Error> {
        Entry::parse(self, text)
    }
}

impl<'input, A: bytes::Actions<'input>, G: Guards<A>> Parse<'input, [u8]> for ByteEntry<A, G> {
    type Value = A::Value;

    #[inline]
    fn parse(&mut self, bytes: &'input [u8]) -> Result<A::Value, Error> {
        ByteEntry::parse(self, bytes)
    }
}

impl<'input, Text: ?Sized, P: Parse<'input, Text> + ?Sized> Parse<'input, Text> for &mut P {
    type Value = P::Value;

    #[inline]
    fn parse(&mut self, text: &'input Text) -> Result<P::Value, Error> {
        P::parse(self, text)
    }
}
