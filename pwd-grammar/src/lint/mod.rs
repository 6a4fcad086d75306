//! Finds what is well formed but cannot have been meant.
//!
//! All are warnings that `#[allow(..)]` turns off, but for an entry that derives no text.

mod cycles;
mod operator_rules;
mod operators;
pub(crate) mod shadowed;
mod shortest;
#[cfg(test)]
mod tests;
mod unused;

use crate::check::expansion::{Expansion, Node, Repeat, Shape};
use crate::check::scope::Scope;
use crate::diagnostic::{Report, lints};
use crate::syntax::{Attributes, Grammar, Rule};
use crate::terminals::spelling_of;
use shortest::Shortest;
use std::collections::HashSet;

pub(crate) fn grammar<'a>(scope: &Scope<'a>, expansion: &Expansion<'a>, report: &mut Report) {
    // After a misspelt use or a broken rule, what looks unused is not.
    if !report.has_errors() {
        unused::check(scope, report);
    }
    let grammar = scope.grammar;
    let linter = Linter { grammar, expansion, shortest: Shortest::new(grammar, expansion) };
    // The level that uses it may be in a rule that could not be read.
    if !report.has_errors() {
        linter.check_operator_rules(report);
    }
    linter.check_productive(report);
    linter.check_cycles(report);
    linter.check_repetitions(report);
    linter.check_hidden_operators(report);
    linter.check_inner_levels(report);
    // With `#[ordered]`, the order of the alternatives gives each operator an associativity.
    if !grammar.ordered {
        linter.check_operators(report);
    }
}

/// Whether `lint` is turned off for the whole grammar, or by one of `attributes`.
fn is_allowed(lint: &str, grammar: &Grammar, attributes: &[&Attributes]) -> bool {
    let local = attributes.iter().flat_map(|attributes| &attributes.allowed);
    grammar.allowed.iter().chain(local).any(|allowed| allowed == lint)
}

struct Linter<'s, 'a> {
    grammar: &'a Grammar,
    expansion: &'s Expansion<'a>,
    shortest: Shortest,
}

