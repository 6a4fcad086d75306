//! The places where a token loses, whatever input led there.
//!
//! The sites that one sequence of symbols leads to form a *state*, as in an LR(0) automaton. All its
//! tokens are looked for together. An input may be in several states at once, but that only adds rivals.

use super::Budget;
use super::rules::{Rules, Site};
use super::texts::Texts;
use pwd_core::hash::{Map, Set};
use pwd_core::table::{Body, Guard, SymbolId, TokenId};
use std::collections::BTreeMap;

pub(super) struct Loss {
    pub token: TokenId,
    pub site: Site,
    /// The matchers that beat it, in one of the states that hold the site.
    pub winners: Vec<usize>,
}

/// The sites at which one of `suspects` loses in every state.
pub(super) fn losses(
    rules: &Rules<'_>,
    suspects: &[TokenId],
    texts: &mut Texts<'_>,
    budget: &mut Budget,
) -> Option<Vec<Loss>> {
    // After `&t`, the rivals of `t` cannot be accepted, and so are not looked for.
    let mut suspects = suspects.to_vec();
    for alternative in &rules.table.alternatives {
        if let Body::Guard(Guard::Only(only)) = &alternative.body {
            budget.spend(suspects.len())?;
            suspects.retain(|token| !only.contains(token));
        }
    }
    if suspects.is_empty() {
        return Some(Vec::new());
    }
    let mut pending: Vec<Vec<Site>> =
        rules.starts.iter().map(|&it| vec![Site::start_of(it)]).collect();
    let mut seen: Set<Vec<Site>> = Set::default();
    let mut known: Map<(TokenId, Vec<TokenId>), Vec<usize>> = Map::default();
    let mut verdicts: BTreeMap<(TokenId, Site), Vec<usize>> = BTreeMap::new();
    while let Some(kernel) = pending.pop() {
        let next = sites_by_symbol(rules, kernel, budget)?;
        let token_count = rules.table.token_count() as SymbolId;
        let sought: Vec<TokenId> = next.range(..token_count).map(|it| *it.0).collect();
        for &token in suspects.iter().filter(|it| next.contains_key(it)) {
            let key = (token, sought.clone());
            if !known.contains_key(&key) {
                let winners = texts.winners_over(token, |it| next.contains_key(&it))?;
                known.insert(key.clone(), winners);
            }
            let winners = &known[&key];
            for &site in next[&token].iter().filter(|&&it| !rules.is_wildcard(it)) {
                let verdict = verdicts.entry((token, site)).or_insert_with(|| winners.clone());
                if winners.is_empty() {
                    verdict.clear();
                }
            }
        }
        for sites in next.into_values() {
            let mut kernel: Vec<Site> = sites.into_iter().map(Site::next).collect();
            kernel.sort_unstable();
            if seen.insert(kernel.clone()) {
                pending.push(kernel);
            }
        }
    }
    let lost = verdicts.into_iter().filter(|(_, winners)| !winners.is_empty());
    Some(lost.map(|((token, site), winners)| Loss { token, site, winners }).collect())
}

/// The state that begins with the sites `pending`: for each symbol, the sites that take it.
fn sites_by_symbol(
    rules: &Rules<'_>,
    mut pending: Vec<Site>,
    budget: &mut Budget,
) -> Option<BTreeMap<SymbolId, Vec<Site>>> {
    let mut next: BTreeMap<SymbolId, Vec<Site>> = BTreeMap::new();
    let mut seen: Set<Site> = Set::default();
    while let Some(site) = pending.pop() {
        if !seen.insert(site) {
            continue;
        }
        budget.spend(1 + rules.symbols_at(site).len())?;
        for &symbol in rules.symbols_at(site) {
            let takers = next.entry(symbol).or_default();
            if takers.is_empty() {
                let entered = &rules.alternatives_of[symbol as usize];
                pending.extend(entered.iter().copied().map(Site::start_of));
            }
            takers.push(site);
        }
        if rules.is_nullable_at(site) {
            pending.push(site.next());
        }
    }
    Some(next)
}
