//! Which literals are words: those shaped like an identifier, or as `layout word` says.

use super::declared;
use super::patterns::Patterns;
use crate::diagnostic::Report;
use crate::syntax::{Case, Grammar};
use pwd_core::lexer::Terms;
use pwd_core::table::Lexicon;

pub(super) enum WordShape {
    Identifier,
    Declared { lexicon: Box<Lexicon>, terms: Box<Terms>, word: u32 },
}

impl WordShape {
    /// `keywords` is made of the words, so their pattern is first built apart, with no keywords.
    /// Its mistakes are reported when it is built again.
    pub fn of(grammar: &Grammar) -> Self {
        if grammar.word.is_none() {
            return Self::Identifier;
        }
        let mut patterns = Patterns::new(grammar.encoding);
        let declared = declared::resolve(grammar, &[], &mut patterns, &mut Report::default());
        let Some(word) = declared.word else { return Self::Identifier };
        let mut lexicon = Box::<Lexicon>::default();
        patterns.finish(&mut lexicon);
        let mut terms = Box::new(Terms::new(&lexicon));
        Self::Declared { word: terms.of(&lexicon, word), lexicon, terms }
    }

    pub fn fits(&mut self, text: &str, case: Case) -> bool {
        let Self::Declared { lexicon, terms, word } = self else {
            return text.starts_with(|first: char| first.is_alphabetic() || first == '_')
                && text.chars().all(|character| character.is_alphanumeric() || character == '_');
        };
        let mut matches = |text: &str| {
            let classes = text.chars().map(|character| lexicon.class_of(character));
            let rest = classes.fold(*word, |term, class| terms.derive(term, class));
            terms.is_nullable(rest)
        };
        matches(text)
            || case != Case::Exact
                && (matches(&text.to_lowercase()) || matches(&text.to_uppercase()))
    }
}
