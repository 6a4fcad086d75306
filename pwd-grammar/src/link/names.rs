//! Gives the names of each module its prefix, so that all can lie in one grammar.

use super::walk;
use crate::check::scope;
use crate::syntax::{Edit, Grammar, Name, TokenDeclaration, TokenName, unqualified};
use std::collections::{HashMap, HashSet};

/// Puts `prefix` before every name that one file declares or refers to.
pub(super) fn qualify(file: &mut Grammar, prefix: &str) {
    if !prefix.is_empty() {
        rename(file, &mut |name| name.text.insert_str(0, prefix));
    }
}

/// Makes the names of ABNF ones that the grammar language can spell.
pub(super) fn without_hyphens(file: &mut Grammar) {
    rename(file, &mut |name| name.text = name.text.replace('-', "_"));
}

fn rename(file: &mut Grammar, change: walk::Visit<'_>) {
    fn name_of(token: &mut TokenDeclaration) -> Option<&mut Name> {
        if let TokenName::Named(name) = &mut token.name { Some(name) } else { None }
    }
    walk::references(file, change);
    file.edited_names.iter_mut().for_each(&mut *change);
    let edited = file.edits.iter_mut().filter_map(|edit| match edit {
        Edit::Extend(rule) | Edit::Rule(rule) => Some(&mut rule.name),
        Edit::Token(token) => name_of(token),
        Edit::Keywords(..) => None,
    });
    let rules = file.rules.iter_mut().map(|rule| &mut rule.name);
    rules.chain(file.tokens.iter_mut().filter_map(name_of)).chain(edited).for_each(change);
}

/// The names of the rules that came from ABNF, where letter case does not count, by their lower case.
pub(super) fn of_abnf(grammar: &Grammar) -> HashMap<String, String> {
    let rules = grammar.rules.iter().filter(|rule| rule.attributes.is_abnf);
    rules.map(|rule| (folded(&rule.name.text), rule.name.text.clone())).collect()
}

pub(super) fn folded(name: &str) -> String {
    let own = unqualified(name);
    format!("{}{}", &name[..name.len() - own.len()], own.to_ascii_lowercase())
}

/// Once all declarations are known, finds what a name means that none of them has: a built-in word
/// that [`qualify`] took for a name of the module, or a rule of ABNF in another letter case.
pub(super) fn settle(grammar: &mut Grammar) {
    let rules = grammar.rules.iter().map(|rule| rule.name.text.as_str());
    let tokens = grammar.tokens.iter().filter_map(|token| token.name.text());
    let declared: HashSet<String> = rules.chain(tokens).map(String::from).collect();
    let prefixes: HashSet<String> = grammar.modules.iter().map(|it| it.prefix.clone()).collect();
    let abnf = of_abnf(grammar);
    walk::references(grammar, &mut |Name { text: name, .. }| {
        if declared.contains(name) {
            return;
        }
        let word = unqualified(name);
        if !scope::is_built_in(word) {
            *name = abnf.get(&folded(name)).unwrap_or(name).clone();
        } else if prefixes.contains(&name[..name.len() - word.len()]) {
            *name = if declared.contains(word) { format!("::{word}") } else { word.into() };
        }
    });
}
