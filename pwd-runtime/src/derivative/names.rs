//! Names for a printed grammar: identifiers, all different, and none that the language keeps.

use crate::hash::{Map, Set};
use crate::table::{Closer, Lexicon, Matcher};
use alloc::format;
use alloc::string::String;

const KEPT: &[&str] = &[
    "_", "enum", "eof", "error", "grammar", "keywords", "pub", "skip", "struct", "text", "token",
    "until", "via",
];
/// These are kept only by a grammar whose lexicon may be printed with them.
const KEPT_BY_SOME: &[&str] = &["newline", "indent", "dedent", "before", "not", "nested", "if"];

pub(super) struct Names {
    taken: Set<String>,
    /// For each stem, the last number that was put after it.
    numbers: Map<String, u32>,
}

impl Names {
    pub fn new(lexicon: &Lexicon) -> Self {
        let has_more = |it: &Matcher| {
            it.lookahead.is_some()
                || it.condition.is_some()
                || matches!(it.via, Some(Closer::Nested { .. }))
        };
        let keeps_more = lexicon.layout.is_some() || lexicon.matchers.iter().any(has_more);
        let taken = KEPT_BY_SOME.iter().filter(|_| keeps_more).map(|&word| word.into());
        Self { taken: taken.collect(), numbers: Map::default() }
    }

    /// A new name, as near to `wish` as can be.
    pub fn near(&mut self, wish: &str) -> String {
        let stem: String =
            wish.chars().map(|it| if it.is_alphanumeric() { it } else { '_' }).collect();
        let mut name = stem.clone();
        while KEPT.contains(&name.as_str()) || !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(stem.clone()).or_insert(1);
            *number += 1;
            name = format!("{stem}_{number}");
        }
        name
    }
}
