//! Patterns as they are built, before the classes of characters are known.

use super::classes::{CharacterSet, partition};
use super::{Mistake, regex};
use crate::syntax::{Case, Terminal};
use pwd_core::table::{Lexicon, Pattern, PatternId};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use std::collections::HashMap;

/// The most levels in a pattern, with the tokens that it names written out: derivatives recurse.
const MAX_DEPTH: u32 = 256;
/// The most parts in such a pattern: each name can double it.
const MAX_SIZE: u32 = 200_000;

/// Interned patterns. Until [`Self::finish`], a `Classes` pattern holds one index into `sets`.
#[derive(Default)]
pub(super) struct Patterns {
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
    pub fn terminal(&mut self, terminal: &Terminal) -> Result<PatternId, Mistake> {
        let pattern = match terminal {
            Terminal::Literal { text, case } => self.literal(text, *case),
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
        let characters = text.chars().map(|character| self.character(character, case)).collect();
        self.sequence(characters)
    }

    pub fn character(&mut self, character: char, case: Case) -> PatternId {
        if let Some(&pattern) = self.characters.get(&(character, case)) {
            return pattern;
        }
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
        match case {
            Case::Exact => {}
            Case::Any => class.case_fold_simple(),
            Case::AnyAscii => {
                for variant in [character.to_ascii_lowercase(), character.to_ascii_uppercase()] {
                    class.push(ClassUnicodeRange::new(variant, variant));
                }
            }
        }
        let pattern = self.class(&class);
        self.characters.insert((character, case), pattern);
        pattern
    }

    pub fn class(&mut self, class: &ClassUnicode) -> PatternId {
        self.set(class.iter().map(|range| (range.start().into(), range.end().into())).collect())
    }

    pub fn set(&mut self, set: CharacterSet) -> PatternId {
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
