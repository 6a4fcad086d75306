//! The types that `enum` and `struct` rules declare.

mod boxes;
mod needs;

pub(crate) use boxes::Boxes;
pub(crate) use needs::Needs;

use crate::expand::Context;
use crate::{names, signature};
use proc_macro2::{Ident, TokenStream};
use pwd_grammar::lower::plan::Field;
use pwd_grammar::syntax::{Alternative, Ending, Item, ItemKind, RuleValue};
use quote::{quote, quote_spanned};
use std::collections::HashSet;

/// The declarations of all generated types.
pub(crate) fn emit(context: &Context<'_>) -> TokenStream {
    // A second rule of one name has been reported, and rustc need not do so too.
    let mut seen = HashSet::new();
    let rules =
        context.plan.fields.keys().filter(|&&it| seen.insert(&context.grammar.rules[it].name.text));
    rules.map(|&rule| declaration(context, rule)).collect()
}

fn declaration(context: &Context<'_>, index: usize) -> TokenStream {
    let rule = &context.grammar.rules[index];
    let need = context.types.needs.of(index);
    let generics: Vec<_> =
        need.generics.iter().map(|&it| context.signature.generics[it].clone()).collect();
    let parameters =
        need.parameters.iter().filter_map(|&it| rule.parameters.get(it)).map(names::ident);
    let (name, declarations) = (names::ident(&rule.name), signature::declarations(&generics));
    let head = quote!(#name<#declarations #(#parameters),*>);
    let clause = context.signature.where_clause(&generics);
    let visibility = &context.header.visibility;
    let Some(first) = context.plan.fields[&index].first() else {
        let unknown = &context.types.unknown;
        return quote!(#[allow(dead_code)] #visibility type #head = #unknown;);
    };
    let item = if matches!(rule.value, RuleValue::Enum) {
        let variants = variants(context, index);
        quote!(enum #head #clause { #variants })
    } else {
        let fields = fields(context, index, first, &quote!(pub));
        if is_named(first) {
            quote!(struct #head #clause #fields)
        } else {
            quote!(struct #head #fields #clause;)
        }
    };
    let docs =
        names::docs(&rule.attributes, &format!("What the rule `{}` matches.", rule.name.text));
    let derive = (!rule.attributes.has_derive).then(
        || quote!(#[derive(::core::fmt::Debug, ::core::clone::Clone, ::core::cmp::PartialEq)]),
    );
    let (levels, others) =
        (names::lint_levels(&context.header.attributes), &rule.attributes.others);
    quote!(#docs #derive #[allow(dead_code)] #levels #(#others)* #visibility #item)
}

fn variants(context: &Context<'_>, rule: usize) -> TokenStream {
    let mut seen = HashSet::new();
    let alternatives =
        context.grammar.rules[rule].alternatives.iter().zip(&context.plan.fields[&rule]);
    let variants = alternatives.filter_map(|(alternative, fields)| {
        let name = variant_name(alternative).filter(|name| seen.insert(name.to_string()))?;
        let docs = names::docs(&alternative.attributes, &format!("The alternative `{name}`."));
        let others = &alternative.attributes.others;
        let fields = self::fields(context, rule, fields, &TokenStream::new());
        Some(quote!(#docs #(#others)* #name #fields,))
    });
    variants.collect()
}

fn variant_name(alternative: &Alternative) -> Option<Ident> {
    match (&alternative.ending, &alternative.items[..]) {
        (Ending::Variant(name), _) => Some(names::ident(name)),
        (Ending::None, [Item { kind: ItemKind::Reference { name, .. }, .. }]) => {
            Some(names::spelled(&names::upper_camel_case(&name.text), name.place.span()))
        }
        _ => None,
    }
}

fn is_named(fields: &[Field]) -> bool {
    fields.iter().any(|field| field.name.is_some())
}

fn fields(
    context: &Context<'_>,
    rule: usize,
    fields: &[Field],
    visibility: &TokenStream,
) -> TokenStream {
    let mut seen = HashSet::new();
    let distinct =
        fields.iter().filter(|it| it.name.as_ref().is_none_or(|name| seen.insert(&name.text)));
    let declarations = distinct.map(|field| {
        let value_type = context.types.field(field.value_type, rule);
        let Some(name) = &field.name else { return quote!(#visibility #value_type) };
        let (docs, name) = (format!("The item bound as `{}`.", name.text), names::ident(name));
        quote!(#[doc = #docs] #visibility #name: #value_type)
    });
    enclose(fields, declarations)
}

/// `parts` in the brackets that `fields` are written in.
fn enclose(fields: &[Field], parts: impl Iterator<Item = TokenStream>) -> TokenStream {
    match fields {
        [] => TokenStream::new(),
        _ if is_named(fields) => quote!({ #(#parts),* }),
        _ => quote!((#(#parts),*)),
    }
}

/// The expression that makes an alternative's value from `values`, one for each field.
pub(crate) fn construct(
    context: &Context<'_>,
    rule: usize,
    alternative: usize,
    values: &[TokenStream],
) -> TokenStream {
    let written = &context.grammar.rules[rule];
    let fields = &context.plan.fields[&rule][alternative];
    let parts = fields.iter().zip(values).map(|(field, value)| {
        let value = context.types.boxes.convert(context.plan, rule, field.value_type, value);
        let name = field.name.iter().map(names::ident);
        quote!(#(#name:)* #value)
    });
    let parts = enclose(fields, parts);
    let (name, alternative) = (names::ident(&written.name), &written.alternatives[alternative]);
    let variant = variant_name(alternative).filter(|_| matches!(written.value, RuleValue::Enum));
    let variant = variant.iter();
    quote_spanned!(names::at(&alternative.place)=> #name #(::#variant)* #parts)
}
