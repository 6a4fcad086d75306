//! Writes a grammar that was read from ABNF, with the comments of its file.

use super::{Branch, Bytes, Comment, Declaration, Document, Part, Printed, spell};
use crate::diagnostic::{Place, Report, lints};
use crate::files::File;
use crate::syntax::{Alternative, Case, Grammar, Item, ItemKind, Rule, Terminal};
use pwd_core::table::Encoding;
use std::collections::{HashMap, HashSet};

/// `grammar` must have been read from `file`.
pub fn abnf(grammar: &Grammar, file: &File) -> Printed {
    let is_prose = |item: &Item| matches!(item.kind, ItemKind::Terminal(Terminal::Prose(_)));
    // Prose is written as the item `error`, which a rule of that name would hide.
    let has_prose = grammar.rules.iter().flat_map(Rule::items).any(is_prose);
    let mut taken: HashSet<String> = has_prose.then(|| "error".into()).into_iter().collect();
    let names = grammar.rules.iter().map(|rule| {
        let mut name = rule.name.text.replace('-', "_");
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        (rule.name.text.as_str(), spell::name(&name))
    });
    let writer = Writer { names: names.collect(), file };
    let mut declarations = vec![Declaration {
        attributes: vec![format!("#[allow({})]", lints::UNUSED_RULE)],
        head: format!("pub grammar {}", name_of(file)),
        ..Declaration::default()
    }];
    if grammar.encoding == Encoding::Bytes {
        declarations[0].attributes.push("#[bytes]".into());
    }
    let mut was_built_in = false;
    for (index, rule) in grammar.rules.iter().enumerate() {
        let mut declaration = writer.declaration(rule, index == 0);
        let is_built_in = declaration.bytes.is_empty();
        declaration.begins_section = index == 0 || (is_built_in && !was_built_in);
        was_built_in = is_built_in;
        declarations.push(declaration);
    }
    Document { declarations, comments: comments(grammar, file) }.print()
}

struct Writer<'a> {
    names: HashMap<&'a str, String>,
    file: &'a File,
}

impl Writer<'_> {
    fn declaration(&self, rule: &Rule, is_first: bool) -> Declaration {
        let mut bytes = bytes_of(&rule.name.place);
        let mut branches = self.branches(&rule.alternatives);
        // All the parts of a core rule have the place of its first use, and must draw no comment.
        let mut is_built_in = false;
        for branch in branches.iter_mut().filter(|branch| branch.bytes == bytes) {
            (branch.bytes.end, is_built_in) = (bytes.start, true);
        }
        if is_built_in {
            bytes.end = bytes.start;
        }
        let visibility = if is_first { "pub " } else { "" };
        Declaration {
            is_set_apart: !is_built_in
                && spell::is_set_apart(self.file, bytes.start - self.file.start),
            head: format!("{visibility}{}", self.names[&rule.name.text[..]]),
            bytes,
            branches,
            ..Declaration::default()
        }
    }

    fn branches(&self, alternatives: &[Alternative]) -> Vec<Branch> {
        let branch = |alternative: &Alternative| {
            let parts = alternative.items.iter().map(|item| self.part(item)).collect();
            Branch::new(parts, &bytes_of(&alternative.place))
        };
        alternatives.iter().map(branch).collect()
    }

    fn part(&self, item: &Item) -> Part {
        let bytes = &bytes_of(&item.place);
        let operand = |item: &Item| Part::whole(vec![self.part(item)], bytes);
        match &item.kind {
            ItemKind::Terminal(written) => Part::word(terminal(written), bytes),
            ItemKind::Reference { name, .. } => {
                Part::word(self.names.get(&name.text[..]).unwrap_or(&name.text), bytes)
            }
            ItemKind::Group(alternatives) => Part::group(self.branches(alternatives), bytes),
            ItemKind::Optional(item) => operand(item).between("", "?"),
            ItemKind::Repeat { item, min, max, separator: None } => {
                operand(item).between("", &suffix(*min, *max))
            }
            ItemKind::Repeat { item, min, max, separator: Some(comma) } => {
                let comma = self.part(&comma.item);
                if let (0 | 1, None) = (min, max) {
                    let sign = Part::word(if *min == 0 { "**" } else { "++" }, bytes);
                    return Part::whole(vec![operand(item), sign, comma], bytes);
                }
                let more = Part::whole(vec![comma, self.part(item)], bytes);
                let more = more.between("", &suffix(min.saturating_sub(1), max.map(|max| max - 1)));
                let list = Part::whole(vec![self.part(item), more], bytes);
                list.between("", if *min == 0 { "?" } else { "" })
            }
            other => unreachable!("ABNF has no {other:?}"),
        }
    }
}

fn suffix(min: u32, max: Option<u32>) -> String {
    match (min, max) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (_, None) => format!("[{min}..]"),
        (_, Some(max)) if min == max => format!("[{min}]"),
        (_, Some(max)) => format!("[{min}..={max}]"),
    }
}

fn terminal(terminal: &Terminal) -> String {
    match terminal {
        Terminal::Prose(text) => {
            format!("error /* {} */", text.replace("*/", "* /").replace("/*", "/ *"))
        }
        Terminal::Literal { text, case: Case::Bytes } => pwd_core::bytes::literal(text),
        Terminal::Literal { text, case: Case::Exact } => spell::literal(text),
        // In Unicode these two letters have a third form each, which ABNF does not match.
        Terminal::Literal { text, case: Case::AnyAscii } if text.contains(['k', 'K', 's', 'S']) => {
            spell::regex(&format!("(?i-u){}", regex_syntax::escape(text)))
        }
        Terminal::Literal { text, .. } => spell::literal(text) + "i",
        Terminal::Regex(source) => spell::regex(source),
        Terminal::Range(first, last) => {
            let [first, last] = [first, last].map(|it| match it {
                '"' => "\"".to_owned(),
                _ => it.escape_default().to_string(),
            });
            format!("'{first}'..='{last}'")
        }
    }
}

fn bytes_of(place: &Place) -> Bytes {
    if let Place::Bytes(bytes) = place { bytes.clone() } else { 0..0 }
}

/// `rfc-3986.abnf` gives `Rfc3986`.
fn name_of(file: &File) -> String {
    let stem = file.path.as_ref().and_then(|path| path.file_stem()).unwrap_or_default();
    let mut name = String::new();
    for word in stem.to_string_lossy().split(|it: char| !it.is_ascii_alphanumeric()) {
        let (first, rest) = word.split_at(word.len().min(1));
        name += &(first.to_uppercase() + rest);
    }
    spell::rust_name(&if name.starts_with(char::is_alphabetic) {
        name
    } else {
        format!("Abnf{name}")
    })
}

fn comments(grammar: &Grammar, file: &File) -> Vec<Comment> {
    let is_bytes = grammar.encoding == Encoding::Bytes;
    let (_, found) = crate::abnf::read(file, is_bytes, &mut Report::default());
    let comments = found.into_iter().map(|found| {
        let text = &file.text[found.bytes.clone()];
        let gap = if text.starts_with(';') { "" } else { " " };
        let inside = format!("{gap}{}", text.trim_start_matches(';'));
        let mut comment = Comment::written(file, found.bytes.start, &inside);
        comment.is_trailing |= found.ends_rule;
        comment
    });
    comments.collect()
}
