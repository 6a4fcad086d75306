//! The body of `__run` for a grammar with mistakes.
//!
//! It keeps the actions, so that what they import is still used and an editor still works in them.

use super::Sink;
use super::action::Action;
use crate::{editor, names};
use proc_macro2::{Group, TokenStream};
use pwd_grammar::lower::plan::TypedAction;
use pwd_grammar::syntax::{Alternative, Binding, Ending, Rule, RuleValue, TokenBody};
use quote::{ToTokens, quote};
use std::collections::HashSet;

impl Sink<'_> {
    pub(super) fn stub(&self) -> TokenStream {
        if !self.context.keeps_code {
            return quote!(__pwd::out_of_step());
        }
        let grammar = self.context.grammar;
        let of_tokens = grammar.tokens.iter().filter_map(|token| match &token.body {
            TokenBody::Pattern { action, .. } => Some(self.untyped(action.as_ref()?, None)),
            TokenBody::Arm { .. } => None,
        });
        if editor::is_host() {
            let of_rules = self.context.plan.actions.iter().map(|it| self.typed(it));
            return quote!(#(#of_tokens)* #(#of_rules)* __pwd::out_of_step());
        }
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
        let items = alternative.iter().flat_map(|alternative| &alternative.items);
        let names = items.filter_map(|item| Some(names::ident(&item.binding.as_ref()?.name)));
        let text = alternative.is_none().then(|| match self.context.is_bytes() {
            true => quote!(b"".as_slice()),
            false => quote!(""),
        });
        self.never_called(code, text, quote!(#(let #names = __unknown;)*))
    }

    /// An action whose bindings have their types. rustc is not given these, since a mistake in the
    /// grammar may have made them wrong.
    fn typed(&self, TypedAction { code, bindings }: &TypedAction) -> TokenStream {
        let bindings = bindings.iter().map(|(Binding { name, mutable }, id)| {
            let (name, mutable) = (names::ident(name), mutable.then(|| quote!(mut)));
            let value_type = self.context.types.local(*id);
            quote!(let #mutable #name = __pwd::Stack::<#value_type>::new().pop();)
        });
        self.never_called(code, None, bindings.collect())
    }

    fn never_called(
        &self,
        code: &Group,
        text: Option<TokenStream>,
        bindings: TokenStream,
    ) -> TokenStream {
        let unknown = &self.context.types.unknown;
        let action = self.action(Action {
            code: code.to_token_stream(),
            value_type: unknown,
            text,
            bindings,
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
