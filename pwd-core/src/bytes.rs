//! Bytes as text, so that one engine reads both.
//!
//! A `#[bytes]` grammar reads *widened* text: an ASCII byte is itself, and each other byte is a
//! private-use character. Those are no letters and no marks, so no rule about text mistakes them.

use crate::json::Quoted;
use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Write};

/// The characters for the bytes 0x80 and 0xFF.
pub const FIRST: char = '\u{ef80}';
pub const LAST: char = '\u{efff}';

pub fn character_of(byte: u8) -> char {
    let wide = char::from_u32(0xef00 + u32::from(byte)).filter(|_| !byte.is_ascii());
    wide.unwrap_or(byte.into())
}

/// A character that stands for no byte gives the byte of the nearest one that does.
pub fn byte_of(character: char) -> u8 {
    if character.is_ascii() { character as u8 } else { character.clamp(FIRST, LAST) as u8 }
}

/// Whether `character` stands for a byte past ASCII.
pub fn is_wide(character: char) -> bool {
    (FIRST..=LAST).contains(&character)
}

/// ASCII is not copied.
pub fn widen(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) if text.is_ascii() => Cow::Borrowed(text),
        _ => Cow::Owned(bytes.iter().copied().map(character_of).collect()),
    }
}

pub fn narrow(wide: &str) -> Cow<'_, [u8]> {
    if wide.is_ascii() { wide.as_bytes().into() } else { wide.chars().map(byte_of).collect() }
}

/// Displays a message that quotes widened text: with the bytes as text if they are UTF-8, and else
/// as escapes. `{:#}` doubles their backslashes, for a string of JSON or of Graphviz.
#[derive(Clone, Copy, Debug)]
pub struct Shown<'a>(pub &'a str);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let escape = if f.alternate() { r"\\x" } else { r"\x" };
        let mut characters = self.0.chars().peekable();
        loop {
            let run = core::iter::from_fn(|| characters.next_if(|&it| is_wide(it)));
            for chunk in run.map(byte_of).collect::<Vec<u8>>().utf8_chunks() {
                f.write_str(chunk.valid())?;
                chunk.invalid().iter().try_for_each(|byte| write!(f, "{escape}{byte:02x}"))?;
            }
            let Some(plain) = characters.next() else { return Ok(()) };
            f.write_char(plain)?;
        }
    }
}

/// Displays bytes as [`Quoted`] does text, with the escapes of [`Shown`] if they are not UTF-8.
#[derive(Clone, Copy, Debug)]
pub struct QuotedBytes<'a>(pub &'a [u8]);

impl fmt::Display for QuotedBytes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match str::from_utf8(self.0) {
            Ok(text) => Quoted(text).fmt(f),
            Err(_) => Shown(&Quoted(&widen(self.0)).to_string()).fmt(f),
        }
    }
}

/// Widened text as a literal of the grammar language: a byte string, unless it is UTF-8.
pub fn literal(wide: &str) -> String {
    let bytes = narrow(wide);
    match str::from_utf8(&bytes) {
        Ok(text) => alloc::format!("{text:?}"),
        Err(_) => alloc::format!("b\"{}\"", bytes.escape_ascii()),
    }
}

#[cfg(test)]
mod tests {
    use super::{Shown, literal, narrow, widen};
    use alloc::string::ToString;
    use alloc::vec::Vec;

    #[test]
    fn every_byte_comes_back() {
        let all: Vec<u8> = (0..=255).collect();
        assert_eq!(narrow(&widen(&all)), all);
    }

    #[test]
    fn only_what_is_not_text_is_escaped() {
        let wide = widen(b"a\xc3\xa9\xff\xc3");
        assert_eq!(Shown(&wide).to_string(), r"aé\xff\xc3");
        assert_eq!(literal(&wide), r#"b"a\xc3\xa9\xff\xc3""#);
    }
}
