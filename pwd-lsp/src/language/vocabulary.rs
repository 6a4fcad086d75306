//! What a grammar says of its rules and tokens, by the names that trees and errors give them.

use pwd_core::table::Table;
use pwd_grammar::syntax::{Grammar, TokenName};
use pwd_parser::Node;
use std::collections::{BTreeMap, HashMap, HashSet};

pub struct Token {
    /// Its name in an expected set.
    pub shown: String,
    pub literal: Option<String>,
}

#[derive(Default)]
pub struct Vocabulary {
    tokens: HashMap<String, Token>,
    /// By their names in an expected set. Several may share a label.
    literals: HashMap<String, Vec<String>>,
    /// The `#[highlight]` of rules and tokens.
    highlights: BTreeMap<String, String>,
    /// The rules marked `#[symbol]`.
    symbols: HashSet<String>,
}

impl Vocabulary {
    pub fn new(grammar: &Grammar, table: &Table) -> Self {
        let mut vocabulary = Self::default();
        for token in &table.lexicon.tokens {
            let (shown, literal) = (token.display_name().to_owned(), token.literal.clone());
            vocabulary.literals.entry(shown.clone()).or_default().extend(literal.clone());
            vocabulary.tokens.insert(token.name.clone(), Token { shown, literal });
        }
        let tokens = grammar.tokens.iter().filter_map(|token| match &token.name {
            TokenName::Named(name) => Some((name, &token.attributes)),
            _ => None,
        });
        for (name, attributes) in
            grammar.rules.iter().map(|it| (&it.name, &it.attributes)).chain(tokens)
        {
            vocabulary
                .highlights
                .extend(attributes.highlight.clone().map(|it| (name.text.clone(), it)));
            vocabulary.symbols.extend(attributes.is_symbol.then(|| name.text.clone()));
        }
        vocabulary
    }

    pub fn token(&self, node: Node<'_>) -> Option<&Token> {
        self.tokens.get(node.token()?)
    }

    pub fn is_literal(&self, node: Node<'_>) -> bool {
        node.token().is_some_and(|name| name.starts_with('"'))
            || self.token(node).is_some_and(|token| token.literal.is_some())
    }

    /// The texts of the literals that an expected set calls `shown`.
    pub fn literals(&self, shown: &str) -> Vec<String> {
        // With no lexer a literal is no token, but its name is its text as a JSON string.
        let spelt = || serde_json::from_str(shown.strip_suffix('i').unwrap_or(shown)).ok();
        let known = self.literals.get(shown).filter(|texts| !texts.is_empty());
        known.cloned().unwrap_or_else(|| Vec::from_iter(spelt()))
    }

    pub fn all_literals(&self) -> impl Iterator<Item = &str> {
        self.literals.values().flatten().map(String::as_str)
    }

    pub fn highlight(&self, node: Node<'_>) -> Option<&str> {
        self.highlights.get(node.rule().or(node.token())?).map(String::as_str)
    }

    pub fn highlights(&self) -> impl Iterator<Item = &str> {
        self.highlights.values().map(String::as_str)
    }

    pub fn is_symbol(&self, node: Node<'_>) -> bool {
        node.rule().is_some_and(|rule| self.symbols.contains(rule))
    }
}
