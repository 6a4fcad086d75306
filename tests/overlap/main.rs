//! Tokens that overlap: `&`, `any`, `nested`, `before`, `#[also]`, `layout word` and guards.
//!
//! The lexer's own rules are compared with a naive lexer in `pwd-core`, and the scanner with the
//! lexer in `pwd-macros`.

#![cfg(feature = "load")]

mod calls;
mod guards;
mod help;
mod random;
mod shadowed;
mod values;

use pwd_parser::{Entry, Grammar};

#[track_caller]
fn entry(grammar: &str) -> Entry {
    Grammar::from_text(grammar).unwrap_or_else(|error| panic!("{error}\n{grammar}")).start()
}

/// Whether a derivative accepts `text` when it is fed one character at a time.
fn accepts_in_pieces(entry: &Entry, text: &str) -> bool {
    let mut left = entry.clone().derivative();
    text.chars().all(|it| left.feed(it.encode_utf8(&mut [0; 4])).is_ok()) && left.is_complete()
}
