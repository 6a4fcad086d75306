//! Which `skip` patterns are on. A file that is used with `as` keeps its own.

/// The number of one set of `skip` patterns. The grammar's own are 0.
pub type SkipSet = u8;

/// The most sets in one grammar.
pub const MOST_SKIP_SETS: usize = u64::BITS as usize;

/// Some of a grammar's sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skips(u64);

impl Skips {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX);

    #[must_use]
    pub fn with(self, set: SkipSet) -> Self {
        Self(self.0 | 1 << set)
    }

    pub fn contains(self, set: SkipSet) -> bool {
        self.0 >> set & 1 == 1
    }
}

/// All, or none.
impl From<bool> for Skips {
    fn from(are_on: bool) -> Self {
        if are_on { Self::ALL } else { Self::NONE }
    }
}
