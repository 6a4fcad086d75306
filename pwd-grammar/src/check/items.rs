//! Checks the items of a rule: names, arguments, bindings, `$`, `!` and `&`.

use super::counted;
use super::scope::{Meaning, Scope};
use crate::diagnostic::Report;
use crate::syntax::{Alternative, Item, ItemKind, LAYOUT_ITEMS, Name, Rule, unqualified};
use std::collections::HashSet;

pub(super) fn check<'a>(scope: &Scope<'a>, rule: &'a Rule, report: &mut Report) {
    let mut checker = Checker { scope, rule, report };
    checker.bindings(&rule.alternatives);
    rule.items().for_each(|item| checker.item(item));
}

struct Checker<'s, 'a> {
    scope: &'s Scope<'a>,
    rule: &'a Rule,
    report: &'s mut Report,
}

impl Checker<'_, '_> {
    fn item(&mut self, item: &Item) {
        match &item.kind {
            ItemKind::Reference { name, arguments } => match self.meaning(item) {
                Some(meaning) => self.reference(item, name, meaning, arguments.len()),
                None => self.unknown(name),
            },
            ItemKind::Group(alternatives) => self.bindings(alternatives),
            ItemKind::Text(_) => self.text(item),
            ItemKind::Not(operand) => self.next_token('!', operand),
            ItemKind::Ahead(operand) => self.next_token('&', operand),
            _ => {}
        }
    }

    fn meaning(&self, item: &Item) -> Option<Meaning> {
        let ItemKind::Reference { name, .. } = &item.kind else { return None };
        self.scope.meaning(&name.text, self.rule)
    }

    fn unknown(&mut self, Name { text: name, place }: &Name) {
        let help = match self.scope.nearest_item(name, self.rule) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None if unqualified(name) == "keywords" => {
                "only the pattern of a token can use `keywords`".into()
            }
            None => self.scope.grammar.help_for_path(name).unwrap_or_else(|| {
                let own = unqualified(name);
                match own == name || self.rule.attributes.module > 0 {
                    true => {
                        format!("declare it with `{own} = ..;`, or write `\"{own}\"` for that text")
                    }
                    false => format!("that file declares no `{own}`"),
                }
            }),
        };
        self.report.error(place, format!("there is no rule or token named `{name}`"), help);
    }

    fn reference(&mut self, item: &Item, name: &Name, meaning: Meaning, given: usize) {
        let parameters: Vec<&str> = match meaning {
            Meaning::Rule(index) => {
                let rule = &self.scope.grammar.rules[index];
                if rule.alternatives.is_empty() {
                    // Its parameters may be the part that could not be read.
                    return;
                }
                rule.parameters.iter().map(|parameter| parameter.text.as_str()).collect()
            }
            Meaning::Text => vec!["item"],
            Meaning::Lazy => vec!["item*"],
            _ => Vec::new(),
        };
        let name = &name.text;
        if parameters.len() == given {
            match meaning {
                Meaning::Text => self.text(item),
                Meaning::Lazy => item.children().into_iter().for_each(|it| self.lazy(it)),
                _ => {}
            }
        } else if parameters.is_empty() {
            let help = "remove the `<..>`; to match the character, write `\"<\"`";
            self.report.error(&item.place, format!("`{name}` takes no arguments"), help);
        } else {
            let wanted = counted(parameters.len(), "argument");
            let verb = if given == 1 { "is" } else { "are" };
            let message = format!("`{name}` takes {wanted}, but {given} {verb} given");
            let mut help = format!("write `{name}<{}>`", parameters.join(", "));
            help += match meaning {
                Meaning::Text => " for the text of an item, or declare a `text` of your own",
                Meaning::Lazy => " for the fewest items, or declare a `lazy` of your own",
                _ => ", with an item in place of each parameter",
            };
            self.report.error(&item.place, message, help);
        }
    }

    fn text(&mut self, item: &Item) {
        if self.scope.grammar.is_foreign() {
            let message = "a grammar with `for` reads tokens, so there is no text to take";
            let help = "write `@item` for its span, or give the token a value";
            self.report.error(&item.place, message, help);
        }
    }

    fn lazy(&mut self, argument: &Item) {
        if !matches!(argument.kind, ItemKind::Optional(_) | ItemKind::Repeat { .. }) {
            let help = "write `lazy<x?>`, `lazy<x*>` or `lazy<x+>`, with any `$` or `@` before it";
            self.report.error(&argument.place, "`lazy` takes an option or a repetition", help);
        }
    }

    /// Checks the operand of `sign`, a `!` or a `&`.
    fn next_token(&mut self, sign: char, operand: &Item) {
        let help = &format!(
            "`{sign}` looks at the next token only: write `{sign}\"else\"` or `{sign}(a | b)`, with tokens"
        );
        let message = match (&operand.kind, self.meaning(operand)) {
            (ItemKind::Reference { name, .. }, Some(Meaning::Rule(_))) => {
                format!("`{}` is a rule, and `{sign}` takes only tokens", name.text)
            }
            (ItemKind::Group(alternatives), _) => {
                for alternative in alternatives {
                    match &alternative.items[..] {
                        [only] => self.next_token(sign, only),
                        _ => self.report.error(&alternative.place, "this is not one token", help),
                    }
                }
                return;
            }
            (_, Some(Meaning::Error | Meaning::Text | Meaning::Lazy)) => {
                "this is not one token".to_owned()
            }
            (ItemKind::Terminal(_) | ItemKind::Reference { .. }, _) => return,
            _ => "this is not one token".to_owned(),
        };
        self.report.error(&operand.place, message, help);
    }

    fn bindings(&mut self, alternatives: &[Alternative]) {
        for alternative in alternatives {
            let mut seen = HashSet::new();
            for item in &alternative.items {
                let Some(binding) = &item.binding else { continue };
                let Name { text: name, place } = &binding.name;
                if name != "_" && !seen.insert(name) {
                    let message = format!("`{name}` is bound twice in this alternative");
                    self.report.error(place, message, "give each item a name of its own");
                }
                if matches!(item.kind, ItemKind::Not(_) | ItemKind::Ahead(_) | ItemKind::Glued)
                    || self.meaning(item) == Some(Meaning::Eof)
                {
                    let message = format!("`{name}` is bound to an item that has no value");
                    let help = format!("remove `{name}:`; `!`, `&`, `~` and `eof` only look ahead");
                    self.report.error(place, message, help);
                } else if let Some(Meaning::Layout(index)) = self.meaning(item) {
                    let message = format!("`{name}` is bound to an item that has no value");
                    let help = format!(
                        "remove `{name}:`; for its place, write `@{}`",
                        LAYOUT_ITEMS[index]
                    );
                    self.report.error(place, message, help);
                }
            }
        }
    }
}
