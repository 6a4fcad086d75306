//! What the rules of a grammar mention.

use crate::diagnostic::Place;
use crate::syntax::{Alternative, Grammar, Item, ItemKind, Rule, Terminal, TokenName};
use std::collections::HashSet;

#[derive(Default)]
pub(super) struct Uses<'g> {
    /// The first use of each terminal but `""` in each module, in the order written.
    pub terminals: Vec<Use<'g>>,
    /// Each [`Terminal::Prose`], which is not among those.
    pub prose: Vec<&'g Terminal>,
    /// The names that are referred to, other than parameters; and the tokens that `any` brings in.
    pub names: HashSet<&'g str>,
    /// Whether one of them is the built-in item `error`.
    pub has_error_item: bool,
    seen: HashSet<(&'g Terminal, usize)>,
}

pub(super) struct Use<'g> {
    pub terminal: &'g Terminal,
    pub place: &'g Place,
    /// The index of the rule that it stands in.
    pub rule: usize,
}

impl<'g> Uses<'g> {
    pub fn of(grammar: &'g Grammar) -> Self {
        let mut uses = Self::default();
        for (index, rule) in grammar.rules.iter().enumerate() {
            uses.walk(index, rule);
        }
        uses.has_error_item = uses.names_built_in("error", grammar);
        if uses.names_built_in("any", grammar) {
            let whole = grammar.whole_tokens().into_iter().map(|index| &grammar.tokens[index].name);
            uses.names.extend(whole.filter_map(TokenName::text));
        }
        uses
    }

    /// Whether a rule has `word`, and no declaration hides it.
    pub fn names_built_in(&self, word: &str, grammar: &Grammar) -> bool {
        self.names.contains(format!("::{word}").as_str())
            || self.names.contains(word)
                && !grammar.rules.iter().any(|rule| rule.name.text == word)
                && !grammar.tokens.iter().any(|token| token.name.text() == Some(word))
    }

    fn walk(&mut self, index: usize, rule: &'g Rule) {
        let mut pending: Vec<&Item> = items_backwards(&rule.alternatives).collect();
        while let Some(item) = pending.pop() {
            match &item.kind {
                ItemKind::Terminal(Terminal::Literal { text, .. }) if text.is_empty() => {}
                ItemKind::Terminal(prose @ Terminal::Prose(_)) => self.prose.push(prose),
                ItemKind::Terminal(terminal) => {
                    if self.seen.insert((terminal, rule.attributes.module)) {
                        self.terminals.push(Use { terminal, place: &item.place, rule: index });
                    }
                }
                ItemKind::Reference { name, arguments } => {
                    if !rule.parameters.iter().any(|parameter| parameter.text == name.text) {
                        self.names.insert(&name.text);
                    }
                    pending.extend(arguments.iter().rev());
                }
                ItemKind::Group(alternatives) => pending.extend(items_backwards(alternatives)),
                ItemKind::Repeat { item, separator, .. } => {
                    pending.extend(separator.as_ref().map(|separator| &*separator.item));
                    pending.push(item);
                }
                ItemKind::Optional(item)
                | ItemKind::Text(item)
                | ItemKind::Spanned(item)
                | ItemKind::Not(item)
                | ItemKind::Ahead(item) => pending.push(item),
                ItemKind::Glued => {}
            }
        }
    }
}

fn items_backwards(alternatives: &[Alternative]) -> impl Iterator<Item = &Item> {
    alternatives.iter().flat_map(|alternative| &alternative.items).rev()
}
