//! The page, with its styles, scripts and presets inside it.

use super::http::Response;
use crate::arguments::GrammarFile;
use crate::terminal::Failure;
use crate::{diagram, grammar};
use pwd_grammar::files::Notation;
use pwd_grammar::text::{self, Input};
use pwd_parser::__tools::Level;
use serde_json::{Value, json};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

const HTML: &str = include_str!("../../page/index.html");
const STYLE: &str = include_str!("../../page/style.css");
const SCRIPT: &str =
    concat!(include_str!("../../page/editor.js"), include_str!("../../page/main.js"));

/// A name, a grammar and an input.
const PRESETS: [(&str, &str, &str); 5] = [
    ("Sums", include_str!("../../presets/sums.pwd"), "1 + 2 + 3"),
    ("Parentheses", include_str!("../../presets/parentheses.pwd"), "(()())()"),
    ("Palindromes", include_str!("../../presets/palindromes.pwd"), "abbabba"),
    ("JSON", include_str!("../../presets/json.pwd"), r#"{"tags": [1, true], "id": null}"#),
    ("Calculator", include_str!("../../presets/calculator.pwd"), "2 ^ -1 + 3 * (4 - 1)"),
];

pub struct Page {
    presets: String,
    /// The user's own grammar, as the page has it, and its file.
    own: Option<(Value, PathBuf)>,
}

impl Page {
    /// The user's own grammar is the first preset. It may have mistakes, to be mended on the page.
    pub fn new(file: Option<&GrammarFile>) -> Result<Self, Failure> {
        let ours = PRESETS.map(|(name, grammar, input)| {
            json!({ "name": name, "notation": "pwd", "grammar": grammar, "input": input })
        });
        let preset = file.map(preset_of).transpose()?;
        let own =
            preset.as_ref().zip(file).map(|(it, file)| (it["grammar"].clone(), file.path.clone()));
        let presets: Value = preset.into_iter().chain(ours).collect();
        // No `</script>` or `<!--` in a grammar may end the element that holds it.
        Ok(Self { presets: presets.to_string().replace('<', "\\u003c"), own })
    }

    /// The user's file, if `question` is about its very text. No other text may read a file.
    pub fn file_of(&self, question: &[u8]) -> Option<&Path> {
        let (grammar, path) = self.own.as_ref()?;
        (serde_json::from_slice::<Value>(question).ok()?["grammar"] == *grammar).then_some(path)
    }

    pub fn response(&self) -> Response {
        // The standard library seeds its hashers from the system's source of randomness.
        let [high, low] = [0, 1].map(|part| RandomState::new().hash_one(part));
        let nonce = format!("{high:016x}{low:016x}");
        let style = format!("<style nonce=\"{nonce}\">\n{}{STYLE}</style>", diagram::STYLE);
        let scripts = format!(
            "<script type=\"application/json\" id=\"preset-data\">{}</script>\n\
             <script type=\"module\" nonce=\"{nonce}\">\n{SCRIPT}</script>",
            self.presets
        );
        let html = HTML.replacen("<!-- style -->", &style, 1);
        let html = html.replacen("<!-- scripts -->", &scripts, 1);
        let allowed = format!(
            "script-src 'nonce-{nonce}'; style-src 'nonce-{nonce}'; connect-src 'self'; \
             img-src data:;"
        );
        Response::new(200, "text/html", &allowed, html.into_bytes())
    }
}

fn preset_of(file: &GrammarFile) -> Result<Value, Failure> {
    let source = grammar::read(file)?;
    let whole = source.text.clone();
    let (notation, grammar) = match source.notation {
        Notation::Abnf => ("abnf", whole),
        Notation::Pwd => ("pwd", whole),
        Notation::Antlr => {
            ("pwd", grammar::shown(text::convert(source, Input::AsDeclared), Level::Error)?)
        }
        Notation::Rust => {
            let inside = text::find_in_rust(source, file.name.as_deref());
            ("pwd", unindented(&whole[grammar::shown(inside, Level::Error)?]))
        }
    };
    let grammar = grammar.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let name = file.path.file_name().unwrap_or_default().to_string_lossy();
    Ok(json!({ "name": name, "notation": notation, "grammar": grammar, "bytes": file.bytes }))
}

fn unindented(text: &str) -> String {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let margin = text.lines().filter(|it| !it.trim().is_empty()).map(indent).min().unwrap_or(0);
    let lines = text.lines().map(|line| &line[indent(line).min(margin)..]);
    lines.collect::<Vec<_>>().join("\n").trim().to_owned() + "\n"
}
