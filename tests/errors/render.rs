//! The layout of a rendered error.

use crate::grammars::{Json, Script};
use pwd_parser::{Span, grammar};
use pwd_runtime::{Label, Level, Report};

/// The rows of source and underlines for `span` in `text`.
fn shown(text: &str, span: std::ops::Range<usize>) -> String {
    let rendered = Report::new("m".into(), span.into()).render("f", text, false);
    rendered.split_inclusive('\n').skip(3).collect()
}

/// The same for the first `?` in `text`.
fn shown_at_mark(text: &str) -> String {
    let at = text.find('?').unwrap();
    shown(text, at..at + 1)
}

#[test]
fn an_error_looks_like_rustcs() {
    let text = "[\n  1,\n  2 true\n]";
    let expected = r#"
error: expected "," or "]", found "true"
 --> list.json:3:5
  |
3 |   2 true
  |     ^^^^ expected "," or "]"
"#;
    assert_eq!(Json::value().parse(text).unwrap_err().render("list.json", text), expected[1..]);
}

#[test]
fn the_caret_is_under_its_character_on_a_terminal() {
    assert_eq!(shown_at_mark("\ta\t?"), "1 |     a    ?\n  |          ^\n");
    assert_eq!(shown_at_mark("日本 ?"), "1 | 日本 ?\n  |      ^\n");
    assert_eq!(shown_at_mark("e\u{301}?"), "1 | e\u{301}?\n  |  ^\n");
    assert_eq!(shown_at_mark("👩‍🔬?"), "1 | 👩‍🔬?\n  |   ^\n");
    assert_eq!(shown("a日b", 1..4), "1 | a日b\n  |  ^^\n");
    assert_eq!(shown("ae\u{301}b", 2..4), "1 | ae\u{301}b\n  |  ^\n");
}

#[test]
fn nothing_in_the_input_controls_the_terminal() {
    assert_eq!(shown_at_mark("\x1b[2J\r\0\x7f\u{9b}\u{202e}?"), "1 | ␛[2J␍␀␡��?\n  |          ^\n");
    let rendered = Report::new("\x1b".into(), Span::default()).render("\x07", "", false);
    assert!(rendered.starts_with("error: ␛\n --> ␇:1:1\n"), "{rendered}");
}

#[test]
fn crlf_and_a_byte_order_mark_change_nothing() {
    let render = |text: &str| Json::value().parse(text).unwrap_err().render("f", text);
    for text in ["[1 2]\n", "[\n1,\n", "[\n\"a\n]"] {
        assert_eq!(render(&text.replace('\n', "\r\n")), render(text));
        assert_eq!(render(&format!("\u{feff}{text}")), render(text));
    }
}

#[test]
fn the_end_of_the_input_is_shown_with_what_came_last() {
    assert_eq!(shown("", 0..0), "1 |\n  | ^\n");
    assert_eq!(shown("ab", 2..2), "1 | ab\n  |   ^\n");
    assert_eq!(shown("ab\n", 3..3), "1 | ab\n2 |\n  | ^\n");
    assert_eq!(shown("ab\n\n\n\n", 6..6), "1 | ab\n...\n5 |\n  | ^\n");
}

#[test]
fn a_span_of_several_lines_is_bracketed() {
    assert_eq!(
        shown("a (\n  b\n) c", 2..9),
        "1 |   a (\n  |  ___^\n2 | |   b\n3 | | ) c\n  | |_^\n"
    );
    assert_eq!(shown("ab\ncd\n", 0..3), "1 | ab\n  | ^^\n");
    let expected = " 1 | / x\n 2 | | x\n 3 | | x\n...  |\n19 | | x\n20 | | x\n   | |_^\n";
    assert_eq!(shown(&"x\n".repeat(20), 0..39), expected);
}

