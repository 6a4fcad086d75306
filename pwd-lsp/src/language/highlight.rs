//! Semantic tokens: by `#[highlight]` where a grammar has it, and otherwise by a token's looks.

use super::completion::is_word;
use super::{Parsed, Vocabulary};
use crate::text::Text;
use lsp_types::{Position, SemanticToken};
use pwd_parser::{Node, Visit};
use std::ops::Range;

/// The token types that the protocol defines.
#[rustfmt::skip]
pub const STANDARD_TYPES: [&str; 23] = [
    "namespace", "type", "class", "enum", "interface", "struct", "typeParameter", "parameter",
    "variable", "property", "enumMember", "event", "function", "method", "macro", "keyword",
    "modifier", "comment", "string", "number", "regexp", "operator", "decorator",
];

/// A type that `legend` lacks is left without colour.
pub fn tokens(vocabulary: &Vocabulary, parsed: &Parsed, legend: &[String]) -> Vec<SemanticToken> {
    let mut painter =
        Painter { text: &parsed.text, legend, last: Position::default(), tokens: Vec::new() };
    let mut comments = parsed.comments().into_iter().peekable();
    // The type that each open rule gives to the tokens inside it.
    let mut inherited: Vec<Option<&str>> = Vec::new();
    for visit in parsed.tree.root().walk() {
        let outer = inherited.last().copied().flatten();
        match visit {
            Visit::Enter(node) => inherited.push(vocabulary.highlight(node).or(outer)),
            Visit::Leave(_) => _ = inherited.pop(),
            Visit::Token(node) => {
                while let Some(comment) = comments.next_if(|it| it.start < node.span().start) {
                    painter.paint(comment, "comment");
                }
                let kind = vocabulary.highlight(node).or(outer).or_else(|| guess(vocabulary, node));
                kind.into_iter().for_each(|kind| painter.paint(node.span().range(), kind));
            }
        }
    }
    comments.for_each(|comment| painter.paint(comment, "comment"));
    painter.tokens
}

fn guess(vocabulary: &Vocabulary, node: Node<'_>) -> Option<&'static str> {
    let (name, text) = (node.token().filter(|&it| it != "error")?, node.text());
    let is_quoted = |quote: char| text.ends_with(quote) && text.matches(quote).nth(1).is_some();
    let is_named = |word: &str| name.to_ascii_lowercase().contains(word);
    if vocabulary.is_literal(node) {
        let is_punctuation = text.chars().all(|it| "()[]{},;.".contains(it) || it.is_whitespace());
        (!is_punctuation).then_some(if is_word(text) { "keyword" } else { "operator" })
    } else if is_named("comment") {
        Some("comment")
    } else if ['"', '\'', '`'].into_iter().any(is_quoted) || is_named("string") {
        Some("string")
    } else {
        let digits = text.trim_start_matches(['-', '+', '.']);
        digits.starts_with(|it: char| it.is_ascii_digit()).then_some("number")
    }
}

/// Writes tokens as the protocol wants them: each on one line, and placed after the one before.
struct Painter<'a> {
    text: &'a Text,
    legend: &'a [String],
    last: Position,
    tokens: Vec<SemanticToken>,
}

impl Painter<'_> {
    fn paint(&mut self, bytes: Range<usize>, kind: &str) {
        let Some(token_type) = self.legend.iter().position(|it| it == kind) else { return };
        for line in self.text.line_of(bytes.start)..=self.text.line_of(bytes.end) {
            let line = self.text.line(line);
            let part = bytes.start.max(line.start)..bytes.end.min(line.end);
            if part.is_empty() {
                continue;
            }
            let lsp_types::Range { start, end } = self.text.range(part);
            let from = if start.line == self.last.line { self.last.character } else { 0 };
            self.tokens.push(SemanticToken {
                delta_line: start.line - self.last.line,
                delta_start: start.character - from,
                length: end.character - start.character,
                token_type: token_type as u32,
                token_modifiers_bitset: 0,
            });
            self.last = start;
        }
    }
}
