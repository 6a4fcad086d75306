//! Writes tokens, alternatives and readings as a grammar's author knows them.

use super::Example;
use super::shape::Shape;
use crate::model::Model;
use crate::witness::Tree;
use pwd_core::bytes;
use pwd_core::json::Quoted;
use pwd_core::table::{
    Alphabet, AlternativeId, Body, END, Encoding, Gap, Guard, Lexicon, Matcher, Role, Slot, SlotId,
    SymbolId, Table, TokenId,
};
use std::ops::Range;

/// How deep groups and readings are written out, and how many items or choices of each.
const DEEPEST: usize = 3;
const MOST_PARTS: usize = 12;

/// For each letter, how little it is wanted in an example.
pub(crate) fn oddness(table: &Table, model: &Model) -> Vec<u8> {
    let lexicon = &table.lexicon;
    let mut of_token = vec![3; lexicon.tokens.len()];
    if lexicon.alphabet == Alphabet::Characters {
        for (oddness, characters) in [(2, ' '..='~'), (1, '0'..='9'), (0, 'a'..='z')] {
            characters.for_each(|it| of_token[1 + lexicon.class_of(it) as usize] = oddness);
        }
    }
    // The others are hard to write a text for, or need Rust that the command cannot run.
    let is_plain =
        |it: &&Matcher| it.via.is_none() && it.condition.is_none() && it.lookahead.is_none();
    for token in lexicon.matchers.iter().filter(is_plain).filter_map(|it| it.token) {
        of_token[token as usize] = 0;
    }
    let of_letter = |letter| {
        of_token[model.letters.token(letter) as usize]
            + u8::from(model.letters.gap(letter) == Gap::Broken)
    };
    (0..).take(model.letters.count()).map(of_letter).collect()
}

/// With no lexer, the runs of characters that an input can have, in rising order, with their tokens.
fn runs(lexicon: &Lexicon) -> Vec<(u32, u32, TokenId)> {
    if lexicon.encoding == Encoding::Bytes {
        let token = |byte| 1 + lexicon.class_of(bytes::character_of(byte));
        return (0..=u8::MAX).map(|byte| (byte.into(), byte.into(), token(byte))).collect();
    }
    let lasts = lexicon.runs.iter().skip(1).map(|run| run.0 - 1).chain([char::MAX.into()]);
    lexicon.runs.iter().zip(lasts).map(|(&(first, class), last)| (first, last, 1 + class)).collect()
}

