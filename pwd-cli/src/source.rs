//! Reads inputs as people save them.

use crate::arguments::GrammarFile;
use crate::terminal::{self, Failure};
use pwd_core::bytes;
use pwd_grammar::files::{Notation, encoding};
use pwd_parser::__tools::Report;
use pwd_parser::Entry;
use std::io::{self, Read};
use std::path::Path;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Whether `grammar` gets any input that it accepts as it was saved. ANTLR cleans none, and the
/// trees must be its trees.
pub fn prefers_saved(grammar: &GrammarFile) -> bool {
    Notation::of(&grammar.path) == Notation::Antlr
}

/// A text, and what messages call it.
pub struct Source {
    pub name: String,
    pub text: String,
    /// Whether `text` is [widened](bytes), for a grammar that reads bytes.
    pub is_bytes: bool,
}

impl Source {
    /// Reads UTF-8, or UTF-16 with a byte order mark; or any bytes. The path `-` is standard input.
    pub fn read(path: &Path, is_bytes: bool) -> Result<Self, Failure> {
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
        let text =
            if is_bytes { bytes::widen(&bytes).into() } else { encoding::decode(&name, bytes)? };
        Ok(Self { name, text, is_bytes })
    }

    pub fn from_argument(text: &str, is_bytes: bool) -> Self {
        let text = if is_bytes { bytes::widen(text.as_bytes()) } else { text.into() };
        Self { name: "<text>".into(), text: text.into(), is_bytes }
    }

    /// `report`, which is about `text`, with the places and the quotations of the input itself.
    pub fn exact(&self, report: &Report) -> Report {
        if self.is_bytes { report.clone().narrowed_in(&self.text) } else { report.clone() }
    }

    /// An [exact](Self::exact) report with its lines of the input.
    pub fn render(&self, report: &Report, in_colour: bool) -> String {
        match self.is_bytes {
            true => report.render_bytes(&self.name, &bytes::narrow(&self.text), in_colour),
            false => report.render(&self.name, &self.text, in_colour),
        }
    }

    /// Prints an [exact](Self::exact) report.
    pub fn show(&self, report: &Report) {
        terminal::show_with(|in_colour| self.render(report, in_colour));
    }

    /// A file is read as its clean copy, unless `entry` gets further with it as it was saved,
    /// or accepts it so and is of a `grammar` that [prefers that](prefers_saved).
    pub fn cleaned_for(&self, entry: &mut Entry, grammar: &GrammarFile) -> Option<Self> {
        let mut reach =
            |it: &Self| entry.recognize(&it.text).map_or_else(|it| it.line(), |()| usize::MAX);
        self.cleaned().filter(|clean| {
            if prefers_saved(grammar) {
                let saved = reach(self);
                return saved != usize::MAX && reach(clean) >= saved;
            }
            let reached = reach(clean);
            reached == usize::MAX || reached >= reach(self)
        })
    }

    /// The text without a byte order mark and with `\n` for CRLF, if that is another text.
    pub fn cleaned(&self) -> Option<Self> {
        // A second mark, or a `\r` by itself, is part of the text and not of how it was saved.
        let unmarked =
            self.text.strip_prefix(BYTE_ORDER_MARK).filter(|it| !it.starts_with(BYTE_ORDER_MARK));
        let text = unmarked.unwrap_or(&self.text);
        let has_crlf = text.contains("\r\n") && !text.contains("\r\r\n");
        (!self.is_bytes && (unmarked.is_some() || has_crlf)).then(|| Self {
            is_bytes: false,
            name: self.name.clone(),
            text: if has_crlf { text.replace("\r\n", "\n") } else { text.into() },
        })
    }
}
