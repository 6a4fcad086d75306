//! Diagnostics with their files, lines and columns, in a form that can leave the thread.

use crate::diagnostic::{Diagnostic, Place, Report};
use crate::files::{File, Files, Notation, Unreadable};
use pwd_core::position::Position;
use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

/// An error or a warning, at its place in a text.
#[derive(Clone, PartialEq, Eq)]
pub struct Finding {
    /// For a warning, the name that `#[allow(..)]` takes; `None` for an error.
    pub lint: Option<&'static str>,
    pub file: Arc<File>,
    /// Whether the file gave no text, so that there is no line to show. The message then names it.
    pub is_unread: bool,
    /// In the text of `file`.
    pub bytes: Range<usize>,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    pub message: String,
    pub help: String,
}

impl Finding {
    pub fn unreadable(path: &Path, fault: Unreadable) -> Self {
        let Unreadable { message, help, line, column } = fault;
        let file = File { path: Some(path.into()), ..File::from_text("", Notation::of(path)) };
        let file = Arc::new(file);
        Self { lint: None, file, is_unread: true, bytes: 0..0, line, column, message, help }
    }
}

/// Leaves out the text of the file.
impl std::fmt::Debug for Finding {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (f.debug_struct("Finding").field("lint", &self.lint).field("file", &self.file.path))
            .field("bytes", &self.bytes)
            .field("line", &self.line)
            .field("column", &self.column)
            .field("message", &self.message)
            .field("help", &self.help)
            .finish()
    }
}

/// Sorts the diagnostics, and finds their lines and columns in one pass over each text.
pub(super) fn all_in(files: &Files, report: Report) -> Vec<Finding> {
    let mut placed: Vec<_> =
        report.diagnostics.into_iter().map(|it| (files.locate(&it.place), it)).collect();
    placed.sort_by_key(|((file, bytes), _)| (file.start, bytes.start));
    let (mut positions, mut line_feeds) = (HashMap::new(), LineFeeds::new());
    let mut findings = Vec::new();
    for ((file, bytes), diagnostic) in placed {
        let position = positions.entry(file.start).or_insert(Position::start_of(&file.text));
        *position = position.moved_to(&file.text, bytes.start);
        findings.push(Finding {
            lint: diagnostic.lint,
            file: Arc::clone(file),
            is_unread: false,
            bytes,
            line: position.line,
            column: position.column,
            help: full_help(&diagnostic, file, files, &mut line_feeds),
            message: diagnostic.message,
        });
    }
    findings
}

/// `path:line:column`, unless `place` is in the first of `files`.
pub(super) fn path_line_column(files: &Files, place: &Place) -> Option<String> {
    let (file, bytes) = files.locate(place);
    let path = file.path.as_ref().filter(|_| file.start > 0)?;
    let position = Position::start_of(&file.text).moved_to(&file.text, bytes.start);
    Some(format!("{}:{}:{}", path.display(), position.line, position.column))
}

/// The offsets of the line feeds of each file, by its start.
type LineFeeds = HashMap<usize, Vec<usize>>;

/// The help of a diagnostic in `file`, after the place of the other one if it is a duplicate.
fn full_help(diagnostic: &Diagnostic, file: &File, files: &Files, feeds: &mut LineFeeds) -> String {
    let Some((home, bytes)) = diagnostic.other.as_ref().map(|it| files.locate(it)) else {
        return diagnostic.help.clone();
    };
    let feeds = feeds.entry(home.start);
    let feeds = feeds.or_insert_with(|| home.text.match_indices('\n').map(|it| it.0).collect());
    let line = 1 + feeds.partition_point(|&at| at < bytes.start);
    match home.path.as_ref().filter(|_| home.start != file.start) {
        Some(path) => {
            format!("the other is on line {line} of {}; {}", path.display(), diagnostic.help)
        }
        None => diagnostic.full_help(|_| Some(line)),
    }
}
