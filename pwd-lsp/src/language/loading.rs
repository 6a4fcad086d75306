//! Keeps the served grammar as its files have it. While they have a mistake, the last good one serves.

use super::Vocabulary;
use crate::server::publication;
use crate::service::diagnostic;
use crate::text::Text;
use crate::uri;
use crate::watch::Watch;
use lsp_server::{Message, Notification};
use lsp_types::notification::{Notification as _, ShowMessage};
use lsp_types::{MessageType, ShowMessageParams};
use pwd_grammar::files::File;
use pwd_grammar::text::{Finding, Options, Outcome};
use pwd_parser::__tools::{load, report_of};
use pwd_parser::Entry;
use std::collections::BTreeSet;
use std::path::PathBuf;

/// The parser's memory for one document.
const MEMORY: usize = 512 << 20;
/// The parser's steps on its graph: a few seconds' worth, and more for a longer document.
const STEPS: u64 = 20_000_000;
const STEPS_PER_BYTE: u64 = 16;

/// The grammar to serve.
pub struct Choice {
    pub path: PathBuf,
    /// Which `grammar!` of a Rust file, in place of the first.
    pub name: Option<String>,
    /// The rule of a document, in place of the first entry.
    pub rule: Option<String>,
}

pub struct Language {
    start: Entry,
    pub vocabulary: Vocabulary,
}

impl Language {
    /// An entry with limits, so that no document keeps the server from the next.
    pub fn entry(&self, text: &str) -> Entry {
        self.start.clone().max_memory(MEMORY).max_steps(STEPS + STEPS_PER_BYTE * text.len() as u64)
    }
}

pub struct Loader {
    choice: Choice,
    watch: Watch,
    language: Option<Language>,
    /// Why the last load failed, if it did.
    failure: Option<String>,
    /// The mistakes of the last load, until the client has been told of that load.
    news: Option<Vec<Finding>>,
    /// The files in which the client is showing mistakes.
    marked: BTreeSet<PathBuf>,
}

impl Loader {
    pub fn new(choice: Choice) -> Self {
        let (mut watch, marked) = (Watch::default(), BTreeSet::new());
        watch.add(&choice.path);
        let mut loader = Self { choice, watch, language: None, failure: None, news: None, marked };
        loader.load();
        loader
    }

    /// The last grammar that loaded, or why none has.
    pub fn language(&self) -> Result<&Language, &str> {
        self.language.as_ref().ok_or(self.failure.as_deref().unwrap_or_default())
    }

    pub fn reload_if_changed(&mut self) -> bool {
        let has_changed = self.watch.has_changed();
        has_changed.then(|| self.load()).is_some()
    }

    fn load(&mut self) {
        let Choice { path, name, rule } = &self.choice;
        let options = Options { name: name.as_deref(), ..Options::default() };
        let Outcome { value, mut findings, files } = match File::read(path) {
            Ok(file) => load(file, options, |syntax, table, _| Vocabulary::new(syntax, table)),
            Err(fault) => Outcome {
                value: None,
                findings: vec![Finding::unreadable(path, fault)],
                files: Vec::new(),
            },
        };
        findings.retain(|finding| finding.lint.is_none());
        files.iter().flat_map(|it| &it.path).for_each(|path| self.watch.add(path));
        let mut cause = findings.first().map(|Finding { file, line, column, message, .. }| {
            format!("{}:{line}:{column}: {message}", file.path.as_ref().unwrap_or(path).display())
        });
        if let Some((grammar, vocabulary)) = value {
            match rule.as_ref().map_or(Ok(grammar.start()), |it| grammar.rule(it).ok_or(it)) {
                Ok(start) => self.language = Some(Language { start, vocabulary }),
                Err(rule) => cause = Some(format!("it has no rule `{rule}` to start from")),
            }
        }
        self.failure = cause.map(|cause| format!("the grammar does not load: {cause}"));
        self.news = Some(findings);
    }

    /// What to tell the client of the last load, once.
    pub fn take_news(&mut self, empty: &Text) -> Option<Vec<Message>> {
        let findings = self.news.take()?;
        let marked: BTreeSet<PathBuf> =
            findings.iter().flat_map(|it| it.file.path.clone()).collect();
        let publications = marked.union(&self.marked).filter_map(|path| {
            let mut own =
                findings.iter().filter(|it| it.file.path.as_ref() == Some(path)).peekable();
            let text =
                empty.with_content(own.peek().map(|it| it.file.text.clone()).unwrap_or_default());
            let uri = uri::of(path)?;
            let diagnostics = own.map(|it| diagnostic(&report_of(it), &uri, &text)).collect();
            Some(publication(uri, diagnostics, None))
        });
        let alert = self.failure.clone().map(|message| {
            let params = ShowMessageParams { typ: MessageType::ERROR, message };
            Notification::new(ShowMessage::METHOD.into(), params).into()
        });
        let messages = publications.chain(alert).collect();
        self.marked = marked;
        Some(messages)
    }
}
