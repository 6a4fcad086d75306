//! Grammars that are read from files.

use pwd_parser::Grammar;
use std::path::{Path, PathBuf};

fn saved(name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("from_file");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join(name), content).unwrap();
    folder.join(name)
}

#[test]
fn the_extension_picks_the_notation() {
    for (name, text) in [
        ("a.pwd", "s = 'a'+;"),
        ("a", "s = 'a'+;"),
        ("a.ABNF", "s = 1*%x61"),
        ("a.rs", "fn main() { grammar! { grammar G; s = 'a'+; } }"),
    ] {
        let tree = Grammar::from_file(saved(name, text)).unwrap().start().tree("aa").unwrap();
        assert_eq!(tree.root().rule(), Some("s"), "{name}");
    }
}

#[test]
fn a_mistake_names_its_file() {
    let path = saved("wrong.pwd", "\u{feff}s = 'a'\r\n  | oops;\r\n");
    let error = Grammar::from_file(&path).unwrap_err();
    let (mistake, name) = (&error.mistakes()[0], path.display());
    assert_eq!((mistake.file(), mistake.span().range()), (Some(&*path), 16..20));
    assert!(error.to_string().starts_with(&format!("in {name}, at line 2, column 5: there is no")));
    let shown = error.render("", "");
    assert!(shown.contains(&format!("--> {name}:2:5")) && shown.contains("| oops;"), "{shown}");
    assert_eq!(Grammar::from_text("s = oops;").unwrap_err().mistakes()[0].file(), None);
}

#[test]
fn a_file_that_gives_no_text_is_one_mistake() {
    let missing = Grammar::from_file("no/such.pwd").unwrap_err();
    assert!(missing.to_string().starts_with("cannot read no/such.pwd: "), "{missing}");
    let latin = Grammar::from_file(saved("latin.pwd", b"\ns = '\xe9';")).unwrap_err();
    assert_eq!((latin.mistakes().len(), latin.line(), latin.column()), (1, 2, 6));
    let long = Grammar::from_file(saved("long.pwd", " ".repeat(33 << 20))).unwrap_err();
    assert!(long.to_string().contains("longer than the limit"), "{long}");
}
