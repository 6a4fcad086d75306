//! A grammar with a lexer: its declarations, and the terminals in its rules, become matchers.

use super::declared::{self, Meaning};
use super::patterns::{Patterns, as_read};
use super::uses::{Use, Uses};
use super::words::WordShape;
use super::{Spelling, Terminals, names, standalone, ties};
use crate::diagnostic::{Place, Report};
use crate::limits;
use crate::syntax::{
    Case, Grammar, PatternKind, Terminal, TokenBody, TokenDeclaration, TokenName, Yield,
};
use pwd_core::lexer::Terms;
use pwd_core::table::{Closer, Lookahead, Matcher, PatternId, SkipSet, Token, TokenId};
use std::collections::HashMap;

pub(super) fn collect(
    grammar: &Grammar,
    uses: &Uses<'_>,
    terminals: &mut Terminals,
    report: &mut Report,
) {
    let mut builder = Builder {
        grammar,
        terminals,
        patterns: Patterns::new(grammar.encoding),
        literals: HashMap::new(),
        word_shape: WordShape::of(grammar),
        words: vec![Vec::new(); 1 + grammar.modules.len()],
        modules: HashMap::new(),
        matchers: Vec::new(),
        checks: Vec::new(),
    };
    let mut ids = 1..;
    let is_token = |declaration: &TokenDeclaration| !matches!(declaration.name, TokenName::Skip);
    let tokens: Vec<Option<TokenId>> =
        grammar.tokens.iter().map(|d| if is_token(d) { ids.next() } else { None }).collect();
    for (declaration, token) in grammar.tokens.iter().zip(&tokens) {
        if let Some(token) = token.filter(|_| is_wanted(grammar, declaration, uses)) {
            builder.note_literal(declaration, token);
        }
    }
    for used in &uses.terminals {
        builder.add_terminal(used, report);
    }
    let declared = declared::resolve(grammar, &builder.words, &mut builder.patterns, report);
    for (index, (declaration, meaning)) in grammar.tokens.iter().zip(declared.meanings).enumerate()
    {
        let Some(meaning) = meaning else { continue };
        builder.add_check(declaration, meaning.texts);
        let tests = builder.tests(declaration, index, declared.lookaheads[index]);
        if is_wanted(grammar, declaration, uses) {
            builder.add_declared(
                declaration,
                index,
                meaning,
                Matcher { token: tokens[index], ..tests },
            );
        }
    }
    if let (Some(pattern), Some(written)) = (declared.word, &grammar.word) {
        builder.terminals.lexicon.word = Some(pattern);
        let (subject, place, help) = ("a word".into(), &written.place, TAKE_A_CHARACTER);
        builder.checks.push(Check { pattern, subject, place, help });
    }
    builder.finish(grammar, report);
    let first_tie = terminals.lexicon.tokens.len() as TokenId;
    if ties::add(&mut terminals.lexicon) {
        terminals.ties = first_tie..terminals.lexicon.tokens.len() as TokenId;
        return;
    }
    let ways = format!("more than the limit of {} ways to read a text", limits::TIES);
    if let Some(last) = grammar.tokens.iter().rfind(|token| token.overlap.also) {
        let help = "mark fewer tokens, or make one token of those that match alike";
        report.error(&last.place, format!("`#[also]` gives {ways}"), help);
    } else if let Some(last) = grammar.tokens.last() {
        let help = "use fewer files with `as`, or give more of them the same `skip`";
        report.error(&last.place, format!("the tokens that the files share give {ways}"), help);
    }
}

const TAKE_A_CHARACTER: &str = "make it take a character at least, as with `+` in place of `*`";
const TOKEN_IS_NOT_OPTIONAL: &str = "make it take a character at least, as with `+` in place of `*`; a `skip` \
    is optional already, and a token is made so by `?` in the rule";
const ALL_TEXT_BEGINS_EMPTY: &str = "every text begins with an empty match, so this tests nothing: make it take a \
    character at least";

/// What wins a tie between two matchers, the least first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_skip: bool,
    is_pattern: bool,
    /// Whether it has neither a `before` nor an `if`.
    is_untested: bool,
    rules_before: usize,
    is_in_rule: bool,
    /// The index of its declaration. A standalone lexer goes by this alone.
    declaration: Option<usize>,
}

/// A pattern that must match something, and never the empty text.
struct Check<'g> {
    pattern: PatternId,
    subject: String,
    place: &'g Place,
    /// What to do if it can be empty.
    help: &'static str,
}

