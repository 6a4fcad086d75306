//! Serving the language of a grammar.

use serde_json::{Value, json};

use super::{DOCUMENT, Editor, LANGUAGE, about, each, range, text, uri};
use crate::{file, grammar};

const NESTED: &str = "\
// one
// two
fn outer {
    fn inner {
        print 'a
b' + 12;
    }
}";

/// What is offered at the `‸` in `marked`.
fn offers(grammar: &str, marked: &str) -> String {
    let before = marked.split('‸').next().unwrap();
    let column = before.rsplit('\n').next().unwrap().len();
    let place = (before.matches('\n').count() as u32, column as u32);
    let items =
        Editor::editing(grammar, &marked.replace('‸', "")).ask("completion", DOCUMENT, place);
    each(&items, |item| text(&item["label"]).into()).join(" ")
}

#[test]
fn all_errors_are_published() {
    let mut editor = Editor::editing(LANGUAGE, "let a 1;\nprint a;\nprint (a;\n");
    assert_eq!(
        editor.diagnostics(DOCUMENT),
        [r#"0:6-0:7 expected "=", found "1""#, r#"2:8-2:9 expected ")" or "+", found ";""#]
    );
}

#[test]
fn completion_is_the_expected_set() {
    assert_eq!(offers(LANGUAGE, "‸"), "fn let print");
    assert_eq!(offers(LANGUAGE, "fn f { pr‸ }"), "fn let print }");
    assert_eq!(offers(LANGUAGE, "let one = 1; print o‸;"), "( nil one");
    assert_eq!(offers(LANGUAGE, "print (1 ‸"), ") +");
    assert_eq!(offers(r#"s = "ab" ("cd"i | "-") | "x";"#, "ab-‸"), "");
    assert_eq!(offers(r#"s = "+" ("cd"i | "-") | "x";"#, "+‸"), "- cd");
}

#[test]
fn completion_replaces_all_that_is_typed_of_a_token() {
    let words = r#"skip = " "; layout word = r"[@a-z][a-z-]*"; s = ("@media" | "end-if"i)*;"#;
    let signs = r#"skip = " "; s = ("<=>" | "x")*;"#;
    let parts = r#"skip = " "; s = ("<=>" | "<=" | "(" | "x")*;"#;
    let names = r#"skip = " "; token n = r"\$?[a-z][a-z-]*"; s = n*;"#;
    for (grammar, typed, label, completed) in [
        (words, "@me", "@media", "@media"),
        (words, "@", "@media", "@media"),
        (words, "@media", "@media", "@media"),
        (words, "@me", "end-if", "end-if"),
        (words, "@media end-i", "end-if", "@media end-if"),
        (words, "? END-", "end-if", "? end-if"),
        (signs, "x <=", "<=>", "x <=>"),
        (signs, "<=><", "<=>", "<=><=>"),
        (signs, "<=>", "x", "<=>x"),
        (parts, "<=", "<=>", "<=>"),
        (parts, "<=", "x", "<=x"),
        (parts, "(", "(", "(("),
        (names, "$one $o", "$one", "$one $one"),
        (names, "a-bc a-b", "a-bc", "a-bc a-bc"),
    ] {
        let items =
            Editor::editing(grammar, typed).ask("completion", DOCUMENT, (0, typed.len() as u32));
        let item = items.as_array().unwrap().iter().find(|it| it["label"] == label).expect(typed);
        let start = item["textEdit"]["range"]["start"]["character"].as_u64().unwrap() as usize;
        assert_eq!(typed[..start].to_owned() + label, completed, "{typed}");
    }
}

#[test]
fn completion_looks_past_earlier_errors_and_keeps_out_of_strings_and_comments() {
    assert_eq!(offers(LANGUAGE, "let = = 1;\nprint 2 2;\nprint (1 ‸"), ") +");
    assert_eq!(offers(LANGUAGE, "print 1\nprint 2 ‸;"), "+ ;");
    assert_eq!(offers(LANGUAGE, "print 1; // l‸"), "");
    assert_eq!(offers(LANGUAGE, "print 'l‸';"), "");
}

#[test]
fn tokens_are_coloured_by_their_marks_or_their_looks() {
    let mut editor = Editor::start(&[&grammar(LANGUAGE)]);
    let server = editor.result("initialize", json!({ "capabilities": {} }));
    let types = &server["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
    editor.open(DOCUMENT, NESTED);
    let data = editor.ask("semanticTokens/full", DOCUMENT, (0, 0))["data"].take();
    let (mut line, mut column, mut painted) = (0, 0, Vec::new());
    for token in serde_json::from_value::<Vec<usize>>(data).unwrap().chunks(5) {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let written = &NESTED.lines().nth(line).unwrap()[column..column + token[2]];
        painted.push(format!("{written}={}", text(&types[token[3]])));
    }
    assert_eq!(
        painted.join(" "),
        "// one=comment // two=comment fn=keyword outer=function fn=keyword inner=function \
         print=keyword 'a=string b'=string +=operator 12=number"
    );
}

#[test]
fn nesting_gives_an_outline_folds_and_selections() {
    let mut editor = Editor::editing(LANGUAGE, NESTED);
    let outline = editor.ask("documentSymbol", DOCUMENT, (0, 0));
    let symbol = |it: &Value| format!("{} {}", text(&it["name"]), range(&it["range"]));
    assert_eq!(each(&outline, symbol), ["outer 2:0-7:1"]);
    assert_eq!(each(&outline[0]["children"], symbol), ["inner 3:4-6:5"]);

    let folds = editor.ask("foldingRange", DOCUMENT, (0, 0));
    let folds = each(&folds, |it| format!("{}-{}", it["startLine"], it["endLine"]));
    assert_eq!(folds, ["0-1", "2-6", "3-5", "4-5"]);

    let selections = editor.ask("selectionRange", DOCUMENT, (5, 6));
    let chain = std::iter::successors(selections.get(0), |it| it.get("parent"));
    let chain: Vec<String> = chain.map(|it| range(&it["range"])).collect();
    assert_eq!(chain, ["5:5-5:7", "4:14-5:7", "4:8-5:8", "3:4-6:5", "2:0-7:1"]);
}

#[test]
fn a_changed_grammar_is_loaded_again_and_a_broken_one_is_reported() {
    let path = file("live.pwd", "s = oops;");
    let mut editor = Editor::ready(&[&path]);
    assert_eq!(editor.diagnostics(&uri(&path)), ["0:4-0:8 there is no rule or token named `oops`"]);
    editor.open(DOCUMENT, "b");
    assert!(editor.diagnostics(DOCUMENT)[0].contains("the grammar does not load"));
    assert_eq!(editor.ask("completion", DOCUMENT, (0, 0)), Value::Null);

    let save = |text: &str| std::fs::rename(file("saved", text), &path).unwrap();
    save(r#"s = "a";"#);
    assert_eq!(editor.diagnostics(&uri(&path)), [""; 0]);
    assert_eq!(editor.diagnostics(DOCUMENT), [r#"0:0-0:1 expected "a", found "b""#]);
    save(r#"s = "a" | "b";"#);
    assert_eq!(editor.diagnostics(DOCUMENT), [""; 0]);
    save("s = (;");
    assert_eq!(editor.diagnostics(&uri(&path)).len(), 1);
    assert_eq!(editor.ask("completion", DOCUMENT, (0, 0))[1]["label"], "b");
}

#[test]
fn every_notation_is_served() {
    for (name, source) in [
        ("pair.abnf", "pair = \"a\" CRLF \"b\"\n"),
        ("pair.rs", r#"grammar! { grammar P; pair: u8 = "a\n" "b" { 1 }; }"#),
        ("Pair.g4", "grammar Pair; pair: 'a' 'b' EOF; WS: [\\n] -> skip;"),
    ] {
        let mut editor = Editor::ready(&[&file(name, source)]);
        editor.open(DOCUMENT, "a\r\nc");
        let diagnostics = editor.diagnostics(DOCUMENT);
        assert!(diagnostics[0].starts_with("1:0-1:1 expected"), "{name}: {diagnostics:?}");
    }
}

#[test]
fn an_ambiguous_deep_or_huge_document_is_answered() {
    let sums = r#"#[symbol] e = e "+" e | "(" e ")" | "1";"#;
    assert!(Editor::editing(sums, "1+1+1").diagnostics(DOCUMENT)[0].contains("ambiguous"));

    let mut editor = Editor::editing(sums, &("(".repeat(20_000) + "1" + &")".repeat(20_000)));
    assert_eq!(editor.diagnostics(DOCUMENT), [""; 0]);
    for method in ["documentSymbol", "selectionRange", "foldingRange"] {
        let response =
            editor.response(&format!("textDocument/{method}"), about(DOCUMENT, (0, 20_000)));
        assert!(response["result"].is_array(), "{method}");
    }
    editor.open(DOCUMENT, &"1".repeat(9 << 20));
    assert!(editor.diagnostics(DOCUMENT)[0].contains("longer than"));
    editor.open(DOCUMENT, &["1"; 5_000].join("+"));
    assert!(editor.diagnostics(DOCUMENT)[0].contains("too many readings"));
}

#[test]
fn a_language_with_indented_blocks_is_served() {
    let python = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/python/grammar.rs");
    let mut editor = Editor::ready(&[python]);
    editor.open(DOCUMENT, "x = = 1\nclass A:\n    def f(y):\n        if y:\n            pass\n        el\n    z = 1\n");
    let errors = editor.diagnostics(DOCUMENT);
    assert!(errors.len() == 1 && errors[0].starts_with("0:4-0:5 expected"), "{errors:?}");
    let mut offers =
        |place| each(&editor.ask("completion", DOCUMENT, place), |it| text(&it["label"]).into());
    let (after_if, after_def) = (offers((5, 10)), offers((6, 4)));
    assert!(
        after_if.contains(&"elif".into()) && after_if.contains(&"return".into()),
        "{after_if:?}"
    );
    assert!(
        after_def.contains(&"def".into()) && !after_def.contains(&"elif".into()),
        "{after_def:?}"
    );
    let folds = editor.ask("foldingRange", DOCUMENT, (0, 0));
    assert_eq!(
        each(&folds, |it| format!("{}-{}", it["startLine"], it["endLine"])),
        ["1-6", "2-5", "3-4"]
    );
}
