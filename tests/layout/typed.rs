//! What the macro's parsers make of lines and blocks.

use crate::grammars::{Blocks, Lines, Script};
use pwd_parser::{ErrorKind, Grammar, Span, grammar};

const PROGRAM: &str =
    "a = b\nif c:\n    if (d,\n e):  # why\n        f\n\n# low\n    g + \\\nh\ni\n";
const WRITTEN_OUT: &str = "a=b;if c{if (d,e){f;}g+h;}i;";

#[test]
fn line_ends_and_trailing_blanks_change_nothing() {
    let texts = [
        PROGRAM.to_owned(),
        PROGRAM.replace('\n', "\r\n"),
        PROGRAM.trim_end().to_owned(),
        format!("\u{feff}{PROGRAM}  \n\t\n   # end"),
        PROGRAM.replace(":\n", ": \t\n").replace("    ", "\t"),
        PROGRAM.lines().map(|line| format!("  {line}\n")).collect(),
    ];
    for text in texts {
        // The second parse takes the steps that the first has learnt.
        for _ in 0..2 {
            assert_eq!(Blocks::file().parse(&text).expect(&text), WRITTEN_OUT);
            assert_eq!(Blocks::file().ordered().parse(&text).expect(&text), WRITTEN_OUT);
        }
        let forest = Blocks::file().forest(&text).unwrap();
        assert_eq!(forest.values().next().unwrap().unwrap(), WRITTEN_OUT);
    }
}

#[test]
fn the_end_of_the_input_closes_all() {
    for ending in ["", "\n", "\n  ", " # c"] {
        let text = format!("if a:\n if b:\n  if c:\n   d{ending}");
        assert_eq!(Blocks::file().parse(&text).unwrap(), "if a{if b{if c{d;}}}");
    }
    for text in ["", "\n", "  # only this\n\n # and this"] {
        assert_eq!(Blocks::file().parse(text).unwrap(), "");
    }
}

#[test]
fn the_items_add_nothing_to_a_span() {
    let text = "if  # c\n\n  a\n  b  \n\nc \nd  \n";
    let span = |start, end| Span { start, end };
    let places = (span(11, 16), "c", span(24, 24), span(0, 24));
    assert_eq!(Blocks::places().parse(text).unwrap(), places);
}

#[test]
fn a_line_ends_only_where_it_may() {
    assert_eq!(Lines::file().parse("1 +\n 2 /* a\n b */ 3\n").unwrap(), [(vec![], 3), (vec![], 3)]);
    assert_eq!(Lines::file().parse("1 /* a */ 2").unwrap_err().span().start, 10);
}

#[test]
fn a_token_that_looks_like_a_comment_can_begin_a_line() {
    let text = "1 /// skipped\n// skipped\n/// kept\n/// too\n2\n3";
    let expected = [(vec![], 1), (vec!["/// kept", "/// too"], 2), (vec![], 3)];
    for _ in 0..2 {
        assert_eq!(Lines::file().parse(text).unwrap(), expected);
    }
}

#[test]
fn semicolons_are_inserted_as_in_javascript() {
    let cases: [(&str, &[&str]); 5] = [
        ("a\n+ b\n(c)\nd", &["a+b(c)", "d"]),
        ("a\n++\nb", &["a", "++b"]),
        ("a ++\nb", &["a++", "b"]),
        ("return\na\nreturn b", &["return<>", "a", "return<b>"]),
        ("{ a; b }\n{ c\n}", &["{a;b}", "{c}"]),
    ];
    for (text, statements) in cases.into_iter().chain(cases) {
        assert_eq!(Script::file().parse(text).expect(text), statements);
    }
}

#[test]
fn actions_run_once_across_a_fork_that_spans_blocks() {
    grammar! {
        grammar Forks(seen: &mut Vec<String>);
        skip = r"\s+";
        token name = r"[a-z]+";
        file = (first body "!" | second body "?") newline;
        first = it:name { seen.push(format!("first {it}")) };
        second = it:name { seen.push(format!("second {it}")) };
        body = text:$(newline indent (name (newline | body))+ dedent) { seen.push(text.into()) };
    }
    let mut seen = Vec::new();
    Forks::file(&mut seen).parse("a\n b\n  c\n?").unwrap();
    assert_eq!(seen, ["second a", "c", "b\n  c"]);
}

#[test]
fn a_guard_on_the_gap_may_stand_among_tokens() {
    let accepts = |rule: &str, text: &str| {
        let grammar = Grammar::from_text(&format!(r#"skip = r"\s+"; s = "a" {rule} ("b" | "c");"#));
        grammar.unwrap().start().tree(text).is_ok()
    };
    for (text, is_hit) in [("a b", true), ("a\nb", true), ("a\nc", true), ("a c", false)] {
        assert_eq!(accepts(r#"&(newline | "b")"#, text), is_hit, "{text:?}");
        assert_eq!(accepts(r#"!(newline | "b")"#, text), !is_hit, "{text:?}");
    }
}

#[test]
fn a_name_of_the_grammar_hides_the_built_in_one() {
    let source = r#"skip = " "; token newline = "\n"; s = indent newline; indent = "x";"#;
    let tree = Grammar::from_text(source).unwrap().start().tree("x\n").unwrap();
    assert_eq!(tree.to_string(), r#"(s (indent "x") "\n")"#);
}

#[test]
fn a_pair_may_open_and_close_with_one_token() {
    let source = r#"
        skip = r"\s+"; layout newline = always; layout free = "|" "|" | "(" ")";
        s = (e newline)*; e = "x" | "|" "x"* "|" | "(" ("x" | ">")* ")";
    "#;
    let mut entry = Grammar::from_text(source).unwrap().start();
    assert_eq!(entry.tree("|x\nx|\n(x\n>)\nx").unwrap().root().children().count(), 3);
}

#[test]
fn deep_indentation_gets_the_depth_error() {
    let text: String = (0..1500).map(|depth| format!("{:depth$}if a:\n", "")).collect();
    let text = format!("{text}{:1500}b", "");
    assert_eq!(Blocks::file().parse(&text).unwrap_err().kind(), ErrorKind::Limit);
    assert!(Blocks::file().recognize(&text).is_ok());
}
