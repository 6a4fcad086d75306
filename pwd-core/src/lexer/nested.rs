//! Finds the end of a `nested` token.

/// How far the search has got.
#[derive(Clone, Copy, Debug)]
pub(super) struct Nesting {
    pub(super) at: usize,
    /// The number of openings that are not closed. At 0, `at` is the token's end.
    pub(super) depth: usize,
}

impl Nesting {
    /// Goes on until all is closed, or as far as `text` decides.
    ///
    /// Where both delimiters begin at one place the longer counts, and `close` if they are equal.
    pub(super) fn advance(mut self, open: &str, close: &str, text: &str, is_whole: bool) -> Self {
        let (open, close, text) = (open.as_bytes(), close.as_bytes(), text.as_bytes());
        let may_delimit = |byte: &u8| *byte == open[0] || *byte == close[0];
        while self.depth > 0 {
            let Some(offset) = text[self.at..].iter().position(may_delimit) else {
                return Self { at: text.len(), ..self };
            };
            self.at += offset;
            let rest = &text[self.at..];
            let is_begun = |it: &[u8]| it.len() > rest.len() && it.starts_with(rest);
            if !is_whole && (is_begun(open) || is_begun(close)) {
                break;
            }
            let (opens, closes) = (rest.starts_with(open), rest.starts_with(close));
            self = if closes && !(opens && open.len() > close.len()) {
                Self { at: self.at + close.len(), depth: self.depth - 1 }
            } else if opens {
                Self { at: self.at + open.len(), depth: self.depth + 1 }
            } else {
                Self { at: self.at + 1, ..self }
            };
        }
        self
    }
}
