//! Talks to the language server as an editor would.

mod grammars;
mod language;
mod protocol;

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout};

use serde_json::{Value, json};

use crate::command;

const LANGUAGE: &str = r#"
skip = r"\s+"; skip = r"//.*";
token name = r"[a-zé]+" - keywords; token number = r"[0-9]+"; token text = r"'[^']*'";
pub file = item*;
item = function | statement;
#[symbol] function = "fn" function_name "{" item* "}";
#[highlight = "function"] function_name = name;
statement = "let" name "=" value ";" | "print" value ";";
value = name | number | text | "nil" | "(" value ")" > #[left] value "+" value;
"#;

const DOCUMENT: &str = "file:///document";

struct Editor {
    server: Child,
    answers: BufReader<ChildStdout>,
    /// What the server said unasked, and has not been looked at.
    heard: Vec<Value>,
    requests: u64,
}

impl Editor {
    fn start(arguments: &[&str]) -> Self {
        let mut server = command(&[&["lsp"], arguments].concat()).spawn().unwrap();
        let answers = BufReader::new(server.stdout.take().unwrap());
        Self { server, answers, heard: Vec::new(), requests: 0 }
    }

    fn ready(arguments: &[&str]) -> Self {
        let mut editor = Self::start(arguments);
        let outline = json!({ "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
        editor.result("initialize", json!({ "capabilities": { "textDocument": outline } }));
        editor
    }

    /// One with `text` open in the language of `grammar`.
    fn editing(grammar: &str, text: &str) -> Self {
        let mut editor = Self::ready(&[&crate::grammar(grammar)]);
        editor.open(DOCUMENT, text);
        editor
    }

    fn write(&mut self, bytes: &str) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_bytes()).unwrap();
    }

    fn read(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert_ne!(self.answers.read_line(&mut header).unwrap(), 0, "the server has ended");
        }
        let mut body = vec![0; header["Content-Length: ".len()..].trim().parse().unwrap()];
        self.answers.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.write(&framed(&json!({ "jsonrpc": "2.0", "method": method, "params": params })));
    }

    fn open(&mut self, uri: &str, text: &str) {
        let item = json!({ "uri": uri, "languageId": "any", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    fn response(&mut self, method: &str, params: Value) -> Value {
        self.requests += 1;
        let id = self.requests;
        self.write(&framed(
            &json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }),
        ));
        self.until(|message| message["id"] == id && message["method"].is_null())
    }

    fn result(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.response(method, params);
        assert!(response["error"].is_null(), "{response}");
        response["result"].take()
    }

    /// Asks about the place `(line, column)` of the document `uri`.
    fn ask(&mut self, method: &str, uri: &str, place: (u32, u32)) -> Value {
        self.result(&format!("textDocument/{method}"), about(uri, place))
    }

    fn until(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.heard.iter().position(&is_wanted) {
                return self.heard.remove(index);
            }
            let message = self.read();
            self.heard.push(message);
        }
    }

    /// The next diagnostics for `uri`, each as its range and the first line of its message.
    fn diagnostics(&mut self, uri: &str) -> Vec<String> {
        let message = self.until(|message| message["params"]["uri"] == uri);
        each(&message["params"]["diagnostics"], |it| {
            format!("{} {}", range(&it["range"]), text(&it["message"]).lines().next().unwrap())
        })
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = (self.server.kill(), self.server.wait());
    }
}

fn framed(body: &impl ToString) -> String {
    format!("Content-Length: {}\r\n\r\n{}", body.to_string().len(), body.to_string())
}

/// Parameters that serve every request about a place.
fn about(uri: &str, (line, character): (u32, u32)) -> Value {
    let position = json!({ "line": line, "character": character });
    json!({
        "textDocument": { "uri": uri },
        "position": position,
        "positions": [position],
        "context": { "includeDeclaration": true, "triggerKind": 1 },
    })
}

fn uri(path: &str) -> String {
    format!("file://{}", path.replace(' ', "%20"))
}

/// As `line:column-line:column`.
fn range(range: &Value) -> String {
    let place = |end: &str| format!("{}:{}", range[end]["line"], range[end]["character"]);
    format!("{}-{}", place("start"), place("end"))
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn each(list: &Value, show: impl FnMut(&Value) -> String) -> Vec<String> {
    list.as_array().unwrap().iter().map(show).collect()
}
