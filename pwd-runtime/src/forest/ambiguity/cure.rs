//! Tells the kinds of ambiguity apart, since each is settled in its own way.

use super::readings::{Kind, Part, Reading, Readings};
use crate::Span;
use crate::bits::BitSet;
use crate::table::{Alphabet, Role};
use alloc::format;
use alloc::string::String;

pub(super) enum Cause {
    /// Something derives just itself.
    Cycle,
    /// Two operators compete for an operand, which is a part of `left` or else of `right`.
    Operators { left: Span, right: Span },
    /// An item can stop at the end of this part, or go on.
    EarlyEnd(Part),
    /// Two alternatives match the same text.
    Alternatives,
}

impl Cause {
    pub fn of(readings: &Readings<'_>, cyclic: &BitSet) -> Self {
        let [a, b] = &readings.both;
        let is_cycle = |Reading { alternative, parts }: &Reading| {
            let is_idle = match readings.role {
                Role::Repetition => parts.last().is_none_or(|it| it.span.is_empty()),
                _ => parts.iter().any(|it| it.kind != Kind::Token && it.span == readings.span),
            };
            cyclic.contains(*alternative) && is_idle
        };
        if is_cycle(a) || is_cycle(b) {
            return Self::Cycle;
        }
        let either_way = |cause: fn(&Readings<'_>, &Reading, &Reading) -> Option<Self>| {
            cause(readings, a, b).or_else(|| cause(readings, b, a))
        };
        either_way(Self::operators)
            .or_else(|| either_way(Self::early_end))
            .unwrap_or(Self::Alternatives)
    }

    fn operators(readings: &Readings<'_>, a: &Reading, b: &Reading) -> Option<Self> {
        let operand = |part: &Part| {
            (part.kind == Kind::Rule(readings.rule) && part.span != readings.span)
                .then_some(part.span)
        };
        let (left, right) = (operand(a.parts.first()?)?, operand(b.parts.last()?)?);
        (readings.role == Role::Rule && right.start < left.end)
            .then_some(Self::Operators { left, right })
    }

    fn early_end(readings: &Readings<'_>, a: &Reading, b: &Reading) -> Option<Self> {
        let index = readings.agreed();
        let (short, long) = (*a.parts.get(index)?, *b.parts.get(index)?);
        let is_one_item = short.kind == long.kind || readings.role == Role::Repetition;
        // Two unrelated alternatives may well begin with the same rule; a `!` is not for them.
        let is_related = a.alternative == b.alternative
            || readings.role == Role::Repetition
            || index + 1 == b.parts.len();
        (is_one_item && is_related && short.span.end < long.span.end)
            .then_some(Self::EarlyEnd(short))
    }

    /// The two readings, each on a short line.
    pub fn show(&self, readings: &Readings<'_>) -> [String; 2] {
        let &Self::Operators { left, right } = self else { return readings.outlines() };
        let (view, whole) = (readings.view, readings.span);
        let gap = if view.text.is_some() { "" } else { " " };
        let after = view.excerpt(Span { start: left.end, end: whole.end });
        let before = view.excerpt(Span { start: whole.start, end: right.start });
        let (left, right) = (view.excerpt(left), view.excerpt(right));
        [format!("({left}){gap}{after}"), format!("{before}{gap}({right})")].map(|it| one_line(&it))
    }

    /// What to change in the grammar.
    pub fn cure(&self, readings: &Readings<'_>, rule: &str) -> String {
        let [a, b] = readings.both.each_ref().map(|it| it.alternative as usize);
        let alternatives = &readings.view.table.alternatives;
        match self {
            Self::Cycle if readings.role == Role::Repetition => format!(
                "a repetition in `{rule}` has an item that can be empty, and this cycle gives \
                 infinitely many trees; make the item match at least one token"
            ),
            Self::Cycle => format!(
                "`{rule}` can derive just itself, and this cycle gives infinitely many trees; \
                 make each way round it match at least one token"
            ),
            Self::Operators { .. } if a == b => {
                "give the operator an associativity: `#[left]` for \
                the first reading, `#[right]` for the second, or `#[nonassoc]` to refuse both"
                    .into()
            }
            Self::Operators { .. } => {
                "give the operators a precedence, with `>` before the looser \
                one; or give their level an associativity, with `#[left]` or `#[right]`"
                    .into()
            }
            Self::EarlyEnd(short) => longest_match(readings, *short),
            Self::Alternatives if alternatives[a].rank > 0 && alternatives[b].rank > 0 => {
                "both readings have `#[prefer]`; leave it on one alternative only".into()
            }
            Self::Alternatives => "put `#[prefer]` on the alternative that is to win, or rule the \
                other reading out with `!`"
                .into(),
        }
    }
}

fn longest_match(readings: &Readings<'_>, short: Part) -> String {
    let view = readings.view;
    let next = view.token_after(short.span.end).map(|next| match view.table.lexicon.alphabet {
        Alphabet::Characters => view.quote(next.span()),
        _ => view.table.lexicon.tokens[next.token as usize].name.clone(),
    });
    let (next, matched) = (next.unwrap_or_default(), view.quote(short.span));
    let place = match short.kind {
        Kind::Rule(rule) => format!("at the end of the alternative of `{}`", readings.name(rule)),
        Kind::Token | Kind::Group => "after the item".into(),
    };
    let matched = if short.span.is_empty() { "nothing" } else { &matched };
    format!("to take the longest match, put `!{next}` {place} that matches {matched} here")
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
