//! The engine's ids. Each is a small integer in a type of its own, so none can stand for another.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub u32);

        impl $name {
            /// In a table, marks what has not been worked out yet.
            #[allow(dead_code, reason = "not every id is kept in such a table")]
            pub const UNKNOWN: Self = Self(u32::MAX);

            #[inline(always)]
            pub fn at(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// A frame in the cache.
    FrameId
}

id! {
    /// A context of the input: an entry of the stack, or past those, a context of the graph.
    ContextId
}

id! {
    /// A pair of frames, as the place where its row begins in the table of steps.
    PairRow
}

id! {
    /// A frame that waits for a rule, as the place where its row begins in the table of returns.
    CallerRow
}

id! {
    /// A bundle in the cache.
    BundleId
}

impl FrameId {
    /// The frame with no residuals: the empty language.
    pub const DEAD: Self = Self(0);
}

impl ContextId {
    /// The context under all others. Nothing waits in it.
    pub const ROOT: Self = Self(0);

    /// How many contexts after `first` it is, unless it comes before.
    #[inline(always)]
    pub fn since(self, first: Self) -> Option<usize> {
        self.index().checked_sub(first.index())
    }

    /// For an entry of the stack, the entry under it.
    #[inline(always)]
    pub fn below(self) -> Self {
        Self(self.0.saturating_sub(1))
    }
}

impl CallerRow {
    /// The row of the dead frame, which is the caller of [`ContextId::ROOT`].
    pub const ROOT: Self = Self(0);
}
