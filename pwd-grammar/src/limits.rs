//! The largest grammar that is read. Within these limits no stage can overflow the stack.

/// How deep the groups, suffixes, prefixes and arguments of a rule or a pattern may nest.
pub const NESTING: usize = 128;

/// The number of parts of a table, with options spliced in and precedence written out.
pub const TABLE: usize = 8_000_000;

/// The number of items in the instances of generic rules, where `$x`, `@x` and `(x)` all differ.
pub const EXPANSION: usize = 1_000_000;

/// The number of Rust tokens in one type, path or list of generics, which are read by recursion.
pub const TYPE_TOKENS: usize = 500;

/// The largest number in the bounds of a repetition.
pub const REPETITION: u32 = 65_535;

/// The number of items in all rules, with each use of a generic rule written out, and a repetition
/// counted as its largest bound.
pub const ITEMS: usize = 500_000;

/// The number of different tokens, literals and patterns.
pub const TERMINALS: usize = 20_000;

/// The number of sets of tokens that `#[also]` can read one text as.
pub const TIES: usize = 4096;

/// The number of levels of precedence in one rule.
pub const LEVELS: u32 = 128;

/// The number of bytes in the text of a grammar that is loaded, all its files together.
pub const TEXT_BYTES: usize = 16 << 20;

/// The number of files that one grammar is read from.
pub const FILES: usize = 256;

/// How often files are read for one grammar: each `use .. as` reads its own anew.
pub const READINGS: usize = 1024;

/// How deep the brackets of a loaded grammar may nest, those in its Rust code included.
pub const BRACKETS: usize = 512;

/// The number of parameters of one rule.
pub const PARAMETERS: usize = 64;

/// How many unknown names get a suggestion, each of which costs a pass over all names.
pub const SUGGESTIONS: usize = 64;
