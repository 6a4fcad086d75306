//! Which references between generated types are boxed: those on a cycle with no `Vec` in it.

use super::Needs;
use pwd_core::components::components;
use pwd_grammar::declared::{Declaration, Shape};
use std::collections::BTreeMap;

/// For each rule, a number that it shares with those whose types it is on a cycle with.
pub(crate) struct Boxes(Vec<u32>);

impl Boxes {
    pub fn new(
        declarations: &BTreeMap<usize, Declaration<'_>>,
        rule_count: usize,
        needs: &Needs,
    ) -> Self {
        let mut edges = Vec::new();
        for (&owner, declaration) in declarations {
            let held = declaration.fields().flat_map(|field| held_rules(&field.shape, needs));
            edges.extend(held.map(|rule| (owner as u32, rule as u32)));
        }
        Self(components(rule_count, &edges))
    }

    /// Whether the generated type `reference` needs a `Box` to lie directly in that of `owner`.
    pub fn has(&self, owner: usize, reference: &Shape, needs: &Needs) -> bool {
        held_rules(reference, needs).into_iter().any(|rule| self.0[rule] == self.0[owner])
    }
}

/// The rules of the generated types whose values lie directly in a value of this shape.
fn held_rules(shape: &Shape, needs: &Needs) -> Vec<usize> {
    match shape {
        Shape::Declared(rule, arguments) => {
            let inline = needs.of(*rule).inline.iter().filter_map(|&index| arguments.get(index));
            inline.flat_map(|argument| held_rules(argument, needs)).chain([*rule]).collect()
        }
        Shape::Held(holder, _, inner) if holder.is_inline() => held_rules(inner, needs),
        Shape::Tuple(parts) => parts.iter().flat_map(|part| held_rules(part, needs)).collect(),
        _ => Vec::new(),
    }
}
