//! Tells the kinds of ambiguity apart, and puts the two readings into words.

use super::readings::{Kind, Part, Reading, Readings};
use crate::Span;
use crate::bits::BitSet;
use crate::forest::view::View;
use crate::hash::Set;
use crate::table::Role;
use alloc::string::String;
use alloc::vec::Vec;
use pwd_core::advice::Phrases;

/// A reading shows no more pairs of parentheses than this: the outermost.
const MOST_PARENTHESES: usize = 6;

impl Readings<'_> {
    /// Whether one of them has something that derives just itself.
    pub fn have_cycle(&self, cyclic: &BitSet) -> bool {
        self.both.iter().any(|Reading { alternative, parts }| {
            let is_idle = match self.role {
                Role::Repetition => parts.last().is_none_or(|it| it.span.is_empty()),
                _ => parts.iter().any(|it| it.kind != Kind::Token && it.span == self.span),
            };
            cyclic.contains(*alternative) && is_idle
        })
    }

    /// If two operators compete for an operand: the left operand of the reading `index`, and the
    /// right one of the other, which overlap.
    pub fn operands(&self, index: usize) -> Option<[Span; 2]> {
        let operand = |part: &Part| {
            (part.kind == Kind::Rule(self.rule) && part.span != self.span).then_some(part.span)
        };
        let left = operand(self.both[index].parts.first()?)?;
        let right = operand(self.both[1 - index].parts.last()?)?;
        (self.role == Role::Rule && right.start < left.end).then_some([left, right])
    }

    /// The two readings, each on a short line. `phrases` are the same readings in full.
    pub fn show(&self, phrases: &[Phrases<'_>; 2]) -> [String; 2] {
        let Some(operands) = self.operands(0) else { return self.outlines() };
        [0, 1].map(|it| {
            self.parenthesised(operands[it], own_spans(self.view, &phrases[it], &phrases[1 - it]))
        })
    }

    /// The text, with parentheses around `operand` and the first of `others`.
    fn parenthesised(&self, operand: Span, others: Vec<Span>) -> String {
        let mut spans = Vec::from([operand]);
        for span in others.into_iter().filter(|&it| it != self.span) {
            if spans.len() < MOST_PARENTHESES && !spans.contains(&span) {
                spans.push(span);
            }
        }
        let mut marks: Vec<_> =
            spans.iter().flat_map(|it| [(it.end, false), (it.start, true)]).collect();
        marks.sort_unstable();
        let (mut line, mut from) = (String::new(), self.span.start);
        // Someone else's tokens have no text, and so no spaces of their own.
        let add = |line: &mut String, piece: &str| {
            let is_apart =
                !piece.is_empty() && piece != ")" && !line.is_empty() && !line.ends_with('(');
            line.extend((is_apart && self.view.text.is_none()).then_some(' '));
            line.push_str(piece);
        };
        for (place, opens) in marks {
            add(&mut line, &self.view.excerpt(Span { start: from, end: place }));
            add(&mut line, if opens { "(" } else { ")" });
            from = place;
        }
        add(&mut line, &self.view.excerpt(Span { start: from, end: self.span.end }));
        one_line(&line)
    }
}

/// The spans of the rules that join several items in `reading`, and not so in `other`.
fn own_spans(view: View<'_>, reading: &Phrases<'_>, other: &Phrases<'_>) -> Vec<Span> {
    let joins = |reading: &Phrases<'_>| -> Vec<Span> {
        let is_rule = |it: &&_| reading.nonterminal(it).role == Role::Rule;
        let slots = |id: u32| view.table.alternatives[id as usize].slots().iter();
        let items = |id| slots(id).filter(|&&it| !view.table.slots[it as usize].joins).count();
        let joining = reading.all.iter().filter(is_rule).filter(|it| items(it.alternative) > 1);
        joining.filter(|it| it.tokens.len() > 1).map(|it| view.span_of(it.tokens.clone())).collect()
    };
    let shared: Set<Span> = joins(other).into_iter().collect();
    joins(reading).into_iter().filter(|span| !shared.contains(span)).collect()
}

/// `text` with each run of white space as one space, and other control characters escaped.
fn one_line(text: &str) -> String {
    let mut line = String::new();
    for character in text.chars() {
        match character {
            _ if character.is_whitespace() => line.extend((!line.ends_with(' ')).then_some(' ')),
            _ if character.is_control() => line.extend(character.escape_debug()),
            _ => line.push(character),
        }
    }
    line
}
