//! The protocol's life cycle, and the open documents.
//!
//! An edit only changes a text. It is parsed when the client falls silent or asks a question, so a
//! burst of edits is parsed once.

use crate::service::{Answer, Question, Service, refusal};
use crate::text::{Encoding, Text};
use crate::transport::Incoming;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, LogMessage,
    Notification as _, PublishDiagnostics,
};
use lsp_types::request::{Initialize, Request as _, Shutdown};
use lsp_types::{
    ClientCapabilities, Diagnostic, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, LogMessageParams, MessageType, PositionEncodingKind,
    PublishDiagnosticsParams, ServerCapabilities, TextDocumentSyncKind, Uri,
};
use serde_json::{Value, from_value, json};
use std::io::{self, Write};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

/// A burst of edits is over after this much silence.
const QUIET: Duration = Duration::from_millis(5);
/// How often an idle server looks whether a grammar's file has changed.
const POLL: Duration = Duration::from_millis(250);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    New,
    Running,
    ShutDown,
}

struct Document<Analysis> {
    uri: Uri,
    version: i32,
    text: Text,
    /// `None` since the last edit.
    analysis: Option<Analysis>,
}

pub struct Server<'a, S: Service> {
    service: S,
    output: &'a mut dyn Write,
    phase: Phase,
    client: ClientCapabilities,
    /// A text with no content, in the encoding that was agreed.
    empty: Text,
    documents: Vec<Document<S::Analysis>>,
}

impl<'a, S: Service> Server<'a, S> {
    pub fn new(service: S, output: &'a mut dyn Write) -> Self {
        let (client, empty) = (ClientCapabilities::default(), Text::default());
        Self { service, output, phase: Phase::New, client, empty, documents: Vec::new() }
    }

