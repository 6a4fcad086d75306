//! How names, texts and classes of characters are written in the grammar language.

use crate::files::File;
use std::fmt::Write;

/// A pattern that matches nothing.
pub(crate) const NOTHING: &str = r#"r"[^\s\S]""#;

/// The words that mean something of their own where a rule's name can stand.
const WORDS: [&str; 12] = [
    "enum", "fn", "grammar", "keywords", "layout", "mut", "override", "pub", "skip", "struct",
    "token", "use",
];

pub(crate) fn name(text: &str) -> String {
    if WORDS.contains(&text) { format!("r#{text}") } else { text.into() }
}

/// A name that Rust takes for a type or a variable.
pub(crate) fn rust_name(text: &str) -> String {
    const KEYWORDS: &str = "Self abstract as async await become box break const continue crate do dyn \
        else enum extern false final fn for gen if impl in let loop macro match mod move mut override \
        priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
        virtual where while yield";
    if KEYWORDS.split(' ').any(|it| it == text) { format!("{text}_") } else { text.into() }
}

pub(crate) fn literal(text: &str) -> String {
    let mut spelt = String::from('"');
    for character in text.chars() {
        match character {
            '\'' => spelt.push(character),
            _ => spelt.extend(character.escape_debug()),
        }
    }
    spelt + "\""
}

pub(crate) fn regex(source: &str) -> String {
    crate::terminals::of_terminal(&crate::syntax::Terminal::Regex(source.into()))
}

/// A range of characters as it stands between the brackets of a class.
pub(crate) fn range(first: char, last: char) -> String {
    let mut spelt = String::new();
    push_in_class(first, &mut spelt);
    if first < last {
        spelt.push('-');
        push_in_class(last, &mut spelt);
    }
    spelt
}

fn push_in_class(character: char, spelt: &mut String) {
    match character {
        '\n' | '\r' | '\t' => spelt.extend(character.escape_default()),
        '\\' | '[' | ']' | '^' | '-' | '&' | '~' => spelt.extend(['\\', character]),
        ' '..='~' => spelt.push(character),
        '\0'..='\u{ff}' => _ = write!(spelt, "\\x{:02X}", u32::from(character)),
        '\u{100}'..='\u{ffff}' => _ = write!(spelt, "\\u{:04X}", u32::from(character)),
        _ => _ = write!(spelt, "\\u{{{:X}}}", u32::from(character)),
    }
}

/// Whether a blank line comes before the offset `at` of `file`.
pub(crate) fn is_set_apart(file: &File, at: usize) -> bool {
    let before = &file.text[..at];
    before[before.trim_end().len()..].matches('\n').nth(1).is_some()
}
