//! Places among several files.

use super::{File, Notation};
use crate::text::{self, Finding, Options};
use std::{env, fs, process};

/// Opens and reads each of `names` from `root`.
fn findings(root: File, names: &[&str]) -> Vec<Finding> {
    let outcome = text::isolated(root, |files, report| {
        let root = files.root();
        text::read(&root, Options::default(), files, report);
        for name in names {
            if let Some(opened) = files.open(&root, name, &root.place(0..1), report)
                && opened.is_new
            {
                text::read(&opened.file, Options::default(), files, report);
            }
        }
        Some(())
    });
    outcome.findings
}

#[test]
fn each_mistake_is_placed_in_its_own_file() {
    let folder = env::temp_dir().join(format!("pwd-files-{}", process::id()));
    fs::create_dir_all(&folder).unwrap();
    let texts = [
        ("a.pwd", "a = / ;"),
        ("b.pwd", "\n b = / ;"),
        ("c.abnf", "\n\nc = )"),
        ("d.pwd", "d = ("),
    ];
    for (name, text) in texts {
        fs::write(folder.join(name), text).unwrap();
    }
    let root = File::read(&folder.join("a.pwd")).unwrap();
    let all = findings(root, &["b.pwd", "./b.pwd", "a.pwd", "c.abnf", "d.pwd", "gone.pwd", "."]);
    fs::remove_dir_all(&folder).unwrap();
    let places: Vec<_> =
        all.iter().map(|it| (it.line, it.column, &it.file.text[it.bytes.clone()])).collect();
    assert_eq!(
        places,
        [(1, 1, "a"), (1, 1, "a"), (1, 5, "/"), (2, 6, "/"), (3, 5, ")"), (1, 5, "(")]
    );
    assert!(all[0].message.contains("gone.pwd") && all[1].message.contains("not a plain file"));
}

#[test]
fn a_string_reads_no_file() {
    let all = findings(File::from_text("a = 'a';", Notation::Pwd), &["Cargo.toml"]);
    assert_eq!(all[0].message, "a grammar that comes as a string cannot read `Cargo.toml`");
}
