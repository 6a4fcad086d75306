//! Checks that each alternative ends in a way that suits its rule: an action, `=> Name` or nothing.

use crate::declared;
use crate::diagnostic::Report;
use crate::syntax::{Alternative, Ending, Grammar, Name, Rule, RuleValue};
use std::collections::HashMap;

pub(super) fn check(grammar: &Grammar, report: &mut Report) {
    let contributors = declared::contributors(grammar);
    for (index, rule) in grammar.rules.iter().enumerate() {
        match (&rule.value, contributors.get(&index)) {
            (RuleValue::Enum, _) => check_enum(rule, report),
            (RuleValue::Struct, _) => check_struct(rule, report),
            (_, Some(_)) => {}
            (_, None) => {
                let help = format!(
                    "write `enum {} = ..`, or use an action: `{{ .. }}`; a rule with no parameters \
                     can also make the variants of an `enum` rule that is its type",
                    rule.name.text
                );
                refuse_arrows(&rule.alternatives, &help, report);
            }
        }
        let owner = contributors.get(&index).copied().or(rule.declares_type().then_some(index));
        if owner.is_some_and(|owner| grammar.asks(owner, |attributes| attributes.span)) {
            refuse_field_named_span(rule, report);
        }
        if owner.is_some() || matches!(rule.value, RuleValue::Unit) {
            refuse_tags(rule, report);
        }
        for alternatives in rule.groups() {
            let help = "name an enum for it to declare, as in `=> Op::Add`, or make the group an `enum` rule";
            refuse_arrows(alternatives, help, report);
            check_tagged_group(alternatives, report);
        }
        rule.all_alternatives().for_each(|it| refuse_bindings_of_tag(it, report));
    }
    check_tag_names(grammar, report);
}

fn refuse_arrows(alternatives: &[Alternative], help: &str, report: &mut Report) {
    for alternative in alternatives {
        let (place, name) = match &alternative.ending {
            Ending::Variant(name) => (&name.place, name.text.as_str()),
            Ending::PassThrough => (&alternative.place, "_"),
            Ending::None | Ending::Action(_) | Ending::Tag(..) => continue,
        };
        report.error(place, format!("`=> {name}` ends only an alternative of an `enum`"), help);
    }
}

fn tag(alternative: &Alternative) -> Option<(&Name, &Name)> {
    match &alternative.ending {
        Ending::Tag(name, variant) => Some((name, variant)),
        _ => None,
    }
}

fn refuse_tags(rule: &Rule, report: &mut Report) {
    for (Name { text: name, place }, variant) in rule.alternatives.iter().filter_map(tag) {
        let help = match rule.value {
            RuleValue::Unit => {
                format!("give the rule that type: `{}: {name} = ..`", rule.name.text)
            }
            RuleValue::Struct => {
                format!("put it in a group: `field:(.. => {name}::{})`", variant.text)
            }
            _ => format!("for a variant of the rule's own type, write `=> {}`", variant.text),
        };
        let message = format!(
            "`=> {name}::{}` ends only an alternative of a group, or of a rule of the type `{name}`",
            variant.text
        );
        report.error(place, message, help);
    }
}

fn check_tagged_group(alternatives: &[Alternative], report: &mut Report) {
    let Some((Name { text: name, .. }, _)) = alternatives.iter().find_map(tag) else { return };
    let is_stray = |it: &&Alternative| match &it.ending {
        Ending::Tag(other, _) => other.text != *name,
        Ending::None | Ending::Action(_) => true,
        Ending::Variant(_) | Ending::PassThrough => false,
    };
    for stray in alternatives.iter().filter(is_stray) {
        let message =
            format!("this group's value is of the type `{name}`, and this alternative gives none");
        report.error(
            &stray.place,
            message,
            format!("end it with `=> {name}::Name`, as the others"),
        );
    }
}

fn refuse_bindings_of_tag(alternative: &Alternative, report: &mut Report) {
    let binding = alternative.items.iter().find_map(|item| item.binding.as_ref());
    if let Some(((name, variant), binding)) = tag(alternative).zip(binding) {
        let message = format!(
            "`{}::{}` is a unit variant, so it cannot hold `{}`",
            name.text, variant.text, binding.name.text
        );
        report.error(&binding.name.place, message, "remove the binding, or write an `enum` rule");
    }
}

fn check_tag_names(grammar: &Grammar, report: &mut Report) {
    let types = grammar.rules.iter().filter(|rule| rule.declares_type());
    let mut types: HashMap<&str, &Name> =
        types.map(|rule| (&*rule.name.text, &rule.name)).collect();
    // One at the top of such a rule has been reported as out of place.
    let in_groups = grammar.rules.iter().flat_map(|rule| rule.groups().flatten());
    let plain = grammar.rules.iter().filter(|rule| matches!(rule.value, RuleValue::Written(_)));
    for (name, _) in in_groups.chain(plain.flat_map(|rule| &rule.alternatives)).filter_map(tag) {
        if let Some(rule) = types.remove(&*name.text) {
            let message = format!("this declares an enum `{}`, and so does a rule", name.text);
            report.duplicate(
                &name.place,
                &rule.place,
                message,
                "rename one of them, or use the rule here",
            );
        }
    }
}

fn refuse_field_named_span(rule: &Rule, report: &mut Report) {
    let has_fields = |it: &&Alternative| {
        matches!(rule.value, RuleValue::Struct) || declared::variant_name(&rule.value, it).is_some()
    };
    let items = rule.alternatives.iter().filter(has_fields).flat_map(|it| &it.items);
    for binding in
        items.filter_map(|item| item.binding.as_ref()).filter(|it| it.name.text == "span")
    {
        report.error(&binding.name.place, "`#[span]` adds a field of this name", "rename this one");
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
    for alternative in &rule.alternatives {
        refuse_action(alternative, "an `enum`", rule, report);
        let is_unnamed = declared::variant_name(&rule.value, alternative).is_none();
        if is_unnamed && matches!(alternative.ending, Ending::None) {
            let help = "end it with `=> Name`, or with `=> _` to pass its one value through";
            report.error(&alternative.place, "this variant needs a name", help);
        }
    }
}
