//! What can be written at the cursor: the expected set of a syntax error that is provoked there.

use super::{Language, Parsed};
use lsp_types::{CompletionItem, CompletionItemKind, CompletionTextEdit, Position, TextEdit};
use pwd_parser::ErrorKind;
use std::collections::{BTreeMap, HashSet};

/// Unicode keeps it out of all texts, so only a pattern for "any character" takes it, as one
/// does inside a string or a comment, where nothing is to be offered.
const PROBE: char = '\u{ffff}';
/// A token that is being typed is looked for in so many bytes before the word at the cursor.
const REACH: usize = 64;
/// No more starts than this are tried for it, since each takes a parse.
const MOST_TRIALS: usize = 4;

/// What can be written at one place.
#[derive(Default)]
struct Prospect {
    expected: Vec<String>,
    /// The last byte before the place that had to be repaired.
    flaw: Option<usize>,
}

pub fn at(language: &Language, parsed: &Parsed, position: Position) -> Vec<CompletionItem> {
    let (content, cursor) = (parsed.text.as_str(), parsed.text.offset(position));
    let word = content[..cursor].trim_end_matches(is_word_character).len();
    let items_at = |start: usize, expected: &[String]| {
        let range = parsed.text.range(start..cursor);
        let item = |(label, kind): (String, CompletionItemKind)| {
            let text_edit = Some(CompletionTextEdit::Edit(TextEdit::new(range, label.clone())));
            let item = CompletionItem { kind: Some(kind), text_edit, ..CompletionItem::default() };
            (label.clone(), CompletionItem { label, ..item })
        };
        BTreeMap::from_iter(offers(language, parsed, expected, cursor).into_iter().map(item))
    };
    let Prospect { expected, flaw } = prospect_after(language, &content[..word]);
    let mut items = items_at(word, &expected);

    for start in earlier_starts(language, parsed, word) {
        let mut longer = items_at(start, &prospect_after(language, &content[..start]).expected);
        let is_one_token = word < cursor
            && parsed
                .tree
                .root()
                .tokens()
                .any(|it| it.span().start == start && it.span().end > word);
        // Unless the stem is made of whole tokens, nothing can follow it.
        if (is_one_token || flaw >= Some(start))
            && longer.keys().any(|label| begins_with(label, &content[start..word]))
        {
            return longer.into_values().collect();
        }
        let typed = &content[start..cursor];
        longer.retain(|label, _| label.len() > typed.len() && begins_with(label, typed));
        if !longer.is_empty() {
            items.extend(longer);
            break;
        }
    }
    items.into_values().collect()
}

/// The places from which the text up to `word` is the stem of a literal or a name, as the `end-` of
/// `end-if` is. The earliest comes first.
fn earlier_starts(language: &Language, parsed: &Parsed, word: usize) -> Vec<usize> {
    let before = &parsed.text.as_str()[..word];
    let names = parsed.tree.root().tokens().map(|it| it.text()).filter(|it| is_word(it));
    let texts: HashSet<&str> = names.chain(language.vocabulary.all_literals()).collect();
    let is_start = |&start: &usize| {
        before.split_at_checked(start).is_some_and(|(rest, stem)| {
            let splits_word =
                rest.ends_with(is_word_character) && stem.starts_with(is_word_character);
            !splits_word
                && !stem.starts_with(char::is_whitespace)
                && texts.iter().any(|text| begins_with(text, stem))
        })
    };
    (word.saturating_sub(REACH)..word).filter(is_start).take(MOST_TRIALS).collect()
}

/// In any case, as an editor matches what is typed.
fn begins_with(text: &str, stem: &str) -> bool {
    text.get(..stem.len()).is_some_and(|start| start.eq_ignore_ascii_case(stem))
}

/// The texts of the `expected` tokens.
fn offers(
    language: &Language,
    parsed: &Parsed,
    expected: &[String],
    cursor: usize,
) -> BTreeMap<String, CompletionItemKind> {
    let mut offers = BTreeMap::new();
    // A token that is no literal is offered as the words that the document already has for it.
    for node in parsed.tree.root().tokens() {
        let token = language.vocabulary.token(node);
        if token.is_some_and(|it| it.literal.is_none() && expected.contains(&it.shown))
            && is_word(node.text())
            && !(node.span().start..=node.span().end).contains(&cursor)
        {
            offers.insert(node.text().to_owned(), CompletionItemKind::VARIABLE);
        }
    }
    let literals = expected.iter().flat_map(|it| language.vocabulary.literals(it));
    for literal in literals.filter(|it| !it.trim().is_empty()) {
        let kind = if is_word(&literal) {
            CompletionItemKind::KEYWORD
        } else {
            CompletionItemKind::OPERATOR
        };
        offers.insert(literal, kind);
    }
    offers
}

/// What can follow `prefix`, once its errors are repaired.
fn prospect_after(language: &Language, prefix: &str) -> Prospect {
    let (probed, at) = (format!("{prefix}{PROBE}"), prefix.len());
    let Err(first) = language.entry(&probed).recognize(&probed) else { return Prospect::default() };
    if first.span().start >= at {
        let expected = if first.span().start == at { first.expected().into() } else { Vec::new() };
        return Prospect { expected, flaw: None };
    }
    let (tree, errors) = language.entry(&probed).recover_tree(&probed);
    // The repair of an error just before the cursor may drop the probe along with it.
    let reach = tree.dropped().last().filter(|it| it.end > at).map_or(at, |it| it.start);
    let error = errors.iter().rfind(|it| (reach..=at).contains(&it.span().start));
    // A text that ends too early ends inside a token that took the probe.
    let error = error.filter(|it| it.kind() == ErrorKind::Syntax);
    let dropped = tree.dropped().iter().filter(|it| it.start < at).map(|it| it.end.min(at) - 1);
    let flaw = errors.iter().map(|it| it.span().start).filter(|&it| it < at).chain(dropped).max();
    Prospect { expected: error.map(|it| it.expected().into()).unwrap_or_default(), flaw }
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
