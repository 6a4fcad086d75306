//! The values of Lua's numerals and strings, from the text of their tokens.

use std::borrow::Cow;

use super::ast::{Bytes, Number};

/// After an opening long bracket such as `[==[`, finds the end of the closing one of its level.
pub fn until_closing_bracket(opening: &str, rest: &str) -> Option<usize> {
    let level = opening.bytes().filter(|&byte| byte == b'=').count();
    rest.match_indices(']').find_map(|(at, _)| {
        let after = &rest.as_bytes()[at + 1..];
        let signs = after.iter().take_while(|&&byte| byte == b'=').count();
        (signs == level && after.get(level) == Some(&b']')).then_some(at + level + 2)
    })
}

pub fn number(text: &str) -> Result<Number, String> {
    let value = match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => hex_integer(digits).or_else(|| hex_float(digits)),
        // A decimal integer that is too large is a float.
        None => text.parse().map(Number::Integer).or_else(|_| text.parse().map(Number::Float)).ok(),
    };
    value.ok_or_else(|| format!("malformed number `{text}`"))
}

/// One that is too large wraps round.
fn hex_integer(digits: &str) -> Option<Number> {
    let push = |value: i64, digit: char| Some(value << 4 | i64::from(digit.to_digit(16)?));
    digits.chars().try_fold(0, push).filter(|_| !digits.is_empty()).map(Number::Integer)
}

fn hex_float(text: &str) -> Option<Number> {
    let (digits, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let magnitude = exponent.trim_start_matches(['+', '-']);
    if whole.len() + fraction.len() == 0 || !magnitude.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    // Read as a float, an exponent of any length fits.
    let mut exponent = exponent.parse::<f64>().ok()? - 4.0 * fraction.len() as f64;
    let mut mantissa = 0_u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // A digit that does not fit can still break a tie in rounding.
            mantissa |= u64::from(digit != 0);
            exponent += 4.0;
        }
    }
    // Scale in two steps, so that neither power overflows where the result would not.
    let exponent = exponent.clamp(-2000.0, 2000.0) as i32;
    let half = exponent / 2;
    Some(Number::Float(mantissa as f64 * 2_f64.powi(half) * 2_f64.powi(exponent - half)))
}

/// Drops a line break that comes first, and turns the others into `\n`.
pub fn long_string(text: &str) -> Bytes<'_> {
    let bracket = 2 + text[1..].bytes().take_while(|&byte| byte == b'=').count();
    let body = &text.as_bytes()[bracket..text.len() - bracket];
    let mut rest = after_line_break(body).unwrap_or(body);
    if !rest.contains(&b'\r') {
        return Bytes(Cow::Borrowed(rest));
    }
    let mut value = Vec::with_capacity(rest.len());
    while let [byte, tail @ ..] = rest {
        let after = after_line_break(rest);
        value.push(if after.is_some() { b'\n' } else { *byte });
        rest = after.unwrap_or(tail);
    }
    Bytes(Cow::Owned(value))
}

fn after_line_break(bytes: &[u8]) -> Option<&[u8]> {
    match bytes {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\n' | b'\r', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}

pub fn short_string(text: &str) -> Result<Bytes<'_>, String> {
    let mut rest = &text[1..text.len() - 1];
    if !rest.as_bytes().contains(&b'\\') {
        return Ok(Bytes(Cow::Borrowed(rest.as_bytes())));
    }
    let mut value = Vec::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        value.extend_from_slice(plain.as_bytes());
        rest = &escape[decode_escape(escape, &mut value)?..];
    }
    value.extend_from_slice(rest.as_bytes());
    Ok(Bytes(Cow::Owned(value)))
}

/// Appends the value of the escape that `text` begins with, after its backslash. Gives its length.
fn decode_escape(text: &str, value: &mut Vec<u8>) -> Result<usize, String> {
    if let Some(rest) = after_line_break(text.as_bytes()) {
        value.push(b'\n');
        return Ok(text.len() - rest.len());
    }
    let (byte, length) = match text.chars().next().unwrap_or_default() {
        'a' => (0x07, 1),
        'b' => (0x08, 1),
        'f' => (0x0C, 1),
        'n' => (b'\n', 1),
        'r' => (b'\r', 1),
        't' => (b'\t', 1),
        'v' => (0x0B, 1),
        itself @ ('\\' | '"' | '\'') => (itself as u8, 1),
        'x' => (hex_byte(&text[1..]).ok_or(r"`\x` needs two hexadecimal digits")?, 3),
        '0'..='9' => {
            let digits = &text[..text.bytes().take(3).take_while(u8::is_ascii_digit).count()];
            let byte = digits.parse().map_err(|_| format!(r"`\{digits}` is more than 255"))?;
            (byte, digits.len())
        }
        'u' => return decode_code_point(text, value),
        'z' => {
            let rest = text[1..].trim_start_matches([' ', '\t', '\n', '\r', '\x0B', '\x0C']);
            return Ok(text.len() - rest.len());
        }
        other => return Err(format!(r"unknown escape `\{}`", other.escape_debug())),
    };
    value.push(byte);
    Ok(length)
}

fn hex_byte(text: &str) -> Option<u8> {
    u8::from_str_radix(text.get(..2).filter(|digits| is_hex(digits))?, 16).ok()
}

fn is_hex(digits: &str) -> bool {
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// `u{XXX}`, in UTF-8 as it first was: up to 31 bits, and surrogates too.
fn decode_code_point(text: &str, value: &mut Vec<u8>) -> Result<usize, String> {
    let (digits, _) = (text.strip_prefix("u{").and_then(|rest| rest.split_once('}')))
        .filter(|(digits, _)| is_hex(digits))
        .ok_or(r"`\u` needs hexadecimal digits in braces, as in `\u{20AC}`")?;
    let code = i32::from_str_radix(digits, 16)
        .map_err(|_| format!(r"`\u{{{digits}}}` is more than 7FFFFFFF"))?;
    if code < 0x80 {
        value.push(code as u8);
    } else {
        // Each further byte holds six bits, and takes one from the first.
        let further = (code.ilog2() - 1) / 5;
        value.push(!(0x7F >> further) | (code >> (6 * further)) as u8);
        value.extend((0..further).rev().map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3F));
    }
    Ok("u{}".len() + digits.len())
}
