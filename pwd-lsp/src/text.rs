//! A document's text, and the way between its byte offsets and the protocol's positions.

use lsp_types::{Position, Range, TextDocumentContentChangeEvent};
use std::ops;

/// What the columns of a position count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16,
}

/// A text with an index, so that a position costs little however long its line is.
#[derive(Clone)]
pub struct Text {
    content: String,
    encoding: Encoding,
    /// Where each line begins. A line ends in `\n`, `\r\n` or `\r`.
    lines: Vec<usize>,
    /// The end of each character that has fewer units than bytes, as `(bytes, units)`.
    wide: Vec<(usize, usize)>,
}

impl Default for Text {
    fn default() -> Self {
        Self::new(String::new(), Encoding::Utf16)
    }
}

impl Text {
    pub fn new(content: String, encoding: Encoding) -> Self {
        let bytes = content.as_bytes();
        let ends_line = |&at: &usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        let breaks = (0..bytes.len()).filter(ends_line);
        let lines = std::iter::once(0).chain(breaks.map(|at| at + 1)).collect();
        let (mut wide, mut saved) = (Vec::new(), 0);
        if encoding == Encoding::Utf16 && !content.is_ascii() {
            for (at, character) in content.char_indices().filter(|(_, it)| !it.is_ascii()) {
                let end = at + character.len_utf8();
                saved += character.len_utf8() - character.len_utf16();
                wide.push((end, end - saved));
            }
        }
        Self { content, encoding, lines, wide }
    }

    pub fn as_str(&self) -> &str {
        &self.content
    }

    /// Another text whose positions count alike.
    pub fn with_content(&self, content: String) -> Self {
        Self::new(content, self.encoding)
    }

    pub fn apply(&mut self, change: TextDocumentContentChangeEvent) {
        let Some(range) = change.range else { return *self = self.with_content(change.text) };
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        let mut content = std::mem::take(&mut self.content);
        content.replace_range(start.min(end)..start.max(end), &change.text);
        *self = self.with_content(content);
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.lines.partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of a line, without its ending.
    pub fn line(&self, line: usize) -> ops::Range<usize> {
        let start_of = |line: usize| self.lines.get(line).copied().unwrap_or(self.content.len());
        let whole = &self.content[start_of(line)..start_of(line + 1)];
        start_of(line)..start_of(line) + whole.trim_end_matches(['\r', '\n']).len()
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_of(offset);
        let bytes = self.line(line);
        let column = self.units_before(offset.min(bytes.end)) - self.units_before(bytes.start);
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, bytes: impl Into<ops::Range<usize>>) -> Range {
        let bytes = bytes.into();
        Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// A position past its line's end means that end, and one inside a character means its start.
    pub fn offset(&self, position: Position) -> usize {
        let line = self.line(position.line as usize);
        let units = self.units_before(line.start).saturating_add(position.character as usize);
        let before = self.wide.partition_point(|&(_, end)| end <= units);
        let offset = units.saturating_add(self.saved_by(before)).min(line.end);
        (0..=offset).rfind(|&it| self.content.is_char_boundary(it)).unwrap_or(0)
    }

    fn units_before(&self, offset: usize) -> usize {
        offset - self.saved_by(self.wide.partition_point(|&(end, _)| end <= offset))
    }

    /// How many more bytes than units the first `count` wide characters have.
    fn saved_by(&self, count: usize) -> usize {
        self.wide[..count].last().map_or(0, |(bytes, units)| bytes - units)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_agree_with_counting_from_the_start() {
        let mut random = fastrand::Rng::with_seed(1);
        let pieces = ["a", "é", "€", "😀", "\n", "\r\n", "\r", " "];
        for encoding in [Encoding::Utf8, Encoding::Utf16].repeat(200) {
            let content: String = (0..20).filter_map(|_| random.choice(pieces)).collect();
            let text = Text::new(content.clone(), encoding);
            let offsets = (0..=content.len()).filter(|&it| content.is_char_boundary(it));
            for offset in offsets {
                let (before, after) = content.split_at(offset);
                if before.ends_with('\r') && after.starts_with('\n') {
                    continue;
                }
                let before = before.replace("\r\n", "\n").replace('\r', "\n");
                let last = before.rsplit('\n').next().unwrap();
                let column = if encoding == Encoding::Utf8 {
                    last.len()
                } else {
                    last.encode_utf16().count()
                };
                let position = Position::new(before.matches('\n').count() as u32, column as u32);
                assert_eq!(text.position(offset), position, "{content:?} at {offset}");
                assert_eq!(text.offset(position), offset, "{content:?} at {position:?}");
            }
        }
    }

    #[test]
    fn a_position_outside_the_text_is_moved_into_it() {
        let text = Text::new("a😀\r\nb".into(), Encoding::Utf16);
        let offset = |line, column| text.offset(Position::new(line, column));
        assert_eq!([offset(0, 2), offset(0, u32::MAX), offset(u32::MAX, 3)], [1, 5, 8]);
    }
}
