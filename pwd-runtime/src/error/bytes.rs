//! Errors in bytes, which show what is not text as escapes.

use super::{Error, Position, Report};
use crate::Span;
use crate::offsets::Offsets;
use alloc::string::{String, ToString};
use pwd_core::bytes::{Shown, widen};

impl Error {
    /// As [`render`](Self::render), for an input of bytes. Those that are not UTF-8 are shown as
    /// escapes, and the column counts bytes.
    ///
    /// ```
    /// pwd_parser::grammar! { #[bytes] grammar Word; word = r"[a-zé]+"; }
    ///
    /// let input = b"caf\xc3\xa9\xff!";
    /// let shown = Word::word().recognize(input).unwrap_err().render_bytes("word.bin", input);
    /// assert!(shown.contains("word.bin:1:6") && shown.contains(r"1 | café\xff!"));
    /// ```
    #[must_use]
    pub fn render_bytes(&self, file_name: &str, bytes: &[u8]) -> String {
        self.0.report.render_bytes(file_name, bytes, false)
    }

    /// The same error, which was found in the widened text `wide`, as one in its bytes.
    #[cold]
    pub(crate) fn narrowed_in(self, wide: &str) -> Self {
        self.narrowed(&Offsets::new(wide))
    }

    pub(crate) fn narrowed(mut self, offsets: &Offsets<'_>) -> Self {
        if !self.0.is_chosen {
            self.0.report.narrow(offsets, self.0.offset);
        } else if self.0.line != 0 {
            let position = Position::of(offsets.wide, offsets.widen(self.span().start));
            return self.located_at(position);
        }
        self
    }
}

impl Report {
    /// The same report, which is about the widened text `wide`, as one about its bytes.
    pub fn narrowed_in(mut self, wide: &str) -> Self {
        self.narrow(&Offsets::new(wide), 0);
        self
    }

    fn narrow(&mut self, offsets: &Offsets<'_>, offset: usize) {
        let Self { message, labels, notes, help, .. } = self;
        labels.iter_mut().for_each(|label| label.span = offsets.span_after(offset, label.span));
        let captions = labels.iter_mut().map(|label| &mut label.text);
        for text in captions.chain(notes).chain(help).chain([message]) {
            *text = Shown(text).to_string();
        }
    }

    /// As [`render`](Self::render), with escapes for the bytes that are not UTF-8.
    pub fn render_bytes(&self, file_name: &str, bytes: &[u8], in_colour: bool) -> String {
        // A span may cut a character, which must then be escapes to be underlined in part.
        let fitted = |at: usize| at.min(bytes.len());
        let ends = self.labels.iter().flat_map(|label| [label.span.start, label.span.end]);
        let mut cuts: alloc::vec::Vec<usize> = ends.map(fitted).chain([0, bytes.len()]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let (mut text, mut moved) = (String::new(), alloc::vec![0]);
        for part in cuts.windows(2).map(|cut| widen(&bytes[cut[0]..cut[1]])) {
            // Text passes over a byte order mark, but here it is input like any other.
            text += &Shown(&part).to_string().replace('\u{feff}', r"\xef\xbb\xbf");
            moved.push(text.len());
        }
        let place = |at: usize| moved[cuts.partition_point(|&cut| cut < fitted(at))];
        let mut report = self.clone();
        for label in &mut report.labels {
            label.span = Span { start: place(label.span.start), end: place(label.span.end) };
        }
        let before = &bytes[..self.labels.first().map_or(0, |label| fitted(label.span.start))];
        let column = 1 + before.iter().rev().take_while(|&&byte| byte != b'\n').count();
        report.render_at(file_name, &text, Some(column), in_colour)
    }
}
