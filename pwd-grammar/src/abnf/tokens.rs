//! Cuts ABNF into tokens. One that is wrong is reported, and read as what was most likely meant.

use super::Mistakes;
use super::pages;
use super::values::{self, Mistake};
use crate::syntax::{Case, Terminal};
use std::ops::Range;

/// Prose goes on over at most so many lines.
const LONGEST_PROSE: usize = 12;

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub bytes: Range<usize>,
    pub starts_line: bool,
}

impl<'a> Token<'a> {
    /// The name of a rule that it may stand for: in older standards, `<name>` does.
    pub fn name(&self) -> Option<&'a str> {
        match self.kind {
            Kind::Name => Some(self.text),
            Kind::Prose => Some(self.text[1..self.text.len() - 1].trim()),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Name,
    /// `=`
    Defines,
    /// `=/`
    Extends,
    Slash,
    /// `(` or `[`
    Open,
    /// `)` or `]`
    Close,
    Repeat {
        min: u32,
        max: Option<u32>,
        /// Whether it has `#` for `*`, as HTTP's lists do.
        is_list: bool,
    },
    Terminal(Terminal),
    /// With bytes, a number that is no octet.
    TooLarge,
    /// `<..>`
    Prose,
    /// An element that could not be read, which has been reported.
    Broken,
}

/// The tokens, and the places of the comments in `text`, which stands at `offset` among the files.
pub(super) fn of<'a>(
    text: &'a str,
    offset: usize,
    is_bytes: bool,
    mistakes: &mut Mistakes<'_>,
) -> (Vec<Token<'a>>, Vec<Range<usize>>) {
    let (mut tokens, mut comments) = (Vec::new(), Vec::new());
    let mut rest = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut starts_line = true;
    while let Some(first) = rest.chars().next() {
        let (at, mut length) = (text.len() - rest.len(), first.len_utf8());
        match first {
            '\n' | '\r' => starts_line = true,
            ';' => {
                length = line(rest).len();
                comments.push(at..at + length);
            }
            // Text that was copied from a page may hold form feeds and no-break spaces.
            _ if first.is_whitespace() => {}
            _ if starts_line && pages::is_furniture(line(rest)) => length = line(rest).len(),
            _ => {
                let reading;
                (length, reading) = token(first, rest, is_bytes);
                let bytes = offset + at..offset + at + length;
                let kind = reading.unwrap_or_else(|(meant, Mistake { message, help })| {
                    mistakes.add(&bytes, message, help);
                    meant
                });
                tokens.push(Token { kind, text: &rest[..length], bytes, starts_line });
                starts_line = false;
            }
        }
        rest = &rest[length..];
    }
    (tokens, comments)
}

/// A token's kind, or a mistake with the kind to go on with.
type Reading = Result<Kind, (Kind, Mistake)>;

fn wrong(meant: Kind, message: impl Into<String>, help: impl Into<String>) -> Reading {
    Err((meant, Mistake::new(message, help)))
}

/// The length and the kind of the token at the start of `rest`.
fn token(first: char, rest: &str, is_bytes: bool) -> (usize, Reading) {
    match first {
        '=' if rest.starts_with("=/") => (2, Ok(Kind::Extends)),
        '=' => (1, Ok(Kind::Defines)),
        '/' | '|' => (1, Ok(Kind::Slash)),
        '(' | '[' => (1, Ok(Kind::Open)),
        ')' | ']' => (1, Ok(Kind::Close)),
        '"' => string(rest, 0, Case::AnyAscii),
        '%' => match rest.as_bytes()[1..] {
            [b's' | b'S', b'"', ..] => string(rest, 2, Case::Exact),
            [b'i' | b'I', b'"', ..] => string(rest, 2, Case::AnyAscii),
            _ => number(rest, is_bytes),
        },
        '<' => match prose(rest) {
            Ok(length) => (length, Ok(Kind::Prose)),
            Err(length) => {
                (length, wrong(Kind::Broken, "this prose value is never closed", "end it with `>`"))
            }
        },
        '0'..='9' | '*' | '#' => repeat(rest),
        _ if is_name_part(first) && first != '-' => name(rest),
        _ => foreign(first, rest),
    }
}

fn name(rest: &str) -> (usize, Reading) {
    let name = &rest[..run(rest, is_name_part)];
    let reading = match name.chars().find(|&it| !it.is_ascii()) {
        Some(stranger) => {
            let help = "a name is an ASCII letter, followed by letters, digits, `-` and `_`";
            wrong(Kind::Name, format!("a rule's name cannot hold `{stranger}`"), help)
        }
        None => Ok(Kind::Name),
    };
    (name.len(), reading)
}

