//! Serves documents in the language of a user's grammar.

mod completion;
mod folding;
mod highlight;
mod loading;
mod outline;
mod parsed;
mod vocabulary;

use crate::service::{Answer, Question, Service, complaint};
use crate::text::Text;
use loading::{Language, Loader};
use lsp_server::Message;
use lsp_types::request::{
    Completion, DocumentSymbolRequest, FoldingRangeRequest, Request, SelectionRangeRequest,
    SemanticTokensFullRequest, SemanticTokensRefresh,
};
use lsp_types::{
    ClientCapabilities, CompletionOptions, Diagnostic, SemanticTokens, SemanticTokensFullOptions,
    SemanticTokensLegend, SemanticTokensOptions, ServerCapabilities, Uri,
};
use parsed::Parsed;
use vocabulary::Vocabulary;

pub use loading::Choice;

pub struct Served {
    loader: Loader,
    /// The semantic token types that the client was told of.
    legend: Vec<String>,
    /// Whether the client can be asked to colour its documents again.
    can_recolour: bool,
    requests_sent: i32,
}

impl Served {
    pub fn new(choice: Choice) -> Self {
        let loader = Loader::new(choice);
        Self { loader, legend: Vec::new(), can_recolour: false, requests_sent: 0 }
    }
}

impl Service for Served {
    /// `None` with no grammar, or for a document that is too long.
    type Analysis = Option<Parsed>;

    const METHODS: &[&str] = &[
        Completion::METHOD,
        DocumentSymbolRequest::METHOD,
        FoldingRangeRequest::METHOD,
        SelectionRangeRequest::METHOD,
        SemanticTokensFullRequest::METHOD,
    ];

    fn capabilities(&mut self, client: &ClientCapabilities) -> ServerCapabilities {
        let wishes = client.workspace.as_ref().and_then(|it| it.semantic_tokens.as_ref());
        self.can_recolour = wishes.is_some_and(|it| it.refresh_support == Some(true));
        self.legend = highlight::STANDARD_TYPES.map(String::from).into();
        for own in self.loader.language().iter().flat_map(|it| it.vocabulary.highlights()) {
            if self.legend.iter().all(|known| known != own) {
                self.legend.push(own.into());
            }
        }
        let token_types = self.legend.iter().cloned().map(Into::into).collect();
        let colours = SemanticTokensOptions {
            legend: SemanticTokensLegend { token_types, token_modifiers: Vec::new() },
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..SemanticTokensOptions::default()
        };
        ServerCapabilities {
            completion_provider: Some(CompletionOptions::default()),
            document_symbol_provider: Some(lsp_types::OneOf::Left(true)),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            semantic_tokens_provider: Some(colours.into()),
            ..ServerCapabilities::default()
        }
    }

    fn refresh(&mut self, empty: &Text) -> Option<Vec<Message>> {
        let is_reload = self.loader.reload_if_changed();
        let mut messages = self.loader.take_news(empty)?;
        if is_reload && self.can_recolour {
            self.requests_sent += 1;
            let (id, method) = (self.requests_sent.into(), SemanticTokensRefresh::METHOD.into());
            messages.push(lsp_server::Request::new(id, method, ()).into());
        }
        Some(messages)
    }

    fn analyse(&mut self, uri: &Uri, text: &Text) -> (Option<Parsed>, Vec<Diagnostic>) {
        let parsed = self.loader.language().map_err(String::from);
        match parsed.and_then(|language| Parsed::new(language, text)) {
            Ok(parsed) => {
                let diagnostics = parsed.diagnostics(uri);
                (Some(parsed), diagnostics)
            }
            Err(message) => (None, vec![complaint(message, uri, text)]),
        }
    }

    fn answer(&self, question: Question<'_, Option<Parsed>>) -> Answer {
        let (Ok(language), Some(parsed)) = (self.loader.language(), question.analysis) else {
            return Ok(serde_json::Value::Null);
        };
        let vocabulary = &language.vocabulary;
        match question.method {
            Completion::METHOD => question.reply::<Completion>(|params| {
                let position = params.text_document_position.position;
                Ok(Some(completion::at(language, parsed, position).into()))
            }),
            DocumentSymbolRequest::METHOD => question.reply::<DocumentSymbolRequest>(|_| {
                Ok(Some(question.outline(outline::symbols(vocabulary, parsed))))
            }),
            FoldingRangeRequest::METHOD => question
                .reply::<FoldingRangeRequest>(|_| Ok(Some(folding::ranges(vocabulary, parsed)))),
            SelectionRangeRequest::METHOD => question.reply::<SelectionRangeRequest>(|params| {
                Ok(Some(
                    params.positions.iter().map(|&it| outline::selection(parsed, it)).collect(),
                ))
            }),
            _ => question.reply::<SemanticTokensFullRequest>(|_| {
                let data = highlight::tokens(vocabulary, parsed, &self.legend);
                Ok(Some(SemanticTokens { result_id: None, data }.into()))
            }),
        }
    }
}
