//! The match arms that stand for someone else's tokens.

use super::guards;
use super::shift::declaration;
use crate::expand::Context;
use crate::{signature, tokens};
use proc_macro2::{Ident, Literal, TokenStream};
use pwd_grammar::syntax::TokenBody;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, Lit, Pat, parse_quote};

/// `__classify`, which is `TokenActions::classify`. It takes the parameters only if a guard needs them.
pub(super) fn classify(context: &Context<'_>) -> TokenStream {
    let ids = (0..).take(context.plan.declarations.len());
    let tests = ids.filter_map(|id| {
        let TokenBody::Arm { pattern, guard, .. } = &declaration(context, id)?.body else {
            return None;
        };
        let (pattern, id) = (by_reference(pattern), Literal::u32_unsuffixed(id));
        let guard = guard.iter().map(conjunct);
        Some(quote!(#pattern if __from <= #id #(&& #guard)* => ::core::option::Option::Some(#id),))
    });
    let signature = context.signature;
    let (token, tuple) = (&signature.token_type, signature.tuple());
    let declarations = signature::declarations(&signature.generics);
    let clause = signature.where_clause(&signature.generics);
    let argument = guards::need_entry(context).then(|| quote!(__parameters: &#tuple,));
    let parameters = guards::parameters(context);
    quote! {
        #[inline]
        #[allow(unused_variables, unused_parens, clippy::extra_unused_lifetimes, clippy::extra_unused_type_parameters)]
        fn __classify<#declarations>(
            #argument
            __token: &#token,
            __from: ::core::primitive::u32,
        ) -> ::core::option::Option<::core::primitive::u32> #clause {
            #parameters
            match __token {
                #(#tests)*
                _ => ::core::option::Option::None,
            }
        }
    }
}

/// An expression for `value`, with the names that the arm binds. `__token` is known to match.
pub(super) fn value(
    pattern: &TokenStream,
    guard: Option<&TokenStream>,
    value: &TokenStream,
) -> TokenStream {
    let bound = guard.map(let_patterns).unwrap_or_default();
    let Some(mut moved) = tree(pattern).filter(|_| !bound.is_empty()) else {
        return matched(&quote!(__token), pattern, None, value);
    };
    // The guard runs again for what its `let` binds, which may borrow from the token. So only the
    // parts that the value names are moved out of it.
    let mut hidden = Names::default();
    bound.into_iter().for_each(|mut pattern| hidden.visit_pat_mut(&mut pattern));
    let leaves = tokens::leaves(value);
    let is_wanted = |name: &Ident| {
        !hidden.0.contains(name) && !tokens::uses(&leaves, &name.unraw().to_string()).is_empty()
    };
    Unbind(&is_wanted).visit_pat_mut(&mut moved);
    let value = matched(&quote!(__token), &moved.into_token_stream(), None, value);
    matched(&quote!(__token.as_ref()), &by_reference(pattern), guard, &value)
}

fn matched(
    token: &TokenStream,
    pattern: &TokenStream,
    guard: Option<&TokenStream>,
    value: &TokenStream,
) -> TokenStream {
    let guard = guard.iter();
    quote! {
        match #token {
            #[allow(unused_variables, unused_parens)]
            ::core::option::Option::Some(#pattern) #(if #guard)* => #value,
            _ => __pwd::out_of_step(),
        }
    }
}

fn tree(pattern: &TokenStream) -> Option<Pat> {
    Pat::parse_multi_with_leading_vert.parse2(pattern.clone()).ok()
}

/// The pattern for a reference to the token. Default binding modes give a guard references, but do
/// not reach a pattern that is a reference itself.
fn by_reference(pattern: &TokenStream) -> TokenStream {
    fn is_reference(pattern: &Pat) -> bool {
        match pattern {
            Pat::Reference(_)
            | Pat::Lit(syn::PatLit { lit: Lit::Str(_) | Lit::ByteStr(_), .. }) => true,
            Pat::Paren(inner) => is_reference(&inner.pat),
            Pat::Ident(syn::PatIdent { subpat: Some((_, inner)), .. }) => is_reference(inner),
            Pat::Or(choice) => choice.cases.iter().any(is_reference),
            _ => false,
        }
    }
    let reference = tree(pattern).filter(is_reference).map(|_| quote!(&));
    quote!(#reference (#pattern))
}

/// A guard as the operand of an `&&`, where a `let` cannot be in parentheses.
fn conjunct(guard: &TokenStream) -> TokenStream {
    if let_patterns(guard).is_empty() { quote!((#guard)) } else { guard.clone() }
}

/// The patterns of the `let`s in a guard's chain of `&&`.
fn let_patterns(guard: &TokenStream) -> Vec<Pat> {
    let (mut pending, mut patterns) = (Vec::from_iter(syn::parse2(guard.clone())), Vec::new());
    while let Some(operand) = pending.pop() {
        match operand {
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                pending.extend([*both.left, *both.right])
            }
            Expr::Let(binding) => patterns.push(*binding.pat),
            _ => {}
        }
    }
    patterns
}

/// The names that patterns bind.
#[derive(Default)]
struct Names(Vec<Ident>);

impl VisitMut for Names {
    fn visit_pat_ident_mut(&mut self, binding: &mut syn::PatIdent) {
        self.0.push(binding.ident.clone());
        visit_mut::visit_pat_ident_mut(self, binding);
    }
}

/// Takes all bindings out of a pattern, but those that the function wants.
struct Unbind<'a>(&'a dyn Fn(&Ident) -> bool);

impl VisitMut for Unbind<'_> {
    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        visit_mut::visit_pat_mut(self, pattern);
        if let Pat::Ident(binding) = pattern
            && !self.0(&binding.ident)
        {
            *pattern = binding.subpat.take().map_or_else(|| parse_quote!(_), |(_, inner)| *inner);
        }
    }

    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        self.visit_pat_mut(&mut field.pat);
        if !matches!(*field.pat, Pat::Ident(_)) {
            field.colon_token.get_or_insert_default();
        }
    }
}
