//! Grammars from text, and the places of their mistakes.

use super::{Finding, Options, Purpose, compile};
use crate::files::{File, Notation};
use crate::limits;
use crate::testing::lines;

fn findings(source: &str, notation: Notation) -> Vec<Finding> {
    let outcome = compile(File::from_text(source, notation), Options::default(), |_, _, _| ());
    assert_eq!(outcome.value.is_none(), outcome.findings.iter().any(|it| it.lint.is_none()));
    outcome.findings
}

/// Asserts that there is one finding, that it underlines `underlined`, and that it says `part`.
#[track_caller]
fn finds(source: &str, underlined: &str, part: &str) {
    let all = findings(source, Notation::Pwd);
    let [only] = &all[..] else { panic!("{all:#?}") };
    assert_eq!(&source[only.bytes.clone()], underlined, "{only:?}");
    assert!(format!("{}; {}", only.message, only.help).contains(part), "{only:?}");
}

#[test]
fn places_survive_a_mark_crlf_and_wide_characters() {
    let source = "\u{feff}s = a\r\n  \"é😀\" b; // é\r\nt = c;";
    let all = findings(source, Notation::Pwd);
    let places: Vec<_> =
        all.iter().map(|it| (it.line, it.column, &source[it.bytes.clone()])).collect();
    assert_eq!(places, [(1, 5, "a"), (2, 8, "b"), (3, 5, "c")]);
}

#[test]
fn what_is_not_rust_tokens_is_explained() {
    finds("s = ('a' ('b');", "(", "never closed");
    finds("s = ('a'];", "]", "does not match");
    finds(r#"s = "é" "a;"#, "\"", "string is never closed");
    finds(r#"s = "\n\u{e9}\d+";"#, "\\", r"`\d` is not a valid escape");
    finds(r#"s = "\u{d800}";"#, "\\", "not a valid escape");
    finds("s = 'ab';", "'", "double quotes");
    finds("s = r#\"a\";", "r", "never closed");
    finds(r#"s = r"[^\"\\]";"#, "\\", "does not escape a quote");
    finds("s = 'a'; /* /* */", "/", "comment is never closed");
    finds("\u{feff}s = “a”;", "“", "straight double quotes");
}

#[test]
fn rust_is_ignored_or_refused() {
    let typed =
        r#"pub grammar G<'a>(x: &'a u8); token n: u8 = "1" { no()? }; pub s: No = a:n { a + };"#;
    assert_eq!(findings(typed, Notation::Pwd), []);
    let with_via = r#"token t = "[" via lex::rest; s = t;"#;
    finds(with_via, "lex::rest", "cannot be loaded");
    finds("grammar G for T; token t = T::A; s = t;", "G", "cannot be loaded");
    let options = Options { purpose: Purpose::Inspect, ..Options::default() };
    assert!(
        compile(File::from_text(with_via, Notation::Pwd), options, |_, _, _| ()).value.is_some()
    );
}

#[test]
fn a_grammar_is_found_in_rust() {
    let file = "// grammar! { no }\nfn f() { pwd::grammar! { grammar A; a = 'a'; } }
                grammar!(#[doc = \"\"] pub grammar B; b = 'b';);";
    let first_rule = |name| {
        let options = Options { name, ..Options::default() };
        let outcome =
            compile(File::from_text(file, Notation::Rust), options, |grammar, _, files| {
                files.locate(&grammar.rules[0].name.place).1
            });
        outcome.value.map(|bytes| &file[bytes]).ok_or_else(|| outcome.findings[0].help.clone())
    };
    assert_eq!(first_rule(None), Ok("a"));
    assert_eq!(first_rule(Some("B")), Ok("b"));
    assert_eq!(first_rule(Some("C")), Err("it has `A`, `B`".to_owned()));
    assert_eq!(findings("fn grammar() {}", Notation::Rust).len(), 1);
}

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + inside + &close.repeat(depth)
}

#[test]
fn no_text_overflows_a_small_stack() {
    let test = || {
        let (deep, most) = (100_000, limits::NESTING - 1);
        finds(&format!("s = {};", nested("(", "'a'", ")", deep)), "(", "limit of 512");
        finds(&format!("s = 'a' {};", nested("{", "", "}", deep)), "{", "limit of 512");
        finds(&format!("s = {};", "(".repeat(deep)), "(", "never closed");
        finds(&format!("s = {}; f<T> = T;", nested("f<", "'a'", ">", deep)), "f", "limit of 128");
        for source in [
            format!("e = 'n' > #[left] {} '+' e;", nested("('a' | ", "e", ")", most)),
            format!(
                "s = {}; f<T> = {};",
                nested("f<", "'a'", ">", most),
                nested("(", "T 'b'", ")", most)
            ),
            format!("s = t; token t = {};", nested("('a' ", "'b'", ")", most)),
            format!("s: {}u8 = 'a';", "&".repeat(limits::TYPE_TOKENS - 1)),
            format!("s: {} = 'a';", nested("(", "u8", ")", limits::TYPE_TOKENS - 1)),
            format!("s: [u8; {}] = 'a';", nested("(", "1", ")", limits::TYPE_TOKENS - 4)),
            lines(20_000, |i| format!("r{i} = r{};", i + 1)) + "r20000 = 'a';",
        ] {
            assert_eq!(findings(&source, Notation::Pwd), [], "{source:.60}");
        }
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn the_callers_spans_are_left_alone() {
    let span_of = |text: &str| text.parse::<proc_macro2::Literal>().unwrap().span();
    let start = |span: proc_macro2::Span| format!("{span:?}");
    let measure = |between: fn()| {
        let test = move || {
            let before = span_of("123");
            between();
            (before.source_text(), start(span_of("4")))
        };
        std::thread::spawn(test).join().unwrap()
    };
    // A span's `Debug` shows its offset among all the text that the thread has kept.
    assert_eq!(measure(|| drop(findings("s = 'a';", Notation::Pwd))), measure(|| ()));
    assert_ne!(measure(|| drop("s".parse::<proc_macro2::TokenStream>())), measure(|| ()));
}
