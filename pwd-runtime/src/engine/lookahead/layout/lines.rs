//! Where a text stands among its lines and blocks. Nothing here asks the parser.

use super::levels::{Alignment, Indentation, Level, LevelKind, Levels, last_line};
use crate::analysis::LayoutFacts;
use crate::engine::lexeme::Lexeme;
use crate::table::{END, LayoutStart, MOST_FREE_PAIRS, TokenId};
use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};

/// The state of the layout after some tokens. All readings share it, as they share the tokens.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lines {
    pub(super) stage: Stage,
    /// The last token that has text.
    pub(super) last: TokenId,
    /// After a token with no text: how many bytes of the gap are known to be skipped.
    pub(super) passed: u32,
    /// For each free pair, how often it is open.
    open: [u32; MOST_FREE_PAIRS],
    pub(super) levels: Levels,
    /// Whether the gap here began before the input did, as `layout start` can say.
    pub(super) is_carried: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Stage {
    /// No token has come, so there is no gap.
    #[default]
    First,
    /// The gap after the last token may give a `newline`.
    InLine,
    /// It has given one. So many `dedent`s are known to come next, and then the line is placed.
    LineEnded { dedents: u32, placing: Placing },
}

/// What is yet to be done about the indentation of the next line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Placing {
    Measure,
    /// Recovery takes it for that of the open level from here on.
    Adopt,
    Nothing,
}

/// What comes before the first token of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Due {
    Nothing,
    Indent,
    Dedent,
    /// An error: the line is on no level.
    Misaligned(Alignment),
}

/// A way for recovery to read a gap other than the layout does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Relayout {
    /// It gives no `newline`.
    Join,
    /// The next line closes so many blocks and opens none, whatever its indentation. If that
    /// `lasts`, later lines that are indented alike are on its level.
    Align { closes: u32, lasts: bool },
}

const PLACED: Stage = Stage::LineEnded { dedents: 0, placing: Placing::Nothing };

impl Lines {
    /// The state before any input.
    pub fn new(layout: &LayoutFacts) -> Self {
        let mut lines = Self::default();
        let Some(start) = &layout.start else { return lines };
        start.open.iter().for_each(|&token| lines.count_pairs(layout, token));
        for (index, level) in start.levels.iter().enumerate() {
            let kind = if index == 0 { LevelKind::Plain } else { LevelKind::Block };
            lines.levels.push(Indentation::of(level.as_bytes()), kind);
        }
        (lines.stage, lines.last) = match start.after {
            None => (Stage::First, END),
            Some(token) if token == layout.newline => (Self::unplaced(layout), END),
            Some(token) if layout.owns(token) => (PLACED, END),
            Some(token) => (Stage::InLine, token),
        };
        lines.is_carried = !start.gap.is_empty();
        lines
    }

    /// As `clone_from`, but the levels are seldom other ones, and to count their owners is atomic.
    pub fn copy_from(&mut self, other: &Self) {
        let own = core::mem::take(&mut self.levels);
        let levels = if own.is_shared_with(&other.levels) { own } else { other.levels.clone() };
        *self = Self { levels, ..*other };
    }

    /// The `layout start` of a grammar that goes on from here, after the skipped text `gap`.
    pub fn as_start(&self, layout: &LayoutFacts, gap: &[u8], breaks: bool) -> LayoutStart {
        let after = match self.stage {
            Stage::First => None,
            Stage::InLine => Some(self.last),
            PLACED if layout.keeps_levels => Some(layout.indent()),
            Stage::LineEnded { .. } => Some(layout.newline),
        };
        let text = |bytes: Vec<u8>| bytes.into_iter().map(char::from).collect::<String>();
        let mut levels: Vec<String> = self.levels.iter().map(|it| text(it.text())).collect();
        levels.reverse();
        let pairs = layout.free.iter().zip(self.open);
        let open = pairs.flat_map(|(pair, count)| core::iter::repeat_n(pair.0, count as usize));

        // Only its last line matters, and of that the indentation and whether it has ended.
        let whole = self.whole_gap(layout, gap);
        let begins_line = breaks || self.stage == Stage::First;
        let mut gap = String::from(if whole.is_empty() {
            ""
        } else if begins_line {
            "\n"
        } else {
            " "
        });
        if layout.keeps_levels && begins_line {
            let line = last_line(&whole);
            let indentation = Indentation::of(line);
            gap += &text(indentation.text.into());
            gap.extend((indentation.width() < line.len()).then_some('.'));
        }
        LayoutStart { after, levels, open: open.collect(), gap }
    }

    /// Whether no free pair is open.
    #[inline]
    pub fn is_outside_pairs(&self) -> bool {
        self.open == [0; MOST_FREE_PAIRS]
    }

    /// Whether a gap that breaks here gives a `newline`, unless the parser has a say in that.
    #[inline]
    pub fn can_end(&self, layout: &LayoutFacts) -> bool {
        self.stage == Stage::InLine
            && self.is_outside_pairs()
            && layout.roles[self.last as usize].can_end_line
    }

