//! Which generics each generated type needs, as a least fixed point.

use crate::rewrite::{self, AsInput};
use crate::signature::Signature;
use pwd_grammar::declared::{Declaration, Shape};
use pwd_grammar::read::Mentions;
use std::collections::{BTreeMap, BTreeSet};

/// For each rule.
pub(crate) struct Needs(Vec<Need>);

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Need {
    /// Indices into the signature's generics.
    pub generics: BTreeSet<usize>,
    /// Indices into the rule's own parameters.
    pub parameters: BTreeSet<usize>,
    /// Those of them whose values lie in the type itself, and not in a `Vec`.
    pub inline: BTreeSet<usize>,
}

struct Search<'a> {
    signature: &'a Signature,
    needs: Vec<Need>,
    /// For each rule, the generated types that hold it.
    holders: Vec<BTreeSet<usize>>,
}

impl Needs {
    pub fn new(
        declarations: &BTreeMap<usize, Declaration<'_>>,
        rule_count: usize,
        signature: &Signature,
    ) -> Self {
        let (needs, holders) =
            (vec![Need::default(); rule_count], vec![BTreeSet::new(); rule_count]);
        let mut search = Search { signature, needs, holders };
        let mut pending: BTreeSet<usize> = declarations.keys().copied().collect();
        while let Some(rule) = pending.pop_last() {
            let mut need = Need::default();
            // A rule that could not be read may well borrow from the input.
            need.generics.extend(declarations[&rule].is_unread.then_some(0));
            for field in declarations[&rule].fields() {
                search.add(&field.shape, true, rule, &mut need);
            }
            if need != search.needs[rule] {
                search.needs[rule] = need;
                pending.extend(&search.holders[rule]);
            }
        }
        Self(search.needs)
    }

    pub fn of(&self, rule: usize) -> &Need {
        &self.0[rule]
    }
}

impl Search<'_> {
    /// Adds what a value of this shape needs to `need`, that of the type `holder`.
    fn add(&mut self, shape: &Shape, is_inline: bool, holder: usize, need: &mut Need) {
        match shape {
            Shape::Copied | Shape::Span | Shape::Tag(_) | Shape::Inferred => {}
            Shape::Text | Shape::Unknown => need.generics.extend([0]),
            Shape::Parameter(index) => {
                need.parameters.insert(*index);
                need.inline.extend(is_inline.then_some(index));
            }
            Shape::Held(kind, _, inner) => {
                self.add(inner, is_inline && kind.is_inline(), holder, need)
            }
            Shape::Tuple(parts) => {
                parts.iter().for_each(|it| self.add(it, is_inline, holder, need))
            }
            // Such a type is opaque: it needs what it names, and holds nothing inline.
            Shape::Written(tokens, arguments) => {
                let named = rewrite::name_elided(tokens, &quote::quote!(::private), &mut AsInput);
                let Mentions(words) = Mentions::of_type(&named);
                let words = words.iter().filter(|word| arguments.iter().all(|it| it.0 != **word));
                need.generics.extend(words.filter_map(|word| self.signature.position(word)));
                arguments.iter().for_each(|(_, argument)| self.add(argument, false, holder, need));
            }
            Shape::Declared(rule, arguments) => {
                self.holders[*rule].insert(holder);
                let inner = self.needs[*rule].clone();
                need.generics.extend(&inner.generics);
                for (index, argument) in arguments.iter().enumerate() {
                    if inner.parameters.contains(&index) {
                        self.add(
                            argument,
                            is_inline && inner.inline.contains(&index),
                            holder,
                            need,
                        );
                    }
                }
            }
        }
    }
}
