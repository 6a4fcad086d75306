//! Writes the plan's types as Rust.

use crate::declared::{Boxes, Needs};
use crate::names;
use crate::rewrite::{self, AsInput};
use crate::signature::Signature;
use proc_macro2::TokenStream;
use pwd_grammar::lower::plan::{Plan, Type, TypeId};
use pwd_grammar::syntax::{Grammar, RuleValue};
use quote::{ToTokens, quote, quote_spanned};

pub(crate) struct Types<'a> {
    private: &'a TokenStream,
    grammar: &'a Grammar,
    plan: &'a Plan,
    signature: &'a Signature,
    pub needs: Needs,
    pub boxes: Boxes,
    /// What stands for a type that a mistake hides.
    pub unknown: TokenStream,
}

/// Where a type is written.
#[derive(Clone, Copy)]
struct Site {
    /// The generated type that it is a field of, by its rule.
    owner: Option<usize>,
    /// Whether a reference to a generated type may need a `Box` here.
    is_inline: bool,
}

/// The type that was written on a rule or a token.
pub(crate) fn written<'g>(grammar: &'g Grammar, value_type: &Type) -> Option<&'g TokenStream> {
    match value_type {
        Type::Token(index) => grammar.tokens[*index].value_type.as_ref(),
        Type::Written(rule, _) => match &grammar.rules[*rule].value {
            RuleValue::Written(tokens) => Some(tokens),
            _ => None,
        },
        _ => None,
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
        let needs = Needs::new(grammar, plan, signature);
        let boxes = Boxes::new(plan, &needs, grammar.rules.len());
        Self { private, grammar, plan, signature, needs, boxes, unknown }
    }

    /// For the body of a function: it may have a `_`, and elide lifetimes.
    pub fn local(&self, id: TypeId) -> TokenStream {
        self.write(id, Site { owner: None, is_inline: false })
    }

    /// For a signature.
    pub fn public(&self, id: TypeId) -> TokenStream {
        rewrite::name_elided(&self.local(id), self.private, &mut AsInput)
    }

    /// For a field of the type that `owner` declares.
    pub fn field(&self, id: TypeId, owner: usize) -> TokenStream {
        let site = Site { owner: Some(owner), is_inline: true };
        rewrite::name_elided(&self.write(id, site), self.private, &mut AsInput)
    }

    fn write(&self, id: TypeId, site: Site) -> TokenStream {
        let private = self.private;
        let apart = Site { is_inline: false, ..site };
        let around = |path: TokenStream, inner: TypeId, site: Site| {
            let inner = self.write(inner, site);
            quote!(#path<#inner>)
        };
        match &self.plan.types[id] {
            Type::Unit => quote!(()),
            Type::Text => quote!(&'input ::core::primitive::str),
            Type::Span => quote!(#private::Span),
            Type::Option(inner) => around(quote!(::core::option::Option), *inner, site),
            Type::Spanned(inner) => around(quote!(#private::Spanned), *inner, site),
            Type::Vec(inner) => around(quote!(#private::Vec), *inner, apart),
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|&part| self.write(part, site));
                quote!((#(#parts),*))
            }
            token @ Type::Token(_) => written(self.grammar, token).to_token_stream(),
            Type::Written(rule, arguments) => self.with_arguments(id, *rule, arguments, apart),
            Type::Generated(rule, arguments) => {
                let generated = self.generated(*rule, arguments, apart);
                match site.owner {
                    Some(owner) if site.is_inline && self.boxes.has(owner, id) => {
                        quote!(#private::Box<#generated>)
                    }
                    _ => generated,
                }
            }
            Type::Parameter(index) => {
                let name = site.owner.and_then(|it| self.grammar.rules[it].parameters.get(*index));
                name.map_or_else(|| self.unknown.clone(), |it| names::ident(it).into_token_stream())
            }
            Type::Inferred(_) if site.owner.is_none() => quote!(_),
            Type::Inferred(_) => self.unknown.clone(),
            // It may be a token's text, so a type with such a field has `'input`, and must use it.
            Type::Unknown => {
                let unknown = &self.unknown;
                quote!((&'input (), #unknown))
            }
        }
    }

    fn with_arguments(
        &self,
        id: TypeId,
        rule: usize,
        arguments: &[TypeId],
        site: Site,
    ) -> TokenStream {
        let written = written(self.grammar, &self.plan.types[id]).to_token_stream();
        if arguments.is_empty() {
            return written;
        }
        rewrite::substitute(&written, &|word| {
            let mut pairs = self.grammar.rules[rule].parameters.iter().zip(arguments);
            let (_, &argument) = pairs.find(|(parameter, _)| parameter.text == word)?;
            Some(self.write(argument, site))
        })
    }

    fn generated(&self, rule: usize, arguments: &[TypeId], site: Site) -> TokenStream {
        let written = &self.grammar.rules[rule].name;
        let (name, place) = (names::ident(written), &written.place);
        let needs = self.needs.of(rule);
        let generics = needs.generics.iter().map(|&index| &self.signature.generics[index].argument);
        let arguments = needs.parameters.iter().map(|&index| match arguments.get(index) {
            Some(&argument) => self.write(argument, site),
            None => self.unknown.clone(),
        });
        quote_spanned!(names::at(place)=> #name<#(#generics,)* #(#arguments,)*>)
    }
}
