//! Finds a `grammar!` in the tokens of a Rust file.

use super::tokens::walk;
use crate::diagnostic::{Place, Report};
use proc_macro2::{Group, TokenStream, TokenTree};

/// The brackets of the `grammar!` that declares `wanted`, or else of the first.
pub(super) fn grammar_in(
    file: TokenStream,
    wanted: Option<&str>,
    report: &mut Report,
) -> Option<Group> {
    let mut others = Vec::new();
    let (mut after_name, mut after_bang) = (false, false);
    for (_, token) in walk(file) {
        if let TokenTree::Group(group) = &token
            && after_bang
        {
            let name = declared_name(group.stream());
            if wanted.is_none() || name.as_deref() == wanted {
                return Some(group.clone());
            }
            others.extend(name.map(|name| format!("`{name}`")));
        }
        after_bang = after_name && matches!(&token, TokenTree::Punct(it) if it.as_char() == '!');
        after_name = is_grammar(&token);
    }
    let (message, help) = match wanted.filter(|_| !others.is_empty()) {
        Some(name) => (
            format!("this file has no grammar named `{name}`"),
            format!("it has {}", others.join(", ")),
        ),
        None => ("this file has no `grammar!`".into(), "one in a comment is not looked at".into()),
    };
    report.error(&Place::Bytes(0..0), message, help);
    None
}

fn is_grammar(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Ident(word) if word == "grammar")
}

fn declared_name(inside: TokenStream) -> Option<String> {
    match inside.into_iter().skip_while(|token| !is_grammar(token)).nth(1)? {
        TokenTree::Ident(name) => Some(name.to_string()),
        _ => None,
    }
}
