//! Keywords as perfect hash tables.
//!
//! In the automaton, each letter of each keyword would be a state, and most names would pass through
//! a few of them. So the automaton only finds where a word ends, and a table says which it is.

use pwd_core::lexer::Terms;
use pwd_core::scan::Scanned;
use pwd_core::scan::Words;
use pwd_core::table::{ClassId, Lexicon, Matcher, Pattern, PatternId, TokenId};
use std::cmp::Reverse;
use std::collections::HashMap;

/// So few words are quicker to compare, unless they begin as another token does.
const FEW: usize = 4;
/// The most words in tables: a slot's number has sixteen bits.
const MOST: usize = 1 << 14;
const SEEDS: u64 = 64;

/// The parts of a [`Words`].
pub(super) struct WordTable {
    pub words: Vec<Word>,
    pub seed: u64,
    pub folding: u128,
    pub displacements: Vec<u16>,
    /// For each slot, an index into `words`.
    pub slots: Vec<Option<usize>>,
}

#[derive(Clone)]
pub(super) struct Word {
    pub token: TokenId,
    pub pattern: PatternId,
    pub key: u128,
    /// The token as the scanner gives it.
    pub scanned: u32,
}

/// A word that could go in a table.
struct Candidate<'l> {
    matcher: &'l Matcher,
    token: TokenId,
    text: &'l str,
    /// For each character, the classes of its one or two cases in ASCII.
    letters: Vec<Vec<ClassId>>,
}

/// Moves the words out of `matchers`, into a table for exact words and one for those in any case.
pub(super) fn take(
    matchers: &mut Vec<&Matcher>,
    lexicon: &Lexicon,
    terms: &mut Terms,
) -> Vec<WordTable> {
    let candidates = candidates(matchers, lexicon);
    let others: Vec<&Matcher> = matchers.iter().copied().filter(|other| !other.is_word).collect();
    let mut begins_another = |word: &Candidate<'_>| {
        let alive = |other: &&Matcher| {
            !derive_all(&[terms.of(lexicon, other.pattern)], &word.letters[0], terms).is_empty()
        };
        others.iter().any(alive)
    };
    if candidates.len() <= FEW && !candidates.iter().any(&mut begins_another) {
        return Vec::new();
    }
    let (mut exact, mut folded) = (Vec::new(), Vec::new());
    for word in candidates.iter().take(MOST) {
        let is_exact = word.letters.iter().all(|cases| cases.len() == 1);
        let (list, folding) =
            if is_exact { (&mut exact, 0) } else { (&mut folded, Words::ANY_CASE) };
        let key = Words::key(word.text.as_bytes(), 0, word.text.len(), folding);
        let is_contested = others.iter().any(|other| contests(other, word, lexicon, terms));
        let may_tie =
            others.iter().any(|other| other.also && contests(other, word, lexicon, terms));
        let contested = if is_contested { Scanned::CONTESTED } else { 0 };
        let scanned = if may_tie { Scanned::UNSURE } else { word.token | contested };
        list.push(Word { token: word.token, pattern: word.matcher.pattern, key, scanned });
    }
    let tables = [WordTable::new(&exact, 0), WordTable::new(&folded, Words::ANY_CASE)];
    let tables: Vec<WordTable> = tables.into_iter().flatten().collect();
    let mut is_tabled = vec![false; lexicon.tokens.len()];
    for word in tables.iter().flat_map(|table| &table.words) {
        is_tabled[word.token as usize] = true;
    }
    matchers.retain(|matcher| !matcher.token.is_some_and(|token| is_tabled[token as usize]));
    tables
}

/// The short ASCII words that no other word could tie with.
fn candidates<'l>(matchers: &[&'l Matcher], lexicon: &'l Lexicon) -> Vec<Candidate<'l>> {
    let is_plain =
        |it: &Matcher| it.via.is_none() && it.lookahead.is_none() && it.condition.is_none();
    let words = matchers.iter().filter(|it| it.is_word && is_plain(it) && !it.also);
    let mut candidates: Vec<Candidate<'l>> =
        words.filter_map(|word| candidate(word, lexicon)).collect();
    let mut counts: HashMap<String, usize> = HashMap::new();
    for token in matchers.iter().filter_map(|matcher| matcher.token) {
        if let Some(text) = &lexicon.tokens[token as usize].literal {
            *counts.entry(text.to_uppercase().to_lowercase()).or_default() += 1;
        }
    }
    candidates.retain(|word| counts[&word.text.to_lowercase()] == 1);
    candidates
}

