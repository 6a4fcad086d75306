//! Points at the bracket, quote or keyword that was opened and never closed.

use super::brackets::{BRACKETS, Delimiters, QUOTES};
use super::words::{is_word, quoted_length};
use super::{Error, ErrorKind, Expected};
use crate::Span;
use crate::engine::{ContextId, FrameId, Prospect};
use crate::hash::{Map, Set};
use crate::json::Quoted;
use crate::table::Alphabet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// Looking at a frame is counted as so many bytes of text.
const FRAME_EFFORT: usize = 64;
/// With no lexer, at most so many bytes of padding stand before a bracket in its own rule.
const MOST_PADDING: usize = 256;

/// Finds a pair's opening literal, given the places where its alternative began and where the
/// item that is being read in it began.
pub(crate) type Locate<'a> = dyn FnMut(&Delimiters, Range<u32>) -> Option<Span> + 'a;

/// A search of the whole text for what is left open.
pub(crate) struct Unclosed<'a> {
    pub text: &'a str,
    /// A token that would have been the start of a longer match, had the text gone on.
    pub cut: Option<Span>,
    /// Turns the engine's places into offsets.
    pub offset_of: &'a dyn Fn(u32) -> usize,
    /// About the bytes that may yet be looked at, so that many errors take linear time together.
    pub effort: &'a mut usize,
}

impl Unclosed<'_> {
    /// Adds to the `error` at `prospect` a label on what is never closed, if there is such a thing.
    pub fn label(self, prospect: &mut Prospect<'_>, error: Error) -> Error {
        let (text, at) = (self.text, error.span().start);
        let has_lexer = prospect.cache.language().table.lexicon.alphabet == Alphabet::Lexed;
        if let Some(cut) = self.cut.filter(|it| it.start < at && error.span().end < text.len()) {
            return error.with_label(cut, "this may begin something that never ends".into());
        }
        // A token that is cut short is itself what was left open.
        if error.kind() == ErrorKind::Incomplete && at < text.len() {
            return error;
        }
        let mut scanned = 0;
        let found = innermost(prospect, self.effort, &mut |pair, places| {
            let [start, inner] = [places.start, places.end].map(|it| (self.offset_of)(it).min(at));
            let reach = if has_lexer { 0 } else { MOST_PADDING };
            let opening = match pair.leads {
                true => first_opening(&text[start..at], pair, reach),
                false => last_opening(&text[start..inner.max(start)], pair),
            };
            scanned +=
                if pair.leads { 0 } else { inner.saturating_sub(start + opening.unwrap_or(0)) };
            opening.map(|it| Span { start: start + it, end: start + it + pair.open.len() })
        });
        *self.effort = self.effort.saturating_sub(scanned);
        let Some((span, pair)) = found else { return error };
        let rest = &text[at..];
        let closed_after = closing(rest, &pair);
        *self.effort = self.effort.saturating_sub(closed_after.unwrap_or(rest.len()));
        let is_mismatched = !rest.starts_with(&pair.close)
            && !pair.close.ends_with(QUOTES)
            && BRACKETS[..3].iter().any(|&(_, right)| rest.starts_with(right));
        match closed_after {
            None => error.with_label(span, never_closed(&pair)),
            Some(_) if is_mismatched && !is_word(&pair.close) => {
                error.with_label(span, format!("this {} is still open", Quoted(&pair.open)))
            }
            Some(_) => error,
        }
    }
}

impl Error {
    pub(crate) fn unclosed_string(kind: ErrorKind, quote: Span, expected: Expected) -> Self {
        Self::unexpected(kind, quote, "a string that is never closed", expected)
            .with_caption("this quote is never closed".into())
    }
}

pub(crate) fn never_closed(Delimiters { open, close, .. }: &Delimiters) -> String {
    match (is_word(open), is_word(close)) {
        (true, true) => format!("this {} is never closed by {}", Quoted(open), Quoted(close)),
        (false, true) => format!("what begins here is never closed by {}", Quoted(close)),
        _ if open.ends_with(QUOTES) => "this quote is never closed".into(),
        _ => format!("this {} is never closed", Quoted(open)),
    }
}

