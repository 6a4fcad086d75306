//! Turns tokens into a text that the lexer is likely to read as those tokens again.

use super::lines::{Lines, Whitespace};
use super::patterns::Patterns;
use super::{Piece, characters};
use fastrand::Rng;
use pwd_core::table::{Alphabet, ClassId, Closer, END, Lexicon, Matcher, PatternId, TokenId};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// The most bytes in a sentence.
const LONGEST_SENTENCE: usize = 1 << 20;
/// So many texts of a token are tried for one that no other token takes, of so many others.
const TEXTS_TRIED: usize = 20;
const MOST_RIVALS: usize = 100;
/// Only so many `skip` patterns are spelt, and kept from running into tokens.
const MOST_SKIPS: usize = 16;

/// A sentence as text.
#[derive(Default)]
pub struct Spelt {
    pub text: String,
    /// Each token, and where it was put.
    pub tokens: Vec<(TokenId, Range<usize>)>,
}

pub struct Speller<'a> {
    lexicon: &'a Lexicon,
    patterns: Patterns<'a>,
    /// For each class, some of its characters.
    characters: Vec<Vec<char>>,
    /// The matcher of each token.
    matchers: HashMap<TokenId, &'a Matcher>,
    /// The first matchers that are neither literals nor skips, in the order in which they win a tie.
    rivals: Vec<&'a Matcher>,
    /// In lower case.
    literals: HashSet<String>,
    skips: Vec<&'a Matcher>,
    /// What may go between two tokens, the plainest first.
    gaps: Vec<String>,
    whitespace: Whitespace,
    has_no_skip: bool,
    /// The plainest text of each token.
    plain: HashMap<TokenId, Option<String>>,
}

impl<'a> Speller<'a> {
    pub fn new(lexicon: &'a Lexicon) -> Self {
        let matchers = lexicon.matchers.iter().filter_map(|it| Some((it.token?, it)));
        let patterns =
            matchers.clone().filter(|it| lexicon.tokens[it.0 as usize].literal.is_none());
        let literals = lexicon.tokens.iter().filter_map(|token| token.literal.as_deref());
        let skips = lexicon.matchers.iter().filter(|matcher| matcher.token.is_none());
        let mut speller = Self {
            lexicon,
            patterns: Patterns::new(lexicon),
            characters: characters::of_classes(lexicon),
            rivals: patterns.map(|it| it.1).take(MOST_RIVALS).collect(),
            matchers: matchers.rev().collect(),
            literals: literals.map(str::to_lowercase).collect(),
            skips: skips.take(MOST_SKIPS).collect(),
            gaps: Vec::new(),
            whitespace: Whitespace::default(),
            has_no_skip: lexicon.tokens.iter().any(|token| token.no_skip),
            plain: HashMap::new(),
        };
        speller.gaps = speller.find_gaps();
        if lexicon.layout.is_some() {
            speller.whitespace = speller.find_whitespace();
        }
        speller
    }

    /// The work so far.
    pub fn effort(&self) -> u64 {
        self.patterns.effort
    }

    fn find_gaps(&mut self) -> Vec<String> {
        let mut gaps = Vec::new();
        for skip in self.skips.clone() {
            gaps.extend(self.text_of(skip.pattern, None).map(|text| closed(skip, text, None)));
            // A token that runs to the end of its line needs a line feed after it.
            if self.patterns.longest_match(skip.pattern, "\n") > 0 {
                gaps.push("\n".into());
            }
        }
        gaps.sort_by_key(|it| (it != " ", it.contains('\n'), it.len()));
        gaps.dedup();
        gaps.insert(gaps.len().min(1), String::new());
        gaps
    }

    fn find_whitespace(&mut self) -> Whitespace {
        let skips = self.lexicon.matchers.iter().filter(|it| it.token.is_none() && !it.no_break);
        let skips: Vec<PatternId> = skips.map(|skip| skip.pattern).take(MOST_SKIPS).collect();
        let mut is_skipped =
            |text: &str| skips.iter().any(|&it| self.patterns.longest_match(it, text) > 0);
        Whitespace {
            line_end: if is_skipped("\n") { "\n" } else { "\r\n" }.into(),
            level: if is_skipped(" ") || !is_skipped("\t") { "    " } else { "\t" }.into(),
        }
    }

