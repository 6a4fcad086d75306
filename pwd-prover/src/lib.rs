//! Proves that no input has two trees, or shows where one may. Not a stable API.
//!
//! The question cannot be decided in general, so there are three answers. The work goes in stages:
//!
//! 1. `model` writes the table as a plain context-free grammar.
//! 2. `automaton` finds the LALR(1) conflicts that a second letter does not decide. With none, the proof is done.
//! 3. `pairs` follows two runs from each conflict, and shows that they never join, or finds a join.
//! 4. `witness` makes a sentence of a join, and finds its two readings.
//! 5. `causes` says what was left, once for each cause.
//!
//! It is a crate of its own so that it is compiled while the macro waits for `syn`.

mod automaton;
mod budget;
mod causes;
mod inquiry;
mod model;
mod pairs;
mod witness;

use pwd_core::bytes::Shown;
use pwd_core::table::{AlternativeId, Encoding, Gap, RuleId, Table, TokenId};
use std::fmt;

/// What is to be proved.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub table: &'a Table,
    /// The rules that an input may be parsed from.
    pub entries: &'a [RuleId],
    /// For each of the table's alternatives, a number for the written one that it was made from.
    pub origins: &'a [usize],
    pub effort: Effort,
}

/// How much is wanted of a grammar that has no proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Only the first sentence that is found, and that soon: it may be undecided where the other is not.
    Verdict,
    /// Every cause.
    Causes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Unambiguous,
    Ambiguous,
    Undecided,
}

/// One reason that there is no proof.
#[derive(Clone, Debug)]
pub struct Cause {
    pub message: String,
    pub help: String,
    /// The alternatives concerned, each from another written one.
    pub alternatives: Vec<AlternativeId>,
    /// A shortest sentence with two readings, if one was found.
    pub sentence: Option<Sentence>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sentence {
    pub entry: RuleId,
    pub lexemes: Vec<Lexeme>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lexeme {
    pub token: TokenId,
    /// What its readings need to be skipped before it.
    pub gap: Gap,
}

/// The reasons that there is no proof, those with the shortest sentences first. None is a proof.
///
/// The prover sees tokens, not text. `confirm` may refuse a sentence that no text is lexed as.
pub fn prove(question: Question<'_>, confirm: &mut dyn FnMut(&Sentence) -> bool) -> Vec<Cause> {
    let mut causes = inquiry::run(question, confirm);
    if question.table.lexicon.encoding == Encoding::Bytes {
        for text in causes.iter_mut().flat_map(|it| [&mut it.message, &mut it.help]) {
            *text = Shown(text).to_string();
        }
    }
    causes
}

impl Verdict {
    pub fn of<'a>(causes: impl IntoIterator<Item = &'a Cause>) -> Self {
        match causes.into_iter().map(|cause| cause.sentence.is_some()).max() {
            None => Self::Unambiguous,
            Some(true) => Self::Ambiguous,
            Some(false) => Self::Undecided,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unambiguous => "unambiguous",
            Self::Ambiguous => "ambiguous",
            Self::Undecided => "undecided",
        })
    }
}
