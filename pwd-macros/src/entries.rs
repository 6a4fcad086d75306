//! The entry functions, and the actions that they give the runtime.

use crate::expand::Context;
use crate::sink::{self, Sink};
use crate::{names, rewrite, signature};
use proc_macro2::{Literal, TokenStream};
use pwd_grammar::check::snake_case;
use pwd_grammar::lower::plan::TypeId;
use quote::quote;
use std::collections::HashSet;

/// `__Actions`, its `impl` for each type that an entry gives, and the functions.
pub(crate) fn emit(context: &Context<'_>, sink: &Sink<'_>) -> TokenStream {
    let generics = context.signature.of_entry();
    let declarations = signature::declarations(generics);
    let (clause, parameters) =
        (context.signature.where_clause(generics), context.signature.tuple());
    let markers = generics.iter().filter_map(|generic| generic.marker.as_ref());
    let results = sink.results.iter().enumerate();
    let implementations = results.map(|(index, &result)| implementation(context, index, result));

    let mut seen = HashSet::new();
    let entries = context.plan.entries.iter();
    let functions = entries.filter_map(|&(rule, source)| {
        let name =
            snake_case(pwd_grammar::syntax::unqualified(&context.grammar.rules[rule].name.text));
        let index = sink.result_index(source);
        let actions = actions_type(context, index, sink.results[index]);
        seen.insert(name.clone()).then(|| function(context, rule, &name, &actions))
    });
    let (name, clone, gives) = (names::ident(&context.header.name), clone(context), gives(context));
    quote! {
        #[doc(hidden)]
        #[allow(dead_code)]
        pub struct __Actions<#declarations const __RESULT: ::core::primitive::usize, __Value> #clause {
            parameters: #parameters,
            marker: ::core::marker::PhantomData<(#(#markers,)* __Value,)>,
        }
        #clone
        #gives
        #(#implementations)*
        #[allow(dead_code, private_interfaces, private_bounds)]
        impl #name {
            #(#functions)*
        }
    }
}

/// An entry is `Clone` if its parameters are. The `for` lets that bound be false.
fn clone(context: &Context<'_>) -> TokenStream {
    let generics = context.signature.of_entry();
    let (declarations, arguments) =
        (signature::declarations(generics), signature::arguments(generics));
    let (clause, parameters) =
        (context.signature.where_clause(generics), context.signature.tuple());
    quote! {
        impl<#declarations const __RESULT: ::core::primitive::usize, __Value> ::core::clone::Clone
            for __Actions<#arguments __RESULT, __Value>
            #clause for<'__any> #parameters: ::core::clone::Clone
        {
            fn clone(&self) -> Self {
                Self { parameters: ::core::clone::Clone::clone(&self.parameters), marker: self.marker }
            }
        }
    }
}

/// Reads the value's type off the last argument of `__Actions`. An `impl` that named it would have
/// to be no more public than it is, and a `pub grammar` may give values of a private type.
fn gives(context: &Context<'_>) -> TokenStream {
    let generics = context.signature.of_entry();
    let (declarations, arguments) =
        (signature::declarations(generics), signature::arguments(generics));
    let clause = context.signature.where_clause(generics);
    quote! {
        impl<'__text, #declarations const __RESULT: ::core::primitive::usize, __Function, __Value>
            __pwd::Gives<'__text> for __Actions<#arguments __RESULT, __Function>
            #clause __Function: ::core::ops::FnOnce(&'__text ()) -> __Value
        {
            type Value = __Value;
        }
    }
}