/// A string whose opening quote is at `quote`.
fn string(rest: &str, quote: usize, case: Case) -> (usize, Reading) {
    match closed(rest, quote, '"') {
        Ok(length) => (length, terminal(values::string(&rest[quote + 1..length - 1], case))),
        Err(length) => {
            let help =
                "end it with `\"` on this line; there are no escapes, so a quote is `DQUOTE`";
            (length, wrong(Kind::Broken, "this string is never closed", help))
        }
    }
}

fn number(rest: &str, is_bytes: bool) -> (usize, Reading) {
    let length = 1 + run(&rest[1..], |it| it.is_ascii_alphanumeric() || it == '.' || it == '-');
    match values::number(&rest[1..length], is_bytes).transpose() {
        Some(value) => (length, terminal(value)),
        None => (length, Ok(Kind::TooLarge)),
    }
}

fn terminal(value: Result<Terminal, Mistake>) -> Reading {
    value.map(Kind::Terminal).map_err(|mistake| (Kind::Broken, mistake))
}

fn repeat(rest: &str) -> (usize, Reading) {
    let digits = |text| run(text, |it| it.is_ascii_digit());
    let mut length = digits(rest);
    if rest[length..].starts_with(['*', '#']) {
        length += 1 + digits(&rest[length + 1..]);
    }
    let is_list = rest[..length].contains('#');
    let reading = match values::bounds(&rest[..length]) {
        Ok((min, max)) => Ok(Kind::Repeat { min, max, is_list }),
        Err(mistake) => Err((Kind::Repeat { min: 0, max: Some(1), is_list }, mistake)),
    };
    (length, reading)
}

/// What is no part of ABNF, and often part of another notation.
fn foreign(first: char, rest: &str) -> (usize, Reading) {
    if let Some(sign) = ["::=", ":=", ":"].into_iter().find(|&sign| rest.starts_with(sign))
        && rest[sign.len()..].starts_with(char::is_whitespace)
    {
        return (sign.len(), wrong(Kind::Defines, format!("ABNF has no `{sign}`"), "write `=`"));
    }
    let help = match first {
        '\'' => {
            let (Ok(length) | Err(length)) = closed(rest, 0, '\'');
            let help = "write `\"text\"` for any letter case, or `%s\"text\"` for just this one";
            return (length, wrong(Kind::Broken, "ABNF has no single quotes", help));
        }
        '?' => "write `[element]` for an option".to_owned(),
        '+' => "write `1*element` for one or more".to_owned(),
        _ => format!("to match it, write `%x{:02X}`", u32::from(first)),
    };
    (run(rest, |it| it == first), wrong(Kind::Broken, format!("ABNF has no {first:?}"), help))
}

/// The length of the prose that `rest` begins with, or else of its line. It may go on in the next
/// lines, up to a blank one or the next rule; and it may hold `<">`, an old name for a quote.
fn prose(rest: &str) -> Result<usize, usize> {
    let (mut at, mut lines) = (1, 0);
    loop {
        at += run(&rest[at..], |it| !matches!(it, '<' | '>' | '\n'));
        match rest.as_bytes()[at..] {
            [b'>', ..] => return Ok(at + 1),
            [b'<', b'"', b'>', ..] if closes_first(&rest[at + 3..]) => at += 3,
            [b'<', ..] => at += 1,
            [b'\n', ..] if lines < LONGEST_PROSE && goes_on(line(&rest[at + 1..])) => {
                (at, lines) = (at + 1, lines + 1);
            }
            _ => return Err(line(rest).len()),
        }
    }
}

/// Whether the first angle bracket before any comment is `>`.
fn closes_first(rest: &str) -> bool {
    rest[run(rest, |it| !matches!(it, '<' | '>' | ';' | '\n'))..].starts_with('>')
}

/// Whether `line` is neither blank nor the start of a rule.
fn goes_on(line: &str) -> bool {
    let line = line.trim();
    !line.is_empty() && !line[run(line, is_name_part)..].trim_start().starts_with('=')
}

pub(super) fn line(rest: &str) -> &str {
    &rest[..run(rest, |it| !is_line_end(it))]
}

/// The length up to and with the `closer` after the byte `opener`, or else to the end of the line.
fn closed(rest: &str, opener: usize, closer: char) -> Result<usize, usize> {
    let end = opener + 1 + run(&rest[opener + 1..], |it| it != closer && !is_line_end(it));
    if rest[end..].starts_with(closer) { Ok(end + 1) } else { Err(end) }
}

/// The length of the characters at the start of `text` that pass `test`.
fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|it| !test(it)).unwrap_or(text.len())
}

pub(super) fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

/// Wider than ABNF allows, so that a wrong name is still one token.
pub(super) fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '-' | '_')
}
