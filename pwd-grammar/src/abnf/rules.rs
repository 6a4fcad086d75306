//! Joins the definitions of each name into one rule, and resolves the names that they use.

use super::definitions::{Definition, key};
use super::tokens::Token;
use super::{Mistakes, core_rules, elements};
use crate::diagnostic::{Diagnostic, Place};
use crate::limits::SUGGESTIONS;
use crate::syntax::{Attributes, Name, Rule, RuleValue};
use proc_macro2::TokenStream;
use pwd_core::suggest::nearest;
use std::collections::{HashMap, HashSet};

/// An `=/` that is given again is looked for among so many of its rule.
const MOST_COMPARED: usize = 64;

/// The rules of a grammar, in the order of their first definitions.
#[derive(Default)]
pub(super) struct Names<'a> {
    /// The name in each rule's `=` definition, or else in its first.
    heads: Vec<&'a Definition<'a>>,
    indices: HashMap<String, usize>,
}

/// The rules, and the names that are written but in none of them.
pub(super) fn of(
    definitions: &[Definition<'_>],
    mistakes: &mut Mistakes<'_>,
) -> (Vec<Rule>, Vec<Name>) {
    let mut names = Names::default();
    let indices: Vec<usize> = definitions.iter().map(|it| names.declare(it, mistakes)).collect();
    let mut rules: Vec<Rule> = names.heads.iter().map(|head| empty_rule(head, mistakes)).collect();
    // The definitions of each rule that count, and the rules that are given again.
    let (mut kept, mut repeated) =
        (vec![Vec::<&Definition<'_>>::new(); rules.len()], HashSet::new());
    let mut left_out = Vec::new();
    for (definition, index) in definitions.iter().zip(indices) {
        let is_head = std::ptr::eq(definition, names.heads[index]);
        left_out.extend(names.resolve(&definition.name).filter(|_| !is_head));
        let is_extra = definition.is_base() && !is_head;
        if is_extra {
            repeated.insert(index);
        }
        let mut earlier = kept[index].iter().take(MOST_COMPARED);
        if is_extra || repeated.contains(&index) && earlier.any(|it| definition.has_body_of(it)) {
            left_out.extend(definition.body.iter().filter_map(|token| names.resolve(token)));
            continue;
        }
        kept[index].push(definition);
        rules[index].alternatives.extend(elements::of(definition, &names, mistakes));
    }
    (rules, left_out)
}

fn empty_rule(head: &Definition<'_>, mistakes: &mut Mistakes<'_>) -> Rule {
    let Token { text, bytes, .. } = &head.name;
    if !head.is_base() {
        let message = format!("`=/` adds to `{text}`, which is never defined, so it has no more");
        mistakes.warn(bytes, message, format!("give its first alternatives with `{text} = ..`"));
    }
    Rule {
        attributes: Attributes::default(),
        visibility: TokenStream::new(),
        name: Name { text: (*text).into(), place: Place::Bytes(bytes.clone()) },
        parameters: Vec::new(),
        value: RuleValue::Unit,
        alternatives: Vec::new(),
    }
}

impl<'a> Names<'a> {
    /// The index of the rule that `definition` belongs to.
    fn declare(&mut self, definition: &'a Definition<'a>, mistakes: &mut Mistakes<'_>) -> usize {
        let Token { text, bytes, .. } = &definition.name;
        let index = *self.indices.entry(key(text)).or_insert(self.heads.len());
        match self.heads.get_mut(index) {
            None => self.heads.push(definition),
            Some(_) if !definition.is_base() => {}
            Some(head) if !head.is_base() => *head = definition,
            Some(head) if definition.has_body_of(head) || definition.is_placeholder() => {}
            Some(head) if head.is_placeholder() => *head = definition,
            Some(head) => {
                let mut help = "write `=/` to add alternatives, or rename one of them".to_owned();
                if head.name.text != *text {
                    help += &format!("; case does not tell it from `{}`", head.name.text);
                }
                let message = format!("the rule `{text}` is defined twice");
                let error = Diagnostic::error(&Place::Bytes(bytes.clone()), message, help);
                mistakes.push(Diagnostic {
                    other: Some(Place::Bytes(head.name.bytes.clone())),
                    ..error
                });
            }
        }
        index
    }

    /// The rule that `token` names, spelt as it was defined.
    pub fn resolve(&self, token: &Token<'_>) -> Option<Name> {
        let head = self.heads[*self.indices.get(&key(token.name()?))?];
        // `a = <a>` says that `a` is defined elsewhere.
        let is_own_body = head.is_placeholder() && head.body[0].bytes == token.bytes;
        let place = Place::Bytes(token.bytes.clone());
        (!is_own_body).then(|| Name { text: head.name.text.into(), place })
    }

    pub fn warn_of_undefined(&self, name: &Token<'_>, mistakes: &mut Mistakes<'_>) {
        let Token { text, bytes, .. } = name;
        let own = self.heads.iter().map(|head| head.name.text);
        let all = own.chain(core_rules::names().map(|name| -> &str { name }));
        let help = match (mistakes.warnings < SUGGESTIONS).then(|| nearest(text, all)).flatten() {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("define it with `{text} = ..`, or write `\"{text}\"` for that text"),
        };
        mistakes.warn(
            bytes,
            format!("there is no rule named `{text}`, so it matches nothing"),
            help,
        );
    }
}
