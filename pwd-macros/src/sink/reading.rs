//! Takes an item's value off the stacks. Children are popped last first.

use super::Sink;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use pwd_core::bytes;
use pwd_grammar::lower::plan::{Reading, Source, Take};
use quote::{ToTokens, quote, quote_spanned};

/// The variable for item `index` of a sequence.
pub(super) fn item_name(index: usize, span: Span) -> Ident {
    Ident::new(&format!("__item{index}"), span)
}

/// One value is itself, and any other number a tuple.
pub(super) fn tuple(values: &[impl ToTokens], span: Span) -> TokenStream {
    if values.len() == 1 { quote!(#(#values)*) } else { quote_spanned!(span=> (#(#values),*)) }
}

impl Sink<'_> {
    /// The text at `place`. That of a literal is the literal itself where recovery inserted it.
    pub(super) fn text(
        &self,
        place: &TokenStream,
        literal: Option<&str>,
        span: Span,
    ) -> TokenStream {
        match literal.map(|literal| self.literal(literal, span)) {
            Some(literal) => quote_spanned!(span=> __pwd::text_or(__text, #place, #literal)),
            None => quote_spanned!(span=> __pwd::text(__text, #place)),
        }
    }

    /// With bytes, `text` may be as written or [widened](bytes).
    fn literal(&self, text: &str, span: Span) -> TokenStream {
        let mut literal = match self.context.is_bytes() {
            true if text.contains(bytes::is_wide) => Literal::byte_string(&bytes::narrow(text)),
            true => Literal::byte_string(text.as_bytes()),
            false => Literal::string(text),
        };
        literal.set_span(span);
        let as_slice = self.context.is_bytes().then(|| quote_spanned!(span=> .as_slice()));
        quote!(#literal #as_slice)
    }

    /// An expression for the value of `reading`. Type errors in it are shown at `span`.
    pub(super) fn read(&self, reading: &Reading, span: Span) -> TokenStream {
        match reading {
            Reading::Child(source, take) => self.read_child(*source, take, span),
            Reading::Unit => quote_spanned!(span=> ()),
            Reading::Literal(text) => self.literal(text, span),
            Reading::Tag(name, variant) => self.context.types.tag(name, variant, span),
            Reading::Absent => quote_spanned!(span=> ::core::option::Option::None),
            Reading::Present(inner) => {
                let inner = self.read(inner, span);
                quote_spanned!(span=> ::core::option::Option::Some(#inner))
            }
            Reading::NoElements => quote_spanned!(span=> __pwd::Vec::new()),
            Reading::Sequence { parts, kept } => {
                let parts = parts.iter().enumerate().rev().map(|(index, part)| {
                    if !kept.contains(&index) {
                        return self.discard(part);
                    }
                    let (name, value) = (item_name(index, span), self.read(part, span));
                    quote!(let #name = #value;)
                });
                let names: Vec<_> = kept.iter().map(|&index| item_name(index, span)).collect();
                // A block that ended in `()` would draw a lint in the user's crate.
                let value = (!names.is_empty()).then(|| tuple(&names, span));
                quote_spanned!(span=> { #(#parts)* #value })
            }
        }
    }

    fn read_child(&self, source: Source, take: &Take, span: Span) -> TokenStream {
        let has_span = self.context.plan.spans.contains(&source);
        let pop = self
            .stack(source)
            .map(|stack| &stack.name)
            .map(|name| quote_spanned!(span=> #name.pop()));
        let (value, pop) = taken(self, take, pop, span);
        if !has_span && pop.is_none() {
            return value;
        }
        let (place, pop) = (has_span.then(|| quote!(let __place = __spans.pop();)), pop.iter());
        quote_spanned!(span=> { #place #(let _ = #pop;)* #value })
    }

    /// Statements that drop all that `reading` left.
    pub(super) fn discard(&self, reading: &Reading) -> TokenStream {
        let mut statements = TokenStream::new();
        reading.for_each_source(&mut |source| {
            let stack = self.stack(source).map(|stack| &stack.name).into_iter();
            statements.extend(quote!(#(let _ = #stack.pop();)*));
            statements.extend(self.discard_span(source));
        });
        statements
    }

    pub(super) fn discard_span(&self, source: Source) -> Option<TokenStream> {
        self.context.plan.spans.contains(&source).then(|| quote!(__spans.pop();))
    }
}

/// The value that `take` makes, and `pop` again if that is no part of it.
fn taken(
    sink: &Sink<'_>,
    take: &Take,
    pop: Option<TokenStream>,
    span: Span,
) -> (TokenStream, Option<TokenStream>) {
    let place = quote_spanned!(span=> __place);
    let placed = quote_spanned!(span=> __pwd::placed(#place, __offset));
    let value = match take {
        Take::Value => return (pop.unwrap_or_else(|| quote_spanned!(span=> ())), None),
        Take::Spanned(inner) => {
            let (value, pop) = taken(sink, inner, pop, span);
            return (quote_spanned!(span=> __pwd::Spanned { value: #value, span: #placed }), pop);
        }
        Take::Unit => quote_spanned!(span=> ()),
        Take::Literal(text) => sink.literal(text, span),
        Take::Text => sink.text(&place, None, span),
        Take::TextOr(literal) => sink.text(&place, Some(literal), span),
        Take::Span => placed,
    };
    (value, pop)
}
