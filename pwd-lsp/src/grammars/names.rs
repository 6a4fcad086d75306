//! The requests about a name: where it is defined and used, what it is, and how to change it.

use super::Analysis;
use super::index::{Kind, Site, Symbol};
use crate::service::Question;
use crate::text::Text;
use crate::uri;
use lsp_types::{
    DocumentSymbol, Hover, HoverContents, Location, MarkupContent, MarkupKind, Position,
    SymbolKind, TextEdit, Uri, WorkspaceEdit,
};
use pwd_grammar::files::Notation;
use std::collections::HashMap;
use std::path::PathBuf;

const LONGEST_HOVER: usize = 40;

pub struct Names<'a>(pub &'a Question<'a, Analysis>);

/// A place where a symbol's name is written.
struct Mention<'a> {
    site: &'a Site,
    location: Location,
    is_definition: bool,
}

impl<'a> Names<'a> {
    fn at(&self, position: Position) -> Option<(&'a Site, &'a Symbol)> {
        let Analysis { text, index, .. } = self.0.analysis;
        index.at(text.offset(position))
    }

    pub fn definition(&self, position: Position) -> Option<Location> {
        let mentions = self.mentions(self.at(position)?.1);
        mentions.into_iter().find(|it| it.is_definition).map(|it| it.location)
    }

    pub fn references(&self, position: Position, with_definition: bool) -> Option<Vec<Location>> {
        let mentions = self.mentions(self.at(position)?.1).into_iter();
        Some(
            mentions
                .filter(|it| with_definition || !it.is_definition)
                .map(|it| it.location)
                .collect(),
        )
    }

