//! `#[also]` and twins: a token for each set of tokens that one text can be read as at once.
//!
//! The lexer gives such a *tie* as one token, and the rules take it wherever they take one of its
//! readings. So the engine needs to know nothing of them.

use crate::limits;
use pwd_core::lexer::Terms;
use pwd_core::table::{Lexicon, Matcher, PatternId, Token, TokenId};
use std::collections::HashMap;

/// Marks the tokens whose pattern another module has too: neither may take the text from the other.
/// `modules` has the module of each token.
pub(super) fn mark_twins(matchers: &mut [Matcher], modules: &HashMap<TokenId, usize>) {
    let mut groups: HashMap<PatternId, HashMap<usize, usize>> = HashMap::new();
    for (index, matcher) in matchers.iter().enumerate() {
        if let Some(token) = matcher.token.filter(|_| matcher.via.is_none() && !matcher.also) {
            groups.entry(matcher.pattern).or_default().entry(modules[&token]).or_insert(index);
        }
    }
    for group in groups.into_values().filter(|group| group.len() > 1) {
        group.into_values().for_each(|index| matchers[index].has_twin = true);
    }
}

/// Adds the ties to `lexicon`, and says whether they are within their limit.
pub(super) fn add(lexicon: &mut Lexicon) -> bool {
    if !lexicon.matchers.iter().any(|matcher| matcher.also || matcher.has_twin) {
        return true;
    }
    let mut terms = Terms::new(lexicon);
    let (mut also, mut plain) = (Vec::new(), Vec::new());
    for matcher in lexicon.matchers.iter().filter(|matcher| matcher.via.is_none()) {
        let Some(token) = matcher.token else { continue };
        let pattern = terms.of(lexicon, matcher.pattern);
        let reserved = matcher.reserved.map_or(Terms::DEAD, |it| terms.of(lexicon, it));
        let texts = terms.except(pattern, reserved);
        if matcher.also { &mut also } else { &mut plain }.push((matcher, token, texts));
    }
    // Of two tokens with no `#[also]` one wins, so a tie has at most one such, and its twins.
    let mut sets: Vec<(Vec<TokenId>, u32, &Matcher)> = Vec::new();
    let most = plain.len() + also.len() + limits::TIES;
    for &(matcher, token, texts) in plain.iter().chain(&also) {
        for index in (0..sets.len()).take_while(|_| matcher.also || matcher.has_twin) {
            let (readings, common, first) = &sets[index];
            if !matcher.also && !matcher.is_twin_of(first) {
                continue;
            }
            let shared = terms.both(*common, texts);
            if shared != Terms::DEAD {
                sets.push(([&readings[..], &[token]].concat(), shared, first));
            }
        }
        sets.push((vec![token], texts, matcher));
        if sets.len() > most {
            return false;
        }
    }
    for (mut readings, ..) in sets.into_iter().filter(|set| set.0.len() > 1) {
        let Token { name, label, is_caseless, .. } = lexicon.tokens[readings[0] as usize].clone();
        readings.sort_unstable();
        lexicon.tokens.push(Token { name, label, is_caseless, readings, ..Token::default() });
    }
    true
}
