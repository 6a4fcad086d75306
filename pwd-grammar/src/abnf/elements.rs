//! Reads the body of one definition. It recurses only as deep as [`limits::NESTING`] allows.

use super::Mistakes;
use super::definitions::Definition;
use super::rules::Names;
use super::tokens::{Kind, Token};
use crate::diagnostic::Place;
use crate::limits;
use crate::syntax::{Alternative, Attributes, Case, Ending, Item, ItemKind, Separator, Terminal};
use std::ops::Range;

pub(super) fn of(
    definition: &Definition<'_>,
    names: &Names<'_>,
    mistakes: &mut Mistakes<'_>,
) -> Vec<Alternative> {
    let last = &definition.sign;
    let mut reader = Reader { rest: &definition.body, last, is_cut_short: false, names, mistakes };
    reader.alternation(Within { depth: 0, is_needed: true })
}

/// What the brackets and repetitions around an element mean for it.
#[derive(Clone, Copy)]
struct Within {
    depth: usize,
    /// False inside a repetition of at most zero times.
    is_needed: bool,
}

struct Reader<'r, 'a, 'm> {
    rest: &'r [Token<'r>],
    /// The token before `rest`.
    last: &'r Token<'r>,
    /// Whether the rest of the body was dropped, so that brackets only seem to be left open.
    is_cut_short: bool,
    names: &'r Names<'a>,
    mistakes: &'r mut Mistakes<'m>,
}

impl<'r> Reader<'r, '_, '_> {
    fn next_if(&mut self, test: impl FnOnce(&Kind) -> bool) -> Option<&'r Token<'r>> {
        (self.last, self.rest) = self.rest.split_first().filter(|(next, _)| test(&next.kind))?;
        Some(self.last)
    }

    /// From `start` to the end of what has been read.
    fn since(&self, start: usize) -> Range<usize> {
        start..self.last.bytes.end
    }

    fn alternation(&mut self, within: Within) -> Vec<Alternative> {
        let mut alternatives = vec![self.concatenation(within)];
        while self.next_if(|kind| *kind == Kind::Slash).is_some() {
            alternatives.push(self.concatenation(within));
        }
        alternatives
    }

    fn concatenation(&mut self, within: Within) -> Alternative {
        let before = self.last;
        let start = self.rest.first().unwrap_or(before).bytes.start;
        let is_end = |kind: &Kind| *kind == Kind::Slash || *kind == Kind::Close && within.depth > 0;
        let mut items = Vec::new();
        loop {
            let previous = self.last;
            let Some(token) = self.next_if(|kind| !is_end(kind)) else { break };
            items.push(match token.kind {
                Kind::Repeat { min, max, is_list } => {
                    self.repetition(previous, (min, max), is_list, within)
                }
                _ => self.element(token, within),
            });
        }
        if items.is_empty() {
            let message = format!("expected an element after `{}`", before.text);
            self.mistakes.add(&before.bytes, message, "write `\"\"` for the empty string");
            return alternative(vec![stand_in(&before.bytes)], &before.bytes);
        }
        alternative(items, &self.since(start))
    }

    /// Reads on from the bounds, which came after `previous`.
    fn repetition(
        &mut self,
        previous: &Token<'_>,
        (min, max): (u32, Option<u32>),
        is_list: bool,
        within: Within,
    ) -> Item {
        let bounds = self.last;
        // `a* b` is a slip from another notation, and must not be read as `a *b`.
        let is_suffix = previous.bytes.end == bounds.bytes.start
            && (previous.kind == Kind::Close
                || previous.kind != Kind::Open && is_element(&previous.kind))
            && self.rest.first().is_some_and(|next| next.bytes.start > bounds.bytes.end);
        let Some(token) = self.next_if(|kind| is_element(kind) && !is_suffix) else {
            let message = format!("`{}` has no element to repeat", bounds.text);
            self.mistakes.add(&bounds.bytes, message, "put it right before one: `1*DIGIT`");
            return stand_in(&bounds.bytes);
        };
        let is_needed = within.is_needed && max != Some(0);
        let repeated = self.element(token, Within { depth: within.depth + 1, is_needed });
        let kind = match (min, max) {
            (_, Some(0)) => literal(""),
            (1, Some(1)) => return repeated,
            (0, Some(1)) => ItemKind::Optional(Box::new(repeated)),
            _ => {
                let separator = is_list.then(|| comma(&bounds.bytes));
                ItemKind::Repeat { item: Box::new(repeated), min, max, separator }
            }
        };
        item(kind, &self.since(bounds.bytes.start))
    }