    /// The declaration as it is written, with the comments above it.
    pub fn hover(&self, position: Position) -> Option<Hover> {
        let (site, Symbol { definition, end, .. }) = self.at(position)?;
        let file = self.0.analysis.text.with_content(definition.file.text.clone());
        let line = |number: usize| &file.as_str()[file.line(number)];
        let is_attached = |&number: &usize| {
            ["//", "#[", ";"].iter().any(|start| line(number).trim_start().starts_with(start))
        };
        let named = file.line_of(definition.bytes.start);
        let first = (0..named).rev().take_while(is_attached).last().unwrap_or(named);
        let lines = (first..=file.line_of(*end)).take(LONGEST_HOVER);
        // An indented block stays text whatever it holds, where a fence could be closed from inside.
        let value = lines.map(|number| format!("    {}\n", line(number))).collect();
        Some(Hover {
            contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }),
            range: Some(self.0.analysis.text.range(site.bytes.clone())),
        })
    }

    pub fn rename(&self, position: Position, name: &str) -> Result<WorkspaceEdit, String> {
        let (site, symbol) = self.at(position).ok_or("there is no rule or token here")?;
        let is_abnf = site.file.notation == Notation::Abnf;
        if !is_name(name, is_abnf) {
            return Err(format!("`{name}` cannot be a name"));
        }
        let is_taken = |other: &Symbol| {
            let written = other.definition.text();
            !std::ptr::eq(other, symbol)
                && (written == name || (is_abnf && written.eq_ignore_ascii_case(name)))
        };
        let index = &self.0.analysis.index;
        if index.symbols.iter().any(is_taken) || index.would_capture(symbol, name) {
            return Err(format!("`{name}` is already a name in this grammar"));
        }
        #[expect(
            clippy::mutable_key_type,
            reason = "the protocol's type; a URI hashes as its text"
        )]
        let mut changes: HashMap<Uri, Vec<TextEdit>> = HashMap::new();
        for Mention { site, location, .. } in self.mentions(symbol) {
            let spelt = match (is_abnf, site.file.notation == Notation::Abnf) {
                (true, false) => name.replace('-', "_"),
                (false, true) => name.replace('_', "-"),
                _ => name.into(),
            };
            changes.entry(location.uri).or_default().push(TextEdit::new(location.range, spelt));
        }
        Ok(WorkspaceEdit::new(changes))
    }

    pub fn outline(&self) -> Vec<DocumentSymbol> {
        let Analysis { text, index, .. } = self.0.analysis;
        let own = index.symbols.iter().filter(|it| it.definition.is_in_root());
        let entry = |Symbol { name, kind, definition, end, .. }: &Symbol| {
            let kind = match kind {
                Kind::Rule => SymbolKind::FUNCTION,
                Kind::Token => SymbolKind::CONSTANT,
                Kind::Parameter => return None,
            };
            #[expect(deprecated, reason = "the protocol's struct has the field")]
            Some(DocumentSymbol {
                name: name.clone(),
                detail: None,
                kind,
                tags: None,
                deprecated: None,
                range: text.range(definition.bytes.start..*end),
                selection_range: text.range(definition.bytes.clone()),
                children: None,
            })
        };
        let mut outline: Vec<DocumentSymbol> = own.filter_map(entry).collect();
        outline.sort_by_key(|symbol| symbol.range.start);
        outline
    }

    /// All mentions of `symbol` in the open documents, and in the files that they use.
    fn mentions(&self, symbol: &'a Symbol) -> Vec<Mention<'a>> {
        let home = identity(&symbol.definition);
        let is_same = |other: &&Symbol| {
            std::ptr::eq(*other, symbol)
                || (symbol.kind != Kind::Parameter
                    && other.kind == symbol.kind
                    && other.definition.text() == symbol.definition.text()
                    && home.is_some()
                    && identity(&other.definition) == home)
        };
        let mut saved: HashMap<PathBuf, Text> = HashMap::new();
        let mut mentions = Vec::new();
        for &(uri, analysis) in &self.0.open {
            for symbol in analysis.index.symbols.iter().filter(is_same) {
                for site in symbol.sites() {
                    let location = if site.is_in_root() {
                        Some(Location::new(uri.clone(), analysis.text.range(site.bytes.clone())))
                    } else {
                        self.saved_location(site, &mut saved)
                    };
                    let is_definition = std::ptr::eq(site, &symbol.definition);
                    mentions.extend(location.map(|location| Mention {
                        site,
                        location,
                        is_definition,
                    }));
                }
            }
        }
        mentions.sort_by_key(|it| (it.location.uri.to_string(), it.location.range.start));
        mentions.dedup_by(|one, other| one.location == other.location);
        mentions
    }

    /// Where `site` is in a used file, unless that is open: the document then speaks for itself.
    fn saved_location(&self, site: &Site, saved: &mut HashMap<PathBuf, Text>) -> Option<Location> {
        let path = identity(site)?;
        if self.0.open.iter().any(|(_, open)| open.identity.as_ref() == Some(&path)) {
            return None;
        }
        let (uri, own) = (uri::of(&path)?, &self.0.analysis.text);
        // An editor does not count a byte order mark.
        let content = site.file.text.trim_start_matches('\u{feff}');
        let mark = site.file.text.len() - content.len();
        let text = saved.entry(path).or_insert_with(|| own.with_content(content.into()));
        Some(Location::new(uri, text.range(site.bytes.start - mark..site.bytes.end - mark)))
    }
}

fn identity(site: &Site) -> Option<PathBuf> {
    site.file.path.as_ref()?.canonicalize().ok()
}

fn is_name(name: &str, is_abnf: bool) -> bool {
    if is_abnf {
        name.starts_with(|it: char| it.is_ascii_alphabetic())
            && name.chars().all(|it| it.is_ascii_alphanumeric() || "-_".contains(it))
    } else {
        name.starts_with(|it: char| it.is_alphabetic() || it == '_')
            && name.chars().all(|it| it.is_alphanumeric() || it == '_')
            // Before a `=`, these begin declarations of their own.
            && !["keywords", "skip"].contains(&name)
    }
}
