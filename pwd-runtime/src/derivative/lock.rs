//! Lets a shared value fill its caches. Without `std` it cannot be shared between threads.

#[cfg(not(feature = "std"))]
use core::cell::RefCell as Cell;
#[cfg(feature = "std")]
use std::sync::Mutex as Cell;

pub(super) struct Lock<T>(Cell<T>);

impl<T> Lock<T> {
    pub fn new(value: T) -> Self {
        Self(Cell::new(value))
    }

    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        // Only a `via` can panic in here, and the caches are whole when one is called.
        #[cfg(feature = "std")]
        let mut value = self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        #[cfg(not(feature = "std"))]
        let mut value = self.0.borrow_mut();
        work(&mut value)
    }
}
