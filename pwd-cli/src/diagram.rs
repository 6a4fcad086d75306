//! `pwd-parser diagram`: each rule as it was written, as a railroad diagram.

use crate::arguments::GrammarFile;
use crate::grammar;
use crate::terminal::{Failure, Status};
use pwd_core::json::Quoted;
use pwd_grammar::syntax::{Alternative, Grammar, Item, ItemKind, Rule, Separator, Terminal};
use pwd_grammar::text::Purpose;
use pwd_runtime::Level;
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stylesheet, VerticalGrid,
};
use std::io::Write;

type Track = Box<dyn Node>;

pub fn run(file: &GrammarFile, out: &mut dyn Write) -> Result<Status, Failure> {
    let svg = grammar::compile(file, Purpose::Inspect, Level::Error, |syntax, _| svg(syntax))?;
    writeln!(out, "{svg}")?;
    Ok(Status::Accepted)
}

pub fn svg(grammar: &Grammar) -> String {
    let rules = VerticalGrid::new(grammar.rules.iter().flat_map(rule).collect());
    Diagram::new_with_stylesheet(rules, &Stylesheet::Light).to_string()
}

/// A title, and the track under it.
fn rule(rule: &Rule) -> [Track; 2] {
    let parameters: Vec<&str> = rule.parameters.iter().map(|it| it.text.as_str()).collect();
    let title = match parameters.join(", ") {
        list if list.is_empty() => rule.name.text.clone(),
        list => format!("{}<{list}>", rule.name.text),
    };
    let track: Vec<Track> =
        vec![Box::new(SimpleStart), choice(&rule.alternatives), Box::new(SimpleEnd)];
    [note(title), Box::new(Sequence::new(track))]
}

fn choice(alternatives: &[Alternative]) -> Track {
    let sequence = |it: &Alternative| -> Track {
        Box::new(Sequence::new(it.items.iter().map(track).collect()))
    };
    Box::new(Choice::new(alternatives.iter().map(sequence).collect()))
}

fn track(item: &Item) -> Track {
    match &item.kind {
        ItemKind::Terminal(Terminal::Literal { text, .. }) if text.is_empty() => Box::new(Empty),
        ItemKind::Terminal(terminal) => Box::new(railroad::Terminal::new(written(terminal))),
        ItemKind::Reference { name, arguments } if arguments.is_empty() => {
            Box::new(NonTerminal::new(name.text.clone()))
        }
        ItemKind::Reference { name, arguments } => {
            let arguments = Sequence::<Track>::new(arguments.iter().map(track).collect());
            Box::new(LabeledBox::new(arguments, note(format!("{}<..>", name.text))))
        }
        ItemKind::Group(alternatives) => choice(alternatives),
        ItemKind::Optional(inner) => Box::new(Optional::new(track(inner))),
        ItemKind::Repeat { item, min, max, separator } => {
            repetition(item, (*min, *max), separator.as_ref())
        }
        ItemKind::Text(inner) | ItemKind::Spanned(inner) => track(inner),
        ItemKind::Not(inner) => Box::new(LabeledBox::new(track(inner), note("not before".into()))),
        ItemKind::Glued => note("no space".into()),
    }
}

fn repetition(item: &Item, (min, max): (u32, Option<u32>), separator: Option<&Separator>) -> Track {
    let back = match (separator, max) {
        (Some(separator), _) => track(&separator.item),
        (None, None) if min <= 1 => Box::new(Empty),
        (None, None) => note(format!("{min} or more times")),
        (None, Some(max)) if max == min => note(format!("{min} times")),
        (None, Some(max)) => note(format!("{min} to {max} times")),
    };
    let mut whole: Vec<Track> = vec![Box::new(Repeat::new(track(item), back))];
    if let Some(separator) = separator.filter(|it| it.trailing) {
        whole.push(Box::new(Optional::new(track(&separator.item))));
    }
    let whole = Sequence::new(whole);
    if min == 0 { Box::new(Optional::new(whole)) } else { Box::new(whole) }
}

fn note(text: String) -> Track {
    Box::new(Comment::new(text))
}

/// Escaped, since XML has no way to write most control characters.
fn written(terminal: &Terminal) -> String {
    let text = match terminal {
        Terminal::Literal { text, .. } => Quoted(text).to_string(),
        Terminal::Regex(source) => source.clone(),
        Terminal::Range(first, last) => format!("{first:?}..={last:?}"),
    };
    let shown = |it: char| match it {
        '\u{fffe}' | '\u{ffff}' | '\0'..' ' => it.escape_default().to_string(),
        _ => it.into(),
    };
    text.chars().map(shown).collect()
}
