//! Finds generic rules that expand without end.
//!
//! A parameter flows into each parameter whose argument mentions it. Expansion ends exactly when no
//! cycle of such flows has an argument that is more than the bare parameter.

use super::scope::{Meaning, Scope};
use crate::diagnostic::Report;
use crate::syntax::{Item, ItemKind, Name, Rule};
use pwd_core::components::components;
use std::collections::HashSet;

/// An argument that wraps a parameter in something more.
struct Growth<'a> {
    flow: (u32, u32),
    argument: &'a Item,
    callee: &'a Name,
    rule: &'a Rule,
    parameter: &'a Name,
}

/// Whether all expansions end.
pub(super) fn check(scope: &Scope, report: &mut Report) -> bool {
    let rules = &scope.grammar.rules;
    let mut count = 0;
    let mut first_parameter = Vec::new();
    for rule in rules {
        first_parameter.push(count);
        count += rule.parameters.len();
    }
    let (mut flows, mut growths) = (Vec::new(), Vec::new());
    for (index, rule) in rules.iter().enumerate().filter(|(_, it)| !it.parameters.is_empty()) {
        for item in rule.items() {
            let ItemKind::Reference { name: callee, arguments } = &item.kind else { continue };
            let Some(Meaning::Rule(target)) = scope.meaning(&callee.text, rule) else { continue };
            let arguments = arguments.iter().take(rules[target].parameters.len());
            for (to, argument) in (first_parameter[target]..).zip(arguments) {
                for from in parameters_in(argument, scope, rule) {
                    let flow = ((first_parameter[index] + from) as u32, to as u32);
                    flows.push(flow);
                    if !argument.children().is_empty() {
                        let parameter = &rule.parameters[from];
                        growths.push(Growth { flow, argument, callee, rule, parameter });
                    }
                }
            }
        }
    }
    let component = components(count, &flows);
    let mut reported = HashSet::new();
    for growth in growths {
        let [from, to] = [growth.flow.0, growth.flow.1].map(|node| component[node as usize]);
        if from == to && reported.insert(from) {
            growth.report(report);
        }
    }
    reported.is_empty()
}

fn parameters_in(item: &Item, scope: &Scope, rule: &Rule) -> Vec<usize> {
    let parameter = |item: &Item| match &item.kind {
        ItemKind::Reference { name, .. } => match scope.meaning(&name.text, rule)? {
            Meaning::Parameter(index) => Some(index),
            _ => None,
        },
        _ => None,
    };
    item.descendants().filter_map(parameter).collect()
}

impl Growth<'_> {
    fn report(&self, report: &mut Report) {
        let (name, parameter) = (&self.rule.name.text, &self.parameter.text);
        let way = match &self.callee.text {
            callee if callee == name => String::new(),
            callee => format!(", by way of `{callee}`,"),
        };
        let message = format!(
            "`{name}` expands without end: it uses itself{way} with an argument that grows each time"
        );
        let help = format!("pass `{parameter}` on as it is, or pass an item that does not hold it");
        report.error(&self.argument.place, message, help);
    }
}
