//! The largest grammar that is read. Within these limits no stage can overflow the stack.

/// How deep the groups, suffixes, prefixes and arguments of a rule or a pattern may nest.
pub const NESTING: usize = 128;

/// The number of parts of a table, with options spliced in and precedence written out.
pub const TABLE: usize = 8_000_000;

/// The number of items in the instances of generic rules, where `$x`, `@x` and `(x)` all differ.
pub const EXPANSION: usize = 1_000_000;

/// The number of Rust tokens in one type, path or list of generics, which `syn` reads by recursion.
pub const TYPE_TOKENS: usize = 500;

/// The largest number in the bounds of a repetition.
pub const REPETITION: u32 = 65_535;
