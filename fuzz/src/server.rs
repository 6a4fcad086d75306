//! A session with the language server: one document, some edits, and every request after each.
//!
//! The first line of a file names the document, whose ending picks what is served. Its text goes on
//! to a line `%%`. Each line after that is an edit: four bytes for its range, and then its text.

use crate::SEPARATOR;
use lsp_server::{ErrorCode, Message, Notification, Request};
use pwd_lsp::Choice;
use serde_json::{Value, json};
use std::io::Cursor;
use std::path::Path;

/// The endings of documents that are served by an example's grammar. Any other is a grammar file.
const LANGUAGES: [(&str, &str); 4] = [
    (".json", "grammars/json.pwd"),
    (".calc", "grammars/calculator.pwd"),
    (".go", "grammars/go.pwd"),
    (".py", "python/grammar.rs"),
];
const REQUESTS: [&str; 9] = [
    "completion",
    "definition",
    "documentSymbol",
    "foldingRange",
    "hover",
    "references",
    "rename",
    "selectionRange",
    "semanticTokens/full",
];
const MOST_EDITS: usize = 8;

/// Checks that each request is answered, in order, and gives the number of diagnostics.
pub fn session(file: &str) -> usize {
    let (name, rest) = file.split_once('\n').unwrap_or((file, ""));
    let (text, edits) = rest.split_once(SEPARATOR).unwrap_or((rest, ""));
    let language = LANGUAGES.iter().find(|(ending, _)| name.ends_with(ending));
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    let choice =
        language.map(|(_, path)| Choice { path: examples.join(path), name: None, rule: None });
    // A document that is no file cannot `use` one.
    let uri = if name.ends_with(".abnf") { "untitled:a.abnf" } else { "untitled:a.pwd" };

    let mut script = Script::default();
    let encodings = if name.starts_with('8') { ["utf-8"] } else { ["utf-16"] };
    script.ask(
        "initialize",
        json!({ "capabilities": { "general": { "positionEncodings": encodings } } }),
    );
    let document = json!({ "uri": uri, "languageId": "", "version": 0, "text": text });
    script.tell("textDocument/didOpen", json!({ "textDocument": document }));
    for edit in edits.lines().take(MOST_EDITS) {
        let Some((range, text)) = edit.split_at_checked(4) else { continue };
        let number = |index: usize| range.as_bytes()[index].wrapping_sub(b'0') % 80;
        let [start, end] =
            [0, 2].map(|at| json!({ "line": number(at), "character": number(at + 1) }));
        let document = json!({ "uri": uri, "version": 1 });
        let change =
            json!({ "range": { "start": start, "end": end }, "text": text.replace('\t', "\n") });
        script.tell(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
        let params = json!({
            "textDocument": document, "position": start, "positions": [start, end], "newName": text,
            "context": { "includeDeclaration": true, "triggerKind": 1 },
        });
        REQUESTS.iter().for_each(|it| script.ask(&format!("textDocument/{it}"), params.clone()));
    }
    script.ask("shutdown", Value::Null);

    let mut output = Vec::new();
    assert!(pwd_lsp::serve(choice, Cursor::new(script.bytes), &mut output).unwrap());
    let (mut output, mut answered, mut diagnostics) = (&output[..], 0, 0);
    while let Some(message) = Message::read(&mut output).unwrap() {
        match message {
            Message::Response(response) => {
                assert_eq!(response.id, answered.into());
                answered += 1;
                let faults = [ErrorCode::InternalError as i32, ErrorCode::InvalidParams as i32];
                assert!(response.response_result.err().is_none_or(|it| !faults.contains(&it.code)));
            }
            Message::Notification(it) => {
                diagnostics += it.params["diagnostics"].as_array().map_or(0, Vec::len);
            }
            Message::Request(_) => {}
        }
    }
    assert_eq!(answered, script.asked);
    diagnostics
}

/// All that the client sends.
#[derive(Default)]
struct Script {
    bytes: Vec<u8>,
    asked: i32,
}

impl Script {
    fn ask(&mut self, method: &str, params: Value) {
        let request = Request::new(self.asked.into(), method.into(), params);
        Message::from(request).write(&mut self.bytes).unwrap();
        self.asked += 1;
    }

    fn tell(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params)).write(&mut self.bytes).unwrap();
    }
}

#[test]
fn each_seed_is_a_good_document_that_an_edit_breaks() {
    for seed in std::fs::read_dir("seeds/server").unwrap() {
        let file = std::fs::read_to_string(seed.unwrap().path()).unwrap();
        assert_eq!(session(file.split(SEPARATOR).next().unwrap()), 0, "{file}");
        assert!(session(&file) > 0, "{file}");
    }
}
