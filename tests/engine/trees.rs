//! The trees of a sentence, by trying every way to split every span.

use crate::chart::{Chart, Dotted};
use crate::oracle::Lexeme;
use crate::plain::{Role, Symbol};
use std::collections::HashMap;

/// Trees are listed only if there are no more than this.
pub const MOST_LISTED: u128 = 24;

#[derive(Clone, Debug, PartialEq)]
pub enum Trees {
    /// Sorted. Derivations that differ only inside groups and repetitions look alike.
    Few(Vec<String>),
    /// `u128::MAX` for that many or more.
    Many(u128),
    Infinite,
}

/// A cycle was met. All that is visited is part of some tree, so there is no end of them.
struct Cycle;

pub struct Splitter<'a> {
    chart: &'a Chart<'a>,
    lexemes: &'a [Lexeme<'a>],
    obeys_preferences: bool,
    /// `None` while it is being counted.
    counts: HashMap<(Dotted, usize), Option<u128>>,
}

/// A node as `Tree` displays it. Each child comes with a space before it, and so does the result.
pub fn displayed(role: Role, head: usize, children: &str, text: &str) -> String {
    match role {
        Role::Rule => format!(" (r{head}{children})"),
        Role::Leaf => format!(" \"{text}\""),
        Role::Flat => children.into(),
    }
}

impl<'a> Splitter<'a> {
    pub fn trees(
        chart: &'a Chart<'a>,
        lexemes: &'a [Lexeme<'a>],
        obeys_preferences: bool,
    ) -> Trees {
        let mut splitter = Self { chart, lexemes, obeys_preferences, counts: HashMap::new() };
        let start = &Symbol::Nonterminal(0);
        match splitter.count_symbol(start, 0, lexemes.len()) {
            Err(Cycle) => Trees::Infinite,
            Ok(count) if count > MOST_LISTED => Trees::Many(count),
            Ok(_) => Trees::sorted(splitter.list_symbol(start, 0, lexemes.len())),
        }
    }

    /// The whole productions of `head` that match `from..to`.
    fn matches(&self, head: usize, from: usize, to: usize) -> Vec<Dotted> {
        let plain = self.chart.plain;
        let all =
            plain.of(head).map(|(production, it)| Dotted { production, from, dot: it.body.len() });
        let mut all: Vec<Dotted> = all.filter(|it| self.chart.columns[to].contains(it)).collect();
        let is_preferred = |it: &Dotted| plain.productions[it.production].preferred;
        if self.obeys_preferences && all.iter().any(is_preferred) {
            all.retain(is_preferred);
        }
        all
    }

    /// What is before the last symbol of `dotted`, that symbol, and each place where it can begin.
    fn splits(&self, dotted: Dotted, to: usize) -> (Dotted, &'a Symbol, Vec<usize>) {
        let before = Dotted { dot: dotted.dot - 1, ..dotted };
        let last = &self.chart.plain.productions[dotted.production].body[before.dot];
        let fits = |&middle: &usize| {
            self.chart.columns[middle].contains(&before)
                && match last {
                    Symbol::Nonterminal(head) => !self.matches(*head, middle, to).is_empty(),
                    Symbol::Tokens(..) => middle + 1 == to,
                    Symbol::Not(_) | Symbol::Glued | Symbol::Eof => middle == to,
                }
        };
        (before, last, (dotted.from..=to).filter(fits).collect())
    }

    fn count_symbol(&mut self, symbol: &Symbol, from: usize, to: usize) -> Result<u128, Cycle> {
        let &Symbol::Nonterminal(head) = symbol else { return Ok(1) };
        let mut matches = self.matches(head, from, to).into_iter();
        matches.try_fold(0, |sum, dotted| Ok(self.count(dotted, to)?.saturating_add(sum)))
    }

    fn count(&mut self, dotted: Dotted, to: usize) -> Result<u128, Cycle> {
        if dotted.dot == 0 {
            return Ok(1);
        }
        if let Some(known) = self.counts.get(&(dotted, to)) {
            return known.ok_or(Cycle);
        }
        self.counts.insert((dotted, to), None);
        let (before, last, middles) = self.splits(dotted, to);
        let mut sum: u128 = 0;
        for middle in middles {
            let (left, right) = (self.count(before, middle)?, self.count_symbol(last, middle, to)?);
            sum = sum.saturating_add(left.saturating_mul(right));
        }
        self.counts.insert((dotted, to), Some(sum));
        Ok(sum)
    }

    fn list_symbol(&self, symbol: &Symbol, from: usize, to: usize) -> Vec<String> {
        let &Symbol::Nonterminal(head) = symbol else { return vec![String::new()] };
        let text: String = self.lexemes[from..to].iter().map(|lexeme| lexeme.text).collect();
        let bodies = self.matches(head, from, to).into_iter().flat_map(|it| self.list(it, to));
        bodies.map(|body| displayed(self.chart.plain.roles[head], head, &body, &text)).collect()
    }

    fn list(&self, dotted: Dotted, to: usize) -> Vec<String> {
        if dotted.dot == 0 {
            return vec![String::new()];
        }
        let (before, last, middles) = self.splits(dotted, to);
        let mut all = Vec::new();
        for middle in middles {
            let rights = self.list_symbol(last, middle, to);
            for left in self.list(before, middle) {
                all.extend(rights.iter().map(|right| format!("{left}{right}")));
            }
        }
        all
    }
}

impl Trees {
    pub fn sorted(trees: impl IntoIterator<Item = String>) -> Self {
        let mut trees: Vec<String> = trees.into_iter().map(|it| it.trim_start().into()).collect();
        trees.sort();
        Self::Few(trees)
    }
}
