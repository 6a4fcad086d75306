//! The layout in the inner loop. It decides only what known steps prove.

use super::lines::{Due, Lines};
use crate::actions::Scanned;
use crate::analysis::LayoutFacts;
use crate::engine::ids::PairRow;
use crate::engine::lexeme::Lexeme;
use crate::engine::stack::{Foresight, Tokens, UNSURE};
use crate::table::{END, Newline, TokenId};

/// The tokens that `scan` finds, with those of the layout between them.
pub(crate) struct LineTokens<'a, F> {
    scan: F,
    layout: &'a LayoutFacts,
    lines: &'a mut Lines,
    text: &'a [u8],
    /// After a `newline`: the first token of the next line.
    ahead: Scanned,
    /// Whether [`Lines::is_in_line`] holds, and no token with no text is on its way.
    is_in_line: bool,
}

impl<'a, F> LineTokens<'a, F> {
    #[inline]
    pub fn new(scan: F, layout: &'a LayoutFacts, lines: &'a mut Lines, text: &'a [u8]) -> Self {
        Self { is_in_line: lines.is_in_line(), scan, layout, lines, text, ahead: UNSURE }
    }
}

impl<F: FnMut(PairRow, usize) -> Scanned> Tokens for LineTokens<'_, F> {
    const HAS_TEXTLESS: bool = true;

    #[inline(always)]
    fn next(&mut self, sight: Foresight<'_>, at: usize) -> Scanned {
        let Self { scan, layout, lines, text, ahead, is_in_line } = self;
        if *is_in_line || ahead.token == Scanned::UNSURE {
            let found = scan(sight.pair, if *is_in_line { at } else { lines.resume_from(at) });
            let is_plain = found.start <= at + 1 && text.get(at) != Some(&b'\n');
            if *is_in_line && is_plain && found.token != END {
                return found;
            }
            (*ahead, *is_in_line) = (found, false);
        }
        let first = ahead.token & !Scanned::CONTESTED;
        if ahead.token == Scanned::UNSURE || first == END {
            return UNSURE;
        }
        let gap = &text[at..ahead.start];
        match textless_before(layout, lines, sight, gap, ahead.token) {
            Some(END) => *ahead,
            Some(token) => Scanned { token, start: ahead.start, end: at },
            None => UNSURE,
        }
    }

    #[inline(always)]
    fn taken(&mut self, lexeme: Lexeme, at: usize) {
        if self.is_in_line {
            self.lines.advance_in_line(self.layout, lexeme.token);
        } else {
            self.lines.advance(self.layout, lexeme, self.text, at);
            self.is_in_line = self.lines.is_in_line();
        }
    }
}

/// The token with no text that `gap` gives before the `scanned` one: `END` if there is none, and
/// `None` if that is not sure.
#[inline]
fn textless_before(
    layout: &LayoutFacts,
    lines: &mut Lines,
    sight: Foresight<'_>,
    gap: &[u8],
    scanned: TokenId,
) -> Option<TokenId> {
    let next = scanned & !Scanned::CONTESTED;
    let is_gap_sure = layout.can_look_past_breaks
        && (next == scanned || !layout.roles[next as usize].is_like_skip);
    if lines.is_carried {
        return None;
    }
    if lines.has_ended_line() {
        return match is_gap_sure.then(|| lines.due(layout, gap))? {
            Due::Nothing => Some(END),
            Due::Indent => Some(layout.indent()),
            Due::Dedent => Some(layout.dedent()),
            Due::Misaligned(_) => None,
        };
    }
    if !lines.can_end(layout) || !layout.breaks(gap)? {
        return Some(END);
    }
    let is_given = match layout.policy {
        Newline::Always | Newline::After(_) => true,
        Newline::Wanted => sight.takes(layout.newline)?,
        Newline::Needed if sight.takes(next)? => false,
        // A shorter token than one with rivals might be taken.
        Newline::Needed => (next == scanned).then(|| sight.takes(layout.newline))??,
    };
    is_gap_sure.then_some(if is_given { layout.newline } else { END })
}
