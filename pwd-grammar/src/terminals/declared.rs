//! The patterns of `token`, `skip` and `keywords` declarations, which may name one another.

use super::patterns::Patterns;
use crate::diagnostic::Report;
use crate::syntax::{
    Grammar, Name, Overlap, Pattern, PatternKind, TokenBody, TokenDeclaration, TokenName,
};
use pwd_core::table::PatternId;
use std::collections::HashMap;

/// What a declaration matches.
#[derive(Clone, Copy)]
pub(super) struct Meaning {
    pub texts: PatternId,
    /// With a closing `- keywords`: the pattern without that ending, and the texts that it reserves.
    pub reservation: Option<(PatternId, PatternId)>,
}

/// The patterns that a grammar declares. Each is `None` after a mistake.
pub(super) struct Declared {
    /// For each token declaration.
    pub meanings: Vec<Option<Meaning>>,
    /// For each token declaration, its `before`, if it has one.
    pub lookaheads: Vec<Option<PatternId>>,
    pub word: Option<PatternId>,
}

pub(super) fn resolve(
    grammar: &Grammar,
    default_keywords: &[Vec<PatternId>],
    patterns: &mut Patterns,
    report: &mut Report,
) -> Declared {
    let mut indices = HashMap::new();
    for (index, token) in grammar.tokens.iter().enumerate() {
        if let TokenName::Named(name) = &token.name {
            indices.entry(name.text.as_str()).or_insert(index);
        }
    }
    let states = vec![State::Waiting; grammar.tokens.len() + 1 + grammar.modules.len()];
    let mut resolver = Resolver { grammar, indices, states, default_keywords, patterns, report };
    for index in 0..resolver.states.len() {
        resolver.resolve_from(index);
    }
    let wholes: Vec<_> =
        (0..resolver.states.len()).map(|it| Some(resolver.meaning_of(it)?.texts)).collect();
    resolver.patterns.close_recursions(&wholes);
    let lookaheads = grammar.tokens.iter().map(|token| token.overlap.lookahead.as_ref());
    Declared {
        lookaheads: lookaheads.map(|it| resolver.unnamed(&it?.pattern)).collect(),
        word: grammar.word.as_ref().and_then(|word| resolver.unnamed(word)),
        meanings: (0..grammar.tokens.len()).map(|index| resolver.meaning_of(index)).collect(),
    }
}

#[derive(Clone, Copy)]
enum State {
    Waiting,
    /// What it names is being resolved.
    Open,
    Done(Option<Meaning>),
}

/// A declaration is known by its index in [`Grammar::tokens`]; after those comes the `keywords` of
/// each module.
struct Resolver<'a> {
    grammar: &'a Grammar,
    indices: HashMap<&'a str, usize>,
    states: Vec<State>,
    /// For each module.
    default_keywords: &'a [Vec<PatternId>],
    patterns: &'a mut Patterns,
    report: &'a mut Report,
}

impl<'a> Resolver<'a> {
    /// The module whose `keywords` has this index.
    fn keywords_at(&self, index: usize) -> Option<usize> {
        index.checked_sub(self.grammar.tokens.len())
    }

    fn can_recurse(&self) -> bool {
        self.grammar.standalone.is_some()
    }

