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
    /// From the first of `tokens` to the last, if there are any.
    pub fn of(tokens: &proc_macro2::TokenStream) -> Option<Self> {
        let mut spans = tokens.clone().into_iter().map(|token| token.span());
        let first = spans.next()?;
        Some(Self::Tokens(first, spans.last().unwrap_or(first)))
    }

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

/// The kinds of warning, by the names that `#[allow(..)]` takes.
pub mod lints {
    pub const UNUSED_RULE: &str = "unused_rule";
    pub const UNUSED_TOKEN: &str = "unused_token";
    pub const UNPRODUCTIVE_RULE: &str = "unproductive_rule";
    pub const PROSE: &str = "prose";
    pub const RULE_CYCLE: &str = "rule_cycle";
    pub const EMPTY_REPETITION: &str = "empty_repetition";
    pub const HIDDEN_OPERATOR: &str = "hidden_operator";
    pub const MISSING_ASSOCIATIVITY: &str = "missing_associativity";
    pub const SHADOWED_TOKEN: &str = "shadowed_token";
    pub const IDLE_LAYOUT: &str = "idle_layout";
    /// A part of a grammar in another notation that has no meaning here.
    pub const NOT_CARRIED_OVER: &str = "not_carried_over";

    pub const ALL: &[&str] = &[
        IDLE_LAYOUT,
        UNUSED_RULE,
        UNUSED_TOKEN,
        UNPRODUCTIVE_RULE,
        PROSE,
        RULE_CYCLE,
        EMPTY_REPETITION,
        HIDDEN_OPERATOR,
        MISSING_ASSOCIATIVITY,
        SHADOWED_TOKEN,
    ];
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
    /// For a duplicate, where the other one is.
    pub other: Option<Place>,
}

impl Diagnostic {
    pub(crate) fn error(place: &Place, message: String, help: String) -> Self {
        Self { lint: None, place: place.clone(), message, help, other: None }
    }

    /// The help, with the line of a duplicate's other place if `line_of` knows it.
    pub fn full_help(&self, line_of: impl FnOnce(&Place) -> Option<usize>) -> String {
        match self.other.as_ref().and_then(line_of) {
            Some(line) => format!("the other is on line {line}; {}", self.help),
            None => self.help.clone(),
        }
    }
}

/// All that was found in one grammar.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
}

impl Report {
    pub fn error(&mut self, place: &Place, message: impl Into<String>, help: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(place, message.into(), help.into()));
    }

    /// An error at `place`, which repeats what is at `other`.
    pub fn duplicate(&mut self, place: &Place, other: &Place, message: String, help: &str) {
        let error = Diagnostic::error(place, message, help.into());
        self.diagnostics.push(Diagnostic { other: Some(other.clone()), ..error });
    }

    pub fn warning(&mut self, lint: &'static str, place: &Place, message: String, help: String) {
        self.diagnostics
            .push(Diagnostic { lint: Some(lint), ..Diagnostic::error(place, message, help) });
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.lint.is_none())
    }
}
