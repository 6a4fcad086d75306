//! Lays declarations out: each on one line if it fits, and else an alternative to a line.

use super::{Branch, Bytes, Core, Declaration, Part, Printed};

const WIDTH: usize = 100;
const INDENT: usize = 4;
/// Deeper groups are indented no further, so that the text stays linear in the grammar.
const DEEPEST: usize = 60;

/// `last` is the comments after the last declaration.
pub(super) fn of(declarations: &[Declaration], last: &[String]) -> Printed {
    let mut page = Page::default();
    declarations.iter().for_each(|declaration| page.declaration(declaration));
    page.comments(last, 0);
    page.printed
}

#[derive(Default)]
struct Page {
    printed: Printed,
    /// The characters on the last line.
    column: usize,
}

impl Page {
    fn declaration(&mut self, declaration: &Declaration) {
        let Declaration { attributes, head, bytes, branches, notes, .. } = declaration;
        if declaration.begins_section {
            self.blank_line();
        }
        self.comments(&notes.before, 0);
        if declaration.is_set_apart {
            self.blank_line();
        }
        let marks: usize = attributes.iter().map(|it| width(it) + 1).sum();
        let start = width(head) + " = ;".len();
        let remark = branches.last().map_or(&notes.after, |last| &last.notes.after);
        let is_plain = branches.iter().enumerate().all(|(index, branch)| {
            let has_remark = index + 1 < branches.len() && !branch.notes.after.is_empty();
            branch.notes.before.is_empty() && !has_remark && !branch.begins_level
        });
        let body = flat_width(branches, WIDTH.saturating_sub(start))
            .filter(|_| is_plain && (branches.is_empty() || notes.after.is_empty()));
        let is_one_line =
            !branches.is_empty() && body.is_some_and(|it| marks + start + it <= WIDTH);
        for attribute in attributes {
            self.word(attribute, bytes);
            if is_one_line { self.put(" ") } else { self.end_line() }
        }
        self.word(head, bytes);
        if body.is_some() {
            self.put(if branches.is_empty() { "" } else { " = " });
            self.flat(branches);
            self.put(";");
            return self.finish_line(remark, INDENT);
        }
        self.put(" =");
        self.finish_line(&notes.after, INDENT);
        self.branches(branches, INDENT, ";");
    }

    /// Writes whole lines.
    fn branches(&mut self, branches: &[Branch], indent: usize, end: &str) {
        for (index, branch) in branches.iter().enumerate() {
            self.comments(&branch.notes.before, indent);
            self.indent(indent);
            let sign = if branch.begins_level { "> " } else { "| " };
            self.put(if branches.len() > 1 { sign } else { "" });
            if let Some(attribute) = branch.attribute {
                self.word(attribute, &branch.bytes);
                self.put(" ");
            }
            let hanging = if branches.len() > 1 { indent + INDENT } else { indent };
            self.fill(&branch.parts, indent, hanging);
            self.put(if index + 1 == branches.len() { end } else { "" });
            self.finish_line(&branch.notes.after, indent);
        }
    }

    /// Writes as many parts to a line as fit.
    fn fill(&mut self, parts: &[Part], mut indent: usize, hanging: usize) {
        for (index, part) in parts.iter().enumerate() {
            let width = part_width(part, WIDTH.saturating_sub(hanging + 1));
            let is_group = matches!(part.core, Core::Group(_));
            let fits = |column: usize| width.is_some_and(|width| column + width < WIDTH);
            if !part.gap.is_empty() {
                self.finish_line(&part.gap.after, hanging);
                self.comments(&part.gap.before, hanging);
                self.indent(hanging);
                indent = hanging;
            } else if index > 0 && !fits(self.column + 1) && (fits(hanging) || !is_group) {
                self.end_line();
                self.indent(hanging);
            } else if index > 0 {
                self.put(" ");
            }
            match &part.core {
                Core::Group(branches) if !fits(self.column) => {
                    self.word(&format!("{}(", part.prefix), &part.bytes);
                    self.end_line();
                    self.branches(branches, DEEPEST.min(indent + INDENT), "");
                    self.indent(indent);
                    self.word(&format!("){}", part.suffix), &part.bytes);
                }
                _ => self.flat_part(part),
            }
        }
    }

    fn flat(&mut self, branches: &[Branch]) {
        for (index, branch) in branches.iter().enumerate() {
            self.put(if index > 0 { " | " } else { "" });
            if let Some(attribute) = branch.attribute {
                self.word(attribute, &branch.bytes);
                self.put(" ");
            }
            for (index, part) in branch.parts.iter().enumerate() {
                self.put(if index > 0 { " " } else { "" });
                self.flat_part(part);
            }
        }
    }

    fn flat_part(&mut self, Part { prefix, core, suffix, bytes, .. }: &Part) {
        self.word(prefix, bytes);
        match core {
            Core::Word(word) => self.put(word),
            Core::Group(branches) => {
                self.put("(");
                self.flat(branches);
                self.word(")", bytes);
            }
        }
        self.put(suffix);
    }

    /// Ends the line with the first of `comments`, and puts the others under it.
    fn finish_line(&mut self, comments: &[String], indent: usize) {
        if let Some(first) = comments.first() {
            self.put(" ");
            self.put(first);
        }
        self.end_line();
        self.comments(comments.get(1..).unwrap_or_default(), indent);
    }

    fn comments(&mut self, lines: &[String], indent: usize) {
        for line in lines {
            if line.is_empty() {
                self.blank_line();
            } else {
                self.indent(indent);
                self.put(line);
                self.end_line();
            }
        }
    }

    fn blank_line(&mut self) {
        let text = &self.printed.text;
        if !text.is_empty() && !text.ends_with("\n\n") {
            self.end_line();
        }
    }

    fn word(&mut self, text: &str, origin: &Bytes) {
        self.printed.origins.push((self.printed.text.len(), origin.clone()));
        self.put(text);
    }

    fn put(&mut self, text: &str) {
        self.printed.text += text;
        self.column += width(text);
    }

    fn indent(&mut self, indent: usize) {
        self.put(&" ".repeat(indent));
    }

    fn end_line(&mut self) {
        self.printed.text.push('\n');
        self.column = 0;
    }
}

fn width(text: &str) -> usize {
    text.chars().count()
}

/// The width of `branches` on one line, if that is at most `room` and their parts hold no comment.
fn flat_width(branches: &[Branch], room: usize) -> Option<usize> {
    let mut total = 0;
    for (index, branch) in branches.iter().enumerate() {
        total += if index > 0 { " | ".len() } else { 0 };
        total += branch.attribute.map_or(0, |it| it.len() + 1) + branch.parts.len() - 1;
        for part in &branch.parts {
            total += part_width(part, room.checked_sub(total)?).filter(|_| part.gap.is_empty())?;
        }
    }
    Some(total)
}

fn part_width(part: &Part, room: usize) -> Option<usize> {
    let edges = width(&part.prefix) + width(&part.suffix);
    let core = match &part.core {
        Core::Word(word) => width(word),
        Core::Group(branches) => {
            let inside = flat_width(branches, room.checked_sub(edges + 2)?)?;
            branches.iter().all(|branch| branch.notes.is_empty()).then_some(inside + 2)?
        }
    };
    Some(edges + core).filter(|&total| total <= room)
}
