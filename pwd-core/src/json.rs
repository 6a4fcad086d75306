//! Text as a JSON string, which is how trees and messages quote it.

use core::fmt::{self, Write};

/// Displays its text between quotes, with JSON's escapes.
#[derive(Clone, Copy, Debug)]
pub struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        let mut rest = self.0;
        while let Some(at) = rest.bytes().position(|byte| matches!(byte, ..b' ' | b'"' | b'\\')) {
            f.write_str(&rest[..at])?;
            match rest.as_bytes()[at] {
                b'\n' => f.write_str("\\n"),
                b'\r' => f.write_str("\\r"),
                b'\t' => f.write_str("\\t"),
                0x08 => f.write_str("\\b"),
                0x0c => f.write_str("\\f"),
                control @ ..b' ' => write!(f, "\\u{control:04x}"),
                other => write!(f, "\\{}", char::from(other)),
            }?;
            rest = &rest[at + 1..];
        }
        f.write_str(rest)?;
        f.write_char('"')
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    #[test]
    fn escapes_what_json_must() {
        let quoted = super::Quoted("é\"\\\n\u{1}\u{c}/").to_string();
        assert_eq!(quoted, r#""é\"\\\n\u0001\f/""#);
    }
}
