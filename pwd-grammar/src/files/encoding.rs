//! Turns a file's bytes into text, in the encodings that editors save.

use super::Unreadable;
use pwd_core::position::Position;

/// Reads UTF-8, or UTF-16 with a byte order mark. `name` is for the message.
pub fn decode(name: &str, bytes: Vec<u8>) -> Result<String, Unreadable> {
    let unit: fn([u8; 2]) -> u16 = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(not_utf8(name, "", "it begins with the byte order mark of UTF-32"));
        }
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => {
            return String::from_utf8(bytes).map_err(|error| {
                let (bytes, at) = (error.as_bytes(), error.utf8_error().valid_up_to());
                let cause =
                    format!("the byte 0x{:02X} at offset {at} begins no character", bytes[at]);
                not_utf8(name, &String::from_utf8_lossy(&bytes[..at]), &cause)
            });
        }
    };
    let (units, rest) = bytes.as_chunks::<2>();
    let mut text = String::new();
    for character in char::decode_utf16(units.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(_) => {
                return Err(not_utf8(name, &text, "as UTF-16, it has half of a surrogate pair"));
            }
        }
    }
    if rest.is_empty() {
        Ok(text)
    } else {
        Err(not_utf8(name, &text, "as UTF-16, it ends in half a character"))
    }
}

/// Refuses what looks like UTF-16 or UTF-32 with no mark, which can pass for UTF-8 with NULs.
pub fn refuse_unmarked(name: &str, text: &str) -> Result<(), Unreadable> {
    let front = &text.as_bytes()[..text.len().min(64)];
    let zeros = front.iter().filter(|&&byte| byte == 0).count();
    match text.find('\0') {
        Some(at) if front.len() >= 4 && 2 * zeros >= front.len() && zeros < front.len() => {
            let cause = "its zero bytes look like UTF-16 or UTF-32 with no byte order mark";
            Err(not_utf8(name, &text[..at], cause))
        }
        _ => Ok(()),
    }
}

fn not_utf8(name: &str, before: &str, cause: &str) -> Unreadable {
    let Position { line, column, .. } = Position::of(before, before.len());
    Unreadable {
        message: format!("{name} is not UTF-8 at line {line}, column {column}: {cause}"),
        help: "save it as UTF-8, or as UTF-16 with a byte order mark".into(),
        line,
        column,
    }
}
