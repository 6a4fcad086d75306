//! Grammars for bytes that are read at run time.

use super::{Diagnostic, Grammar, GrammarError};
use crate::ByteEntry;
use pwd_grammar::files::{File, Notation};
use pwd_grammar::text::Input;
use std::path::Path;

/// A [`Grammar`] whose entries take `&[u8]`. It needs the feature `load`.
///
/// It reads a grammar as if that had `#[bytes]`. In ABNF, the numbers are octets.
///
/// ```
/// use pwd_parser::ByteGrammar;
///
/// let grammar = ByteGrammar::from_abnf("frame = %xFF *%x00-FE %xFF")?;
/// let tree = grammar.start().tree(b"\xff\x80\xff")?;
/// assert_eq!(tree.to_string(), r#"(frame "\xff" "\x80" "\xff")"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ByteGrammar(Grammar);

impl ByteGrammar {
    /// As [`Grammar::from_text`].
    ///
    /// # Errors
    ///
    /// Gives all the mistakes in the grammar, each with its line and column.
    pub fn from_text(source: &str) -> Result<Self, GrammarError> {
        Grammar::read(File::from_text(source, Notation::Pwd), Input::Bytes).map(Self)
    }

    /// As [`Grammar::from_abnf`].
    ///
    /// # Errors
    ///
    /// Gives all the mistakes in the grammar, each with its line and column.
    pub fn from_abnf(source: &str) -> Result<Self, GrammarError> {
        Grammar::read(File::from_text(source, Notation::Abnf), Input::Bytes).map(Self)
    }

    /// As [`Grammar::from_file`].
    ///
    /// # Errors
    ///
    /// Gives all the mistakes in the grammar, each with its file, line and column.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, GrammarError> {
        Grammar::read(super::read_file(path.as_ref())?, Input::Bytes).map(Self)
    }

    /// As [`Grammar::start`].
    pub fn start(&self) -> ByteEntry {
        ByteEntry::new(self.0.start())
    }

    /// As [`Grammar::rule`].
    #[must_use]
    pub fn rule(&self, name: &str) -> Option<ByteEntry> {
        self.0.rule(name).map(ByteEntry::new)
    }

    /// As [`Grammar::rule_names`].
    pub fn rule_names(&self) -> impl Iterator<Item = &str> {
        self.0.rule_names()
    }

    /// As [`Grammar::warnings`].
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        self.0.warnings()
    }
}
