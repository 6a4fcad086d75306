//! Grammars in several files.

#![cfg(feature = "load")]

mod compiled;
mod meaning;
mod mistakes;
mod random;

use pwd_parser::{Grammar, GrammarError};
use std::path::Path;

/// Saves `files` in a folder that is this test's own, and loads the first.
fn try_load(files: &[(&str, &str)]) -> Result<Grammar, GrammarError> {
    let test = std::thread::current().name().unwrap().replace("::", "-");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("files").join(test);
    _ = std::fs::remove_dir_all(&folder);
    for (name, text) in files {
        let path = folder.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    Grammar::from_file(folder.join(files[0].0))
}

#[track_caller]
fn load(files: &[(&str, &str)]) -> Grammar {
    try_load(files).unwrap_or_else(|error| panic!("{}", error.render("", "")))
}

#[track_caller]
fn tree(grammar: &Grammar, input: &str) -> String {
    grammar.start().tree(input).unwrap_or_else(|error| panic!("{input:?}: {error}")).to_string()
}

#[track_caller]
fn tells(grammar: &Grammar, accepted: &[&str], rejected: &[&str]) {
    accepted.iter().for_each(|input| _ = tree(grammar, input));
    for input in rejected {
        assert!(grammar.start().recognize(input).is_err(), "{input:?} is accepted");
    }
}
