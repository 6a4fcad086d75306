//! Medians over interleaved runs. A machine's speed drifts, so only times from one race compare.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::arith::Random;

/// Something to be timed, again and again.
pub struct Runner<'a>(Box<dyn FnMut() -> Duration + 'a>);

impl<'a> Runner<'a> {
    /// Only the call is timed: its result is dropped after the clock stops.
    pub fn new<T>(mut work: impl FnMut() -> T + 'a) -> Self {
        Runner(Box::new(move || time(&mut work)))
    }

    pub fn run(&mut self) -> Duration {
        (self.0)()
    }
}

/// Times one call, and drops its result after the clock stops.
pub fn time<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    let result = black_box(work());
    let elapsed = start.elapsed();
    drop(result);
    // glibc puts off merging small freed blocks until the next large request. Make that request
    // now, so that the next runner does not pay for this one's drop.
    drop(black_box(Vec::<u8>::with_capacity(1 << 16)));
    elapsed
}

/// Each runner's median in seconds, over rounds that run them all in a shuffled order. One more
/// round comes first, to warm up.
pub fn race(runners: &mut [Runner<'_>], rounds: usize) -> Vec<f64> {
    let mut samples = vec![Vec::new(); runners.len()];
    let mut order: Vec<usize> = (0..runners.len()).collect();
    let mut random = Random(1);
    for _ in 0..=rounds {
        for &index in &order {
            samples[index].push(runners[index].run().as_secs_f64());
        }
        order.sort_by_cached_key(|_| random.below(u64::MAX));
    }
    samples.iter().map(|times| median(&times[1..])).collect()
}

pub fn median(samples: &[f64]) -> f64 {
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[sorted.len() / 2]
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
