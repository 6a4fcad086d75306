//! Files as people save them.

use crate::{LISTS, file, grammar, run};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn as_saved(clean: &str) -> [Vec<u8>; 6] {
    let (marked, windows) = (format!("\u{feff}{clean}"), clean.replace('\n', "\r\n"));
    [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes),
        format!("\u{feff}{windows}").into(),
        windows.into(),
        marked.into(),
    ]
}

#[test]
fn a_mark_crlf_and_utf16_make_no_difference() {
    let pwd = "// Lines\nlines = line*;\nline = r\"[a-zé]+\" \"\\n\";\n";
    let abnf = "lines = *line\nline = 1*(ALPHA / %xE9)\n  LF\n";
    let rust = format!("grammar! {{\ngrammar G;\n{pwd}}}\n");
    for (name, source) in [("g.pwd", pwd), ("g.abnf", abnf), ("g.rs", &rust)] {
        for (input, status) in [("é\nb\n", 0), ("é\nb?\n", 1)] {
            let parse = |source: &[u8], input: &[u8]| {
                run(&["parse", &file(name, source), &file("input.txt", input), "--format", "json"])
            };
            let clean = parse(source.as_bytes(), input.as_bytes());
            assert_eq!(clean.status, status, "{clean:?}");
            for (source, input) in as_saved(source).iter().zip(as_saved(input)) {
                assert_eq!(parse(source, &input), clean);
            }
        }
    }
}

#[test]
fn a_grammar_may_end_its_lines_in_cr() {
    run(&["parse", &grammar("// A letter\rs = 'a';\r"), "--text", "a"]).accepted();
}

#[test]
fn a_grammar_that_needs_crlf_gets_it() {
    let lines = file("g.abnf", "lines = *(ALPHA CRLF)");
    run(&["parse", &lines, &file("input.txt", "a\r\nb\r\n")]).accepted();
    assert_eq!(run(&["parse", &lines, &file("input.txt", "a\nb\n")]).status, 1);
}

#[test]
fn an_antlr_grammar_gets_what_it_accepts_as_it_was_saved() {
    let lines = file("G.g4", r"grammar G; s : (A NL)* EOF ; A : ~[\n]+ ; NL : '\n' ;");
    let marked = file("G.g4", r"grammar G; s : M? A EOF ; M : '\uFEFF' ; A : 'a' ;");
    let plain = file("G.g4", r"grammar G; s : (A NL)* EOF ; A : 'a' ; NL : '\n' ;");
    let pwd = grammar(r#"s = (r"[^\n]+" "\n")*;"#);
    for (grammar, saved, read) in [
        (&lines, "a\r\na\r\n", "a\r\na\r\n"),
        (&marked, "\u{feff}a", "\u{feff}a"),
        (&plain, "\u{feff}a\r\n", "a\n"),
        (&pwd, "\u{feff}a\r\n", "a\n"),
    ] {
        let input = file("input.txt", saved);
        for command in ["parse", "tokens"] {
            let expected = run(&[command, grammar, "--text", read]).accepted();
            assert_eq!(run(&[command, grammar, &input]).accepted(), expected);
        }
        let profile = run(&["profile", grammar, &input]).accepted();
        assert!(profile.contains(&format!(" {} bytes", read.len())), "{profile}");
    }
}

#[test]
fn another_encoding_is_refused_at_its_place() {
    let parse = |input: &[u8]| run(&["parse", &grammar(LISTS), &file("input.txt", input)]);
    parse(b"[1,\n 2\xe9]").assert_fails(2, "input.txt is not UTF-8 at line 2, column 3");
    parse(&utf16("[1, 2]", u16::to_le_bytes)).assert_fails(1, "is not UTF-8 at line 1");
    parse(b"\xff\xfe\0\0[\0\0\0").assert_fails(2, "UTF-32");
    let latin = file("g.pwd", b"\ns = \"\xe9\";");
    run(&["check", &latin]).assert_fails(2, "g.pwd is not UTF-8 at line 2, column 6");
}

#[test]
fn a_rust_file_may_have_several_grammars() {
    let two = file(
        "two.rs",
        r#"grammar! { grammar A; a = "a"; } fn f() { grammar! { grammar B; b = "b"; } }"#,
    );
    run(&["parse", &two, "--text", "a"]).accepted();
    run(&["parse", &two, "--text", "b", "--grammar", "B"]).accepted();
    run(&["check", &two, "--grammar", "C"]).assert_fails(2, "it has `A`, `B`");
}
