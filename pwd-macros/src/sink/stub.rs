//! The body of `__run` for a grammar with mistakes.
//!
//! It keeps the actions, so that what they import is still used and an editor still works in them.

use super::Sink;
use super::action::Action;
use crate::names;
use proc_macro2::{Group, TokenStream};
use pwd_grammar::syntax::{Alternative, Ending, Rule, RuleValue, TokenBody};
use quote::{ToTokens, quote};
use std::collections::HashSet;

impl Sink<'_> {
    pub(super) fn stub(&self) -> TokenStream {
        if !self.context.is_whole {
            return quote!(__pwd::out_of_step());
        }
        let grammar = self.context.grammar;
        let of_tokens = grammar.tokens.iter().filter_map(|token| match &token.body {
            TokenBody::Pattern { action, .. } => Some(self.untyped(action.as_ref()?, None)),
            TokenBody::Arm { .. } => None,
        });
        let may_act = |rule: &&Rule| matches!(rule.value, RuleValue::Unit | RuleValue::Written(_));
        let alternatives = grammar.rules.iter().filter(may_act).flat_map(Rule::all_alternatives);
        let of_rules = alternatives.filter_map(|alternative| match &alternative.ending {
            Ending::Action(code) if !binds_twice(alternative) => {
                Some(self.untyped(code, Some(alternative)))
            }
            _ => None,
        });
        quote!(#(#of_tokens)* #(#of_rules)* __pwd::out_of_step())
    }

    /// The action of an alternative, or else of a token, with every type unknown.
    fn untyped(&self, code: &Group, alternative: Option<&Alternative>) -> TokenStream {
        let unknown = &self.context.types.unknown;
        let items = alternative.iter().flat_map(|alternative| &alternative.items);
        let names = items.filter_map(|item| Some(names::ident(&item.binding.as_ref()?.name)));
        let action = self.action(Action {
            code: code.to_token_stream(),
            value_type: unknown,
            text: alternative.is_none().then(|| quote!("")),
            bindings: quote!(#(let #names = __unknown;)*),
        });
        quote! {
            let _ = |__span: __pwd::Span, __offset: ::core::primitive::usize, __unknown: #unknown| {
                #action
                ::core::result::Result::<(), __pwd::ActionError>::Ok(())
            };
        }
    }
}

/// Its action then most likely uses the name that was meant, which would be a second error.
fn binds_twice(alternative: &Alternative) -> bool {
    let mut seen = HashSet::new();
    let mut bindings = alternative.items.iter().filter_map(|item| item.binding.as_ref());
    bindings.any(|binding| !seen.insert(&binding.name.text))
}
