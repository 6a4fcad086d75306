//! Joins a grammar with its `tokenVocab` and its imports.

use super::syntax::{Kind, Name, Rule, Shape, Unit};
use super::{DEFAULT_MODE, Findings, read};
use crate::diagnostic::Place;
use crate::files::{File, Files};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// All the files of a grammar, as one.
pub(super) struct Whole {
    pub name: Name,
    /// Whether a literal in a parser rule makes a token, as it does unless the lexer is apart.
    pub makes_tokens: bool,
    pub ignores_case: bool,
    /// A file's rules come before those of its imports, and hide any of the same name there.
    pub rules: Vec<Rule>,
    /// From `tokens { .. }`.
    pub tokens: Vec<Name>,
    pub channels: HashSet<String>,
    /// In the order of their numbers.
    pub modes: Vec<String>,
    indices: HashMap<String, usize>,
}

impl Whole {
    pub fn read(file: &File, files: &mut Files, findings: &mut Findings<'_>) -> Option<Self> {
        let file = &files.iter().find(|it| it.start == file.start).cloned()?;
        let root = read::unit(file, findings)?;
        let mut whole = Self {
            name: root.name.clone(),
            makes_tokens: root.kind != Kind::Parser,
            ignores_case: root.ignores_case.unwrap_or(false),
            rules: Vec::new(),
            tokens: Vec::new(),
            channels: HashSet::new(),
            modes: vec![DEFAULT_MODE.into()],
            indices: HashMap::new(),
        };
        let (kind, vocabulary) = (root.kind, root.vocabulary.clone());
        let mut seen = HashSet::from([file.start]);
        whole.add_with_imports(root, files, &mut seen, findings);
        // A grammar with lexer rules of its own takes only the tokens' numbers from a vocabulary.
        if kind != Kind::Lexer && !whole.rules.iter().any(Rule::is_token) {
            match vocabulary {
                Some(name) => {
                    let lexer = open(file, &name, files, &mut seen, findings)?;
                    whole.ignores_case = lexer.ignores_case.unwrap_or(false);
                    whole.makes_tokens = false;
                    whole.add_lexer(lexer, files, &mut seen, findings);
                }
                None if kind == Kind::Parser => findings.error(
                    &whole.name.bytes,
                    "this parser grammar names no lexer",
                    "add `options { tokenVocab = NameOfLexer; }`, or load the grammar that imports it",
                ),
                None => {}
            }
        }
        if whole.rules.is_empty() && findings.errors == 0 {
            let help = "add one, such as `greeting : 'hello' EOF ;`";
            findings.error(&whole.name.bytes, "this grammar has no rules", help);
        }
        Some(whole)
    }

    pub fn rule(&self, name: &str) -> Option<&Rule> {
        self.indices.get(name).map(|&index| &self.rules[index])
    }

    pub fn token_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| rule.is_token())
    }

    pub fn parser_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| !rule.is_token())
    }

    pub fn ignores_case_in(&self, rule: &Rule) -> bool {
        rule.ignores_case.unwrap_or(self.ignores_case)
    }

    /// For each literal that is all of a lexer rule, the rule that it stands for in the parser.
    pub fn aliases(&self) -> HashMap<&str, &Rule> {
        let mut aliases: HashMap<&str, &Rule> = HashMap::new();
        let is_plain = |rule: &Rule| rule.command("type").or(rule.command("more")).is_none();
        for rule in self.token_rules().filter(|rule| !rule.is_fragment) {
            if let [only] = &rule.alternatives[..]
                && let [only] = &only.elements[..]
                && let Shape::Literal(Some(text)) = &only.shape
                && aliases.get(&text[..]).is_none_or(|first| !is_plain(first) && is_plain(rule))
            {
                aliases.insert(text, rule);
            }
        }
        aliases
    }

    /// A vocabulary may be a combined grammar, of which only the lexer counts.
    fn add_lexer(
        &mut self,
        mut lexer: Unit,
        files: &mut Files,
        seen: &mut HashSet<usize>,
        findings: &mut Findings<'_>,
    ) {
        self.makes_tokens |= lexer.kind == Kind::Combined;
        lexer.rules.retain(Rule::is_token);
        self.add_with_imports(lexer, files, seen, findings);
    }

    fn add_with_imports(
        &mut self,
        unit: Unit,
        files: &mut Files,
        seen: &mut HashSet<usize>,
        findings: &mut Findings<'_>,
    ) {
        let mut pending = self.add(unit, findings);
        while let Some((user, name)) = pending.pop() {
            if let Some(unit) = open(&user, &name, files, seen, findings) {
                pending.extend(self.add(unit, findings));
            }
        }
    }

    /// Gives its imports, the last first.
    fn add(&mut self, unit: Unit, findings: &mut Findings<'_>) -> Vec<(Arc<File>, Name)> {
        let mut own: HashMap<String, Place> = HashMap::new();
        for (index, mut rule) in unit.rules.into_iter().enumerate() {
            let Name { text, bytes } = &rule.name;
            let place = Place::Bytes(bytes.clone());
            if let Some(other) = own.insert(text.clone(), place.clone()) {
                let message = format!("the rule `{text}` is defined twice");
                let help = "rename one of them, or join their alternatives with `|`";
                findings.error(bytes, message, help);
                findings
                    .report
                    .diagnostics
                    .last_mut()
                    .into_iter()
                    .for_each(|it| it.other = Some(other.clone()));
            } else if !self.indices.contains_key(text) {
                self.indices.insert(text.clone(), self.rules.len());
                rule.is_first = index == 0;
                self.rules.push(rule);
            }
        }
        self.tokens.extend(unit.tokens);
        self.channels.extend(unit.channels.into_iter().map(|name| name.text));
        let mut known: HashSet<String> = self.modes.iter().cloned().collect();
        let modes = unit.modes.into_iter().map(|name| name.text);
        self.modes.extend(modes.filter(|mode| known.insert(mode.clone())));
        unit.imports.into_iter().rev().map(|name| (Arc::clone(&unit.file), name)).collect()
    }
}

/// Reads the grammar called `name` beside `user`, unless it has been `seen`.
fn open(
    user: &File,
    name: &Name,
    files: &mut Files,
    seen: &mut HashSet<usize>,
    findings: &mut Findings<'_>,
) -> Option<Unit> {
    // ANTLR allows a folder before a vocabulary's name, which is where its build puts the output.
    let stem = name.text.rsplit(['/', '\\']).next().unwrap_or_default();
    let place = Place::Bytes(name.bytes.clone());
    let Some(opened) = files.open(user, &format!("{stem}.g4"), &place, findings.report) else {
        findings.errors += 1;
        return None;
    };
    seen.insert(opened.file.start).then(|| read::unit(&opened.file, findings))?
}
