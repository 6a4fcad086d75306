//! Names for a printed grammar: identifiers, all different, and none that the language keeps.

use crate::hash::{Map, Set};
use alloc::format;
use alloc::string::String;

const KEPT: &[&str] = &[
    "_", "enum", "eof", "error", "grammar", "keywords", "pub", "skip", "struct", "text", "token",
    "until", "via", "newline", "indent", "dedent", "before", "not", "nested", "if",
];

#[derive(Default)]
pub(super) struct Names {
    taken: Set<String>,
    /// For each stem, the last number that was put after it.
    numbers: Map<String, u32>,
}

impl Names {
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
