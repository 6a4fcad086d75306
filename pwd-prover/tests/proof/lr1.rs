//! Knuth's test for LR(1), with no state merged: slow and obvious.

use std::collections::{BTreeMap, BTreeSet};

/// A production. Lower-case letters are tokens, and `S` is the start.
pub type Production = (char, Vec<char>);
/// The index of a production, a dot, and the next token.
type Item = (usize, usize, char);

pub fn holds(productions: &[Production]) -> bool {
    let all = [&[('^', vec!['S'])], productions].concat();
    let firsts = firsts(&all);
    let mut unseen = vec![BTreeSet::from([(0, 0, '$')])];
    let mut seen = BTreeSet::new();
    while let Some(kernel) = unseen.pop() {
        let mut next: BTreeMap<char, BTreeSet<Item>> = BTreeMap::new();
        let mut reduced_before = Vec::new();
        for (index, dot, token) in closure(&all, &firsts, kernel) {
            match all[index].1.get(dot) {
                Some(&symbol) => {
                    _ = next.entry(symbol).or_default().insert((index, dot + 1, token))
                }
                None => reduced_before.push(token),
            }
        }
        let mut taken: BTreeSet<char> = next.keys().copied().collect();
        if !reduced_before.into_iter().all(|token| taken.insert(token)) {
            return false;
        }
        unseen.extend(next.into_values().filter(|kernel| seen.insert(kernel.clone())));
    }
    true
}

/// Pairs of a nonterminal and a token that can begin it, or `_` if it can be empty.
type Firsts = BTreeSet<(char, char)>;

fn firsts(all: &[Production]) -> Firsts {
    let mut firsts = Firsts::new();
    loop {
        let of = |(head, body): &Production| {
            Vec::from_iter(first(&firsts, body, '_').into_iter().map(|it| (*head, it)))
        };
        let more: Firsts = all.iter().flat_map(of).collect();
        if more == firsts {
            return firsts;
        }
        firsts = more;
    }
}

fn first(firsts: &Firsts, symbols: &[char], after: char) -> Vec<char> {
    match symbols {
        [] => vec![after],
        [token @ 'a'..='z', ..] => vec![*token],
        [head, rest @ ..] => (firsts.iter().filter(|it| it.0 == *head))
            .flat_map(|it| if it.1 == '_' { first(firsts, rest, after) } else { vec![it.1] })
            .collect(),
    }
}

fn closure(all: &[Production], firsts: &Firsts, mut items: BTreeSet<Item>) -> BTreeSet<Item> {
    let mut unseen = Vec::from_iter(items.clone());
    while let Some((index, dot, after)) = unseen.pop() {
        let [symbol, rest @ ..] = &all[index].1[dot..] else { continue };
        for token in first(firsts, rest, after) {
            let called = (0..all.len()).filter(|&it| all[it].0 == *symbol).map(|it| (it, 0, token));
            unseen.extend(called.filter(|&item| items.insert(item)));
        }
    }
    items
}
