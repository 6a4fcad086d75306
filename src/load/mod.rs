//! Grammars that are read at run time.

mod bytes;
mod error;
pub mod tools;

use crate::Entry;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use pwd_grammar::files::{File, Notation};
use pwd_grammar::text::{Finding, Input, Options};
use pwd_runtime::Loaded;
use pwd_runtime::table::RuleId;
use std::path::Path;
use tools::Internals;

pub use bytes::ByteGrammar;
pub use error::{Diagnostic, GrammarError};

/// A grammar that was read at run time. It needs the feature `load`.
///
/// It goes through the same checks as one in `grammar!` and runs on the same engine, but it has no
/// actions. A clone is cheap, and any number of threads may parse with one grammar at once.
///
/// ```
/// use pwd_parser::Grammar;
///
/// let grammar = Grammar::from_text(r#"list = "[" item ** "," "]"; item = 'a'..='z' | list;"#)?;
/// let tree = grammar.start().tree("[a,[]]")?;
/// assert_eq!(tree.to_string(), r#"(list "[" (item "a") "," (item (list "[" "]")) "]")"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Grammar {
    loaded: Loaded,
    /// The `pub` rules, or else the first.
    entries: Arc<[RuleId]>,
    ignores_case: bool,
    warnings: Arc<[Diagnostic]>,
}

impl Grammar {
    /// Reads a grammar in the language of `grammar!`.
    ///
    /// The header may be left out. Types and actions are ignored, and `via` and `for` are refused.
    ///
    /// # Errors
    ///
    /// Gives all the mistakes in the grammar, each with its line and column.
    ///
    /// # Examples
    ///
    /// ```
    /// use pwd_parser::Grammar;
    ///
    /// let grammar = Grammar::from_text(r#"skip = " "; sum = r"[0-9]+" ++ "+";"#)?;
    /// assert!(grammar.start().recognize("1 + 22").is_ok());
    /// assert!(Grammar::from_text("sum = number;").is_err());
    /// # Ok::<(), pwd_parser::GrammarError>(())
    /// ```
    pub fn from_text(source: &str) -> Result<Self, GrammarError> {
        Self::read(File::from_text(source, Notation::Pwd), Input::Text)
    }

    /// Reads a grammar in ABNF, as RFC 5234 and RFC 7405 define it, with the core rules in scope.
    ///
    /// # Errors
    ///
    /// Gives all the mistakes in the grammar, each with its line and column.
    ///
    /// # Examples
    ///
    /// ```
    /// use pwd_parser::Grammar;
    ///
    /// let grammar = Grammar::from_abnf("time = 2DIGIT \":\" 2DIGIT [\"am\" / \"pm\"]")?;
    /// assert!(grammar.start().recognize("09:30PM").is_ok());
    /// # Ok::<(), pwd_parser::GrammarError>(())
    /// ```
    pub fn from_abnf(source: &str) -> Result<Self, GrammarError> {
        Self::read(File::from_text(source, Notation::Abnf), Input::Text)
    }

    /// Reads a grammar from a file, in the notation that its extension names.
    ///
    /// | Extension | Notation |
    /// |---|---|
    /// | `.abnf` | ABNF |
    /// | `.rs` | the first `grammar!` in a Rust file |
    /// | `.pwd`, or any other | the language of `grammar!` |
    ///
    /// Each `use` is followed, from the folder of the file that holds it.
    ///
    /// The file may be UTF-8, or UTF-16 with a byte order mark.
    ///
    /// # Errors
    ///
    /// Gives all the mistakes in the grammar, each with its file, line and column. A file that
    /// cannot be read is one mistake.
    ///
    /// # Examples
    ///
    /// ```
    /// let grammar = pwd_parser::Grammar::from_file("examples/grammars/json.pwd")?;
    /// assert!(grammar.start().recognize("[1, null]").is_ok());
    /// # Ok::<(), pwd_parser::GrammarError>(())
    /// ```
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, GrammarError> {
        Self::read(read_file(path.as_ref())?, Input::Text)
    }

    fn read(file: File, input: Input) -> Result<Self, GrammarError> {
        let outcome = tools::load(file, Options { input, ..Options::default() }, |_, _, _| ());
        outcome
            .value
            .map(|(grammar, ())| grammar)
            .ok_or_else(|| GrammarError::new(outcome.findings))
    }

    /// The entry for the first `pub` rule, or else for the first rule.
    ///
    /// ```
    /// let grammar = pwd_parser::Grammar::from_text(r#"bit = "0" | "1"; pub byte = bit[8];"#)?;
    /// assert!(grammar.start().recognize("01000001").is_ok());
    /// # Ok::<(), pwd_parser::GrammarError>(())
    /// ```
    pub fn start(&self) -> Entry {
        self.entry(self.entries[0])
    }

    /// The entry for any rule that is not generic, `pub` or not. In ABNF, letter case is ignored.
    ///
    /// ```
    /// let grammar = pwd_parser::Grammar::from_text(r#"byte = bit[8]; bit = "0" | "1";"#)?;
    /// assert!(grammar.rule("bit").unwrap().recognize("1").is_ok());
    /// assert!(grammar.rule("nibble").is_none());
    /// # Ok::<(), pwd_parser::GrammarError>(())
    /// ```
    #[must_use]
    pub fn rule(&self, name: &str) -> Option<Entry> {
        let rule = self.rule_id(name)?;
        self.table().rules[rule as usize].start.map(|_| self.entry(rule))
    }

    /// The names that [`rule`](Self::rule) knows, in the order written.
    ///
    /// ```
    /// let grammar = pwd_parser::Grammar::from_text(r#"byte = bit[8]; bit = "0" | "1";"#)?;
    /// assert!(grammar.rule_names().eq(["byte", "bit"]));
    /// # Ok::<(), pwd_parser::GrammarError>(())
    /// ```
    pub fn rule_names(&self) -> impl Iterator<Item = &str> {
        self.table().rules.iter().filter(|rule| rule.start.is_some()).map(|rule| rule.name.as_str())
    }

    /// The warnings that `grammar!` would give, in the order of the text.
    ///
    /// ```
    /// let grammar = pwd_parser::Grammar::from_text(r#"a = "a"; b = "b";"#)?;
    /// assert_eq!(grammar.warnings()[0].message(), "the rule `b` is never used");
    /// # Ok::<(), pwd_parser::GrammarError>(())
    /// ```
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

fn read_file(path: &Path) -> Result<File, GrammarError> {
    File::read(path).map_err(|fault| GrammarError::new([Finding::unreadable(path, fault)]))
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rules: Vec<&str> = self.rule_names().collect();
        f.debug_struct("Grammar").field("rules", &rules).finish_non_exhaustive()
    }
}
