//! The errors of lines and indentation, in a person's words.

use super::rejection::meant;
use super::words::any_word_end;
use super::{Error, ErrorKind, Expected};
use crate::Span;
use crate::analysis::LayoutFacts;
use crate::engine::{Alignment, Due, Input, Lexed, Lexing, Lines, Prospect};
use crate::lexer::Found;
use crate::table::{Gap, Newline};
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

/// A note lists at most this many of the open levels.
const MOST_LEVELS: usize = 6;

/// The error for what follows `at`, if the layout and not a token of the text is at fault.
pub(super) fn rejection(
    prospect: &mut Prospect<'_>,
    lexing: &mut Lexing,
    input: Input<'_>,
    at: usize,
) -> Option<Error> {
    let language = Arc::clone(prospect.cache.language());
    let (layout, text) = (language.layout.as_ref()?, input.text);
    let (token, start) = match prospect.lex(input, at, lexing) {
        Lexed::Token(lexeme) => (Some(lexeme.token), lexeme.start as usize),
        Lexed::Stuck { start } => (None, start),
        Lexed::NeedsMore => return None,
    };
    let gap = prospect.gap(input, at..start, lexing);
    // The end of the input gives no `newline` that cannot be taken, but any more text would.
    let is_forced = matches!(layout.policy, Newline::Always | Newline::After(_));
    if gap == Gap::Broken
        && is_forced
        && lexing.lines.can_end(layout)
        && !prospect.can_take(layout.newline, gap)
    {
        let (span, expected) = (Span { start: at, end: at }, Expected::new(prospect, gap));
        return Some(Error::unexpected(ErrorKind::Syntax, span, "end of line", expected));
    }
    if start == text.len() || !lexing.lines.has_ended_line() {
        return None;
    }

    let skipped = &text.as_bytes()[at..start];
    let due = lexing.lines.due(layout, skipped);
    if due == Due::Nothing
        || token == Some(layout.dedent()) && prospect.can_take(layout.indent(), gap)
    {
        return None;
    }
    let first = meant(prospect, lexing, input, start);
    let is_token = matches!(first.found, Found::Token(_)) && first.start == start;
    let lexicon = &prospect.cache.language().table.lexicon;
    let span =
        Span { start, end: if is_token { first.end } else { any_word_end(lexicon, text, start) } };
    let error = Error::unexpected(
        ErrorKind::Syntax,
        span,
        "the end of the block",
        Expected::new(prospect, gap),
    );
    let levels = || levels_note(layout, &lexing.lines, skipped);
    Some(match due {
        Due::Nothing | Due::Dedent => error.with_caption("this line ends the block".into()),
        Due::Indent => error.reworded("unexpected indentation", "no block begins here"),
        Due::Misaligned(Alignment::Mixed) => error
            .reworded(
                "tabs and spaces are mixed in the indentation",
                "this line is indented in another way",
            )
            .with_note(levels())
            .with_help("indent with spaces alone, or with tabs alone".into()),
        Due::Misaligned(_) => error
            .reworded(
                "this line returns to no open level of indentation",
                "no open block is indented like this",
            )
            .with_note(levels()),
    })
}

fn levels_note(layout: &LayoutFacts, lines: &Lines, skipped: &[u8]) -> String {
    let innermost = lines.levels().iter().take(MOST_LEVELS);
    let mut levels: Vec<String> = innermost.map(|level| in_words(&level.text())).collect();
    levels.dedup();
    levels.reverse();
    let line = in_words(&lines.indentation_after(layout, skipped));
    match &levels[..] {
        [others @ .., last] if !others.is_empty() => {
            format!(
                "it is indented by {line}, and the open levels by {} and {last}",
                others.join(", ")
            )
        }
        _ => format!("it is indented by {line}, and the first line by {}", levels.concat()),
    }
}

/// `nothing`, `4 spaces`, `1 tab + 2 spaces`
fn in_words(indentation: &[u8]) -> String {
    const MOST_RUNS: usize = 4;
    let run = |run: &[u8]| {
        let unit = if run[0] == b'\t' { "tab" } else { "space" };
        format!("{} {unit}{}", run.len(), if run.len() == 1 { "" } else { "s" })
    };
    let mut runs: Vec<String> = indentation.chunk_by(u8::eq).take(MOST_RUNS + 1).map(run).collect();
    runs.iter_mut().skip(MOST_RUNS).for_each(|last| *last = "more".into());
    if runs.is_empty() { "nothing".into() } else { runs.join(" + ") }
}
