//! How the calls that run no action ask the `if` guards that look at a grammar's parameters.
//!
//! Guards that need no parameter are plain functions, and are in [`Compiled`](super::Compiled).

use crate::lexer::Conditions;
use alloc::sync::Arc;
use core::fmt;

/// The guards of an entry whose actions are `A`. It is `()` unless one of them names a parameter.
pub trait Guards<A> {
    /// The guards together with the parameters, as a derivative keeps them.
    type Kept: Guards<()>;
    /// Whether a guard can see what an action has done.
    const SEE_ACTIONS: bool;

    /// Lends the guards to `work`, if there are any.
    fn with<R>(&self, actions: &A, work: impl FnOnce(Option<Conditions<'_>>) -> R) -> R;

    fn keep(self, actions: A) -> Self::Kept;
}

impl<A> Guards<A> for () {
    type Kept = ();
    const SEE_ACTIONS: bool = false;

    #[inline]
    fn with<R>(&self, _: &A, work: impl FnOnce(Option<Conditions<'_>>) -> R) -> R {
        work(None)
    }

    fn keep(self, _: A) {}
}

/// From the actions, a guard's number and a match, whether the guard holds.
pub struct Guarded<A>(pub(crate) fn(&A, u32, &str) -> bool);

impl<A> Guards<A> for Guarded<A> {
    type Kept = KeptGuards<A>;
    const SEE_ACTIONS: bool = true;

    fn with<R>(&self, actions: &A, work: impl FnOnce(Option<Conditions<'_>>) -> R) -> R {
        work(Some(&|number, text| self.0(actions, number, text)))
    }

    fn keep(self, actions: A) -> KeptGuards<A> {
        KeptGuards(self, Arc::new(actions))
    }
}

/// See [`Guards::Kept`].
pub struct KeptGuards<A>(Guarded<A>, Arc<A>);

impl<A> Guards<()> for KeptGuards<A> {
    type Kept = Self;
    const SEE_ACTIONS: bool = false;

    fn with<R>(&self, (): &(), work: impl FnOnce(Option<Conditions<'_>>) -> R) -> R {
        self.0.with(&*self.1, work)
    }

    fn keep(self, (): ()) -> Self {
        self
    }
}

impl<A> Clone for Guarded<A> {
    fn clone(&self) -> Self {
        Self(self.0)
    }
}

impl<A> Clone for KeptGuards<A> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), Arc::clone(&self.1))
    }
}

impl<A> fmt::Debug for Guarded<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Guarded").finish_non_exhaustive()
    }
}

impl<A> fmt::Debug for KeptGuards<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeptGuards").finish_non_exhaustive()
    }
}
