//! Puts each comment beside the declaration, the alternative or the part that it was written at.
//!
//! They keep their order: once one stands before something, so does each that follows it there.

use super::{Branch, Bytes, Core, Declaration, Notes};
use crate::files::File;

pub(crate) struct Comment {
    /// Its offset among all the files.
    at: usize,
    /// Each with its `//`, or empty for a blank line.
    lines: Vec<String>,
    /// Whether it is about what stands before it, as when it follows that on its line.
    pub is_trailing: bool,
    /// If it begins a line, the offset of its column in the line above.
    above: Option<usize>,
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
        let is_opened = code.ends_with(['|', ':']) || code.ends_with("=/");
        let is_trailing = line_feeds == 0 && !code.is_empty() && !is_opened;
        let line_start = |text: &str| text.rfind('\n').map_or(0, |it| it + 1);
        let above =
            (line_feeds == 1).then(|| file.start + line_start(code) + at - line_start(before));
        Self { at: file.start + at, lines, is_trailing, above }
    }

    /// A remark on what stands before the offset `at` among all the files.
    pub fn remark(at: usize, text: &str) -> Self {
        Self { at, lines: lines_of(&format!(" {text}")), is_trailing: true, above: None }
    }

    /// A remark on what follows the offset `at` among all the files.
    pub fn heading(at: usize, text: &str) -> Self {
        let lines = [String::new()].into_iter().chain(lines_of(&format!(" {text}"))).collect();
        Self { at, lines, is_trailing: false, above: None }
    }

    pub fn offset(&self) -> usize {
        self.at
    }

    fn filled_lines(self) -> impl Iterator<Item = String> {
        self.lines.into_iter().filter(|line| !line.is_empty())
    }

    /// Whether it belongs to what is at `previous`, if `ahead` stands before the next thing so far.
    fn stays_with(&self, previous: &Bytes, ahead: &[String]) -> bool {
        self.at < previous.end || (self.is_trailing && ahead.is_empty())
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
        let gap = if line.starts_with(['/', '!']) && !line.starts_with("//") { " " } else { "" };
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

impl Anchor {
    fn notes<'a>(&self, declarations: &'a mut [Declaration]) -> &'a mut Notes {
        let declaration = &mut declarations[self.declaration];
        match self.branch {
            Some(index) => &mut declaration.branches[index].notes,
            None => &mut declaration.notes,
        }
    }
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
    let (mut last, mut remark) = (Vec::new(), None);
    for mut comment in comments {
        // A remark may go on in the lines under it.
        comment.is_trailing |= comment.above.is_some() && comment.above == remark;
        remark = comment.is_trailing.then_some(comment.at);
        let next = anchors.partition_point(|anchor| anchor.bytes.start <= comment.at);
        let ahead = match anchors.get(next) {
            Some(anchor) => &mut anchor.notes(declarations).before,
            None => &mut last,
        };
        let holder = anchors[..next].last().filter(|it| comment.stays_with(&it.bytes, ahead));
        match holder {
            Some(&Anchor { declaration, branch: Some(index), .. }) => {
                inside(&mut declarations[declaration].branches[index], comment);
            }
            Some(head) => head.notes(declarations).add_after(comment),
            None => ahead.extend(comment.lines),
        }
    }
    last
}

fn inside(branch: &mut Branch, comment: Comment) {
    let next = branch.parts.partition_point(|part| part.bytes.start <= comment.at);
    let (passed, rest) = branch.parts.split_at_mut(next);
    let Some(part) = passed.last_mut() else { return branch.notes.before.extend(comment.lines) };
    match (&mut part.core, rest.first_mut()) {
        (Core::Group(branches), _) if comment.at < part.bytes.end => among(branches, comment),
        (_, None) => branch.notes.add_after(comment),
        (_, Some(next)) if comment.stays_with(&part.bytes, &next.gap.before) => {
            next.gap.add_after(comment);
        }
        (_, Some(next)) => next.gap.before.extend(comment.filled_lines()),
    }
}

fn among(branches: &mut [Branch], comment: Comment) {
    let next = branches.partition_point(|it| it.bytes.start <= comment.at);
    let is_held = |previous: &usize| {
        let bytes = &branches[*previous].bytes;
        branches.get(next).is_none_or(|next| comment.stays_with(bytes, &next.notes.before))
    };
    match next.checked_sub(1).filter(is_held) {
        Some(previous) => inside(&mut branches[previous], comment),
        None => branches[next].notes.before.extend(comment.lines),
    }
}

impl Notes {
    fn add_after(&mut self, comment: Comment) {
        self.after.extend(comment.filled_lines());
    }

    pub(super) fn is_empty(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }
}
