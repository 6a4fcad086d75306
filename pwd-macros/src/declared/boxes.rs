//! Which references between generated types are boxed: those on a cycle with no `Vec` in it.

use super::Needs;
use proc_macro2::TokenStream;
use pwd_core::components::components;
use pwd_grammar::lower::plan::{Plan, Type, TypeId};
use quote::{format_ident, quote};
use std::collections::HashSet;

/// Each generated type by its rule, with a type that it holds in a `Box`.
pub(crate) struct Boxes(HashSet<(usize, TypeId)>);

impl Boxes {
    pub fn new(plan: &Plan, needs: &Needs, rule_count: usize) -> Self {
        let mut references = Vec::new();
        for (&owner, alternatives) in &plan.fields {
            let fields = alternatives.iter().flatten();
            for reference in fields.flat_map(|field| inline_references(plan, field.value_type)) {
                let held = held_rules(plan, needs, reference).into_iter();
                references.extend(held.map(|rule| (owner, reference, rule)));
            }
        }
        let edges: Vec<_> =
            references.iter().map(|&(from, _, to)| (from as u32, to as u32)).collect();
        let component = components(rule_count, &edges);
        references.retain(|&(from, _, to)| component[from] == component[to]);
        Self(references.into_iter().map(|(owner, reference, _)| (owner, reference)).collect())
    }

    pub fn has(&self, owner: usize, reference: TypeId) -> bool {
        self.0.contains(&(owner, reference))
    }

    /// Makes a field of `owner` from `value`, of type `id`, by boxing the parts that need it.
    pub fn convert(
        &self,
        plan: &Plan,
        owner: usize,
        id: TypeId,
        value: &TokenStream,
    ) -> TokenStream {
        if !inline_references(plan, id).into_iter().any(|reference| self.has(owner, reference)) {
            return value.clone();
        }
        match &plan.types[id] {
            Type::Option(inner) => {
                let inner = self.convert(plan, owner, *inner, &quote!(__part));
                quote!(::core::option::Option::map(#value, |__part| #inner))
            }
            Type::Spanned(inner) => {
                let inner = self.convert(plan, owner, *inner, &quote!(__spanned.value));
                quote!({ let __spanned = #value; __pwd::Spanned { span: __spanned.span, value: #inner } })
            }
            Type::Tuple(parts) => {
                let names: Vec<_> =
                    (0..parts.len()).map(|it| format_ident!("__part{it}")).collect();
                let parts = parts.iter().zip(&names);
                let parts =
                    parts.map(|(&part, name)| self.convert(plan, owner, part, &quote!(#name)));
                quote!({ let (#(#names),*) = #value; (#(#parts),*) })
            }
            _ => quote!(__pwd::Box::new(#value)),
        }
    }
}

/// The generated types whose values lie directly in a value of type `id`.
fn inline_references(plan: &Plan, id: TypeId) -> Vec<TypeId> {
    match &plan.types[id] {
        Type::Generated(..) => vec![id],
        Type::Option(inner) | Type::Spanned(inner) => inline_references(plan, *inner),
        Type::Tuple(parts) => {
            parts.iter().flat_map(|&part| inline_references(plan, part)).collect()
        }
        _ => Vec::new(),
    }
}

/// The rule of a generated type, and those of the arguments that lie directly in it.
fn held_rules(plan: &Plan, needs: &Needs, reference: TypeId) -> Vec<usize> {
    let Type::Generated(rule, arguments) = &plan.types[reference] else { return Vec::new() };
    let inline = needs.of(*rule).inline.iter().filter_map(|&index| arguments.get(index));
    let inner = inline.flat_map(|&argument| inline_references(plan, argument));
    inner.flat_map(|inner| held_rules(plan, needs, inner)).chain([*rule]).collect()
}