    fn written(&self, index: usize) -> Option<&'a Pattern> {
        match self.grammar.tokens.get(index).map(|token| &token.body) {
            Some(TokenBody::Pattern { pattern, .. }) => Some(pattern),
            Some(TokenBody::Arm { .. }) => None,
            None => self.grammar.all_keywords().nth(self.keywords_at(index)?)?,
        }
    }

    fn index_of(&self, name: &Name) -> Option<usize> {
        let built_in =
            || Some(self.grammar.tokens.len() + self.grammar.keywords_owner(&name.text)?);
        self.indices.get(name.text.as_str()).copied().or_else(built_in)
    }

    fn meaning_of(&self, index: usize) -> Option<Meaning> {
        if let State::Done(meaning) = self.states[index] { meaning } else { None }
    }

    /// Depth first, without recursion: a chain of names may be as long as the grammar.
    fn resolve_from(&mut self, root: usize) {
        let mut path: Vec<(usize, Vec<&Name>)> = Vec::new();
        self.open(root, &mut path);
        while let Some((index, names)) = path.last_mut() {
            let index = *index;
            let Some(name) = names.pop() else {
                self.states[index] = State::Done(self.define(index));
                path.pop();
                continue;
            };
            match self.index_of(name) {
                Some(named) if named == index && self.keywords_at(index).is_some() => {}
                Some(named) if matches!(self.states[named], State::Open) && self.can_recurse() => {}
                Some(named) if matches!(self.states[named], State::Open) => {
                    let cycle = path.iter().map(|step| step.0).skip_while(|&step| step != named);
                    self.report_cycle(name, cycle);
                }
                Some(named) => self.open(named, &mut path),
                None => {}
            }
        }
    }

    fn open(&mut self, index: usize, path: &mut Vec<(usize, Vec<&'a Name>)>) {
        if let State::Waiting = self.states[index] {
            self.states[index] = State::Open;
            path.push((index, self.written(index).map(names_in).unwrap_or_default()));
        }
    }

    fn report_cycle(&mut self, name: &Name, cycle: impl Iterator<Item = usize>) {
        const SHOWN: usize = 12;
        let name_of = |index: usize| match self.grammar.tokens.get(index).map(|token| &token.name) {
            Some(TokenName::Named(name)) => name.text.as_str(),
            _ => "keywords",
        };
        let mut steps: Vec<&str> = cycle.take(SHOWN + 1).map(name_of).collect();
        if let Some(rest) = steps.get_mut(SHOWN) {
            *rest = "..";
        }
        self.report.error(
            &name.place,
            format!("`{0}` is defined by itself: {1} -> {0}", name.text, steps.join(" -> ")),
            "a token is a regular expression: repeat with `*` or `+`, and nest with a rule or with `via`",
        );
    }

    fn define(&mut self, index: usize) -> Option<Meaning> {
        let Some(written) = self.written(index) else {
            return self.keywords_at(index).map(|module| self.default_keywords(module));
        };
        self.within_limits(written, index)
    }

    /// A pattern that no other can name, once all that have a name are resolved.
    fn unnamed(&mut self, written: &Pattern) -> Option<PatternId> {
        self.within_limits(written, self.states.len()).map(|meaning| meaning.texts)
    }

    fn within_limits(&mut self, written: &Pattern, owner: usize) -> Option<Meaning> {
        let meaning = self.meaning(written, owner)?;
        let checked = self.patterns.within_limits(meaning.texts);
        checked.map_err(|mistake| mistake.report(&written.place, self.report)).ok()?;
        Some(meaning)
    }

    fn default_keywords(&mut self, module: usize) -> Meaning {
        let words = self.default_keywords.get(module).cloned().unwrap_or_default();
        Meaning { texts: self.patterns.union(words), reservation: None }
    }

    /// Builds every part, even after a mistake, so that all mistakes are reported.
    fn meaning(&mut self, pattern: &Pattern, owner: usize) -> Option<Meaning> {
        let texts = match &pattern.kind {
            PatternKind::Terminal(terminal) => {
                let built = self.patterns.terminal(terminal);
                built.map_err(|mistake| mistake.report(&pattern.place, self.report)).ok()?
            }
            PatternKind::Reference(name) => return self.reference(name, owner),
            PatternKind::Sequence(parts) => {
                let parts = self.each(parts, owner)?;
                self.patterns.sequence(parts.iter().map(|part| part.texts).collect())
            }
            PatternKind::Union(parts) => return self.each(parts, owner).map(|p| self.union(&p)),
            PatternKind::Both(first, second) => {
                let (first, second) = (self.meaning(first, owner), self.meaning(second, owner));
                self.patterns.both(first?.texts, second?.texts)
            }
            PatternKind::Except(first, second) => return self.except(first, second, owner),
            PatternKind::Repeat { pattern, min, max } => {
                let repeated = self.meaning(pattern, owner)?;
                self.patterns.repeat(repeated.texts, *min, *max)
            }
            PatternKind::Lazy(repetition) => {
                let repetition = self.meaning(repetition, owner)?;
                self.patterns.lazy(repetition.texts)
            }
            PatternKind::Until(last) => {
                let last = self.meaning(last, owner)?;
                self.patterns.until(last.texts)
            }
        };
        Some(Meaning { texts, reservation: None })
    }

    fn each(&mut self, parts: &[Pattern], owner: usize) -> Option<Vec<Meaning>> {
        let meanings: Vec<_> = parts.iter().map(|part| self.meaning(part, owner)).collect();
        meanings.into_iter().collect()
    }

    fn reference(&mut self, name: &Name, owner: usize) -> Option<Meaning> {
        let plain = |texts: PatternId| Meaning { texts, reservation: None };
        let Some(index) = self.index_of(name) else {
            return (name.text == "eof" && self.can_recurse()).then(|| plain(self.patterns.end()));
        };
        if let Some(module) = self.keywords_at(index).filter(|_| index == owner) {
            return Some(self.default_keywords(module));
        }
        if let Some((why, part)) = self.grammar.tokens.get(index).and_then(beyond_patterns) {
            self.report.error(
                &name.place,
                format!("`{}` {why}, so it cannot be part of a pattern", name.text),
                format!("declare its {part} as a token of its own, and name that in both places"),
            );
            return None;
        }
        if matches!(self.states[index], State::Open) && self.can_recurse() {
            return Some(plain(self.patterns.recursion(index)));
        }
        self.meaning_of(index)
    }

    fn except(&mut self, first: &Pattern, second: &Pattern, owner: usize) -> Option<Meaning> {
        let reserves = matches!(&second.kind, PatternKind::Reference(name)
            if self.index_of(name).is_some_and(|it| self.keywords_at(it).is_some()));
        let (first, second) = (self.meaning(first, owner), self.meaning(second, owner));
        let (first, second) = (first?, second?.texts);
        let open = first.reservation.map_or(first.texts, |(open, _)| open);
        let texts = self.patterns.except(first.texts, second);
        Some(Meaning { texts, reservation: reserves.then_some((open, second)) })
    }

    /// A `- keywords` that closes one alternative reserves those that no other alternative matches.
    fn union(&mut self, parts: &[Meaning]) -> Meaning {
        let texts = self.patterns.union(parts.iter().map(|part| part.texts).collect());
        let reservation = parts.iter().find_map(|part| part.reservation).map(|(_, keywords)| {
            let open =
                parts.iter().map(|part| part.reservation.map_or(part.texts, |(open, _)| open));
            (self.patterns.union(open.collect()), self.patterns.except(keywords, texts))
        });
        Meaning { texts, reservation }
    }
}

