//! `#[also]`: a token for each set of tokens that one text can be read as at once.
//!
//! The lexer gives such a *tie* as one token, and the rules take it wherever they take one of its
//! readings. So the engine needs to know nothing of them.

use crate::limits;
use pwd_core::lexer::Terms;
use pwd_core::table::{Lexicon, Token, TokenId};

/// Adds the ties to `lexicon`, and says whether they are within their limit.
pub(super) fn add(lexicon: &mut Lexicon) -> bool {
    if !lexicon.matchers.iter().any(|matcher| matcher.also) {
        return true;
    }
    let mut terms = Terms::new(lexicon);
    let (mut also, mut plain) = (Vec::new(), Vec::new());
    for matcher in lexicon.matchers.iter().filter(|matcher| matcher.via.is_none()) {
        let Some(token) = matcher.token else { continue };
        let pattern = terms.of(lexicon, matcher.pattern);
        let reserved = matcher.reserved.map_or(Terms::DEAD, |it| terms.of(lexicon, it));
        let texts = terms.except(pattern, reserved);
        if matcher.also { &mut also } else { &mut plain }.push((token, texts));
    }
    // Of two tokens with no `#[also]` one wins, so a tie has at most one such.
    let alone = |&(token, texts): &(TokenId, u32)| (vec![token], texts);
    let mut sets: Vec<(Vec<TokenId>, u32)> = plain.iter().map(alone).collect();
    let most = plain.len() + also.len() + limits::TIES;
    for next in &also {
        for index in 0..sets.len() {
            let shared = terms.both(sets[index].1, next.1);
            if shared != Terms::DEAD {
                sets.push(([&sets[index].0[..], &[next.0]].concat(), shared));
            }
        }
        sets.push(alone(next));
        if sets.len() > most {
            return false;
        }
    }
    for (mut readings, _) in sets.into_iter().filter(|set| set.0.len() > 1) {
        let Token { name, label, .. } = lexicon.tokens[readings[0] as usize].clone();
        readings.sort_unstable();
        lexicon.tokens.push(Token { name, label, readings, ..Token::default() });
    }
    true
}
