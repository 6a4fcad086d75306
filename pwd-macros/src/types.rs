//! Writes the plan's types, and the shapes of fields, as Rust.

use crate::declared::{Boxes, Needs};
use crate::names;
use crate::rewrite::{self, AsInput};
use crate::signature::{Generic, Signature};
use proc_macro2::{Ident, Span, TokenStream};
use pwd_core::table::Encoding;
use pwd_grammar::declared::{self, Declaration, Holder, Shape, Shapes, Tags};
use pwd_grammar::lower::plan::{Plan, Type, TypeId};
use pwd_grammar::syntax::{Grammar, Name, RuleValue};
use quote::{ToTokens, quote, quote_spanned};
use std::collections::BTreeMap;

pub(crate) struct Types<'a> {
    private: &'a TokenStream,
    grammar: &'a Grammar,
    plan: &'a Plan,
    signature: &'a Signature,
    pub shapes: Shapes<'a>,
    /// The type of each `enum` and `struct` rule.
    pub declarations: BTreeMap<usize, Declaration<'a>>,
    pub tags: Vec<Tags<'a>>,
    pub needs: Needs,
    boxes: Boxes,
    /// What stands for a type that a mistake hides.
    pub unknown: TokenStream,
}

/// Where a type is written.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    /// The generated type that it is a field of, by its rule.
    owner: Option<usize>,
    /// Whether a reference to a generated type may need a `Box` here.
    is_inline: bool,
}

impl Site {
    const LOCAL: Self = Self { owner: None, is_inline: false };

    pub fn field_of(owner: usize) -> Self {
        Self { owner: Some(owner), is_inline: true }
    }

    pub fn apart(self) -> Self {
        Self { is_inline: false, ..self }
    }

    pub fn within(self, holder: Holder) -> Self {
        if holder.is_inline() { self } else { self.apart() }
    }
}

impl<'a> Types<'a> {
    pub fn new(
        private: &'a TokenStream,
        grammar: &'a Grammar,
        plan: &'a Plan,
        signature: &'a Signature,
        unknown: TokenStream,
    ) -> Self {
        let (shapes, tags) = (Shapes::new(grammar, plan), declared::tags(grammar));
        let declarations = declared::declarations(grammar, plan, &shapes);
        let needs = Needs::new(&declarations, grammar.rules.len(), signature);
        let boxes = Boxes::new(&declarations, grammar.rules.len(), &needs);
        Self {
            private,
            grammar,
            plan,
            signature,
            shapes,
            declarations,
            tags,
            needs,
            boxes,
            unknown,
        }
    }

