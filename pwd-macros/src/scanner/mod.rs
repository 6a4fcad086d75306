//! The lexer as code: its automaton of derivatives is walked here, and emitted as branches.
//!
//! A scanner knows no context. It finds the winner among all its tokens, which is also the winner
//! among any fewer that include it, and says whether there was a rival. Whatever it cannot decide
//! cheaply it leaves to the table, so every limit here costs speed and never changes a result.
//!
//! `rivals` chooses the tokens, `words` takes the keywords among them into a hash table,
//! `automaton` derives the rest, `steps` and `shape` find its runs, loops and joins, and `code`
//! writes them out.

mod automaton;
mod code;
mod minimize;
mod rivals;
mod shape;
mod steps;
#[cfg(test)]
mod tests;
mod words;

use automaton::Automaton;
use proc_macro2::TokenStream;
use pwd_core::lexer::Terms;
use pwd_core::table::{Alphabet, END, Lexicon};
use rivals::Rivals;

/// The item `fn __scan`, if the grammar has a lexer. Marks the tokens that it looks for.
pub fn emit(lexicon: &mut Lexicon, private: &TokenStream) -> Option<TokenStream> {
    let (rivals, automaton) = plan(lexicon)?;
    for token in rivals.tokens().chain([END]) {
        lexicon.tokens[token as usize].in_scanner = true;
    }
    Some(code::scanner(&automaton, &rivals.tables, private))
}

fn plan(lexicon: &Lexicon) -> Option<(Rivals, Automaton)> {
    if lexicon.alphabet != Alphabet::Lexed
        || lexicon.matchers.is_empty()
        || lexicon.standalone.is_some()
        || lexicon.matchers.iter().any(|matcher| matcher.skip_set > 0 || matcher.has_twin)
    {
        return None;
    }
    let mut terms = Terms::new(lexicon);
    let mut rivals = Rivals::choose(lexicon, &mut terms);
    let mut automaton = Automaton::derive(lexicon, &rivals, &mut terms);
    if automaton.is_cut && rivals.leave_out_large(lexicon, &mut terms) {
        automaton = Automaton::derive(lexicon, &rivals, &mut terms);
    }
    rivals.tokens().next()?;
    Some((rivals, minimize::minimize(automaton)))
}

/// Whether `byte` may be part of a word.
fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
