//! The life cycle, edits, and what the server does with broken messages.

use serde_json::{Value, json};

use super::{DOCUMENT, Editor, LANGUAGE, about, framed};
use crate::grammar;

fn edit(version: u32, (line, from, to): (u32, u32, u32), text: &str) -> String {
    let place = |character: u32| json!({ "line": line, "character": character });
    let change = json!({ "range": { "start": place(from), "end": place(to) }, "text": text });
    let document = json!({ "uri": DOCUMENT, "version": version });
    let params = json!({ "textDocument": document, "contentChanges": [change] });
    framed(&json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params }))
}

#[test]
fn the_status_says_whether_shutdown_came_before_exit() {
    for (shuts_down, status) in [(true, 0), (false, 1)] {
        let mut editor = Editor::ready(&[]);
        if shuts_down {
            assert_eq!(editor.result("shutdown", Value::Null), Value::Null);
            assert_eq!(editor.response("shutdown", Value::Null)["error"]["code"], -32600);
        }
        editor.notify("exit", Value::Null);
        assert_eq!(editor.server.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn each_broken_message_gets_its_error_and_the_server_goes_on() {
    let mut editor = Editor::start(&[&grammar(LANGUAGE)]);
    assert_eq!(editor.response("shutdown", Value::Null)["error"]["code"], -32002);
    editor.result("initialize", json!({ "capabilities": {} }));
    let deep = "[".repeat(100_000);
    for (bytes, code) in [
        (framed(&"{ not JSON"), -32700),
        (framed(&deep), -32700),
        (framed(&"[1]"), -32600),
        (framed(&r#"{"id": [], "method": "shutdown"}"#), -32600),
        ("Content-Length: many\r\n\r\n".into(), -32700),
        ("Content-Length: 999999999999999\r\n\r\n".into(), -32700),
        ("Content-Length: 3\r\n\r\n{\"too\": \"long\"}".into(), -32700),
    ] {
        editor.write(&bytes);
        assert_eq!(editor.read()["error"]["code"], code, "{bytes}");
    }
    assert_eq!(editor.response("no/such", Value::Null)["error"]["code"], -32601);
    let mut complete = |params| editor.response("textDocument/completion", params);
    assert_eq!(complete(json!(7))["error"]["code"], -32602);
    assert_eq!(complete(about("file:///closed", (0, 0)))["error"]["code"], -32602);
    editor.notify("textDocument/didOpen", json!({}));
    assert_eq!(editor.read()["method"], "window/logMessage");

    editor.open(DOCUMENT, "print 1;");
    assert_eq!(editor.diagnostics(DOCUMENT), [""; 0]);
}

#[test]
fn a_burst_of_edits_is_parsed_once() {
    let mut editor = Editor::editing(LANGUAGE, "print 1;");
    editor.diagnostics(DOCUMENT);
    let burst: String = (2..12).map(|version| edit(version, (0, 6, 6), "1")).collect();
    editor.write(&(burst + &edit(12, (0, 16, 17), "+")));
    let message = editor.read();
    assert_eq!(message["params"]["version"], 12);
    assert_eq!(message["params"]["diagnostics"][0]["range"]["start"]["character"], 17);

    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": DOCUMENT } }));
    assert_eq!(editor.diagnostics(DOCUMENT), [""; 0]);
}

#[test]
fn columns_count_in_the_encoding_that_was_agreed() {
    for (offered, agreed, column) in
        [(json!(["utf-32"]), "utf-16", 12), (json!(["utf-16", "utf-8"]), "utf-8", 15)]
    {
        let mut editor = Editor::start(&[&grammar(LANGUAGE)]);
        let client = json!({ "capabilities": { "general": { "positionEncodings": offered } } });
        assert_eq!(editor.result("initialize", client)["capabilities"]["positionEncoding"], agreed);
        editor.open(DOCUMENT, "print 1;\r\nprint 'é😀' 2;");
        let place = format!("1:{column}-1:{}", column + 1);
        assert!(editor.diagnostics(DOCUMENT)[0].starts_with(&place));
        editor.write(&edit(2, (1, column, column + 1), "+ 3"));
        assert_eq!(editor.diagnostics(DOCUMENT), [""; 0]);
    }
}
