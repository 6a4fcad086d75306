//! `pwd-parser diagram`: each rule and token as it was written, as a railroad diagram.

use crate::arguments::GrammarFile;
use crate::terminal::{Failure, Status};
use crate::{formats, grammar};
use pwd_core::json::Quoted;
use pwd_grammar::syntax::{
    Alternative, Associativity, Case, Grammar, Item, ItemKind, Overlap, Pattern, PatternKind, Rule,
    Separator, Terminal, TokenDeclaration, TokenName,
};
use pwd_grammar::text::Purpose;
use pwd_parser::__tools::Level;
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, VerticalGrid,
};
use std::io::Write;

pub const STYLE: &str = include_str!("../page/railroad.css");

/// A longer sequence goes on in the next line.
const WIDEST: i64 = 900;

type Track = Box<dyn Node>;
/// How often something repeats, at least and at most.
type Bounds = (u32, Option<u32>);

pub fn run(file: &GrammarFile, out: &mut dyn Write) -> Result<Status, Failure> {
    let (_, svg) = grammar::load(file, Purpose::Inspect, Level::Error, |syntax, _, _| {
        let mut diagram = of(syntax);
        diagram.add_css(STYLE);
        diagram.to_string()
    })?;
    writeln!(out, "{}", svg.trim_end())?;
    Ok(Status::Accepted)
}

/// It needs [`STYLE`].
pub fn of(grammar: &Grammar) -> Diagram<VerticalGrid<Track>> {
    let rules = grammar.rules.iter().flat_map(rule);
    let tokens = grammar.tokens.iter().filter_map(token).flatten();
    let mut diagram = Diagram::new(VerticalGrid::new(rules.chain(tokens).collect()));
    // Without a size of its own, a browser stretches it to fill the window.
    for (key, pixels) in [("width", diagram.width()), ("height", diagram.height())] {
        diagram.attr(key.into()).or_insert(pixels.to_string());
    }
    diagram
}

fn rule(rule: &Rule) -> [Track; 2] {
    let parameters: Vec<&str> = rule.parameters.iter().map(|it| it.text.as_str()).collect();
    let title = match parameters.join(", ") {
        list if list.is_empty() => rule.name.text.clone(),
        list => format!("{}<{list}>", rule.name.text),
    };
    let levels: Vec<_> = rule.alternatives.chunk_by(|a, b| a.level == b.level).collect();
    let level = |(number, alternatives): (usize, &&[Alternative])| {
        let side = match alternatives[0].associativity {
            None if levels.len() == 1 => return choice(alternatives),
            None => "",
            Some(Associativity::Left) => ", left",
            Some(Associativity::Right) => ", right",
            Some(Associativity::Nonassoc) => ", nonassoc",
        };
        boxed(choice(alternatives), format!("level {}{side}", number + 1))
    };
    titled(title, either(levels.iter().enumerate().map(level)))
}

fn token(token: &TokenDeclaration) -> Option<[Track; 2]> {
    let title = match &token.name {
        TokenName::Named(name) => format!("token {}", name.text),
        TokenName::Skip => "skip".into(),
        TokenName::Literal(_) => return None,
    };
    let Overlap { also, closing, lookahead, condition } = &token.overlap;
    let mut tracks = vec![pattern(token.pattern()?)];
    if let Some(text) = closing.clone() {
        let closing = terminal(&Terminal::Literal { text, case: Case::Exact });
        tracks.push(boxed(closing, "anything, until balanced by".into()));
    }
    tracks.extend(lookahead.iter().map(|it| {
        boxed(pattern(&it.pattern), if it.negated { "not before" } else { "before" }.into())
    }));
    tracks.extend(condition.iter().map(|_| note("if its guard holds".into())));
    tracks.extend(also.then(|| note("also where another token ties".into())));
    let track = if tracks.len() == 1 { tracks.remove(0) } else { sequence(tracks.into_iter()) };
    Some(titled(title, track))
}

fn titled(title: String, track: Track) -> [Track; 2] {
    let mut title = Comment::new(title);
    title.attr("data-title".into()).or_default();
    let track: Vec<Track> = vec![Box::new(SimpleStart), track, Box::new(SimpleEnd)];
    [Box::new(title), Box::new(Sequence::new(track))]
}

fn choice(alternatives: &[Alternative]) -> Track {
    either(alternatives.iter().map(|it| sequence(it.items.iter().map(item))))
}

