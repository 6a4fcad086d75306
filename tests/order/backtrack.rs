//! A backtracking parser, which meets the readings of a text in the order that the manual gives.
//!
//! It knows nothing of precedence or of ranks.

use crate::model::{Alternative, Item, Model, Repeat};

/// It gives up after this many steps.
const FUEL: usize = 30_000;

/// Says whether the search is over.
type Next<'n, 'a> = &'n mut dyn FnMut(&mut Backtracker<'a>, usize) -> bool;

pub struct Backtracker<'a> {
    model: &'a Model,
    letters: &'a str,
    /// The tree so far, as `Tree` prints it.
    printed: String,
    /// The rules that have begun and not ended, with their starts.
    open: Vec<(usize, usize)>,
    /// The rules that have ended, with their spans.
    closed: Vec<(usize, usize, usize)>,
    fuel: usize,
}

/// The search took too long.
pub struct OutOfFuel;

/// The first tree of `letters` that `is_wanted`.
pub fn first_tree(
    model: &Model,
    letters: &str,
    mut is_wanted: impl FnMut(&str) -> bool,
) -> Result<Option<String>, OutOfFuel> {
    let (printed, open, closed) = Default::default();
    let mut parser = Backtracker { model, letters, printed, open, closed, fuel: FUEL };
    let mut found = None;
    parser.rule(0, (0, letters.len()), &mut |parser, end| {
        let tree = parser.printed.trim_start();
        found = (end == letters.len() && is_wanted(tree)).then(|| tree.to_owned());
        found.is_some()
    });
    if parser.fuel == 0 { Err(OutOfFuel) } else { Ok(found) }
}

/// Each method tries the matches that begin at `at` and end by `limit`, and calls `next` on each end.
impl<'a> Backtracker<'a> {
    fn rule(&mut self, rule: usize, (at, limit): (usize, usize), next: Next<'_, 'a>) -> bool {
        // With no cycle, each of a rule's nodes that begin at one place ends at another.
        if self.open.iter().filter(|&&it| it == (rule, at)).count() > self.letters.len() - at {
            return false;
        }
        let first_inner = self.closed.len();
        self.open.push((rule, at));
        let is_over = self.printing(&format!(" (r{rule}"), |parser| {
            parser.choice(&parser.model.rules[rule], (at, limit), &mut |parser, end| {
                if parser.closed[first_inner..].contains(&(rule, at, end)) {
                    return false;
                }
                parser.open.pop();
                parser.closed.push((rule, at, end));
                let is_over = parser.printing(")", |parser| next(parser, end));
                parser.closed.pop();
                parser.open.push((rule, at));
                is_over
            })
        });
        self.open.pop();
        is_over
    }

    fn printing(&mut self, text: &str, work: impl FnOnce(&mut Self) -> bool) -> bool {
        let length = self.printed.len();
        self.printed += text;
        let is_over = work(self);
        self.printed.truncate(length);
        is_over
    }

    fn choice(&mut self, all: &[Alternative], room: (usize, usize), next: Next<'_, 'a>) -> bool {
        all.iter().any(|alternative| self.sequence(&alternative.items, room, next))
    }

    fn sequence(
        &mut self,
        items: &[Item],
        (at, limit): (usize, usize),
        next: Next<'_, 'a>,
    ) -> bool {
        let Some((first, rest)) = items.split_first() else { return next(self, at) };
        // Leaving room for the literals to come cuts left recursion short.
        let length = |item: &Item| if let Item::Literal(text) = item { text.len() } else { 0 };
        let needed: usize = rest.iter().map(length).sum();
        at + needed <= limit
            && self.item(first, (at, limit - needed), &mut |parser, end| {
                parser.sequence(rest, (end, limit), next)
            })
    }

    fn item(
        &mut self,
        item: &Item,
        room @ (at, limit): (usize, usize),
        next: Next<'_, 'a>,
    ) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        let rest = &self.letters[at..limit];
        match item {
            _ if self.fuel == 0 => true,
            Item::Literal(text) => rest.starts_with(text) && self.leaf(at, at + text.len(), next),
            Item::Letters(letters, min) => {
                let longest = rest.chars().take_while(|&it| letters.contains(it)).count();
                (*min..=longest).rev().any(|length| self.leaf(at, at + length, next))
            }
            Item::Not(letter) => !self.letters[at..].starts_with(*letter) && next(self, at),
            Item::Verbatim(text) => panic!("`{text}` is only for printing"),
            Item::Rule(rule) => self.rule(*rule, room, next),
            Item::Group(alternatives) => self.choice(alternatives, room, next),
            Item::Optional { item, is_lazy } => self.option(item, *is_lazy, room, next),
            Item::Repeat(repeat) => self.repeat(repeat, (0, false), (at, room), next),
        }
    }

    fn leaf(&mut self, at: usize, end: usize, next: Next<'_, 'a>) -> bool {
        let text = if at == end { String::new() } else { format!(" {:?}", &self.letters[at..end]) };
        self.printing(&text, |parser| next(parser, end))
    }

    fn option(
        &mut self,
        item: &Item,
        lazy: bool,
        room: (usize, usize),
        next: Next<'_, 'a>,
    ) -> bool {
        lazy && next(self, room.0) || self.item(item, room, next) || !lazy && next(self, room.0)
    }

    /// Goes on with a repetition that began at `start` and has `count` elements.
    fn repeat(
        &mut self,
        repeat: &Repeat,
        (count, has_empty): (usize, bool),
        (start, room @ (at, limit)): (usize, (usize, usize)),
        next: Next<'_, 'a>,
    ) -> bool {
        let stop = |parser: &mut Self, next: Next<'_, 'a>| {
            let next: Next<'_, 'a> =
                &mut |parser, end| (count <= repeat.min || start < end) && next(parser, end);
            match repeat.separator.as_ref().filter(|_| repeat.trailing && count > 0) {
                _ if count < repeat.min => false,
                Some(separator) => parser.option(separator, repeat.is_lazy, room, next),
                None => next(parser, at),
            }
        };
        let separator = repeat.separator.iter().filter(|_| count > 0);
        let step: Vec<Item> = separator.chain([&repeat.item]).cloned().collect();
        let go_on = |parser: &mut Self, next: Next<'_, 'a>| {
            repeat.max != Some(count)
                && parser.sequence(&step, room, &mut |parser, end| {
                    let is_repeated = repeat.separator.is_none() || count > 0;
                    let has_empty = has_empty || is_repeated && end == at;
                    (!has_empty || count < repeat.min)
                        && parser.repeat(
                            repeat,
                            (count + 1, has_empty),
                            (start, (end, limit)),
                            next,
                        )
                })
        };
        match repeat.is_lazy {
            true => stop(self, next) || go_on(self, next),
            false => go_on(self, next) || stop(self, next),
        }
    }
}
