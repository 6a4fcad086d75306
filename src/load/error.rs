//! What is wrong with a grammar that was read at run time.

use super::tools;
use crate::Span;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use pwd_grammar::text::Finding;
use pwd_runtime::Whereabouts;
use std::path::Path;

/// All the mistakes in a grammar that could not be loaded. `Display` lists them.
///
/// ```
/// let error = pwd_parser::Grammar::from_text("list = itme*;\nitem = 'a';").unwrap_err();
/// assert_eq!(
///     error.to_string(),
///     "at line 1, column 8: there is no rule or token named `itme`\n  help: did you mean `item`?",
/// );
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GrammarError {
    /// Never empty.
    mistakes: Vec<Diagnostic>,
}

/// One mistake in a loaded grammar, or one warning about it.
///
/// ```
/// let grammar = pwd_parser::Grammar::from_text("pub a = 'a';\nb = 'b';")?;
/// let warning = &grammar.warnings()[0];
/// assert_eq!((warning.line(), warning.column()), (2, 1));
/// # Ok::<(), pwd_parser::GrammarError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Finding);

impl GrammarError {
    pub(super) fn new(findings: impl IntoIterator<Item = Finding>) -> Self {
        let mistakes = findings.into_iter().filter(|it| it.lint.is_none());
        Self { mistakes: mistakes.map(Diagnostic).collect() }
    }

    /// The mistakes in the order of the text. There is at least one.
    ///
    /// ```
    /// let error = pwd_parser::Grammar::from_text("pair = left right;").unwrap_err();
    /// assert_eq!(error.mistakes().len(), 2);
    /// ```
    #[must_use]
    pub fn mistakes(&self) -> &[Diagnostic] {
        &self.mistakes
    }

    /// The line of the first mistake, from 1.
    ///
    /// ```
    /// assert_eq!(pwd_parser::Grammar::from_text("a = b;\nb = c;").unwrap_err().line(), 2);
    /// ```
    #[must_use]
    pub fn line(&self) -> usize {
        self.mistakes[0].line()
    }

    /// The column of the first mistake, from 1, in characters.
    ///
    /// ```
    /// assert_eq!(pwd_parser::Grammar::from_text("é = b;").unwrap_err().column(), 5);
    /// ```
    #[must_use]
    pub fn column(&self) -> usize {
        self.mistakes[0].column()
    }

    /// Each mistake with its line of `source` underlined, as rustc shows errors.
    ///
    /// A mistake in a file is shown with that file's name and text, whatever is passed.
    ///
    /// ```
    /// let source = "pair = left right;";
    /// let error = pwd_parser::Grammar::from_text(source).unwrap_err();
    /// assert!(error.render("pair.pwd", source).contains("--> pair.pwd:1:13"));
    /// ```
    #[must_use]
    pub fn render(&self, file_name: &str, source: &str) -> String {
        let each = self.mistakes.iter().map(|mistake| mistake.render(file_name, source));
        each.collect::<Vec<_>>().join("\n")
    }
}

impl Diagnostic {
    pub(super) fn new(finding: Finding) -> Self {
        Self(finding)
    }

    /// What is wrong.
    ///
    /// ```
    /// let error = pwd_parser::Grammar::from_text("a = 'a' a;").unwrap_err();
    /// assert_eq!(error.mistakes()[0].message(), "the entry `a` derives no text");
    /// ```
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How to mend it.
    ///
    /// ```
    /// let error = pwd_parser::Grammar::from_text("a = 'a' / 'b';").unwrap_err();
    /// assert_eq!(error.mistakes()[0].help(), "alternatives are separated by `|`");
    /// ```
    #[must_use]
    pub fn help(&self) -> &str {
        &self.0.help
    }

    /// For a warning, the name that `#[allow(..)]` takes to turn it off.
    ///
    /// ```
    /// let grammar = pwd_parser::Grammar::from_text("a = a | 'a';")?;
    /// assert_eq!(grammar.warnings()[0].lint(), Some("rule_cycle"));
    /// # Ok::<(), pwd_parser::GrammarError>(())
    /// ```
    #[must_use]
    pub fn lint(&self) -> Option<&str> {
        self.0.lint
    }

    /// The file that it is in, unless the grammar came as a string.
    ///
    /// ```
    /// let error = pwd_parser::Grammar::from_file("missing.pwd").unwrap_err();
    /// assert_eq!(error.mistakes()[0].file(), Some("missing.pwd".as_ref()));
    /// ```
    #[must_use]
    pub fn file(&self) -> Option<&Path> {
        self.0.file.path.as_deref()
    }

    /// The bytes that it is about, in the grammar's text or in its [file](Self::file).
    ///
    /// ```
    /// let error = pwd_parser::Grammar::from_text("a = oops;").unwrap_err();
    /// let span = error.mistakes()[0].span();
    /// assert_eq!((span.start, span.end), (4, 8));
    /// ```
    #[must_use]
    pub fn span(&self) -> Span {
        Span { start: self.0.bytes.start, end: self.0.bytes.end }
    }

    /// The line where its span starts, from 1.
    ///
    /// ```
    /// let error = pwd_parser::Grammar::from_text("a = b\n  | c;").unwrap_err();
    /// assert_eq!(error.mistakes()[1].line(), 2);
    /// ```
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column where its span starts, from 1, in characters.
    ///
    /// ```
    /// let error = pwd_parser::Grammar::from_text("a = b | c;").unwrap_err();
    /// assert_eq!(error.mistakes()[1].column(), 9);
    /// ```
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// It with its line of `source` underlined, as rustc shows errors and warnings.
    ///
    /// If it is in a [file](Self::file), that file's name and text are shown, whatever is passed.
    ///
    /// ```
    /// let source = "a = 'a'; b = 'b';";
    /// let grammar = pwd_parser::Grammar::from_text(source)?;
    /// let shown = grammar.warnings()[0].render("ab.pwd", source);
    /// assert!(shown.starts_with("warning: the rule `b` is never used\n --> ab.pwd:1:10\n"));
    /// # Ok::<(), pwd_parser::GrammarError>(())
    /// ```
    #[must_use]
    pub fn render(&self, file_name: &str, source: &str) -> String {
        let report = tools::report_of(&self.0);
        match self.file() {
            Some(path) => report.render(&path.to_string_lossy(), &self.0.file.text, false),
            None => report.render(file_name, source, false),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Finding { line, column, ref message, ref help, is_unread, .. } = self.0;
        if !is_unread {
            let file = self.file().map(Path::to_string_lossy);
            write!(f, "{}: ", Whereabouts { file: file.as_deref(), line, column })?;
        }
        write!(f, "{message}\n  help: {help}")
    }
}

impl fmt::Display for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, mistake) in self.mistakes.iter().enumerate() {
            write!(f, "{}{mistake}", if index == 0 { "" } else { "\n" })?;
        }
        Ok(())
    }
}

impl core::error::Error for GrammarError {}