    /// A text of `pieces`: a random one, or else the plainest. The lexer may read it otherwise.
    pub fn spell(&mut self, pieces: &[Piece], mut rng: Option<&mut Rng>) -> Option<Spelt> {
        let (mut spelt, mut is_glued) = (Spelt::default(), true);
        // Around a `#[no_skip]` token that is left out, a space is one; so some texts have none.
        let is_tight = self.has_no_skip && rng.as_mut().is_some_and(|it| it.bool());
        // The lexer may need the spaces that this leaves out, so some texts keep them all.
        let is_tidy = rng.as_mut().is_some_and(|it| it.usize(..100) > 0);
        let mut lines = Lines::new(self.lexicon.layout.as_ref(), self.whitespace.clone());
        for &piece in pieces {
            let Piece::Token(token) = piece else {
                if piece == Piece::Glue {
                    is_glued = true
                } else {
                    lines.end_line()
                }
                continue;
            };
            if lines.take(token) {
                continue;
            }
            self.patterns.effort += 1;
            let no_skip = self.lexicon.tokens[token as usize].no_skip;
            let next = self.token(token, rng.as_deref_mut())?;
            if let Some(gap) = lines.gap() {
                spelt.text += &gap;
            } else if let Some((last, span)) = spelt.tokens.last().cloned()
                && !(is_glued || no_skip || is_tight || self.skips.is_empty())
            {
                let is_literal = self.lexicon.tokens[last as usize].literal.is_some();
                let previous = &spelt.text[span];
                if self.looks_ahead(last) || !(is_tidy && stand_close(previous, is_literal, &next))
                {
                    let gap = self.gap_between((last, previous), (token, &next));
                    spelt.text += &self.gaps[gap];
                }
            }
            spelt.tokens.push((token, spelt.text.len()..spelt.text.len() + next.len()));
            spelt.text += &next;
            is_glued = no_skip;
            if spelt.text.len() > LONGEST_SENTENCE {
                return None;
            }
        }
        if let Some((last, span)) = spelt.tokens.last().cloned()
            && self.looks_ahead(last)
            && !self.passes(last, "")
            && !self.gaps.is_empty()
        {
            let gap = self.gap_between((last, &spelt.text[span]), (END, ""));
            spelt.text += &self.gaps[gap];
        }
        Some(spelt)
    }

    fn looks_ahead(&self, token: TokenId) -> bool {
        self.matchers.get(&token).is_some_and(|matcher| matcher.lookahead.is_some())
    }

    /// Whether `rest` passes the `before` of `token`, if that has one.
    fn passes(&mut self, token: TokenId, rest: &str) -> bool {
        let lookahead = self.matchers.get(&token).and_then(|matcher| matcher.lookahead);
        lookahead
            .is_none_or(|it| (self.patterns.longest_match(it.pattern, rest) == 0) == it.negated)
    }

    /// The index of the first gap that neither runs into a token nor is taken for a part of one, and
    /// that the first token may stand before.
    fn gap_between(&mut self, first: (TokenId, &str), second: (TokenId, &str)) -> usize {
        let rests = self.gaps.iter().map(|gap| [gap, second.1].concat()).collect::<Vec<_>>();
        let mut passing: Vec<bool> = rests.iter().map(|rest| self.passes(first.0, rest)).collect();
        let Self { patterns, skips, gaps, matchers, lexicon, .. } = self;
        // In a grammar of several files, only the skips of these two tokens are sure to be on.
        let sets = [first.0, second.0].map(|token| lexicon.tokens[token as usize].skip_set);
        let skips = Vec::from_iter(skips.iter().filter(|skip| sets.contains(&skip.skip_set)));
        for (gap, passes) in gaps.iter().zip(&mut passing).filter(|(gap, _)| !gap.is_empty()) {
            *passes &= skips.iter().any(|skip| patterns.longest_match(skip.pattern, gap) > 0);
        }
        let mut reach = |token: TokenId, text: &str| {
            let own = matchers.get(&token).map(|matcher| matcher.pattern);
            let all = skips.iter().map(|skip| skip.pattern).chain(own);
            all.map(|pattern| patterns.longest_match(pattern, text)).max().unwrap_or(0)
        };
        let mut keeps_apart = |gap: &String| {
            let text = [first.1, gap, second.1].concat();
            reach(first.0, &text) <= first.1.len()
                && (gap.is_empty() || reach(second.0, &text[first.1.len()..]) <= gap.len())
        };
        gaps.iter()
            .zip(&passing)
            .position(|(gap, &passes)| passes && keeps_apart(gap))
            .or(passing.iter().position(|&passes| passes))
            .unwrap_or(0)
    }

