//! Serves grammar files: their mistakes, and the names in them.

mod index;
mod names;

use crate::service::{Answer, Question, Service, complaint, diagnostic};
use crate::text::Text;
use crate::uri;
use crate::watch::Watch;
use index::Index;
use lsp_server::Message;
use lsp_types::request::{
    DocumentSymbolRequest, GotoDefinition, HoverRequest, References, Rename, Request,
};
use lsp_types::{ClientCapabilities, Diagnostic, OneOf, ServerCapabilities, Uri};
use names::Names;
use pwd_grammar::files::{File, Notation};
use pwd_grammar::text::{self, Finding, Options, Purpose};
use pwd_parser::__tools::report_of;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Grammars {
    /// The files that documents use, which are read as they are saved.
    used: Watch,
}

pub struct Analysis {
    text: Text,
    /// The same for all paths that lead to the file. `None` if it was never saved.
    identity: Option<PathBuf>,
    index: Index,
}

impl Service for Grammars {
    type Analysis = Analysis;

    const METHODS: &[&str] = &[
        DocumentSymbolRequest::METHOD,
        GotoDefinition::METHOD,
        HoverRequest::METHOD,
        References::METHOD,
        Rename::METHOD,
    ];

    fn capabilities(&mut self, _client: &ClientCapabilities) -> ServerCapabilities {
        ServerCapabilities {
            definition_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            hover_provider: Some(true.into()),
            references_provider: Some(OneOf::Left(true)),
            rename_provider: Some(OneOf::Left(true)),
            ..ServerCapabilities::default()
        }
    }

    fn refresh(&mut self, _empty: &Text) -> Option<Vec<Message>> {
        self.used.has_changed().then(Vec::new)
    }

    fn analyse(&mut self, uri: &Uri, text: &Text) -> (Analysis, Vec<Diagnostic>) {
        let (path, notation) = (uri::path(uri), Notation::of(Path::new(uri.path().as_str())));
        let file = || File { path: path.clone(), ..File::from_text(text.as_str(), notation) };
        let options = Options { purpose: Purpose::Inspect, ..Options::default() };
        // A grammar with mistakes is still read, so its names can be followed.
        let read = text::isolated(file(), |files, report| {
            let grammar = text::read(&files.root(), options, files, report)?;
            Some(Index::new(&grammar, files))
        });
        let index = read.value.unwrap_or_default();
        read.files.iter().skip(1).flat_map(|it| &it.path).for_each(|path| self.used.add(path));

        let findings = text::compile(file(), options, |_, _, _| ()).findings;
        let diagnostics = findings.iter().filter_map(|finding| {
            let Finding { file, line, column, message, lint, .. } = finding;
            match file.path.as_ref().filter(|_| file.start != 0) {
                None => Some(diagnostic(&report_of(finding), uri, text)),
                Some(_) if lint.is_some() => None,
                Some(path) => {
                    let message = format!("{}:{line}:{column}: {message}", path.display());
                    Some(complaint(message, uri, text))
                }
            }
        });
        let identity = path.as_ref().and_then(|path| path.canonicalize().ok());
        (Analysis { text: text.clone(), identity, index }, diagnostics.collect())
    }

    fn answer(&self, question: Question<'_, Analysis>) -> Answer {
        let names = Names(&question);
        match question.method {
            DocumentSymbolRequest::METHOD => question
                .reply::<DocumentSymbolRequest>(|_| Ok(Some(question.outline(names.outline())))),
            GotoDefinition::METHOD => question.reply::<GotoDefinition>(|params| {
                Ok(names.definition(params.text_document_position_params.position).map(Into::into))
            }),
            HoverRequest::METHOD => question.reply::<HoverRequest>(|params| {
                Ok(names.hover(params.text_document_position_params.position))
            }),
            References::METHOD => question.reply::<References>(|params| {
                let position = params.text_document_position.position;
                Ok(names.references(position, params.context.include_declaration))
            }),
            _ => question.reply::<Rename>(|params| {
                names.rename(params.text_document_position.position, &params.new_name).map(Some)
            }),
        }
    }
}
