//! Where each rule and token of a grammar is defined and used, in all of its files.

use pwd_grammar::diagnostic::Place;
use pwd_grammar::files::{File, Files, Notation};
use pwd_grammar::syntax::{
    Grammar, ItemKind, Name, Pattern, PatternKind, Rule, TokenMention, TokenName, Yield,
    built_in_word, unqualified,
};
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

/// Some bytes of one file.
#[derive(Clone)]
pub struct Site {
    pub file: Arc<File>,
    pub bytes: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Rule,
    Token,
    /// Of a generic rule.
    Parameter,
}

pub struct Symbol {
    pub name: String,
    pub kind: Kind,
    /// Its name in its declaration.
    pub definition: Site,
    /// Where its declaration ends.
    pub end: usize,
    pub uses: Vec<Site>,
}

#[derive(Default)]
pub struct Index {
    pub symbols: Vec<Symbol>,
    /// The names that are used and that no file defines: built-in words, core rules and mistakes.
    free_names: HashSet<String>,
}

impl Site {
    pub fn text(&self) -> &str {
        &self.file.text[self.bytes.clone()]
    }

    /// Whether it is in the file that the grammar begins in.
    pub fn is_in_root(&self) -> bool {
        self.file.start == 0
    }
}

impl Symbol {
    pub fn sites(&self) -> impl Iterator<Item = &Site> {
        std::iter::once(&self.definition).chain(&self.uses)
    }
}

impl Index {
    pub fn new(grammar: &Grammar, files: &Files) -> Self {
        let mut builder = Builder { files, index: Self::default(), scope: HashMap::new() };
        for token in &grammar.tokens {
            if let TokenName::Named(name) = &token.name {
                builder.define(name, Kind::Token, token.pattern().map(|it| &it.place));
            }
        }
        for rule in &grammar.rules {
            builder.define(&rule.name, Kind::Rule, rule.alternatives.iter().map(|it| &it.place));
        }
        let patterns = grammar.patterns();
        patterns.for_each(|pattern| builder.note_pattern(pattern));
        grammar.rules.iter().for_each(|rule| builder.note_rule(rule));
        grammar.edited_names.iter().for_each(|name| builder.note_use(name));
        for mention in grammar.layout.iter().flat_map(|it| it.setting.mentions()) {
            if let TokenMention::Named(name) = mention {
                builder.note_use(name);
            }
        }
        for token in &grammar.tokens {
            if let Yield::Other(name) = &token.attributes.commands.yields {
                builder.note_use(name);
            }
        }
        // A rule that the file does not define, such as a core rule of ABNF, is placed at a use.
        let mut index = builder.index;
        let undefined = index.symbols.extract_if(.., |Symbol { definition, uses, .. }| {
            uses.iter()
                .any(|it| (it.file.start, &it.bytes) == (definition.file.start, &definition.bytes))
        });
        index.free_names.extend(undefined.map(|symbol| symbol.name));
        index
    }

    /// Whether `symbol`, if it were called `name`, would take over the uses of something else.
    pub fn would_capture(&self, symbol: &Symbol, name: &str) -> bool {
        let is_abnf = symbol.definition.file.notation == Notation::Abnf;
        self.free_names.iter().any(|free| {
            let word = unqualified(free);
            let path = &free[..free.len() - word.len()];
            // Linking takes the path off a built-in word, so any file may be the one that uses it.
            (path.is_empty() || symbol.name.strip_suffix(unqualified(&symbol.name)) == Some(path))
                && (word == name || is_abnf && word.eq_ignore_ascii_case(name))
        })
    }

    /// The name at this offset of the first file, and what it names.
    pub fn at(&self, offset: usize) -> Option<(&Site, &Symbol)> {
        let is_here =
            |it: &&Site| it.is_in_root() && (it.bytes.start..=it.bytes.end).contains(&offset);
        self.symbols.iter().find_map(|symbol| Some((symbol.sites().find(is_here)?, symbol)))
    }
}

struct Builder<'a> {
    files: &'a Files,
    index: Index,
    /// Indices into its symbols.
    scope: HashMap<&'a str, usize>,
}

impl<'a> Builder<'a> {
    /// Gives the symbol that the name had before, if any.
    fn define(
        &mut self,
        name: &'a Name,
        kind: Kind,
        body: impl IntoIterator<Item = &'a Place>,
    ) -> Option<usize> {
        let definition = self.site(name)?;
        let parts = body.into_iter().map(|place| self.files.locate(place));
        let ends = parts.filter(|(file, _)| file.start == definition.file.start).map(|it| it.1.end);
        let end = ends.fold(definition.bytes.end, usize::max);
        self.index.symbols.push(Symbol {
            name: name.text.clone(),
            kind,
            definition,
            end,
            uses: Vec::new(),
        });
        self.scope.insert(&name.text, self.index.symbols.len() - 1)
    }

    fn note_rule(&mut self, rule: &'a Rule) {
        let parameters = rule.parameters.iter();
        let hidden: Vec<_> =
            parameters.map(|it| (it, self.define(it, Kind::Parameter, None))).collect();
        for item in rule.items() {
            if let ItemKind::Reference { name, .. } = &item.kind {
                self.note_use(name);
            }
        }
        for (name, outer) in hidden.into_iter().rev() {
            self.scope.remove(name.text.as_str());
            self.scope.extend(outer.map(|index| (name.text.as_str(), index)));
        }
    }

    fn note_pattern(&mut self, pattern: &Pattern) {
        for part in pattern.descendants() {
            if let PatternKind::Reference(name) = &part.kind {
                self.note_use(name);
            }
        }
    }

    fn note_use(&mut self, name: &Name) {
        let site = self.site(name);
        match self.scope.get(name.text.as_str()) {
            Some(&symbol) => self.index.symbols[symbol].uses.extend(site),
            None => _ = self.index.free_names.insert(built_in_word(&name.text).into()),
        }
    }

    /// The last word of a name as it was written. One that a reader made up has none.
    fn site(&self, name: &Name) -> Option<Site> {
        let (file, bytes) = self.files.locate(&name.place);
        let word = name.text.rsplit("::").next()?;
        let written = file.text.get(bytes.clone())?.trim_end_matches('>');
        let start = written.len().checked_sub(word.len())?;
        let found = written.get(start..)?;
        let is_same = found == word
            || (file.notation == Notation::Abnf
                && found.replace('-', "_").eq_ignore_ascii_case(&word.replace('-', "_")));
        let bytes = bytes.start + start..bytes.start + written.len();
        is_same.then(|| Site { file: Arc::clone(file), bytes })
    }
}
