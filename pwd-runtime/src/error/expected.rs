//! What was expected, in as few words as the grammar allows.

use crate::bits::BitSet;
use crate::engine::{Lookahead, Prospect, Residual, body_of, rest_of};
use crate::language::Language;
use crate::table::{Body, END, Gap, Role, SlotId, Table, TokenId};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// A message lists at most this many things, and a note this many.
const LONGEST_LIST: usize = 8;
const LONGEST_NOTE: usize = 64;
/// So many infix tokens are called operators, if the list is too long with them.
const FEWEST_OPERATORS: usize = 3;

/// What can come next.
pub(crate) struct Expected {
    /// The sorted display names of the tokens.
    pub exact: Vec<String>,
    /// The same, with a labelled rule in the place of all that begins it.
    folded: Vec<String>,
}

impl Expected {
    pub fn new(prospect: &mut Prospect<'_>, gap: Gap) -> Self {
        let tokens = prospect.acceptable(gap);
        let exact = prospect.names_of(&tokens, gap);
        let rules = &prospect.cache.language().table.rules;
        if exact.len() <= LONGEST_LIST && rules.iter().all(|rule| rule.label.is_none()) {
            return Self { folded: exact.clone(), exact };
        }
        let residuals = takers(prospect, &tokens, gap);
        let folded = Folding::new(prospect.cache.language(), &tokens, &exact).fold(&residuals);
        Self { exact, folded }
    }

    /// The list for a message; `None` if nothing can come next.
    pub fn phrase(&self) -> Option<String> {
        (!self.folded.is_empty()).then(|| either(&self.folded, LONGEST_LIST))
    }

    /// The list in full, if the phrase had to leave some of it out.
    pub fn note(&self) -> Option<String> {
        let is_cut = self.folded.len() > LONGEST_LIST;
        is_cut.then(|| format!("what can come here is {}", either(&self.folded, LONGEST_NOTE)))
    }
}

fn either(names: &[String], most: usize) -> String {
    match names {
        _ if names.len() > most => {
            format!("{} or one of {} more", names[..most - 1].join(", "), names.len() + 1 - most)
        }
        [first @ .., last] if !first.is_empty() => format!("{} or {last}", first.join(", ")),
        _ => names.concat(),
    }
}

/// The residuals of the frames that can take one of `tokens`.
fn takers(prospect: &mut Prospect<'_>, tokens: &[TokenId], gap: Gap) -> Vec<Residual> {
    let Prospect { cache, zipper, foci } = prospect;
    let takers = |&token: &TokenId| zipper.takers(cache, foci, Lookahead { token, gap });
    let mut frames: Vec<_> = tokens.iter().flat_map(takers).collect();
    frames.sort_unstable();
    frames.dedup();
    frames.iter().flat_map(|&it| cache.frames[it].residuals.iter().copied()).collect()
}

/// A descent from residuals to the tokens that begin them, which stops at labels.
struct Folding<'a> {
    language: &'a Language,
    tokens: BitSet,
    exact: &'a [String],
    seen: BitSet,
    labels: Vec<&'a str>,
}

impl<'a> Folding<'a> {
    fn new(language: &'a Language, tokens: &[TokenId], exact: &'a [String]) -> Self {
        let tokens = BitSet::of(language.table.token_count(), tokens.iter().copied());
        let seen = BitSet::new(language.table.slots.len());
        Self { language, tokens, exact, seen, labels: Vec::new() }
    }

    fn fold(mut self, residuals: &[Residual]) -> Vec<String> {
        let table = &self.language.table;
        let (infix, others) = residuals.iter().partition(|&&it| awaits_operator(table, it));
        let (mut names, mut operators) = (self.names(others), self.names(infix));
        let is_long = self.labels.len() + names.len() + operators.len() > LONGEST_LIST;
        if is_long && operators.len() >= FEWEST_OPERATORS {
            self.labels.push("an operator");
        } else {
            names.append(&mut operators);
        }
        // Where the list is cut, a label says more than a literal does.
        names.extend(&self.labels);
        names.sort_by_key(|&name| (name.starts_with('"'), name));
        names.dedup();
        names.extend(self.tokens.contains(END).then_some("end of input"));
        names.into_iter().map(String::from).collect()
    }

    /// The names of the expected tokens that begin `residuals` outside any labelled rule.
    fn names(&mut self, mut residuals: Vec<Residual>) -> Vec<&'a str> {
        let Language { table, analysis, .. } = self.language;
        let mut names = Vec::new();
        while let Some(residual) = residuals.pop() {
            if let Body::Pattern { name, .. } = body_of(self.language, residual) {
                names.push(name.as_str());
            }
            for &id in rest_of(self.language, residual) {
                if analysis.first[id as usize].intersects(&self.tokens) && self.seen.insert(id) {
                    self.enter(id, &mut names, &mut residuals);
                }
                if !analysis.nullable_slots.contains(id) {
                    break;
                }
            }
        }
        let end = table.lexicon.tokens[END as usize].display_name();
        names.retain(|&name| {
            name != end && self.exact.binary_search_by(|it| it.as_str().cmp(name)).is_ok()
        });
        names
    }

    fn enter(&mut self, id: SlotId, names: &mut Vec<&'a str>, residuals: &mut Vec<Residual>) {
        let Language { table, analysis, .. } = self.language;
        let slot = &table.slots[id as usize];
        names.extend(slot.name.as_deref());
        for &symbol in &slot.symbols {
            match table
                .nonterminal(symbol)
                .map(|it| (it.role, &table.rules[it.rule as usize].label))
            {
                Some((Role::Rule, Some(label))) => self.labels.push(label),
                Some(_) => {
                    let alternatives = analysis.alternatives_of[symbol as usize].iter();
                    residuals
                        .extend(alternatives.map(|&alternative| Residual { alternative, at: 0 }));
                }
                None if slot.name.is_none() => {
                    names.push(table.lexicon.tokens[symbol as usize].display_name());
                }
                None => {}
            }
        }
    }
}

/// Whether `residual` has read its own rule, and goes on with an infix token and an operand.
fn awaits_operator(table: &Table, residual: Residual) -> bool {
    let slots = table.alternatives[residual.alternative as usize].slots();
    let [first, .., operator, last] = *slots else { return false };
    let symbol = |slot: SlotId| table.slots[slot as usize].symbols.first().copied().unwrap_or(END);
    let made = table.yielded_by(residual.alternative);
    let literal =
        table.lexicon.tokens.get(symbol(operator) as usize).and_then(|it| it.literal.as_deref());
    residual.at == 1
        && made.role == Role::Rule
        && table.nonterminal(symbol(first)) == Some(made)
        && table.nonterminal(symbol(last)).is_some()
        && !matches!(literal, Some("," | ";" | "(" | "[" | "{"))
}
