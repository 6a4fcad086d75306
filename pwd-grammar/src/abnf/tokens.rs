//! Cuts ABNF into tokens. One that is wrong is reported, and read as what was most likely meant.

use super::Mistakes;
use super::values::{self, Mistake};
use crate::syntax::{Case, Terminal};
use std::ops::Range;

const TAB_WIDTH: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub bytes: Range<usize>,
    /// The width of the space before it, if it is the first on its line.
    pub indent: Option<usize>,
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
    },
    Terminal(Terminal),
    /// `<..>`
    Prose,
    /// An element that could not be read, which has been reported.
    Broken,
}

/// `offset` is where `text` stands among the grammar's files.
pub(super) fn of<'a>(text: &'a str, offset: usize, mistakes: &mut Mistakes<'_>) -> Vec<Token<'a>> {
    let mut tokens = Vec::new();
    let mut rest = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut indent = Some(0);
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        match first {
            '\n' | '\r' => indent = Some(0),
            '\t' => indent = indent.map(|width| (width / TAB_WIDTH + 1) * TAB_WIDTH),
            ';' => length = run(rest, |it| !is_line_end(it)),
            // Text that was copied from a page may hold form feeds and no-break spaces.
            _ if first.is_whitespace() => indent = indent.map(|width| width + 1),
            _ => {
                let reading;
                (length, reading) = token(first, rest);
                let start = offset + text.len() - rest.len();
                let bytes = start..start + length;
                let kind = reading.unwrap_or_else(|(meant, Mistake { message, help })| {
                    mistakes.add(&bytes, message, help);
                    meant
                });
                tokens.push(Token { kind, text: &rest[..length], bytes, indent: indent.take() });
            }
        }
        rest = &rest[length..];
    }
    tokens
}

/// A token's kind, or a mistake with the kind to go on with.
type Reading = Result<Kind, (Kind, Mistake)>;

fn wrong(meant: Kind, message: impl Into<String>, help: impl Into<String>) -> Reading {
    Err((meant, Mistake::new(message, help)))
}

/// The length and the kind of the token at the start of `rest`.
fn token(first: char, rest: &str) -> (usize, Reading) {
    match first {
        '=' if rest.starts_with("=/") => (2, Ok(Kind::Extends)),
        '=' => (1, Ok(Kind::Defines)),
        '/' => (1, Ok(Kind::Slash)),
        '(' | '[' => (1, Ok(Kind::Open)),
        ')' | ']' => (1, Ok(Kind::Close)),
        '"' => string(rest, 0, Case::AnyAscii),
        '%' => match rest.as_bytes()[1..] {
            [b's' | b'S', b'"', ..] => string(rest, 2, Case::Exact),
            [b'i' | b'I', b'"', ..] => string(rest, 2, Case::AnyAscii),
            _ => number(rest),
        },
        '<' => match closed(rest, 0, '>') {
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
    let reading = match name.chars().find(|&it| !it.is_ascii_alphanumeric() && it != '-') {
        Some(stranger) => {
            let help = "a name is an ASCII letter, followed by letters, digits and `-`";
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

fn number(rest: &str) -> (usize, Reading) {
    let length = 1 + run(&rest[1..], |it| it.is_ascii_alphanumeric() || it == '.' || it == '-');
    (length, terminal(values::number(&rest[1..length])))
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
    let reading = match values::bounds(&rest[..length]) {
        Ok((min, max)) => Ok(Kind::Repeat { min, max }),
        Err(mistake) => Err((Kind::Repeat { min: 0, max: Some(1) }, mistake)),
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
    let (meant, help) = match first {
        '|' => (Kind::Slash, "separate alternatives with `/`".to_owned()),
        '\'' => {
            let (Ok(length) | Err(length)) = closed(rest, 0, '\'');
            let help = "write `\"text\"` for any letter case, or `%s\"text\"` for just this one";
            return (length, wrong(Kind::Broken, "ABNF has no single quotes", help));
        }
        '?' => (Kind::Broken, "write `[element]` for an option".to_owned()),
        '+' => (Kind::Broken, "write `1*element` for one or more".to_owned()),
        _ => (Kind::Broken, format!("to match it, write `%x{:02X}`", u32::from(first))),
    };
    (run(rest, |it| it == first), wrong(meant, format!("ABNF has no {first:?}"), help))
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

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

/// Wider than ABNF allows, so that a wrong name is still one token.
fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '-' | '_')
}
