//! Mistakes in a grammar, gathered so that all are reported in one go.

use std::ops::Range;

/// Where something was written.
#[derive(Clone, Debug)]
pub enum Place {
    /// From the first of some Rust tokens to the last.
    Tokens(proc_macro2::Span, proc_macro2::Span),
    /// Bytes of a text that is not Rust tokens, as ABNF is not.
    Bytes(Range<usize>),
}

impl Place {
    /// The span of its first token.
    pub fn span(&self) -> proc_macro2::Span {
        match self {
            Self::Tokens(first, _) => *first,
            Self::Bytes(_) => proc_macro2::Span::call_site(),
        }
    }
}

impl From<proc_macro2::Span> for Place {
    fn from(span: proc_macro2::Span) -> Self {
        Self::Tokens(span, span)
    }
}

/// An error or a warning.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// For a warning, the name that `#[allow(..)]` takes; `None` for an error.
    pub lint: Option<&'static str>,
    pub place: Place,
    pub message: String,
    /// How to mend it.
    pub help: String,
}

/// All that was found in one grammar.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
}

impl Report {
    pub fn error(&mut self, place: &Place, message: impl Into<String>, help: impl Into<String>) {
        let (place, message, help) = (place.clone(), message.into(), help.into());
        self.diagnostics.push(Diagnostic { lint: None, place, message, help });
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.lint.is_none())
    }
}