impl<'a> Linter<'_, 'a> {
    /// The rule that `node` is an instance of.
    fn rule(&self, node: Node) -> Option<&'a Rule> {
        match self.expansion.shapes[node] {
            Shape::Instance(index, _) => Some(&self.grammar.rules[index]),
            _ => None,
        }
    }

    fn check_productive(&self, report: &mut Report) {
        let entries: HashSet<usize> = self.grammar.entries().into_iter().collect();
        for (node, rule) in self.grammar.rules.iter().enumerate() {
            if self.shortest.is_productive(node) {
                continue;
            }
            let (name, place) = (&rule.name.text, &rule.name.place);
            let (lint, help) = (lints::UNPRODUCTIVE_RULE, self.way_out(node, name));
            if entries.contains(&node) {
                report.error(place, format!("the entry `{name}` derives no text"), help);
            } else if !is_allowed(lint, self.grammar, &[&rule.attributes]) {
                report.warning(lint, place, format!("the rule `{name}` derives no text"), help);
            }
        }
    }

    /// Says which rules keep the rule `name` from ever ending.
    fn way_out(&self, node: Node, name: &str) -> String {
        const MOST_NAMED: usize = 4;
        let mut needed: Vec<String> = Vec::new();
        let mut pending = self.expansion.children(node);
        pending.reverse();
        while let Some(part) = pending.pop().filter(|_| needed.len() < MOST_NAMED) {
            match self.rule(part).map(|rule| format!("`{}`", rule.name.text)) {
                _ if self.shortest.is_productive(part) => {}
                Some(name) if needed.contains(&name) => {}
                Some(name) => needed.push(name),
                None => pending.extend(self.expansion.children(part).into_iter().rev()),
            }
        }
        if needed == [format!("`{name}`")] {
            return format!("every alternative needs `{name}` again: add one that does not");
        }
        let needed = needed.join(" or ") + if pending.is_empty() { "" } else { " or the like" };
        format!("every alternative needs {needed}, which never ends: add an alternative that does")
    }

    fn check_repetitions(&self, report: &mut Report) {
        let lint = lints::EMPTY_REPETITION;
        let mut reported = HashSet::new();
        for site in &self.expansion.repetitions {
            let attributes = [&site.rule.attributes, &site.alternative.attributes];
            if let Some(effect) = self.effect_of_empty_item(site.repeat)
                && !is_allowed(lint, self.grammar, &attributes)
                && reported.insert(std::ptr::from_ref(site.item))
            {
                let item = self.written(site.repeat.item);
                let message = format!("`{item}` can be empty, so {effect}");
                let help = match site.repeat.separator {
                    None => "make the item match some text each time, as `a*` for `(a?)*`",
                    Some(_) => "make the item match some text, or write `++` with no `?` after it",
                };
                report.warning(lint, &site.item.place, message, help.to_owned());
            }
        }
    }

    /// How `repeat` is ambiguous because its item can be empty, if it is.
    fn effect_of_empty_item(&self, repeat: Repeat) -> Option<&'static str> {
        if !self.shortest.is_nullable(repeat.item) || repeat.max == Some(repeat.min) {
            return None;
        }
        let is_separated = repeat.separator.is_some_and(|it| !self.shortest.is_nullable(it));
        match repeat.max {
            None if !is_separated => Some("its repetition has endlessly many readings"),
            _ if is_separated && repeat.min > 0 && !repeat.trailing => None,
            _ => Some("the length of its repetition is ambiguous"),
        }
    }

    /// `node` in the grammar's own notation, with what lies deep inside it left out.
    fn written(&self, node: Node) -> String {
        self.written_to_depth(node, 4)
    }

    fn written_to_depth(&self, node: Node, depth: usize) -> String {
        const MOST_PARTS: usize = 5;
        let Some(deeper) = depth.checked_sub(1) else { return "..".to_owned() };
        let one = |node: Node| self.written_to_depth(node, deeper);
        let list = |parts: &[Node], between: &str, depth: usize| {
            let shown = parts.iter().take(MOST_PARTS).map(|&it| self.written_to_depth(it, depth));
            let more = (parts.len() > MOST_PARTS).then(|| "..".to_owned());
            shown.chain(more).collect::<Vec<_>>().join(between)
        };
        let is_sequence = |node: Node| matches!(self.expansion.shapes[node], Shape::Sequence(_));
        match &self.expansion.shapes[node] {
            Shape::Terminal(terminal) => spelling_of(terminal),
            Shape::Opaque(name) => (*name).to_owned(),
            Shape::Guard => "..".to_owned(),
            Shape::Instance(index, arguments) => match &self.grammar.rules[*index].name.text {
                name if arguments.is_empty() => name.clone(),
                name => format!("{name}<{}>", list(arguments, ", ", deeper)),
            },
            Shape::Sequence(parts) => list(parts, " ", depth),
            Shape::Choice(parts) => match parts[..] {
                [only] if !is_sequence(only) => one(only),
                [_, optional] if !is_sequence(optional) => one(optional) + "?",
                _ => format!("({})", list(parts, " | ", deeper)),
            },
            Shape::Repeat(repeat) => {
                let sign = if repeat.min == 0 { "*" } else { "+" };
                let suffix = match (repeat.separator, repeat.min, repeat.max) {
                    (Some(between), ..) => {
                        let mark = if repeat.trailing { "?" } else { "" };
                        format!(" {sign}{sign}{mark} {}", one(between))
                    }
                    (None, 0 | 1, None) => sign.to_owned(),
                    (None, min, None) => format!("[{min}..]"),
                    (None, min, Some(max)) if min == max => format!("[{min}]"),
                    (None, min, Some(max)) => format!("[{min}..={max}]"),
                };
                one(repeat.item) + &suffix
            }
        }
    }
}
