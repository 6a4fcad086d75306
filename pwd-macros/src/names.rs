//! Identifiers, spans and attributes for generated code.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use pwd_grammar::diagnostic::Place;
use pwd_grammar::syntax::{Alternative, Attributes, Item, ItemKind, Name, Terminal, unqualified};
use quote::quote;

/// The user's name, with its own span and hygiene. That of another file loses its prefix.
pub(crate) fn ident(name: &Name) -> Ident {
    spelled(unqualified(&name.text), name.place.span())
}

/// `text` as an identifier, raw if it is a keyword in any edition.
pub(crate) fn spelled(text: &str, span: Span) -> Ident {
    let plain = Ident::new(text, span);
    let is_keyword = text == "gen" || syn::parse2::<Ident>(quote!(#plain)).is_err();
    if is_keyword && can_be_raw(text) { Ident::new_raw(text, span) } else { plain }
}

/// The name of an entry's function. That of the rule `Crate` can only be `crate_`.
pub(crate) fn function(text: &str, span: Span) -> Ident {
    if can_be_raw(text) { spelled(text, span) } else { spelled(&format!("{text}_"), span) }
}

fn can_be_raw(text: &str) -> bool {
    !matches!(text, "_" | "self" | "Self" | "super" | "crate")
}

/// A span for our own code, whose errors are shown at `place` and whose style is not linted.
///
/// An editor would take such code for what the user wrote there, so for one it has no place.
pub(crate) fn at(place: &Place) -> Span {
    if crate::editor::is_host() { Span::call_site() } else { declared_at(place) }
}

/// A span for a name of our making, which stands for the user's name at `place`.
pub(crate) fn declared_at(place: &Place) -> Span {
    Span::call_site().located_at(place.span())
}

/// A sentence for the docs of what an alternative makes.
pub(crate) fn describe(alternative: &Alternative) -> String {
    match sequence(alternative) {
        items if items.is_empty() => "Matches no text.".to_owned(),
        items => format!("Matches `` {items} ``."),
    }
}

fn sequence(alternative: &Alternative) -> String {
    Vec::from_iter(alternative.items.iter().filter_map(item)).join(" ")
}

/// An item in outline, if it matches any text.
fn item(written: &Item) -> Option<String> {
    Some(match &written.kind {
        ItemKind::Terminal(Terminal::Literal { text, .. }) => format!("{text:?}"),
        ItemKind::Terminal(Terminal::Regex(source)) => {
            format!("r\"{}\"", source.replace('\n', " "))
        }
        ItemKind::Terminal(Terminal::Range(first, last)) => format!("{first:?}..={last:?}"),
        ItemKind::Reference { name, arguments } if arguments.is_empty() => name.text.clone(),
        ItemKind::Reference { name, arguments } => {
            format!(
                "{}<{}>",
                name.text,
                Vec::from_iter(arguments.iter().filter_map(item)).join(", ")
            )
        }
        ItemKind::Group(choices) => {
            format!("({})", Vec::from_iter(choices.iter().map(sequence)).join(" | "))
        }
        ItemKind::Optional(inner) => item(inner)? + "?",
        ItemKind::Repeat { item: inner, min, max, separator } => {
            let sign = if *min == 0 { "*" } else { "+" };
            item(inner)?
                + &match (separator, max) {
                    (Some(it), _) => format!(
                        " {sign}{sign}{} {}",
                        if it.trailing { "?" } else { "" },
                        item(&it.item)?
                    ),
                    (None, Some(max)) => format!("[{min}..={max}]"),
                    (None, None) if *min > 1 => format!("[{min}..]"),
                    (None, None) => sign.to_owned(),
                }
        }
        ItemKind::Text(inner) | ItemKind::Spanned(inner) => item(inner)?,
        _ => return None,
    })
}

/// The user's doc comments, or else `default`, so that `missing_docs` has nothing to find.
pub(crate) fn docs(attributes: &Attributes, default: &str) -> TokenStream {
    if attributes.docs.is_empty() {
        quote!(#[doc = #default])
    } else {
        attributes.docs.iter().cloned().collect()
    }
}

/// The name of an attribute, and what follows it between the brackets.
fn parts(attribute: &TokenStream) -> Option<(String, TokenStream)> {
    let Some(TokenTree::Group(brackets)) = attribute.clone().into_iter().last() else {
        return None;
    };
    let mut tokens = brackets.stream().into_iter();
    Some((tokens.next()?.to_string(), tokens.collect()))
}

fn is_lint_level(name: &str) -> bool {
    matches!(name, "allow" | "expect" | "warn" | "deny" | "forbid")
}

/// The attributes that set the level of a lint. Each is used in several places, so an `expect`
/// could not be met in all of them, and becomes an `allow`.
pub(crate) fn lint_levels(attributes: &Attributes) -> TokenStream {
    let level = |attribute: &TokenStream| match parts(attribute)? {
        (name, lints) if name == "expect" => Some(quote!(#[allow #lints])),
        (name, _) => is_lint_level(&name).then(|| attribute.clone()),
    };
    attributes.others.iter().filter_map(level).collect()
}

/// The attributes for Rust that do not set the level of a lint.
pub(crate) fn markers(attributes: &Attributes) -> TokenStream {
    let is_marker =
        |attribute: &&TokenStream| parts(attribute).is_some_and(|it| !is_lint_level(&it.0));
    attributes.others.iter().filter(is_marker).cloned().collect()
}
