//! What the manual says must come of an input: the lexer's rules, read naively, over a chart.

use crate::chart::{Chart, Next};
use crate::model::{Lexer, Model};
use crate::plain::{END, Plain, Token, token_of};
use crate::terminals::{ALPHABET, Kind, Terminal};
use crate::trees::{Splitter, Trees};
use pwd_parser::ErrorKind;
use std::cmp::Reverse;

#[derive(Clone, Copy, Debug)]
pub struct Lexeme<'a> {
    pub token: Token,
    pub text: &'a str,
}

#[derive(Debug)]
pub struct Verdict<'a> {
    /// The tokens that were taken.
    pub lexemes: Vec<Lexeme<'a>>,
    pub outcome: Result<Sentence, Rejection>,
}

#[derive(Debug)]
pub struct Sentence {
    /// With no regard to `#[prefer]`.
    pub derivations: Trees,
    /// `None` where a `#[prefer]` leads only round a cycle, which the manual leaves open.
    pub trees: Option<Trees>,
}

#[derive(Debug)]
pub struct Rejection {
    pub at: usize,
    /// `None` where the end of the text cut a token short that may or may not have been meant.
    pub kind: Option<ErrorKind>,
    pub expected: Vec<String>,
}

struct Reader<'a> {
    model: &'a Model,
    chart: Chart<'a>,
    /// Whether more text could have made another token at some place.
    was_cut: bool,
}

pub fn verdict<'a>(model: &Model, plain: &Plain, text: &'a str) -> Verdict<'a> {
    let mut reader = Reader { model, chart: Chart::new(plain), was_cut: false };
    let (mut lexemes, mut at) = (Vec::new(), 0);
    let outcome = loop {
        let skips = reader.skips();
        let mut start = at;
        // The skip is one space long, so any token that matches beats it.
        while skips
            && text[start..].starts_with(' ')
            && reader.lex(&text[start..], start == at, skips).is_none()
        {
            start += 1;
        }
        let (rest, glued) = (&text[start..], start == at);
        match reader.lex(rest, glued, skips) {
            Some(lexeme @ Lexeme { token, text }) if reader.chart.take(Next { token, glued }) => {
                if token == END {
                    break Ok(sentence(&reader.chart, &lexemes));
                }
                lexemes.push(lexeme);
                at = start + text.len();
            }
            _ => {
                let (kind, expected) = (reader.kind(rest, glued), reader.expected(glued));
                break Err(Rejection { at: start, kind, expected });
            }
        }
    };
    Verdict { lexemes, outcome }
}

fn sentence(chart: &Chart<'_>, lexemes: &[Lexeme<'_>]) -> Sentence {
    let derivations = Splitter::trees(chart, lexemes, false);
    let trees = match chart.plain.productions.iter().any(|it| it.preferred) {
        true => Some(Splitter::trees(chart, lexemes, true)).filter(|it| *it != Trees::Infinite),
        false => Some(derivations.clone()),
    };
    Sentence { derivations, trees }
}

impl<'a> Reader<'a> {
    /// The grammar's tokens, if it has a lexer.
    fn tokens(&self) -> impl Iterator<Item = (Token, &'static Terminal)> + use<'a> {
        let model = self.model;
        let all = model.terminals().iter().enumerate();
        all.filter(move |&(token, _)| model.lexer != Lexer::None && model.uses(token))
    }

    fn can_take(&self, token: Token, glued: bool) -> bool {
        !self.chart.names(Next { token, glued }).is_empty()
    }

    fn skips(&self) -> bool {
        self.model.lexer == Lexer::SkippingSpaces
            && !self
                .tokens()
                .any(|(token, it)| it.kind == Kind::NoSkip && self.can_take(token, true))
    }

    fn is_keyword(&self, text: &str) -> bool {
        self.tokens().any(|(_, it)| it.is_word() && it.text() == Some(text))
    }

    fn lex<'t>(&mut self, rest: &'t str, glued: bool, skips: bool) -> Option<Lexeme<'t>> {
        let Some(first) = rest.chars().next() else { return Some(Lexeme { token: END, text: "" }) };
        if self.model.lexer == Lexer::None {
            return Some(Lexeme { token: token_of(first), text: &rest[..first.len_utf8()] });
        }
        let is_sought = |token| self.chart.looks_for(Next { token, glued });
        let is_cut = self.tokens().any(|(token, it)| it.goes_on_after(rest) && is_sought(token));
        let matches = self.tokens().filter_map(|(token, terminal)| {
            let (text, after) = rest.split_at(terminal.longest(rest)?);
            let is_refused = terminal.kind == Kind::Name && self.is_keyword(text)
                || skips && terminal.is_word() && after.starts_with(char::is_alphanumeric);
            let rank = (text.len(), terminal.kind == Kind::Literal, Reverse(token));
            (!is_refused && is_sought(token)).then_some((rank, Lexeme { token, text }))
        });
        let best = matches.max_by_key(|(rank, _)| *rank).map(|(_, lexeme)| lexeme);
        self.was_cut |= is_cut;
        best
    }

    fn kind(&self, rest: &str, glued: bool) -> Option<ErrorKind> {
        let mut cut = self.tokens().filter(|(_, terminal)| terminal.goes_on_after(rest));
        if rest.is_empty()
            || !self.is_keyword(rest) && cut.any(|(token, _)| self.can_take(token, glued))
        {
            return Some(ErrorKind::Incomplete);
        }
        (!self.was_cut).then_some(ErrorKind::Syntax)
    }

    fn expected(&self, glued: bool) -> Vec<String> {
        let count = self.model.terminals().len().max(ALPHABET.len());
        let tokens = (0..count).chain([END]);
        let mut names: Vec<_> =
            tokens.flat_map(|token| self.chart.names(Next { token, glued })).collect();
        names.sort();
        names.dedup();
        names
    }
}
