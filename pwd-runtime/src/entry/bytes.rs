//! The entry of a grammar that reads bytes. It widens its input, and narrows all that comes back.

use super::Entry;
use super::widening::{Inner, WithBytes};
use crate::actions::bytes::{Actions, BorrowBytes};
use crate::actions::{Guards, Needs};
use crate::derivative::ByteDerivative;
use crate::error::Error;
use crate::forest::Forest;
use crate::offsets::Offsets;
use crate::tree::Tree;
use alloc::vec::Vec;
use core::{fmt, mem};
use pwd_core::bytes::widen;

/// How much of its input [`ByteEntry::parse_prefix`] looks at first.
const FIRST_WINDOW: usize = 256;

/// A rule of a `#[bytes]` grammar, ready to parse. It has the calls of [`Entry`], for `&[u8]`.
///
/// ```
/// pwd_parser::grammar! {
///     #[bytes] grammar Frames;
///     pub frame: &'input [u8] = b"\xff" body:$r"(?-u)[^\xff]"* b"\xff" { body };
/// }
///
/// assert_eq!(Frames::frame().parse(b"\xff\x80a\xff")?, b"\x80a");
/// let error = Frames::frame().parse(b"\xfe").unwrap_err();
/// assert_eq!(error.message(), r#"expected "\xff", found "\xfe""#);
/// # Ok::<(), pwd_parser::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "an entry does nothing until it is given an input"]
pub struct ByteEntry<A = (), G = ()>(Entry<A, G>);

impl<A, G: Guards<A>> ByteEntry<A, G> {
    /// For the loader: not a part of the API. The entry's grammar must be one for bytes.
    #[doc(hidden)]
    pub fn new(entry: Entry<A, G>) -> Self {
        Self(entry)
    }

