//! A grammar with a lexer: its declarations, and the terminals in its rules, become matchers.

use super::declared::{self, Meaning};
use super::patterns::Patterns;
use super::uses::{Use, Uses};
use super::{Spelling, Terminals, names};
use crate::diagnostic::{Place, Report};
use crate::syntax::{Case, Grammar, PatternKind, Terminal, TokenBody, TokenDeclaration, TokenName};
use pwd_core::lexer::Terms;
use pwd_core::table::{Matcher, PatternId, Token, TokenId};
use std::collections::HashMap;

pub(super) fn collect(
    grammar: &Grammar,
    uses: &Uses<'_>,
    terminals: &mut Terminals,
    report: &mut Report,
) {
    let mut builder = Builder {
        terminals,
        patterns: Patterns::default(),
        literals: HashMap::new(),
        words: Vec::new(),
        matchers: Vec::new(),
        checks: Vec::new(),
    };
    let mut ids = 1..;
    let is_token = |declaration: &TokenDeclaration| !matches!(declaration.name, TokenName::Skip);
    let tokens: Vec<Option<TokenId>> =
        grammar.tokens.iter().map(|d| if is_token(d) { ids.next() } else { None }).collect();
    for (declaration, token) in grammar.tokens.iter().zip(&tokens) {
        if let Some(token) = token.filter(|_| is_wanted(declaration, uses)) {
            builder.note_literal(declaration, token);
        }
    }
    for used in &uses.terminals {
        builder.add_terminal(used, report);
    }
    let meanings = declared::resolve(grammar, &builder.words, &mut builder.patterns, report);
    for (index, (declaration, meaning)) in grammar.tokens.iter().zip(meanings).enumerate() {
        let Some(meaning) = meaning else { continue };
        builder.add_check(declaration, meaning.texts);
        let via = has_via(declaration).then(|| {
            builder.terminals.vias.push(index);
            builder.terminals.vias.len() as u32 - 1
        });
        if is_wanted(declaration, uses) {
            builder.add_declared(declaration, tokens[index], meaning, via);
        }
    }
    builder.finish(report);
}

/// What wins a tie between two matchers, the least first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_skip: bool,
    is_pattern: bool,
    rules_before: usize,
    is_in_rule: bool,
}

/// A pattern that must match something, and never the empty text.
struct Check<'g> {
    pattern: PatternId,
    subject: String,
    place: &'g Place,
}

struct Builder<'g, 't> {
    terminals: &'t mut Terminals,
    patterns: Patterns,
    /// The token that stands for each literal in a rule.
    literals: HashMap<PatternId, TokenId>,
    /// The default `keywords`.
    words: Vec<PatternId>,
    matchers: Vec<(Rank, Matcher)>,
    checks: Vec<Check<'g>>,
}

