//! Lets an [`Entry`](super::Entry) on widened text run the actions of a grammar that reads bytes.

use crate::actions::{Actions, Driver, Gives, Guards, bytes};
use crate::lexer::Conditions;

/// Actions with the bytes that the text was widened from.
pub(super) struct WithBytes<'entry, 'input, A> {
    pub actions: &'entry mut A,
    pub bytes: &'input [u8],
}

impl<'input, A: bytes::Actions<'input>> Gives<'_> for WithBytes<'_, 'input, A> {
    type Value = A::Value;
}

impl<'wide, 'input, A: bytes::Actions<'input>> Actions<'wide> for WithBytes<'_, 'input, A> {
    fn build<D: Driver>(&mut self, wide: &'wide str, driver: D) -> Result<A::Value, D::Error> {
        bytes::build(self.actions, self.bytes, wide, driver)
    }
}

/// Actions whose values borrow nothing, so that the text can be narrowed again for them.
#[cfg(feature = "std")]
pub(super) struct Narrowing<A, T>(pub A, pub core::marker::PhantomData<fn() -> T>);

#[cfg(feature = "std")]
impl<A, T> Gives<'_> for Narrowing<A, T> {
    type Value = T;
}

#[cfg(feature = "std")]
impl<'wide, T, A: for<'input> bytes::Actions<'input, Value = T>> Actions<'wide>
    for Narrowing<A, T>
{
    fn build<D: Driver>(&mut self, wide: &'wide str, driver: D) -> Result<T, D::Error> {
        bytes::build(&mut self.0, &bytes::narrow(wide), wide, driver)
    }
}

/// The guards of the actions inside one of those. No derivative is made with them.
pub(super) struct Inner<G>(pub G);

impl<A, G: Guards<A>> Guards<WithBytes<'_, '_, A>> for Inner<&G> {
    type Kept = ();
    const SEE_ACTIONS: bool = G::SEE_ACTIONS;

    fn with<R>(
        &self,
        outer: &WithBytes<'_, '_, A>,
        work: impl FnOnce(Option<Conditions<'_>>) -> R,
    ) -> R {
        self.0.with(outer.actions, work)
    }

    fn keep(self, _: WithBytes<'_, '_, A>) {}
}

#[cfg(feature = "std")]
impl<A, T, G: Guards<A>> Guards<Narrowing<A, T>> for Inner<G> {
    type Kept = ();
    const SEE_ACTIONS: bool = G::SEE_ACTIONS;

    fn with<R>(
        &self,
        outer: &Narrowing<A, T>,
        work: impl FnOnce(Option<Conditions<'_>>) -> R,
    ) -> R {
        self.0.with(&outer.0, work)
    }

    fn keep(self, _: Narrowing<A, T>) {}
}

/// Reads bytes, and gives the UTF-8 of their widened text.
#[cfg(feature = "std")]
pub(super) struct Widening<R>(pub R);

#[cfg(feature = "std")]
impl<R: std::io::Read> std::io::Read for Widening<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        // A stream's buffer is large, so this is never empty.
        let room = buffer.len() / pwd_core::bytes::FIRST.len_utf8();
        let count = self.0.read(&mut buffer[..room])?;
        match pwd_core::bytes::widen(&buffer[..count]) {
            alloc::borrow::Cow::Borrowed(_) => Ok(count),
            alloc::borrow::Cow::Owned(wide) => {
                buffer[..wide.len()].copy_from_slice(wide.as_bytes());
                Ok(wide.len())
            }
        }
    }
}
