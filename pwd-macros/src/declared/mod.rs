//! The types that a grammar declares, and their visitors.

mod boxes;
mod construct;
mod derives;
mod needs;
mod visit;

pub(crate) use boxes::Boxes;
pub(crate) use construct::construct;
pub(crate) use needs::Needs;

use crate::expand::Context;
use crate::{names, signature};
use derives::Derives;
use proc_macro2::TokenStream;
use pwd_grammar::declared::{Field, Tags, Variant};
use pwd_grammar::syntax::{Attributes, RuleValue, unqualified};
use quote::{quote, quote_spanned};
use std::collections::HashSet;

/// The declarations of all generated types.
pub(crate) fn emit(context: &Context<'_>) -> TokenStream {
    let derives = Derives::new(context);
    let of_rules = rules(context).map(|rule| declaration(context, &derives, rule));
    let of_tags = tags(context).map(|tags| tag_enum(context, &derives, tags));
    let visitors = context.header.attributes.visit.then(|| visit::emit(context));
    quote!(#(#of_rules)* #(#of_tags)* #visitors)
}

/// The rules that declare a type. A second use of a name has been reported, and is left out here
/// so that rustc does not report it too.
fn rules<'a>(context: &'a Context<'_>) -> impl Iterator<Item = usize> + 'a {
    let mut seen = HashSet::new();
    let all = context.types.declarations.keys().copied();
    all.filter(move |&rule| seen.insert(unqualified(&context.grammar.rules[rule].name.text)))
}

/// The same for the enums that `=> Op::Add` declares.
fn tags<'a>(context: &'a Context<'a>) -> impl Iterator<Item = &'a Tags<'a>> {
    let taken: HashSet<_> =
        rules(context).map(|rule| unqualified(&context.grammar.rules[rule].name.text)).collect();
    context.types.tags.iter().filter(move |tags| !taken.contains(tags.name.text.as_str()))
}

