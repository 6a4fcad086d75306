//! Rust tokens with no spans, which can pass between the compiler's thread and ours.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

pub(super) enum Portable {
    Ident(String),
    Punct(char, Spacing),
    Literal(String),
    Group(Delimiter, Vec<Portable>),
}

pub(super) fn pack(tokens: TokenStream) -> Vec<Portable> {
    let one = |token: TokenTree| match token {
        TokenTree::Ident(ident) => Portable::Ident(ident.to_string()),
        TokenTree::Punct(punct) => Portable::Punct(punct.as_char(), punct.spacing()),
        TokenTree::Literal(literal) => Portable::Literal(literal.to_string()),
        TokenTree::Group(group) => Portable::Group(group.delimiter(), pack(group.stream())),
    };
    tokens.into_iter().map(one).collect()
}

/// The tokens again, each with `span`.
pub(super) fn unpack(tokens: &[Portable], span: Span) -> TokenStream {
    let one = |token: &Portable| {
        let mut token: TokenTree = match token {
            Portable::Ident(name) => match name.strip_prefix("r#") {
                Some(name) => Ident::new_raw(name, span).into(),
                // Only the compiler can make a `$crate`.
                None => Ident::new(name.trim_start_matches('$'), span).into(),
            },
            Portable::Punct(sign, spacing) => Punct::new(*sign, *spacing).into(),
            Portable::Literal(text) => text.replace("\r\n", "\n").parse::<Literal>().ok()?.into(),
            Portable::Group(delimiter, inside) => {
                Group::new(*delimiter, unpack(inside, span)).into()
            }
        };
        token.set_span(span);
        Some(token)
    };
    tokens.iter().filter_map(one).collect()
}
