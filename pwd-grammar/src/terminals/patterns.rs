//! Patterns as they are built, before the classes of characters are known.

use super::classes::{CharacterSet, partition};
use super::{Mistake, regex};
use crate::syntax::{Case, Terminal};
use pwd_core::bytes;
use pwd_core::table::{Encoding, Lexicon, Pattern, PatternId};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use regex_syntax::utf8::Utf8Sequences;
use std::borrow::Cow;
use std::collections::HashMap;

/// The most levels in a pattern, with the tokens that it names written out: derivatives recurse.
const MAX_DEPTH: u32 = 256;
/// The most parts in such a pattern: each name can double it.
const MAX_SIZE: u32 = 200_000;

/// Interned patterns. Until [`Self::finish`], a `Classes` pattern holds one index into `sets`.
#[derive(Default)]
pub(super) struct Patterns {
    pub is_bytes: bool,
    patterns: Vec<Pattern>,
    extents: Vec<Extent>,
    ids: HashMap<Pattern, PatternId>,
    sets: Vec<CharacterSet>,
    set_patterns: HashMap<CharacterSet, PatternId>,
    characters: HashMap<(char, Case), PatternId>,
}

#[derive(Clone, Copy)]
struct Extent {
    depth: u32,
    size: u32,
    needs_order: bool,
    /// Whether it has an intersection or a complement, which have no order.
    compares: bool,
}

impl Patterns {
    pub fn new(encoding: Encoding) -> Self {
        Self { is_bytes: encoding == Encoding::Bytes, ..Self::default() }
    }

    pub fn terminal(&mut self, terminal: &Terminal) -> Result<PatternId, Mistake> {
        let pattern = match terminal {
            Terminal::Literal { case: Case::Bytes, .. } if !self.is_bytes => {
                return Err(Mistake::new("this grammar reads text, not bytes", regex::NEEDS_BYTES));
            }
            Terminal::Literal { text, case: Case::Any } if self.is_bytes && has_wide_case(text) => {
                let message = "in a `#[bytes]` grammar, `i` is only for the letters of ASCII";
                return Err(Mistake::new(message, "write a pattern that begins with `(?i)`"));
            }
            Terminal::Literal { text, case } => self.literal(text, *case),
            Terminal::Prose(_) => self.set(Vec::new()),
            Terminal::Regex(source) => regex::translate(source, self)?,
            &Terminal::Range(first, last) => {
                self.class(&ClassUnicode::new([ClassUnicodeRange::new(first, last)]))
            }
        };
        self.within_limits(pattern)
    }

    pub fn within_limits(&self, pattern: PatternId) -> Result<PatternId, Mistake> {
        let Extent { depth, size, needs_order, compares } = self.extents[pattern as usize];
        if needs_order && compares {
            return Err(Mistake::new(
                "a pattern with `lazy`, `eof` or recursion cannot also have `&`, `-` or `until`",
                r#"the tokens that it names count too; write `lazy<r"(?s)."*> x` for `until x`"#,
            ));
        }
        let message = if depth > MAX_DEPTH {
            format!("this pattern is nested more than {MAX_DEPTH} levels deep")
        } else if size > MAX_SIZE {
            format!("this pattern has more than {MAX_SIZE} parts")
        } else {
            return Ok(pattern);
        };
        Err(Mistake::new(message, "the tokens that it names count too; make a part of it a rule"))
    }

    pub fn literal(&mut self, text: &str, case: Case) -> PatternId {
        let text = as_read(text, case, self.is_bytes);
        let characters = text.chars().map(|character| self.character(character, case)).collect();
        self.sequence(characters)
    }

    pub fn character(&mut self, character: char, case: Case) -> PatternId {
        if let Some(&pattern) = self.characters.get(&(character, case)) {
            return pattern;
        }
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
        match case {
            Case::Exact | Case::Bytes => {}
            Case::Any if !self.is_bytes => class.case_fold_simple(),
            Case::Any | Case::AnyAscii => {
                for variant in [character.to_ascii_lowercase(), character.to_ascii_uppercase()] {
                    class.push(ClassUnicodeRange::new(variant, variant));
                }
            }
        }
        let pattern = self.set(ranges_of(&class));
        self.characters.insert((character, case), pattern);
        pattern
    }

    /// With bytes, this is the UTF-8 of its characters.
    pub fn class(&mut self, class: &ClassUnicode) -> PatternId {
        if !self.is_bytes || class.is_ascii() || class.ranges().is_empty() {
            return self.set(ranges_of(class));
        }
        let mut ways = Vec::new();
        for sequence in class.iter().flat_map(|it| Utf8Sequences::new(it.start(), it.end())) {
            let each = sequence.as_slice().iter().map(|it| self.byte_class([(it.start, it.end)]));
            let parts = each.collect();
            ways.push(self.sequence(parts));
        }
        self.union(ways)
    }

    /// One byte in any of `ranges`, which are in rising order.
    pub fn byte_class(&mut self, ranges: impl IntoIterator<Item = (u8, u8)>) -> PatternId {
        let wide = |byte: u8| u32::from(bytes::character_of(byte));
        self.set(ranges.into_iter().map(|(first, last)| (wide(first), wide(last))).collect())
    }

