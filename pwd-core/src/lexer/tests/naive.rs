//! Patterns and the lexer's rules, read as plainly as can be, without derivatives.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::{BitSet, Closer, Found, Lexicon, Matcher, Pattern, PatternId, VIAS, condition};

type Ends = BTreeSet<usize>;

pub(super) struct Naive<'a> {
    lexicon: &'a Lexicon,
    text: &'a str,
    known: BTreeMap<(PatternId, usize), Ends>,
}

/// As a `Match`, but for `Nothing` the end is the start.
#[derive(Debug, PartialEq)]
pub(super) struct Answer {
    pub(super) found: Found,
    pub(super) start: usize,
    pub(super) end: usize,
}

impl<'a> Naive<'a> {
    pub(super) fn new(lexicon: &'a Lexicon, text: &'a str) -> Self {
        Self { lexicon, text, known: BTreeMap::new() }
    }

    /// Where a match of `pattern` from `at` can end.
    pub(super) fn ends(&mut self, pattern: PatternId, at: usize) -> Ends {
        if let Some(ends) = self.known.get(&(pattern, at)) {
            return ends.clone();
        }
        let (lexicon, text) = (self.lexicon, self.text);
        let everywhere = || (at..=text.len()).filter(|&end| text.is_char_boundary(end)).collect();
        let ends = match &lexicon.patterns[pattern as usize] {
            Pattern::Classes(classes) => (text[at..].chars().take(1))
                .filter(|&next| classes.contains(&lexicon.class_of(next)))
                .map(|next| at + next.len_utf8())
                .collect(),
            Pattern::Sequence(parts) => {
                parts.iter().fold(Ends::from([at]), |ends, &part| self.after(part, &ends))
            }
            Pattern::Union(parts) => parts.iter().flat_map(|&part| self.ends(part, at)).collect(),
            Pattern::Intersection(parts) => {
                parts.iter().fold(everywhere(), |ends: Ends, &part| &ends & &self.ends(part, at))
            }
            Pattern::Lazy(_) | Pattern::Recursion(_) | Pattern::End => unreachable!("not regular"),
            Pattern::Complement(inner) => &everywhere() - &self.ends(*inner, at),
            &Pattern::Repeat { pattern, min, max } => {
                let mut ends =
                    (0..min).fold(Ends::from([at]), |ends, _| self.after(pattern, &ends));
                let mut newest = ends.clone();
                for _ in min..max.unwrap_or(min + text.len() as u32) {
                    newest = &self.after(pattern, &newest) - &ends;
                    ends.extend(&newest);
                }
                ends
            }
        };
        self.known.insert((pattern, at), ends.clone());
        ends
    }

    fn after(&mut self, pattern: PatternId, starts: &Ends) -> Ends {
        starts.iter().flat_map(|&start| self.ends(pattern, start)).collect()
    }

    /// The next token, and how many matchers match where it starts.
    pub(super) fn next(
        &mut self,
        tokens: &BitSet,
        skips: bool,
        mut start: usize,
    ) -> (Answer, usize) {
        let matchers = &self.lexicon.matchers;
        let has_words = skips && matchers.iter().any(|matcher| matcher.token.is_none());
        loop {
            let matches: Vec<(&Matcher, usize)> = (matchers.iter())
                .filter(|matcher| matcher.token.map_or(skips, |token| tokens.contains(token)))
                .filter_map(|matcher| Some((matcher, self.longest(matcher, has_words, start)?)))
                .collect();
            let answer = |found, end| (Answer { found, start, end }, matches.len());
            let best =
                matches.iter().rev().max_by_key(|(matcher, end)| (matcher.via.is_some(), end));
            let Some(&(matcher, mut end)) = best else {
                return answer(
                    if start == self.text.len() { Found::End } else { Found::Nothing },
                    start,
                );
            };
            if let Some(closer) = &matcher.via {
                match self.more(closer, start, end) {
                    Some(more) if self.text.is_char_boundary(end + more) => end += more,
                    _ => return answer(Found::Unterminated(matcher.token), end),
                }
            }
            match matcher.token {
                Some(token) if matcher.via.is_some() => return answer(Found::Token(token), end),
                Some(token) => {
                    return answer(Found::Token(self.tie(&matches, end).unwrap_or(token)), end);
                }
                None => start = end,
            }
        }
    }

    fn tie(&self, matches: &[(&Matcher, usize)], end: usize) -> Option<u32> {
        let tied = matches.iter().filter(|it| it.1 == end && it.0.token.is_some()).map(|it| it.0);
        let kept = tied.clone().filter(|it| it.also).chain(tied.clone().find(|it| !it.also));
        let readings = Vec::from_iter(BTreeSet::from_iter(kept.filter_map(|it| it.token)));
        self.lexicon.tokens.iter().position(|it| it.readings == readings).map(|it| it as u32)
    }

    fn more(&self, closer: &Closer, start: usize, end: usize) -> Option<usize> {
        let mut rest = &self.text[end..];
        let (open, close) = match closer {
            &Closer::Function(via) => return VIAS[via as usize](&self.text[start..end], rest),
            Closer::Nested { open, close } => (open.as_str(), close.as_str()),
        };
        let mut depth = 1;
        while depth > 0 {
            let found = [(open, 1), (close, -1)].into_iter().filter(|it| rest.starts_with(it.0));
            let step = found.map(|(text, step)| (text.len(), step)).max_by_key(|it| it.0);
            let (length, step) = step.unwrap_or((rest.chars().next()?.len_utf8(), 0));
            (rest, depth) = (&rest[length..], depth + step);
        }
        Some(self.text.len() - end - rest.len())
    }

    fn longest(&mut self, matcher: &Matcher, has_words: bool, start: usize) -> Option<usize> {
        let ends = self.ends(matcher.pattern, start);
        let lengths_tried = if matcher.via.is_some() { 1 } else { usize::MAX };
        let end = ends.into_iter().rev().take(lengths_tried).find(|&end| {
            let passes = |it: super::Lookahead| self.ends(it.pattern, end).is_empty() == it.negated;
            end > start && matcher.lookahead.is_none_or(passes)
        })?;
        let is_reserved = matcher.reserved.is_some_and(|it| self.ends(it, start).contains(&end));
        let runs_on = match self.lexicon.word {
            Some(word) => self.ends(word, start).last() > Some(&end),
            None => {
                has_words
                    && self.text[end..]
                        .starts_with(|next: char| next.is_alphanumeric() || next == '_')
            }
        };
        let holds = matcher.condition.is_none_or(|it| condition(it, &self.text[start..end]));
        (holds && !(is_reserved || matcher.is_word && runs_on)).then_some(end)
    }
}
