//! What an error can say of the two things that a published grammar leaves to its reader: prose, and
//! whether its numbers are characters or octets.

use super::{Error, ErrorKind};
use crate::engine::Prospect;
use crate::table::{Alphabet, Encoding, Gap};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

const NEEDS_BYTES: &str = "the grammar seems to count in octets, but text is read as characters: \
                           read the input as bytes, with `--bytes` or a `ByteGrammar`";

impl Error {
    /// Adds to a rejection by a grammar with no lexer.
    pub(super) fn with_abnf_hints(self, prospect: &mut Prospect<'_>, text: &str) -> Self {
        let lexicon = &prospect.cache.language().table.lexicon;
        if lexicon.alphabet != Alphabet::Characters {
            return self;
        }
        let at = self.span().start;
        let wants_octet =
            lexicon.encoding == Encoding::TextOrOctets && wants_octet(prospect, text, at);
        let error = self.naming(&prose(prospect));
        if wants_octet { error.with_help(NEEDS_BYTES.into()) } else { error }
    }

    fn naming(mut self, prose: &[String]) -> Self {
        if prose.is_empty() {
            return self;
        }
        let names = Vec::from_iter(prose.iter().map(|name| format!("`{name}`"))).join(" or ");
        let why = format!("{names} could stand here, but the grammar does not define that");
        if !self.0.expected.is_empty() {
            return self.with_note(why);
        }
        self.0.kind = ErrorKind::Syntax;
        self.0.report.message += &format!(": only {why}");
        self
    }
}

/// The prose and the undefined names that could come next. They are slots for the token `error`.
fn prose(prospect: &mut Prospect<'_>) -> Vec<String> {
    let token = prospect.cache.language().table.lexicon.error;
    let Some(token) = token.filter(|&token| prospect.can_take(token, Gap::Glued)) else {
        return Vec::new();
    };
    let mut names = prospect.names_of(&[token], Gap::Glued);
    let slots = prospect.cache.language().table.slots.iter().filter(|it| it.symbols == [token]);
    names.retain(|name| slots.clone().any(|slot| slot.name.as_ref() == Some(name)));
    names
}

/// Whether the first byte of the character at `at` would do where the character does not; or a
/// character up to U+00FF has been taken for the first byte of several.
fn wants_octet(prospect: &mut Prospect<'_>, text: &str, at: usize) -> bool {
    let mut takes = |character: char| {
        let token = prospect.cache.language().token_of(character);
        prospect.can_take(token, Gap::Glued)
    };
    let (before, rest) = text.split_at(at);
    let is_lead = before.ends_with(|last| ('\u{c2}'..='\u{f4}').contains(&last));
    rest.bytes().next().is_some_and(|first| !first.is_ascii() && takes(first.into()))
        || is_lead && takes('\u{a0}') && !takes('\u{c0}')
}