/// With no lexer, the most readable character that is `token`.
fn character(lexicon: &Lexicon, token: TokenId) -> char {
    let firsts = runs(lexicon).into_iter().filter_map(|(first, ..)| match lexicon.encoding {
        Encoding::Bytes => Some(bytes::character_of(first as u8)),
        _ => char::from_u32(first),
    });
    let mut all = ('a'..='z').chain('0'..='9').chain(' '..='~').chain(firsts);
    all.find(|&it| 1 + lexicon.class_of(it) == token).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// A literal as its text, and any other token by its name.
pub(super) fn tokens(table: &Table, tokens: impl Iterator<Item = TokenId>) -> String {
    let lexicon = &table.lexicon;
    let of = |token: &TokenId| &lexicon.tokens[*token as usize];
    let text = |token: TokenId| {
        let mut readings = of(&token).readings.iter().map(of).chain([of(&token)]);
        readings.find_map(|it| it.literal.as_deref()).unwrap_or(&of(&token).name)
    };
    let line: String = match lexicon.alphabet {
        Alphabet::Characters => tokens.map(|token| character(lexicon, token)).collect(),
        _ => Vec::from_iter(tokens.map(text)).join(" "),
    };
    let shown = |it: char| if it.is_control() { it.escape_debug().to_string() } else { it.into() };
    line.chars().map(shown).collect()
}

/// A token as it is written in a rule.
pub(super) fn token(table: &Table, token: TokenId) -> String {
    match table.lexicon.alphabet {
        Alphabet::Characters => match character(&table.lexicon, token) {
            wide if table.lexicon.encoding == Encoding::Bytes && bytes::is_wide(wide) => {
                format!(r#"b"\x{:02x}""#, bytes::byte_of(wide))
            }
            plain => Quoted(&plain.to_string()).to_string(),
        },
        _ => table.lexicon.tokens[token as usize].spelling(),
    }
}

/// With no lexer, some tokens as one class of characters.
pub(super) fn class(lexicon: &Lexicon, tokens: &[TokenId]) -> String {
    let is_bytes = lexicon.encoding == Encoding::Bytes;
    let mut ranges: Vec<(u32, u32)> = Vec::new();
    for (first, last, _) in runs(lexicon).into_iter().filter(|run| tokens.contains(&run.2)) {
        match ranges.last_mut() {
            Some(range) if range.1 + 1 == first => range.1 = last,
            _ => ranges.push((first, last)),
        }
    }
    let end = |code: u32| match char::from_u32(code) {
        Some(plain) if plain.is_ascii_alphanumeric() || "_ ".contains(plain) => plain.to_string(),
        _ if is_bytes => format!("\\x{code:02x}"),
        _ => format!("\\x{{{code:x}}}"),
    };
    let range = |&(first, last): &(u32, u32)| match first == last {
        true => end(first),
        false => format!("{}-{}", end(first), end(last)),
    };
    let members = String::from_iter(ranges.iter().map(range));
    match ranges[..] {
        [.., (_, 0x80..)] if is_bytes => format!("r\"(?-u)[{members}]\""),
        [(first, last)] if first == last => {
            Quoted(&String::from_iter(char::from_u32(first))).to_string()
        }
        _ => format!("r\"[{members}]\""),
    }
}

pub(super) fn next_token(table: &Table, next: TokenId) -> String {
    if next == END { "the end of the input".into() } else { format!("`{}`", token(table, next)) }
}

pub(super) fn rule(table: &Table, id: AlternativeId) -> &str {
    &table.rules[table.yielded_by(id).rule as usize].name
}

/// An alternative of a rule, with its options taken or left out; or a part of one.
pub(super) fn alternative(table: &Table, id: AlternativeId) -> String {
    let name = rule(table, id);
    match table.yielded_by(id).role {
        Role::Rule => format!("`{name} = {}`", body(table, id, 0)),
        Role::Start => format!("`{name}`"),
        Role::Repetition => format!("`{}` in `{name}`", symbol(table, yields(table, id), 0)),
        _ => format!("`{}` in `{name}`", body(table, id, 0)),
    }
}

fn yields(table: &Table, id: AlternativeId) -> SymbolId {
    table.alternatives[id as usize].yields
}

fn body(table: &Table, id: AlternativeId, depth: usize) -> String {
    let either = |tokens: &[TokenId]| {
        let plain = tokens.iter().filter(|&&it| !table.lexicon.tokens[it as usize].is_tie());
        group(plain.map(|&it| token(table, it)), " | ")
    };
    match &table.alternatives[id as usize].body {
        Body::Slots(slots) if slots.is_empty() => "\"\"".into(),
        Body::Slots(slots) => list(items(table, slots, depth), " "),
        Body::Pattern { name, .. } => name.clone(),
        Body::Guard(Guard::Not(tokens)) => format!("!{}", either(tokens)),
        Body::Guard(Guard::Only(tokens)) => format!("&{}", either(tokens)),
        Body::Guard(Guard::Glued) => "~".into(),
        Body::Guard(Guard::Breaks(true)) => "&newline".into(),
        Body::Guard(Guard::Breaks(false)) => "!newline".into(),
        Body::Guard(Guard::End) => "eof".into(),
    }
}

fn items<'a>(
    table: &'a Table,
    slots: &'a [SlotId],
    depth: usize,
) -> impl Iterator<Item = String> + 'a {
    let slot = |id: &SlotId| &table.slots[*id as usize];
    slots.chunk_by(move |_, next| slot(next).joins).map(move |joined| {
        let Slot { name, symbols, .. } = slot(&joined[0]);
        match (name, &symbols[..]) {
            (Some(name), _) if joined.iter().any(|it| is_caseless(&table.lexicon, slot(it))) => {
                format!("{name}i")
            }
            (Some(name), _) => name.clone(),
            (None, [first, _, ..]) if table.nonterminal(*first).is_none() => {
                group(symbols.iter().map(|&it| token(table, it)), " | ")
            }
            (None, [first, ..]) => symbol(table, *first, depth),
            (None, []) => "...".into(),
        }
    })
}

