//! The arms for shifts.

use super::Sink;
use super::action::Action;
use super::arm;
use crate::expand::Context;
use crate::names;
use proc_macro2::{Literal, TokenStream};
use pwd_core::table::{Matcher, Token, TokenId};
use pwd_grammar::lower::plan::Source;
use pwd_grammar::syntax::{TokenBody, TokenDeclaration};
use quote::{ToTokens, quote, quote_spanned};
use std::collections::BTreeSet;

impl Sink<'_> {
    pub(super) fn shifts(&self, tokens: &[Token]) -> TokenStream {
        let mut only_spans = Vec::new();
        let mut arms = TokenStream::new();
        for (id, token) in (0..).zip(tokens) {
            let (source, shift) = (Source::Token(id), Literal::u32_unsuffixed(id));
            let tied = self.context.plan.tie_readings.get(&id).into_iter();
            let tied = tied.map(|&it| Literal::usize_unsuffixed(tokens.len() + it as usize));
            let event = quote!(#shift #(| #tied)*);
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

    /// The arm of each `skip` that has an action.
    pub(super) fn skips(&self, matchers: &[Matcher]) -> TokenStream {
        let actions: BTreeSet<u32> = matchers.iter().filter_map(|matcher| matcher.action).collect();
        let arms = actions.into_iter().filter_map(|number| {
            let declaration = &self.context.grammar.tokens[number as usize];
            let TokenBody::Pattern { action: Some(code), .. } = &declaration.body else {
                return None;
            };
            let text = Some(self.text(&quote!(__span), None, names::at(&declaration.place)));
            let (code, bindings) = (code.to_token_stream(), TokenStream::new());
            let action = self.action(Action { code, value_type: &quote!(()), text, bindings });
            let levels = names::lint_levels(&declaration.attributes);
            let event = Literal::u32_unsuffixed(u32::MAX - number);
            Some(quote!(#levels #event => { #action }))
        });
        arms.collect()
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
        let (pattern, guard, value) = match &declaration.body {
            TokenBody::Pattern { action, .. } => {
                let text = self.text(&quote!(__span), token.literal.as_deref(), span);
                return match action {
                    Some(code) => Some(run(code.to_token_stream(), Some(text))),
                    None => push.is_some().then(|| run(text, None)),
                };
            }
            TokenBody::Arm { pattern, guard, value: Some(value) } => {
                (pattern.clone(), guard.as_ref(), value.clone())
            }
            // With a type and no value, the value is the token itself.
            TokenBody::Arm { .. } => {
                let whole = quote_spanned!(span=> __whole);
                push.as_ref().map(|_| (whole.clone(), None, whole))?
            }
        };
        // The pattern's names hide the built-in ones, so it is matched inside the action.
        let code = arm::value(&pattern, guard, &value);
        Some(run(code, None))
    }
}

pub(super) fn declaration<'a>(
    context: &Context<'a>,
    token: TokenId,
) -> Option<&'a TokenDeclaration> {
    Some(&context.grammar.tokens[(*context.plan.declarations.get(token as usize)?)?])
}