    /// For the body of a function: it may have a `_`, and elide lifetimes. A written type is given
    /// as it was written, so that rustc's errors point there.
    pub fn local(&self, id: TypeId) -> TokenStream {
        let held = |holder: Holder, inner: TypeId| {
            let (path, inner) = (self.path(holder), self.local(inner));
            quote!(#path<#inner>)
        };
        match &self.plan.types[id] {
            Type::Option(inner) => held(Holder::Option, *inner),
            Type::Spanned(inner) => held(Holder::Spanned, *inner),
            Type::Vec(inner) => held(Holder::Vec, *inner),
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|&part| self.local(part));
                quote!((#(#parts),*))
            }
            Type::Token(index) => self.grammar.tokens[*index].value_type.to_token_stream(),
            Type::Written(rule, arguments) => {
                let rule = &self.grammar.rules[*rule];
                let RuleValue::Written(written) = &rule.value else { return self.unknown.clone() };
                if arguments.is_empty() {
                    return written.clone();
                }
                rewrite::substitute(written, &|word| {
                    let mut pairs = rule.parameters.iter().zip(arguments);
                    pairs
                        .find(|(parameter, _)| parameter.text == word)
                        .map(|(_, &id)| self.local(id))
                })
            }
            _ => self.of_shape(&self.shapes.of(id), Site::LOCAL),
        }
    }

    /// For a signature.
    pub fn public(&self, id: TypeId) -> TokenStream {
        rewrite::name_elided(&self.local(id), self.private, &mut AsInput)
    }

    /// For a field of the type that `owner` declares.
    pub fn field(&self, shape: &Shape, owner: usize) -> TokenStream {
        rewrite::name_elided(
            &self.of_shape(shape, Site::field_of(owner)),
            self.private,
            &mut AsInput,
        )
    }

    pub fn span(&self) -> TokenStream {
        self.of_shape(&Shape::Span, Site::LOCAL)
    }

    /// The value `name::variant`.
    pub fn tag(&self, name: &str, variant: &str, span: Span) -> TokenStream {
        let (name, variant) = (names::spelled(name, span), names::spelled(variant, span));
        quote_spanned!(span=> #name::#variant)
    }

    /// The header's generics that the type of `rule` takes.
    pub fn generics_of(&self, rule: usize) -> Vec<Generic> {
        self.needs.of(rule).generics.iter().map(|&it| self.signature.generics[it].clone()).collect()
    }

    /// The parameters of `rule` that its type takes, after those.
    pub fn parameters_of(&self, rule: usize) -> Vec<Ident> {
        let (needed, all) = (&self.needs.of(rule).parameters, &self.grammar.rules[rule].parameters);
        needed.iter().filter_map(|&index| all.get(index)).map(names::ident).collect()
    }

    pub fn is_boxed(&self, reference: &Shape, site: Site) -> bool {
        site.is_inline && site.owner.is_some_and(|it| self.boxes.has(it, reference, &self.needs))
    }

    pub fn of_shape(&self, shape: &Shape, site: Site) -> TokenStream {
        let (private, unknown) = (self.private, &self.unknown);
        let or_unknown = |name: Option<&Name>| {
            name.map_or_else(|| unknown.clone(), |it| names::ident(it).into_token_stream())
        };
        match shape {
            Shape::Text if self.grammar.encoding == Encoding::Bytes => {
                quote!(&'input [::core::primitive::u8])
            }
            Shape::Text => quote!(&'input ::core::primitive::str),
            Shape::Copied => quote!(#private::String),
            Shape::Span => quote!(#private::Span),
            Shape::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.of_shape(part, site));
                quote!((#(#parts,)*))
            }
            Shape::Held(holder, path, inner) => {
                let path = path.clone().unwrap_or_else(|| self.path(*holder));
                let inner = self.of_shape(inner, site.within(*holder));
                quote!(#path<#inner>)
            }
            Shape::Declared(rule, arguments) => {
                let declared = self.declared(*rule, arguments, site.apart());
                if self.is_boxed(shape, site) { quote!(#private::Box<#declared>) } else { declared }
            }
            Shape::Tag(name) => {
                or_unknown(self.tags.iter().map(|it| it.name).find(|it| it.text == *name))
            }
            Shape::Parameter(index) => {
                or_unknown(site.owner.and_then(|it| self.grammar.rules[it].parameters.get(*index)))
            }
            Shape::Written(written, arguments) => rewrite::substitute(written, &|word| {
                let (_, argument) = arguments.iter().find(|(name, _)| name == word)?;
                Some(self.of_shape(argument, site.apart()))
            }),
            Shape::Inferred if site.owner.is_none() => quote!(_),
            Shape::Inferred => unknown.clone(),
            // It may be a token's text, so a type with such a field has `'input`, and must use it.
            Shape::Unknown => quote!((&'input (), #unknown)),
        }
    }

    fn path(&self, holder: Holder) -> TokenStream {
        let private = self.private;
        match holder {
            Holder::Option => quote!(::core::option::Option),
            Holder::Vec => quote!(#private::Vec),
            Holder::Box => quote!(#private::Box),
            Holder::Spanned => quote!(#private::Spanned),
        }
    }

    fn declared(&self, rule: usize, arguments: &[Shape], site: Site) -> TokenStream {
        let written = &self.grammar.rules[rule].name;
        let (name, place) = (names::ident(written), &written.place);
        let needs = self.needs.of(rule);
        let generics = needs.generics.iter().map(|&index| &self.signature.generics[index].argument);
        let arguments = needs.parameters.iter().map(|&index| match arguments.get(index) {
            Some(argument) => self.of_shape(argument, site),
            None => self.unknown.clone(),
        });
        quote_spanned!(names::at(place)=> #name<#(#generics,)* #(#arguments,)*>)
    }
}
