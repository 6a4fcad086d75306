//! Applies `|=` and `override`, once all files are read.

use super::{Pending, names, walk};
use crate::diagnostic::{Place, Report, lints};
use crate::limits::SUGGESTIONS;
use crate::syntax::{
    Attributes, Edit, Grammar, Name, Rule, RuleValue, TokenBody, TokenDeclaration, TokenName,
};
use pwd_core::suggest::nearest;
use std::collections::{BTreeMap, HashMap};

pub(super) fn apply(grammar: &mut Grammar, mut edits: Vec<Pending>, report: &mut Report) {
    let tokens = grammar.tokens.iter().enumerate().rev();
    let rules = grammar.rules.iter().enumerate().rev();
    let mut editor = Editor {
        tokens: tokens.filter_map(|(index, token)| Some((key_of(token)?, index))).collect(),
        rules: rules.map(|(index, rule)| (rule.name.text.clone(), index)).collect(),
        abnf: names::of_abnf(grammar),
        overridden: HashMap::new(),
        orphans: Vec::new(),
        grammar,
        report,
    };
    // Within a file the order of declarations means nothing, so its `|=` outlives its `override`.
    for of_one_file in edits.chunk_by_mut(|a, b| (a.module, a.file) == (b.module, b.file)) {
        of_one_file.sort_by_key(|it| matches!(it.edit, Edit::Extend(_)));
    }
    for Pending { edit, file, .. } in edits {
        match edit {
            Edit::Extend(more) => editor.extend(more),
            Edit::Rule(rule) => editor.replace_rule(rule, file),
            Edit::Token(token) => editor.replace_token(token, file),
            Edit::Keywords(..) => None,
        };
    }
    editor.allow_orphans();
}

fn key_of(token: &TokenDeclaration) -> Option<String> {
    match &token.name {
        TokenName::Named(name) => Some(name.text.clone()),
        TokenName::Literal(text) => Some(format!("{text:?}")),
        TokenName::Skip => None,
    }
}

/// Each method that gives an `Option` gives `None` after a mistake.
struct Editor<'a> {
    grammar: &'a mut Grammar,
    report: &'a mut Report,
    rules: BTreeMap<String, usize>,
    tokens: BTreeMap<String, usize>,
    abnf: HashMap<String, String>,
    /// Where each file has overridden each name.
    overridden: HashMap<(usize, String), Place>,
    /// The names that were referred to by what has been replaced.
    orphans: Vec<Name>,
}

