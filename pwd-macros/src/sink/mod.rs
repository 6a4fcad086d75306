//! `__run`: the value stacks, and the one closure that turns the engine's events into values.
//!
//! All entries share it, and each action is in it once, however many alternatives of the table
//! came from the one that it was written on.

mod action;
mod arm;
pub(crate) mod guards;
mod reading;
mod reduction;
mod shift;
mod stub;

use crate::expand::Context;
use crate::signature;
use proc_macro2::{Ident, Span, TokenStream};
use pwd_core::table::Lexicon;
use pwd_grammar::lower::plan::{Source, TypeId};
use pwd_grammar::read::Mentions;
use quote::{format_ident, quote};
use std::collections::HashMap;

pub(crate) struct Sink<'a> {
    context: &'a Context<'a>,
    /// `None` for a grammar with mistakes, which gets a `__run` that is never called.
    lexicon: Option<&'a Lexicon>,
    stacks: Vec<Stack>,
    stack_of: HashMap<TypeId, usize>,
    /// The types that entries give, one for each stack; `None` is `()`.
    pub results: Vec<Option<TypeId>>,
}

struct Stack {
    name: Ident,
    value_type: TokenStream,
    /// Whether rustc must infer a part of its type.
    is_inferred: bool,
}

impl Stack {
    /// Its name, for code whose type errors are to be shown at `span`.
    fn name_at(&self, span: Span) -> Ident {
        let mut name = self.name.clone();
        name.set_span(span);
        name
    }
}

impl<'a> Sink<'a> {
    pub fn new(context: &'a Context<'a>, lexicon: Option<&'a Lexicon>) -> Self {
        let (stacks, stack_of, results) = Default::default();
        let mut sink = Self { context, lexicon, stacks, stack_of, results };
        sink.assign_stacks();
        for (_, source) in &context.plan.entries {
            if sink.result_index(*source) == sink.results.len() {
                sink.results.push(context.plan.values.get(source).copied());
            }
        }
        sink
    }

    /// Types that are spelled alike share a stack.
    fn assign_stacks(&mut self) {
        let mut by_spelling = HashMap::new();
        for &id in self.context.plan.values.values() {
            if self.stack_of.contains_key(&id) {
                continue;
            }
            let value_type = self.context.types.local(id);
            let is_inferred = Mentions::of_type(&value_type).has("_");
            let next = self.stacks.len();
            let index = if is_inferred {
                next
            } else {
                *by_spelling.entry(value_type.to_string()).or_insert(next)
            };
            if index == next {
                self.stacks.push(Stack {
                    name: format_ident!("__stack{next}"),
                    value_type,
                    is_inferred,
                });
            }
            self.stack_of.insert(id, index);
        }
    }

    /// The stack that `source` pushes its value on, if it pushes one.
    fn stack(&self, source: Source) -> Option<&Stack> {
        self.stack_index(source).map(|index| &self.stacks[index])
    }

    fn stack_index(&self, source: Source) -> Option<usize> {
        self.context.plan.values.get(&source).map(|id| self.stack_of[id])
    }

    /// Which of the results an entry with this source gives.
    pub fn result_index(&self, source: Source) -> usize {
        let stacks = self.results.iter().map(|result| result.map(|id| self.stack_of[&id]));
        stacks.take_while(|&stack| stack != self.stack_index(source)).count()
    }

    /// The function that drives a parse, and returns the stacks of the results.
    pub fn run(&self) -> TokenStream {
        let signature = self.context.signature;
        let declarations = signature::declarations(&signature.generics);
        let (clause, parameters) = (signature.where_clause(&signature.generics), signature.tuple());
        let input = self.context.input_type();
        let (driver, text) = match &signature.token_type {
            Some(token) => (quote!(TokenDriver<#token>), TokenStream::new()),
            None => (quote!(Driver), quote!(__text: #input,)),
        };
        let results = self.results.iter().map(|result| {
            let value_type = result.map(|id| self.context.types.public(id));
            value_type.map_or_else(|| quote!(()), |it| quote!(__pwd::Stack<#it>))
        });
        let body = self.lexicon.map_or_else(|| self.stub(), |lexicon| self.body(lexicon));
        let guards = match signature.token_type {
            Some(_) => Some(arm::classify(self.context)),
            None => guards::function(self.context),
        };
        quote! {
            #guards
            fn __run<#declarations __D: __pwd::#driver>(
                __parameters: &mut #parameters,
                #text
                __driver: __D,
            ) -> ::core::result::Result<(#(#results,)*), __D::Error> #clause {
                #body
            }
        }
    }

    fn body(&self, Lexicon { tokens, layout, matchers, .. }: &Lexicon) -> TokenStream {
        let stacks = self.stacks.iter().map(|Stack { name, value_type, .. }| {
            quote!(let mut #name = __pwd::Stack::<#value_type>::new();)
        });
        let (token_count, has_layout) = (tokens.len() as u32, layout.is_some());
        let (guards, is_shared) = (guards::path(self.context), guards::need_entry(self.context));
        let shared = is_shared.then(|| quote!(&**__shared.borrow(),));
        let (drive, scanner, token) = match self.context.signature.token_type {
            Some(_) => (
                quote!(drive),
                quote!(|__token, __from| #guards(#shared __token, __from),),
                Some(quote!(__token)),
            ),
            None if is_shared => (
                quote!(drive_guarded::<#token_count, #has_layout>),
                quote!(&|__number, __text| #guards(#shared __number, __text), __scan,),
                None,
            ),
            None => (quote!(drive::<#token_count, #has_layout>), quote!(__scan,), None),
        };
        let driver = if self.context.signature.token_type.is_some() {
            quote!(TokenDriver)
        } else {
            quote!(Driver)
        };
        let share =
            is_shared.then(|| quote!(let __shared = ::core::cell::RefCell::new(__parameters);));
        let borrow = is_shared.then(|| quote!(let __parameters = &mut **__shared.borrow_mut();));
        let skips = self.skips(matchers);
        let with_skips = (!skips.is_empty()).then(|| {
            let wide = self.context.is_bytes().then(|| quote!(.offsets.wide));
            quote!(let __driver = __pwd::WithSkips { grammar: &__COMPILED, text: __text #wide, driver: __driver };)
        });
        let narrow =
            self.context.is_bytes().then(|| quote!(let __span = __text.offsets.span(__span);));
        // Someone else's tokens come with spans that are placed already.
        let offset = if token.is_some() { quote!(0) } else { quote!(__driver.offset()) };
        let (shifts, reductions) = (self.shifts(tokens), self.reductions(tokens.len()));
        let results = self.results.iter().map(|result| {
            let name = result.map(|id| &self.stacks[self.stack_of[&id]].name);
            name.map_or_else(|| quote!(()), |name| quote!(#name))
        });
        quote! {
            #(#stacks)*
            let mut __spans = __pwd::Stack::<__pwd::Span>::new();
            let __offset: ::core::primitive::usize = #offset;
            #share
            #with_skips
            // A debug build would gain nothing by its copies of the actions.
            __pwd::#driver::#drive(__driver, #scanner #[cfg_attr(not(debug_assertions), inline(always))] |__event, __span, #token| {
                #borrow
                #narrow
                match __event {
                    #shifts
                    #skips
                    #reductions
                    _ => {}
                }
                ::core::result::Result::Ok(())
            })?;
            ::core::result::Result::Ok((#(#results,)*))
        }
    }

    /// Pushes the event's span, if `source` is one that does.
    fn push_span(&self, source: Source) -> Option<TokenStream> {
        self.context.plan.spans.contains(&source).then(|| quote!(__spans.push(__span);))
    }
}
