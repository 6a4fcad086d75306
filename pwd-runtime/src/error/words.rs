//! The look of a text, for where no token can be found in it.

pub(crate) use super::brackets::QUOTES;
use crate::Span;
use crate::json::Quoted;
use crate::lexer::Terms;
use crate::table::Lexicon;
use alloc::format;
use alloc::string::{String, ToString};

/// The most characters of the input that a message quotes.
const LONGEST_QUOTE: usize = 32;
/// Quotes are counted in so many bytes on each side of a place.
const QUOTE_REACH: usize = 256;
/// A `layout word` is looked for in so many characters, since each error pays for it.
const LONGEST_WORD: usize = 256;

pub(super) fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether `text` is shaped like an identifier.
pub(crate) fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_numeric()) && text.chars().all(is_letter)
}

pub(crate) fn character_at(text: &str, start: usize) -> Span {
    Span { start, end: start + text[start..].chars().next().map_or(0, char::len_utf8) }
}

/// The end of the run of letters and digits at `start`, or else of one character.
pub(crate) fn word_end(text: &str, start: usize) -> usize {
    let rest = text[start..].trim_start_matches(is_letter);
    (text.len() - rest.len()).max(character_at(text, start).end)
}

/// The same, or the end of the `layout word` at `start` if that is longer.
pub(super) fn any_word_end(lexicon: &Lexicon, text: &str, start: usize) -> usize {
    word_end(text, start).max(start + declared_word_length(lexicon, &text[start..]).unwrap_or(0))
}

/// Whether `text` is shaped like an identifier, or as `layout word` says.
pub(super) fn is_any_word(lexicon: &Lexicon, text: &str) -> bool {
    is_word(text) || declared_word_length(lexicon, text) == Some(text.len())
}

/// The length of the longest match of `layout word` that `text` begins with.
fn declared_word_length(lexicon: &Lexicon, text: &str) -> Option<usize> {
    let word = lexicon.word?;
    let mut terms = Terms::new(lexicon);
    let (mut rest, mut length) = (terms.of(lexicon, word), None);
    for (at, character) in text.char_indices().take(LONGEST_WORD) {
        rest = terms.derive(rest, lexicon.class_of(character));
        if rest == Terms::DEAD {
            break;
        }
        if terms.is_nullable(rest) {
            length = Some(at + character.len_utf8());
        }
    }
    length
}

/// The length of the string that `text` begins with, if it is closed on the same line.
pub(crate) fn quoted_length(text: &str) -> Option<usize> {
    let quote = text.chars().next().filter(|it| QUOTES.contains(it))?;
    let mut characters = text.char_indices().skip(1);
    loop {
        match characters.next()? {
            (_, '\n') => return None,
            (_, '\\') => _ = characters.next(),
            (at, it) if it == quote => return Some(at + 1),
            _ => {}
        }
    }
}

/// Whether `literal` is a quote of which the line around `at` does not seem to lack one.
pub(crate) fn is_spare_quote(literal: &str, text: &str, at: usize) -> bool {
    let (&[quote], true) = (literal.as_bytes(), literal.starts_with(QUOTES)) else { return false };
    let (before, after) = text.as_bytes().split_at(at);
    let in_line = |byte: &&u8| **byte != b'\n';
    let start = at - before.iter().rev().take(QUOTE_REACH).take_while(in_line).count();
    let line =
        &text.as_bytes()[start..at + after.iter().take(QUOTE_REACH).take_while(in_line).count()];
    let escaped = line.windows(2).filter(|pair| *pair == [b'\\', quote]).count();
    (line.iter().filter(|&&byte| byte == quote).count() - escaped) % 2 == 0
}

/// A piece of the input, as a message quotes it.
pub(crate) fn describe(found: &str) -> String {
    let mut characters = found.chars();
    match (characters.next(), characters.next()) {
        (None, _) => "end of input".into(),
        // It may well look like a character that would do here, or like nothing.
        (Some(only), None)
            if !only.is_ascii() && !only.is_alphanumeric() && !pwd_core::bytes::is_wide(only) =>
        {
            format!("{} (U+{:04X})", Quoted(found), u32::from(only))
        }
        _ => match found.char_indices().nth(LONGEST_QUOTE) {
            Some((cut, _)) => format!("{}...", Quoted(&found[..cut])),
            None => Quoted(found).to_string(),
        },
    }
}