fn tag_enum(context: &Context<'_>, derives: &Derives, tags: &Tags<'_>) -> TokenStream {
    let Context { header, .. } = context;
    let variants = tags.variants.iter().map(|(name, alternative)| {
        let docs = names::docs(&alternative.attributes, &names::describe(alternative));
        let name = names::ident(name);
        quote!(#docs #name,)
    });
    let (derive, levels) = (derives.of_tags(), names::lint_levels(&header.attributes));
    let (visibility, name) = (&header.visibility, names::ident(tags.name));
    let docs = format!("Which of some alternatives of `{}` matched.", header.name.text);
    quote!(#[doc = #docs] #derive #[allow(dead_code)] #levels #visibility enum #name { #(#variants)* })
}

fn declaration(context: &Context<'_>, derives: &Derives, index: usize) -> TokenStream {
    let Context { grammar, header, types, .. } = context;
    let (rule, visibility) = (&grammar.rules[index], &header.visibility);
    let (generics, parameters) = (types.generics_of(index), types.parameters_of(index));
    let (name, declarations) = (names::ident(&rule.name), signature::declarations(&generics));
    let declarations = quote!(<#declarations #(#parameters),*>);
    let clause = context.signature.where_clause(&generics);
    let variants = &types.declarations[&index].variants;
    if types.declarations[&index].is_unread {
        let unknown = &types.unknown;
        return quote!(#[allow(dead_code)] #visibility type #name #declarations = #unknown;);
    }
    let item = match &variants[..] {
        [only] if matches!(rule.value, RuleValue::Struct) => {
            let fields = fields(context, index, only.fields(), &quote!(pub));
            if is_named(only.fields(), has_span(context, index)) {
                quote!(struct #name #declarations #clause #fields)
            } else {
                quote!(struct #name #declarations #fields #clause;)
            }
        }
        _ => {
            let variants = variants.iter().map(|it| variant(context, index, it));
            quote!(enum #name #declarations #clause { #(#variants)* })
        }
    };
    let docs =
        names::docs(&rule.attributes, &format!("What the rule `{}` matches.", rule.name.text));
    let (derive, others) = (derives.of_rule(&rule.attributes), &rule.attributes.others);
    let levels = names::lint_levels(&header.attributes);
    let span = has_span(context, index).then(|| {
        let (arguments, method) = (signature::arguments(&generics), span_method(context, index));
        quote!(#[allow(dead_code)] impl #declarations #name<#arguments #(#parameters),*> #clause { #method })
    });
    quote!(#docs #derive #[allow(dead_code)] #levels #(#others)* #visibility #item #span)
}

fn has_span(context: &Context<'_>, rule: usize) -> bool {
    context.grammar.asks(rule, |attributes| attributes.span)
}

fn span_method(context: &Context<'_>, rule: usize) -> TokenStream {
    let arms = context.types.declarations[&rule].variants.iter().map(|variant| {
        let member = match variant.fields() {
            fields if is_named(fields, true) => quote!(span),
            fields => quote::ToTokens::into_token_stream(syn::Index::from(fields.len())),
        };
        let pattern = pattern(context, rule, variant, &quote!(#member: __span,));
        quote!(#pattern => __span,)
    });
    let span = context.types.span();
    quote! {
        /// Where its text is in the input.
        #[must_use]
        pub const fn span(&self) -> #span {
            match *self { #(#arms)* }
        }
    }
}

/// A pattern for a variant, or for a `struct`, with these `members` and no others.
fn pattern(
    context: &Context<'_>,
    rule: usize,
    variant: &Variant<'_>,
    members: &TokenStream,
) -> TokenStream {
    let written = &context.grammar.rules[rule].name;
    let (name, variant) = (names::ident(written), variant.name.iter().map(names::ident));
    quote_spanned!(names::at(&written.place)=> #name #(::#variant)* { #members .. })
}

fn variant(context: &Context<'_>, rule: usize, variant: &Variant<'_>) -> TokenStream {
    let alternatives = variant.makers.iter().map(|&(alternative, _)| alternative);
    let docs = alternatives.clone().flat_map(|it| it.attributes.docs.clone()).collect();
    let default = Vec::from_iter(alternatives.clone().map(names::describe)).join("\n\n");
    let docs = names::docs(&Attributes { docs, ..Attributes::default() }, &default);
    let others = alternatives.flat_map(|it| &it.attributes.others);
    let name = variant.name.as_ref().map(names::ident);
    let fields = fields(context, rule, variant.fields(), &TokenStream::new());
    quote!(#docs #(#others)* #name #fields,)
}

/// Whether these fields are written in braces.
fn is_named(fields: &[Field], has_span: bool) -> bool {
    fields.first().map_or(has_span, |field| field.name.is_some())
}

/// Leaves out a second field of one name, which has been reported.
fn distinct(fields: &[Field]) -> impl Iterator<Item = &Field> {
    let mut seen = HashSet::new();
    fields.iter().filter(move |it| it.name.as_ref().is_none_or(|name| seen.insert(&name.text)))
}

fn fields(
    context: &Context<'_>,
    rule: usize,
    fields: &[Field],
    visibility: &TokenStream,
) -> TokenStream {
    let has_span = has_span(context, rule);
    let declarations = distinct(fields).map(|field| {
        let value_type = context.types.field(&field.shape, rule);
        let Some(name) = &field.name else { return quote!(#visibility #value_type) };
        let docs = format!("The item bound as `{}`.", name.text);
        // A clash has been reported. The field stays, since it may be the one that uses `'input`.
        let clashes = has_span && name.text == "span";
        let name = if clashes { quote::format_ident!("__span") } else { names::ident(name) };
        quote!(#[doc = #docs] #visibility #name: #value_type)
    });
    let span = has_span.then(|| {
        let span = context.types.span();
        match is_named(fields, true) {
            true => quote!(#[doc = "Where its text is in the input."] #visibility span: #span),
            false => quote!(#visibility #span),
        }
    });
    enclose(fields, declarations, span)
}

/// `parts`, and the field of `#[span]`, in the brackets that `fields` are written in.
fn enclose(
    fields: &[Field],
    parts: impl Iterator<Item = TokenStream>,
    span: Option<TokenStream>,
) -> TokenStream {
    let is_named = is_named(fields, span.is_some());
    let parts = parts.chain(span);
    match fields {
        _ if is_named => quote!({ #(#parts),* }),
        [] => TokenStream::new(),
        _ => quote!((#(#parts),*)),
    }
}
