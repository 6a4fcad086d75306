//! The open levels of indentation, as a list that its copies share.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;

/// The open levels. A copy costs nothing in their number, since recovery makes one for each token.
#[derive(Clone, Debug, Default)]
pub(crate) struct Levels(Option<Arc<Level>>);

#[derive(Debug)]
pub(crate) struct Level {
    width: usize,
    /// Its text, unless that is all spaces.
    with_tabs: Option<Box<[u8]>>,
    pub kind: LevelKind,
    outer: Levels,
    /// The bytes that it and all outer levels hold.
    memory: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LevelKind {
    /// The outermost level; or one that recovery takes to be the same as the level around it.
    Plain,
    /// An `indent` opened it, so a `dedent` closes it.
    Block,
    /// Recovery inserted its `indent`. The next line sets its indentation, or else closes it.
    Assumed,
}

/// The spaces and tabs that begin a line.
#[derive(Clone, Copy)]
pub(crate) struct Indentation<'a> {
    pub text: &'a [u8],
    /// How many spaces come before its first tab.
    spaces: usize,
}

impl<'a> Indentation<'a> {
    /// That of the line which `text` begins.
    pub fn of(text: &'a [u8]) -> Self {
        let width = text.iter().take_while(|&&byte| byte == b' ' || byte == b'\t').count();
        Self { text: &text[..width], spaces: text.iter().take_while(|&&byte| byte == b' ').count() }
    }

    /// That of the line which `gap` ends on, if `gap` ends with a line feed and only spaces. Nearly
    /// every gap before a line does.
    #[inline]
    pub fn if_plain(gap: &'a [u8]) -> Option<Self> {
        let mut before = gap;
        while let Some(shorter) = before.strip_suffix(b"    ") {
            before = shorter;
        }
        while let Some(shorter) = before.strip_suffix(b" ") {
            before = shorter;
        }
        let text = &gap[before.len()..];
        before.ends_with(b"\n").then_some(Self { text, spaces: text.len() })
    }

    /// That of the line which `gap` ends on.
    #[inline]
    pub fn after(gap: &'a [u8]) -> Self {
        Self::if_plain(gap).unwrap_or_else(|| Self::of(last_line(gap)))
    }

    pub fn width(self) -> usize {
        self.text.len()
    }
}

pub(super) fn last_line(gap: &[u8]) -> &[u8] {
    &gap[gap.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1)..]
}

/// How a line stands to the open levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alignment {
    Deeper,
    /// It is on an open level, outside so many blocks.
    On {
        closes: u32,
    },
    /// It lies between two levels, or left of the outermost.
    Between,
    /// Its tabs and spaces are such that it is neither deeper nor less deep than some level.
    Mixed,
}

impl Levels {
    #[inline]
    pub fn innermost(&self) -> Option<&Level> {
        self.0.as_deref()
    }

    /// Whether one is a copy of the other.
    pub fn is_shared_with(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }

    /// The innermost first.
    pub fn iter(&self) -> impl Iterator<Item = &Level> {
        core::iter::successors(self.innermost(), |level| level.outer.innermost())
    }

    pub fn push(&mut self, indentation: Indentation<'_>, kind: LevelKind) {
        let with_tabs =
            (indentation.spaces < indentation.width()).then(|| Box::<[u8]>::from(indentation.text));
        let memory =
            self.memory() + size_of::<Level>() + with_tabs.as_ref().map_or(0, |it| it.len());
        let outer = core::mem::take(self);
        self.0 =
            Some(Arc::new(Level { width: indentation.width(), with_tabs, kind, outer, memory }));
    }

    /// Takes off the innermost level, and gives its kind.
    pub fn pop(&mut self) -> Option<LevelKind> {
        let level = self.0.take()?;
        self.0.clone_from(&level.outer.0);
        Some(level.kind)
    }

    /// The levels that a `dedent` has to close.
    pub fn blocks(&self) -> impl Iterator<Item = &Level> {
        self.iter().filter(|level| level.kind != LevelKind::Plain)
    }

    /// Places a line with this `indentation`. An assumed level counts as closed by any line.
    pub fn align(&self, indentation: Indentation<'_>) -> Alignment {
        let (mut closes, mut is_mixed) = (0, false);
        for (index, level) in self.iter().enumerate() {
            match (level.agrees_with(indentation), indentation.width().cmp(&level.width)) {
                _ if level.kind == LevelKind::Assumed
                    && index == 0
                    && level.begins(indentation) =>
                {
                    return Alignment::Deeper;
                }
                _ if level.kind == LevelKind::Assumed => {}
                (true, core::cmp::Ordering::Equal) => return Alignment::On { closes },
                (true, core::cmp::Ordering::Greater) if index == 0 => return Alignment::Deeper,
                (agrees, _) => is_mixed |= !agrees,
            }
            closes += u32::from(level.kind != LevelKind::Plain);
        }
        if is_mixed { Alignment::Mixed } else { Alignment::Between }
    }

    pub fn memory(&self) -> usize {
        self.innermost().map_or(0, |level| level.memory)
    }
}

/// A long list would overflow the stack if each level dropped the next.
impl Drop for Levels {
    #[inline]
    fn drop(&mut self) {
        while let Some(mut level) = self.0.take().and_then(Arc::into_inner) {
            self.0 = level.outer.0.take();
        }
    }
}

impl Level {
    #[inline]
    pub fn is(&self, indentation: Indentation<'_>) -> bool {
        self.width == indentation.width() && self.agrees_with(indentation)
    }

    /// Whether `indentation` is this level's and more.
    pub fn begins(&self, indentation: Indentation<'_>) -> bool {
        self.width < indentation.width() && self.agrees_with(indentation)
    }

    /// Whether one of the two is a prefix of the other.
    #[inline]
    pub fn agrees_with(&self, indentation: Indentation<'_>) -> bool {
        let shared = self.width.min(indentation.width());
        match &self.with_tabs {
            Some(text) => text.starts_with(&indentation.text[..shared]),
            None => shared <= indentation.spaces,
        }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn text(&self) -> Vec<u8> {
        self.with_tabs.as_deref().map_or_else(|| alloc::vec![b' '; self.width], Vec::from)
    }
}
