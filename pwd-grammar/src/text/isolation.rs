//! Runs work on Rust tokens apart from the caller.
//!
//! `proc-macro2` keeps every text that it has read until the thread ends, and can forget only all of
//! them at once, the caller's too. A thread of our own frees ours alone, and has a known stack.

extern crate proc_macro;

use std::thread;

/// Several times what a debug build needs for a grammar at all the limits.
const STACK_BYTES: usize = 32 << 20;

pub(super) fn run<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let _fallback = proc_macro::is_available().then(Fallback::force);
    let mut work = Some(work);
    let mut call = || work.take().map(|work| work());
    let result = thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(STACK_BYTES);
        let worker = builder.spawn_scoped(scope, &mut call).ok()?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    // Some targets have no threads.
    result.or_else(call).expect("the work has run here, or on the thread")
}

/// Inside a procedural macro `proc-macro2` uses the compiler's tokens, which have no byte offsets
/// and exist on the compiler's thread only. While this lives it uses its own.
struct Fallback;

impl Fallback {
    fn force() -> Self {
        proc_macro2::fallback::force();
        Self
    }
}

impl Drop for Fallback {
    fn drop(&mut self) {
        proc_macro2::fallback::unforce();
    }
}
