//! The help for an error that comes of a token which beat the one that was meant.

use super::Error;
use super::words::{character_at, describe};
use crate::engine::Lexeme;
use crate::json::Quoted;
use crate::table::Lexicon;
use alloc::format;
use alloc::string::String;

/// A token that the lexer gave, and one that it beat at the same start.
#[derive(Clone, Copy)]
pub(crate) struct Rivalry {
    /// `None` for a `skip`, which ran over a line's end.
    pub winner: Option<Lexeme>,
    pub rival: Lexeme,
}

impl Error {
    /// Says that the rival would have got further, and how to let it.
    pub(crate) fn with_rival(self, lexicon: &Lexicon, text: &str, rivalry: Rivalry) -> Self {
        let reading = |lexeme: Lexeme| {
            let (token, found) =
                (&lexicon.tokens[lexeme.token as usize], &text[lexeme.span().range()]);
            match token.literal {
                Some(_) => describe(found),
                None => format!("{} as `{}`", describe(found), token.name),
            }
        };
        let (won, cure) = match rivalry.winner {
            Some(winner) => {
                (format!("read {}", reading(winner)), cure(lexicon, text, winner, rivalry.rival))
            }
            None => ("skipped a line's end".into(), "leave line feeds out of the `skip`".into()),
        };
        let lost = reading(rivalry.rival);
        self.with_help(format!(
            "the lexer {won}, but {lost} would have got further; to allow that in the grammar, {cure}"
        ))
    }
}

fn cure(lexicon: &Lexicon, text: &str, winner: Lexeme, rival: Lexeme) -> String {
    let [won, lost] = [winner, rival].map(|it| &lexicon.tokens[it.token as usize]);
    let next = &text[character_at(text, winner.end as usize).range()];
    let matcher = lexicon.matchers.iter().find(|it| it.token == Some(winner.token));
    if matcher.is_some_and(|it| it.via.is_some()) {
        format!("narrow the opening of `{}` with `before` or `not before`", won.name)
    } else if rival.end == winner.end {
        format!("declare `{}` with `#[also]`", lost.name)
    } else if won.literal.is_some() {
        let [first, second] = [rival.start..rival.end, rival.end..winner.end]
            .map(|part| Quoted(&text[part.start as usize..part.end as usize]));
        format!("write `{first} ~ {second}` for `{}`", won.name)
    } else if matcher.is_some_and(|it| it.lookahead.is_some()) {
        format!("change the `before` of `{}`, so that it fails here", won.name)
    } else if next.trim().is_empty() {
        format!("end the pattern of `{}` with `before`, and what must follow it", won.name)
    } else if next.starts_with(|it: char| it.is_ascii_alphabetic()) {
        format!("end the pattern of `{}` with `not before r\"[A-Za-z]\"`", won.name)
    } else {
        format!("end the pattern of `{}` with `not before {}`", won.name, Quoted(next))
    }
}
