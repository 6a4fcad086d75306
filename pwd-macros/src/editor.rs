//! What differs when rust-analyzer runs the macro. It never runs the output, but shows the user
//! every generated token that shares a place with theirs, and must work in a half-typed grammar.

use crate::names;
use proc_macro2::TokenStream;
use pwd_grammar::syntax::{Attributes, Grammar, ItemKind, Name, TokenName};
use quote::quote;
use std::cell::Cell;

thread_local! {
    // By the program, since a variable of the environment could reach a real build.
    static IS_HOST: Cell<bool> = Cell::new(std::env::current_exe().is_ok_and(|path| {
        path.file_name().is_some_and(|it| it.to_string_lossy().starts_with("rust-analyzer"))
    }));
}

/// Whether rust-analyzer stands in for the compiler.
pub(crate) fn is_host() -> bool {
    IS_HOST.get()
}

#[cfg(test)]
pub(crate) fn set_host(is_host: bool) {
    IS_HOST.set(is_host);
}

/// An item for each rule and token, and a path to it at each use. That gives their names hover,
/// completion and go to definition.
pub(crate) fn names(grammar: &Grammar) -> TokenStream {
    let is_local = |name: &Name| !name.text.contains("::");
    let item = |kind: &str, name: &Name, attributes: &Attributes| {
        let (docs, ident) = (names::docs(attributes, &format!("A {kind}.")), names::ident(name));
        quote!(#docs pub struct #ident;)
    };
    let rules = grammar.rules.iter().filter(|rule| is_local(&rule.name));
    let rules = rules.map(|rule| item("rule", &rule.name, &rule.attributes));
    let tokens = grammar.tokens.iter().filter_map(|token| match &token.name {
        TokenName::Named(name) if is_local(name) => Some(item("token", name, &token.attributes)),
        _ => None,
    });
    let items = grammar.rules.iter().flat_map(|rule| rule.items());
    let uses = items.filter_map(|item| match &item.kind {
        ItemKind::Reference { name, .. } if is_local(name) => Some(names::ident(name)),
        _ => None,
    });
    quote! {
        #[allow(dead_code, non_camel_case_types)]
        mod __grammar { #(#rules)* #(#tokens)* }
        #(const _: ::core::option::Option<__grammar::#uses> = ::core::option::Option::None;)*
    }
}
