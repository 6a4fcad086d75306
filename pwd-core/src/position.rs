//! Lines and columns. Only `\n` ends a line, and a byte order mark is no part of the first.

use core::fmt;
use core::ops::Range;

/// A place in a text. It moves forward in time that follows the distance, not the text's length.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    offset: usize,
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub fn start_of(text: &str) -> Self {
        Self { offset: first_offset(text), line: 1, column: 1 }
    }

    pub fn of(text: &str, offset: usize) -> Self {
        Self::start_of(text).moved_to(text, offset)
    }

    pub fn moved_to(self, text: &str, offset: usize) -> Self {
        let offset = boundary(text, offset);
        let Some(passed) = text.get(self.offset..offset) else { return Self::of(text, offset) };
        let (column, last_line) =
            passed.rsplit_once('\n').map_or((self.column, passed), |it| (1, it.1));
        let line = self.line + passed.bytes().filter(|&byte| byte == b'\n').count();
        Self { offset, line, column: column + last_line.chars().count() }
    }
}

fn first_offset(text: &str) -> usize {
    text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len()
}

/// The start of the character of `text` that is nearest to `offset`, which may be any number.
pub fn boundary(text: &str, offset: usize) -> usize {
    let start = (0..=offset.min(text.len())).rfind(|&it| text.is_char_boundary(it));
    start.unwrap_or(0).max(first_offset(text))
}

/// The line that `offset` is in, without its ending.
pub fn line_around(text: &str, offset: usize) -> Range<usize> {
    let offset = boundary(text, offset);
    let start = text[..offset].rfind('\n').map_or(first_offset(text), |newline| newline + 1);
    start..start + text[start..].lines().next().map_or(0, str::len)
}

/// Displays a place as a message on one line has it, in an input or in a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Whereabouts<'a> {
    pub file: Option<&'a str>,
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Whereabouts<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = self.file {
            write!(f, "in {file}, ")?;
        }
        write!(f, "at line {}, column {}", self.line, self.column)
    }
}
