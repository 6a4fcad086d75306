//! What the server asks of the two things that it can serve: a user's language, or grammar files.

use crate::text::Text;
use lsp_server::{ErrorCode, Message, ResponseError};
use lsp_types::request::Request;
use lsp_types::{
    ClientCapabilities, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    DocumentSymbol, DocumentSymbolResponse, Location, ServerCapabilities, SymbolInformation, Uri,
};
use pwd_parser::__tools::{Level, Report};
use serde_json::Value;

pub type Answer = Result<Value, ResponseError>;

pub trait Service {
    /// What is kept of one version of a document.
    type Analysis;

    /// The requests that [`Self::answer`] takes. Each names a document.
    const METHODS: &[&str];

    fn capabilities(&mut self, client: &ClientCapabilities) -> ServerCapabilities;

    /// Looks at the files that analyses depend on. If they have changed, it gives what to tell the
    /// client, and all documents are analysed again.
    fn refresh(&mut self, empty: &Text) -> Option<Vec<Message>>;

    fn analyse(&mut self, uri: &Uri, text: &Text) -> (Self::Analysis, Vec<Diagnostic>);

    fn answer(&self, question: Question<'_, Self::Analysis>) -> Answer;
}

/// A request about an open document.
pub struct Question<'a, Analysis> {
    pub method: &'a str,
    pub params: Value,
    pub uri: &'a Uri,
    pub analysis: &'a Analysis,
    /// All the open documents, this one included.
    pub open: Vec<(&'a Uri, &'a Analysis)>,
    pub client: &'a ClientCapabilities,
}

impl<Analysis> Question<'_, Analysis> {
    /// Answers by `handle`, with the types of the request `R`.
    pub fn reply<R: Request>(
        &self,
        handle: impl FnOnce(R::Params) -> Result<R::Result, String>,
    ) -> Answer {
        let params = serde_json::from_value(self.params.clone())
            .map_err(|error| refusal(ErrorCode::InvalidParams, error))?;
        let result = handle(params).map_err(|cause| refusal(ErrorCode::RequestFailed, cause))?;
        serde_json::to_value(result).map_err(|error| refusal(ErrorCode::InternalError, error))
    }

    /// `symbols` as a tree, or as a list for a client that does not ask for a tree.
    pub fn outline(&self, mut symbols: Vec<DocumentSymbol>) -> DocumentSymbolResponse {
        let wishes = self.client.text_document.as_ref().and_then(|it| it.document_symbol.as_ref());
        if wishes.is_some_and(|it| it.hierarchical_document_symbol_support == Some(true)) {
            return DocumentSymbolResponse::Nested(symbols);
        }
        let mut list = Vec::new();
        symbols.reverse();
        while let Some(DocumentSymbol { name, kind, range, children, .. }) = symbols.pop() {
            symbols.extend(children.into_iter().flatten().rev());
            let location = Location::new(self.uri.clone(), range);
            #[expect(deprecated, reason = "the protocol's struct has the field")]
            list.push(SymbolInformation {
                name,
                kind,
                tags: None,
                deprecated: None,
                location,
                container_name: None,
            });
        }
        DocumentSymbolResponse::Flat(list)
    }
}

pub fn refusal(code: ErrorCode, cause: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: cause.to_string(), data: None }
}

/// A report with no label is placed at the start.
pub fn diagnostic(report: &Report, uri: &Uri, text: &Text) -> Diagnostic {
    let notes = report.notes.iter().map(|note| format!("\nnote: {note}"));
    let help = report.help.iter().map(|help| format!("\nhelp: {help}"));
    let related = report.labels.iter().skip(1).map(|label| DiagnosticRelatedInformation {
        location: Location::new(uri.clone(), text.range(label.span)),
        message: label.text.clone(),
    });
    let is_error = report.level == Level::Error;
    Diagnostic {
        range: report.labels.first().map(|label| text.range(label.span)).unwrap_or_default(),
        severity: Some(if is_error {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        source: Some("pwd-parser".into()),
        message: std::iter::once(report.message.clone()).chain(notes).chain(help).collect(),
        related_information: Some(related.collect::<Vec<_>>()).filter(|it| !it.is_empty()),
        ..Diagnostic::default()
    }
}

/// An error about a document as a whole.
pub fn complaint(message: String, uri: &Uri, text: &Text) -> Diagnostic {
    diagnostic(&Report { message, ..Report::default() }, uri, text)
}
