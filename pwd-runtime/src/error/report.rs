//! A message with the lines that it is about, laid out as rustc does.

use super::excerpt::{Excerpt, printable};
use crate::Span;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;
use pwd_core::position::{Position, boundary, line_around};

/// A span over more lines than this is shown without its middle.
const MOST_LINES: usize = 6;

const BOLD: &str = "1";
const BLUE: &str = "1;94";

/// Anything that can be shown as an error is. Not a part of the API.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// How grave it is.
    pub level: Level,
    /// The headline.
    pub message: String,
    /// The first is the place at fault. With none, no source is shown.
    pub labels: Vec<Label>,
    /// Each may have several lines, and so may the help.
    pub notes: Vec<String>,
    /// How to mend it.
    pub help: Option<String>,
}

/// How grave a [`Report`] is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Level {
    #[default]
    /// Something failed.
    Error,
    /// It works, but may not be what was meant.
    Warning,
    /// Nothing is wrong.
    Note,
}

/// A span to underline, and what to write beside it, if anything.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// What is underlined.
    pub span: Span,
    /// What is written beside the underline.
    pub text: String,
}

impl Report {
    /// An error at `span`, with nothing more to say.
    pub fn new(message: String, span: Span) -> Self {
        let labels = alloc::vec![Label { span, text: String::new() }];
        Self { message, labels, ..Self::default() }
    }

    /// The lines to print, each with its `\n`. Spans that do not fit `text` are moved into it.
    pub fn render(&self, file_name: &str, text: &str, in_colour: bool) -> String {
        self.render_at(file_name, text, None, in_colour)
    }

    /// The same, with `column` in place of the one that the first label has in `text`.
    pub(super) fn render_at(
        &self,
        file_name: &str,
        text: &str,
        column: Option<usize>,
        in_colour: bool,
    ) -> String {
        let (word, accent) = match self.level {
            Level::Error => ("error", "1;91"),
            Level::Warning => ("warning", "1;93"),
            Level::Note => ("note", "1;92"),
        };
        let mut page = Page::new(&self.labels, text, in_colour, accent);
        let message = page.paint(BOLD, &format!(": {}", hanging(&self.message, word.len() + 2)));
        page.push(&format!("{}{message}", page.paint(accent, word)));
        page.source(file_name, column);
        let notes = self.notes.iter().map(|note| ("note", note));
        for (index, (word, note)) in
            notes.chain(self.help.iter().map(|it| ("help", it))).enumerate()
        {
            if index == 0 && !self.labels.is_empty() {
                page.row("", "");
            }
            let (sign, word) = (page.paint(BLUE, "="), page.paint(BOLD, word));
            let note = hanging(note, page.gutter + " = note: ".len());
            page.push(&format!("{:1$} {sign} {word}: {note}", "", page.gutter));
        }
        page.written
    }
}

/// `text` made printable, with its later lines indented.
fn hanging(text: &str, indent: usize) -> String {
    text.lines().map(printable).collect::<Vec<_>>().join(&format!("\n{:indent$}", ""))
}

struct Page<'a> {
    text: &'a str,
    marks: Vec<Mark>,
    /// The first label, if it spans several lines. It is then not among `marks`.
    tall: Option<Mark>,
    /// The lines to show, with their numbers.
    lines: Vec<(usize, Range<usize>)>,
    gutter: usize,
    in_colour: bool,
    accent: &'static str,
    written: String,
}

/// A label that fits the text.
#[derive(Clone)]
struct Mark {
    span: Range<usize>,
    text: String,
    is_first: bool,
}

