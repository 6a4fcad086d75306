//! Searches the user's Rust as tokens: an action may be half written, and a macro's arguments have
//! no tree.

use proc_macro2::{Span, TokenStream, TokenTree};

/// All tokens but the groups themselves, at any depth, in the order written.
pub(crate) fn leaves(tokens: &TokenStream) -> Vec<TokenTree> {
    let mut leaves = Vec::new();
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(tokens) = open.last_mut() {
        match tokens.next() {
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(leaf) => leaves.push(leaf),
            None => drop(open.pop()),
        }
    }
    leaves
}

pub(crate) fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

/// The span of each token of some code that may use the variable `name`: itself, or a format string.
pub(crate) fn uses(leaves: &[TokenTree], name: &str) -> Vec<Span> {
    let is_use = |leaf: &&TokenTree| match leaf {
        TokenTree::Ident(ident) => ident.to_string().trim_start_matches("r#") == name,
        TokenTree::Literal(literal) => {
            let text = literal.to_string();
            text.contains(&format!("{{{name}")) || text.contains(&format!("{name}$"))
        }
        TokenTree::Group(_) | TokenTree::Punct(_) => false,
    };
    leaves.iter().filter(is_use).map(TokenTree::span).collect()
}
