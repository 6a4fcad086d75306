//! ANTLR 4 grammars, through `Grammar::from_file` and `pwd-parser convert`.

mod calls;
mod convert;
mod corpus;
mod meaning;
mod mistakes;
mod oracle;
mod random;

use pwd_parser::{Grammar, GrammarError};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

/// A new, empty folder.
fn scratch() -> PathBuf {
    static FOLDERS: AtomicUsize = AtomicUsize::new(0);
    let name = format!("antlr-{}/{}", std::process::id(), FOLDERS.fetch_add(1, Ordering::Relaxed));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Saves each text under its name in one folder, and gives the path of the first.
fn save(files: &[(impl AsRef<str>, impl AsRef<str>)]) -> PathBuf {
    let folder = scratch();
    for (name, text) in files {
        fs::write(folder.join(name.as_ref()), text.as_ref()).unwrap();
    }
    folder.join(files[0].0.as_ref())
}

fn try_load(source: &str) -> Result<Grammar, GrammarError> {
    Grammar::from_file(save(&[("G.g4", source)]))
}

/// Loads the rules of a combined grammar.
#[track_caller]
fn load(rules: &str) -> Grammar {
    try_load(&format!("grammar G;\n{rules}")).unwrap_or_else(|error| panic!("{error}"))
}

/// The tree of `text` with its tokens bare, or `rejected`.
fn read(grammar: &Grammar, text: &str) -> String {
    grammar.start().tree(text).map_or("rejected".into(), |tree| tree.to_string().replace('"', ""))
}
