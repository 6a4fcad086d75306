//! Finds what a comment belongs to, and the lines that go on with it although they lack a `;`.
//!
//! To leave out a line of the grammar would change its language. So a line is taken for a comment
//! only if the reader found a mistake in it, and nothing in it looks like an attempt at ABNF.

use super::core_rules;
use super::definitions::{Definition, key};
use super::tokens::{is_line_end, is_name_part, line};
use crate::diagnostic::{Diagnostic, Place};
use std::collections::HashSet;
use std::ops::Range;

const TAB_WIDTH: usize = 8;

/// Its offsets are in the file's own text.
pub(crate) struct Comment {
    pub bytes: Range<usize>,
    /// Whether it hangs under the end of a rule, and so is not about the next one.
    pub ends_rule: bool,
    /// The lines right under it that look like more of it.
    prose: Vec<Range<usize>>,
    /// The end of the line after those, or its start if it begins a rule.
    reach: usize,
}

/// Where a definition stands in the file's own text.
struct Extent {
    bytes: Range<usize>,
    margin: usize,
}

/// `places` are those of the comments in `text`, which stands at `offset` among the files.
pub(super) fn of(
    text: &str,
    offset: usize,
    places: Vec<Range<usize>>,
    definitions: &[Definition<'_>],
) -> Vec<Comment> {
    let heads = definitions.iter().filter(|it| it.name.starts_line);
    let own = heads.clone().map(|it| key(it.name.text));
    let names: HashSet<String> = own.chain(core_rules::names().map(key)).collect();
    let extent = |it: &Definition<'_>| {
        let start = it.name.bytes.start - offset;
        let end = it.body.last().unwrap_or(&it.sign).bytes.end - offset;
        Extent { bytes: start..end, margin: column(text, start) }
    };
    // `Note: ..` is read as a definition, but is as likely to be prose.
    let rules: Vec<Extent> = heads.filter(|it| it.sign.text.starts_with('=')).map(extent).collect();

    let mut comments: Vec<Comment> = Vec::new();
    for bytes in places {
        let next = rules.partition_point(|rule| rule.bytes.start < bytes.start);
        let (rule, own_column) = (rules[..next].last(), column(text, bytes.start));
        let margin = rule.map_or(own_column, |rule| rule.margin);
        let ends_rule = rule.is_some_and(|rule| {
            let above = comments.last().filter(|it| it.bytes.start >= rule.bytes.end);
            let gap = text.get(above.map_or(rule.bytes.end, |it| it.bytes.end)..bytes.start);
            own_column > margin
                && above.is_none_or(|it| it.ends_rule)
                && gap.is_some_and(|gap| gap.matches('\n').count() <= 1)
        });
        let (mut prose, mut below) = (Vec::new(), line_below(text, bytes.end));
        while column(text, below.start) > margin && is_prose(&text[below.clone()], &names) {
            prose.push(below.clone());
            below = line_below(text, below.end);
        }
        let reach = rules.get(next).map_or(below.end, |rule| below.end.min(rule.bytes.start));
        comments.push(Comment { bytes, ends_rule, prose, reach });
    }
    comments
}

/// For each comment that runs on, its lines with no `;`: up to the last that has a mistake.
pub(super) fn run_on<'a>(
    comments: &'a [Comment],
    offset: usize,
    found: &[Diagnostic],
) -> Vec<&'a [Range<usize>]> {
    let mistakes = found.iter().filter(|it| it.lint.is_none());
    let mut starts: Vec<usize> = mistakes.filter_map(|it| start_of(it, offset)).collect();
    starts.sort_unstable();
    let is_wrong = |line: &Range<usize>| {
        starts.get(starts.partition_point(|&at| at < line.start)).is_some_and(|&at| at < line.end)
    };
    let lines = |it: &'a Comment| Some(&it.prose[..=it.prose.iter().rposition(is_wrong)?]);
    comments.iter().filter_map(lines).collect()
}

/// Names the `;` in the help of whatever may come of a line that lacks one.
pub(super) fn suggest_sign(comments: &[Comment], offset: usize, found: &mut [Diagnostic]) {
    for diagnostic in found {
        let Some(at) = start_of(diagnostic, offset) else { continue };
        let above = comments[..comments.partition_point(|it| it.bytes.end <= at)].last();
        let end = above.and_then(|above| match diagnostic.lint {
            None => Some(above.reach),
            Some(_) => above.prose.last().map(|line| line.end),
        });
        if end.is_some_and(|end| at < end) {
            diagnostic.help += "; if this line is more of the comment above, begin it with `;`";
        }
    }
}

/// Whether `line` begins with a word that names no rule, and has only words and their punctuation.
fn is_prose(line: &str, names: &HashSet<String>) -> bool {
    let first = line.split(|it| !is_name_part(it)).next().unwrap_or_default();
    let is_word = |word: &str| {
        let is_dash = word.chars().all(|it| matches!(it, '-' | '–' | '—'));
        (is_dash || word.contains(char::is_alphanumeric))
            && !word.starts_with(['\'', '/'])
            && !word.contains(|it| "\"%;=*#+?|[]<>{}\\".contains(it))
    };
    first.starts_with(char::is_alphabetic)
        && !names.contains(&key(first))
        && line.matches('(').count() == line.matches(')').count()
        && line.split_whitespace().all(is_word)
}

/// The line after the one that `at` is in, without the space at its ends.
fn line_below(text: &str, at: usize) -> Range<usize> {
    let rest = &text[at + line(&text[at..]).len()..];
    let rest = rest.strip_prefix('\r').unwrap_or(rest);
    let rest = rest.strip_prefix('\n').unwrap_or(rest);
    let whole = line(rest);
    let start = text.len() - rest.len() + whole.len() - whole.trim_start().len();
    start..start + whole.trim().len()
}

fn column(text: &str, at: usize) -> usize {
    let before = text[..at].rsplit(is_line_end).next().unwrap_or_default();
    before.chars().fold(0, |column, character| match character {
        '\t' => column + TAB_WIDTH - column % TAB_WIDTH,
        '\u{feff}' => column,
        _ => column + 1,
    })
}

fn start_of(diagnostic: &Diagnostic, offset: usize) -> Option<usize> {
    match &diagnostic.place {
        Place::Bytes(bytes) => bytes.start.checked_sub(offset),
        Place::Tokens(..) => None,
    }
}
