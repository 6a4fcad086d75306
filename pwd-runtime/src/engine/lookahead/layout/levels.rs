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

    /// The innermost first.
    pub fn iter(&self) -> impl Iterator<Item = &Level> {
        core::iter::successors(self.innermost(), |level| level.outer.innermost())
    }

    pub fn push(&mut self, indentation: &[u8], kind: LevelKind) {
        let with_tabs = indentation.contains(&b'\t').then(|| Box::<[u8]>::from(indentation));
        let memory =
            self.memory() + size_of::<Level>() + with_tabs.as_ref().map_or(0, |it| it.len());
        let outer = core::mem::take(self);
        self.0 = Some(Arc::new(Level { width: indentation.len(), with_tabs, kind, outer, memory }));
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
    pub fn align(&self, indentation: &[u8]) -> Alignment {
        let (mut closes, mut is_mixed) = (0, false);
        for (index, level) in self.iter().enumerate() {
            match (level.agrees_with(indentation), indentation.len().cmp(&level.width)) {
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
    fn drop(&mut self) {
        while let Some(mut level) = self.0.take().and_then(Arc::into_inner) {
            self.0 = level.outer.0.take();
        }
    }
}

impl Level {
    /// Whether its indentation is just so many spaces.
    #[inline]
    pub fn is_spaces(&self, width: usize) -> bool {
        self.width == width && self.with_tabs.is_none() && self.kind != LevelKind::Assumed
    }

    pub fn is(&self, indentation: &[u8]) -> bool {
        self.width == indentation.len() && self.agrees_with(indentation)
    }

    /// Whether `indentation` is this level's and more.
    pub fn begins(&self, indentation: &[u8]) -> bool {
        self.width < indentation.len() && self.agrees_with(indentation)
    }

    /// Whether one of the two is a prefix of the other.
    pub fn agrees_with(&self, indentation: &[u8]) -> bool {
        let shared = &indentation[..self.width.min(indentation.len())];
        match &self.with_tabs {
            Some(text) => text.starts_with(shared),
            None => !shared.contains(&b'\t'),
        }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn text(&self) -> Vec<u8> {
        self.with_tabs.as_deref().map_or_else(|| alloc::vec![b' '; self.width], Vec::from)
    }
}
