//! Parsers under panics, calls from their own actions, and threads.

use crate::{Nest, nested};
use pwd_parser::grammar;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Counts the values that are alive, and lets only so many be made.
#[derive(Default)]
struct Ledger {
    alive: Cell<isize>,
    allowed: Cell<usize>,
}

struct Value<'a>(&'a Ledger);

impl Ledger {
    fn value(&self) -> Value<'_> {
        self.allowed.set(self.allowed.get().checked_sub(1).expect("on purpose"));
        self.alive.set(self.alive.get() + 1);
        Value(self)
    }
}

impl Drop for Value<'_> {
    fn drop(&mut self) {
        self.0.alive.set(self.0.alive.get() - 1);
    }
}

grammar! {
    grammar Counted<'a>(ledger: &'a Ledger);
    skip = " ";
    token word: Value<'a> = r"[a-z]+" { ledger.value() };
    pub all: Vec<Value<'a>> = item*;
    item: Value<'a> = said "." | shouted "!" | "(" word all ")" { ledger.value() };
    said: Value<'a> = word word+ { ledger.value() };
    shouted: Value<'a> = word+ word { ledger.value() };
}

#[test]
fn a_panic_in_any_action_drops_each_value_once() {
    const TEXT: &str = "a b. (c d e f! (g)) h i!";
    const VALUES: usize = 14;
    let ledger = Ledger::default();
    let mut entry = Counted::all(&ledger);
    for (call, allowed) in (0..4).flat_map(|call| (0..=VALUES).map(move |it| (call, it))) {
        ledger.allowed.set(allowed);
        let outcome = catch_unwind(AssertUnwindSafe(|| match call {
            0 => entry.parse(TEXT).unwrap().len(),
            1 => entry.parse_prefix(&format!("{TEXT})")).unwrap().0.len(),
            2 => entry.recover(&format!("?{TEXT}")).0.unwrap().len(),
            _ => entry.clone().forest(TEXT).unwrap().values().next().unwrap().unwrap().len(),
        }));
        assert_eq!(outcome.ok(), (allowed == VALUES).then_some(3), "call {call}, {allowed}");
        assert_eq!(ledger.alive.get(), 0, "call {call}, {allowed}");
    }
}

grammar! {
    grammar Inner;
    token quoted = r"<[^.!]*>";
    pub s: usize = said "." | shouted "!";
    said: usize = parts:part* { parts.iter().sum() };
    shouted: usize = parts:part* { 10 * parts.iter().sum::<usize>() };
    part: usize = "a" { 1 } | q:quoted { Inner::s().parse(&format!("{}!", &q[1..q.len() - 1]))? };
}

#[test]
fn an_action_may_call_the_same_parser_after_a_fork() {
    assert_eq!(Inner::s().parse("a<aa<a>>a.").unwrap(), 122);
    assert_eq!(Inner::s().recover("a?<aa<a>>a.").0, Some(122));
    let error = Inner::s().parse("a<b>.").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (pwd_parser::ErrorKind::Action, 1..4));
}

#[test]
fn many_threads_parse_at_once() {
    let start = Nest::forked().derivative();
    let barrier = std::sync::Barrier::new(16);
    std::thread::scope(|scope| {
        for thread in 1..=16 {
            let (start, barrier) = (&start, &barrier);
            scope.spawn(move || {
                barrier.wait();
                for levels in thread..thread + 20 {
                    let (text, mut derivative) = (nested(levels) + "!", start.clone());
                    assert_eq!(Nest::forked().parse(&text).unwrap(), levels);
                    assert!(Nest::forked().parse(&text[1..]).is_err());
                    derivative.feed(&text[..levels]).unwrap();
                    assert_eq!(derivative.expected().len(), if levels == 1 { 2 } else { 1 });
                    derivative.feed(&text[levels..]).unwrap();
                    assert!(derivative.is_complete());
                }
            });
        }
    });
}
