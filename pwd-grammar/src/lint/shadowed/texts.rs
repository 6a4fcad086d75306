//! Which tokens overlap, by their patterns alone.

use super::Budget;
use pwd_core::hash::Set;
use pwd_core::lexer::Terms;
use pwd_core::table::{ClassId, Lexicon, Matcher, TokenId};
use std::collections::VecDeque;

/// The tokens that the lexer would take away, if their rivals were looked for with them.
#[derive(Default)]
pub(super) struct Overlaps {
    /// Each with a text that a `skip` matches: the token's, with a space on one side.
    pub swallowed: Vec<(TokenId, String)>,
    /// Those that win on none of their texts.
    pub covered: Vec<TokenId>,
    /// Punctuation, each with the tokens that match two of it.
    pub doubled: Vec<(TokenId, Vec<TokenId>)>,
}

impl Overlaps {
    pub fn is_empty(&self) -> bool {
        self.swallowed.is_empty() && self.covered.is_empty() && self.doubled.is_empty()
    }
}

pub(super) struct Texts<'a> {
    lexicon: &'a Lexicon,
    terms: Terms,
    /// For each matcher, what it matches and does not reserve.
    matched: Vec<u32>,
    budget: Budget,
}

/// What a search among the texts of a token found.
enum Contest {
    /// One of the shortest that no rival takes.
    Won(Vec<ClassId>),
    /// The matchers that take them all.
    Lost(Vec<usize>),
}

impl<'a> Texts<'a> {
    pub fn new(lexicon: &'a Lexicon, budget: Budget) -> Self {
        let mut terms = Terms::new(lexicon);
        let mut texts_of = |matcher: &Matcher| {
            let pattern = terms.of(lexicon, matcher.pattern);
            let Some(reserved) = matcher.reserved else { return pattern };
            let reserved = terms.of(lexicon, reserved);
            terms.except(pattern, reserved)
        };
        let matched = lexicon.matchers.iter().map(&mut texts_of).collect();
        Self { lexicon, terms, matched, budget }
    }

    pub fn overlaps(&mut self) -> Overlaps {
        let mut overlaps = Overlaps::default();
        // Patterns come last, and are the likelier to be shadowed, should the budget run out.
        (0..self.matched.len()).rev().try_for_each(|index| self.note(index, &mut overlaps));
        overlaps.swallowed.reverse();
        overlaps.doubled.reverse();
        overlaps
    }

    fn note(&mut self, index: usize, overlaps: &mut Overlaps) -> Option<()> {
        let matcher = &self.lexicon.matchers[index];
        let Some(token) = matcher.token.filter(|_| matcher.via.is_none()) else { return Some(()) };
        overlaps.swallowed.extend(self.swallowed(index)?.map(|text| (token, text)));
        if !self.winners_over(token, |_| true)?.is_empty() {
            overlaps.covered.push(token);
        }
        let literal = self.lexicon.tokens[token as usize].literal.as_ref();
        if let Some(text) = literal.filter(|it| it.chars().all(|it| it.is_ascii_punctuation())) {
            let longer = self.tokens_matching(&text.repeat(2))?;
            overlaps.doubled.extend((!longer.is_empty()).then_some((token, longer)));
        }
        Some(())
    }

    /// The tokens that are sure to match all of `text`.
    pub fn tokens_matching(&mut self, text: &str) -> Option<Vec<TokenId>> {
        self.budget.spend(self.matched.len())?;
        let matchers = self.lexicon.matchers.iter().enumerate();
        let sure = matchers.filter(|(index, it)| is_untested(it) && self.matches(*index, text));
        Some(sure.filter_map(|(_, it)| it.token).collect())
    }

    /// The matchers that leave `token` no text, where those tokens are looked for that `is_sought`.
    /// It is empty if `token` wins on some text.
    pub fn winners_over(
        &mut self,
        token: TokenId,
        is_sought: impl Fn(TokenId) -> bool,
    ) -> Option<Vec<usize>> {
        let Lexicon { matchers, tokens, .. } = self.lexicon;
        self.budget.spend(matchers.len())?;
        let own = matchers.iter().position(|it| it.token == Some(token))?;
        let always_skips = !tokens.iter().any(|it| it.no_skip);
        let is_rival = |&index: &usize| {
            let (rival, loser) = (&matchers[index], &matchers[own]);
            let is_read_too = rival.also || loser.also || rival.is_twin_of(loser);
            // A word does not match before a letter, where a pattern does.
            let wins_ties = index < own && !is_read_too && (loser.is_word || !rival.is_word);
            (wins_ties || rival.via.is_some())
                && is_untested(rival)
                && rival.token.map_or(always_skips && rival.skip_set == loser.skip_set, &is_sought)
        };
        let rivals: Vec<usize> = (0..matchers.len()).filter(is_rival).collect();
        Some(match self.contest(own, &rivals)? {
            Contest::Won(_) => Vec::new(),
            Contest::Lost(winners) => winners,
        })
    }

