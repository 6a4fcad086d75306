//! Prints the tokens of a standalone lexer.
//!
//! They are printed from the table's patterns, since a term keeps neither order nor recursion.

use super::names::Names;
use super::patterns::{PatternWriter, quoted};
use crate::hash::Map;
use crate::table::{
    Commands, Lexicon, Matcher, ModeId, Move, Pattern, PatternId, Standalone, TokenId,
};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

/// A longer part gets a name. Parts are shared, and written out could be exponential.
const LONGEST_PART: usize = 200;

/// The attribute that begins the grammar, which starts in `modes`.
pub(super) fn header(standalone: &Standalone, modes: &[ModeId]) -> String {
    let modes = if modes.is_empty() { &standalone.start } else { modes };
    let names: Vec<&str> = modes.iter().map(|&mode| &standalone.modes[mode as usize][..]).collect();
    let start = if modes == [0] { String::new() } else { format!("({})", names.join(", ")) };
    format!("#![standalone_lexer{start}]\n")
}

/// Gives the declarations, and adds the name of each token to `spellings`.
pub(super) fn declarations(
    writer: &PatternWriter<'_>,
    standalone: &Standalone,
    names: &mut Names,
    spellings: &mut Map<TokenId, String>,
) -> String {
    let Lexicon { tokens, matchers, error, .. } = writer.lexicon;
    for (id, token) in (0..)
        .zip(tokens)
        .skip(1)
        .filter(|it| Some(it.0) != *error && !writer.lexicon.is_textless(it.0))
    {
        let is_named = token.name.chars().all(|it| it.is_alphanumeric() || it == '_');
        spellings.insert(id, names.near(if is_named { &token.name } else { "literal" }));
    }
    let mut parts = Parts { writer, names, known: Map::default(), pending: Vec::new() };
    let (mut text, mut is_declared) = (String::new(), alloc::vec![false; tokens.len()]);
    for (matcher, commands) in matchers.iter().zip(&standalone.commands) {
        text += &attributes(standalone, commands);
        let name = match matcher.token {
            None if matcher.no_break => {
                _ = writeln!(text, "#[no_break] skip = {};", parts.matcher(matcher));
                continue;
            }
            Some(id) if !core::mem::replace(&mut is_declared[id as usize], true) => {
                if let Some(label) = &tokens[id as usize].label {
                    _ = write!(text, "#[label = {label:?}] ");
                }
                spellings[&id].clone()
            }
            Some(id) => {
                _ = write!(text, "#[as_token({})] ", spellings[&id]);
                parts.names.near("variant")
            }
            None if commands.more => parts.names.near("opening"),
            None => {
                text += "#[skip] ";
                parts.names.near("skipped")
            }
        };
        _ = writeln!(text, "token {name} = {};", parts.matcher(matcher));
    }
    while let Some((name, pattern)) = parts.pending.pop() {
        _ = writeln!(text, "#[fragment] token {name} = {};", parts.written(pattern));
    }
    for id in (0..tokens.len() as TokenId).filter(|&id| !is_declared[id as usize]) {
        if let Some(name) = spellings.get(&id) {
            let attributes = "#[allow(unused_token)] #[fragment]";
            _ = writeln!(text, "{attributes} token {name} = {};", writer.class_item(&[]));
        }
    }
    text
}

fn attributes(standalone: &Standalone, commands: &Commands) -> String {
    let with =
        |name: &str, mode: ModeId| format!("#[{name}({})] ", standalone.modes[mode as usize]);
    let mut text = if commands.mode == 0 { String::new() } else { with("mode", commands.mode) };
    text += if commands.more { "#[more] " } else { "" };
    text.extend(commands.moves.iter().map(|step| match *step {
        Move::Push(mode) => with("push_mode", mode),
        Move::Set(mode) => with("set_mode", mode),
        Move::Pop => "#[pop_mode] ".into(),
    }));
    text
}

struct Parts<'a> {
    writer: &'a PatternWriter<'a>,
    names: &'a mut Names,
    /// How each pattern is written inside another.
    known: Map<PatternId, String>,
    /// The fragments that have a name, and no declaration yet.
    pending: Vec<(String, PatternId)>,
}

impl Parts<'_> {
    fn matcher(&mut self, matcher: &Matcher) -> String {
        let mut text = self.written(matcher.pattern);
        if let Some(crate::table::Closer::Nested { open, close }) = &matcher.via {
            let [open, close] = [open, close].map(|it| quoted(it, self.writer.is_bytes()));
            text = format!("nested {open} {close}");
        }
        if let Some(reserved) = matcher.reserved {
            _ = write!(text, " - {}", self.part(reserved));
        }
        if let Some(lookahead) = matcher.lookahead {
            let sign = if lookahead.negated { "not " } else { "" };
            _ = write!(text, " {sign}before {}", self.part(lookahead.pattern));
        }
        text
    }

    fn part(&mut self, pattern: PatternId) -> String {
        if let Some(known) = self.known.get(&pattern) {
            return known.clone();
        }
        let written = self.written(pattern);
        if written.len() > LONGEST_PART {
            return self.named(pattern);
        }
        self.known.entry(pattern).or_insert(written).clone()
    }

    /// A name is the one spelling that begins with `part`.
    fn named(&mut self, pattern: PatternId) -> String {
        if let Some(name) = self.known.get(&pattern).filter(|it| it.starts_with("part")) {
            return name.clone();
        }
        let name = self.names.near("part");
        self.known.insert(pattern, name.clone());
        self.pending.push((name.clone(), pattern));
        name
    }

    fn joined(&mut self, parts: &[PatternId], between: &str) -> String {
        let parts: Vec<String> = parts.iter().map(|&part| self.part(part)).collect();
        format!("({})", parts.join(between))
    }

    fn written(&mut self, pattern: PatternId) -> String {
        let (writer, patterns) = (self.writer, &self.writer.lexicon.patterns);
        match &patterns[pattern as usize] {
            Pattern::Classes(classes) => match writer.only_character(classes) {
                Some(only) => quoted(&String::from(only), writer.is_bytes()),
                None => writer.class_item(classes),
            },
            Pattern::Sequence(parts) => {
                let character = |&part: &PatternId| match &patterns[part as usize] {
                    Pattern::Classes(classes) => writer.only_character(classes),
                    _ => None,
                };
                match parts.iter().map(character).collect::<Option<String>>() {
                    Some(literal) => quoted(&literal, writer.is_bytes()),
                    None => self.joined(parts, " "),
                }
            }
            Pattern::Union(parts) if parts.is_empty() => writer.class_item(&[]),
            Pattern::Union(parts) => self.joined(parts, " | "),
            Pattern::Intersection(parts) => self.joined(parts, " & "),
            Pattern::Complement(inner) => {
                format!("({} - {})", writer.raw_string("(?s).*"), self.part(*inner))
            }
            Pattern::Repeat { pattern, min, max } => {
                let suffix = match (min, max) {
                    (0, Some(1)) => "?".into(),
                    (0, None) => "*".into(),
                    (1, None) => "+".into(),
                    (_, None) => format!("[{min}..]"),
                    (_, Some(max)) => format!("[{min}..={max}]"),
                };
                format!("({}{suffix})", self.part(*pattern))
            }
            Pattern::Lazy(repetition) => format!("lazy<{}>", self.written(*repetition)),
            Pattern::Recursion(whole) => self.named(*whole),
            Pattern::End => "eof".into(),
        }
    }
}
