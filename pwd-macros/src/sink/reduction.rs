//! The arms for reductions.

use super::Sink;
use super::action::Action;
use super::reading::{item_name, tuple};
use crate::{declared, names};
use proc_macro2::{Group, Literal, Span, TokenStream};
use pwd_grammar::lower::plan::{Build, Reading, Reduction, Source, Take};
use pwd_grammar::syntax::Binding;
use quote::{ToTokens, quote, quote_spanned};
use std::collections::{BTreeMap, HashSet};

fn event(token_count: usize, alternative: u32) -> Literal {
    Literal::usize_unsuffixed(token_count + alternative as usize)
}

fn item_span(reduction: &Reduction, index: usize) -> Span {
    names::at(reduction.item_places.get(index).unwrap_or(&reduction.place))
}

impl Sink<'_> {
    pub(super) fn reductions(&self, token_count: usize) -> TokenStream {
        let arms = self.in_order_of_inference().into_iter().filter_map(|reduction| {
            let events = reduction.variants.iter().map(|(id, _)| event(token_count, *id));
            let body = self.reduction(reduction, token_count);
            let levels = reduction.attributes.iter().map(names::lint_levels);
            (!body.is_empty()).then(|| quote!(#(#levels)* #(#events)|* => { #body }))
        });
        arms.collect()
    }

    /// rustc checks arms in order, so one that decides a type comes before those that use it.
    fn in_order_of_inference(&self) -> Vec<&Reduction> {
        let mut by_source: BTreeMap<Source, Vec<&Reduction>> = BTreeMap::new();
        for reduction in self.context.plan.reductions.iter().filter(|it| !it.variants.is_empty()) {
            by_source.entry(reduction.yields).or_default().push(reduction);
        }
        let mut pending: Vec<_> = by_source.keys().rev().map(|&source| (source, false)).collect();
        let (mut order, mut seen) = (Vec::new(), HashSet::new());
        while let Some((source, is_ready)) = pending.pop() {
            let reductions = by_source.get(&source).map_or(&[][..], Vec::as_slice);
            if is_ready {
                order.extend(reductions);
            } else if seen.insert(source) {
                pending.push((source, true));
                for reading in reductions.iter().flat_map(|it| &it.variants).flat_map(|it| &it.1) {
                    reading.for_each_source(&mut |child| {
                        let is_inferred = self.stack(child).is_some_and(|stack| stack.is_inferred);
                        pending.extend(is_inferred.then_some((child, false)));
                    });
                }
            }
        }
        order
    }

    fn reduction(&self, reduction: &Reduction, token_count: usize) -> TokenStream {
        let span = names::at(&reduction.place);
        let builds =
            self.stack(reduction.yields).is_some() || matches!(reduction.build, Build::Action(..));
        let staying = if builds { self.staying_item(reduction) } else { None };
        let items = (0..reduction.variants[0].1.len()).rev().map(|index| {
            let by_variant = |read: &dyn Fn(&Reading) -> TokenStream| {
                by_variant(reduction, index, token_count, read)
            };
            if staying == Some(index) {
                by_variant(&|reading| match reading {
                    Reading::Child(source, _) => self.discard_span(*source).unwrap_or_default(),
                    _ => TokenStream::new(),
                })
            } else if builds && reduction.kept.contains(&index) {
                // Assigned, so that readings of different types are not blamed on our `match`.
                let name = item_name(index, span);
                let assignment = by_variant(&|reading| {
                    let value = self.read(reading, item_span(reduction, index));
                    quote!(#name = #value;)
                });
                quote!(let #name; #assignment)
            } else {
                by_variant(&|reading| self.discard(reading))
            }
        });
        let push_span = self.push_span(reduction.yields);
        let build = builds.then(|| self.build(reduction, staying.is_some(), span));
        quote!(#(#items)* #push_span #build)
    }

    /// The item whose value is already where the result belongs: a list that grows, or a value
    /// that is only passed on.
    fn staying_item(&self, reduction: &Reduction) -> Option<usize> {
        let index = match (&reduction.build, &reduction.kept[..]) {
            (Build::Push | Build::Append, _) => return Some(0),
            (Build::Tuple, &[index]) => index,
            _ => return None,
        };
        let stack = self.stack_index(reduction.yields);
        let stays = |readings: &[Reading]| {
            let mut is_lowest = true;
            for earlier in &readings[..index] {
                earlier
                    .for_each_source(&mut |source| is_lowest &= self.stack_index(source) != stack);
            }
            let Reading::Child(source, Take::Value) = readings[index] else { return false };
            is_lowest && self.stack_index(source) == stack
        };
        reduction.variants.iter().all(|(_, readings)| stays(readings)).then_some(index)
    }

    /// Statements that make the value from the items, and push it.
    fn build(&self, reduction: &Reduction, is_in_place: bool, span: Span) -> TokenStream {
        let stack = self.stack(reduction.yields);
        let name = stack.map(|stack| &stack.name);
        let items: Vec<_> = reduction
            .kept
            .iter()
            .map(|&it| item_name(it, item_span(reduction, it)).into_token_stream())
            .collect();
        let last = items.last();
        let value = match &reduction.build {
            Build::Action(code, bindings) => {
                return self.run_action(reduction, code, bindings, &items);
            }
            Build::Push => return quote!(#name.top().push(#last);),
            Build::Append => return quote!(#name.top().extend(#last);),
            Build::Tuple if is_in_place => return TokenStream::new(),
            Build::Tuple => tuple(&items, span),
            Build::First => quote_spanned!(span=> __pwd::list(#last)),
            Build::Construct { rule, alternative } => {
                let value_type = self.context.plan.values[&reduction.yields];
                declared::construct(self.context, (*rule, *alternative), value_type, &items)
            }
        };
        let value_type = self.value_type(reduction.yields);
        let push = self.push_value(reduction.yields, span);
        quote!(let __value: #value_type = #value; #push)
    }

    fn run_action(
        &self,
        reduction: &Reduction,
        code: &Group,
        bindings: &[Binding],
        items: &[TokenStream],
    ) -> TokenStream {
        let bindings = bindings.iter().zip(items).map(|(Binding { name, mutable }, item)| {
            let mutable = mutable.then(|| quote_spanned!(name.place.span()=> mut));
            let name = names::ident(name);
            quote!(let #mutable #name = #item;)
        });
        let value_type = &self.value_type(reduction.yields);
        let (span, code) = (names::at(&code.span().into()), code.to_token_stream());
        let action =
            self.action(Action { code, value_type, text: None, bindings: bindings.collect() });
        let push = self.push_value(reduction.yields, span);
        quote!(#action #push)
    }

    /// The type as this source wrote it, so that a mismatch points to that declaration.
    pub(super) fn value_type(&self, source: Source) -> TokenStream {
        match (self.context.plan.values.get(&source), source) {
            (Some(&id), _) => self.context.types.local(id),
            (None, Source::Rule(_) | Source::Token(_)) => quote!(()),
            (None, Source::Helper(_) | Source::List(_)) => quote!(_),
        }
    }

    /// Pushes an action's `__value`. The action may have been one that never returns.
    pub(super) fn push_value(&self, source: Source, span: Span) -> Option<TokenStream> {
        let stack = self.stack(source)?;
        let name = stack.name_at(span);
        if !stack.is_inferred {
            return Some(quote!(#[allow(unreachable_code)] #name.push(__value);));
        }
        // Should the alternatives of a group disagree, the error is then not about our stack.
        Some(quote_spanned!(span=> #[allow(unreachable_code, clippy::useless_let_if_seq)] {
            let __agreed;
            if false { __agreed = #name.pop(); } else { __agreed = __value; }
            #name.push(__agreed);
        }))
    }
}

/// The code that `read` gives for item `index`, chosen by the event where the variants differ.
fn by_variant(
    reduction: &Reduction,
    index: usize,
    token_count: usize,
    read: &dyn Fn(&Reading) -> TokenStream,
) -> TokenStream {
    let mut cases: Vec<(&Reading, Vec<Literal>)> = Vec::new();
    for (id, readings) in &reduction.variants {
        match cases.iter_mut().find(|(reading, _)| **reading == readings[index]) {
            Some((_, events)) => events.push(event(token_count, *id)),
            None => cases.push((&readings[index], vec![event(token_count, *id)])),
        }
    }
    let mut cases: Vec<_> =
        cases.into_iter().map(|(reading, events)| (read(reading), events)).collect();
    let last = cases.pop().map(|(code, _)| code).unwrap_or_default();
    if last.is_empty() && cases.iter().all(|(code, _)| code.is_empty()) || cases.is_empty() {
        return last;
    }
    let span = item_span(reduction, index);
    let arms = cases.iter().map(|(code, events)| quote_spanned!(span=> #(#events)|* => { #code }));
    quote_spanned!(span=> match __event { #(#arms)* _ => { #last } })
}
