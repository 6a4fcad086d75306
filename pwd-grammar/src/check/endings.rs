//! Checks that each alternative ends in a way that suits its rule: an action, `=> Name` or nothing.

use crate::diagnostic::Report;
use crate::syntax::{Alternative, Ending, Item, ItemKind, Name, Rule, RuleValue};
use std::collections::HashMap;

pub(super) fn check(rule: &Rule, report: &mut Report) {
    match rule.value {
        RuleValue::Enum => check_enum(rule, report),
        RuleValue::Struct => check_struct(rule, report),
        RuleValue::Unit | RuleValue::Written(_) => {
            let help =
                format!("write `enum {} = ..`, or use an action: `{{ .. }}`", rule.name.text);
            refuse_arrows(&rule.alternatives, &help, report);
        }
    }
    for item in rule.items() {
        if let ItemKind::Group(alternatives) = &item.kind {
            refuse_arrows(alternatives, "make the group an `enum` rule of its own", report);
        }
    }
}

fn refuse_arrows(alternatives: &[Alternative], help: &str, report: &mut Report) {
    for alternative in alternatives {
        let (place, name) = match &alternative.ending {
            Ending::Variant(name) => (&name.place, name.text.as_str()),
            Ending::PassThrough => (&alternative.place, "_"),
            Ending::None | Ending::Action(_) => continue,
        };
        report.error(place, format!("`=> {name}` ends only an alternative of an `enum`"), help);
    }
}

fn check_struct(rule: &Rule, report: &mut Report) {
    if let Some(second) = rule.alternatives.get(1) {
        let help = "make it an `enum`, or put the choice in a group: `field:(a | b)`";
        report.error(&second.place, "a `struct` rule has only one alternative", help);
    }
    refuse_arrows(&rule.alternatives, "remove it: a `struct` has no variants", report);
    rule.alternatives.iter().for_each(|it| refuse_action(it, "a `struct`", rule, report));
}

fn refuse_action(alternative: &Alternative, kind: &str, rule: &Rule, report: &mut Report) {
    if let Ending::Action(action) = &alternative.ending {
        let message = format!("{kind} rule builds its own value, and takes no action");
        let name = &rule.name.text;
        let help = format!("remove the action, or write a type of your own: `{name}: Type = ..`");
        report.error(&action.span().into(), message, help);
    }
}

fn check_enum(rule: &Rule, report: &mut Report) {
    let mut seen = HashMap::new();
    for alternative in &rule.alternatives {
        refuse_action(alternative, "an `enum`", rule, report);
        let Name { text: name, place } = match (&alternative.ending, &alternative.items[..]) {
            (Ending::Variant(name), _)
            | (Ending::None, [Item { kind: ItemKind::Reference { name, .. }, .. }]) => name,
            (Ending::None, _) => {
                let help = "end it with `=> Name`, or with `=> _` to pass its one value through";
                report.error(&alternative.place, "this variant needs a name", help);
                continue;
            }
            (Ending::Action(_) | Ending::PassThrough, _) => continue,
        };
        if let Some(other) = seen.insert(name, place) {
            let message = format!("`{}` has two variants named `{name}`", rule.name.text);
            let help = format!("rename one, or join them in a group: `(a | b) => {name}`");
            report.duplicate(place, other, message, &help);
        }
    }
}
