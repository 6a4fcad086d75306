//! What is said of mistakes in the layout, and how `recover` goes on after them.

use crate::grammars::Blocks;
use pwd_parser::{ErrorKind, Grammar};

/// Each mistake, its place and message, and what `recover` makes of the text.
const MISTAKES: [(&str, (usize, usize), &str, &str); 12] = [
    ("a\n  b\n  c\nd", (2, 3), "unexpected indentation", "a;b;c;d;"),
    ("a\n  if b:\n  c\nd", (2, 3), "unexpected indentation", "a;if b{c;}d;"),
    ("if a:\nb\nc", (2, 1), r#"expected an indented block, found "b""#, "if a{b;}c;"),
    ("if a:\nb\n  c\nd", (2, 1), r#"expected an indented block, found "b""#, "if a{b;c;}d;"),
    ("if a:\n if b:\nc", (3, 1), r#"expected an indented block, found "c""#, "if a{if b{c;}}"),
    ("if a:\n    b\n  c\n    d\ne", (3, 3), NO_LEVEL, "if a{b;c;d;}e;"),
    ("if a:\n    b\n  c\n  d\ne", (3, 3), NO_LEVEL, "if a{b;c;d;}e;"),
    ("  a\nb\nc", (2, 1), NO_LEVEL, "a;b;c;"),
    ("if a:\n\tb\n        c\n\td", (3, 9), MIXED, "if a{b;c;d;}"),
    ("if a:\n  b\n\tc\n\td\n  e", (3, 2), MIXED, "if a{b;c;d;e;}"),
    ("if a  # c\n  b\nc", (1, 5), r#"expected "+" or ":", found end of line"#, "if a{b;}c;"),
    (
        "if a:\n  b = (c, d\n  e = f\ng",
        (3, 3),
        r#"expected ")", "+" or ",", found "e""#,
        "if a{b=(c,d);e=f;}g;",
    ),
];
const NO_LEVEL: &str = "this line returns to no open level of indentation";
const MIXED: &str = "tabs and spaces are mixed in the indentation";

#[test]
fn each_mistake_is_one_error_in_a_persons_words() {
    for (text, place, message, repaired) in MISTAKES {
        let error = Blocks::file().parse(text).unwrap_err();
        assert_eq!(((error.line(), error.column()), error.message()), (place, message), "{text}");
        assert_eq!(error.kind(), ErrorKind::Syntax);
        let (value, errors) = Blocks::file().recover(text);
        assert_eq!((value.as_deref(), errors.len()), (Some(repaired), 1), "{text}: {errors:?}");
    }
}

#[test]
fn a_later_mistake_is_found_too() {
    for (text, ..) in MISTAKES {
        let text = format!("{text}\nif x:\n  y = z\n  v = = w\nu\n");
        let (value, errors) = Blocks::file().recover(&text);
        let second = errors.iter().skip(1).map(|error| error.span().start);
        assert!(second.eq(text.rfind("= w")) && value.is_some(), "{text}: {errors:?}");
    }
}

#[test]
fn a_bracket_that_is_never_closed_is_pointed_at() {
    let text = "a = [b,\nc = d\n";
    let rendered = Blocks::file().parse(text).unwrap_err().render("a.txt", text);
    assert!(rendered.contains("1 | a = [b,\n  |     - this \"[\" is never closed"), "{rendered}");
    let (value, errors) = Blocks::file().recover("if a:\n  b = (c, [d\n");
    assert_eq!((value.as_deref(), errors.len()), (Some("if a{b=(c,[d]);}"), 1));
}

#[test]
fn a_line_on_no_level_is_told_the_levels() {
    let text = "if a:\n\tif b:\n\t  c\n\t d\n";
    let error = Blocks::file().parse(text).unwrap_err();
    let note = "it is indented by 1 tab + 1 space, \
                and the open levels by nothing, 1 tab and 1 tab + 2 spaces";
    assert_eq!(error.notes(), [note]);
}

#[test]
fn only_what_more_text_could_mend_is_incomplete() {
    let kind = |text| Blocks::file().parse(text).unwrap_err().kind();
    for text in ["a +", "a + \\\n", "(a +\n", "if a:", "if a:\n", "if a:\n  if b:\n"] {
        assert_eq!(kind(text), ErrorKind::Incomplete, "{text:?}");
    }
    assert_eq!(kind("a +\n"), ErrorKind::Syntax);
}

#[test]
fn a_layout_that_can_do_nothing_gets_a_warning() {
    let cases = [
        (r#"skip = " "; s = "a" newline;"#, "no `skip` matches a line feed"),
        (r#"skip = r"\s+"; s = "a" indent "b" dedent;"#, "only after a `newline`"),
        (r#"skip = r"\s+"; s = "a" newline indent "b";"#, "closed by a `dedent`"),
        (r#"skip = r"\s+"; s = "a" newline dedent;"#, "`dedent` is never given"),
        (r#"skip = r"\s+"; layout newline = always; s = "a";"#, "which no rule takes"),
        (r#"skip = r"\s+"; layout newline = after("b"); s = "a" newline;"#, "no rule has"),
    ];
    for (source, says) in cases {
        let grammar = Grammar::from_text(source).unwrap();
        let [warning] = grammar.warnings() else { panic!("{source}: {:?}", grammar.warnings()) };
        assert!(warning.message().contains(says), "{warning}");
        let allowed = Grammar::from_text(&format!("#![allow(idle_layout)] {source}")).unwrap();
        assert_eq!(allowed.warnings(), []);
    }
}

#[test]
fn an_error_item_ends_with_its_line() {
    let cases = [
        ("b ? ? ? ?\nc\nd\n", vec!["b ? ? ? ?"]),
        ("? ? ? ?\nc", vec!["? ? ? ?"]),
        ("  ? ? ? ?\n  c\n  d", vec!["? ? ? ?"]),
        ("a\n? ? ? ?\n\nb ? ? ? ?\nc", vec!["? ? ? ?", "b ? ? ? ?"]),
        ("if a:\n  b ? ? ? ?\nc\nd\n", vec!["b ? ? ? ?"]),
        ("if a:\n  b\n  ? ? ? ?\n  c\nd ? ? ? ?", vec!["? ? ? ?", "d ? ? ? ?"]),
    ];
    for policy in ["always", "wanted", "needed", r#"after(name | ":")"#] {
        let source = format!(
            r#"skip = r"\s+"; token name = r"[a-z]+" - keywords; layout newline = {policy};
            file = line*;
            line = name newline | "if" name ":" newline indent line+ dedent | error newline
                | "{{" line* "}}";"#
        );
        let mut entry = Grammar::from_text(&source).unwrap().start();
        for (text, broken) in &cases {
            let (tree, errors) = entry.recover_tree(text);
            let items = tree.root().tokens().filter(|it| it.token() == Some("error"));
            assert_eq!(&items.map(|it| it.text()).collect::<Vec<_>>(), broken, "{policy}: {tree}");
            assert_eq!(errors.len(), broken.len(), "{policy}: {tree}");
        }
        assert!(entry.recover_tree("{\n  ? ? ? ?\n  a\n}\na\n").1.len() <= 4, "{policy}");
        // Each repair gets further, so no error is reported over and over.
        let pieces =
            ["a ", "? ", "? ? ? ", "if ", ": ", "{ ", "} ", "\n", "\n  ", "\n    ", "\n\t"];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..150 {
            let text: String = (0..12).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let (tree, errors) = entry.recover_tree(&text);
            assert!(errors.len() <= 12, "{policy}: {text:?} gives {tree}");
        }
    }
}
