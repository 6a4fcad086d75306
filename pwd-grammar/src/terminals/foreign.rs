//! Someone else's tokens: each declaration is a match arm, and there is no text.

use super::patterns::Patterns;
use super::uses::Uses;
use super::{Mistake, Spelling, Terminals};
use crate::diagnostic::Report;
use crate::syntax::{Case, Terminal};
use pwd_core::table::{Alphabet, TokenId};
use std::collections::HashMap;

pub(super) fn collect(uses: &Uses<'_>, terminals: &mut Terminals, report: &mut Report) {
    terminals.lexicon.alphabet = Alphabet::Foreign;
    Patterns::default().finish(&mut terminals.lexicon);
    let mut declared: HashMap<&str, TokenId> = HashMap::new();
    for (id, token) in (0..).zip(&terminals.lexicon.tokens) {
        if let Some(text) = &token.literal {
            declared.entry(text).or_insert(id);
        }
    }
    for used in &uses.terminals {
        match token_of(used.terminal, &declared) {
            Ok(token) => {
                _ = terminals.spellings.insert(used.terminal.clone(), Spelling::Token(token))
            }
            Err(mistake) => mistake.report(used.place, report),
        }
    }
}

fn token_of(terminal: &Terminal, declared: &HashMap<&str, TokenId>) -> Result<TokenId, Mistake> {
    match terminal {
        Terminal::Literal { text, case: Case::Exact } => {
            declared.get(text.as_str()).copied().ok_or_else(|| {
                Mistake::new(
                    format!("no token is declared for the literal `{text:?}`"),
                    format!(
                        "say which of your tokens it is, as in `token {text:?} = Token::Variant;`"
                    ),
                )
            })
        }
        Terminal::Literal { text, .. } => Err(Mistake::new(
            "a grammar that reads your own tokens has no text, so it cannot ignore letter case",
            format!("write `{text:?}`, and let your lexer ignore the case"),
        )),
        _ => Err(Mistake::new(
            "a grammar that reads your own tokens has no text for a pattern to match",
            "declare a token with a match arm, as in `token name = Token::Variant(_);`, and use its name",
        )),
    }
}
