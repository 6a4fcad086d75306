//! The grammars in `examples/grammars`.

use crate::{example, run, verdicts};
use pwd_grammar::files::{File, Notation};
use pwd_grammar::text::find_in_rust;
use std::fs::{read_dir, read_to_string};
use std::path::{Path, PathBuf};

fn files_under(path: PathBuf) -> Vec<PathBuf> {
    match read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files_under(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

fn grammars_in(path: &Path) -> Vec<String> {
    let text = || read_to_string(path).unwrap();
    match path.extension().and_then(|it| it.to_str()) {
        Some("pwd") => vec![text()],
        Some("rs") => {
            let (mut rest, mut grammars) = (text(), Vec::new());
            while let Some(inside) =
                find_in_rust(File::from_text(&rest, Notation::Rust), None).value
            {
                grammars.push(rest[inside.clone()].to_owned());
                rest.replace_range(
                    rest[..inside.start].rfind("grammar").unwrap()..inside.end + 1,
                    "x",
                );
            }
            grammars
        }
        _ => Vec::new(),
    }
}

#[test]
fn the_language_parses_every_example_in_one_way() {
    let (language, mut count) = (example("grammars/pwd.pwd"), 0);
    for path in files_under(example("").into()) {
        for grammar in grammars_in(&path) {
            let outcome = run(&["parse", &language, "--text", &grammar, "--format", "sexp"]);
            assert_eq!((outcome.status, outcome.err.as_str()), (0, ""), "{}", path.display());
            count += 1;
        }
    }
    assert!(count >= 16, "{count}");
}

#[test]
fn the_language_has_what_no_example_needs() {
    let text = r#"use "a.pwd" as a; override token t = nested "(" ")" not before "*"; s |= &t a::b;
        layout word = r"[a-z-]+"; token u = t if v::w(text) before ":" { 1 }; token x = X::Y if z => 1;"#;
    let outcome =
        run(&["parse", &example("grammars/pwd.pwd"), "--text", text, "--format", "count"]);
    assert_eq!(outcome.accepted(), "1\n");
}

#[test]
fn the_language_refuses_what_is_not_a_grammar() {
    let wrong = [
        "a = b",
        "a = (b;",
        "a = b { c } d;",
        "a = (b > c);",
        "a = b { ) };",
        "a: = b;",
        "a = b ** ;",
    ];
    assert_eq!(verdicts(&[&example("grammars/pwd.pwd")], &wrong), [false; 7]);
}

/// The packaged command has to hold its own copies.
#[test]
fn the_presets_are_the_examples() {
    let presets = files_under(Path::new(env!("CARGO_MANIFEST_DIR")).join("presets"));
    assert_eq!(presets.len(), 5);
    for preset in presets {
        let copy = Path::new(&example("grammars")).join(preset.file_name().unwrap());
        assert_eq!(read_to_string(copy).unwrap(), read_to_string(preset).unwrap());
    }
}