/// With no lexer, whether `slot` is a letter of a literal, and takes more than that character.
fn is_caseless(lexicon: &Lexicon, slot: &Slot) -> bool {
    let width = || -> u32 {
        let taken = runs(lexicon).into_iter().filter(|run| slot.symbols.contains(&run.2));
        taken.map(|(first, last, _)| last - first + 1).sum()
    };
    lexicon.alphabet == Alphabet::Characters
        && slot.name.as_ref().is_some_and(|name| name.starts_with('"'))
        && width() > 1
}

fn symbol(table: &Table, id: SymbolId, depth: usize) -> String {
    let Some(nonterminal) = table.nonterminal(id) else { return token(table, id) };
    let all = (0..table.alternatives.len() as AlternativeId).filter(|&it| yields(table, it) == id);
    match nonterminal.role {
        Role::Rule | Role::Start => table.rules[nonterminal.rule as usize].name.clone(),
        Role::Token(read_as) => token(table, read_as),
        _ if depth == DEEPEST => "...".into(),
        Role::Repetition => repetition(table, all.collect(), depth),
        _ => group(all.map(|it| body(table, it, depth + 1)), " | "),
    }
}

/// A list is its first element, or a list with a separator and an element after it.
fn repetition(table: &Table, alternatives: Vec<AlternativeId>, depth: usize) -> String {
    let of = |id: &AlternativeId| &table.alternatives[*id as usize];
    let (firsts, laters): (Vec<_>, Vec<_>) =
        alternatives.iter().map(of).partition(|it| it.height_over_first > 0);
    let element = |slots: &[SlotId]| group(items(table, slots, depth + 1), " ");
    let Some(first) = firsts.first() else {
        return laters.first().map_or("...".into(), |it| element(it.slots()));
    };
    let elements = group(firsts.iter().map(|it| element(it.slots())), " | ");
    match laters.first().and_then(|it| it.slots().get(1..)?.strip_suffix(first.slots())) {
        Some(separator @ [_, ..]) => format!("{elements} ++ {}", element(separator)),
        _ if elements.ends_with('+') => format!("({elements})+"),
        _ => format!("{elements}+"),
    }
}

fn list(mut parts: impl Iterator<Item = String>, separator: &str) -> String {
    let mut shown: Vec<String> = parts.by_ref().take(MOST_PARTS).collect();
    shown.extend(parts.next().map(|_| "...".into()));
    shown.join(separator)
}

/// In parentheses, unless there is just one part.
fn group(parts: impl Iterator<Item = String>, separator: &str) -> String {
    match &Vec::from_iter(parts.take(MOST_PARTS + 1))[..] {
        [only] => only.clone(),
        parts => format!("({})", list(parts.iter().cloned(), separator)),
    }
}

/// The sentence, the rule and its two readings.
pub(super) fn ambiguity(table: &Table, example: &Example, shape: Shape) -> String {
    let [a, b] = &example.readings.both;
    let writer = Writer { table, example };
    let both = match shape {
        Shape::Operators => [writer.operands(a, b), writer.operands(b, a)],
        _ => [writer.reading(a, b, 0), writer.reading(b, a, 0)],
    };
    let ways = match both {
        [a, b] if a == b => format!("as `{a}` in more than one way"),
        [a, b] => format!("as `{a}` or as `{b}`"),
    };
    let sentence = match writer.text(0..example.sentence.lexemes.len()) {
        text if text.is_empty() => "the empty input".into(),
        text => format!("`{text}`"),
    };
    let name = a.alternative.map_or("", |id| rule(table, id));
    format!("{sentence} is ambiguous: `{name}` can be read {ways}")
}

struct Writer<'a> {
    table: &'a Table,
    example: &'a Example,
}

