//! The error for a text that the parser could not go on with.

use super::brackets::QUOTES;
use super::words::{any_word_end, character_at, describe, is_any_word, is_word};
use super::{Error, ErrorKind, Expected};
use crate::Span;
use crate::bits::BitSet;
use crate::engine::{Input, Lexing, Prospect};
use crate::lexer::{Found, Match};
use crate::suggest::nearest;
use crate::table::{Alphabet, Gap};
use alloc::format;

/// The most bytes of an escape that can be right before one is wrong, as in `\u{10FFF`.
const LONGEST_ESCAPE: usize = 10;

/// What stands where the parser stopped.
struct Obstacle {
    span: Span,
    /// Whether more text could get the parser past it.
    is_cut_short: bool,
    flaw: Option<Flaw>,
}

/// What is wrong with a token that could have come here, and that the obstacle is the start of.
#[derive(Clone, Copy)]
enum Flaw {
    Unclosed,
    Unfinished,
    /// A string cannot hold the character or the escape at this span.
    Holds(Span),
}

impl Obstacle {
    fn new(span: Span, is_cut_short: bool) -> Self {
        Self { span, is_cut_short, flaw: None }
    }
}

impl Error {
    /// Explains why nothing that follows `at` in `input` can be taken.
    pub(crate) fn rejection(
        prospect: &mut Prospect<'_>,
        lexing: &mut Lexing,
        input @ Input { text, .. }: Input<'_>,
        at: usize,
    ) -> Self {
        if let Some(error) = super::layout::rejection(prospect, lexing, input, at) {
            return error;
        }
        let from = lexing.lines.resume_from(at);
        let Obstacle { span, is_cut_short, flaw } =
            match prospect.cache.language().table.lexicon.alphabet {
                Alphabet::Characters => Obstacle::new(character_at(text, at), at == text.len()),
                _ => obstacle(prospect, lexing, input, at, from),
            };
        let kind = if is_cut_short { ErrorKind::Incomplete } else { ErrorKind::Syntax };
        let (found, gap) = (&text[span.range()], prospect.gap(input, at..span.start, lexing));
        let expected = Expected::new(prospect, gap);
        let unexpected = |found: &str| Self::unexpected(kind, span, found, expected);
        match flaw {
            Some(Flaw::Unclosed) if found.ends_with(QUOTES) => {
                unexpected("a string that is never closed")
                    .with_caption("this quote is never closed".into())
            }
            Some(Flaw::Unclosed) => unexpected(&format!("an unclosed {}", describe(found)))
                .with_caption(format!("this {} is never closed", describe(found))),
            Some(Flaw::Unfinished) => unexpected(&format!("the unfinished {}", describe(found)))
                .with_caption("the input ends before this does".into()),
            Some(Flaw::Holds(place)) => match &text[place.range()] {
                escape if escape.starts_with('\\') && !escape.ends_with(char::is_control) => {
                    unexpected(&format!("a string with the bad escape `{escape}`"))
                        .with_label(place, "bad escape".into())
                }
                other => unexpected(&format!("a string with {} in it", describe(other)))
                    .with_label(place, "not allowed in a string".into()),
            }
            .with_caption("in this string".into()),
            None => unexpected(&describe(found))
                .with_expected_keyword(prospect, text, gap)
                .with_abnf_hints(prospect, text),
        }
    }

    /// Suggests a keyword that can come here, if the word that did is nearly that.
    fn with_expected_keyword(self, prospect: &mut Prospect<'_>, text: &str, gap: Gap) -> Self {
        let span = self.span();
        let found = &text[span.range()];
        if !is_any_word(&prospect.cache.language().table.lexicon, found) {
            return self;
        }
        let acceptable = prospect.acceptable(gap);
        let lexicon = &prospect.cache.language().table.lexicon;
        let tokens = &lexicon.tokens;
        let is_keyword = tokens.iter().any(|token| token.literal.as_deref() == Some(found));
        let is_declared_word =
            |token| lexicon.matchers.iter().any(|it| it.is_word && it.token == Some(token));
        let words = acceptable.iter().filter_map(|&token| {
            let literal = tokens[token as usize].literal.as_deref();
            literal.filter(|it| it.len() > 1 && (is_word(it) || is_declared_word(token)))
        });
        match nearest(found, words) {
            Some(keyword) if !is_keyword => self.suggesting(text, span, keyword),
            _ => self,
        }
    }
}

