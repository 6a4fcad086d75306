//! What can be written at the cursor: the expected set of a syntax error that is provoked there.

use super::{Language, Parsed};
use lsp_types::{CompletionItem, CompletionItemKind, CompletionTextEdit, Position, TextEdit};
use pwd_parser::ErrorKind;
use std::collections::BTreeMap;

/// Unicode keeps it out of all texts, so only a pattern for "any character" takes it, as one
/// does inside a string or a comment, where nothing is to be offered.
const PROBE: char = '\u{ffff}';

pub fn at(language: &Language, parsed: &Parsed, position: Position) -> Vec<CompletionItem> {
    let (content, cursor) = (parsed.text.as_str(), parsed.text.offset(position));
    let start = content[..cursor].trim_end_matches(is_word_character).len();
    let expected = expected_after(language, &content[..start]);

    let mut offers = BTreeMap::new();
    // A token that is no literal is offered as the words that the document already has for it.
    for node in parsed.tree.root().tokens().filter(|it| it.span().start != start) {
        let token = language.vocabulary.token(node);
        if token.is_some_and(|it| it.literal.is_none() && expected.contains(&it.shown))
            && is_word(node.text())
        {
            offers.insert(node.text(), CompletionItemKind::VARIABLE);
        }
    }
    let literals: Vec<_> =
        expected.iter().flat_map(|it| language.vocabulary.literals(it)).collect();
    for literal in literals.iter().filter(|it| !it.trim().is_empty()) {
        let kind = if is_word(literal) {
            CompletionItemKind::KEYWORD
        } else {
            CompletionItemKind::OPERATOR
        };
        offers.insert(literal, kind);
    }

    let range = parsed.text.range(start..cursor);
    let item = |(label, kind): (&str, CompletionItemKind)| CompletionItem {
        label: label.into(),
        kind: Some(kind),
        text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, label.into()))),
        ..CompletionItem::default()
    };
    offers.into_iter().map(item).collect()
}

/// What can follow `prefix`, once its errors are repaired.
fn expected_after(language: &Language, prefix: &str) -> Vec<String> {
    let (probed, at) = (format!("{prefix}{PROBE}"), prefix.len());
    let Err(first) = language.entry(&probed).recognize(&probed) else { return Vec::new() };
    if first.span().start >= at {
        return if first.span().start == at { first.expected().into() } else { Vec::new() };
    }
    let (tree, errors) = language.entry(&probed).recover_tree(&probed);
    // The repair of an error just before the cursor may drop the probe along with it.
    let reach = tree.dropped().last().filter(|it| it.end > at).map_or(at, |it| it.start);
    let error = errors.iter().rfind(|it| (reach..=at).contains(&it.span().start));
    // A text that ends too early ends inside a token that took the probe.
    let error = error.filter(|it| it.kind() == ErrorKind::Syntax);
    error.map(|it| it.expected().into()).unwrap_or_default()
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether `text` is shaped like a name or a keyword.
pub(super) fn is_word(text: &str) -> bool {
    let rest = text.trim_start_matches(['@', '$', '#', '%']);
    rest.starts_with(|it: char| it.is_alphabetic() || it == '_')
        && rest.chars().all(|it| is_word_character(it) || it == '-')
}