impl Editor<'_> {
    fn extend(&mut self, more: Rule) -> Option<()> {
        let index = self.find_rule(&more.name, "to add to")?;
        let rule = &mut self.grammar.rules[index];
        self.grammar.edited_names.push(Name { text: rule.name.text.clone(), ..more.name.clone() });
        let spelt = |it: &Rule| Vec::from_iter(it.parameters.iter().map(|it| &*it.text)).join(", ");
        if spelt(rule) != spelt(&more) {
            let name = &rule.name.text;
            let head = match spelt(rule) {
                none if none.is_empty() => name.clone(),
                parameters => format!("{name}<{parameters}>"),
            };
            let message = format!("these are not the parameters of `{name}`");
            self.report.error(&more.name.place, message, format!("write `{head} |= ..;`"));
            return None;
        }
        if let Some(looser) = more.alternatives.iter().find(|it| it.level > 0) {
            let help = format!("to add a level, write it all: `override {} = ..;`", rule.name.text);
            self.report.error(&looser.place, "`|=` adds only to the tightest level", help);
            return None;
        }
        // Either is empty only if it could not be read.
        let (old, new) = (rule.alternatives.first()?, more.alternatives.first()?);
        let associativity = old.associativity.or(new.associativity);
        if new.associativity.is_some() && new.associativity != associativity {
            let message = "the tightest level already has another associativity".into();
            self.report.duplicate(&new.place, &old.place, message, "a level has just one");
        }
        let mut attributes = more.alternatives.iter().map(|it| (it, &it.attributes));
        if let Some((marked, _)) = attributes.find(|(_, it)| it.has_derive || !it.others.is_empty())
            && !matches!(rule.value, RuleValue::Enum)
        {
            let message = format!("`{}` is no `enum` rule, so this has no variant", rule.name.text);
            self.report.error(
                &marked.place,
                message,
                "remove the attribute that is meant for Rust",
            );
        }
        let end = rule.alternatives.partition_point(|it| it.level == 0);
        let count = end + more.alternatives.len();
        rule.alternatives.splice(end..end, more.alternatives);
        rule.alternatives[..count].iter_mut().for_each(|it| it.associativity = associativity);
        Some(())
    }

    fn replace_rule(&mut self, mut new: Rule, file: usize) -> Option<()> {
        let index = self.find_rule(&new.name, "to override")?;
        self.note_override(&new.name.text, &new.name.place, file)?;
        let old = &mut self.grammar.rules[index];
        self.grammar.edited_names.push(old.name.clone());
        walk::in_rule(old, &mut |name| self.orphans.push(name.clone()));
        // The rules that name it count on its value, and the grammar's users on its entry.
        let parameters = |it: &Rule| Vec::from_iter(it.parameters.iter().map(|it| it.text.clone()));
        if matches!(new.value, RuleValue::Unit) && parameters(&new) == parameters(old) {
            new.value = old.value.clone();
            if old.declares_type() {
                let Attributes { others, has_derive, span, owned, long_runs, .. } = &old.attributes;
                let own = &mut new.attributes;
                own.others.extend_from_slice(others);
                (own.has_derive, own.span) = (*has_derive, *span);
                (own.owned, own.long_runs) = (*owned, *long_runs);
            }
        }
        if new.visibility.is_empty() || old.attributes.module > 0 {
            new.visibility = old.visibility.clone();
        }
        new.name.text.clone_from(&old.name.text);
        new.attributes.is_abnf = old.attributes.is_abnf;
        inherit(&mut new.attributes, &old.attributes);
        *old = new;
        Some(())
    }

    fn replace_token(&mut self, mut new: TokenDeclaration, file: usize) -> Option<()> {
        let name = key_of(&new)?;
        let Some(&index) = self.tokens.get(&name) else {
            let help = match self.rules.contains_key(&name) {
                true => format!("it is a rule: write `override {name} = ..;`"),
                false => self.help_for_unknown(&name, &self.tokens, "token "),
            };
            self.report.error(&new.place, format!("there is no token `{name}` to override"), help);
            return None;
        };
        self.note_override(&name, &new.place, file)?;
        let old = &mut self.grammar.tokens[index];
        self.grammar.edited_names.push(Name { text: name, place: old.place.clone() });
        walk::in_token(old, &mut |name| self.orphans.push(name.clone()));
        if let TokenBody::Pattern { action: Some(_), .. } | TokenBody::Arm { value: Some(_), .. } =
            new.body
        {
            new.value_type = new.value_type.or(old.value_type.take());
        }
        new.rules_before = old.rules_before;
        inherit(&mut new.attributes, &old.attributes);
        *old = new;
        Some(())
    }

    fn find_rule(&mut self, Name { text: name, place }: &Name, purpose: &str) -> Option<usize> {
        let in_any_case = || self.rules.get(self.abnf.get(&names::folded(name))?);
        let found = self.rules.get(name).or_else(in_any_case).copied();
        if found.is_none() {
            let help = match self.tokens.contains_key(name) {
                true => format!("it is a token: write `override token {name} = ..;`"),
                false => self.help_for_unknown(name, &self.rules, ""),
            };
            self.report.error(place, format!("there is no rule `{name}` {purpose}"), help);
        }
        found
    }

    fn help_for_unknown(&self, name: &str, known: &BTreeMap<String, usize>, word: &str) -> String {
        let may_search = self.report.diagnostics.len() < SUGGESTIONS;
        let meant = may_search.then(|| nearest(name, known.keys().map(String::as_str))).flatten();
        match (meant, self.grammar.help_for_path(name)) {
            (Some(meant), _) => format!("did you mean `{meant}`?"),
            (None, Some(help)) => help,
            (None, None) => {
                format!("`use` the file that has it, or declare it with `{word}{name} = ..;`")
            }
        }
    }

    /// A file may override what another has overridden, but not what it has itself.
    fn note_override(&mut self, name: &str, place: &Place, file: usize) -> Option<()> {
        let Some(other) = self.overridden.insert((file, name.into()), place.clone()) else {
            return Some(());
        };
        let message = format!("`{name}` is overridden twice in this file");
        self.report.duplicate(place, &other, message, "keep one of them");
        None
    }

    /// What only a replaced declaration used is no mistake: other users of its file need it.
    fn allow_orphans(self) {
        for Name { text: name, .. } in &self.orphans {
            if let Some(&index) = self.rules.get(name) {
                self.grammar.rules[index].attributes.allowed.push(lints::UNUSED_RULE.into());
            } else if let Some(&index) = self.tokens.get(name) {
                self.grammar.tokens[index].attributes.allowed.push(lints::UNUSED_TOKEN.into());
            }
        }
        self.grammar.edited_names.extend(self.orphans);
    }
}

fn inherit(new: &mut Attributes, old: &Attributes) {
    new.module = old.module;
    new.allowed.extend_from_slice(&old.allowed);
}
