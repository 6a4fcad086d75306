//! Peak memory, as the bytes asked of the allocator. Spare capacity counts, touched or not.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize};

static IS_COUNTING: AtomicBool = AtomicBool::new(false);
static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

/// The system's allocator. Outside [`measure`] it costs every parser one untaken branch more.
pub struct Counting;

#[inline]
fn record(change: isize) {
    if IS_COUNTING.load(Relaxed) {
        PEAK.fetch_max(LIVE.fetch_add(change, Relaxed) + change, Relaxed);
    }
}

// SAFETY: every call goes on to `System` with its arguments unchanged, so the caller's promises
// are those that `System` needs. `record` neither allocates nor unwinds.
unsafe impl GlobalAlloc for Counting {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record(layout.size() as isize);
        unsafe { System.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        record(size as isize - layout.size() as isize);
        unsafe { System.realloc(block, layout, size) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(-(layout.size() as isize));
        unsafe { System.dealloc(block, layout) }
    }
}

/// What one call took, in bytes.
#[derive(Clone, Copy)]
pub struct Usage {
    pub peak: usize,
    /// What was freed when its result was dropped.
    pub result: usize,
}

/// Measures a call, in a program whose global allocator is [`Counting`]. It runs on a new thread,
/// so that a cache for each thread starts empty and is counted too.
pub fn measure<T>(work: impl FnOnce() -> T + Send) -> Usage {
    let counted = || {
        LIVE.store(0, Relaxed);
        PEAK.store(0, Relaxed);
        IS_COUNTING.store(true, Relaxed);
        let result = black_box(work());
        let (peak, live) = (PEAK.load(Relaxed), LIVE.load(Relaxed));
        drop(result);
        IS_COUNTING.store(false, Relaxed);
        Usage { peak: peak as usize, result: (live - LIVE.load(Relaxed)).max(0) as usize }
    };
    std::thread::scope(|scope| scope.spawn(counted).join().unwrap())
}
