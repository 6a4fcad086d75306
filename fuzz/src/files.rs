//! Grammars in several files.

use crate::{LONGEST_INPUT, SEPARATOR, calls};
use pwd_parser::{Diagnostic, Grammar};
use std::{env, fs, process};

/// Stands between two files. Each is saved both as `N.pwd` and as `N.abnf`, from 0.
const NEXT_FILE: &str = "\n==\n";
const MOST_FILES: usize = 4;

/// Loads the first of `files`, checks what is said of them, and parses with it if it is good.
pub fn read(files: &str) {
    let (sources, input) = files.split_once(SEPARATOR).unwrap_or((files, ""));
    if let Some(grammar) = load(sources) {
        let input: String = input.chars().take(LONGEST_INPUT).collect();
        calls::cross_check(&grammar, &input, sources.contains("ordered"));
    }
}

/// Whether each `use` is followed by the name of a file in the folder, so that no other is read.
fn stays_in_folder(sources: &str) -> bool {
    sources.split("use").skip(1).all(|rest| match rest.as_bytes() {
        [b' ', b'"', b'0'..=b'9', end @ ..] => {
            end.starts_with(b".pwd\"") || end.starts_with(b".abnf\"")
        }
        _ => false,
    })
}

fn load(sources: &str) -> Option<Grammar> {
    if !stays_in_folder(sources) {
        return None;
    }
    let folder = env::temp_dir().join(format!("pwd-fuzz-files-{}", process::id()));
    fs::create_dir_all(&folder).unwrap();
    for (number, source) in sources.splitn(MOST_FILES, NEXT_FILE).enumerate() {
        for extension in ["pwd", "abnf"] {
            fs::write(folder.join(format!("{number}.{extension}")), source).unwrap();
        }
    }
    let loaded = Grammar::from_file(folder.join("0.pwd"));
    match &loaded {
        Ok(grammar) => grammar.warnings().iter().for_each(check_diagnostic),
        Err(error) => {
            assert!(!error.mistakes().is_empty(), "refused for no reason");
            error.mistakes().iter().for_each(check_diagnostic);
        }
    }
    fs::remove_dir_all(folder).unwrap();
    loaded.ok()
}

fn check_diagnostic(diagnostic: &Diagnostic) {
    let path = diagnostic.file().expect("a file for each diagnostic");
    let (text, span) = (fs::read_to_string(path).unwrap(), diagnostic.span());
    assert!(text.get(span.range()).is_some(), "{span:?} is not in its file: {diagnostic}");
    assert!(!diagnostic.message().is_empty() && !diagnostic.help().is_empty(), "{diagnostic}");
    assert!(diagnostic.render("", "").contains(path.to_str().unwrap()), "{diagnostic}");
}

#[test]
fn each_seed_is_a_grammar_and_one_of_its_sentences() {
    for seed in fs::read_dir("seeds/files").unwrap() {
        let files = fs::read_to_string(seed.unwrap().path()).unwrap();
        let (sources, input) = files.split_once(SEPARATOR).unwrap();
        load(sources).expect(sources).start().recognize(input).expect(sources);
        read(&files);
    }
}
