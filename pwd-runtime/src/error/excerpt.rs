//! One line of a text, made fit for a terminal: short, with nothing in it that moves the cursor.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use unicode_width::UnicodeWidthStr;

/// A line with more characters than this is cut down to the parts that are pointed at.
const LONGEST_LINE: usize = 140;
/// The characters that are then kept on each side of such a place.
const MARGIN: usize = 36;
const CUT: &str = "...";
const TAB: &str = "    ";

/// The parts of a line that are shown.
pub(super) struct Excerpt<'a> {
    text: &'a str,
    line: Range<usize>,
    parts: Vec<Range<usize>>,
}

impl<'a> Excerpt<'a> {
    /// Shows at least what is around `places`, which are offsets in `text`.
    pub fn new(text: &'a str, line: Range<usize>, places: impl Iterator<Item = usize>) -> Self {
        if text[line.clone()].chars().nth(LONGEST_LINE).is_none() {
            return Self { text, parts: alloc::vec![line.clone()], line };
        }
        let mut places: Vec<usize> = places.map(|it| it.clamp(line.start, line.end)).collect();
        places.sort_unstable();
        if places.is_empty() {
            places.push(line.start);
        }
        let mut parts: Vec<Range<usize>> = Vec::new();
        for place in places {
            let before = text[line.start..place].char_indices().nth_back(MARGIN - 1);
            let after = text[place..line.end].char_indices().nth(MARGIN);
            let start = line.start + before.map_or(0, |(offset, _)| offset);
            let end = after.map_or(line.end, |(offset, _)| place + offset);
            match parts.last_mut() {
                Some(last) if start <= last.end + CUT.len() => last.end = end,
                _ => parts.push(start..end),
            }
        }
        Self { text, line, parts }
    }

    pub fn shown(&self) -> String {
        let mut shown = self.shown_before(self.line.end);
        if self.parts.last().is_some_and(|last| last.end < self.line.end) {
            shown += CUT;
        }
        shown
    }

    /// The terminal's columns that `span` takes up in this line: at least one.
    pub fn columns(&self, span: Range<usize>) -> Range<usize> {
        let [start, end] = [span.start, span.end].map(|it| self.shown_before(it).width());
        // A combining character is drawn on the one before it.
        if start == end && span.start < span.end.min(self.line.end) {
            return start.saturating_sub(1)..start.max(1);
        }
        start..end.max(start + 1)
    }

    fn shown_before(&self, offset: usize) -> String {
        let mut shown = String::new();
        for part in self.parts.iter().take_while(|part| part.start <= offset) {
            if part.start > self.line.start {
                shown += CUT;
            }
            shown += &printable(&self.text[part.start..part.end.min(offset)]);
        }
        shown
    }
}

/// `text` with spaces for tabs, and a picture for each character that cannot be seen.
pub(super) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\t' => shown += TAB,
            '\0'..' ' => shown.extend(char::from_u32(u32::from('␀') + u32::from(character))),
            '\u{7f}' => shown.push('␡'),
            _ if is_invisible(character) => shown.push(char::REPLACEMENT_CHARACTER),
            _ => shown.push(character),
        }
    }
    shown
}

/// Controls, spaces of no width, and what breaks a line or turns its direction.
fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}')
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}
