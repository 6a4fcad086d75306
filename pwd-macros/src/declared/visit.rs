//! The traits that `#[visit]` asks for.

use super::{distinct, pattern, rules, tags};
use crate::expand::Context;
use crate::names;
use crate::signature::{self, Generic};
use proc_macro2::{Ident, Literal, TokenStream};
use pwd_grammar::check::snake_case;
use pwd_grammar::declared::{Holder, Shape, Variant};
use quote::{format_ident, quote};
use std::collections::BTreeSet;

pub(super) fn emit(context: &Context<'_>) -> TokenStream {
    let shared = Visitor { context, reference: quote!(&) }.declaration("Visit", "Visits");
    let unique = Visitor { context, reference: quote!(&mut) }
        .declaration("VisitMut", "Visits, and may change,");
    quote!(#shared #unique)
}

struct Visitor<'a> {
    context: &'a Context<'a>,
    /// `&` or `&mut`
    reference: TokenStream,
}

fn method(verb: &str, type_name: &str) -> Ident {
    format_ident!("{verb}_{}", snake_case(pwd_grammar::syntax::unqualified(type_name)))
}

/// The function that visits the values of a generic type's parameter.
fn callback(parameter: usize) -> Ident {
    format_ident!("visit_{parameter}")
}

impl Visitor<'_> {
    /// The trait has the header's types and constants that the tree needs. Lifetimes are each
    /// method's own, so that a visitor need not name any.
    fn declaration(&self, suffix: &str, verb: &str) -> TokenStream {
        let Context { header, signature, types, .. } = self.context;
        let needed = rules(self.context).flat_map(|rule| &types.needs.of(rule).generics);
        let needed = BTreeSet::from_iter(needed).into_iter().map(|&it| &signature.generics[it]);
        let generics: Vec<Generic> = needed.filter(|it| !it.is_lifetime()).cloned().collect();
        let (declarations, clause) =
            (signature::declarations(&generics), signature.where_clause(&generics));
        let of_rules = rules(self.context).map(|rule| self.of_rule(rule));
        let of_tags = tags(self.context).map(|tags| {
            let name = names::ident(tags.name);
            self.methods(&tags.name.text, &quote!(), &quote!(#name), &[], &quote!(), &quote!())
        });
        let (grammar, visibility) = (&header.name.text, &header.visibility);
        let name =
            Ident::new(&format!("{grammar}{suffix}"), names::declared_at(&header.name.place));
        let docs = format!(
            "{verb} the trees of [`{grammar}`].\n\nOverride a `visit_` method to see each node of \
             its type, and call the `walk_` method from it to go on to the node's children."
        );
        quote! {
            #[doc = #docs]
            #[allow(dead_code, unused_variables)]
            #visibility trait #name<#declarations> #clause {
                #(#of_rules)*
                #(#of_tags)*
            }
        }
    }

    fn of_rule(&self, index: usize) -> TokenStream {
        let Context { grammar, signature, types, .. } = self.context;
        let (rule, reference) = (&grammar.rules[index], &self.reference);
        let generics = types.generics_of(index);
        let lifetimes = generics.iter().filter(|it| it.is_lifetime()).map(|it| &it.argument);
        let indices = &types.needs.of(index).parameters;
        let parameters = types.parameters_of(index);
        let callbacks = indices.iter().zip(&parameters).map(|(&index, name)| {
            (callback(index), quote!(&dyn ::core::ops::Fn(&mut Self, #reference #name)))
        });
        let (name, arguments) = (names::ident(&rule.name), signature::arguments(&generics));
        let variants = &types.declarations[&index].variants;
        let arms = variants.iter().map(|variant| self.arm(index, variant));
        let walk = (!variants.is_empty() && !rule.alternatives.is_empty())
            .then(|| quote!(match node { #(#arms)* }));
        self.methods(
            &rule.name.text,
            &quote!(#(#lifetimes,)* #(#parameters,)*),
            &quote!(#name<#arguments #(#parameters,)*>),
            &callbacks.collect::<Vec<_>>(),
            &signature.where_clause(&generics),
            &quote!(#walk),
        )
    }

    fn methods(
        &self,
        name: &str,
        generics: &TokenStream,
        node_type: &TokenStream,
        callbacks: &[(Ident, TokenStream)],
        clause: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let (visit, walk, reference) =
            (method("visit", name), method("walk", name), &self.reference);
        let visit_docs = format!("Called for each [`{name}`]. By default it calls `{walk}`.");
        let walk_docs = format!("Visits the children of a [`{name}`], in the order of its fields.");
        let (callbacks, types): (Vec<_>, Vec<_>) = callbacks.iter().cloned().unzip();
        let signature = quote!(<#generics>(&mut self, node: #reference #node_type #(, #callbacks: #types)*) #clause);
        quote! {
            #[doc = #visit_docs]
            fn #visit #signature {
                self.#walk(node #(, #callbacks)*);
            }
            #[doc = #walk_docs]
            fn #walk #signature {
                let __visitor = self;
                #body
            }
        }
    }

    fn arm(&self, rule: usize, variant: &Variant<'_>) -> TokenStream {
        let (mut members, mut visits) = (Vec::new(), Vec::new());
        for (index, field) in distinct(variant.fields()).enumerate() {
            let value = format_ident!("__field{index}");
            let Some(visit) = self.visit(&field.shape, &quote!(#value)) else { continue };
            let member = field.name.as_ref().map(names::ident).map(syn::Member::from);
            let member = member.unwrap_or_else(|| index.into());
            members.push(quote!(#member: #value,));
            visits.push(visit);
        }
        let pattern = pattern(self.context, rule, variant, &members.into_iter().collect());
        quote!(#pattern => { #(#visits)* })
    }

    /// Statements that visit the nodes in `value`, a reference to this shape, if it can have any.
    /// Coercion sees through the `Box` round a node.
    fn visit(&self, shape: &Shape, value: &TokenStream) -> Option<TokenStream> {
        let reference = &self.reference;
        match shape {
            Shape::Tag(name) => {
                let visit = method("visit", name);
                Some(quote!(Self::#visit(__visitor, #value);))
            }
            Shape::Declared(rule, arguments) => {
                let visit = method("visit", &self.context.grammar.rules[*rule].name.text);
                let bodies = self.context.types.needs.of(*rule).parameters.iter().map(|&index| {
                    arguments.get(index).and_then(|argument| self.visit(argument, &quote!(__part)))
                });
                Some(
                    quote!(Self::#visit(__visitor, #value #(, &|__visitor, __part| { #bodies })*);),
                )
            }
            Shape::Parameter(index) => {
                let callback = callback(*index);
                Some(quote!(#callback(__visitor, #value);))
            }
            Shape::Held(holder, _, inner) => {
                let visit = self.visit(inner, &quote!(__part))?;
                Some(match holder {
                    Holder::Option => {
                        quote!(if let ::core::option::Option::Some(__part) = #value { #visit })
                    }
                    Holder::Vec => quote!(for __part in #value { #visit }),
                    Holder::Box => quote!({ let __part = #reference **#value; #visit }),
                    Holder::Spanned => quote!({ let __part = #reference #value.value; #visit }),
                })
            }
            Shape::Tuple(parts) => {
                let visits = parts.iter().enumerate().filter_map(|(index, part)| {
                    let (index, visit) =
                        (Literal::usize_unsuffixed(index), self.visit(part, &quote!(__part))?);
                    Some(quote!({ let __part = #reference #value.#index; #visit }))
                });
                visits.reduce(|before, next| quote!(#before #next))
            }
            _ => None,
        }
    }
}
