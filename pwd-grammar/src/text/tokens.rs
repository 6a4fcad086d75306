//! Cuts a text into Rust tokens, and says what is wrong where that fails.

use crate::diagnostic::{Place, Report};
use crate::limits;
use proc_macro2::{TokenStream, TokenTree};

pub(super) fn of(source: &str, report: &mut Report) -> Option<TokenStream> {
    let error = match source.parse::<TokenStream>() {
        Ok(tokens) => return Some(tokens),
        Err(error) => error,
    };
    let at = error.span().byte_range().start;
    let rest = source.get(at..).unwrap_or_default();
    let (offset, message, help) = explain(rest, &source[..source.len() - rest.len()]);
    let length = rest[offset..].chars().next().map_or(0, char::len_utf8);
    report.error(&Place::Bytes(at + offset..at + offset + length), message, help);
    None
}

/// Why no token begins `rest`: the offset of the fault in it, the message and the help.
fn explain(rest: &str, before: &str) -> (usize, String, String) {
    let first = rest.chars().next().unwrap_or_default();
    let is_raw = rest.starts_with("r\"") || rest.starts_with("r#");
    let (message, help) = match first {
        '(' | '[' | '{' => (format!("this `{first}` is never closed"), "add its closing bracket"),
        ')' | ']' | '}' => (
            format!("this `{first}` does not match the last bracket that is open"),
            "close that one first, or remove this; to match the character, put it in quotes",
        ),
        '"' => match bad_escape(rest) {
            Some((offset, escape)) => {
                let help = "write `\\\\` for a backslash; a regular expression is `r\"..\"`";
                return (offset, format!("`{escape}` is not a valid escape"), help.to_owned());
            }
            None => ("this string is never closed".into(), "end it with `\"`"),
        },
        '\'' => {
            ("single quotes hold exactly one character".into(), "put longer text in double quotes")
        }
        '/' if rest.starts_with("/*") => {
            ("this comment is never closed".into(), "end it with `*/`")
        }
        '/' => {
            ("a doc comment cannot hold a lone carriage return".into(), "end lines with LF or CRLF")
        }
        'r' if is_raw => (
            "this regular expression is never closed".into(),
            "end it with `\"`; to have a `\"` inside, write `r#\"..\"#`",
        ),
        '\\' if before.ends_with('"') || before.ends_with(|last: char| last.is_alphanumeric()) => (
            "a backslash cannot stand outside quotes".into(),
            "`\\\"` does not escape a quote in `r\"..\"`: write `r#\"..\"#`",
        ),
        _ => (
            format!("{first:?} cannot stand here"),
            "to match it, put it in straight double quotes; a comment begins with `//`",
        ),
    };
    (0, message, help.to_owned())
}

/// The first escape of the string that begins `rest` which Rust does not know.
fn bad_escape(rest: &str) -> Option<(usize, &str)> {
    let mut characters = rest.char_indices().skip(1);
    while let Some((at, character)) = characters.next().filter(|&(_, it)| it != '"') {
        if character != '\\' {
            continue;
        }
        let (after, kind) = characters.next()?;
        let tail = &rest[after + kind.len_utf8()..];
        let number = |digits: &str| u32::from_str_radix(&digits.replace('_', ""), 16).ok();
        let is_valid = match kind {
            'x' => tail.get(..2).and_then(number).is_some_and(|code| code < 0x80),
            'u' => (tail.strip_prefix('{').and_then(|it| it.split_once('}')))
                .and_then(|(digits, _)| char::from_u32(number(digits)?))
                .is_some(),
            _ => "nrt0\\'\"\r\n".contains(kind),
        };
        if !is_valid {
            return Some((at, &rest[at..after + kind.len_utf8()]));
        }
    }
    None
}

/// Every token at any depth, in the order written, with the number of groups round it.
pub(super) fn walk(tokens: TokenStream) -> impl Iterator<Item = (usize, TokenTree)> {
    let mut open = vec![tokens.into_iter()];
    std::iter::from_fn(move || {
        loop {
            let Some(token) = open.last_mut()?.next() else {
                open.pop();
                continue;
            };
            let depth = open.len() - 1;
            if let TokenTree::Group(group) = &token {
                open.push(group.stream().into_iter());
            }
            return Some((depth, token));
        }
    })
}

/// Whether the brackets of `tokens` are within their limit.
pub(super) fn are_shallow(tokens: &TokenStream, report: &mut Report) -> bool {
    let limit = limits::BRACKETS;
    let too_deep = walk(tokens.clone()).find_map(|(depth, token)| match token {
        TokenTree::Group(group) if depth >= limit => Some(group.span_open()),
        _ => None,
    });
    if let Some(span) = too_deep {
        let message = format!("these brackets are nested deeper than the limit of {limit} levels");
        report.error(&span.into(), message, "move the inner part to a rule of its own");
    }
    too_deep.is_none()
}
