//! Writes `newline`, `indent` and `dedent` as line ends and indentation.

use pwd_core::table::{Layout, TokenId};

/// What a grammar skips at the end of a line, and for one level of indentation.
#[derive(Clone, Default)]
pub struct Whitespace {
    pub line_end: String,
    pub level: String,
}

/// The lines of one sentence so far.
pub struct Lines<'a> {
    layout: Option<&'a Layout>,
    whitespace: Whitespace,
    /// The indentation of each open level.
    levels: Vec<String>,
    is_over: bool,
}

impl<'a> Lines<'a> {
    pub fn new(layout: Option<&'a Layout>, whitespace: Whitespace) -> Self {
        let start = layout.and_then(|layout| layout.start.as_ref());
        let levels = start.map(|start| start.levels.clone()).unwrap_or_default();
        Self { layout, whitespace, levels, is_over: false }
    }

    pub fn end_line(&mut self) {
        self.is_over = true;
    }

    /// Takes `token` if it is one of the layout's, and says whether it was.
    pub fn take(&mut self, token: TokenId) -> bool {
        let Some(layout) = self.layout.filter(|layout| layout.owns(token)) else { return false };
        if token == layout.indent() {
            self.levels.push([self.indentation(), &self.whitespace.level].concat());
        } else if token == layout.dedent() {
            self.levels.pop();
        }
        self.end_line();
        true
    }

    /// What has to stand before the next token, if its line is a new one. The end of the input
    /// ends the last line by itself.
    pub fn gap(&mut self) -> Option<String> {
        let is_new = std::mem::take(&mut self.is_over);
        is_new.then(|| [&self.whitespace.line_end, self.indentation()].concat())
    }

    fn indentation(&self) -> &str {
        self.levels.last().map_or("", String::as_str)
    }
}
