//! Puts each comment beside the declaration or the alternative that it was written at.

use super::{Branch, Bytes, Core, Declaration, Notes};
use crate::files::File;

pub(crate) struct Comment {
    /// Its offset among all the files.
    at: usize,
    /// Each with its `//`, or empty for a blank line.
    lines: Vec<String>,
    /// Whether it is about what stands before it, as when it follows that on its line.
    pub is_trailing: bool,
}

impl Comment {
    /// The comment at the offset `at` of `file`, which says `inside`.
    pub fn written(file: &File, at: usize, inside: &str) -> Self {
        let before = &file.text[..at];
        let code = before.trim_end_matches(|it: char| it.is_whitespace() || it == '\u{feff}');
        let line_feeds = before[code.len()..].matches('\n').count();
        let mut lines = lines_of(inside);
        if line_feeds > 1 {
            lines.insert(0, String::new());
        }
        let is_trailing = line_feeds == 0 && !code.is_empty() && !code.ends_with(['|', ':']);
        Self { at: file.start + at, lines, is_trailing }
    }

    /// A remark on what stands before the offset `at` among all the files.
    pub fn remark(at: usize, text: &str) -> Self {
        Self { at, lines: lines_of(&format!(" {text}")), is_trailing: true }
    }

    /// A remark on what follows the offset `at` among all the files.
    pub fn heading(at: usize, text: &str) -> Self {
        let lines = [String::new()].into_iter().chain(lines_of(&format!(" {text}"))).collect();
        Self { at, lines, is_trailing: false }
    }

    pub fn offset(&self) -> usize {
        self.at
    }
}

/// Line comments that say `text`, without the stars that edge a block comment.
fn lines_of(text: &str) -> Vec<String> {
    let mut lines: Vec<&str> = text.split('\n').map(str::trim_end).collect();
    let is_edged = lines[1..].iter().all(|it| it.is_empty() || it.trim_start().starts_with('*'));
    if is_edged {
        for line in &mut lines[1..] {
            *line = line.trim_start().strip_prefix('*').unwrap_or_default();
        }
    }
    let first = lines.iter().position(|it| !it.is_empty()).unwrap_or(0);
    let last = lines.iter().rposition(|it| !it.is_empty()).unwrap_or(0);
    let commented = |line: &&str| {
        // `///` and `//!` would be attributes, and rustc refuses marks of direction in a comment.
        let gap = if line.starts_with(['/', '!']) { " " } else { "" };
        let is_refused =
            |it| matches!(it, '\r' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        format!("//{gap}{}", line.replace(is_refused, " "))
    };
    lines[first..=last].iter().map(commented).collect()
}

/// A declaration's head, or one of its branches.
struct Anchor {
    bytes: Bytes,
    declaration: usize,
    branch: Option<usize>,
}

/// Gives the lines that come after all the declarations.
pub(super) fn attach(declarations: &mut [Declaration], mut comments: Vec<Comment>) -> Vec<String> {
    let mut anchors = Vec::new();
    for (declaration, it) in declarations.iter().enumerate() {
        anchors.push(Anchor { bytes: it.bytes.clone(), declaration, branch: None });
        let branches = it.branches.iter().enumerate().filter(|(_, it)| !it.bytes.is_empty());
        anchors.extend(branches.map(|(index, it)| Anchor {
            bytes: it.bytes.clone(),
            declaration,
            branch: Some(index),
        }));
    }
    anchors.retain(|anchor| !anchor.bytes.is_empty());
    anchors.sort_by_key(|anchor| anchor.bytes.start);
    comments.sort_by_key(|comment| comment.at);
    let mut last = Vec::new();
    for comment in comments {
        let next = anchors.partition_point(|anchor| anchor.bytes.start <= comment.at);
        let previous = next.checked_sub(1).map(|index| &anchors[index]);
        let holder = previous.filter(|it| comment.is_trailing || comment.at < it.bytes.end);
        let Some(anchor) = holder.or(anchors.get(next)) else {
            last.extend(comment.lines);
            continue;
        };
        let declaration = &mut declarations[anchor.declaration];
        match (anchor.branch, holder) {
            (Some(index), Some(_)) => inside(&mut declaration.branches[index], comment),
            (Some(index), None) => declaration.branches[index].notes.before.extend(comment.lines),
            (None, Some(_)) => declaration.notes.add_after(comment),
            (None, None) => declaration.notes.before.extend(comment.lines),
        }
    }
    last
}

fn inside(branch: &mut Branch, comment: Comment) {
    let after = branch.parts.partition_point(|part| part.bytes.start <= comment.at);
    let part = after.checked_sub(1).map(|index| &mut branch.parts[index]);
    let Some(Core::Group(branches)) =
        part.filter(|part| comment.at < part.bytes.end).map(|part| &mut part.core)
    else {
        return branch.notes.add_after(comment);
    };
    let next = branches.partition_point(|it| it.bytes.start <= comment.at);
    let is_held = |previous: &usize| {
        comment.is_trailing || next == branches.len() || comment.at < branches[*previous].bytes.end
    };
    match next.checked_sub(1).filter(is_held) {
        Some(previous) => inside(&mut branches[previous], comment),
        None => branches[next].notes.before.extend(comment.lines),
    }
}

impl Notes {
    fn add_after(&mut self, comment: Comment) {
        self.after.extend(comment.lines.into_iter().filter(|line| !line.is_empty()));
    }

    pub(super) fn is_empty(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }
}
