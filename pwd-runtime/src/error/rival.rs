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
    let name = won.spelling();
    if matcher.is_some_and(|it| it.via.is_some()) {
        format!("narrow the opening of `{name}` with `before` or `not before`")
    } else if rival.end == winner.end {
        format!("declare `{}` with `#[also]`", lost.spelling())
    } else if won.literal.is_some() {
        let [first, second] = [rival.start..rival.end, rival.end..winner.end]
            .map(|part| Quoted(&text[part.start as usize..part.end as usize]));
        let suffix = if won.is_caseless { "i" } else { "" };
        format!("write `{first}{suffix} ~ {second}{suffix}` for `{name}`")
    } else if matcher.is_some_and(|it| it.lookahead.is_some()) {
        format!("change the `before` of `{name}`, so that it fails here")
    } else if next.trim().is_empty() {
        format!("end the pattern of `{name}` with `before`, and what must follow it")
    } else if next.starts_with(|it: char| it.is_ascii_alphabetic()) {
        format!("end the pattern of `{name}` with `not before r\"[A-Za-z]\"`")
    } else {
        format!("end the pattern of `{name}` with `not before {}`", Quoted(next))
    }
}
