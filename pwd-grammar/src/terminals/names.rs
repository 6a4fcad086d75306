//! How terminals are called in messages and trees.

use crate::syntax::Terminal;
use std::fmt::Write;

/// `text` in quotes, with JSON's escapes.
pub fn json_string(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' => quoted.push_str("\\\""),
            '\\' => quoted.push_str("\\\\"),
            '\n' => quoted.push_str("\\n"),
            '\r' => quoted.push_str("\\r"),
            '\t' => quoted.push_str("\\t"),
            '\u{8}' => quoted.push_str("\\b"),
            '\u{c}' => quoted.push_str("\\f"),
            '\0'..' ' => _ = write!(quoted, "\\u{:04x}", u32::from(character)),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

/// A literal as a JSON string, and a pattern as it is written.
pub(crate) fn of_terminal(terminal: &Terminal) -> String {
    match terminal {
        Terminal::Literal { text, .. } => json_string(text),
        Terminal::Range(first, last) => format!("{first:?}..={last:?}"),
        Terminal::Regex(source) => {
            let after_quotes = source.split('"').skip(1);
            let needed =
                after_quotes.map(|rest| 1 + rest.bytes().take_while(|&b| b == b'#').count());
            let hashes = "#".repeat(needed.max().unwrap_or(0));
            format!("r{hashes}\"{source}\"{hashes}")
        }
    }
}

/// Whether a literal is shaped like an identifier.
pub(super) fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && text.chars().all(|character| character.is_alphanumeric() || character == '_')
}
