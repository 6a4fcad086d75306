//! The error for a text that the parser could not go on with.

use super::{Error, ErrorKind};
use crate::Span;
use crate::bits::BitSet;
use crate::engine::{Input, Lexing, Prospect};
use crate::json::Quoted;
use crate::lexer::{Found, Match};
use crate::table::Alphabet;
use alloc::format;
use alloc::string::{String, ToString};

/// The most characters of the input that a message quotes.
const LONGEST_QUOTE: usize = 32;

/// What stands where the parser stopped.
struct Obstacle {
    span: Span,
    /// Whether more text could get the parser past it.
    is_cut_short: bool,
}

impl Error {
    /// Explains why nothing that follows `at` in `text` can be taken.
    pub(crate) fn rejection(
        prospect: &mut Prospect<'_>,
        lexing: &mut Lexing,
        text: &str,
        at: usize,
    ) -> Self {
        let Obstacle { span, is_cut_short } =
            match prospect.automaton.language().table.lexicon.alphabet {
                Alphabet::Characters => {
                    Obstacle { span: character_at(text, at), is_cut_short: at == text.len() }
                }
                _ => obstacle(prospect, lexing, text, at),
            };
        let kind = if is_cut_short { ErrorKind::Incomplete } else { ErrorKind::Syntax };
        let expected = prospect.expected(span.start == at);
        Self::unexpected(kind, span, &describe(&text[span.range()]), expected)
    }
}

fn obstacle(prospect: &mut Prospect<'_>, lexing: &mut Lexing, text: &str, at: usize) -> Obstacle {
    let input = Input::whole(text);
    let acceptable = |prospect: &mut Prospect<'_>, glued| {
        let bound = prospect.automaton.language().table.token_count();
        BitSet::of(bound, prospect.acceptable(glued))
    };
    let sought = prospect.sought(true);
    let skips = prospect.skips(&sought);
    let mut start = prospect.find_among(input, (&sought, skips), at, lexing).start;
    if start > at {
        let sought = prospect.sought(false);
        start = prospect.find_among(input, (&sought, skips), start, lexing).start;
    }
    let tokens = acceptable(prospect, start == at);
    let wanted = prospect.find_among(input, (&tokens, skips), start, lexing);
    if start == text.len() {
        return Obstacle { span: character_at(text, start), is_cut_short: true };
    }
    if matches!(wanted.found, Found::Unterminated(_)) {
        return Obstacle { span: Span { start, end: wanted.end }, is_cut_short: true };
    }

    // The token that the writer meant is the longest of all, wherever it may stand.
    let language = prospect.automaton.language();
    let all = (0..language.table.token_count() as u32).filter(|&it| !language.no_skip.contains(it));
    let all = BitSet::of(language.table.token_count(), all);
    let meant = prospect.find_among(input, (&all, true), start, lexing);
    let is_keyword = is_word(prospect, meant) && meant.end == text.len();
    let is_cut_short =
        lexing.was_cut || (wanted.reached_end && wanted.start == start && !is_keyword);
    let end = match meant.found {
        Found::Token(_) | Found::Unterminated(_) if meant.start == start => meant.end,
        _ if wanted.start == start && wanted.reached_end => text.len(),
        _ => word_end(text, start),
    };
    Obstacle { span: Span { start, end }, is_cut_short }
}

fn is_word(prospect: &Prospect<'_>, found: Match) -> bool {
    let matchers = &prospect.automaton.language().table.lexicon.matchers;
    matches!(found.found, Found::Token(token) if matchers.iter().any(|it| it.is_word && it.token == Some(token)))
}

fn character_at(text: &str, start: usize) -> Span {
    Span { start, end: start + text[start..].chars().next().map_or(0, char::len_utf8) }
}

/// The end of the run of letters and digits at `start`, or else of one character.
fn word_end(text: &str, start: usize) -> usize {
    let rest = text[start..].trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
    (text.len() - rest.len()).max(character_at(text, start).end)
}

fn describe(found: &str) -> String {
    match found.char_indices().nth(LONGEST_QUOTE) {
        _ if found.is_empty() => "end of input".into(),
        Some((cut, _)) => format!("{}...", Quoted(&found[..cut])),
        None => Quoted(found).to_string(),
    }
}