impl<'g> Builder<'g, '_> {
    /// A token that is just one literal counts as that literal. If nothing else sets it apart, the
    /// literal in a rule is the same token: as two, one would always lose the tie to the other.
    fn note_literal(&mut self, declaration: &TokenDeclaration, token: TokenId) {
        let Some((text, case)) = literal_of(declaration).filter(|_| !has_via(declaration)) else {
            return;
        };
        let pattern = self.patterns.literal(text, case);
        self.terminals.lexicon.tokens[token as usize].literal = Some(text.into());
        if names::is_word(text) {
            self.words.push(pattern);
        }
        let has_value = declaration.value_type.is_some()
            || matches!(declaration.body, TokenBody::Pattern { action: Some(_), .. });
        if !has_value && !declaration.no_skip {
            self.literals.entry(pattern).or_insert(token);
        }
    }

    fn add_terminal(&mut self, used: &Use<'g>, report: &mut Report) {
        let built = self.patterns.terminal(used.terminal);
        let pattern = built.map_err(|mistake| mistake.report(used.place, report)).ok();
        let literal = match used.terminal {
            Terminal::Literal { text, .. } => Some(text.clone()),
            Terminal::Regex(_) | Terminal::Range(..) => None,
        };
        let known = pattern.filter(|_| literal.is_some()).and_then(|p| self.literals.get(&p));
        let token = known.copied().unwrap_or_else(|| {
            let name = names::of_terminal(used.terminal);
            let token = self.terminals.add(Token { name, literal, ..Token::default() });
            if let Some(pattern) = pattern {
                self.add_undeclared(used, token, pattern);
            }
            token
        });
        self.terminals.spellings.insert(used.terminal.clone(), Spelling::Token(token));
    }

    fn add_undeclared(&mut self, used: &Use<'g>, token: TokenId, pattern: PatternId) {
        let literal = self.terminals.lexicon.tokens[token as usize].literal.as_deref();
        let (is_pattern, is_word) = (literal.is_none(), literal.is_some_and(names::is_word));
        if is_pattern {
            self.checks.push(Check { pattern, subject: "this pattern".into(), place: used.place });
        } else {
            self.literals.insert(pattern, token);
        }
        if is_word {
            self.words.push(pattern);
        }
        let rank = Rank { is_skip: false, is_pattern, rules_before: used.rule, is_in_rule: true };
        let matcher = Matcher { token: Some(token), pattern, is_word, reserved: None, via: None };
        self.matchers.push((rank, matcher));
    }

    fn add_declared(
        &mut self,
        declaration: &TokenDeclaration,
        token: Option<TokenId>,
        meaning: Meaning,
        via: Option<u32>,
    ) {
        let literal = literal_of(declaration);
        let is_word = token.is_some() && literal.is_some_and(|(text, _)| names::is_word(text));
        let rank = Rank {
            is_skip: token.is_none(),
            is_pattern: literal.is_none(),
            rules_before: declaration.rules_before,
            is_in_rule: false,
        };
        let (open, reserved) = meaning.reservation.unzip();
        let pattern = open.unwrap_or(meaning.texts);
        self.matchers.push((rank, Matcher { token, pattern, is_word, reserved, via }));
    }

    fn add_check(&mut self, declaration: &'g TokenDeclaration, texts: PatternId) {
        let TokenBody::Pattern { pattern, .. } = &declaration.body else { return };
        let subject = match &declaration.name {
            TokenName::Named(name) => format!("the token `{}`", name.text),
            TokenName::Literal(_) => "this token".into(),
            TokenName::Skip => "this `skip`".into(),
        };
        self.checks.push(Check { pattern: texts, subject, place: &pattern.place });
    }

    fn finish(mut self, report: &mut Report) {
        let lexicon = &mut self.terminals.lexicon;
        self.patterns.finish(lexicon);
        self.matchers.sort_by(|a, b| a.0.cmp(&b.0));
        lexicon.matchers = self.matchers.into_iter().map(|(_, matcher)| matcher).collect();
        let mut terms = Terms::new(lexicon);
        for Check { pattern, subject, place } in self.checks {
            let term = terms.of(lexicon, pattern);
            if term == Terms::DEAD {
                super::matches_nothing(&subject).report(place, report);
            } else if terms.is_nullable(term) {
                let help = "make it take a character at least, as with `+` in place of `*`; a `skip` \
                            is optional already, and a token is made so by `?` in the rule";
                report.error(place, format!("{subject} can be empty"), help);
            }
        }
    }
}

/// Whether the lexer looks for it. A token that no rule names is only a part of other tokens.
fn is_wanted(declaration: &TokenDeclaration, uses: &Uses<'_>) -> bool {
    match &declaration.name {
        TokenName::Skip => true,
        TokenName::Named(name) => uses.names.contains(name.text.as_str()),
        TokenName::Literal(_) => false,
    }
}

fn has_via(declaration: &TokenDeclaration) -> bool {
    matches!(declaration.body, TokenBody::Pattern { via: Some(_), .. })
}

fn literal_of(declaration: &TokenDeclaration) -> Option<(&str, Case)> {
    let TokenBody::Pattern { pattern, .. } = &declaration.body else { return None };
    match &pattern.kind {
        PatternKind::Terminal(Terminal::Literal { text, case }) => Some((text, *case)),
        _ => None,
    }
}