fn item(whole: &Item) -> Track {
    match &whole.kind {
        ItemKind::Terminal(written) => terminal(written),
        ItemKind::Reference { name, arguments } if arguments.is_empty() => {
            Box::new(NonTerminal::new(name.text.clone()))
        }
        ItemKind::Reference { name, arguments } => {
            boxed(sequence(arguments.iter().map(item)), format!("{}<..>", name.text))
        }
        ItemKind::Group(alternatives) => choice(alternatives),
        ItemKind::Optional(inner) => Box::new(Optional::new(item(inner))),
        ItemKind::Repeat { item: inner, min, max, separator } => {
            repetition(item(inner), (*min, *max), separator.as_ref())
        }
        ItemKind::Text(inner) | ItemKind::Spanned(inner) => item(inner),
        ItemKind::Not(inner) => boxed(item(inner), "not before".into()),
        ItemKind::Ahead(inner) => boxed(item(inner), "before".into()),
        ItemKind::Glued => note("no space".into()),
    }
}

fn pattern(whole: &Pattern) -> Track {
    let beside = |first, label: &str, second| {
        sequence([pattern(first), boxed(pattern(second), label.into())].into_iter())
    };
    match &whole.kind {
        PatternKind::Terminal(written) => terminal(written),
        PatternKind::Reference(name) => Box::new(NonTerminal::new(name.text.clone())),
        PatternKind::Sequence(parts) => sequence(parts.iter().map(pattern)),
        PatternKind::Union(parts) => either(parts.iter().map(pattern)),
        PatternKind::Both(first, second) => beside(first, "which is also", second),
        PatternKind::Except(first, second) => beside(first, "which is not", second),
        PatternKind::Repeat { pattern: inner, min, max } => {
            repetition(pattern(inner), (*min, *max), None)
        }
        PatternKind::Lazy(inner) => boxed(pattern(inner), "as few as will do".into()),
        PatternKind::Until(end) => boxed(pattern(end), "anything, until".into()),
    }
}

fn terminal(terminal: &Terminal) -> Track {
    let text = match terminal {
        Terminal::Literal { text, case: Case::Bytes } => pwd_core::bytes::literal(text),
        Terminal::Literal { text, .. } if text.is_empty() => return Box::new(Empty),
        Terminal::Literal { text, case: Case::Exact } => Quoted(text).to_string(),
        Terminal::Literal { text, .. } => format!("{}i", Quoted(text)),
        Terminal::Regex(source) => source.clone(),
        Terminal::Prose(text) => text.clone(),
        Terminal::Range(first, last) => format!("{first:?}..={last:?}"),
    };
    // SVG shows a run of plain spaces as one.
    Box::new(railroad::Terminal::new(formats::visible(&text).replace("  ", "\u{a0}\u{a0}")))
}

fn repetition(track: Track, (min, max): Bounds, separator: Option<&Separator>) -> Track {
    let back = match (separator, max) {
        (Some(separator), _) => item(&separator.item),
        (None, Some(0)) => return Box::new(Empty),
        (None, Some(1)) if min == 0 => return Box::new(Optional::new(track)),
        (None, Some(1)) => return track,
        (None, None) if min <= 1 => Box::new(Empty),
        (None, None) => note(format!("{min} or more times")),
        (None, Some(max)) if max == min => note(format!("{min} times")),
        (None, Some(max)) => note(format!("{min} to {max} times")),
    };
    let mut whole: Vec<Track> = vec![Box::new(Repeat::new(track, back))];
    if let Some(separator) = separator.filter(|it| it.trailing) {
        whole.push(Box::new(Optional::new(item(&separator.item))));
    }
    let whole = Sequence::new(whole);
    if min == 0 { Box::new(Optional::new(whole)) } else { Box::new(whole) }
}

fn sequence(tracks: impl Iterator<Item = Track>) -> Track {
    let (mut lines, mut line, mut used) = (Vec::new(), Vec::new(), 0);
    for track in tracks {
        let width = track.compute_geometry().width;
        if used > 0 && used + width > WIDEST {
            lines.push(Sequence::new(std::mem::take(&mut line)));
            used = 0;
        }
        line.push(track);
        used += width;
    }
    if lines.is_empty() {
        return Box::new(Sequence::new(line));
    }
    lines.push(Sequence::new(line));
    Box::new(Stack::new(lines))
}

fn either(tracks: impl Iterator<Item = Track>) -> Track {
    match <[Track; 1]>::try_from(Vec::from_iter(tracks)) {
        Ok([only]) => only,
        Err(tracks) => Box::new(Choice::new(tracks)),
    }
}

fn boxed(track: Track, label: String) -> Track {
    Box::new(LabeledBox::new(track, note(label)))
}

fn note(text: String) -> Track {
    Box::new(Comment::new(text))
}