    fn element(&mut self, token: &Token<'_>, within: Within) -> Item {
        let Token { text, bytes, .. } = token;
        match &token.kind {
            Kind::Open => return self.brackets(token, within),
            Kind::Terminal(terminal) => return item(ItemKind::Terminal(terminal.clone()), bytes),
            Kind::Name | Kind::Prose | Kind::TooLarge => {
                return match self.names.resolve(token) {
                    Some(name) => item(ItemKind::Reference { name, arguments: Vec::new() }, bytes),
                    None => self.unwritten(token, within),
                };
            }
            Kind::Broken => {}
            _ => {
                let help = format!("remove it, or write `\"{text}\"` for that text");
                let what = if token.kind == Kind::Close { "closes nothing" } else { "has no name" };
                self.mistakes.add(bytes, format!("this `{text}` {what}"), help);
            }
        }
        stand_in(bytes)
    }

    /// An element that the grammar does not spell out, and that so matches nothing.
    fn unwritten(&mut self, token: &Token<'_>, within: Within) -> Item {
        let text = Vec::from_iter(token.text.split_whitespace()).join(" ");
        match token.kind {
            _ if !within.is_needed => {}
            Kind::Name => self.names.warn_of_undefined(token, self.mistakes),
            Kind::Prose => {
                let help =
                    "write it in ABNF; if it names a rule of another document, copy that rule";
                let message = format!("`{text}` is prose, so it matches nothing");
                self.mistakes.warn(&token.bytes, message, help.into());
            }
            _ => {
                let help = "this grammar is about characters, so read its input as text";
                let message = format!("`{text}` is no octet, so it matches nothing");
                self.mistakes.warn(&token.bytes, message, help.into());
            }
        }
        item(ItemKind::Terminal(Terminal::Prose(text)), &token.bytes)
    }

    /// Reads on from the `(` of a group or the `[` of an option.
    fn brackets(&mut self, open: &Token<'_>, within: Within) -> Item {
        let is_option = open.text == "[";
        let depth = within.depth + 1 + usize::from(is_option);
        if depth > limits::NESTING {
            let message =
                format!("this is nested deeper than the limit of {} levels", limits::NESTING);
            self.mistakes.add(&open.bytes, message, "move the inner part to a rule of its own");
            (self.rest, self.is_cut_short) = (&[], true);
            return stand_in(&open.bytes);
        }
        let mut alternatives = self.alternation(Within { depth, ..within });
        self.close(open, if is_option { "]" } else { ")" });
        let bytes = self.since(open.bytes.start);
        let inner = match &mut alternatives[..] {
            [only] if only.items.len() == 1 => only.items.remove(0),
            _ => item(ItemKind::Group(alternatives), &bytes),
        };
        if is_option { item(ItemKind::Optional(Box::new(inner)), &bytes) } else { inner }
    }

    fn close(&mut self, open: &Token<'_>, closer: &str) {
        match self.next_if(|kind| *kind == Kind::Close) {
            Some(found) if found.text != closer => {
                let message = format!("this `{}` does not close a `{}`", found.text, open.text);
                self.mistakes.add(&found.bytes, message, format!("write `{closer}`"));
            }
            // A string that was never closed may have taken the bracket with it.
            None if !self.is_cut_short && self.last.kind != Kind::Broken => {
                let message = format!("this `{}` is never closed", open.text);
                self.mistakes.add(
                    &open.bytes,
                    message,
                    format!("add `{closer}` before the rule ends"),
                );
            }
            _ => {}
        }
    }
}

fn is_element(kind: &Kind) -> bool {
    matches!(
        kind,
        Kind::Name | Kind::Open | Kind::Terminal(_) | Kind::Prose | Kind::TooLarge | Kind::Broken
    )
}

fn alternative(items: Vec<Item>, bytes: &Range<usize>) -> Alternative {
    Alternative {
        attributes: Attributes::default(),
        level: 0,
        associativity: None,
        rank: 0,
        items,
        ending: Ending::None,
        place: Place::Bytes(bytes.clone()),
    }
}

fn item(kind: ItemKind, bytes: &Range<usize>) -> Item {
    Item { binding: None, kind, place: Place::Bytes(bytes.clone()) }
}

fn literal(text: &str) -> ItemKind {
    ItemKind::Terminal(Terminal::Literal { text: text.into(), case: Case::Exact })
}

/// What a sender puts between the elements of a list (RFC 9110, section 5.6.1). It names no `OWS`,
/// since a grammar that has lists often leaves that rule to prose.
fn comma(bytes: &Range<usize>) -> Separator {
    let blank = item(ItemKind::Terminal(Terminal::Regex("[ \\t]".into())), bytes);
    let blanks = ItemKind::Repeat { item: Box::new(blank), min: 0, max: None, separator: None };
    let items = [blanks.clone(), literal(","), blanks].map(|kind| item(kind, bytes));
    let group = ItemKind::Group(vec![alternative(items.into(), bytes)]);
    Separator { item: Box::new(item(group, bytes)), trailing: false }
}

/// Takes the place of what was wrong. It matches some text, so that no later check minds it.
fn stand_in(bytes: &Range<usize>) -> Item {
    item(literal("?"), bytes)
}