/// Its last argument is a function from the text's lifetime to the value's type.
fn actions_type(context: &Context<'_>, index: usize, result: Option<TypeId>) -> TokenStream {
    let arguments = signature::arguments(context.signature.of_entry());
    let is_free = !context.signature.is_tied_to_input;
    let value = rewrite::substitute(&value_type(context, result), &|word| {
        (is_free && word == signature::INPUT).then(|| quote!('__any))
    });
    let index = Literal::usize_unsuffixed(index);
    quote!(__Actions<#arguments #index, for<'__any> fn(&'__any ()) -> #value>)
}

fn value_type(context: &Context<'_>, result: Option<TypeId>) -> TokenStream {
    result.map_or_else(|| quote!(()), |id| context.types.public(id))
}

fn implementation(context: &Context<'_>, index: usize, result: Option<TypeId>) -> TokenStream {
    let signature = context.signature;
    let declarations = signature::declarations(&signature.generics);
    let clause = signature.where_clause(&signature.generics);
    let (actions, value) = (actions_type(context, index, result), value_type(context, result));
    let types = signature.generics.iter().filter(|it| !it.is_lifetime()).map(|it| &it.argument);
    let run = quote!(__run::<#(#types,)* __D>);
    let index = Literal::usize_unsuffixed(index);
    let take =
        result.map_or_else(|| quote!(|_| ()), |_| quote!(|mut __stacks| __stacks.#index.pop()));
    let built = quote!(::core::result::Result<#value, __D::Error>);
    let Some(token) = &signature.token_type else {
        let text = if signature.needs_input(&value) { quote!(Lent) } else { quote!(Copied) };
        let input = context.input_type();
        let own = signature::declarations(signature.of_entry());
        let own_clause = signature.where_clause(signature.of_entry());
        return quote! {
            impl<#own> __pwd::Needs for #actions #own_clause {
                type Text = __pwd::#text;
            }
            impl<#declarations> __pwd::Actions<'input> for #actions #clause {
                #[inline]
                fn build<__D: __pwd::Driver>(&mut self, __text: #input, __driver: __D) -> #built {
                    #run(&mut self.parameters, __text, __driver).map(#take)
                }
            }
        };
    };
    let classify = sink::guards::path(context);
    let sees_actions = sink::guards::need_entry(context);
    let parameters = sees_actions.then(|| quote!(&self.parameters,));
    quote! {
        impl<#declarations> __pwd::TokenActions<#token> for #actions #clause {
            const GUARDS_SEE_ACTIONS: ::core::primitive::bool = #sees_actions;
            #[inline]
            fn classify(&self, __token: &#token, __from: ::core::primitive::u32) -> ::core::option::Option<::core::primitive::u32> {
                #classify(#parameters __token, __from)
            }
            #[inline]
            fn build<__D: __pwd::TokenDriver<#token>>(&mut self, __driver: __D) -> #built {
                #run(&mut self.parameters, __driver).map(#take)
            }
        }
    }
}

fn function(context: &Context<'_>, index: usize, name: &str, actions: &TokenStream) -> TokenStream {
    let (signature, rule) = (context.signature, &context.grammar.rules[index]);
    let docs =
        names::docs(&rule.attributes, &format!("A parser for the rule `{}`.", rule.name.text));
    let is_type = rule.declares_type();
    let markers = (!is_type).then(|| names::markers(&rule.attributes));
    let visibility = if rule.visibility.is_empty() { &quote!(pub) } else { &rule.visibility };
    let name = names::function(name, names::declared_at(&rule.name.place));
    let declarations = signature::declarations(signature.of_entry());
    let clause = signature.where_clause(signature.of_entry());
    let parameters = signature.parameter_names();
    let types = signature.parameters.iter().map(|(_, value_type)| value_type);
    let (entry, make, guards) = match &signature.token_type {
        Some(token) => (quote!(TokenEntry<#actions, #token>), quote!(token_entry), None),
        None if sink::guards::need_entry(context) => {
            let guards = sink::guards::path(context);
            let guards = quote!(|__actions, __number, __text| #guards(&__actions.parameters, __number, __text));
            (quote!(Entry<#actions, __pwd::Guarded<#actions>>), quote!(guarded_entry), Some(guards))
        }
        None => (quote!(Entry<#actions>), quote!(entry), None),
    };
    let rule = Literal::usize_unsuffixed(index);
    quote! {
        #docs
        #markers
        #visibility fn #name<#declarations>(#(#parameters: #types),*) -> __pwd::#entry #clause {
            let __actions = __Actions { parameters: (#(#parameters,)*), marker: ::core::marker::PhantomData };
            __pwd::#make(&__COMPILED, #rule, __actions, #guards)
        }
    }
}