impl Writer<'_> {
    fn tokens(&self, letters: Range<usize>) -> impl Iterator<Item = TokenId> {
        let lexemes = self.example.sentence.lexemes.iter();
        lexemes.take(letters.end).skip(letters.start).map(|lexeme| lexeme.token)
    }

    fn text(&self, letters: Range<usize>) -> String {
        tokens(self.table, self.tokens(letters))
    }

    /// The text, with parentheses around the operand that `other` does not have.
    fn operands(&self, tree: &Tree, other: &Tree) -> String {
        let is_own = |it: &&Tree| other.descendants().all(|node| node.letters != it.letters);
        let Range { start, end } = tree.descendants().find(is_own).unwrap_or(tree).letters;
        let (before, after) = (tree.letters.start..start, end..tree.letters.end);
        let parts = [self.text(before), format!("({})", self.text(start..end)), self.text(after)];
        let gap = if self.table.lexicon.alphabet == Alphabet::Characters { "" } else { " " };
        Vec::from_iter(parts.into_iter().filter(|it| !it.is_empty())).join(gap)
    }

    /// As a `Tree` prints, with brackets for a group or repetition. What `other` has too is folded.
    fn reading(&self, tree: &Tree, other: &Tree, depth: usize) -> String {
        let Some(id) = tree.alternative else { return self.flat(tree.letters.clone()) };
        if let Role::Token(read_as) = self.table.yielded_by(id).role {
            return token(self.table, read_as);
        }
        let is_common =
            |it: &Tree| (it.alternative, &it.letters) == (tree.alternative, &tree.letters);
        let has_rules = tree.descendants().skip(1).any(|it| it.rule(self.table).is_some());
        // A group is no node, so to fold it would show the tokens of its rules as its parent's.
        let is_flat = (tree.rule(self.table).is_some() || !has_rules)
            && (depth >= DEEPEST || depth > 0 && other.descendants().skip(1).any(is_common));
        let inside = match is_flat || tree.children.is_empty() {
            // One text, as in the parser's error, since a row of tokens would pass for its children.
            true if has_rules && tree.letters.len() > 1 => self.folded(tree.letters.clone()),
            true => self.flat(tree.letters.clone()),
            false => {
                let parts =
                    self.parts(tree).into_iter().map(|it| self.reading(it, other, depth + 1));
                list(parts.filter(|it| !it.is_empty()), " ")
            }
        };
        match self.table.yielded_by(id).role {
            Role::Rule if inside.is_empty() => format!("({})", rule(self.table, id)),
            Role::Rule => format!("({} {inside})", rule(self.table, id)),
            _ if depth > 0 && (inside.is_empty() || is_flat || tree.children.is_empty()) => inside,
            _ => format!("[{inside}]"),
        }
    }

    /// Its children; for a repetition, those of all its elements.
    fn parts<'t>(&self, mut tree: &'t Tree) -> Vec<&'t Tree> {
        let goes_on = |id: AlternativeId| {
            self.table.yielded_by(id).role == Role::Repetition
                && self.table.alternatives[id as usize].height_over_first == 0
        };
        let mut parts = Vec::new();
        while let [before, later @ ..] = &tree.children[..]
            && tree.alternative.is_some_and(goes_on)
        {
            parts.extend(later.iter().rev());
            tree = before;
        }
        parts.extend(tree.children.iter().rev());
        parts.reverse();
        parts
    }

    fn folded(&self, letters: Range<usize>) -> String {
        if self.table.lexicon.alphabet == Alphabet::Characters {
            return self.flat(letters);
        }
        Quoted(&list(letters.map(|at| self.text(at..at + 1)), " ")).to_string()
    }

    fn flat(&self, letters: Range<usize>) -> String {
        let lexicon = &self.table.lexicon;
        if lexicon.alphabet != Alphabet::Characters {
            return list(self.tokens(letters).map(|it| token(self.table, it)), " ");
        }
        let text: String = self.tokens(letters).map(|it| character(lexicon, it)).collect();
        if text.is_empty() { text } else { Quoted(&text).to_string() }
    }
}
