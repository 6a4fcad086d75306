//! Loading leaks nothing. It uses a thread, so the whole process is counted, and this test is alone.

#![cfg(feature = "load")]

use pwd_parser::Grammar;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<std::alloc::System> = &INSTRUMENTED_SYSTEM;

fn load_and_drop(round: usize) {
    let source = format!(r#"skip = " "; token t{round} = r"[a-z]+"; s: u8 = t{round}+ {{ 1 }};"#);
    Grammar::from_text(&source).unwrap().start().tree("a b").unwrap();
    Grammar::from_text(&format!("s = unknown{round};")).unwrap_err();
    Grammar::from_abnf(&format!("r{round} = 1*DIGIT")).unwrap().start().tree("12").unwrap();
}

#[test]
fn many_grammars_leave_nothing_behind() {
    const ROUNDS: usize = 200;
    load_and_drop(0);
    let region = Region::new(ALLOCATOR);
    (1..=ROUNDS).for_each(load_and_drop);
    let change = region.change();
    // The test harness may allocate a little meanwhile, but not once for each round.
    let kept = change.allocations.saturating_sub(change.deallocations);
    let bytes = change.bytes_allocated.saturating_sub(change.bytes_deallocated);
    assert!(kept < ROUNDS / 4 && bytes < 4096, "{change:?}");
}