/// What makes `token` more than a pattern, if anything does; and what the part is that is one.
fn beyond_patterns(token: &TokenDeclaration) -> Option<(&'static str, &'static str)> {
    let Overlap { closing, lookahead, condition, .. } = &token.overlap;
    match &token.body {
        TokenBody::Pattern { via: Some(_), .. } => Some(("ends with `via`", "opening")),
        _ if closing.is_some() => Some(("is `nested`", "opening")),
        _ if lookahead.is_some() => Some(("ends with `before`", "pattern")),
        _ => condition.as_ref().map(|_| ("ends with `if`", "pattern")),
    }
}

/// The names in `pattern`, last first.
fn names_in(pattern: &Pattern) -> Vec<&Name> {
    let (mut names, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = pending.pop() {
        match &pattern.kind {
            PatternKind::Terminal(_) => {}
            PatternKind::Reference(name) => names.push(name),
            PatternKind::Sequence(parts) | PatternKind::Union(parts) => pending.extend(parts),
            PatternKind::Both(first, second) | PatternKind::Except(first, second) => {
                pending.extend([&**first, &**second]);
            }
            PatternKind::Repeat { pattern, .. }
            | PatternKind::Until(pattern)
            | PatternKind::Lazy(pattern) => pending.push(pattern),
        }
    }
    names
}