    /// Whether the last token was a `newline`, an `indent` or a `dedent`.
    pub fn has_ended_line(&self) -> bool {
        matches!(self.stage, Stage::LineEnded { .. })
    }

    /// Where the lexer goes on, if the last token ended at `at`.
    #[inline]
    pub fn resume_from(&self, at: usize) -> usize {
        at + self.passed as usize
    }

    pub fn levels(&self) -> &Levels {
        &self.levels
    }

    /// Moves past a token of `text` that was taken, where the one before it ended at `at`.
    #[inline]
    pub fn advance(&mut self, layout: &LayoutFacts, lexeme: Lexeme, text: &[u8], at: usize) {
        if lexeme.token == layout.newline {
            (self.stage, self.passed) = (Self::unplaced(layout), lexeme.start - at as u32);
        } else if (self.stage == Stage::InLine || self.stage == PLACED)
            && !layout.owns(lexeme.token)
        {
            (self.stage, self.passed, self.is_carried) = (Stage::InLine, 0, false);
            self.advance_in_line(layout, lexeme.token);
        } else {
            self.advance_between_lines(layout, lexeme.token, &text[..lexeme.start as usize], at);
        }
    }

    /// Whether the last token had text, and was in this input.
    #[inline]
    pub(super) fn is_in_line(&self) -> bool {
        self.stage == Stage::InLine && !self.is_carried
    }

    /// All there is to do for a token with text, where the text [is in a line](Self::is_in_line).
    #[inline(always)]
    pub(super) fn advance_in_line(&mut self, layout: &LayoutFacts, token: TokenId) {
        self.last = token;
        self.count_pairs(layout, token);
    }

    fn advance_between_lines(
        &mut self,
        layout: &LayoutFacts,
        token: TokenId,
        before: &[u8],
        at: usize,
    ) {
        let gap = &before[at..];
        if layout.owns(token) {
            self.passed = gap.len() as u32;
            if token != layout.indent() {
                return self.insert(layout, token);
            }
            let gap = self.whole_gap(layout, gap);
            self.levels.push(Indentation::after(&gap), LevelKind::Block);
            self.stage = PLACED;
            return;
        }
        if self.stage == Stage::First && layout.keeps_levels {
            // Recovery may have dropped the start of the line, so the gap alone will not do.
            let before = before.strip_prefix("\u{feff}".as_bytes()).unwrap_or(before);
            let before = self.whole_gap(layout, before);
            self.levels.push(Indentation::after(&before), LevelKind::Plain);
        } else if token != END {
            self.due(layout, gap);
        }
        (self.stage, self.passed, self.is_carried) = (Stage::InLine, 0, false);
        self.advance_in_line(layout, token);
    }

    /// Moves past a token that recovery made up. One with text is put where the lexer stands, so
    /// after a `newline` it begins the next line.
    pub fn insert(&mut self, layout: &LayoutFacts, token: TokenId) {
        if token == layout.newline {
            self.stage = Self::unplaced(layout);
        } else if token == layout.indent() {
            let outer = self.levels.innermost().map(|it| it.text()).unwrap_or_default();
            self.levels.push(Indentation::of(&outer), LevelKind::Assumed);
            self.stage = PLACED;
        } else if token == layout.dedent() {
            while self.levels.pop() == Some(LevelKind::Plain) {}
            self.stage = match self.stage {
                Stage::LineEnded { dedents: dedents @ 1.., placing } => {
                    Stage::LineEnded { dedents: dedents - 1, placing }
                }
                _ => Self::unplaced(layout),
            };
        } else {
            self.advance_in_line(layout, token);
        }
    }

    /// Moves into a line, past text that recovery takes for one token. If none came before it,
    /// `first_line` has the indentation of the outermost level.
    pub fn enter_line(&mut self, layout: &LayoutFacts, first_line: &[u8]) {
        if self.stage == Stage::First && layout.keeps_levels {
            self.levels.push(Indentation::of(first_line), LevelKind::Plain);
        }
        self.stage = Stage::InLine;
    }

    /// Notes that recovery has dropped text, so that the next gap is another.
    pub fn pass_dropped_text(&mut self, layout: &LayoutFacts) {
        (self.passed, self.is_carried) = (0, false);
        if self.stage == PLACED {
            self.stage = Self::unplaced(layout);
        }
    }

    /// The other ways to read the gap here, if it breaks.
    pub fn relayouts(&self, layout: &LayoutFacts) -> Vec<Relayout> {
        /// A line is not taken to close more blocks than this by mistake.
        const MOST_CLOSED: usize = 8;
        if self.can_end(layout) {
            return alloc::vec![Relayout::Join];
        }
        if self.stage != (Stage::LineEnded { dedents: 0, placing: Placing::Measure }) {
            return Vec::new();
        }
        let blocks = self.levels.blocks().take(MOST_CLOSED);
        let ways = |closes| [false, true].map(|lasts| Relayout::Align { closes, lasts });
        (0..=blocks.count() as u32).flat_map(ways).collect()
    }

