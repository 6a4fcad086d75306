//! Reads files as people save them.

use crate::terminal::Failure;
use pwd_core::position::Position;
use std::io::{self, Read};
use std::path::Path;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// A text, and what messages call it.
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    /// Reads UTF-8, or UTF-16 with a byte order mark. The path `-` is standard input.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let (name, bytes) = if path == Path::new("-") {
            let mut bytes = Vec::new();
            ("<stdin>".into(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        } else {
            (path.display().to_string(), std::fs::read(path))
        };
        let bytes = bytes.map_err(|error| Failure::Message {
            message: format!("cannot read {name}: {error}"),
            help: None,
        })?;
        match decode(bytes) {
            Ok(text) => Ok(Self { name, text }),
            Err((before, cause)) => Err(not_utf8(&name, &before, &cause)),
        }
    }

    pub fn from_argument(text: &str) -> Self {
        Self { name: "<text>".into(), text: text.into() }
    }

    /// The text without a byte order mark and with `\n` for CRLF, if that is another text.
    pub fn cleaned(&self) -> Option<Self> {
        // A second mark, or a `\r` by itself, is part of the text and not of how it was saved.
        let unmarked =
            self.text.strip_prefix(BYTE_ORDER_MARK).filter(|it| !it.starts_with(BYTE_ORDER_MARK));
        let text = unmarked.unwrap_or(&self.text);
        let has_crlf = text.contains("\r\n") && !text.contains("\r\r\n");
        (unmarked.is_some() || has_crlf).then(|| Self {
            name: self.name.clone(),
            text: if has_crlf { text.replace("\r\n", "\n") } else { text.into() },
        })
    }

    /// Refuses what looks like UTF-16 or UTF-32 with no mark, which can pass for UTF-8 with NULs.
    pub fn refuse_unmarked(&self) -> Result<(), Failure> {
        let front = &self.text.as_bytes()[..self.text.len().min(64)];
        let zeros = front.iter().filter(|&&byte| byte == 0).count();
        match self.text.find('\0') {
            Some(at) if front.len() >= 4 && 2 * zeros >= front.len() && zeros < front.len() => {
                let cause = "its zero bytes look like UTF-16 or UTF-32 with no byte order mark";
                Err(not_utf8(&self.name, &self.text[..at], cause))
            }
            _ => Ok(()),
        }
    }
}

/// The text; or the text before the fault, and the fault.
fn decode(bytes: Vec<u8>) -> Result<String, (String, String)> {
    let unit: fn([u8; 2]) -> u16 = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err((String::new(), "it begins with the byte order mark of UTF-32".into()));
        }
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => {
            return String::from_utf8(bytes).map_err(|error| {
                let (bytes, at) = (error.as_bytes(), error.utf8_error().valid_up_to());
                let cause =
                    format!("the byte 0x{:02X} at offset {at} begins no character", bytes[at]);
                (String::from_utf8_lossy(&bytes[..at]).into_owned(), cause)
            });
        }
    };
    let (units, rest) = bytes.as_chunks::<2>();
    let mut text = String::new();
    for character in char::decode_utf16(units.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(_) => return Err((text, "as UTF-16, it has half of a surrogate pair".into())),
        }
    }
    if rest.is_empty() {
        Ok(text)
    } else {
        Err((text, "as UTF-16, it ends in half a character".into()))
    }
}

fn not_utf8(name: &str, before: &str, cause: &str) -> Failure {
    let Position { line, column, .. } = Position::of(before, before.len());
    Failure::new(
        format!("{name} is not UTF-8 at line {line}, column {column}: {cause}"),
        "save it as UTF-8, or as UTF-16 with a byte order mark",
    )
}
