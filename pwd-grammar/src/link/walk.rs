//! Visits the names and the Rust code of a grammar, to change them.
//!
//! The reader has bounded how deep items and patterns nest.

use crate::syntax::{
    Alternative, Edit, Ending, Grammar, Item, ItemKind, LayoutSetting, Name, NewlinePolicy,
    Pattern, PatternKind, Rule, TokenBody, TokenDeclaration, TokenMention, Yield,
};
use proc_macro2::Group;

pub(super) type Visit<'a> = &'a mut dyn FnMut(&mut Name);

/// Each name by which `grammar` refers to a rule, a token or a built-in word.
pub(super) fn references(grammar: &mut Grammar, visit: Visit<'_>) {
    grammar.rules.iter_mut().for_each(|rule| in_rule(rule, visit));
    grammar.tokens.iter_mut().for_each(|token| in_token(token, visit));
    let keywords = grammar.modules.iter_mut().flat_map(|module| &mut module.keywords);
    for pattern in keywords.chain(&mut grammar.keywords).chain(&mut grammar.word) {
        in_pattern(pattern, visit);
    }
    for edit in &mut grammar.edits {
        match edit {
            Edit::Extend(rule) | Edit::Rule(rule) => in_rule(rule, visit),
            Edit::Token(token) => in_token(token, visit),
            Edit::Keywords(pattern, _) => in_pattern(pattern, visit),
        }
    }
    for declaration in &mut grammar.layout {
        let mentions: Vec<&mut TokenMention> = match &mut declaration.setting {
            LayoutSetting::Newline(NewlinePolicy::After(tokens)) => tokens.iter_mut().collect(),
            LayoutSetting::Newline(_) => Vec::new(),
            LayoutSetting::Free(pairs) => pairs.iter_mut().flatten().collect(),
            LayoutSetting::Start(start) => start.after.iter_mut().chain(&mut start.open).collect(),
        };
        for mention in mentions {
            if let TokenMention::Named(name) = mention {
                visit(name);
            }
        }
    }
}

/// The rule's parameters are left out.
pub(super) fn in_rule(rule: &mut Rule, visit: Visit<'_>) {
    let Rule { parameters, alternatives, .. } = rule;
    let mut visit_item = |item: &mut Item| match &mut item.kind {
        ItemKind::Reference { name, .. } if parameters.iter().all(|it| it.text != name.text) => {
            visit(name)
        }
        _ => {}
    };
    items(alternatives, &mut visit_item);
}

pub(super) fn in_token(token: &mut TokenDeclaration, visit: Visit<'_>) {
    if let TokenBody::Pattern { pattern, .. } = &mut token.body {
        in_pattern(pattern, visit);
    }
    if let Some(lookahead) = &mut token.overlap.lookahead {
        in_pattern(&mut lookahead.pattern, visit);
    }
    if let Yield::Other(name) = &mut token.attributes.commands.yields {
        visit(name);
    }
}

pub(super) fn in_pattern(pattern: &mut Pattern, visit: Visit<'_>) {
    match &mut pattern.kind {
        PatternKind::Terminal(_) => {}
        PatternKind::Reference(name) => visit(name),
        PatternKind::Sequence(parts) | PatternKind::Union(parts) => {
            parts.iter_mut().for_each(|part| in_pattern(part, visit));
        }
        PatternKind::Both(left, right) | PatternKind::Except(left, right) => {
            in_pattern(left, visit);
            in_pattern(right, visit);
        }
        PatternKind::Repeat { pattern, .. }
        | PatternKind::Until(pattern)
        | PatternKind::Lazy(pattern) => in_pattern(pattern, visit),
    }
}

/// The action of each token and alternative, always in the same order.
pub(crate) fn actions(grammar: &mut Grammar, visit: &mut dyn FnMut(&mut Group)) {
    for token in &mut grammar.tokens {
        if let TokenBody::Pattern { action: Some(action), .. } = &mut token.body {
            visit(action);
        }
    }
    let mut visit_all = |alternatives: &mut [Alternative]| {
        for alternative in alternatives {
            if let Ending::Action(action) = &mut alternative.ending {
                visit(action);
            }
        }
    };
    for rule in &mut grammar.rules {
        visit_all(&mut rule.alternatives);
        items(&mut rule.alternatives, &mut |item| {
            if let ItemKind::Group(alternatives) = &mut item.kind {
                visit_all(alternatives);
            }
        });
    }
}

fn items(alternatives: &mut [Alternative], visit: &mut dyn FnMut(&mut Item)) {
    alternatives.iter_mut().flat_map(|it| &mut it.items).for_each(|it| item(it, visit));
}

fn item(outer: &mut Item, visit: &mut dyn FnMut(&mut Item)) {
    visit(outer);
    match &mut outer.kind {
        ItemKind::Terminal(_) | ItemKind::Glued => {}
        ItemKind::Reference { arguments, .. } => {
            arguments.iter_mut().for_each(|it| item(it, visit))
        }
        ItemKind::Group(alternatives) => items(alternatives, visit),
        ItemKind::Repeat { item: inner, separator, .. } => {
            item(inner, visit);
            separator.iter_mut().for_each(|it| item(&mut it.item, visit));
        }
        ItemKind::Optional(inner)
        | ItemKind::Text(inner)
        | ItemKind::Spanned(inner)
        | ItemKind::Not(inner)
        | ItemKind::Ahead(inner) => item(inner, visit),
    }
}
