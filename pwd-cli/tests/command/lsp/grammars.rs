//! Serving grammar files.

use serde_json::Value;

use super::{Editor, about, each, range, text, uri};
use crate::file;

const PWD: &str = "file:///lists.pwd";
const LISTS: &str = r#"token digit = r"[0-9]"; token number = digit+;
/// Numbers, or lists.
pub item = number
    | list<item>;
list<item> = "[" item* "]" | lsit;
"#;

fn editing(uri: &str, text: &str) -> Editor {
    let mut editor = Editor::ready(&[]);
    editor.open(uri, text);
    editor
}

fn rename(editor: &mut Editor, uri: &str, place: (u32, u32), name: &str) -> Value {
    let mut params = about(uri, place);
    params["newName"] = name.into();
    editor.response("textDocument/rename", params)
}

fn ranges(list: &Value) -> Vec<String> {
    each(list, |it| range(&it["range"]))
}

#[test]
fn names_are_followed_in_a_grammar_with_a_mistake() {
    let mut editor = editing(PWD, LISTS);
    assert_eq!(editor.diagnostics(PWD), ["4:29-4:33 there is no rule or token named `lsit`"]);
    assert_eq!(range(&editor.ask("definition", PWD, (0, 41))["range"]), "0:6-0:11");
    assert_eq!(ranges(&editor.ask("references", PWD, (2, 5))), ["2:4-2:8", "3:11-3:15"]);
    assert_eq!(ranges(&editor.ask("references", PWD, (4, 18))), ["4:5-4:9", "4:17-4:21"]);
    assert_eq!(editor.ask("definition", PWD, (1, 5)), Value::Null);
    assert_eq!(
        editor.ask("hover", PWD, (3, 12))["contents"]["value"],
        "    /// Numbers, or lists.\n    pub item = number\n        | list<item>;\n"
    );
    let outline = editor.ask("documentSymbol", PWD, (0, 0));
    assert_eq!(each(&outline, |it| text(&it["name"]).into()), ["digit", "number", "item", "list"]);
}

#[test]
fn a_rename_changes_every_mention_and_refuses_a_bad_name() {
    let mut editor = editing(PWD, LISTS);
    let edits = &rename(&mut editor, PWD, (2, 12), "whole")["result"]["changes"][PWD];
    assert_eq!(ranges(edits), ["0:30-0:36", "2:11-2:17"]);
    for (name, cause) in [("a b", "cannot be a name"), ("digit", "already")] {
        assert!(text(&rename(&mut editor, PWD, (2, 12), name)["error"]["message"]).contains(cause));
    }
}

#[test]
fn names_are_followed_outside_the_rules() {
    let references = |source: &str| ranges(&editing(PWD, source).ask("references", PWD, (0, 6)));
    for (line, uses) in [
        ("layout newline = after(k);", &["1:23-1:24"][..]),
        ("layout free = k c;", &["1:14-1:15"]),
        ("layout start = after(k) open(k);", &["1:21-1:22", "1:29-1:30"]),
        (r#"#[as_token(k)] token j = "j";"#, &["1:11-1:12"]),
    ] {
        let source = format!("token k = \"(\"; token c = \")\"; s = c newline;\n{line}");
        assert_eq!(references(&source)[1..], *uses, "{line}");
    }
}

#[test]
fn a_rename_captures_no_built_in() {
    let abnf = "file:///a.abnf";
    for (uri, source, refused, free) in [
        (PWD, r#"s = a eof; a = "x";"#, &["eof", "skip", "keywords"][..], "any"),
        (abnf, "s = a ALPHA HEXDIG\na = \"x\"\n", &["alpha", "ALPHA", "Digit"], "bit"),
    ] {
        let mut editor = editing(uri, source);
        for name in refused {
            assert!(rename(&mut editor, uri, (0, 4), name)["error"].is_object(), "{name}");
        }
        assert_eq!(
            ranges(&rename(&mut editor, uri, (0, 4), free)["result"]["changes"][uri]).len(),
            2
        );
    }
}

#[test]
fn every_definition_of_an_abnf_rule_has_its_name() {
    let (own, source) = ("file:///a.abnf", "s = a-b\na-b = \"x\"\nA-B =/ \"y\"\ns = a-b\n");
    let all = ["0:4-0:7", "1:0-1:3", "2:0-2:3", "3:4-3:7"];
    let mut editor = editing(own, source);
    assert_eq!(ranges(&editor.ask("references", own, (0, 4))), all);
    assert_eq!(range(&editor.ask("definition", own, (2, 0))["range"]), "1:0-1:3");

    let used = file("used.abnf", source);
    let source = format!("top = m::a_b; use {:?} as m;", used.rsplit('/').next().unwrap());
    let top = uri(&file("user.pwd", &source));
    let changes = &rename(&mut editing(&top, &source), &top, (0, 10), "c")["result"]["changes"];
    assert_eq!(ranges(&changes[uri(&used)]), all);
}

#[test]
fn names_are_followed_into_a_replaced_skip_or_keywords() {
    let base = file("replaced.pwd", "token k = \"k\";\nskip = k;\nkeywords = k;");
    let name = base.rsplit('/').next().unwrap();
    let source = format!("s = k; use {name:?}; override skip = \" \"; override keywords = \"x\";");
    let top = uri(&file("replacer.pwd", &source));
    let changes = &rename(&mut editing(&top, &source), &top, (0, 4), "j")["result"]["changes"];
    assert_eq!(ranges(&changes[uri(&base)]), ["0:6-0:7", "1:7-1:8", "2:11-2:12"]);
}

#[test]
fn abnf_names_match_in_any_case() {
    let uri = "file:///time.abnf";
    let mut editor = editing(uri, "time = Two-Digits \":\" two-digits\ntwo-digits = 2DIGIT\n");
    assert_eq!(editor.diagnostics(uri), [""; 0]);
    assert_eq!(
        ranges(&editor.ask("references", uri, (0, 8))),
        ["0:7-0:17", "0:22-0:32", "1:0-1:10"]
    );
    assert_eq!(editor.ask("definition", uri, (1, 16)), Value::Null);
    let outline = editor.ask("documentSymbol", uri, (0, 0));
    assert_eq!(each(&outline, |it| text(&it["name"]).into()), ["time", "two-digits"]);
}

#[test]
fn names_are_followed_into_used_files() {
    let base = file("base.pwd", "value = word | \"[\" value* \"]\";\nword = \"a\";");
    let name = base.rsplit('/').next().unwrap();
    let source =
        format!("use {name:?};\nvalue |= \"nil\";\noverride word = \"b\";\npub top = value word;");
    let top = uri(&file("top.pwd", &source));
    let mut editor = editing(&top, &source);
    assert_eq!(editor.diagnostics(&top), [""; 0]);
    assert_eq!(editor.ask("definition", &top, (3, 11))["uri"], uri(&base));

    let changes = &rename(&mut editor, &top, (3, 11), "item")["result"]["changes"];
    assert_eq!(ranges(&changes[uri(&base)]), ["0:0-0:5", "0:19-0:24"]);
    assert_eq!(ranges(&changes[&top]), ["1:0-1:5", "3:10-3:15"]);
    let changes = &rename(&mut editor, &top, (3, 17), "atom")["result"]["changes"];
    assert_eq!(ranges(&changes[uri(&base)]), ["0:8-0:12", "1:0-1:4"]);
    assert_eq!(ranges(&changes[&top]), ["2:9-2:13", "3:16-3:20"]);
}
