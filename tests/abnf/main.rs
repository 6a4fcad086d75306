//! Grammars in ABNF, through `Grammar::from_abnf`.

#![cfg(feature = "load")]

mod corpus;
mod meaning;
mod mistakes;
mod published;

use pwd_parser::{Entry, Grammar};

#[track_caller]
fn load(source: &str) -> Grammar {
    Grammar::from_abnf(source).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn tells_apart(mut entry: Entry, accepted: &[&str], rejected: &[&str]) {
    for text in accepted {
        entry.recognize(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    }
    for text in rejected {
        assert!(entry.recognize(text).is_err(), "{text:?} is accepted");
    }
}
