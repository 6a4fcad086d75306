//! Checks the header, the tokens, and the heads of the rules.

use super::scope::{Meaning, Scope};
use crate::diagnostic::{Place, Report};
use crate::limits;
use crate::syntax::{
    Grammar, ItemKind, Name, Pattern, PatternKind, Rule, TokenBody, TokenDeclaration, TokenName,
    unqualified,
};
use std::collections::{HashMap, HashSet};

pub(super) fn check(scope: &Scope, report: &mut Report) {
    let grammar = scope.grammar;
    let parameters = grammar.header.iter().flat_map(|header| &header.parameters);
    check_parameters(parameters.map(|(name, _)| name), report);
    let mut literals = HashMap::new();
    for (index, token) in grammar.tokens.iter().enumerate() {
        let repeated = match &token.name {
            TokenName::Named(name) if scope.declared(&name.text) != Some(Meaning::Token(index)) => {
                scope.place_of(&name.text).map(|other| (name.text.clone(), other))
            }
            TokenName::Literal(text) => {
                literals.insert(text, &token.place).map(|other| (format!("{text:?}"), other))
            }
            _ => None,
        };
        if let Some((name, other)) = repeated {
            let help = match grammar.has_several_files {
                true => "rename one of them, or replace the first with `override`",
                false => "rename one of them, or join their patterns with `|`",
            };
            let message = format!("the token `{name}` is declared twice");
            report.duplicate(&token.place, other, message, help);
        }
        check_token(token, grammar.is_foreign(), report);
    }
    if grammar.is_foreign() {
        if let Some(keywords) = &grammar.keywords {
            let help = "remove it: the lexer that makes the tokens tells keywords from names";
            report.error(&keywords.place, "a grammar with `for` has no `keywords`", help);
        }
    } else {
        grammar.patterns().for_each(|pattern| check_pattern(scope, pattern, report));
    }
    if let Some(word) =
        grammar.word.as_ref().filter(|_| grammar.is_foreign() || grammar.tokens.is_empty())
    {
        let help = "remove it, or give the grammar a lexer of its own with a `token` or a `skip`";
        report.error(
            &word.place,
            "`layout word` is for a grammar's own lexer, and this one has none",
            help,
        );
    }
    for (index, rule) in grammar.rules.iter().enumerate() {
        check_rule(scope, index, rule, report);
    }
    check_entries(grammar, report);
    check_terminal_count(grammar, report);
}

fn check_parameters<'a>(names: impl Iterator<Item = &'a Name>, report: &mut Report) {
    let mut seen = HashSet::new();
    for name in names.filter(|name| !seen.insert(&name.text)) {
        let message = format!("the parameter `{}` is declared twice", name.text);
        report.error(&name.place, message, "rename one of them");
    }
}

fn check_token(token: &TokenDeclaration, is_foreign: bool, report: &mut Report) {
    let is_typed = token.value_type.is_some();
    let (message, help) = match (&token.name, &token.body) {
        (TokenName::Skip, _) if is_foreign => (
            "a grammar with `for` has no `skip`",
            "have the lexer skip the text, or filter the tokens before they are parsed",
        ),
        (TokenName::Literal(_), _) if !is_foreign => (
            "only a grammar with `for` declares its literals",
            "a literal in a rule is a token already: remove this, or give the token a name",
        ),
        (TokenName::Literal(_), _) if is_typed => (
            "a literal has no value",
            "remove the type, or give the token a name: `token name: Type = ..;`",
        ),
        (_, TokenBody::Arm { value: Some(_), .. }) if !is_typed => (
            "this token has a value but no type",
            "give it a name and a type: `token name: Type = pattern => value;`",
        ),
        (_, TokenBody::Arm { .. }) if token.overlap.also => (
            "a grammar with `for` has no `#[also]`",
            "list both tokens in the rule, as in `(name | \"match\")`",
        ),
        (_, TokenBody::Pattern { via, .. })
            if token.overlap.also && (via.is_some() || token.overlap.closing.is_some()) =>
        {
            (
                "a token with `via` or `nested` never ties, so `#[also]` does nothing",
                "its opening beats every other token: remove the `#[also]`",
            )
        }
        _ => return,
    };
    report.error(&token.place, message, help);
}