    /// As [`Entry::parse`].
    ///
    /// # Errors
    ///
    /// If `bytes` are no sentence or have more than one tree, an action fails, or a limit is passed.
    pub fn parse<'input>(&mut self, bytes: &'input [u8]) -> Result<A::Value, Error>
    where
        A: Actions<'input>,
    {
        let wide = widen(bytes);
        self.lend(bytes, |entry| entry.parse(&wide)).map_err(|error| error.narrowed_in(&wide))
    }

    /// As [`Entry::recognize`].
    ///
    /// # Errors
    ///
    /// If `bytes` are no sentence, or a limit is passed.
    pub fn recognize(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let wide = widen(bytes);
        self.0.recognize(&wide).map_err(|error| error.narrowed_in(&wide))
    }

    /// As [`Entry::tree`]. [`Node::bytes`](crate::Node::bytes) gives the bytes of a node.
    ///
    /// # Errors
    ///
    /// If `bytes` are no sentence or have more than one tree, or a limit is passed.
    pub fn tree(&mut self, bytes: &[u8]) -> Result<Tree, Error> {
        let wide = widen(bytes);
        self.0.tree(&wide).map(Tree::narrowed).map_err(|error| error.narrowed_in(&wide))
    }

    /// As [`Entry::forest`].
    ///
    /// # Errors
    ///
    /// If `bytes` are no sentence, or their forest does not fit in the memory.
    pub fn forest<'bytes, 'input>(self, bytes: &'bytes [u8]) -> Result<Forest<'input, A>, Error>
    where
        A: Needs<Text: BorrowBytes<'bytes, 'input>>,
    {
        let wide = widen(bytes);
        self.0.forest_with(&wide, A::Text::borrow(bytes)).map_err(|error| error.narrowed_in(&wide))
    }

    /// As [`Entry::parse_prefix`].
    ///
    /// # Errors
    ///
    /// If no prefix is a sentence; and as [`parse`](Self::parse) for the longest one.
    pub fn parse_prefix<'input>(
        &mut self,
        bytes: &'input [u8],
    ) -> Result<(A::Value, &'input [u8]), Error>
    where
        A: Actions<'input>,
    {
        // To widen all that follows would make a loop over many sentences quadratic.
        let (mut window, settings) = (FIRST_WINDOW, self.0.settings);
        let mut wide = widen(&bytes[..window.min(bytes.len())]);
        while window < bytes.len() && self.0.with_job(settings, &wide, |mut job| job.may_go_on()) {
            window = window.saturating_mul(4);
            wide = widen(&bytes[..window.min(bytes.len())]);
        }
        let length = self.0.with_job(settings, &wide, |mut job| {
            job.longest_prefix().map(|prefix| prefix.length).map_err(|halt| job.explain(halt))
        });
        let length = length.map_err(|error| error.narrowed_in(&wide)).map_err(settings.placed())?;
        let (prefix, rest) = bytes.split_at(wide[..length].chars().count());
        let value = self.lend(prefix, |entry| entry.parse_start(&wide, length));
        Ok((value.map_err(|error| error.narrowed_in(&wide))?, rest))
    }

    /// As [`Entry::parse_each`]. It needs the feature `std`.
    #[cfg(feature = "std")]
    pub fn parse_each<T>(self, reader: impl std::io::Read) -> impl Iterator<Item = Result<T, Error>>
    where
        A: for<'input> Actions<'input, Value = T>,
    {
        use super::widening::{Narrowing, Widening};

        let Entry { parsers, settings, actions, guards } = self.0;
        let actions = Narrowing(actions, core::marker::PhantomData);
        Entry { parsers, settings, actions, guards: Inner(guards) }.parse_each(Widening(reader))
    }

    /// As [`Entry::recover`].
    pub fn recover<'input>(&mut self, bytes: &'input [u8]) -> (Option<A::Value>, Vec<Error>)
    where
        A: Actions<'input>,
    {
        let wide = widen(bytes);
        let (value, errors) = self.lend(bytes, |entry| entry.recover(&wide));
        (value, all_narrowed(errors, &wide))
    }

    /// As [`Entry::recover_tree`].
    pub fn recover_tree(&mut self, bytes: &[u8]) -> (Tree, Vec<Error>) {
        let wide = widen(bytes);
        let (tree, errors) = self.0.recover_tree(&wide);
        (tree.narrowed(), all_narrowed(errors, &wide))
    }

    /// As [`Entry::derivative`].
    #[must_use]
    pub fn derivative(self) -> ByteDerivative<G::Kept> {
        ByteDerivative::new(self.0.derivative())
    }

    /// As [`Entry::ordered`].
    pub fn ordered(self) -> Self {
        Self(self.0.ordered())
    }

    /// As [`Entry::starting_at`].
    ///
    /// ```
    /// pwd_parser::grammar! { #[bytes] grammar Word; word = r"[a-z]+"; }
    ///
    /// assert_eq!(Word::word().starting_at(10).recognize(b"a!").unwrap_err().span().start, 11);
    /// ```
    pub fn starting_at(self, offset: usize) -> Self {
        Self(self.0.starting_at(offset))
    }

    /// As [`Entry::max_depth`].
    pub fn max_depth(self, levels: usize) -> Self {
        Self(self.0.max_depth(levels))
    }

    /// As [`Entry::max_memory`]. The copy of an input that is not ASCII is not counted.
    pub fn max_memory(self, bytes: usize) -> Self {
        Self(self.0.max_memory(bytes))
    }

    /// As [`Entry::max_cache`].
    pub fn max_cache(self, bytes: usize) -> Self {
        Self(self.0.max_cache(bytes))
    }

    /// As [`Entry::max_errors`].
    pub fn max_errors(self, count: usize) -> Self {
        Self(self.0.max_errors(count))
    }

    /// Gives `work` an entry for the widened text of `bytes`, with this one's warm parsers.
    fn lend<'entry, 'input, R>(
        &'entry mut self,
        bytes: &'input [u8],
        work: impl FnOnce(&mut Entry<WithBytes<'entry, 'input, A>, Inner<&'entry G>>) -> R,
    ) -> R {
        let Entry { parsers: own, settings, actions, guards } = &mut self.0;
        let (parsers, actions) = (mem::replace(own, own.clone()), WithBytes { actions, bytes });
        let mut entry = Entry { parsers, settings: *settings, actions, guards: Inner(&*guards) };
        let result = work(&mut entry);
        *own = entry.parsers;
        result
    }
}

fn all_narrowed(errors: Vec<Error>, wide: &str) -> Vec<Error> {
    let offsets = Offsets::new(if errors.is_empty() { "" } else { wide });
    Error::in_order(errors.into_iter().map(|error| error.narrowed(&offsets)))
}

impl<A, G> fmt::Debug for ByteEntry<A, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ByteEntry").finish_non_exhaustive()
    }
}
