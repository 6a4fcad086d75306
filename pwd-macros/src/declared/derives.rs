//! What each generated type derives.

use proc_macro2::TokenStream;
use pwd_grammar::syntax::{Attributes, Header};
use quote::quote;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Attribute, Path, Token};

/// The `#[derive]` of an `enum` or `struct` rule, unless it has its own.
pub(super) fn of_rule(header: &Header, own: &Attributes) -> Option<TokenStream> {
    (!own.has_derive).then(|| match of_header(header) {
        Some(paths) => quote!(#[derive(#(#paths),*)]),
        None => quote!(#[derive(::core::fmt::Debug, ::core::clone::Clone, ::core::cmp::PartialEq)]),
    })
}

/// The `#[derive]` of an enum that `=> Op::Add` declares, which is always `Copy`.
pub(super) fn of_tags(header: &Header) -> TokenStream {
    let others = match of_header(header) {
        Some(paths) => paths.iter().filter(|it| !is(it, "Clone")).map(|it| quote!(#it,)).collect(),
        None => {
            quote!(::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)
        }
    };
    quote!(#[derive(::core::clone::Clone, ::core::marker::Copy, #others)])
}

/// The traits that the header derives for generated types.
///
/// The same list serves the grammar's unit struct. One with `Copy` or `Default`, which the types of
/// a tree cannot all have, is meant for that struct alone.
fn of_header(header: &Header) -> Option<Vec<Path>> {
    let attributes = header.attributes.others.iter().cloned().collect();
    let attributes = Attribute::parse_outer.parse2(attributes).ok()?;
    let lists = attributes.iter().filter(|attribute| attribute.path().is_ident("derive"));
    let lists =
        lists.flat_map(|it| it.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated));
    let paths: Vec<Path> = lists.flatten().collect();
    let is_for_struct = paths.iter().any(|path| is(path, "Copy") || is(path, "Default"));
    (header.attributes.has_derive && !is_for_struct).then_some(paths)
}

fn is(path: &Path, name: &str) -> bool {
    path.segments.last().is_some_and(|last| last.ident == name)
}