fn check_pattern(scope: &Scope, pattern: &Pattern, report: &mut Report) {
    for part in pattern.descendants() {
        let PatternKind::Reference(Name { text: name, place }) = &part.kind else { continue };
        match scope.declared(name) {
            Some(Meaning::Token(_)) => {}
            _ if name == "eof" && scope.grammar.standalone.is_some() => {}
            _ if scope.grammar.keywords_owner(name).is_some() => {}
            Some(_) => report.error(
                place,
                format!("`{name}` is a rule, and a pattern can use only tokens"),
                format!("declare it as `token {name} = ..;`, or use it from a rule"),
            ),
            None => {
                let help = match scope.nearest_token(name) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None if scope.grammar.help_for_path(name).is_some() => {
                        "a token is a match arm only if the header names its type: \
                         `grammar Name for Token;`; a token of another file needs a `use .. as`"
                            .into()
                    }
                    None => format!(
                        "declare it with `token {0} = ..;`, or write `\"{0}\"` for that text",
                        unqualified(name)
                    ),
                };
                report.error(place, format!("there is no token named `{name}`"), help);
            }
        }
    }
}

fn check_rule(scope: &Scope, index: usize, rule: &Rule, report: &mut Report) {
    let Name { text: name, place } = &rule.name;
    let other = scope.place_of(name).unwrap_or(place);
    match scope.declared(name) {
        Some(Meaning::Rule(first)) if first == index => {}
        Some(Meaning::Token(_)) => {
            let message = format!("`{name}` is declared both as a token and as a rule");
            report.duplicate(place, other, message, "rename one of them");
        }
        _ => {
            let help = match scope.grammar.has_several_files {
                true => {
                    "rename one of them, add to the first with `|=`, or replace it with `override`"
                }
                false => "rename one of them, or join their alternatives with `|` in one rule",
            };
            report.duplicate(place, other, format!("the rule `{name}` is declared twice"), help);
        }
    }
    check_parameters(rule.parameters.iter(), report);
    if let Some(extra) = rule.parameters.get(limits::PARAMETERS) {
        let limit = limits::PARAMETERS;
        let message = format!("`{name}` has more than the limit of {limit} parameters");
        report.error(&extra.place, message, "split it into several rules");
    }
    if let Some(extra) = rule.alternatives.iter().find(|it| it.level >= limits::LEVELS) {
        let limit = limits::LEVELS;
        let message = format!("`{name}` has more than the limit of {limit} levels of precedence");
        report.error(&extra.place, message, "move the tighter levels to a rule of their own");
    }
}

fn check_entries(grammar: &Grammar, report: &mut Report) {
    // A rule that could not be read has been reported, and may be the only one.
    if grammar.rules.is_empty() && !report.has_errors() {
        let header = grammar.header.as_ref().map(|header| &header.name.place);
        let place = header.or(grammar.tokens.first().map(|token| &token.place));
        let help = "add one, such as `pub greeting = \"hello\";`";
        report.error(place.unwrap_or(&Place::Bytes(0..0)), "this grammar has no rules", help);
    }
    let mut functions: HashMap<String, &Name> = HashMap::new();
    for rule in grammar.entries().into_iter().map(|index| &grammar.rules[index]) {
        let Name { text: name, place } = &rule.name;
        if !rule.parameters.is_empty() {
            let help = if rule.visibility.is_empty() {
                "with no `pub` rule the first rule is the entry: put `pub` before another"
            } else {
                "put `pub` before a rule that gives this one its arguments"
            };
            report.error(place, format!("the generic rule `{name}` cannot be an entry"), help);
        }
        let function = snake_case(unqualified(name));
        if let Some(Name { text: other, place: other_place }) =
            functions.insert(function.clone(), &rule.name).filter(|it| it.text != *name)
        {
            let message = format!("the entries `{other}` and `{name}` are both named `{function}`");
            let help = "an entry's function is in snake case, so rename one rule";
            report.duplicate(place, other_place, message, help);
        }
    }
}

fn check_terminal_count(grammar: &Grammar, report: &mut Report) {
    let mut seen = HashSet::new();
    let inline = (grammar.rules.iter().flat_map(Rule::items))
        .filter(|item| matches!(&item.kind, ItemKind::Terminal(it) if seen.insert(it)))
        .map(|item| &item.place);
    let declared = grammar.tokens.iter().filter(|it| !matches!(it.name, TokenName::Literal(_)));
    if let Some(place) = declared.map(|token| &token.place).chain(inline).nth(limits::TERMINALS) {
        let limit = limits::TERMINALS;
        let message = format!("this grammar has more than the limit of {limit} different tokens");
        report.error(place, message, "match a whole family of them with one pattern");
    }
}

/// The name of the function of the entry `name`: `HTTPRequest` gives `http_request`.
pub fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (at, letter) in letters.iter().enumerate() {
        let before = at.checked_sub(1).map(|at| letters[at]).filter(|&before| before != '_');
        let begins_word = letters.get(at + 1).is_some_and(|after| after.is_lowercase());
        if letter.is_uppercase() && before.is_some_and(|it| !it.is_uppercase() || begins_word) {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}
