//! A grammar with no lexer: each class of characters is a token.

use super::patterns::{Patterns, as_read};
use super::uses::Uses;
use super::{Spelling, Terminals, json_string, names};
use crate::diagnostic::Report;
use crate::syntax::Terminal;
use pwd_core::bytes::Shown;
use pwd_core::lexer::Terms;
use pwd_core::table::{Alphabet, Encoding, Lexicon, Pattern, PatternId, Slot, Token};

/// The most characters of a literal in the name of a slot, or its names would be quadratic in size.
const LONGEST_NAME: usize = 200;

pub(super) fn collect(uses: &Uses<'_>, terminals: &mut Terminals, report: &mut Report) {
    let mut patterns = Patterns::new(terminals.lexicon.encoding);
    let mut built = Vec::new();
    for used in &uses.terminals {
        match patterns.terminal(used.terminal) {
            Ok(pattern) => built.push((used, pattern)),
            Err(mistake) => mistake.report(used.place, report),
        }
    }
    let lexicon = &mut terminals.lexicon;
    lexicon.alphabet = Alphabet::Characters;
    patterns.finish(lexicon);
    add_class_tokens(lexicon);

    let mut terms = Terms::new(lexicon);
    for (used, pattern) in built {
        let spelling = if let Terminal::Literal { text, case } = used.terminal {
            let text = as_read(text, *case, lexicon.encoding == Encoding::Bytes);
            Spelling::Slots(literal_slots(&text, pattern, lexicon))
        } else {
            if terms.of(lexicon, pattern) == Terms::DEAD {
                super::matches_nothing("this pattern").report(used.place, report);
            }
            pattern_spelling(pattern, names::of_terminal(used.terminal), lexicon)
        };
        terminals.spellings.insert(used.terminal.clone(), spelling);
    }
}

/// Names each class after its first character. Messages use the names of slots instead.
fn add_class_tokens(lexicon: &mut Lexicon) {
    for &(first, class) in &lexicon.runs {
        if class as usize + 1 == lexicon.tokens.len() {
            let name = json_string(&String::from_iter(char::from_u32(first)));
            lexicon.tokens.push(Token { name, ..Token::default() });
        }
    }
}

/// Also gives the literal's characters to their tokens, so that recovery can insert them.
fn literal_slots(text: &str, pattern: PatternId, lexicon: &mut Lexicon) -> Vec<Slot> {
    let parts = match &lexicon.patterns[pattern as usize] {
        Pattern::Sequence(parts) => parts.clone(),
        _ => vec![pattern],
    };
    let mut slots = Vec::new();
    for ((offset, character), part) in text.char_indices().zip(parts) {
        let token = 1 + lexicon.class_of(character) as usize;
        lexicon.tokens[token].literal.get_or_insert_with(|| character.into());
        let rest: String = text[offset..].chars().take(LONGEST_NAME).collect();
        let symbols = class_tokens(part, lexicon).unwrap_or_default();
        let name = match lexicon.encoding {
            Encoding::Bytes => Shown(&json_string(&rest)).to_string(),
            _ => json_string(&rest),
        };
        slots.push(Slot { symbols, name: Some(name), joins: offset > 0 });
    }
    slots
}

fn pattern_spelling(pattern: PatternId, name: String, lexicon: &Lexicon) -> Spelling {
    match class_tokens(pattern, lexicon) {
        Some(symbols) => Spelling::Slots(vec![Slot { symbols, name: Some(name), joins: false }]),
        None => Spelling::Pattern { pattern, name },
    }
}

/// The tokens of a pattern that is one class.
fn class_tokens(pattern: PatternId, lexicon: &Lexicon) -> Option<Vec<u32>> {
    match &lexicon.patterns[pattern as usize] {
        Pattern::Classes(classes) => Some(classes.iter().map(|class| 1 + class).collect()),
        _ => None,
    }
}