    /// A text of the matcher `own`, with a space, that a `skip` matches and it does not.
    ///
    /// A token that merely shares some texts with a `skip`, as `\S+` does with a comment, is meant to
    /// yield them. So this takes only one that has no others, or that stands for a line's end.
    fn swallowed(&mut self, own: usize) -> Option<Option<String>> {
        let matchers = &self.lexicon.matchers;
        let is_skip = |it: &Matcher| {
            let is_on = it.token.is_none() && it.skip_set == matchers[own].skip_set;
            is_on && it.via.is_none() && is_untested(it)
        };
        let skips: Vec<usize> = (0..matchers.len()).filter(|&it| is_skip(&matchers[it])).collect();
        let is_line_end = self.matches(own, "\n")
            && ![" ", "a", "A", "0"].iter().any(|text| self.matches(own, text));
        let text = if is_line_end {
            "\n".to_owned()
        } else if let Contest::Lost(_) = self.contest(own, &skips)?
            && let Contest::Won(classes) = self.contest(own, &[])?
        {
            classes.into_iter().map(|class| self.character_of(class)).collect::<Option<_>>()?
        } else {
            return Some(None);
        };
        Some([format!(" {text}"), format!("{text} ")].into_iter().find(|spaced| {
            !self.matches(own, spaced) && skips.iter().any(|&skip| self.matches(skip, spaced))
        }))
    }

    /// Searches, breadth first, for a text of the matcher `own` that none of `rivals` takes.
    fn contest(&mut self, own: usize, rivals: &[usize]) -> Option<Contest> {
        let rivals: Vec<(usize, u32)> = rivals.iter().map(|&it| (it, self.matched[it])).collect();
        let mut pending = VecDeque::from([(Vec::new(), self.matched[own], rivals)]);
        let (mut seen, mut winners) = (Set::default(), Vec::new());
        while let Some((text, term, rivals)) = pending.pop_front() {
            let matching = rivals.iter().filter(|it| self.terms.is_nullable(it.1)).map(|it| it.0);
            // The opening of a `via` also takes every text that begins with it.
            if let Some(opening) =
                matching.clone().find(|&it| self.lexicon.matchers[it].via.is_some())
            {
                winners.push(opening);
                continue;
            }
            if self.terms.is_nullable(term) {
                match matching.min() {
                    Some(winner) => winners.push(winner),
                    None => return Some(Contest::Won(text)),
                }
            }
            self.budget.spend(self.lexicon.class_count as usize)?;
            for class in 0..self.lexicon.class_count {
                let next = self.terms.derive(term, class);
                if next == Terms::DEAD {
                    continue;
                }
                self.budget.spend(COST_OF_A_DERIVATIVE + rivals.len() + text.len() / 16)?;
                let derived = rivals.iter().map(|&(it, term)| (it, self.terms.derive(term, class)));
                let left: Vec<(usize, u32)> = derived.filter(|it| it.1 != Terms::DEAD).collect();
                if seen.insert((next, left.clone())) {
                    pending.push_back(([&text[..], &[class]].concat(), next, left));
                }
            }
        }
        winners.sort_unstable();
        winners.dedup();
        Some(Contest::Lost(winners))
    }

    fn matches(&mut self, matcher: usize, text: &str) -> bool {
        let classes = text.chars().map(|character| self.lexicon.class_of(character));
        let rest = classes.fold(self.matched[matcher], |term, it| self.terms.derive(term, it));
        self.terms.is_nullable(rest)
    }

    fn character_of(&self, class: ClassId) -> Option<char> {
        let mut runs = self.lexicon.runs.iter().filter(|run| run.1 == class);
        runs.find_map(|run| char::from_u32(run.0))
    }
}

/// In steps. Most that are not dead have to be built.
const COST_OF_A_DERIVATIVE: usize = 16;

fn is_untested(matcher: &Matcher) -> bool {
    matcher.lookahead.is_none() && matcher.condition.is_none()
}