struct Builder<'g, 't> {
    grammar: &'g Grammar,
    terminals: &'t mut Terminals,
    patterns: Patterns,
    /// The token that stands for each literal in a rule.
    literals: HashMap<(PatternId, SkipSet), TokenId>,
    word_shape: WordShape,
    /// The default `keywords` of each module.
    words: Vec<Vec<PatternId>>,
    /// The module that each token was first met in.
    modules: HashMap<TokenId, usize>,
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
        let own = &mut self.terminals.lexicon.tokens[token as usize];
        own.literal = Some(as_read(text, case, self.patterns.is_bytes).into());
        own.is_caseless = case == Case::Any;
        // Such a word is a keyword only in some places, so it stays a name in the others.
        if declaration.overlap.has_test() {
            return;
        }
        if self.word_shape.fits(text, case) {
            self.words[declaration.attributes.module].push(pattern);
        }
        let has_value = declaration.value_type.is_some()
            || matches!(declaration.body, TokenBody::Pattern { action: Some(_), .. });
        let is_itself =
            !matches!(declaration.attributes.commands.yields, Yield::More | Yield::Other(_));
        if !has_value && !declaration.no_skip && is_itself {
            let set = self.grammar.skip_set(&declaration.attributes);
            self.literals.entry((pattern, set)).or_insert(token);
        }
    }

    fn add_terminal(&mut self, used: &Use<'g>, report: &mut Report) {
        let built = self.patterns.terminal(used.terminal);
        let pattern = built.map_err(|mistake| mistake.report(used.place, report)).ok();
        let literal = match used.terminal {
            Terminal::Literal { text, case } => {
                Some(as_read(text, *case, self.patterns.is_bytes).into())
            }
            _ => None,
        };
        let attributes = &self.grammar.rules[used.rule].attributes;
        let (module, skip_set) = (attributes.module, self.grammar.skip_set(attributes));
        let key = (used.terminal.clone(), skip_set);
        let known = pattern.filter(|_| literal.is_some());
        let known = known.and_then(|pattern| self.literals.get(&(pattern, skip_set)));
        let known = known.or(self.terminals.by_skip_set.get(&key));
        let token = known.copied().unwrap_or_else(|| {
            let name = names::of_terminal(used.terminal);
            let is_caseless = matches!(used.terminal, Terminal::Literal { case: Case::Any, .. });
            let token = self.terminals.add(Token {
                name,
                literal,
                is_caseless,
                skip_set,
                ..Token::default()
            });
            self.modules.insert(token, module);
            if let Some(pattern) = pattern {
                self.add_undeclared(used, token, (pattern, skip_set));
            }
            token
        });
        if let (Some(pattern), Terminal::Literal { text, case }) = (pattern, used.terminal)
            && self.word_shape.fits(text, *case)
        {
            self.words[module].push(pattern);
        }
        self.terminals.spellings.entry(key.0.clone()).or_insert(Spelling::Token(token));
        if !self.grammar.modules.is_empty() {
            self.terminals.by_skip_set.insert(key, token);
        }
    }

    fn add_undeclared(&mut self, used: &Use<'g>, token: TokenId, key: (PatternId, SkipSet)) {
        let pattern = key.0;
        let (is_pattern, is_word) = match used.terminal {
            Terminal::Literal { text, case } => (false, self.word_shape.fits(text, *case)),
            _ => (true, false),
        };
        if is_pattern {
            let (subject, help) = ("this pattern".into(), TOKEN_IS_NOT_OPTIONAL);
            self.checks.push(Check { pattern, subject, place: used.place, help });
        } else {
            self.literals.insert(key, token);
        }
        let rank = Rank {
            is_skip: false,
            is_pattern,
            is_untested: true,
            rules_before: used.rule,
            is_in_rule: true,
            declaration: None,
        };
        let matcher =
            Matcher { token: Some(token), pattern, is_word, skip_set: key.1, ..Matcher::default() };
        self.matchers.push((rank, matcher));
    }

    /// All that a declaration asks of a match besides its pattern.
    fn tests(
        &mut self,
        declaration: &'g TokenDeclaration,
        index: usize,
        lookahead: Option<PatternId>,
    ) -> Matcher {
        let overlap = &declaration.overlap;
        let number = |declarations: &mut Vec<usize>| {
            declarations.push(index);
            declarations.len() as u32 - 1
        };
        let via = match (&overlap.closing, literal_of(declaration)) {
            (Some(close), Some((open, case))) => {
                let open = as_read(open, case, self.patterns.is_bytes).into();
                let close = as_read(close, Case::Exact, self.patterns.is_bytes).into();
                Some(Closer::Nested { open, close })
            }
            _ => has_via(declaration).then(|| Closer::Function(number(&mut self.terminals.vias))),
        };
        let lookahead = lookahead.zip(overlap.lookahead.as_ref()).map(|(pattern, written)| {
            let (subject, place) = ("the pattern after `before`".into(), &written.pattern.place);
            self.checks.push(Check { pattern, subject, place, help: ALL_TEXT_BEGINS_EMPTY });
            Lookahead { pattern, negated: written.negated }
        });
        let condition = overlap.condition.as_ref().map(|_| number(&mut self.terminals.conditions));
        let is_acting_skip = matches!(
            (&declaration.name, &declaration.body),
            (TokenName::Skip, TokenBody::Pattern { action: Some(_), .. })
        );
        Matcher {
            via,
            lookahead,
            condition,
            also: overlap.also,
            no_break: declaration.attributes.no_break,
            skip_set: self.grammar.skip_set(&declaration.attributes),
            action: is_acting_skip.then_some(index as u32),
            ..Matcher::default()
        }
    }

    fn add_declared(
        &mut self,
        declaration: &TokenDeclaration,
        index: usize,
        meaning: Meaning,
        matcher: Matcher,
    ) {
        let literal = literal_of(declaration);
        let is_word = matcher.token.is_some()
            && declaration.overlap.closing.is_none()
            && literal.is_some_and(|(text, case)| self.word_shape.fits(text, case));
        let rank = Rank {
            is_skip: matcher.token.is_none(),
            is_pattern: literal.is_none(),
            is_untested: !declaration.overlap.has_test(),
            rules_before: declaration.rules_before,
            is_in_rule: false,
            declaration: Some(index),
        };
        self.modules.extend(matcher.token.map(|token| (token, declaration.attributes.module)));
        let (open, reserved) = meaning.reservation.unzip();
        let pattern = open.unwrap_or(meaning.texts);
        self.matchers.push((rank, Matcher { pattern, is_word, reserved, ..matcher }));
    }

    fn add_check(&mut self, declaration: &'g TokenDeclaration, texts: PatternId) {
        let TokenBody::Pattern { pattern, .. } = &declaration.body else { return };
        let subject = match &declaration.name {
            TokenName::Named(name) => format!("the token `{}`", name.text),
            TokenName::Literal(_) => "this token".into(),
            TokenName::Skip => "this `skip`".into(),
        };
        self.checks.push(Check {
            pattern: texts,
            subject,
            place: &pattern.place,
            help: TOKEN_IS_NOT_OPTIONAL,
        });
    }

    fn finish(mut self, grammar: &Grammar, report: &mut Report) {
        let lexicon = &mut self.terminals.lexicon;
        self.patterns.finish(lexicon);
        if grammar.standalone.is_some() {
            // Its patterns may be empty, or match nothing: a fragment can be either with good reason.
            let matchers = self.matchers.into_iter().map(|(rank, it)| (rank.declaration, it));
            return standalone::arrange(grammar, matchers.collect(), self.terminals, report);
        }
        self.matchers.sort_by(|a, b| a.0.cmp(&b.0));
        lexicon.matchers = self.matchers.into_iter().map(|(_, matcher)| matcher).collect();
        ties::mark_twins(&mut lexicon.matchers, &self.modules);
        let mut terms = Terms::new(lexicon);
        for Check { pattern, subject, place, help } in self.checks {
            let term = terms.of(lexicon, pattern);
            if term == Terms::DEAD {
                super::matches_nothing(&subject).report(place, report);
            } else if terms.is_nullable(term) {
                report.error(place, format!("{subject} can be empty"), help);
            }
        }
    }
}

/// Whether the lexer looks for it. A token that no rule names is only a part of other tokens,
/// unless the lexer is standalone.
fn is_wanted(grammar: &Grammar, declaration: &TokenDeclaration, uses: &Uses<'_>) -> bool {
    match &declaration.name {
        _ if grammar.standalone.is_some() => {
            !matches!(declaration.attributes.commands.yields, Yield::Fragment)
        }
        TokenName::Skip => true,
        TokenName::Named(name) => uses.names.contains(name.text.as_str()),
        TokenName::Literal(_) => false,
    }
}

fn has_via(declaration: &TokenDeclaration) -> bool {
    declaration.overlap.closing.is_some()
        || matches!(declaration.body, TokenBody::Pattern { via: Some(_), .. })
}

fn literal_of(declaration: &TokenDeclaration) -> Option<(&str, Case)> {
    let TokenBody::Pattern { pattern, .. } = &declaration.body else { return None };
    match &pattern.kind {
        PatternKind::Terminal(Terminal::Literal { text, case }) => Some((text, *case)),
        _ => None,
    }
}