/// Where the next token would start after `at`, and what a scan for the acceptable ones finds there.
/// All up to `from` is known to be skipped.
fn wanted(
    prospect: &mut Prospect<'_>,
    lexing: &mut Lexing,
    input: Input<'_>,
    at: usize,
    from: usize,
) -> (usize, Match) {
    let sought = prospect.sought(Gap::Glued);
    let skips = prospect.skips(&sought);
    let mut start = prospect.find_among(input, (&sought, skips), from, lexing).start;
    if start > at {
        let sought = prospect.sought(Gap::Skipped);
        start = prospect.find_among(input, (&sought, skips), start, lexing).start;
    }
    let bound = prospect.cache.language().table.token_count();
    let gap = prospect.gap(input, at..start, lexing);
    let tokens = BitSet::of(bound, prospect.acceptable(gap));
    let mut found = prospect.find_among(input, (&tokens, skips), start, lexing);
    found.reached_end = found.reached_end && prospect.may_begin(input, &tokens, start, lexing);
    (start, found)
}

fn obstacle(
    prospect: &mut Prospect<'_>,
    lexing: &mut Lexing,
    input: Input<'_>,
    at: usize,
    from: usize,
) -> Obstacle {
    let text = input.text;
    let (start, wanted) = wanted(prospect, lexing, input, at, from);
    if start == text.len() {
        return Obstacle::new(character_at(text, start), true);
    }
    if matches!(wanted.found, Found::Unterminated(_)) {
        let span = Span { start, end: wanted.end };
        return Obstacle { span, is_cut_short: true, flaw: Some(Flaw::Unclosed) };
    }

    let meant = meant(prospect, lexing, input, start);
    let is_keyword = is_keyword(prospect, meant) && meant.end == text.len();
    let is_begun = wanted.found == Found::Nothing && wanted.start == start && wanted.end > start;
    let is_cut_short =
        lexing.cut.is_some() || (wanted.reached_end && wanted.start == start && !is_keyword);
    let is_token =
        matches!(meant.found, Found::Token(_) | Found::Unterminated(_)) && meant.start == start;
    let is_broken = is_begun && (!is_token || meant.end < wanted.end);
    if is_broken && text[start..].starts_with(QUOTES) {
        let flaw = Some(flaw_in_string(text, start, wanted.end));
        return Obstacle { span: character_at(text, start), is_cut_short, flaw };
    }
    if is_broken && wanted.reached_end {
        let span = Span { start, end: text.len() };
        let flaw = (!is_word(&text[start..])).then_some(Flaw::Unfinished);
        return Obstacle { span, is_cut_short, flaw };
    }
    let lexicon = &prospect.cache.language().table.lexicon;
    let end = if is_token { meant.end } else { any_word_end(lexicon, text, start) };
    Obstacle::new(Span { start, end }, is_cut_short)
}

/// The token that the writer meant at `start`: the longest of all, wherever it may stand.
pub(crate) fn meant(
    prospect: &mut Prospect<'_>,
    lexing: &mut Lexing,
    input: Input<'_>,
    start: usize,
) -> Match {
    let language = prospect.cache.language();
    let all = (0..language.table.token_count() as u32).filter(|&it| !language.no_skip.contains(it));
    let all = BitSet::of(language.table.token_count(), all);
    prospect.find_among(input, (&all, true), start, lexing)
}

/// Why the string at `start` could not be read past `stop`.
fn flaw_in_string(text: &str, start: usize, stop: usize) -> Flaw {
    if stop == text.len() || text[stop..].starts_with('\n') || text[stop..].starts_with("\r\n") {
        return Flaw::Unclosed;
    }
    let wrong = character_at(text, stop);
    let read = &text[start..stop];
    let escape = read.rfind('\\').filter(|&at| {
        let is_escaped = (at - read[..at].trim_end_matches('\\').len()) % 2 == 1;
        let is_under_way = match &read.as_bytes()[at + 1..] {
            [] => true,
            [b'u' | b'U' | b'x', digits @ ..] => {
                digits.iter().all(|it| it.is_ascii_hexdigit() || *it == b'{')
            }
            _ => false,
        };
        !is_escaped && is_under_way && read.len() - at <= LONGEST_ESCAPE
    });
    Flaw::Holds(escape.map_or(wrong, |at| Span { start: start + at, end: wrong.end }))
}

fn is_keyword(prospect: &Prospect<'_>, found: Match) -> bool {
    let matchers = &prospect.cache.language().table.lexicon.matchers;
    matches!(found.found, Found::Token(token) if matchers.iter().any(|it| it.is_word && it.token == Some(token)))
}
