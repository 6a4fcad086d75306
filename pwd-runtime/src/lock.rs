//! Changing a part of a shared value: across threads with `std`, and within one without.

#[cfg(not(feature = "std"))]
use core::cell::RefCell as Inner;
#[cfg(feature = "std")]
use std::sync::Mutex as Inner;

pub(crate) struct Lock<T>(Inner<T>);

impl<T> Lock<T> {
    pub fn new(value: T) -> Self {
        Self(Inner::new(value))
    }

    /// A panic in `work` does not spoil the lock. Only an action or a `via` can panic there, and
    /// our own data is whole when one is called.
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        #[cfg(feature = "std")]
        let mut value = self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        #[cfg(not(feature = "std"))]
        let mut value = self.0.borrow_mut();
        work(&mut value)
    }
}