    pub fn set(&mut self, mut set: CharacterSet) -> PatternId {
        // The characters that stand for no byte go with the nearest that does. Or else they would
        // be a class that patterns could match and no input could hold.
        for (first, last) in set.iter_mut().filter(|_| self.is_bytes) {
            *first = if *first == bytes::FIRST.into() { 0x80 } else { *first };
            *last = if *last == bytes::LAST.into() { char::MAX.into() } else { *last };
        }
        if let Some(&pattern) = self.set_patterns.get(&set) {
            return pattern;
        }
        let pattern = self.intern(Pattern::Classes(vec![self.sets.len() as u32]));
        self.sets.push(set.clone());
        self.set_patterns.insert(set, pattern);
        pattern
    }

    pub fn sequence(&mut self, parts: Vec<PatternId>) -> PatternId {
        if let [only] = parts[..] { only } else { self.intern(Pattern::Sequence(parts)) }
    }

    pub fn union(&mut self, parts: Vec<PatternId>) -> PatternId {
        if let [only] = parts[..] { only } else { self.intern(Pattern::Union(parts)) }
    }

    pub fn both(&mut self, first: PatternId, second: PatternId) -> PatternId {
        self.intern(Pattern::Intersection(vec![first, second]))
    }

    pub fn except(&mut self, first: PatternId, second: PatternId) -> PatternId {
        let others = self.intern(Pattern::Complement(second));
        self.both(first, others)
    }

    pub fn repeat(&mut self, pattern: PatternId, min: u32, max: Option<u32>) -> PatternId {
        self.intern(Pattern::Repeat { pattern, min, max })
    }

    pub fn lazy(&mut self, repetition: PatternId) -> PatternId {
        self.intern(Pattern::Lazy(repetition))
    }

    pub fn end(&mut self) -> PatternId {
        self.intern(Pattern::End)
    }

    /// The pattern of the declaration `index`, inside itself. It waits for [`Self::close_recursions`].
    pub fn recursion(&mut self, index: usize) -> PatternId {
        self.intern(Pattern::Recursion(index as u32))
    }

    /// `wholes` has the pattern of each declaration, unless that has a mistake.
    pub fn close_recursions(&mut self, wholes: &[Option<PatternId>]) {
        for pattern in &mut self.patterns {
            if let Pattern::Recursion(index) = *pattern {
                *pattern = wholes[index as usize].map_or(Pattern::End, Pattern::Recursion);
            }
        }
    }

    /// The texts that end with a match of `last`, and in which no match ends earlier.
    pub fn until(&mut self, last: PatternId) -> PatternId {
        let any = self.set(vec![(0, char::MAX.into())]);
        let anything = self.repeat(any, 0, None);
        let reached = self.sequence(vec![anything, last]);
        let passed = self.sequence(vec![anything, last, any, anything]);
        self.except(reached, passed)
    }

    /// Finds the classes, and hands them and the patterns over. Ids stay as they are.
    pub fn finish(mut self, lexicon: &mut Lexicon) {
        let mut partition = partition(&self.sets);
        for pattern in &mut self.patterns {
            if let Pattern::Classes(classes) = pattern {
                *classes = std::mem::take(&mut partition.members[classes[0] as usize]);
            }
        }
        lexicon.patterns = self.patterns;
        lexicon.runs = partition.runs;
        lexicon.class_count = partition.class_count;
    }

    fn intern(&mut self, pattern: Pattern) -> PatternId {
        if let Some(&id) = self.ids.get(&pattern) {
            return id;
        }
        let id = self.patterns.len() as PatternId;
        self.extents.push(self.measure(&pattern));
        self.patterns.push(pattern.clone());
        self.ids.insert(pattern, id);
        id
    }

    fn measure(&self, pattern: &Pattern) -> Extent {
        let compares = matches!(pattern, Pattern::Intersection(_) | Pattern::Complement(_));
        let own = Extent { depth: 1, size: 1, needs_order: pattern.needs_order(), compares };
        pattern.parts().iter().map(|&part| self.extents[part as usize]).fold(own, |whole, part| {
            Extent {
                depth: whole.depth.max(part.depth + 1),
                size: whole.size.saturating_add(part.size),
                needs_order: whole.needs_order || part.needs_order,
                compares: whole.compares || part.compares,
            }
        })
    }
}

/// A literal as the parser sees it.
pub(super) fn as_read(text: &str, case: Case, is_bytes: bool) -> Cow<'_, str> {
    if is_bytes && case != Case::Bytes { bytes::widen(text.as_bytes()) } else { text.into() }
}

fn ranges_of(class: &ClassUnicode) -> CharacterSet {
    class.iter().map(|range| (range.start().into(), range.end().into())).collect()
}

/// Whether `text` has a letter past ASCII that has another case.
fn has_wide_case(text: &str) -> bool {
    text.chars().any(|it| !it.is_ascii() && (it.is_lowercase() || it.is_uppercase()))
}
