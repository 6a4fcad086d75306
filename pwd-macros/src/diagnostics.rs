//! Has rustc print a grammar's errors and warnings, at the user's own tokens.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use pwd_grammar::diagnostic::{Diagnostic, Place, Report};
use quote::{quote, quote_spanned};

/// Items that give each diagnostic.
pub(crate) fn emit(report: &Report) -> TokenStream {
    let item = |diagnostic: &Diagnostic| match diagnostic.lint {
        Some(lint) => warning(lint, diagnostic),
        None => error(diagnostic),
    };
    report.diagnostics.iter().map(item).collect()
}

/// A type that rustc takes for any other: the first error again, which it prints only once.
///
/// As a type the error would be `()`. As a length it stays an error, and taints what is made of it.
/// An editor would show each copy, and is silent on a name that it cannot find.
pub(crate) fn error_type(report: &Report) -> TokenStream {
    if crate::editor::is_host() {
        return quote!(__Unknown);
    }
    let first = report.diagnostics.iter().find(|it| it.lint.is_none()).map(error);
    quote!(<[(); #first] as ::core::iter::IntoIterator>::Item)
}

fn ends(place: &Place) -> (Span, Span) {
    match *place {
        Place::Tokens(first, last) => (first, last),
        Place::Bytes(_) => (Span::call_site(), Span::call_site()),
    }
}

/// Only the compiler knows lines, and an editor that stands in for it may say 1 for all.
fn line_of(place: &Place) -> Option<usize> {
    proc_macro::is_available().then(|| place.span().unwrap().line()).filter(|&line| line > 1)
}

fn text(diagnostic: &Diagnostic) -> String {
    let (message, help) = (&diagnostic.message, diagnostic.full_help(line_of));
    if help.is_empty() { message.clone() } else { format!("{message}\nhelp: {help}") }
}

/// Spans cannot be joined on stable Rust, but rustc underlines from a call's first token to its last.
fn error(diagnostic: &Diagnostic) -> TokenStream {
    let (first, last) = ends(&diagnostic.place);
    let mut message = Literal::string(&text(diagnostic));
    message.set_span(last);
    let call = quote_spanned!(first=> ::core::compile_error!);
    let arguments = quote_spanned!(last=> { #message });
    quote!(#call #arguments)
}

/// A macro cannot warn on stable Rust, but it can use something that is deprecated.
fn warning(lint: &str, diagnostic: &Diagnostic) -> TokenStream {
    let note = format!("{}\nnote: `#[allow({lint})]` turns this warning off", text(diagnostic));
    let defined = Ident::new(lint, Span::call_site());
    let used = Ident::new(lint, diagnostic.place.span());
    quote! {
        const _: () = {
            #[deprecated(note = #note)]
            #[allow(non_camel_case_types)]
            struct #defined;
            let _ = #used;
        };
    }
}
