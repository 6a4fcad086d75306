//! Writes terms and classes of characters in the grammar language.

use crate::hash::Map;
use crate::lexer::Terms;
use crate::table::{ClassId, Encoding, Lexicon, Pattern};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Write;
use pwd_core::bytes;

pub(super) struct PatternWriter<'a> {
    pub lexicon: &'a Lexicon,
    pub terms: &'a Terms,
    /// The terms that are written by the name of a token.
    pub parts: &'a Map<u32, Option<String>>,
}

impl PatternWriter<'_> {
    /// `term` as one item or pattern: a raw string, unless it needs `&`, `-` or a name.
    pub fn pattern(&self, term: u32) -> String {
        if let Some(Some(name)) = self.parts.get(&term) {
            return name.clone();
        }
        if let Some(regex) = self.regex(term, false) {
            return self.raw_string(&regex);
        }
        let joined = |parts: &[u32], between: &str| {
            let parts: Vec<String> = parts.iter().map(|&part| self.pattern(part)).collect();
            format!("({})", parts.join(between))
        };
        match self.terms.shape(term) {
            Pattern::Classes(classes) => self.class_item(&classes),
            Pattern::Sequence(parts) => joined(&parts, " "),
            Pattern::Union(parts) => joined(&parts, " | "),
            Pattern::Intersection(parts) => joined(&parts, " & "),
            Pattern::Lazy(_) | Pattern::Recursion(_) | Pattern::End => {
                unreachable!("a standalone lexer is not printed from terms")
            }
            Pattern::Complement(inner) => {
                format!("({} - {})", self.raw_string("(?s).*"), self.pattern(inner))
            }
            Pattern::Repeat { pattern, min, max } => {
                let max = max.map_or(String::new(), |max| format!("={max}"));
                format!("({}[{min}..{max}])", self.pattern(pattern))
            }
        }
    }

    /// One character of `classes`, as an item.
    pub fn class_item(&self, classes: &[ClassId]) -> String {
        self.raw_string(&self.class(classes))
    }

    /// The one character of `classes`, if they have no other.
    pub fn only_character(&self, classes: &[ClassId]) -> Option<char> {
        match self.ranges(|class| classes.contains(&class))[..] {
            [(first, last)] if first == last => Some(first),
            _ => None,
        }
    }

    /// Whether `term`, which is a literal's, matches more than one text.
    pub fn ignores_case(&self, term: u32) -> bool {
        match self.terms.shape(term) {
            Pattern::Classes(classes) => self.only_character(&classes).is_none(),
            Pattern::Sequence(parts) => parts.iter().any(|&part| self.ignores_case(part)),
            Pattern::Repeat { pattern, .. } => self.ignores_case(pattern),
            _ => true,
        }
    }

    /// `term` as a regular expression, which `is_operand` of a repetition or not.
    fn regex(&self, term: u32, is_operand: bool) -> Option<String> {
        let all = |parts: &[u32]| -> Option<Vec<String>> {
            parts.iter().map(|&part| self.regex(part, false)).collect()
        };
        let bare = match self.terms.shape(term) {
            _ if matches!(self.parts.get(&term), Some(Some(_))) => return None,
            _ if term == Terms::EMPTY => String::new(),
            _ if term == Terms::ANYTHING => "(?s:.)*".into(),
            Pattern::Classes(classes) => return Some(self.class(&classes)),
            Pattern::Union(parts) => return Some(format!("({})", all(&parts)?.join("|"))),
            Pattern::Sequence(parts) => all(&parts)?.concat(),
            Pattern::Repeat { pattern, min, max } => {
                let bounds = match (min, max) {
                    (0, None) => "*".into(),
                    (1, None) => "+".into(),
                    (0, Some(1)) => "?".into(),
                    (_, None) => format!("{{{min},}}"),
                    (_, Some(max)) => format!("{{{min},{max}}}"),
                };
                self.regex(pattern, true)? + &bounds
            }
            _ => return None,
        };
        Some(if is_operand { format!("({bare})") } else { bare })
    }

    fn class(&self, classes: &[ClassId]) -> String {
        if let Some(only) = self.only_character(classes) {
            return self.escaped(only);
        }
        let inside = self.ranges(|class| classes.binary_search(&class).is_ok());
        let outside = self.ranges(|class| classes.binary_search(&class).is_err());
        let (mut text, ranges) = match (inside.len(), outside.len()) {
            (0, _) => return r"[^\s\S]".into(),
            (_, 0) => return "(?s:.)".into(),
            (inner, outer) if outer < inner => (String::from("[^"), outside),
            _ => (String::from("["), inside),
        };
        for (first, last) in ranges {
            text += &self.escaped(first);
            if first < last {
                _ = write!(text, "-{}", self.escaped(last));
            }
        }
        text + "]"
    }

    /// The characters of the chosen classes, as ranges that do not touch.
    fn ranges(&self, is_chosen: impl Fn(ClassId) -> bool) -> Vec<(char, char)> {
        let mut ranges: Vec<(char, char)> = Vec::new();
        let mut is_open = false;
        for (index, &(first, class)) in self.lexicon.runs.iter().enumerate() {
            let end = self.lexicon.runs.get(index + 1).map_or(0x11_0000, |next| next.0);
            let last = char::from_u32(end - 1).unwrap_or('\u{d7ff}');
            match ranges.last_mut() {
                _ if !is_chosen(class) => {}
                Some(range) if is_open => range.1 = last,
                _ => ranges.push((char::from_u32(first).unwrap_or('\u{e000}'), last)),
            }
            is_open = is_chosen(class);
        }
        if self.is_bytes() {
            let nearest = |it: char| bytes::character_of(bytes::byte_of(it));
            ranges.iter_mut().for_each(|range| *range = (nearest(range.0), nearest(range.1)));
        }
        ranges
    }

    pub fn is_bytes(&self) -> bool {
        self.lexicon.encoding == Encoding::Bytes
    }

    fn escaped(&self, character: char) -> String {
        match self.is_bytes() && !character.is_ascii() {
            true => format!("\\x{:02x}", bytes::byte_of(character)),
            false => escaped(character),
        }
    }

    pub fn raw_string(&self, regex: &str) -> String {
        let flags = if self.is_bytes() { "(?-u)" } else { "" };
        if regex.is_empty() { "\"\"".into() } else { format!("r\"{flags}{regex}\"") }
    }
}

/// `character` as a regular expression has it, inside a class or outside.
fn escaped(character: char) -> String {
    match character {
        '\n' | '\r' | '\t' => character.escape_default().to_string(),
        '\\' | '.' | '+' | '*' | '?' | '(' | ')' | '|' | '[' | ']' | '{' | '}' | '^' | '$'
        | '&' | '-' | '~' => {
            format!("\\{character}")
        }
        '"' => r"\x22".into(),
        ' '..='~' => character.into(),
        _ => format!("\\u{{{:x}}}", u32::from(character)),
    }
}

/// `text`, which may be widened bytes, as a literal.
pub(super) fn quoted(text: &str, is_bytes: bool) -> String {
    if is_bytes { bytes::literal(text) } else { format!("{text:?}") }
}
