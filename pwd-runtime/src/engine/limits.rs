//! The bounds on a parse, and the ways in which one can stop.

use crate::Span;
use crate::actions::ActionError;
use crate::table::Table;

/// Why a parse cannot go on.
#[derive(Debug)]
pub(crate) enum Halt {
    /// No sentence continues with the token. The parser is as it was before it.
    Rejected,
    Ambiguous,
    Action(Span, ActionError),
    Limit(Span, Limit),
}

/// A limit that was passed, with its value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    Depth(u32),
    Memory(usize),
    Input,
    Errors(u32),
    Steps(u64),
}

/// The bounds on one parse, and on its trees.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// `u32::MAX` for none.
    pub depth: u32,
    pub memory: usize,
    /// Whether the working memory is also held to [`Self::FRUGAL_MEMORY`]. Unlike a change of
    /// `memory`, that leaves the cache as it is.
    pub is_frugal: bool,
    /// The bytes that the cache may keep, if not as the grammar has it.
    pub cache: Option<u32>,
    /// The errors that a recovery may repair.
    pub errors: u32,
    /// The derivatives that may be taken on the graph.
    pub steps: u64,
    /// Whether the entry takes the first of several trees, where it would else fail.
    pub ordered: bool,
    /// Whether events must be sent as soon as one reading is left, since a guard waits for them.
    pub is_prompt: bool,
    /// Whether forks are scouted. Only tests turn this off.
    pub scouts: bool,
    /// Whether the inner loop settles the forks that it can. Only tests turn this off.
    pub glances: bool,
}

const _: () = assert!(Limits::MEMORY <= isize::MAX as usize);

impl Limits {
    pub const DEFAULT: Self = Self {
        depth: u32::MAX,
        memory: Self::MEMORY,
        is_frugal: false,
        cache: None,
        errors: 10_000,
        steps: u64::MAX,
        ordered: false,
        is_prompt: false,
        scouts: true,
        glances: true,
    };
    /// The depth for calls that run actions, since Rust drops nested values by recursion.
    pub const ACTION_DEPTH: u32 = 1000;
    /// Recovery and `feed` take even a lone reading on the graph, so they get these for each token.
    pub const FREE_STEPS: u64 = 64;
    /// An ambiguity's error tries the whole forest within this many bytes, and else a thinner one.
    pub const FRUGAL_MEMORY: usize = 64 << 20;
    /// Places are 32 bits wide.
    pub const LARGEST_INPUT: usize = u32::MAX as usize - 1;
    /// A buffer may grow past the limit before that is seen, and none can pass `isize::MAX`.
    const MEMORY: usize = if usize::BITS > 32 { 2 << 30 } else { 1 << 30 };

    /// The size that the cache of `table` may have. Its rows grow in number with the symbols, and
    /// in width with the tokens.
    #[inline]
    pub fn cache_size(self, table: &Table) -> usize {
        let cells = table.symbol_count().saturating_mul(table.token_count());
        let by_grammar = cells.saturating_mul(64).clamp(64 << 20, 256 << 20);
        self.cache.map_or(by_grammar, |bytes| bytes as usize).min(self.memory / 4).min(1 << 30)
    }
}
