//! Which token comes next in a grammar with a layout.

use super::lines::{Due, Stage};
use crate::analysis::LayoutFacts;
use crate::engine::graph::{Derived, Graph};
use crate::engine::lexeme::Lexeme;
use crate::engine::lookahead::{Input, Lexed, Lexing, Prospect};
use crate::lexer::{Found, Progress};
use crate::table::{END, Gap, Newline, Skips, TokenId};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;

/// A `newline` is given before its gap has ended only if at most so many bytes have come since the
/// last token. Each new piece of a text has them looked at again.
const EARLY_REACH: usize = 1024;

impl Prospect<'_> {
    /// The token that follows `at`, where the last one ended.
    pub(in crate::engine::lookahead) fn lex_lines(
        &mut self,
        layout: &LayoutFacts,
        input: Input<'_>,
        at: usize,
        lexing: &mut Lexing,
    ) -> Lexed {
        if lexing.lines.has_ended_line() {
            return self.lex_line_start(layout, input, at, lexing);
        }
        let lexed = self.lex_token(input, at, at, lexing);
        let (next, start) = match lexed {
            Lexed::Token(lexeme) => (Some(lexeme.token), lexeme.start as usize),
            Lexed::Stuck { start } => (None, start),
            Lexed::NeedsMore => {
                return self.early_newline(layout, input, at, lexing).unwrap_or(lexed);
            }
        };
        let gap = self.gap(input, at..start, lexing);
        if gap == Gap::Broken && lexing.lines.can_end(layout) {
            let line_start = self.start_of_next_line(layout, input, at..start, lexing);
            let is_given = match layout.policy {
                _ if line_start == input.text.len() => false,
                Newline::Always | Newline::After(_) => true,
                Newline::Needed if next.is_some_and(|it| it != END && self.can_take(it, gap)) => {
                    false
                }
                Newline::Wanted | Newline::Needed => self.can_take(layout.newline, gap),
            };
            if is_given {
                return textless(layout.newline, at..line_start, gap);
            }
        }
        if next == Some(END) {
            return textless(self.at_end_of_input(layout, gap, lexing), at..start, gap);
        }
        with_gap(lexed, gap)
    }

    /// The next token once a `newline` has been given.
    fn lex_line_start(
        &mut self,
        layout: &LayoutFacts,
        input: Input<'_>,
        at: usize,
        lexing: &mut Lexing,
    ) -> Lexed {
        let Some(start) = self.end_of_gap(layout, input, lexing.lines.resume_from(at), lexing)
        else {
            return Lexed::NeedsMore;
        };
        let gap = self.gap(input, at..start, lexing);
        if start == input.text.len() {
            return textless(self.at_end_of_input(layout, gap, lexing), at..start, gap);
        }
        match lexing.lines.due(layout, &input.text.as_bytes()[at..start]) {
            Due::Nothing => with_gap(self.lex_token(input, at, start, lexing), gap),
            Due::Indent => textless(layout.indent(), at..start, gap),
            Due::Dedent => textless(layout.dedent(), at..start, gap),
            Due::Misaligned(_) => Lexed::Stuck { start },
        }
    }

    fn at_end_of_input(&mut self, layout: &LayoutFacts, gap: Gap, lexing: &Lexing) -> TokenId {
        let lines = &lexing.lines;
        if lines.stage == Stage::InLine
            && lines.is_outside_pairs()
            && self.can_take(layout.newline, gap)
            && !self.is_complete_once_closed(layout, None, gap, lexing)
        {
            return layout.newline;
        }
        if lines.levels().blocks().next().is_some() { layout.dedent() } else { END }
    }

    /// Whether a sentence can end at `gap`, just after a token with text, in a text that goes on.
    pub fn can_end_at(&mut self, gap: Gap, lexing: &Lexing) -> bool {
        let language = Arc::clone(self.cache.language());
        let Some(layout) = &language.layout else { return self.can_take(END, gap) };
        let can_end_line = gap == Gap::Broken && lexing.lines.can_end(layout);
        !lexing.lines.has_ended_line()
            && (self.is_complete_once_closed(layout, None, gap, lexing)
                || can_end_line
                    && self.is_complete_once_closed(layout, Some(layout.newline), gap, lexing))
    }

    /// Whether `first`, a `dedent` for each open block, and then the end of the input can be taken.
    fn is_complete_once_closed(
        &mut self,
        layout: &LayoutFacts,
        first: Option<TokenId>,
        gap: Gap,
        lexing: &Lexing,
    ) -> bool {
        let mut tokens = first
            .into_iter()
            .chain(lexing.lines.levels().blocks().map(|_| layout.dedent()))
            .peekable();
        let Some(&first) = tokens.peek() else { return self.can_take(END, gap) };
        if !self.can_take(first, gap) {
            return false;
        }
        let Self { cache, zipper, foci } = self;
        let (mark, mut graph) = (zipper.mark(), Graph::default());
        let (mut foci, mut derived) = (foci.to_vec(), Vec::new());
        let is_closed = tokens.all(|token| {
            let lexeme = Lexeme { token, gap, ..Lexeme::default() };
            let outcome = graph.derive(cache, zipper, (&foci, 0), lexeme, &mut derived);
            core::mem::swap(&mut foci, &mut derived);
            outcome == Derived::Foci
        });
        let is_complete = is_closed && Prospect { cache, zipper, foci: &foci }.can_take(END, gap);
        zipper.cut_back(mark);
        is_complete
    }

    /// The `newline` of a gap that has not ended, if it is given whatever follows. A program that
    /// reads a line at a time then hears of each line as it ends.
    fn early_newline(
        &mut self,
        layout: &LayoutFacts,
        input: Input<'_>,
        at: usize,
        lexing: &mut Lexing,
    ) -> Option<Lexed> {
        let is_possible = lexing.lines.can_end(layout)
            && input.text.len() - at <= EARLY_REACH
            && input.text[at..].contains('\n')
            && match layout.policy {
                Newline::Needed => false,
                Newline::Wanted => self.can_take(layout.newline, Gap::Broken),
                Newline::Always | Newline::After(_) => true,
            };
        let candidates = is_possible.then(|| self.candidates())?;
        let skips = Some(self.skips(&candidates)).filter(|&it| it != Skips::NONE)?;
        let cut = self.find_among(input, (&candidates, skips), at, lexing).start;
        let whole = Input { is_whole: true, ..input };
        let breaking = self.first_break(whole, at..input.text.len(), &mut Progress::default())?;
        // More text could yet make a token or a continuation line of the match that was cut.
        let is_sure = breaking.end <= cut
            || breaking.start == cut
                && !layout.may_continue_line[usize::from(input.text.as_bytes()[cut])]
                && self.find_among(input, (&candidates, false), cut, lexing).found
                    == Found::Nothing;
        let has_next = is_sure && self.end_of_gap(layout, input, cut, lexing).is_some();
        let is_given =
            has_next || is_sure && !self.is_complete_once_closed(layout, None, Gap::Broken, lexing);
        is_given.then(|| textless(layout.newline, at..cut.min(breaking.end), Gap::Broken))
    }

    /// What the skipped text at `range` is to a guard.
    pub fn gap(&mut self, input: Input<'_>, range: Range<usize>, lexing: &mut Lexing) -> Gap {
        let Some(layout) = &self.cache.language().layout else {
            return Gap::plain(range.is_empty());
        };
        let carried = lexing.lines.carried(layout);
        let plain = Gap::plain(range.is_empty() && carried.is_empty());
        let breaks = match layout.breaks(&input.text.as_bytes()[range.clone()]) {
            _ if lexing.lines.stage == Stage::First => false,
            _ if carried.contains(&b'\n') => true,
            Some(breaks) => breaks,
            None => self.first_break(input, range, &mut lexing.progress).is_some(),
        };
        if breaks { Gap::Broken } else { plain }
    }

    /// The first match of a skip in `range` that has a line feed and is not `#[no_break]`.
    fn first_break(
        &mut self,
        input: Input<'_>,
        range: Range<usize>,
        progress: &mut Progress,
    ) -> Option<Range<usize>> {
        let (lexer, language) = (&mut self.cache.lexer, &self.cache.frames.language);
        let (text, mut start) = (input.for_lexer(language), range.start);
        while start < range.end {
            let (skip, end) = lexer.skip_at(text, (Skips::ALL, start), progress)?;
            if !text.lexicon.matchers[skip as usize].no_break
                && input.text[start..end].contains('\n')
            {
                return Some(start..end);
            }
            start = end;
        }
        None
    }

    /// Where the gap at `range` ends for the tokens that can begin a line. One of them may be
    /// written like a comment, and was then skipped, since it could not come before the `newline`.
    fn start_of_next_line(
        &mut self,
        layout: &LayoutFacts,
        input: Input<'_>,
        range: Range<usize>,
        lexing: &mut Lexing,
    ) -> usize {
        if layout.rivals_of_skips.is_empty() {
            return range.end;
        }
        let breaking = self.first_break(input, range.clone(), &mut lexing.progress);
        let from = breaking.map_or(range.start, |it| it.end);
        self.end_of_gap(layout, input, from, lexing).unwrap_or(from).min(range.end)
    }

    /// The end of the skipped text before the first token of a line, unless that takes more text.
    fn end_of_gap(
        &mut self,
        layout: &LayoutFacts,
        input: Input<'_>,
        from: usize,
        lexing: &mut Lexing,
    ) -> Option<usize> {
        if input
            .text
            .as_bytes()
            .get(from)
            .is_some_and(|&it| !layout.may_begin_skip[usize::from(it)])
        {
            return Some(from);
        }
        let found = self.find_among(input, (&layout.rivals_of_skips, true), from, lexing);
        (found.found != Found::NeedsMore).then_some(found.start)
    }
}

/// A token with no text, or `END`, in the gap at `range`.
fn textless(token: TokenId, range: Range<usize>, gap: Gap) -> Lexed {
    let end = if token == END { range.end } else { range.start };
    Lexed::Token(Lexeme { token, start: range.end as u32, end: end as u32, gap })
}

fn with_gap(lexed: Lexed, gap: Gap) -> Lexed {
    match lexed {
        Lexed::Token(lexeme) => Lexed::Token(Lexeme { gap, ..lexeme }),
        other => other,
    }
}
