//! The derivative as a value, against the oracle's verdict on the whole input.

use crate::model::{Lexer, Model};
use crate::oracle::Verdict;
use crate::terminals::Kind;
use pwd_parser::{Entry, Grammar};

/// Feeds `text` one character at a time.
pub fn compare_fed(entry: Entry, lexer: Lexer, text: &str, verdict: &Verdict<'_>) {
    let mut derivative = entry.derivative();
    let fed = text.chars().try_for_each(|it| derivative.feed(it.encode_utf8(&mut [0; 4])));
    match (&verdict.outcome, fed) {
        (outcome, Ok(())) => assert_eq!(derivative.is_complete(), outcome.is_ok(), "is_complete"),
        (Ok(_), Err(error)) => panic!("a sentence could not be fed: {error}"),
        // With a lexer, more text might have changed an earlier token, and so the place.
        (Err(_), Err(_)) if lexer != Lexer::None => {}
        (Err(rejection), Err(error)) => assert_eq!(error.span().start, rejection.at, "feed"),
    }
    if let (Err(rejection), Lexer::None) = (&verdict.outcome, lexer) {
        assert_eq!(derivative.expected(), rejection.expected, "what the derivative expects");
    }
}

/// Prints the derivative by about half of `text`, and loads it to read the other half.
pub fn compare_printed(entry: Entry, model: &Model, text: &str, verdict: &Verdict<'_>) {
    let mut terminals = model.terminals().iter().enumerate();
    let can_hold_spaces = terminals.any(|(index, it)| it.kind == Kind::NoSkip && model.uses(index));
    let is_between_tokens = |&cut: &usize| match model.lexer {
        Lexer::None => text.is_char_boundary(cut),
        _ => !can_hold_spaces && text.as_bytes().get(cut) == Some(&b' '),
    };
    let taken = verdict.outcome.as_ref().map_or_else(|rejection| rejection.at, |_| text.len());
    let Some(cut) = (taken / 2..=taken).find(is_between_tokens) else { return };
    let mut derivative = entry.derivative();
    let printed = derivative.feed(&text[..cut]).map(|()| derivative.to_string());
    let is_accepted = printed.as_ref().is_ok_and(|printed| {
        let grammar = Grammar::from_text(printed);
        let grammar = grammar.unwrap_or_else(|error| panic!("{printed}\ndoes not load: {error}"));
        grammar.start().recognize(&text[cut..]).is_ok()
    });
    assert_eq!(is_accepted, verdict.outcome.is_ok(), "the derivative at {cut}: {printed:?}");
}
