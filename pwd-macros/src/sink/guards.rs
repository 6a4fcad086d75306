//! The `if` guards of tokens, as one function. It sees shared references to the parameters.
//!
//! Where a guard names a parameter, `__run` keeps the parameters in a `RefCell`: the lexer asks a
//! guard only between two events, so the actions never hold them then.

use super::action::built_in;
use crate::expand::Context;
use crate::{names, rewrite, signature, tokens};
use proc_macro2::{Literal, TokenStream};
use pwd_grammar::syntax::{TokenBody, TokenDeclaration};
use quote::quote;

fn guard(token: &TokenDeclaration) -> Option<&TokenStream> {
    match &token.body {
        TokenBody::Pattern { .. } => token.overlap.condition.as_ref(),
        TokenBody::Arm { guard, .. } => guard.as_ref(),
    }
}

/// Whether a guard names one of the header's parameters or generics, and so needs an entry.
pub(crate) fn need_entry(context: &Context<'_>) -> bool {
    let signature = context.signature;
    let parameters = signature.parameters.iter().map(|(name, _)| name.text.as_str());
    let names = parameters.chain(signature.generics.iter().map(|generic| generic.word.as_str()));
    let mut guards = context.grammar.tokens.iter().filter_map(guard).map(tokens::leaves);
    guards.any(|leaves| names.clone().any(|name| !tokens::uses(&leaves, name).is_empty()))
}

/// The `let` of each parameter that some guard names.
pub(super) fn parameters(context: &Context<'_>) -> TokenStream {
    let guards = context.grammar.tokens.iter().filter_map(guard);
    let leaves: Vec<_> = guards.flat_map(tokens::leaves).collect();
    let parameters = context.signature.parameters.iter().enumerate();
    let used = parameters.filter(|(_, (name, _))| !tokens::uses(&leaves, &name.text).is_empty());
    let definitions = used.map(|(index, (name, value_type))| {
        let (name, index) = (names::ident(name), Literal::usize_unsuffixed(index));
        let through =
            matches!(rewrite::tree(value_type), syn::Type::Reference(_)).then(|| quote!(*));
        quote!(#[allow(unused_variables)] let #name = &#through __parameters.#index;)
    });
    definitions.collect()
}

/// The path of `__guards`, or of `__classify` for someone else's tokens.
pub(crate) fn path(context: &Context<'_>) -> TokenStream {
    let generics = context.signature.generics.iter().filter(|it| !it.is_lifetime());
    let types = generics.map(|it| &it.argument);
    match context.signature.token_type {
        Some(_) => quote!(__classify::<#(#types),*>),
        None => quote!(__guards::<#(#types),*>),
    }
}

/// `__guards`, for a grammar that reads text and has any.
pub(super) fn function(context: &Context<'_>) -> Option<TokenStream> {
    let signature = context.signature;
    let arms = context.plan.conditions.iter().enumerate().filter_map(|(number, &index)| {
        let token = &context.grammar.tokens[index];
        let (number, guard) = (Literal::usize_unsuffixed(number), guard(token)?);
        let matched =
            if context.is_bytes() { quote!(&*__pwd::narrow(__text)) } else { quote!(__text) };
        let text = built_in(&tokens::leaves(guard), "text", &matched);
        let (levels, parameters) = (names::lint_levels(&token.attributes), parameters(context));
        Some(quote!(#levels #number => { #text #parameters if #guard { return true; } }))
    });
    let (generics, parameters, clause) = match need_entry(context) {
        true => {
            let (generics, tuple) = (signature.of_entry(), signature.tuple());
            (
                signature::declarations(generics),
                quote!(__parameters: &#tuple,),
                signature.where_clause(generics),
            )
        }
        false => Default::default(),
    };
    (!context.plan.conditions.is_empty()).then(|| {
        // In a grammar with mistakes, a guard may name a parameter that was lost.
        let arms = arms.filter(|_| context.keeps_code);
        quote! {
            #[allow(dead_code, unused_parens, clippy::single_match, clippy::collapsible_match)]
            fn __guards<#generics>(
                #parameters
                __number: ::core::primitive::u32,
                __text: &::core::primitive::str,
            ) -> ::core::primitive::bool #clause {
                match __number {
                    #(#arms)*
                    _ => {}
                }
                false
            }
        }
    })
}
