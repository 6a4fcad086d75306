//! Sets the user's code among the names that it may use.

use super::Sink;
use crate::{editor, names, rewrite, tokens};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::quote;

/// A piece of the user's code, and what surrounds it.
pub(super) struct Action<'a> {
    /// An expression.
    pub code: TokenStream,
    pub value_type: &'a TokenStream,
    /// The value of `text`, for a token's action.
    pub text: Option<TokenStream>,
    /// The `let` of each binding.
    pub bindings: TokenStream,
}

impl Sink<'_> {
    /// Statements that leave the action's result in `__value`.
    ///
    /// Each name is defined only where the code uses it, or an editor may offer it. Later ones hide
    /// earlier ones: the built-in names come first, then the header's parameters, and then the bindings.
    pub(super) fn action(&self, action: Action<'_>) -> TokenStream {
        let Action { code, value_type, text, bindings } = action;
        let leaves = tokens::leaves(&code);
        let span = built_in(&leaves, "span", &quote!(__pwd::placed(__span, __offset)));
        let text = text.map(|text| built_in(&leaves, "text", &text));
        let parameters = self.parameters(&leaves);
        // A `return` gets a function to itself, so that `return Ok(value)` gives the value.
        let code = if tokens::uses(&leaves, "return").is_empty() {
            code
        } else {
            quote!(__pwd::attempt::<#value_type, _>(|| {
                let __value: #value_type = #code;
                #[allow(unreachable_code)]
                ::core::result::Result::Ok(__value)
            })?)
        };
        quote! {
            #span #text #parameters #bindings
            #[allow(clippy::diverging_sub_expression)]
            let __value: #value_type = #code;
        }
    }

    fn parameters(&self, leaves: &[TokenTree]) -> TokenStream {
        let parameters = self.context.signature.parameters.iter().enumerate();
        let used = parameters.filter(|(_, (name, _))| {
            editor::is_host() || !tokens::uses(leaves, &name.text).is_empty()
        });
        let definitions = used.map(|(index, (name, value_type))| {
            let (name, index) = (names::ident(name), Literal::usize_unsuffixed(index));
            let value = if is_mutable_reference(value_type) {
                quote!(&mut *__parameters.#index)
            } else {
                quote!({
                    #[allow(unused_imports)]
                    use __pwd::LendMutably as _;
                    __pwd::Parameter(&mut __parameters.#index).lend()
                })
            };
            quote!(#[allow(unused_variables)] let #name = #value;)
        });
        definitions.collect()
    }
}

/// Defines `name` with the hygiene of each token that uses it, whichever macro wrote that token.
pub(super) fn built_in(leaves: &[TokenTree], name: &str, value: &TokenStream) -> TokenStream {
    let offered = editor::is_host().then(Span::call_site);
    let names =
        offered.into_iter().chain(tokens::uses(leaves, name)).map(|it| Ident::new(name, it));
    quote!(#(#[allow(unused_variables)] let #names = #value;)*)
}

fn is_mutable_reference(value_type: &TokenStream) -> bool {
    matches!(rewrite::tree(value_type), syn::Type::Reference(it) if it.mutability.is_some())
}
