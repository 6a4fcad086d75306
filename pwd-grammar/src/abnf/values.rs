//! What strings, numeric values and the bounds of repetitions mean.
//!
//! A number is a code point, or with bytes an octet.

use crate::limits;
use crate::syntax::{Case, Terminal};

pub(super) struct Mistake {
    pub message: String,
    pub help: String,
}

impl Mistake {
    pub fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { message: message.into(), help: help.into() }
    }
}

/// `text` is what stands between the quotes.
pub(super) fn string(text: &str, case: Case) -> Result<Terminal, Mistake> {
    if let Some(stranger) = text.chars().find(|it| !(' '..='~').contains(it)) {
        let message = format!("a string holds only printable ASCII, and {stranger:?} is not that");
        let help = format!("write it outside the quotes, as `%x{:02X}`", u32::from(stranger));
        return Err(Mistake::new(message, help));
    }
    let has_letters = text.contains(|it: char| it.is_ascii_alphabetic());
    Ok(Terminal::Literal { text: text.into(), case: if has_letters { case } else { Case::Exact } })
}

/// `text` is what follows the `%`: `x41`, `x41.42` or `x41-5A`. `None` if it is no octet.
pub(super) fn number(text: &str, is_bytes: bool) -> Result<Option<Terminal>, Mistake> {
    let radix = match text.bytes().next().map(|base| base.to_ascii_lowercase()) {
        Some(b'b') => 2,
        Some(b'd') => 10,
        Some(b'x') => 16,
        _ => {
            let help = "write `%x41`, `%d65` or `%b1000001`, or a string: `%s\"A\"` or `%i\"a\"`";
            return Err(Mistake::new("`%` needs a base or a string after it", help));
        }
    };
    match text[1..].split_once('-') {
        Some(_) if text.contains('.') => Err(Mistake::new(
            "a value cannot be both a range and a sequence",
            "write them as separate elements: `%x30-39 %x2E`",
        )),
        Some((first, last)) => range(value(first, radix)?, value(last, radix)?, is_bytes),
        None if is_bytes => {
            let values = text[1..].split('.').map(|digits| value(digits, radix));
            let values = values.collect::<Result<Vec<u32>, _>>()?.into_iter();
            let octets: Option<Vec<u8>> = values.map(|it| it.try_into().ok()).collect();
            Ok(octets.map(|octets| Terminal::of_bytes(&octets)))
        }
        None => {
            let characters = text[1..].split('.').map(|digits| character(value(digits, radix)?));
            let text = characters.collect::<Result<_, _>>()?;
            Ok(Some(Terminal::Literal { text, case: Case::Exact }))
        }
    }
}

/// The number that `digits` spell, or `u32::MAX` if it is larger.
fn value(digits: &str, radix: u32) -> Result<u32, Mistake> {
    let help = "write a value as `%x41`, a range as `%x41-5A`, and a sequence as `%x0D.0A`";
    match digits.chars().find(|it| !it.is_digit(radix)) {
        Some(it) => Err(Mistake::new(format!("`{it}` is not a digit in base {radix}"), help)),
        None if digits.is_empty() => Err(Mistake::new("this value lacks a number", help)),
        None => Ok(u32::from_str_radix(digits, radix).unwrap_or(u32::MAX)),
    }
}

fn character(value: u32) -> Result<char, Mistake> {
    char::from_u32(value).ok_or_else(no_character)
}

/// The characters from `first` to `last`. The input holds no others, so the ends may move inward.
fn range(first: u32, last: u32, is_bytes: bool) -> Result<Option<Terminal>, Mistake> {
    if first > last {
        return Err(Mistake::new("this range runs backwards", "put the lower end first"));
    }
    if is_bytes {
        let last = last.try_into().unwrap_or(u8::MAX);
        return Ok(first.try_into().ok().map(|first| Terminal::of_byte_range(first, last)));
    }
    let end = u32::from(char::MAX);
    let lowest = (first..=last.min(end)).find_map(char::from_u32);
    let highest = (first..=last.min(end)).rev().find_map(char::from_u32);
    let (first, last) = lowest.zip(highest).ok_or_else(no_character)?;
    Ok(Some(Terminal::Range(first, last)))
}

fn no_character() -> Mistake {
    let help = "the input is Unicode text, whose characters are `%x0-D7FF` and `%xE000-10FFFF`";
    Mistake::new("no character has this value", help)
}

/// `text` is `n`, `min*max` or `min#max`, where both bounds may be left out.
pub(super) fn bounds(text: &str) -> Result<(u32, Option<u32>), Mistake> {
    let bound = |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX));
    let (min, max) = text.split_once(['*', '#']).unwrap_or((text, text));
    let (min, max) = (bound(min).unwrap_or(0), bound(max));
    if max.unwrap_or(0).max(min) > limits::REPETITION {
        let message = format!("this bound is past the limit of {}", limits::REPETITION);
        return Err(Mistake::new(message, "leave the upper bound out, or nest two repetitions"));
    }
    match max {
        Some(max) if max < min => Err(Mistake::new(
            format!("nothing repeats at least {min} and at most {max} times"),
            format!("put the lower bound first: `{max}*{min}`"),
        )),
        _ => Ok((min, max)),
    }
}
