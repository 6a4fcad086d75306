//! What each name means: a parameter hides a rule or a token, and those hide the built-ins.

use crate::diagnostic::Place;
use crate::limits::SUGGESTIONS;
use crate::syntax::{Grammar, Rule, TokenName, built_in_word};
use pwd_core::suggest::nearest;
use std::cell::Cell;
use std::collections::HashMap;

const BUILT_IN: [(&str, Meaning); 8] = [
    ("any", Meaning::Any),
    ("eof", Meaning::Eof),
    ("error", Meaning::Error),
    ("text", Meaning::Text),
    ("newline", Meaning::Layout(0)),
    ("indent", Meaning::Layout(1)),
    ("dedent", Meaning::Layout(2)),
    ("lazy", Meaning::Lazy),
];

/// What a name stands for. The numbers are indices into the lists of the syntax tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Parameter(usize),
    Rule(usize),
    Token(usize),
    Any,
    Eof,
    Error,
    Text,
    /// One of [`LAYOUT_ITEMS`](crate::syntax::LAYOUT_ITEMS).
    Layout(usize),
    Lazy,
}

/// The names of one grammar.
pub struct Scope<'a> {
    pub grammar: &'a Grammar,
    declared: HashMap<&'a str, Meaning>,
    suggested: Cell<usize>,
}

impl<'a> Scope<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut declared = HashMap::new();
        for (name, meaning) in declarations(grammar) {
            declared.entry(name).or_insert(meaning);
        }
        Self { grammar, declared, suggested: Cell::new(0) }
    }

    /// The first token, or else the first rule, of this name.
    pub fn declared(&self, name: &str) -> Option<Meaning> {
        self.declared.get(name).copied()
    }

    /// Where [`declared`](Self::declared) finds `name`.
    pub(super) fn place_of(&self, name: &str) -> Option<&'a Place> {
        match self.declared(name)? {
            Meaning::Token(index) => Some(&self.grammar.tokens[index].place),
            Meaning::Rule(index) => Some(&self.grammar.rules[index].name.place),
            _ => None,
        }
    }

    /// What `name` means inside `rule`.
    pub fn meaning(&self, name: &str, rule: &Rule) -> Option<Meaning> {
        let parameter = rule.parameters.iter().position(|parameter| parameter.text == name);
        let word = built_in_word(name);
        let built_in = || BUILT_IN.iter().find(|(it, _)| *it == word).map(|(_, meaning)| *meaning);
        parameter.map(Meaning::Parameter).or_else(|| self.declared(name)).or_else(built_in)
    }

    /// The name that an unknown one in `rule` was meant to be.
    pub(super) fn nearest_item(&self, name: &str, rule: &'a Rule) -> Option<&'a str> {
        let parameters = rule.parameters.iter().map(|parameter| parameter.text.as_str());
        let others = declarations(self.grammar).chain(BUILT_IN).map(|(name, _)| name);
        self.nearest(name, parameters.chain(others))
    }

    /// The name that an unknown one in a pattern was meant to be.
    pub(super) fn nearest_token(&self, name: &str) -> Option<&'a str> {
        let tokens = declarations(self.grammar).filter(|(_, it)| matches!(it, Meaning::Token(_)));
        self.nearest(name, tokens.map(|(name, _)| name).chain(["keywords"]))
    }

    fn nearest(&self, name: &str, all: impl Iterator<Item = &'a str>) -> Option<&'a str> {
        let earlier = self.suggested.replace(self.suggested.get() + 1);
        (earlier < SUGGESTIONS).then(|| nearest(name, all))?
    }
}

pub(crate) fn is_built_in(word: &str) -> bool {
    BUILT_IN.iter().any(|(it, _)| *it == word)
}

fn declarations(grammar: &Grammar) -> impl Iterator<Item = (&str, Meaning)> {
    let tokens = grammar.tokens.iter().enumerate().filter_map(|(index, token)| match &token.name {
        TokenName::Named(name) => Some((name.text.as_str(), Meaning::Token(index))),
        TokenName::Skip | TokenName::Literal(_) => None,
    });
    let rules = grammar.rules.iter().enumerate();
    tokens.chain(rules.map(|(index, rule)| (rule.name.text.as_str(), Meaning::Rule(index))))
}
