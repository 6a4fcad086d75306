//! Finds the rules and tokens that no entry leads to.

use super::is_allowed;
use crate::check::scope::{Meaning, Scope};
use crate::diagnostic::{Report, lints};
use crate::syntax::{
    Attributes, Case, ItemKind, Pattern, PatternKind, Terminal, TokenDeclaration, TokenName, Yield,
};
use std::collections::{HashMap, HashSet};

pub(super) fn check(scope: &Scope, report: &mut Report) {
    let grammar = scope.grammar;
    let used = reach(scope);
    for (index, rule) in grammar.rules.iter().enumerate() {
        if !used.contains(&Meaning::Rule(index)) {
            let message = format!("the rule `{}` is never used", rule.name.text);
            let help = "use it in another rule, make it an entry with `pub`, or remove it";
            report.warning(lints::UNUSED_RULE, &rule.name.place, message, help.to_owned());
        }
    }
    for (index, token) in grammar.tokens.iter().enumerate() {
        if !used.contains(&Meaning::Token(index)) {
            let name = match &token.name {
                TokenName::Named(name) => name.text.clone(),
                TokenName::Literal(text) => format!("{text:?}"),
                TokenName::Skip => continue,
            };
            let message = format!("the token `{name}` is never used");
            let help = if grammar.is_foreign() {
                "use it in a rule, or remove it"
            } else {
                "use it in a rule, or remove it; to ignore its text, declare it as `skip = ..;`"
            };
            report.warning(lints::UNUSED_TOKEN, &token.place, message, help.to_owned());
        }
    }
}

/// All that the entries and the skips lead to. As in Rust, what may be unused counts as used.
fn reach(scope: &Scope) -> HashSet<Meaning> {
    let grammar = scope.grammar;
    let mut by_terminal: HashMap<Terminal, Vec<Meaning>> = HashMap::new();
    for (index, token) in grammar.tokens.iter().enumerate() {
        if let Some(terminal) = stands_for(token) {
            by_terminal.entry(terminal).or_default().push(Meaning::Token(index));
        }
    }
    let mut pending = roots(scope);
    let mut used = HashSet::new();
    while let Some(next) = pending.pop() {
        match next {
            _ if !used.insert(next) => {}
            Meaning::Rule(index) => {
                let rule = &grammar.rules[index];
                for item in rule.items() {
                    match &item.kind {
                        ItemKind::Reference { name, .. } => {
                            pending.extend(scope.meaning(&name.text, rule));
                        }
                        ItemKind::Terminal(it) => {
                            pending.extend(by_terminal.remove(it).into_iter().flatten());
                        }
                        _ => {}
                    }
                }
            }
            Meaning::Token(index) => {
                pending.extend(named_in(grammar.tokens[index].patterns(), scope))
            }
            Meaning::Any => pending.extend(grammar.whole_tokens().into_iter().map(Meaning::Token)),
            _ => {}
        }
    }
    used
}

fn roots(scope: &Scope) -> Vec<Meaning> {
    let grammar = scope.grammar;
    let may_be_unused = |lint: &str, name: &str, attributes: &Attributes| {
        name.starts_with('_') || is_allowed(lint, grammar, &[attributes])
    };
    let mut roots: Vec<Meaning> = grammar.entries().into_iter().map(Meaning::Rule).collect();
    for (index, rule) in grammar.rules.iter().enumerate() {
        if may_be_unused(lints::UNUSED_RULE, &rule.name.text, &rule.attributes) {
            roots.push(Meaning::Rule(index));
        }
    }
    for (index, token) in grammar.tokens.iter().enumerate() {
        if let Yield::Other(name) = &token.attributes.commands.yields {
            roots.extend(scope.declared(&name.text));
        }
        let is_root = match &token.name {
            _ if grammar.standalone.is_some()
                && !matches!(token.attributes.commands.yields, Yield::Fragment) =>
            {
                true
            }
            TokenName::Skip => true,
            TokenName::Named(it) => may_be_unused(lints::UNUSED_TOKEN, &it.text, &token.attributes),
            TokenName::Literal(_) => may_be_unused(lints::UNUSED_TOKEN, "", &token.attributes),
        };
        roots.extend(is_root.then_some(Meaning::Token(index)));
    }
    roots.extend(named_in(grammar.all_keywords().flatten().chain(&grammar.word), scope));
    roots
}

/// The terminal that means this token when a rule has it.
fn stands_for(token: &TokenDeclaration) -> Option<Terminal> {
    match &token.name {
        TokenName::Literal(text) => {
            Some(Terminal::Literal { text: text.clone(), case: Case::Exact })
        }
        TokenName::Named(_) | TokenName::Skip => None,
    }
}

fn named_in<'g>(patterns: impl Iterator<Item = &'g Pattern>, scope: &Scope) -> Vec<Meaning> {
    let named = |part: &Pattern| match &part.kind {
        PatternKind::Reference(name) => scope.declared(&name.text),
        _ => None,
    };
    patterns.flat_map(Pattern::descendants).filter_map(named).collect()
}
