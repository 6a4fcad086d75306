//! How terminals are called in messages and trees.

use crate::syntax::{Case, Terminal};
use pwd_core::bytes::Shown;
use pwd_core::json::Quoted;

pub(super) fn json_string(text: &str) -> String {
    Quoted(text).to_string()
}

/// As it is written in a rule. Unlike its name, that has the `i` of a literal.
pub(crate) fn spelling_of(terminal: &Terminal) -> String {
    let is_caseless = matches!(terminal, Terminal::Literal { case: Case::Any, .. });
    of_terminal(terminal) + if is_caseless { "i" } else { "" }
}

/// A literal as a JSON string, and a pattern as it is written.
pub(crate) fn of_terminal(terminal: &Terminal) -> String {
    match terminal {
        Terminal::Literal { text, case: Case::Bytes } => Shown(&json_string(text)).to_string(),
        Terminal::Literal { text, .. } => json_string(text),
        Terminal::Prose(text) => text.clone(),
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