/// Of the pairs that are open in some reading, the one that was opened last.
///
/// It walks down the contexts as if each rule were finished, and stops at each pair that it meets.
pub(crate) fn innermost(
    Prospect { cache, zipper, foci }: &mut Prospect<'_>,
    effort: &mut usize,
    locate: &mut Locate<'_>,
) -> Option<(Span, Delimiters)> {
    let mut pending: Vec<(FrameId, ContextId, u32)> =
        foci.iter().map(|it| (it.frame, it.context, u32::MAX)).collect();
    let (mut returned, mut pairs) = (Set::default(), Map::default());
    let mut latest: Option<(Span, Delimiters)> = None;
    while let Some((frame, context, inner)) = pending.pop() {
        *effort = effort.checked_sub(FRAME_EFFORT)?;
        let (residuals, start) = (cache.frames[frame].residuals.clone(), zipper.start(context));
        let pair =
            pairs.entry(frame).or_insert_with(|| Delimiters::open_in(cache.language(), &residuals));
        if let Some((span, pair)) =
            pair.as_ref().and_then(|it| Some((locate(it, start..inner)?, it)))
        {
            latest =
                latest.filter(|(other, _)| *other > span).or_else(|| Some((span, pair.clone())));
            continue;
        }
        for residual in residuals.iter() {
            let symbol = cache.language().table.alternatives[residual.alternative as usize].yields;
            if !returned.insert((context, symbol)) {
                continue;
            }
            let live =
                zipper.returned(cache, context, symbol).filter(|it| it.frame != FrameId::DEAD);
            pending.extend(live.map(|it| (it.frame, it.context, start)));
        }
    }
    latest
}

/// Where `text` has the opening literal, within `reach` bytes of its start.
fn first_opening(text: &str, pair: &Delimiters, reach: usize) -> Option<usize> {
    let mut windows = text.as_bytes().windows(pair.open.len()).take(reach + 1);
    windows.position(|it| it.eq_ignore_ascii_case(pair.open.as_bytes()))
}

/// The last opening literal of `text` that is not closed in it.
fn last_opening(text: &str, pair: &Delimiters) -> Option<usize> {
    let mut depth = 0usize;
    text.char_indices().rev().map(|(at, _)| at).find(|&at| {
        let is_opening = text[at..].starts_with(&pair.open);
        if is_opening && depth == 0 {
            return true;
        }
        depth = if is_opening {
            depth - 1
        } else {
            depth + usize::from(text[at..].starts_with(&pair.close))
        };
        false
    })
}

/// Where in `rest` the pair seems to be closed. No parser gets there, so this goes by the look of
/// the text, and takes it that a keyword is closed somewhere.
fn closing(rest: &str, pair: &Delimiters) -> Option<usize> {
    if is_word(&pair.close) {
        return (!rest.is_empty()).then_some(0);
    }
    if pair.close.ends_with(QUOTES) {
        let stop =
            rest.char_indices().find(|&(at, it)| it == '\n' || rest[at..].starts_with(&pair.close));
        return stop.filter(|&(_, it)| it != '\n').map(|(at, _)| at);
    }
    let (mut depth, mut at) = (1usize, 0);
    while let Some(character) = rest[at..].chars().next() {
        if rest[at..].starts_with(&pair.close) {
            depth -= 1;
            if depth == 0 {
                return Some(at);
            }
        } else if rest[at..].starts_with(&pair.open) {
            depth += 1;
        } else if character == '\\' && rest[at + 1..].starts_with(['\\', '"', '\'', '`']) {
            // Else each of a long line of escaped quotes would begin a search for a string's end.
            at += 2;
            continue;
        }
        at += quoted_length(&rest[at..]).unwrap_or(character.len_utf8());
    }
    None
}
