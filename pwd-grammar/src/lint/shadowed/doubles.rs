//! The inputs after which a token is needed twice, with nothing between.
//!
//! Only two kinds of pair count: two that are written side by side, and two that close nested
//! phrases, as in `Vec<Vec<T>>`. Nobody who means `a - -b` leaves out the space.

use super::rules::{self, Prefix, Rules, Sentence, Site};
use super::{Budget, MOST_PREFIXES};
use pwd_core::table::{AlternativeId, SymbolId, TokenId};

/// For each symbol, the shortest start of one of its sentences, up to a certain use of the token.
type Starts = Vec<Option<Sentence>>;

/// A few of the shortest, each in another context, since the longer token may stand in only one.
pub(super) fn prefixes(
    rules: &Rules<'_>,
    token: TokenId,
    budget: &mut Budget,
) -> Option<Vec<Prefix>> {
    let sites: Vec<Site> = rules.sites().collect();
    budget.spend(sites.len())?;
    let is_written = |site: Site| rules.symbols_at(site) == [token];
    let is_last = |site: Site| rules.symbols_at(next_solid(rules, site)).is_empty();
    // A rule such as `close = ">"` is as good as its token.
    let can_be_token = |site: Site| {
        let is_alone =
            |&it: &AlternativeId| rules.body(it).len() == 1 && is_written(Site::start_of(it));
        let stands_for_it = |&symbol: &SymbolId| {
            symbol == token || rules.alternatives_of[symbol as usize].iter().any(is_alone)
        };
        rules.symbols_at(site).iter().any(stands_for_it)
    };

    let tails: Vec<Site> = sites.iter().copied().filter(|&it| is_last(it)).collect();
    let closers = tails.iter().filter(|&&it| it.position >= 2 && can_be_token(it));
    let closers = closers.map(|&site| (site, rules.sentence_before(site)));
    let up_to_closer = spread(rules, closers, &tails, budget)?;

    let mut pairs: Vec<(Site, Option<Sentence>)> = Vec::new();
    for &site in sites.iter().filter(|&&it| can_be_token(next_solid(rules, it))) {
        if is_written(site) && is_written(next_solid(rules, site)) {
            pairs.push((site, rules.sentence_before(site)));
        } else {
            pairs.push((site, through(rules, site, &up_to_closer)));
        }
    }
    pairs.retain(|(_, start)| start.is_some());
    let Some(&(first_pair, _)) = pairs.first() else { return Some(Vec::new()) };
    let up_to_pair = spread(rules, pairs.iter().cloned(), &sites, budget)?;

    let around = sites.iter().map(|&site| (site, first_pair, through(rules, site, &up_to_pair)));
    let own = pairs.iter().map(|(site, start)| (*site, *site, start.clone()));
    let prefixes = own.chain(around).filter_map(|(site, pair, start)| {
        let outer = rules.approach(Site::start_of(site.alternative))?;
        Some(Prefix { tokens: rules::joined(outer, &start?), site: pair })
    });
    let mut prefixes = rules::as_inputs(prefixes.collect());
    prefixes.truncate(MOST_PREFIXES);
    Some(prefixes)
}

/// The first site after `site` that cannot be passed without a token.
fn next_solid(rules: &Rules<'_>, site: Site) -> Site {
    let mut next = site.next();
    while rules.is_nullable_at(next) {
        next = next.next();
    }
    next
}

/// What stands before `site`, and then the start of what stands at it.
fn through(rules: &Rules<'_>, site: Site, starts: &Starts) -> Option<Sentence> {
    let inner = rules.symbols_at(site).iter().filter_map(|&it| starts[it as usize].as_ref());
    let inner = inner.min_by_key(|it| it.len())?;
    Some(rules::joined(rules.sentence_before(site)?, inner))
}

/// The starts of the rules that hold `seeds`, and of those that call them at one of `sites`.
fn spread(
    rules: &Rules<'_>,
    seeds: impl Iterator<Item = (Site, Option<Sentence>)>,
    sites: &[Site],
    budget: &mut Budget,
) -> Option<Starts> {
    let mut starts: Starts = vec![None; rules.table.symbol_count()];
    let owner = |site: Site| rules.yielded_by(site.alternative) as usize;
    let mut has_changed = false;
    for (site, start) in seeds {
        has_changed |= rules::shorten(&mut starts[owner(site)], start);
    }
    while std::mem::take(&mut has_changed) {
        budget.spend(sites.len())?;
        for &site in sites.iter().rev() {
            let start = through(rules, site, &starts);
            has_changed |= rules::shorten(&mut starts[owner(site)], start);
        }
    }
    Some(starts)
}
