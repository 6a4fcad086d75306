//! What the lexer made of a text, for `pwd-parser tokens`. It is no part of the API.

use super::Entry;
use super::job::{Job, ignore_events};
use crate::Span;
use crate::engine::{Goal, Halt, Lexed, Lexeme};
use crate::error::Error;
use crate::table::{END, TokenId};
use alloc::vec::Vec;

/// A token that the lexer gave.
#[derive(Clone, Debug)]
pub struct Given {
    /// It may be a tie.
    pub token: TokenId,
    /// Empty for a token of the layout.
    pub span: Span,
    /// The tokens that were looked for here and match at the same start, the best first.
    pub rivals: Vec<(TokenId, Span)>,
}

impl Entry {
    /// Recognises `text`, and shows `visit` each token, the one that is rejected too.
    #[doc(hidden)]
    pub fn visit_tokens(&mut self, text: &str, visit: &mut dyn FnMut(Given)) -> Result<(), Error> {
        self.with_job(self.settings, text, |mut job| {
            job.visit_tokens(visit).map_err(|halt| job.explain(halt))
        })
    }
}

impl Job<'_> {
    fn visit_tokens(&mut self, visit: &mut dyn FnMut(Given)) -> Result<(), Halt> {
        self.begin(Goal::Recognition)?;
        // The layout's own tokens have no text, and may end before they start.
        let span = |it: Lexeme| Span { start: it.start.min(it.end) as usize, end: it.end as usize };
        loop {
            let (input, at) = (self.input(), self.parser.end() as usize);
            let (mut prospect, lexing) = self.parser.prospect();
            let Lexed::Token(lexeme) = prospect.lex(input, at, lexing) else {
                return Err(Halt::Rejected);
            };
            if lexeme.token == END {
                return self.parser.take_from(input, lexeme, &mut ignore_events);
            }
            let rivals = prospect.beaten(input, lexeme, lexing);
            let rivals = rivals.into_iter().map(|rival| (rival.token, span(rival))).collect();
            visit(Given { token: lexeme.token, span: span(lexeme), rivals });
            self.parser.take_from(input, lexeme, &mut ignore_events)?;
        }
    }
}
