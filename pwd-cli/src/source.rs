//! Reads inputs as people save them.

use crate::terminal::Failure;
use pwd_grammar::files::encoding;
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
        Ok(Self { text: encoding::decode(&name, bytes)?, name })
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
}