/// Something to draw under a line: its first column, its style, and itself.
type Stroke = (usize, &'static str, String);

impl<'a> Page<'a> {
    fn new(labels: &[Label], text: &'a str, in_colour: bool, accent: &'static str) -> Self {
        let fitted = labels.iter().enumerate().map(|(index, Label { span, text: label })| {
            let start = boundary(text, span.start);
            let end = boundary(text, span.end).max(start);
            Mark { span: start..end, text: printable(label), is_first: index == 0 }
        });
        let mut marks: Vec<Mark> = fitted.collect();
        let lines = lines_to_show(text, &marks);
        let is_tall = marks.first().is_some_and(|first| {
            line_around(text, first.span.start) != line_around(text, last_byte(&first.span))
        });
        let tall = is_tall.then(|| marks.remove(0));
        let gutter = lines.last().map_or(0, |(number, _)| number.to_string().len());
        Self { text, marks, tall, lines, gutter, in_colour, accent, written: String::new() }
    }

    fn source(&mut self, file_name: &str, column: Option<usize>) {
        let Some(first) = self.tall.as_ref().or(self.marks.first()) else { return };
        let position = Position::of(self.text, first.span.start);
        let (line, column) = (position.line, column.unwrap_or(position.column));
        let (arrow, name) = (self.paint(BLUE, "-->"), printable(file_name));
        self.push(&format!("{:1$}{arrow} {name}:{line}:{column}", "", self.gutter));
        self.row("", "");
        let mut previous = None;
        for (number, line) in core::mem::take(&mut self.lines) {
            if previous.replace(number).is_some_and(|previous| previous + 1 < number) {
                let dots = self.paint(BLUE, &format!("{:1$}", "...", self.gutter + 3));
                self.push((dots + &self.margin(&line)).trim_end());
            }
            self.line(number, &line);
        }
    }

    fn line(&mut self, number: usize, line: &Range<usize>) {
        let is_here = |offset: usize| line_around(self.text, offset) == *line;
        let marks: Vec<Mark> =
            self.marks.iter().filter(|it| is_here(it.span.start)).cloned().collect();
        let opens = self.tall.as_ref().map(|it| it.span.start).filter(|&start| is_here(start));
        let closes = self.tall.clone().filter(|it| is_here(last_byte(&it.span)));
        let places = marks.iter().flat_map(|it| [it.span.start, it.span.end]);
        let places = places.chain(opens).chain(closes.as_ref().map(|it| it.span.end));
        let excerpt = Excerpt::new(self.text, line.clone(), places);

        let starts_line =
            |start: usize| self.text[line.start..start.min(line.end)].trim().is_empty();
        let opens_margin = opens.is_some_and(starts_line) && marks.is_empty();
        let margin = if opens_margin { self.paint(self.accent, "/ ") } else { self.margin(line) };
        self.row(&number.to_string(), &(margin.clone() + &excerpt.shown()));
        for strokes in self.underlines(&excerpt, &marks) {
            self.row("", &(margin.clone() + &self.draw(strokes)));
        }
        if let Some(start) = opens.filter(|_| !opens_margin) {
            let rule = "_".repeat(excerpt.columns(start..start).start + 1);
            self.row("", &self.paint(self.accent, &format!(" {rule}^")));
        }
        if let Some(Mark { span, text, .. }) = closes {
            let rule = "_".repeat(excerpt.columns(line.start..span.end).end);
            self.row("", &self.paint(self.accent, format!("|{rule}^ {text}").trim_end()));
        }
    }

    /// The rows under a line: the underlines with the last label, and then each other label.
    fn underlines(&self, excerpt: &Excerpt<'_>, marks: &[Mark]) -> Vec<Vec<Stroke>> {
        let style = |mark: &Mark| if mark.is_first { self.accent } else { BLUE };
        let mut placed: Vec<(Range<usize>, &Mark)> =
            marks.iter().map(|mark| (excerpt.columns(mark.span.clone()), mark)).collect();
        let Some(width) = placed.iter().map(|it| it.0.end).max() else { return Vec::new() };
        let cell = |column: usize| {
            let (_, mark) = placed.iter().find(|it| it.0.contains(&column))?;
            Some((column, style(mark), if mark.is_first { "^" } else { "-" }.to_string()))
        };
        let mut rows = alloc::vec![(0..width).filter_map(cell).collect::<Vec<Stroke>>()];
        placed.retain(|(_, mark)| !mark.text.is_empty());
        placed.sort_by_key(|(columns, _)| columns.start);
        if let Some((_, last)) = placed.pop_if(|(columns, _)| columns.end == width) {
            rows[0].push((width + 1, style(last), last.text.clone()));
        }
        let bars = |placed: &[(Range<usize>, &Mark)]| -> Vec<Stroke> {
            placed.iter().map(|(columns, mark)| (columns.start, style(mark), "|".into())).collect()
        };
        rows.extend(Some(bars(&placed)).filter(|row| !row.is_empty()));
        while let Some((columns, mark)) = placed.pop() {
            let mut row = bars(&placed);
            row.push((columns.start, style(mark), mark.text.clone()));
            rows.push(row);
        }
        rows
    }

    /// All strokes but the last are one column wide. Of two in one column, the later is drawn.
    fn draw(&self, strokes: Vec<Stroke>) -> String {
        let mut runs: Vec<(&str, String)> = Vec::new();
        let mut column = 0;
        for (index, (start, style, text)) in strokes.iter().enumerate() {
            if strokes.get(index + 1).is_some_and(|next| next.0 == *start) {
                continue;
            }
            let stroke = " ".repeat(start - column) + text;
            match runs.last_mut() {
                Some((same, run)) if same == style => *run += &stroke,
                _ => runs.push((style, stroke)),
            }
            column = start + 1;
        }
        runs.iter().map(|(style, run)| self.paint(style, run)).collect()
    }

    /// The room that a span over several lines takes on the left of `line`.
    fn margin(&self, line: &Range<usize>) -> String {
        match &self.tall {
            Some(Mark { span, .. }) if span.start < line.start && line.start < span.end => {
                self.paint(self.accent, "|") + " "
            }
            Some(_) => "  ".into(),
            None => String::new(),
        }
    }

    fn row(&mut self, number: &str, rest: &str) {
        let gutter = self.paint(BLUE, &format!("{number:>0$} |", self.gutter));
        self.push(format!("{gutter} {rest}").trim_end_matches(' '));
    }

    fn push(&mut self, line: &str) {
        self.written += line;
        self.written.push('\n');
    }

    fn paint(&self, style: &str, text: &str) -> String {
        if self.in_colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.into() }
    }
}

