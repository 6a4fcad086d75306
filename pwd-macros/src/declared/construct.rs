//! Makes the value of a generated type from an alternative's items.

use super::{enclose, is_named};
use crate::expand::Context;
use crate::names;
use crate::types::{Site, Types};
use proc_macro2::TokenStream;
use pwd_grammar::declared::{Holder, Shape, variant_name};
use pwd_grammar::lower::plan::TypeId;
use quote::{format_ident, quote, quote_spanned};

/// The expression that makes a `value_type` from `values`, one for each field of an alternative.
pub(crate) fn construct(
    context: &Context<'_>,
    (rule, alternative): (usize, usize),
    value_type: TypeId,
    values: &[TokenStream],
) -> TokenStream {
    let (types, owner) = (&context.types, context.plan.owner(rule));
    let is_owned = context.grammar.asks(owner, |attributes| attributes.owned);
    let arguments = match types.shapes.of(value_type) {
        Shape::Declared(_, arguments) if is_owned => arguments,
        _ => Vec::new(),
    };
    let conversion = Conversion { types, arguments: &arguments };
    let fields = types.shapes.fields(rule, alternative);
    let parts = fields.iter().zip(values).map(|(field, value)| {
        let converted = conversion.of(&field.shape, Site::field_of(owner), value);
        let (name, value) =
            (field.name.iter().map(names::ident), converted.as_ref().unwrap_or(value));
        quote!(#(#name:)* #value)
    });
    let has_span = context.grammar.asks(owner, |attributes| attributes.span);
    let name = is_named(&fields, has_span).then(|| quote!(span:));
    let span = has_span.then(|| quote!(#name __pwd::placed(__span, __offset)));
    let parts = enclose(&fields, parts, span);
    let written = &context.grammar.rules[rule];
    let alternative = &written.alternatives[alternative];
    let name = names::ident(&context.grammar.rules[owner].name);
    let variant = variant_name(&written.value, alternative).into_iter().map(|it| names::ident(&it));
    quote_spanned!(names::at(&alternative.place)=> #name #(::#variant)* #parts)
}

/// Boxes and copies the parts of an item's value that a field holds so.
struct Conversion<'a> {
    types: &'a Types<'a>,
    /// What the parameters of an `#[owned]` type stand for.
    arguments: &'a [Shape],
}

impl Conversion<'_> {
    /// `None` if `value` is as the field wants it.
    fn of(&self, shape: &Shape, site: Site, value: &TokenStream) -> Option<TokenStream> {
        match shape {
            Shape::Copied => {
                let owned = self.types.of_shape(shape, site);
                Some(quote!(<#owned as ::core::convert::From<_>>::from(#value)))
            }
            Shape::Declared(..) => {
                self.types.is_boxed(shape, site).then(|| quote!(__pwd::Box::new(#value)))
            }
            Shape::Parameter(index) => self.of(self.arguments.get(*index)?, site.apart(), value),
            Shape::Held(holder, _, inner) => {
                let inner = self.of(inner, site.within(*holder), &quote!(__part))?;
                Some(match holder {
                    Holder::Option => quote!(::core::option::Option::map(#value, |__part| #inner)),
                    Holder::Box => quote!({ let __part = *#value; __pwd::Box::new(#inner) }),
                    Holder::Spanned => quote!({
                        let __pwd::Spanned { value: __part, span: __place } = #value;
                        __pwd::Spanned { value: #inner, span: __place }
                    }),
                    Holder::Vec => quote!(::core::iter::Iterator::collect::<__pwd::Vec<_>>(
                        ::core::iter::Iterator::map(::core::iter::IntoIterator::into_iter(#value), |__part| #inner)
                    )),
                })
            }
            Shape::Tuple(parts) => {
                let names: Vec<_> =
                    (0..parts.len()).map(|it| format_ident!("__part{it}")).collect();
                let parts = parts.iter().zip(&names);
                let parts: Vec<_> =
                    parts.map(|(part, name)| self.of(part, site, &quote!(#name))).collect();
                parts.iter().any(Option::is_some).then(|| {
                    let parts = parts.into_iter().zip(&names);
                    let parts = parts.map(|(part, name)| part.unwrap_or_else(|| quote!(#name)));
                    quote!({ let (#(#names,)*) = #value; (#(#parts,)*) })
                })
            }
            _ => None,
        }
    }
}
