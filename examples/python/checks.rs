//! What the reference says in words: the order of arguments and of parameters, and the escapes of
//! strings. Rules and patterns could say this too, but an action can say what is wrong.

use super::grammar::{Argument, Parameter};

type Checked<T> = Result<Vec<T>, &'static str>;

/// Positional arguments come first, and no `*` comes after a `**`.
pub fn arguments(all: Vec<Argument<'_>>) -> Checked<Argument<'_>> {
    let (mut has_keyword, mut has_keywords) = (false, false);
    for argument in &all {
        match argument {
            Argument::Positional { .. } if has_keyword || has_keywords => {
                return Err("a positional argument cannot follow a keyword argument");
            }
            Argument::Starred { .. } if has_keywords => return Err("a `*` cannot follow a `**`"),
            Argument::Positional { .. } | Argument::Starred { .. } => {}
            Argument::Keyword { .. } => has_keyword = true,
            Argument::Keywords { .. } => has_keywords = true,
        }
    }
    Ok(all)
}

/// The order is `positional, /, either, *rest, by_keyword, **keywords`.
pub fn parameters<N, S>(all: Vec<Parameter<'_, N, S>>) -> Checked<Parameter<'_, N, S>> {
    let (mut has_default, mut has_slash, mut has_star) = (false, false, false);
    for (index, parameter) in all.iter().enumerate() {
        let next = all.get(index + 1);
        match parameter {
            Parameter::Named { default: None, .. } if has_default && !has_star => {
                return Err("a parameter with no default cannot follow one that has a default");
            }
            Parameter::Named { default, .. } => has_default |= default.is_some(),
            Parameter::Slash { .. } if index == 0 || has_slash || has_star => {
                return Err("a `/` can stand once, after a parameter and before any `*`");
            }
            Parameter::Slash { .. } => has_slash = true,
            Parameter::Star { .. } if has_star => return Err("there can be only one `*`"),
            Parameter::Star { name: None, .. }
                if !matches!(next, Some(Parameter::Named { .. })) =>
            {
                return Err("a parameter has to follow a `*` that has no name");
            }
            Parameter::Star { .. } => has_star = true,
            Parameter::Keywords { .. } if next.is_some() => {
                return Err("the parameter with `**` has to be the last");
            }
            Parameter::Keywords { .. } => {}
        }
    }
    Ok(all)
}

/// In a string, `\x`, `\u` and `\U` give a code point, and `\N` a name.
pub fn string(literal: &str) -> Result<&str, &'static str> {
    for escape in escapes(literal) {
        match escape.as_bytes() {
            [b'x', rest @ ..] => _ = hexadecimal(rest, 2).ok_or(SHORT_X)?,
            [b'u', rest @ ..] => _ = hexadecimal(rest, 4).ok_or("`\\u` needs four hex digits")?,
            [b'U', rest @ ..] if hexadecimal(rest, 8).is_none_or(|it| it > char::MAX.into()) => {
                return Err("`\\U` needs the eight hex digits of a code point");
            }
            [b'N', ..] if !has_name_in_braces(&escape[1..]) => {
                return Err("`\\N` needs the name of a character, in braces");
            }
            _ => {}
        }
    }
    Ok(literal)
}

/// Bytes are written in ASCII, and of those escapes they have only `\x`.
pub fn bytes(literal: &str) -> Result<&str, &'static str> {
    if !literal.is_ascii() {
        return Err("bytes can hold only ASCII characters");
    }
    for digits in escapes(literal).filter_map(|escape| escape.strip_prefix('x')) {
        hexadecimal(digits.as_bytes(), 2).ok_or(SHORT_X)?;
    }
    Ok(literal)
}

const SHORT_X: &str = "`\\x` needs two hex digits";

/// The text after each backslash that begins an escape. A raw literal has none.
fn escapes(literal: &str) -> impl Iterator<Item = &str> {
    let mut prefix = literal.bytes().take_while(u8::is_ascii_alphabetic);
    let mut rest = if prefix.any(|it| it.eq_ignore_ascii_case(&b'r')) { "" } else { literal };
    std::iter::from_fn(move || {
        let (_, escape) = rest.split_once('\\')?;
        rest = escape.strip_prefix('\\').unwrap_or(escape);
        Some(escape)
    })
}

/// The value of the first `count` bytes, if they are hex digits.
fn hexadecimal(text: &[u8], count: usize) -> Option<u32> {
    let mut digits = text.get(..count)?.iter().map(|&byte| char::from(byte).to_digit(16));
    digits.try_fold(0, |value, digit| Some(value << 4 | digit?))
}

fn has_name_in_braces(text: &str) -> bool {
    let is_in_name = |it: char| it.is_ascii_alphanumeric() || it == ' ' || it == '-';
    let name = text.strip_prefix('{').and_then(|rest| rest.split_once('}'));
    name.is_some_and(|(name, _)| !name.is_empty() && name.chars().all(is_in_name))
}