    pub fn relayout(&mut self, how: Relayout) {
        self.stage = match how {
            Relayout::Join => PLACED,
            Relayout::Align { closes, lasts } => Stage::LineEnded {
                dedents: closes,
                placing: if lasts { Placing::Adopt } else { Placing::Nothing },
            },
        };
    }

    /// What is due once the line has ended, if the next token stands after `gap`. Asking again
    /// gives the same answer.
    #[inline]
    pub fn due(&mut self, layout: &LayoutFacts, gap: &[u8]) -> Due {
        let Stage::LineEnded { dedents: 0, placing } = self.stage else {
            return if self.has_ended_line() { Due::Dedent } else { Due::Nothing };
        };
        if placing != Placing::Nothing {
            if let Some(indentation) = Indentation::if_plain(gap) {
                let is_open = |it: &Level| it.kind != LevelKind::Assumed && it.is(indentation);
                if !self.levels.innermost().is_some_and(is_open) {
                    return self.place(indentation, placing);
                }
            } else {
                let gap = self.whole_gap(layout, gap);
                // Recovery may end a line where the text does not.
                if gap.contains(&b'\n') {
                    return self.place(Indentation::after(&gap), placing);
                }
            }
        }
        self.stage = PLACED;
        Due::Nothing
    }

    fn place(&mut self, indentation: Indentation<'_>, placing: Placing) -> Due {
        let is_assumed = self.levels.innermost().is_some_and(|it| it.kind == LevelKind::Assumed);
        match self.levels.align(indentation) {
            Alignment::On { closes: 0 } => {
                while self.levels.innermost().is_some_and(|it| !it.is(indentation)) {
                    self.levels.pop();
                }
            }
            _ if placing == Placing::Adopt => self.adopt(indentation),
            Alignment::Deeper if is_assumed => {
                self.levels.pop();
                self.levels.push(indentation, LevelKind::Block);
            }
            Alignment::Deeper => return Due::Indent,
            Alignment::On { closes } => {
                self.stage = Stage::LineEnded { dedents: closes, placing };
                return Due::Dedent;
            }
            alignment => return Due::Misaligned(alignment),
        }
        self.stage = PLACED;
        Due::Nothing
    }

    /// Makes `indentation` that of the open level: the only one if it is less deep, else a second.
    fn adopt(&mut self, indentation: Indentation<'_>) {
        let replaces = self.levels.innermost().is_some_and(|level| {
            level.kind == LevelKind::Assumed
                || level.agrees_with(indentation) && indentation.width() < level.width()
        });
        let kind = match replaces.then(|| self.levels.pop()).flatten() {
            Some(LevelKind::Block | LevelKind::Assumed) => LevelKind::Block,
            Some(LevelKind::Plain) | None => LevelKind::Plain,
        };
        self.levels.push(indentation, kind);
    }

    #[inline]
    fn count_pairs(&mut self, layout: &LayoutFacts, token: TokenId) {
        let role = layout.roles[token as usize];
        if role.opens | role.closes == 0 {
            return;
        }
        // A token that can do both, as `|` may, closes its pair if that is open.
        let mut closes = role.closes;
        while closes != 0 {
            if let count @ 1.. = &mut self.open[closes.trailing_zeros() as usize] {
                *count -= 1;
                return;
            }
            closes &= closes - 1;
        }
        if role.opens != 0 {
            self.open[role.opens.trailing_zeros() as usize] += 1;
        }
    }

    #[inline]
    fn unplaced(layout: &LayoutFacts) -> Stage {
        let placing = if layout.keeps_levels { Placing::Measure } else { Placing::Nothing };
        Stage::LineEnded { dedents: 0, placing }
    }

    /// The indentation of the line that `gap` ends on.
    pub fn indentation_after(&self, layout: &LayoutFacts, gap: &[u8]) -> Vec<u8> {
        Indentation::after(&self.whole_gap(layout, gap)).text.into()
    }

    /// The skipped text that came before the input, if the gap here began there.
    pub(super) fn carried<'a>(&self, layout: &'a LayoutFacts) -> &'a [u8] {
        layout.start.as_ref().filter(|_| self.is_carried).map_or(&[], |start| start.gap.as_bytes())
    }

    #[inline]
    fn whole_gap<'a>(&self, layout: &LayoutFacts, gap: &'a [u8]) -> Cow<'a, [u8]> {
        if self.is_carried { [self.carried(layout), gap].concat().into() } else { gap.into() }
    }

    /// Hashes what decides the tokens to come, but for levels far outside.
    pub fn hash_future(&self, layout: &LayoutFacts, hasher: &mut impl Hasher) {
        const MOST_LEVELS: usize = 16;
        (self.stage, self.can_end(layout), self.open).hash(hasher);
        self.levels.iter().take(MOST_LEVELS).for_each(|it| (it.width(), it.kind).hash(hasher));
    }
}