    /// Serves until `exit` or the end of the input. Gives whether `shutdown` came first.
    pub fn run(mut self, input: &Receiver<Vec<Incoming>>) -> io::Result<bool> {
        let mut patience = POLL;
        loop {
            let batch = match input.recv_timeout(patience) {
                Ok(batch) => batch,
                Err(cause) => {
                    self.catch_up()?;
                    if cause == RecvTimeoutError::Disconnected {
                        return Ok(self.phase == Phase::ShutDown);
                    }
                    patience = POLL;
                    continue;
                }
            };
            patience = QUIET;
            for incoming in batch {
                match incoming {
                    Err(broken) => broken.answer(self.output)?,
                    Ok(Message::Request(request)) => self.respond(request)?,
                    Ok(Message::Notification(it)) if it.method == Exit::METHOD => {
                        return Ok(self.phase == Phase::ShutDown);
                    }
                    Ok(Message::Notification(notification)) => self.hear(notification)?,
                    Ok(Message::Response(_)) => {}
                }
            }
        }
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        self.catch_up()?;
        let response_result = match (self.phase, method.as_str()) {
            (Phase::New, Initialize::METHOD) => self.initialize(&params),
            (Phase::New, _) => {
                Err(refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::ShutDown, _) => {
                Err(refusal(ErrorCode::InvalidRequest, "the server has shut down"))
            }
            (Phase::Running, Initialize::METHOD) => {
                Err(refusal(ErrorCode::InvalidRequest, "the server is already initialized"))
            }
            (Phase::Running, Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, known) if S::METHODS.contains(&known) => self.ask(known, params),
            (Phase::Running, _) => {
                Err(refusal(ErrorCode::MethodNotFound, format!("there is no method `{method}`")))
            }
        };
        self.send(Response { id, response_result })
    }

    fn initialize(&mut self, params: &Value) -> Answer {
        let client = from_value::<Option<ClientCapabilities>>(params["capabilities"].clone());
        self.client =
            client.map_err(|it| refusal(ErrorCode::InvalidParams, it))?.unwrap_or_default();
        let offered = self.client.general.as_ref().and_then(|it| it.position_encodings.as_ref());
        let (encoding, name) = match offered {
            Some(all) if all.contains(&PositionEncodingKind::UTF8) => {
                (Encoding::Utf8, PositionEncodingKind::UTF8)
            }
            _ => (Encoding::Utf16, PositionEncodingKind::UTF16),
        };
        (self.phase, self.empty) = (Phase::Running, Text::new(String::new(), encoding));
        let capabilities = ServerCapabilities {
            position_encoding: Some(name),
            text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
            ..self.service.capabilities(&self.client)
        };
        let info = json!({ "name": "pwd-parser", "version": env!("CARGO_PKG_VERSION") });
        Ok(json!({ "capabilities": capabilities, "serverInfo": info }))
    }

    fn ask(&self, method: &str, params: Value) -> Answer {
        let uri: Uri = from_value(params["textDocument"]["uri"].clone()).map_err(|it| {
            refusal(ErrorCode::InvalidParams, format!("no document is named: {it}"))
        })?;
        let analysed =
            self.documents.iter().filter_map(|it| Some((&it.uri, it.analysis.as_ref()?)));
        let open: Vec<_> = analysed.collect();
        let Some(&(uri, analysis)) = open.iter().find(|(it, _)| **it == uri) else {
            return Err(refusal(ErrorCode::InvalidParams, format!("{} is not open", uri.as_str())));
        };
        self.service.answer(Question { method, params, uri, analysis, open, client: &self.client })
    }

    fn hear(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let outcome = match method.as_str() {
            _ if self.phase != Phase::Running => Ok(()),
            DidOpenTextDocument::METHOD => from_value(params).map(|it| self.open(it)),
            DidChangeTextDocument::METHOD => from_value(params).map(|it| self.change(it)),
            DidCloseTextDocument::METHOD => match from_value(params) {
                Ok(params) => return self.close(params),
                Err(error) => Err(error),
            },
            _ => Ok(()),
        };
        // A notification cannot be answered, so its fault goes to the client's log.
        outcome.or_else(|error| {
            let message = format!("cannot read `{method}`: {error}");
            let params = LogMessageParams { typ: MessageType::ERROR, message };
            self.send(Notification::new(LogMessage::METHOD.into(), params))
        })
    }

    fn open(
        &mut self,
        DidOpenTextDocumentParams { text_document: item }: DidOpenTextDocumentParams,
    ) {
        self.documents.retain(|document| document.uri != item.uri);
        let text = self.empty.with_content(item.text);
        self.documents.push(Document {
            uri: item.uri,
            version: item.version,
            text,
            analysis: None,
        });
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) {
        let named = params.text_document;
        if let Some(document) = self.documents.iter_mut().find(|it| it.uri == named.uri) {
            params.content_changes.into_iter().for_each(|change| document.text.apply(change));
            (document.version, document.analysis) = (named.version, None);
        }
    }

    fn close(&mut self, params: DidCloseTextDocumentParams) -> io::Result<()> {
        self.documents.retain(|document| document.uri != params.text_document.uri);
        self.send(publication(params.text_document.uri, Vec::new(), None))
    }

    /// Analyses whatever has changed, and publishes its diagnostics.
    fn catch_up(&mut self) -> io::Result<()> {
        if self.phase != Phase::Running {
            return Ok(());
        }
        if let Some(messages) = self.service.refresh(&self.empty) {
            self.documents.iter_mut().for_each(|document| document.analysis = None);
            messages.into_iter().try_for_each(|message| self.send(message))?;
        }
        for document in self.documents.iter_mut().filter(|it| it.analysis.is_none()) {
            let (analysis, diagnostics) = self.service.analyse(&document.uri, &document.text);
            document.analysis = Some(analysis);
            publication(document.uri.clone(), diagnostics, Some(document.version))
                .write(&mut self.output)?;
        }
        Ok(())
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }
}

pub fn publication(uri: Uri, diagnostics: Vec<Diagnostic>, version: Option<i32>) -> Message {
    let params = PublishDiagnosticsParams { uri, diagnostics, version };
    Notification::new(PublishDiagnostics::METHOD.into(), params).into()
}