fn last_byte(span: &Range<usize>) -> usize {
    span.end.saturating_sub(1).max(span.start)
}

/// The lines where marks start, and those that the first mark needs to be understood.
fn lines_to_show(text: &str, marks: &[Mark]) -> Vec<(usize, Range<usize>)> {
    let Some(Mark { span, .. }) = marks.first() else { return Vec::new() };
    let mut offsets: Vec<usize> = marks.iter().map(|mark| mark.span.start).collect();
    let line = line_around(text, span.start);
    if text[line.clone()].trim().is_empty() {
        offsets.push(text[..line.start].trim_end().len());
    }
    let last = boundary(text, last_byte(span)).max(span.start);
    let inner = text[span.start..last].match_indices('\n').map(|(at, _)| span.start + at + 1);
    if inner.clone().nth(MOST_LINES - 1).is_some() {
        offsets.extend(inner.clone().take(MOST_LINES / 2 - 1).chain(inner.rev().take(2)));
    } else {
        offsets.extend(inner);
    }
    offsets.sort_unstable();

    let mut position = Position::start_of(text);
    let mut lines: Vec<(usize, Range<usize>)> = Vec::new();
    for offset in offsets {
        position = position.moved_to(text, offset);
        let line = line_around(text, offset);
        // One line takes no more room than the dots that would stand for it.
        if lines.last().is_some_and(|(number, _)| number + 2 == position.line) {
            lines.push((position.line - 1, line_around(text, line.start - 1)));
        }
        lines.push((position.line, line));
    }
    lines.dedup();
    lines
}