    fn token(&mut self, token: TokenId, rng: Option<&mut Rng>) -> Option<String> {
        if self.lexicon.alphabet == Alphabet::Characters {
            return self.character(token - 1, rng).map(String::from);
        }
        if let Some(literal) = &self.lexicon.tokens[token as usize].literal {
            return Some(literal.clone());
        }
        let matcher = *self.matchers.get(&token)?;
        if let Some(Closer::Nested { open, .. }) = &matcher.via {
            return Some(closed(matcher, open.clone(), rng));
        }
        if rng.is_some() {
            return self.text_of(matcher.pattern, rng);
        }
        if !self.plain.contains_key(&token) {
            let text = self.plainest(matcher);
            self.plain.insert(token, text);
        }
        self.plain[&token].clone()
    }

    /// The shortest text, unless a literal or an earlier token would win the tie for it.
    fn plainest(&mut self, matcher: &Matcher) -> Option<String> {
        let rivals = self.rivals.iter().take_while(|rival| rival.token != matcher.token);
        let rivals: Vec<PatternId> = rivals.map(|rival| rival.pattern).collect();
        let (mut rng, mut contested) = (Rng::with_seed(0), None);
        for tries in 0..TEXTS_TRIED {
            let text = self.text_of(matcher.pattern, (tries > 0).then_some(&mut rng))?;
            let mut takes = |it: PatternId| self.patterns.longest_match(it, &text) == text.len();
            if matcher.reserved.is_some_and(&mut takes) {
                continue;
            }
            let is_literal = self.literals.contains(&text.to_lowercase());
            if !is_literal && !rivals.iter().copied().any(takes) {
                return Some(text);
            }
            // Where the other token cannot come, even such a text will do.
            if contested.as_ref().is_none_or(|&(was_literal, _)| was_literal && !is_literal) {
                contested = Some((is_literal, text));
            }
        }
        contested.map(|(_, text)| text)
    }

    fn text_of(&mut self, pattern: PatternId, mut rng: Option<&mut Rng>) -> Option<String> {
        let (term, mut own) = (self.patterns.term(pattern), Rng::with_seed(0));
        let wander = rng.as_mut().map_or(0, |rng| rng.usize(1..=6));
        let classes = self.patterns.walk(term, wander, rng.as_deref_mut().unwrap_or(&mut own))?;
        classes.into_iter().map(|class| self.character(class, rng.as_deref_mut())).collect()
    }

    fn character(&self, class: ClassId, rng: Option<&mut Rng>) -> Option<char> {
        let characters = &self.characters[class as usize];
        rng.map_or(characters.first(), |rng| rng.choice(characters)).copied()
    }
}

/// `text`, which the pattern of `matcher` matches, with the rest of it if it is `nested`.
fn closed(matcher: &Matcher, text: String, rng: Option<&mut Rng>) -> String {
    let Some(Closer::Nested { open, close }) = &matcher.via else { return text };
    // Where one delimiter begins the other, they could not nest as written.
    let depth = rng.filter(|_| !close.starts_with(open)).map_or(0, |rng| rng.usize(..3));
    [text, format!(" {open}").repeat(depth), format!(" {close}").repeat(depth + 1)].concat()
}

/// Whether people write no space between two tokens.
fn stand_close(first: &str, is_first_literal: bool, second: &str) -> bool {
    match (first, second) {
        ("(" | "[" | "{", _) | (_, ")" | "]" | "}" | "," | ";") => true,
        (_, "(" | "[" | ":") => !is_first_literal,
        _ => false,
    }
}
