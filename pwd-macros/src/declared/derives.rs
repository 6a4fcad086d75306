//! What each generated type derives.

use crate::expand::Context;
use crate::types::Site;
use proc_macro2::TokenStream;
use pwd_grammar::declared::{self, Holder, Shape};
use pwd_grammar::syntax::{Attributes, RuleValue};
use quote::quote;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Path, Token, parse_quote};

#[rustfmt::skip]
const PRIMITIVES: [&str; 16] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize",
];

/// What the header says of the derives of generated types.
pub(super) struct Derives {
    /// From its `#[derive]`.
    always: Option<Vec<Path>>,
    /// Each `#[cfg_attr(.., derive(..))]`, with its condition.
    conditional: Vec<(Meta, Vec<Path>)>,
}

impl Derives {
    pub fn new(context: &Context<'_>) -> Self {
        let written = &context.header.attributes;
        let attributes = written.others.iter().cloned().collect();
        let attributes = Attribute::parse_outer.parse2(attributes).unwrap_or_default();
        let mut always: Vec<Path> = attributes.iter().flat_map(|it| listed(&it.meta)).collect();
        let conditional = attributes.iter().filter(|it| it.path().is_ident("cfg_attr"));
        let conditional = conditional.filter_map(|attribute| {
            let parts = attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
            let mut parts = parts.ok()?.into_iter();
            Some((parts.next()?, Vec::from_iter(parts.flat_map(|it| listed(&it)))))
        });
        // The same lists serve the grammar's unit struct, and may be meant for that alone.
        let is_for_types = |list: &[Path]| {
            (!has(list, "Default") || have_all_defaults(context))
                && (!has(list, "Copy") || can_all_be_copied(context))
        };
        if has(&always, "Copy") || has(&always, "Default") {
            let lacking: Vec<Path> =
                usual().into_iter().filter(|it| !has(&always, &name(it))).collect();
            always.extend(lacking);
        }
        Self {
            conditional: conditional.filter(|(_, list)| is_for_types(list)).collect(),
            always: (written.has_derive && is_for_types(&always)).then_some(always),
        }
    }

    /// For an `enum` or `struct` rule, unless it has a `#[derive]` of its own.
    pub fn of_rule(&self, own: &Attributes) -> Option<TokenStream> {
        (!own.has_derive).then(|| self.attributes(self.always.clone().unwrap_or_else(usual)))
    }

    /// For an enum that `=> Op::Add` declares, which is always `Copy`.
    pub fn of_tags(&self) -> TokenStream {
        let mut list = self.always.clone().unwrap_or_else(|| {
            let more = [
                parse_quote!(::core::cmp::Eq),
                parse_quote!(::core::cmp::PartialOrd),
                parse_quote!(::core::cmp::Ord),
                parse_quote!(::core::hash::Hash),
            ];
            usual().into_iter().chain(more).collect()
        });
        list.retain(|it| !matches!(&*name(it), "Clone" | "Copy"));
        list.extend([parse_quote!(::core::clone::Clone), parse_quote!(::core::marker::Copy)]);
        self.attributes(list)
    }

    fn attributes(&self, always: Vec<Path>) -> TokenStream {
        let conditional = self.conditional.iter().map(|(condition, list)| {
            let list = list.iter().filter(|it| !has(&always, &name(it)));
            quote!(#[cfg_attr(#condition, derive(#(#list),*))])
        });
        quote! {
            #[allow(clippy::derive_partial_eq_without_eq, clippy::enum_variant_names)]
            #[derive(#(#always),*)]
            #(#conditional)*
        }
    }
}

fn usual() -> Vec<Path> {
    vec![
        parse_quote!(::core::fmt::Debug),
        parse_quote!(::core::clone::Clone),
        parse_quote!(::core::cmp::PartialEq),
    ]
}

/// The traits of a `derive(..)`.
fn listed(meta: &Meta) -> Vec<Path> {
    let list = meta.require_list().ok().filter(|it| it.path.is_ident("derive"));
    let paths = list
        .and_then(|it| it.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated).ok());
    paths.into_iter().flatten().collect()
}

fn name(path: &Path) -> String {
    path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default()
}

fn has(list: &[Path], wanted: &str) -> bool {
    list.iter().any(|path| name(path) == wanted)
}

/// Whether every field of every generated type is known to be `Copy` if those types are.
fn can_all_be_copied(Context { grammar, types, .. }: &Context<'_>) -> bool {
    types.declarations.iter().all(|(&rule, declaration)| {
        !grammar.rules[rule].attributes.has_derive
            && declaration
                .fields()
                .all(|it| is_copy(&it.shape) && !types.is_boxed(&it.shape, Site::field_of(rule)))
    })
}

fn is_copy(shape: &Shape) -> bool {
    match shape {
        Shape::Text | Shape::Span | Shape::Tag(_) | Shape::Parameter(_) => true,
        Shape::Tuple(parts) | Shape::Declared(_, parts) => parts.iter().all(is_copy),
        Shape::Held(holder, _, inner) => holder.is_inline() && is_copy(inner),
        Shape::Written(tokens, _) => PRIMITIVES.contains(&tokens.to_string().as_str()),
        Shape::Copied | Shape::Inferred | Shape::Unknown => false,
    }
}

/// Whether every generated type is a struct whose fields are known to have defaults if those types do.
fn have_all_defaults(Context { grammar, types, .. }: &Context<'_>) -> bool {
    declared::tags(grammar).is_empty()
        && types.declarations.iter().all(|(&rule, declaration)| {
            let rule = &grammar.rules[rule];
            matches!(rule.value, RuleValue::Struct)
                && !rule.attributes.has_derive
                && declaration.fields().all(|it| has_default(&it.shape))
        })
}

fn has_default(shape: &Shape) -> bool {
    match shape {
        Shape::Text | Shape::Copied | Shape::Span | Shape::Parameter(_) => true,
        Shape::Held(Holder::Option | Holder::Vec, ..) => true,
        Shape::Held(_, _, inner) => has_default(inner),
        Shape::Tuple(parts) | Shape::Declared(_, parts) => parts.iter().all(has_default),
        Shape::Written(tokens, _) => {
            PRIMITIVES.iter().chain(&["String"]).any(|it| *it == tokens.to_string())
        }
        Shape::Tag(_) | Shape::Inferred | Shape::Unknown => false,
    }
}
