//! Checks the `layout` declarations about lines, and the uses of `newline`, `indent` and `dedent`.

use super::scope::{Meaning, Scope};
use crate::diagnostic::{Place, Report};
use crate::syntax::{ItemKind, LAYOUT_ITEMS, LayoutSetting, Name, TokenMention};
use pwd_core::table::MOST_FREE_PAIRS;

pub(super) fn check(scope: &Scope, report: &mut Report) {
    let grammar = scope.grammar;
    let uses = first_uses(scope);
    if grammar.is_foreign() || grammar.tokens.is_empty() {
        let items = LAYOUT_ITEMS
            .iter()
            .zip(uses)
            .filter_map(|(name, place)| Some((format!("`{name}`"), place?)));
        let settings =
            grammar.layout.iter().map(|it| (format!("`layout {}`", it.setting.word()), &it.place));
        let help = if grammar.is_foreign() {
            "have the lexer that makes the tokens make these too, and declare them with `token`"
        } else {
            "give the grammar a lexer that skips line ends: `skip = r\"\\s+\";`"
        };
        for (what, place) in items.chain(settings) {
            report.error(place, format!("{what} needs a grammar with a lexer of its own"), help);
        }
        return;
    }
    for (index, declaration) in grammar.layout.iter().enumerate() {
        let (setting, place) = (&declaration.setting, &declaration.place);
        let word = setting.word();
        if let Some(other) = grammar.layout[..index].iter().find(|it| it.setting.word() == word) {
            let help = if word == "free" { "join the pairs with `|`" } else { "keep one of them" };
            report.duplicate(place, &other.place, format!("`layout {word}` is set twice"), help);
        }
        setting.mentions().into_iter().for_each(|it| check_mention(scope, setting, it, report));
        if let LayoutSetting::Free(pairs) = setting
            && let Some([open, _]) = pairs.get(MOST_FREE_PAIRS)
        {
            let message =
                format!("`layout free` has more than the limit of {MOST_FREE_PAIRS} pairs");
            report.error(open.place(), message, "let the rules take a `newline` inside the rest");
        }
    }
    // A printed derivative is the rest of a grammar, which may have closers with no openers.
    if !grammar.layout.iter().any(|it| matches!(it.setting, LayoutSetting::Start(_))) {
        warn_of_missing_items(scope, uses, report);
    }
}

/// Where the rules first name each of [`LAYOUT_ITEMS`].
fn first_uses<'a>(scope: &Scope<'a>) -> [Option<&'a Place>; 3] {
    let mut uses = [None; 3];
    for rule in &scope.grammar.rules {
        for item in rule.items() {
            if let ItemKind::Reference { name, .. } = &item.kind
                && let Some(Meaning::Layout(index)) = scope.meaning(&name.text, rule)
            {
                uses[index].get_or_insert(&item.place);
            }
        }
    }
    uses
}

fn check_mention(
    scope: &Scope,
    setting: &LayoutSetting,
    token: &TokenMention,
    report: &mut Report,
) {
    let TokenMention::Named(Name { text: name, place }) = token else { return };
    let is_last_token = matches!(setting, LayoutSetting::Start(it) if it.after.as_ref().is_some_and(|it| std::ptr::eq(it, token)));
    let (message, help) = match scope.declared(name) {
        Some(Meaning::Token(_)) => return,
        None if is_last_token && LAYOUT_ITEMS.contains(&name.as_str()) => return,
        Some(_) => (
            format!("`{name}` is a rule, and `layout {}` takes only tokens", setting.word()),
            "list the tokens themselves".to_owned(),
        ),
        None => (
            format!("there is no token named `{name}`"),
            match scope.nearest_token(name) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!(
                    "declare it with `token {name} = ..;`, or write `\"{name}\"` for that text"
                ),
            },
        ),
    };
    report.error(place, message, help);
}

fn warn_of_missing_items(scope: &Scope, uses: [Option<&Place>; 3], report: &mut Report) {
    const BLOCK: &str = "write a block as `newline indent statement+ dedent`";
    let declaration = scope.grammar.layout.first().map(|it| &it.place);
    let (place, message, help) = match (uses, declaration) {
        ([None, Some(place), _], _) => {
            (place, "`indent` is given only after a `newline`, which no rule takes", BLOCK)
        }
        ([_, Some(place), None], _) => {
            (place, "each `indent` is closed by a `dedent`, which no rule takes", BLOCK)
        }
        ([_, None, Some(place)], _) => {
            (place, "`dedent` is never given, since no rule takes an `indent`", BLOCK)
        }
        ([None, ..], Some(place)) if scope.declared("newline").is_some() => (
            place,
            "this is about the built-in `newline`, which the grammar's own `newline` hides",
            "rename yours, or remove it and skip the line ends",
        ),
        ([None, ..], Some(place)) => (
            place,
            "this is about `newline`, which no rule takes",
            "write `newline` where a line may end, or remove the declaration",
        ),
        _ => return,
    };
    crate::terminals::warn_of_idle_layout(scope.grammar, place, message.into(), help, report);
}
