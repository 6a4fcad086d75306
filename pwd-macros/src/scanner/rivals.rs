//! Which tokens a scanner looks for, and how.

use super::words::{self, WordTable};
use pwd_core::lexer::Terms;
use pwd_core::table::{ClassId, Lexicon, Matcher, Pattern, PatternId, TokenId};
use std::collections::HashSet;

/// The most derivatives of one token that are worth their code, where not all tokens fit.
const MAX_DERIVATIVES: usize = 100;

pub(super) struct Rivals {
    /// Those that the automaton follows, in the order in which they win a tie.
    pub derived: Vec<Rival>,
    /// The words that are looked up once their end is found.
    pub tables: Vec<WordTable>,
    /// The term of `layout word`, or `DEAD`.
    pub word: u32,
}

/// A token or a `skip`.
pub(super) struct Rival {
    pub token: Option<TokenId>,
    pub term: u32,
    /// Whether it does not match before a letter, digit or `_`.
    pub is_word: bool,
    /// Whether it does not match where a longer text matches [`Rivals::word`].
    pub is_declared_word: bool,
    pub has_via: bool,
    /// The term of its `before`, and whether that is negated.
    pub lookahead: Option<(u32, bool)>,
    pub has_condition: bool,
    pub also: bool,
    /// Whether it reserves any text.
    pub reserves: bool,
    /// Terms for at least those of the reserved texts that no table has.
    pub reserved: Vec<u32>,
}

impl Rivals {
    pub fn choose(lexicon: &Lexicon, terms: &mut Terms) -> Self {
        let has_skip = lexicon.matchers.iter().any(|matcher| matcher.token.is_none());
        let is_wanted = |matcher: &&Matcher| {
            let Some(token) = matcher.token else { return true };
            !lexicon.tokens[token as usize].no_skip && !swallows(matcher, lexicon, terms)
        };
        let mut matchers: Vec<&Matcher> = lexicon.matchers.iter().filter(is_wanted).collect();
        let has_identifiers = has_skip && lexicon.word.is_none();
        let word = lexicon.word.map_or(Terms::DEAD, |word| terms.of(lexicon, word));
        let tables =
            if has_identifiers { words::take(&mut matchers, lexicon, terms) } else { Vec::new() };
        let tabled: HashSet<PatternId> =
            tables.iter().flat_map(|table| &table.words).map(|word| word.pattern).collect();
        let rival = |matcher: &Matcher| Rival {
            token: matcher.token,
            term: terms.of(lexicon, matcher.pattern),
            is_word: matcher.is_word && has_identifiers,
            is_declared_word: matcher.is_word && lexicon.word.is_some(),
            lookahead: matcher.lookahead.map(|it| (terms.of(lexicon, it.pattern), it.negated)),
            has_condition: matcher.condition.is_some(),
            also: matcher.also,
            has_via: matcher.via.is_some(),
            reserves: matcher.reserved.is_some(),
            reserved: untabled(matcher.reserved, &tabled, lexicon, terms),
        };
        Self { derived: matchers.into_iter().map(rival).collect(), tables, word }
    }

    pub fn tokens(&self) -> impl Iterator<Item = TokenId> + '_ {
        let tabled = self.tables.iter().flat_map(|table| &table.words).map(|word| word.token);
        self.derived.iter().filter_map(|rival| rival.token).chain(tabled)
    }

    /// Leaves the tokens with very many derivatives to the table, and says whether there were any.
    pub fn leave_out_large(&mut self, lexicon: &Lexicon, terms: &mut Terms) -> bool {
        let mut classes: Vec<ClassId> = ascii_classes(lexicon).collect();
        classes.sort_unstable();
        classes.dedup();
        let before = self.derived.len();
        self.derived.retain(|rival| match rival.token {
            Some(token) if lexicon.tokens[token as usize].literal.is_none() => {
                !is_large(rival.term, &classes, terms)
            }
            _ => true,
        });
        self.derived.len() < before
    }
}

fn ascii_classes(lexicon: &Lexicon) -> impl Iterator<Item = ClassId> + '_ {
    lexicon.runs.iter().take_while(|run| run.0 < 0x80).map(|run| run.1)
}

fn is_large(term: u32, classes: &[ClassId], terms: &mut Terms) -> bool {
    let (mut seen, mut pending) = (HashSet::from([term]), vec![term]);
    while let Some(term) = pending.pop() {
        let derivatives = classes.iter().map(|&class| terms.derive(term, class));
        pending.extend(derivatives.filter(|&next| next != Terms::DEAD && seen.insert(next)));
        if seen.len() > MAX_DERIVATIVES || terms.memory() > super::automaton::MAX_TERM_BYTES {
            return true;
        }
    }
    false
}

/// Whether it matches running text from a character on that also begins another token, as a `#!`
/// line does beside the operator `#`. Without context, that other token would never win.
fn swallows(matcher: &Matcher, lexicon: &Lexicon, terms: &mut Terms) -> bool {
    const RUNNING_TEXT: &str = "a b";
    if matcher.token.is_some_and(|token| lexicon.tokens[token as usize].literal.is_some()) {
        return false;
    }
    let term = terms.of(lexicon, matcher.pattern);
    ascii_classes(lexicon).any(|first| {
        let text = RUNNING_TEXT.chars().map(|character| lexicon.class_of(character));
        let rest =
            [first].into_iter().chain(text).fold(term, |term, class| terms.derive(term, class));
        terms.is_nullable(rest)
            && lexicon.matchers.iter().any(|other| {
                let term = terms.of(lexicon, other.pattern);
                other.token.is_some()
                    && other.token != matcher.token
                    && terms.derive(term, first) != Terms::DEAD
            })
    })
}

/// Terms that together match all that `reserved` does, except perhaps the `tabled` words.
fn untabled(
    reserved: Option<PatternId>,
    tabled: &HashSet<PatternId>,
    lexicon: &Lexicon,
    terms: &mut Terms,
) -> Vec<u32> {
    let mut pending = Vec::from_iter(reserved);
    let mut found = Vec::new();
    while let Some(pattern) = pending.pop() {
        match &lexicon.patterns[pattern as usize] {
            _ if tabled.contains(&pattern) => {}
            Pattern::Union(parts) if !tabled.is_empty() => pending.extend(parts),
            Pattern::Intersection(parts) if !tabled.is_empty() => pending.push(parts[0]),
            _ => found.push(terms.of(lexicon, pattern)),
        }
    }
    found
}
