//! Exactly which tokens can follow a short input, by Earley's method.
//!
//! The engine could tell too, but the macro would then have to build it twice.

use super::Budget;
use super::rules::{Rules, Site};
use pwd_core::hash::{Map, Set};
use pwd_core::table::{Body, Gap, SymbolId, TokenId};

/// A site, in an alternative that began after `origin` tokens.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    site: Site,
    origin: usize,
}

/// The items at one place in the input, by the symbol that they wait for.
type Column = Map<SymbolId, Vec<Item>>;

pub(super) struct Chart<'a> {
    rules: &'a Rules<'a>,
    /// Each token that was read, and the column before it.
    read: Vec<(TokenId, Column)>,
}

impl Item {
    fn next(self) -> Self {
        Self { site: self.site.next(), ..self }
    }
}

impl<'a> Chart<'a> {
    pub fn new(rules: &'a Rules<'a>) -> Self {
        Self { rules, read: Vec::new() }
    }

    /// Makes `input` all that was read.
    pub fn move_to(&mut self, input: &[TokenId], budget: &mut Budget) -> Option<()> {
        let shared = self.read.iter().zip(input).take_while(|(old, new)| old.0 == **new).count();
        self.read.truncate(shared);
        for &token in &input[shared..] {
            let mut column = self.column(token, Gap::Skipped, budget)?;
            if !column.contains_key(&token) {
                column = self.column(token, Gap::Glued, budget)?;
            }
            self.read.push((token, column));
        }
        Some(())
    }

    /// The first of `tokens` that can come next, after `gap`.
    pub fn takes_one_of(
        &self,
        tokens: &[TokenId],
        gap: Gap,
        budget: &mut Budget,
    ) -> Option<Option<TokenId>> {
        for &token in tokens {
            if self.column(token, gap, budget)?.contains_key(&token) {
                return Some(Some(token));
            }
        }
        Some(None)
    }

    /// The column after all that was read. Guards make it depend on the `next` token, and its `gap`.
    fn column(&self, next: TokenId, gap: Gap, budget: &mut Budget) -> Option<Column> {
        let (rules, here) = (self.rules, self.read.len());
        let begin = |&alternative| Item { site: Site::start_of(alternative), origin: here };
        let advanced = |column: &Column, symbol: SymbolId| -> Vec<Item> {
            column.get(&symbol).into_iter().flatten().map(|item| item.next()).collect()
        };
        let mut pending: Vec<Item> = match self.read.last() {
            Some((token, column)) => advanced(column, *token),
            None => rules.starts.iter().map(begin).collect(),
        };
        let (mut column, mut seen) = (Column::default(), Set::default());
        let mut found_empty: Set<SymbolId> = Set::default();
        while let Some(item) = pending.pop() {
            let symbols = rules.symbols_at(item.site);
            budget.spend(1 + symbols.len())?;
            if !seen.insert(item) {
                continue;
            }
            for &symbol in symbols {
                let waiting = column.entry(symbol).or_default();
                if waiting.is_empty() {
                    pending.extend(rules.alternatives_of[symbol as usize].iter().map(begin));
                }
                waiting.push(item);
                if found_empty.contains(&symbol) {
                    pending.push(item.next());
                }
            }
            let alternative = &rules.table.alternatives[item.site.alternative as usize];
            let is_barred = matches!(&alternative.body, Body::Guard(it) if !it.passes(next, gap));
            if !symbols.is_empty() || is_barred {
                continue;
            }
            if item.origin < here {
                pending.extend(advanced(&self.read[item.origin].1, alternative.yields));
            } else if found_empty.insert(alternative.yields) {
                pending.extend(advanced(&column, alternative.yields));
            }
        }
        Some(column)
    }
}
