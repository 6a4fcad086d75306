//! The `grammar!` macro. Use it through the `pwd-parser` crate.
//!
//! `pwd-grammar` reads, checks and lowers; this crate only writes Rust. It emits a unit struct, the
//! generated types, and one anonymous `const` with the table, the sink and the entry functions.

mod declared;
mod diagnostics;
mod editor;
mod entries;
mod expand;
mod files;
mod names;
mod rewrite;
mod scanner;
mod signature;
mod sink;
mod tokens;
mod types;

use proc_macro::TokenStream;

/// Takes the path of the `pwd-parser` crate, which the user may have renamed, and then a grammar.
#[proc_macro]
pub fn expand_grammar(input: TokenStream) -> TokenStream {
    let mut tokens = proc_macro2::TokenStream::from(input).into_iter();
    let facade = tokens.next();
    expand::grammar(&quote::quote!(#facade::__private), tokens.collect()).into()
}
