//! `pwd-parser tokens`: what the lexer made of an input.

use crate::arguments::Tokens;
use crate::source::Source;
use crate::terminal::{Failure, Status};
use crate::{grammar, parse};
use pwd_core::bytes::Shown;
use pwd_core::json::Quoted;
use pwd_core::position::Position;
use pwd_core::table::{Alphabet, Lexicon, TokenId};
use pwd_parser::__tools::{Given, Internals};
use pwd_parser::Span;
use std::io::{self, Write};
use std::path::Path;

/// A longer name breaks the column, so that one long pattern does not widen every line.
const WIDEST_NAME: usize = 20;

pub fn run(arguments: &Tokens, out: &mut dyn Write) -> Result<Status, Failure> {
    let grammar = grammar::open(&arguments.start.file)?;
    let mut entry = grammar.entry(grammar::rule(&grammar, arguments.start.rule.as_deref())?);
    let is_bytes = grammar::reads_bytes(&grammar);
    let source = match &arguments.text {
        Some(text) => Source::from_argument(text, is_bytes),
        None => {
            let saved =
                Source::read(arguments.file.as_deref().unwrap_or(Path::new("-")), is_bytes)?;
            saved.cleaned_for(&mut entry, &arguments.start.file).unwrap_or(saved)
        }
    };
    let mut listing = Listing::new(&grammar.table().lexicon, &source);
    let mut written = Ok(());
    let verdict = entry.visit_tokens(&source.text, &mut |given| {
        if written.is_ok() {
            written = listing.write(&given, out);
        }
    });
    written?;
    let Err(error) = verdict else { return Ok(Status::Accepted) };
    out.flush()?;
    source.show(&source.exact(error.report()));
    Ok(parse::status_of(&error))
}

/// Writes one line for each token.
struct Listing<'a> {
    lexicon: &'a Lexicon,
    source: &'a Source,
    /// That of the last token.
    position: Position,
    place_width: usize,
    name_width: usize,
}

impl<'a> Listing<'a> {
    fn new(lexicon: &'a Lexicon, source: &'a Source) -> Self {
        let lines = source.text.split('\n');
        let last_column = 1 + lines.clone().map(|line| line.chars().count()).max().unwrap_or(0);
        let place_width = format!("{}:{last_column}", lines.count()).len();
        let position = Position::start_of(&source.text);
        let listing = Self { lexicon, source, position, place_width, name_width: 0 };
        let widths =
            (1..lexicon.tokens.len() as TokenId).map(|it| listing.name(it).chars().count());
        Self { name_width: widths.filter(|&it| it <= WIDEST_NAME).max().unwrap_or(0), ..listing }
    }

    fn write(&mut self, given: &Given, out: &mut dyn Write) -> io::Result<()> {
        self.position = self.position.moved_to(&self.source.text, given.span.start);
        let place = format!("{}:{}", self.position.line, self.position.column);
        let (name, text) = (self.name(given.token), self.text(given.span));
        write!(out, "{place:0$}  {name:1$}  {text}", self.place_width, self.name_width)?;
        for (index, &(rival, span)) in given.rivals.iter().enumerate() {
            let (name, text) = (self.name(rival), self.text(span));
            write!(out, "{}{name}", if index == 0 { "  beat " } else { ", " })?;
            if text != name {
                write!(out, " {text}")?;
            }
        }
        writeln!(out)
    }

    fn name(&self, token: TokenId) -> String {
        let name_of = |&token: &TokenId| self.lexicon.tokens[token as usize].name.as_str();
        match &self.lexicon.tokens[token as usize].readings[..] {
            _ if self.lexicon.alphabet == Alphabet::Characters => "character".into(),
            [] => name_of(&token).into(),
            readings => readings.iter().map(name_of).collect::<Vec<_>>().join(" or "),
        }
    }

    fn text(&self, span: Span) -> String {
        let quoted = Quoted(&self.source.text[span.range()]).to_string();
        if self.source.is_bytes { Shown(&quoted).to_string() } else { quoted }
    }
}
