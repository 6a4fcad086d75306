//! The largest grammar that is read. Within these limits no stage can overflow the stack.

/// How deep the groups, suffixes, prefixes and arguments of a rule or a pattern may nest.
pub const NESTING: usize = 128;

/// The number of Rust tokens in one type, path or list of generics, which `syn` reads by recursion.
pub const TYPE_TOKENS: usize = 500;

/// The largest number in the bounds of a repetition.
pub const REPETITION: u32 = 65_535;