#[test]
fn a_line_of_a_megabyte_is_cut_to_what_matters() {
    let text = format!("[{}", "12,".repeat(350_000));
    let rendered = Json::value().recognize(&text).unwrap_err().render("f", &text);
    let rows: Vec<&str> = rendered.lines().collect();
    assert_eq!(rows[1], " --> f:1:1050002");
    assert_eq!(rows[3], format!("1 | [{0}...{0}", "12,".repeat(12)));
    assert_eq!(rows[4], format!("  | -{}^ expected a value", " ".repeat(75)));
    assert!(shown(&text, 5..text.len() - 5).len() < 300);
}

#[test]
fn any_span_can_be_shown_on_any_text() {
    let mut random = fastrand::Rng::with_seed(1);
    let pieces =
        ["\n", "\r\n", "\r", "\u{feff}", "é", "日", "\t", " ", "\u{301}", &"x".repeat(100)];
    for _ in 0..3000 {
        let text: String =
            (0..random.usize(..12)).map(|_| random.choice(pieces).unwrap()).collect();
        let mut label = |_| {
            let (start, end) = (random.usize(..text.len() + 3), random.usize(..text.len() + 3));
            Label { span: Span { start, end }, text: "here".into() }
        };
        let report = Report { labels: (0..3).map(&mut label).collect(), ..Report::default() };
        let rendered = report.render("f", &text, false);
        assert_eq!(rendered.matches("here").count(), 3, "{text:?} {report:?}\n{rendered}");
    }
    let error = Script::block().parse("let a = (((1;").unwrap_err();
    assert!(error.render("f", "é").contains("f:1:2"));
}

#[test]
fn labels_notes_and_colour() {
    let label =
        |span: std::ops::Range<usize>, text: &str| Label { span: span.into(), text: text.into() };
    let report = Report {
        level: Level::Warning,
        message: "odd".into(),
        labels: vec![label(4..7, "second"), label(0..3, "first"), label(8..13, "third")],
        notes: vec!["one\ntwo".into()],
        help: Some("mend it".into()),
    };
    let expected = "
warning: odd
 --> f:1:5
  |
1 | one two three
  | --- ^^^ ----- third
  | |   |
  | |   second
  | first
  |
  = note: one
          two
  = help: mend it
";
    assert_eq!(report.render("f", "one two three", false), expected[1..]);
    let coloured = report.render("f", "one two three", true);
    let mut parts = coloured.split('\x1b');
    let plain = parts.next().into_iter().chain(parts.map(|it| it.split_once('m').unwrap().1));
    assert_eq!(plain.collect::<String>(), expected[1..]);
    assert!(coloured.starts_with("\x1b[1;93mwarning"));
}

#[test]
fn foreign_tokens_get_their_line_when_rendered() {
    grammar! {
        grammar Calls for char;
        token "(" = '(';
        token ")" = ')';
        token "f" = 'f';
        call = "f" | "f" "(" call ")";
    }
    let text = "f(f(f)\nf";
    let tokens = |text: &'static str| {
        text.char_indices().filter(|it| it.1 != '\n').map(|(at, it)| (it, at..at + 1))
    };
    let error = Calls::call().parse_tokens(tokens(text)).unwrap_err();
    assert_eq!(error.line(), 0);
    assert!(error.render("f", text).contains("f:2:1\n  |\n2 | f\n  | ^ expected \")\""));
    let error = Calls::call().parse_tokens(tokens(&text[..6])).unwrap_err();
    assert!(error.render("f", text).ends_with("  |  |\n  |  this \"(\" is never closed\n"));
}

#[cfg(feature = "miette")]
#[test]
fn miette_gets_the_labels_and_the_help() {
    let text = "[1, ture";
    let report = miette::Report::new(Json::value().parse(text).unwrap_err()).with_source_code(text);
    let labels: Vec<_> =
        report.labels().unwrap().map(|it| (it.offset(), it.len(), it.primary())).collect();
    assert_eq!(labels, [(4, 4, true), (0, 1, false)]);
    assert_eq!(report.help().unwrap().to_string(), r#"did you mean "true"?"#);
    assert_eq!(report.code().unwrap().to_string(), "pwd_parser::syntax");
}
