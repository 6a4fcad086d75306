//! Past `max_memory` each call gives an error, and the heap has not gone far beyond it.

use crate::counting::with_peak;
use crate::{Nest, assert_names_limit, nested};
use pwd_parser::{Error, grammar};
use std::ops::Range;

/// Just over a power of two, where a buffer that doubled would overshoot the most.
const LIMIT: usize = (4 << 20) + (64 << 10);
const DEEP: usize = 1_000_000;

/// Runs `call` on a new thread, so that no buffer is warm.
#[track_caller]
fn assert_stops(call: impl FnOnce() -> Option<Error> + Send) {
    assert_stops_beside(0, call);
}

/// As [`assert_stops`], for a call that also holds `own` bytes that are not working memory.
#[track_caller]
fn assert_stops_beside(own: usize, call: impl FnOnce() -> Option<Error> + Send) {
    let (error, peak) = std::thread::scope(|scope| scope.spawn(|| with_peak(call)).join().unwrap());
    assert_names_limit(error, "max_memory", LIMIT);
    assert!(peak < LIMIT * 3 / 2 + own, "{peak} bytes, with a limit of {LIMIT}");
}

#[test]
fn on_the_stack() {
    let text = "(".repeat(DEEP);
    let entry = || Nest::nest().max_depth(usize::MAX).max_memory(LIMIT);
    assert_stops(|| entry().recognize(&text).err());
    assert_stops(|| entry().parse(&text).err());
    assert_stops(|| entry().parse_prefix(&text).err());
    assert_stops(|| entry().recover(&text).1.pop());
    assert_stops_beside(DEEP, || entry().parse_each(text.as_bytes()).next()?.err());
}

#[test]
fn on_the_graph() {
    let text = "(".repeat(DEEP);
    let entry = || Nest::forked().max_depth(usize::MAX).max_memory(LIMIT);
    let long = nested(DEEP / 5) + "!";
    assert_stops(|| entry().parse(&long).err());
    // The part of the tree that is built by then is no working memory.
    assert_stops_beside(20 * long.len(), || entry().tree(&long).err());
    assert_stops(|| entry().forest(&text).err());
    assert_stops_beside(DEEP, || entry().derivative().feed(&text).err());
}

#[test]
fn a_dense_forest() {
    grammar! { grammar Pairs; #[allow(missing_associativity)] s = s s | "a"; }
    assert_stops(|| Pairs::s().max_memory(LIMIT).forest(&"a".repeat(1000)).err());
}

#[test]
fn recovery_of_deep_text() {
    let text = format!("){}", "(".repeat(DEEP));
    let entry = || Nest::nest().max_depth(usize::MAX).max_memory(LIMIT);
    assert_stops(|| entry().recover(&text).1.pop());
}

#[test]
fn recovery_that_has_much_to_close() {
    let text = "(".repeat(50_000) + "x";
    let entry = || Nest::nest().max_depth(usize::MAX).max_memory(LIMIT);
    assert_stops(|| entry().recover(&text).1.pop());
}

#[test]
fn the_errors_of_a_recovery_count() {
    let text = "x,x,x,x,x,?".repeat(2000);
    let (value, mut errors) = Nest::flat().max_memory(400_000).recover(&text);
    assert!(value.is_none() && (100..1000).contains(&errors.len()), "{}", errors.len());
    assert_names_limit(errors.pop(), "max_memory", 400_000);
}

#[test]
fn a_token_that_never_ends() {
    let (mut derivative, piece) = (Nest::nest().max_memory(10_000).derivative(), "a".repeat(1000));
    derivative.feed("\"").unwrap();
    assert_names_limit((0..20).find_map(|_| derivative.feed(&piece).err()), "max_memory", 10_000);
    derivative.feed("\"").unwrap();
    assert!(derivative.is_complete());

    let endless = std::io::Read::chain(&b"\""[..], std::io::repeat(b'a'));
    let error = Nest::nest().max_memory(100_000).parse_each(endless).next().unwrap().err();
    assert_names_limit(error, "max_memory", 100_000);
}

#[test]
fn endless_foreign_tokens() {
    grammar! { grammar Brackets for char; token "(" = '('; token ")" = ')'; s = "(" s? ")"; }
    let tokens = || (0..).map(|at| -> (char, Range<usize>) { ('(', at..at + 1) });
    let entry = || Brackets::s().max_depth(usize::MAX).max_memory(LIMIT);
    assert_stops(|| entry().parse_tokens(tokens()).err());
}

#[test]
fn the_limit_leaves_an_entry_and_a_derivative_usable() {
    let (mut entry, text) = (Nest::nest().max_memory(50_000), "(".repeat(20_000));
    assert_names_limit(entry.recognize(&text).err(), "max_memory", 50_000);
    assert_eq!(entry.parse("((x))").unwrap(), 3);

    let mut derivative = entry.derivative();
    derivative.feed("(").unwrap();
    assert_names_limit(derivative.feed(&text).err(), "max_memory", 50_000);
    derivative.feed("(x))").unwrap();
    assert!(derivative.is_complete());
}

#[test]
fn a_flat_input_may_be_far_larger_than_the_limit() {
    Nest::flat().max_memory(10_000).recognize(&"x,".repeat(100_000)).unwrap();
}

/// Runs itself again, in a process whose address space has room for the limit but not for twice it.
#[cfg(target_os = "linux")]
#[test]
fn under_ulimit() {
    const BYTES: usize = 33 << 20;
    const IS_CHILD: &str = "PWD_UNDER_ULIMIT";
    if std::env::var_os(IS_CHILD).is_some() {
        let text = "(".repeat(4 << 20);
        let entry = || Nest::nest().max_memory(BYTES);
        assert_names_limit(entry().recognize(&text).err(), "max_memory", BYTES);
        return assert_names_limit(entry().forest(&text).err(), "max_memory", BYTES);
    }
    let program = std::env::current_exe().unwrap();
    let output = std::process::Command::new("sh")
        .args(["-c", r#"ulimit -v 76000 && exec "$0" --exact memory::under_ulimit"#])
        .arg(program)
        // An arena of glibc's for the test's thread would take 64 MiB of addresses.
        .envs([(IS_CHILD, "1"), ("MALLOC_ARENA_MAX", "1")])
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
}
