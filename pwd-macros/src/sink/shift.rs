//! The arms for shifts, and the match that tells someone else's tokens apart.

use super::Sink;
use super::action::Action;
use super::reading;
use crate::expand::Context;
use crate::{names, tokens};
use proc_macro2::{Literal, TokenStream, TokenTree};
use pwd_core::table::{Token, TokenId};
use pwd_grammar::lower::plan::Source;
use pwd_grammar::syntax::{TokenBody, TokenDeclaration};
use quote::{ToTokens, quote, quote_spanned};

impl Sink<'_> {
    pub(super) fn shifts(&self, tokens: &[Token]) -> TokenStream {
        let mut only_spans = Vec::new();
        let mut arms = TokenStream::new();
        for (id, token) in (0..).zip(tokens) {
            let (source, event) = (Source::Token(id), Literal::u32_unsuffixed(id));
            let push_span = self.push_span(source);
            let declaration = declaration(self.context, id);
            match declaration.and_then(|it| Some((it, self.token_value(source, token, it)?))) {
                Some((declaration, value)) => {
                    let levels = names::lint_levels(&declaration.attributes);
                    arms.extend(quote!(#levels #event => { #push_span #value }));
                }
                None => only_spans.extend(push_span.map(|_| event)),
            }
        }
        if !only_spans.is_empty() {
            arms.extend(quote!(#(#only_spans)|* => __spans.push(__span),));
        }
        arms
    }

    /// Statements that make and push a token's value, if it has one besides its text.
    fn token_value(
        &self,
        source: Source,
        token: &Token,
        declaration: &TokenDeclaration,
    ) -> Option<TokenStream> {
        let value_type = &self.value_type(source);
        let span = names::at(&declaration.place);
        let push = self.push_value(source, span);
        let run = |code: TokenStream, text: Option<TokenStream>| {
            let action =
                self.action(Action { code, value_type, text, bindings: TokenStream::new() });
            quote!(#action #push)
        };
        let (pattern, value) = match &declaration.body {
            TokenBody::Pattern { action, .. } => {
                let text = reading::text(&quote!(__span), token.literal.as_deref(), span);
                return match action {
                    Some(code) => Some(run(code.to_token_stream(), Some(text))),
                    None => push.is_some().then(|| run(text, None)),
                };
            }
            TokenBody::Arm { pattern, value: Some(value), .. } => (pattern.clone(), value.clone()),
            // With a type and no value, the value is the token itself.
            TokenBody::Arm { .. } => {
                let whole = quote_spanned!(span=> __whole);
                push.as_ref().map(|_| (whole.clone(), whole))?
            }
        };
        // The pattern's names hide the built-in ones, so it is matched inside the action.
        let code = quote! {
            match __token {
                #[allow(unused_variables)]
                ::core::option::Option::Some(#pattern) => #value,
                _ => __pwd::out_of_step(),
            }
        };
        Some(run(code, None))
    }
}

fn declaration<'a>(context: &Context<'a>, token: TokenId) -> Option<&'a TokenDeclaration> {
    Some(&context.grammar.tokens[(*context.plan.declarations.get(token as usize)?)?])
}

/// `TokenActions::classify`.
pub(crate) fn classify(context: &Context<'_>) -> TokenStream {
    let ids = (0..).take(context.plan.declarations.len());
    let tests = ids.filter_map(|id| {
        let TokenBody::Arm { pattern, guard, .. } = &declaration(context, id)?.body else { return None };
        // A guard sees references, by default binding modes, which do not reach these patterns.
        let reference = is_reference_pattern(pattern).then(|| quote!(&));
        let (id, guard) = (Literal::u32_unsuffixed(id), guard.iter());
        Some(quote!(#reference (#pattern) if __from <= #id #(&& (#guard))* => ::core::option::Option::Some(#id),))
    });
    let token = &context.signature.token_type;
    quote! {
        #[inline]
        #[allow(unused_variables, unused_parens)]
        fn classify(__token: &#token, __from: ::core::primitive::u32) -> ::core::option::Option<::core::primitive::u32> {
            match __token {
                #(#tests)*
                _ => ::core::option::Option::None,
            }
        }
    }
}

fn is_reference_pattern(pattern: &TokenStream) -> bool {
    let first = pattern.clone().into_iter().next();
    let is_string =
        matches!(&first, Some(TokenTree::Literal(it)) if it.to_string().ends_with(['"', '#']));
    is_string || tokens::is_punct(first.as_ref(), '&')
}
