//! One version of a document, with its tree and its errors.

use super::Language;
use crate::service::{complaint, diagnostic};
use crate::text::Text;
use lsp_types::{Diagnostic, Uri};
use pwd_parser::{Error, Tree};
use std::ops::Range;

const LONGEST_DOCUMENT: usize = 8 << 20;
const MOST_DIAGNOSTICS: usize = 1_000;

pub struct Parsed {
    /// What was parsed. It may have `\n` for the document's `\r\n`, which changes no position.
    pub text: Text,
    /// It holds all of the text, whatever the errors.
    pub tree: Tree,
    errors: Vec<Error>,
}

impl Parsed {
    pub fn new(language: &Language, text: &Text) -> Result<Self, String> {
        let content = text.as_str();
        if content.len() > LONGEST_DOCUMENT {
            return Err(format!(
                "this document is longer than {LONGEST_DOCUMENT} bytes, so it is not read"
            ));
        }
        let mut entry = language.entry(content);
        let mut text = text.clone();
        // As the command does, keep CRLF only for a grammar that gets further with it.
        if content.contains("\r\n") && !content.contains("\r\r\n") {
            let plain = text.with_content(content.replace("\r\n", "\n"));
            let mut stop = |text: &Text| {
                entry.recognize(text.as_str()).err().map(|error| text.position(error.span().start))
            };
            if stop(&plain).is_none_or(|plain| stop(&text).is_some_and(|saved| saved <= plain)) {
                text = plain;
            }
        }
        let (tree, errors) = entry.recover_tree(text.as_str());
        Ok(Self { text, tree, errors })
    }

    pub fn diagnostics(&self, uri: &Uri) -> Vec<Diagnostic> {
        let shown = self.errors.iter().take(MOST_DIAGNOSTICS);
        let rest = self.errors.len().checked_sub(MOST_DIAGNOSTICS).filter(|&count| count > 0);
        let rest = rest.map(|count| format!("{count} more errors are not shown"));
        (shown.map(|error| diagnostic(error.report(), uri, &self.text)))
            .chain(rest.map(|message| complaint(message, uri, &self.text)))
            .collect()
    }

    /// Each run of skipped text that is more than white space and line continuations.
    pub fn comments(&self) -> Vec<Range<usize>> {
        let content = self.text.as_str();
        let tokens = self.tree.root().tokens().map(|token| token.span());
        let mut taken: Vec<_> = tokens.chain(self.tree.dropped().iter().copied()).collect();
        taken.sort_unstable();
        taken.push((content.len()..content.len()).into());
        let is_blank = |it: char| it.is_whitespace() || it == '\u{feff}';
        let (mut comments, mut at) = (Vec::new(), 0);
        for span in taken {
            let gap = content[at..span.start.max(at)].trim_start_matches(is_blank);
            if gap.contains(|it: char| !is_blank(it) && it != '\\') {
                let start = span.start - gap.len();
                comments.push(start..start + gap.trim_end().len());
            }
            at = at.max(span.end);
        }
        comments
    }
}
