//! Which generics each generated type needs, as a least fixed point.

use crate::rewrite::{self, AsInput};
use crate::signature::Signature;
use crate::types::written;
use pwd_grammar::lower::plan::{Plan, Type, TypeId};
use pwd_grammar::read::Mentions;
use pwd_grammar::syntax::Grammar;
use std::collections::{BTreeSet, HashMap};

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
    grammar: &'a Grammar,
    plan: &'a Plan,
    signature: &'a Signature,
    needs: Vec<Need>,
    /// For each rule, the generated types that hold it.
    holders: Vec<BTreeSet<usize>>,
    written: HashMap<TypeId, Need>,
}

impl Needs {
    pub fn new(grammar: &Grammar, plan: &Plan, signature: &Signature) -> Self {
        let count = grammar.rules.len();
        let (needs, holders) = (vec![Need::default(); count], vec![BTreeSet::new(); count]);
        let mut search =
            Search { grammar, plan, signature, needs, holders, written: HashMap::new() };
        let mut pending: BTreeSet<usize> = plan.fields.keys().copied().collect();
        while let Some(rule) = pending.pop_last() {
            let mut need = Need::default();
            // A rule that could not be read may well borrow from the input.
            need.generics.extend(plan.fields[&rule].is_empty().then_some(0));
            for field in plan.fields[&rule].iter().flatten() {
                search.add(field.value_type, true, rule, &mut need);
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
    /// Adds what a value of type `id` needs to `need`, that of the type `holder`.
    fn add(&mut self, id: TypeId, is_inline: bool, holder: usize, need: &mut Need) {
        let (inner, arguments) = match &self.plan.types[id] {
            Type::Unit | Type::Span | Type::Inferred(_) => return,
            Type::Text | Type::Unknown => return need.generics.extend([0]),
            Type::Parameter(index) => {
                need.parameters.insert(*index);
                return need.inline.extend(is_inline.then_some(index));
            }
            Type::Option(inner) | Type::Spanned(inner) => {
                return self.add(*inner, is_inline, holder, need);
            }
            Type::Vec(inner) => return self.add(*inner, false, holder, need),
            Type::Tuple(parts) => {
                return parts.iter().for_each(|&part| self.add(part, is_inline, holder, need));
            }
            Type::Token(_) => (self.of_written(id), &[][..]),
            Type::Written(_, arguments) => (self.of_written(id), &arguments[..]),
            Type::Generated(rule, arguments) => {
                self.holders[*rule].insert(holder);
                (self.needs[*rule].clone(), &arguments[..])
            }
        };
        need.generics.extend(&inner.generics);
        for (index, &argument) in arguments.iter().enumerate() {
            if inner.parameters.contains(&index) {
                self.add(argument, is_inline && inner.inline.contains(&index), holder, need);
            }
        }
    }

    /// A written type is opaque: it needs what it names, and holds nothing inline.
    fn of_written(&mut self, id: TypeId) -> Need {
        let value_type = &self.plan.types[id];
        let parameters = match value_type {
            Type::Written(rule, _) => &self.grammar.rules[*rule].parameters[..],
            _ => &[],
        };
        let search = || {
            let mut need = Need::default();
            let named = written(self.grammar, value_type)
                .map(|it| rewrite::name_elided(it, &quote::quote!(::private), &mut AsInput));
            for word in named.iter().flat_map(|it| Mentions::of_type(it).0) {
                match parameters.iter().position(|parameter| parameter.text == word) {
                    Some(index) => need.parameters.extend([index]),
                    None => need.generics.extend(self.signature.position(&word)),
                }
            }
            need
        };
        self.written.entry(id).or_insert_with(search).clone()
    }
}