fn candidate<'l>(matcher: &'l Matcher, lexicon: &'l Lexicon) -> Option<Candidate<'l>> {
    let token = matcher.token?;
    let text = lexicon.tokens[token as usize].literal.as_deref()?;
    if !text.is_ascii() || text.len() > Words::LONGEST {
        return None;
    }
    let parts = match &lexicon.patterns[matcher.pattern as usize] {
        Pattern::Sequence(parts) => parts,
        _ => std::slice::from_ref(&matcher.pattern),
    };
    let cases = |(character, &part): (char, &PatternId)| {
        let Pattern::Classes(classes) = &lexicon.patterns[part as usize] else { return None };
        let cases = [character.to_ascii_lowercase(), character.to_ascii_uppercase()];
        let mut cases: Vec<ClassId> = cases.map(|case| lexicon.class_of(case)).into();
        cases.retain(|class| classes.contains(class));
        cases.truncate(if character.is_ascii_alphabetic() { 2 } else { 1 });
        Some(cases)
    };
    let letters = text.chars().zip(parts).map(cases).collect::<Option<_>>()?;
    Some(Candidate { matcher, token, text, letters })
}

/// Whether `other` may match the start of `word`, or all of it without reserving it.
fn contests(other: &Matcher, word: &Candidate<'_>, lexicon: &Lexicon, terms: &mut Terms) -> bool {
    let mut derivatives = vec![terms.of(lexicon, other.pattern)];
    let mut matches = false;
    for cases in &word.letters {
        derivatives = derive_all(&derivatives, cases, terms);
        if derivatives.is_empty() {
            return matches;
        }
        matches |= derivatives.iter().any(|&term| terms.is_nullable(term));
    }
    let is_reserved = other.reserved.is_some_and(|reserved| {
        [other.pattern, reserved].into_iter().all(|all| covers(all, word, lexicon, terms))
    });
    // With a `before`, it may yet match at a shorter length.
    matches && (!is_reserved || other.lookahead.is_some())
}

/// Whether `pattern` matches `word` however it is spelled.
fn covers(pattern: PatternId, word: &Candidate<'_>, lexicon: &Lexicon, terms: &mut Terms) -> bool {
    let mut derivatives = vec![terms.of(lexicon, pattern)];
    for cases in &word.letters {
        let dies = |term: &u32| cases.iter().any(|&case| terms.derive(*term, case) == Terms::DEAD);
        if derivatives.iter().any(dies) {
            return false;
        }
        derivatives = derive_all(&derivatives, cases, terms);
    }
    derivatives.iter().all(|&term| terms.is_nullable(term))
}

/// The distinct live derivatives of `from` by any of `classes`.
fn derive_all(from: &[u32], classes: &[ClassId], terms: &mut Terms) -> Vec<u32> {
    let mut derivatives = Vec::new();
    for &term in from {
        for &class in classes {
            let derivative = terms.derive(term, class);
            if derivative != Terms::DEAD {
                derivatives.push(derivative);
            }
        }
    }
    derivatives.sort_unstable();
    derivatives.dedup();
    derivatives
}

impl WordTable {
    fn new(words: &[Word], folding: u128) -> Option<Self> {
        if words.is_empty() {
            return None;
        }
        let size = (words.len() + words.len() / 4).next_power_of_two();
        let mut seeds = (1..=SEEDS).map(|n| n.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1);
        seeds.find_map(|seed| Self::with_seed(words, folding, size, seed))
    }

    /// Places the fullest buckets first, each by the first displacement that finds free slots.
    fn with_seed(words: &[Word], folding: u128, size: usize, seed: u64) -> Option<Self> {
        let mut buckets: Vec<(usize, Vec<(usize, usize)>)> =
            (0..size).map(|n| (n, Vec::new())).collect();
        for (index, word) in words.iter().enumerate() {
            let (bucket, slot) = Words::hash(word.key, seed);
            buckets[bucket % size].1.push((index, slot % size));
        }
        buckets.sort_by_key(|(_, members)| Reverse(members.len()));
        let (mut displacements, mut slots) = (vec![0; size], vec![None; size]);
        for (bucket, members) in buckets {
            let is_free = |by: &usize| members.iter().all(|(_, slot)| slots[slot ^ by].is_none());
            let displacement = (0..size).find(is_free)?;
            displacements[bucket] = displacement as u16;
            for (index, slot) in members {
                if slots[slot ^ displacement].replace(index).is_some() {
                    return None;
                }
            }
        }
        Some(Self { words: words.to_vec(), seed, folding, displacements, slots })
    }
}
