//! No input hurts: work grows as it should, limits hold, and parsers survive their callers.

mod budgets;
mod caches;
#[path = "../pieces/counting.rs"]
mod counting;
mod depth;
#[cfg(feature = "load")]
mod found;
#[cfg(feature = "load")]
mod grammars;
mod growth;
mod memory;
mod sharing;
#[cfg(feature = "load")]
mod twice;

#[allow(dead_code, reason = "the values are not looked at")]
#[path = "../../examples/json"]
mod json {
    mod ast;
    mod grammar;
    pub use grammar::JsonParser;
}

use pwd_parser::{Error, ErrorKind, grammar};

grammar! {
    pub grammar Nest;
    skip = " ";
    token string = r#""[^"]*""#;

    /// The number of levels.
    pub nest: usize = "(" n:nest ")" { n + 1 } | "x" { 1 } | string { 1 };
    /// Its two readings both live up to the last token.
    pub forked: usize = nest "." | twin "!";
    twin: usize = "(" n:twin ")" { n + 1 } | "x" { 1 };
    pub flat: usize = items:("x" ",")* { items.len() };
}

/// A sentence of `nest` whose tree has `levels` levels.
fn nested(levels: usize) -> String {
    "(".repeat(levels - 1) + "x" + &")".repeat(levels - 1)
}

#[track_caller]
fn assert_names_limit(error: Option<Error>, name: &str, value: usize) {
    let error = error.expect("the limit was not noticed");
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    let message = error.message();
    assert!(message.contains(name) && message.contains(&format!(" {value} ")), "{message}");
}

fn on_a_small_stack(work: impl FnOnce() + Send) {
    let builder = std::thread::Builder::new().stack_size(128 << 10);
    std::thread::scope(|scope| builder.spawn_scoped(scope, work).unwrap().join().unwrap());
}
