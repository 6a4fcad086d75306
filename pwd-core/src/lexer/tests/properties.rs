//! Seeded tests on random lexicons and texts.

use super::naive::{Answer, Naive};
use super::*;
use crate::lexer::Terms;

/// `ж` and `😀` are in the class of all other characters, and only one of them is a letter.
const ALL: &str = " #_abxyéж";
const COMMON: &str = "aaabbxx  #_yéж😀";

fn random_pattern(builder: &mut Builder, random: &mut Rng, depth: usize) -> PatternId {
    let length = 1 + random.usize(..3);
    if depth == 0 {
        return match random.usize(..5) {
            0 => builder.literal(&spelled(random, COMMON, length)),
            1 => builder.repeat(&spelled(random, ALL, 4 * length), 1, None),
            _ => builder.one_of(&spelled(random, COMMON, 2 * length)),
        };
    }
    let mut part = |random: &mut Rng| {
        let depth = random.usize(..depth);
        random_pattern(builder, random, depth)
    };
    let pattern = match random.usize(..9) {
        0..3 => Pattern::Sequence((0..=length).map(|_| part(random)).collect()),
        3 => Pattern::Union((0..length).map(|_| part(random)).collect()),
        4 => Pattern::Intersection(vec![part(random), part(random)]),
        5 => Pattern::Complement(part(random)),
        6 => {
            let (first, second) = (part(random), part(random));
            return builder.minus(first, second);
        }
        _ => {
            let min = random.usize(..3) as u32;
            let max = (random.usize(..2) == 0).then(|| min + random.usize(..5) as u32);
            Pattern::Repeat { pattern: part(random), min, max }
        }
    };
    builder.add(pattern)
}

fn random_lexicon(random: &mut Rng) -> Lexicon {
    let mut builder = Builder::new();
    for _ in 0..random.usize(..3) {
        let length = 1 + random.usize(..2);
        builder.literal_token(&spelled(random, "aabx", length)).is_word = true;
    }
    let words = Pattern::Union(builder.0.matchers.iter().map(|word| word.pattern).collect());
    let words = builder.add(words);
    for _ in 0..2 + random.usize(..4) {
        let depth = random.usize(..4);
        let pattern = random_pattern(&mut builder, random, depth);
        let reserved = [words, words, random_pattern(&mut builder, random, 1)];
        let matcher = builder.token(pattern);
        matcher.reserved = reserved.get(random.usize(..8)).copied();
        let via = Some(random.usize(..25) as u32).filter(|&via| (via as usize) < VIAS.len());
        matcher.via = via.map(Closer::Function);
        matcher.token = matcher.token.filter(|_| random.usize(..5) > 0);
    }
    if random.bool() {
        add_overlaps(&mut builder, random);
    }
    builder.0
}

/// Adds what tells overlapping tokens apart: `nested`, `before`, guards, `#[also]` and a word.
fn add_overlaps(builder: &mut Builder, random: &mut Rng) {
    if random.usize(..3) == 0 {
        let [open, close] = [(); 2].map(|()| {
            let length = random.usize(1..3);
            spelled(random, "ab#é", length)
        });
        builder.literal_token(&open).via = Some(Closer::Nested { open: open.clone(), close });
    }
    builder.run_token(&spelled(random, "abx", 4));
    for index in 0..builder.0.matchers.len() {
        let depth = random.usize(..3);
        let parts =
            [builder.one_of(&spelled(random, COMMON, 5)), random_pattern(builder, random, depth)];
        let pattern = builder.add(Pattern::Sequence(parts[..random.usize(1..3)].into()));
        let matcher = &mut builder.0.matchers[index];
        let lookahead = Lookahead { pattern, negated: random.bool() };
        matcher.lookahead = (random.usize(..3) == 0).then_some(lookahead);
        matcher.condition = Some(random.u32(..12)).filter(|&it| it < 2);
        matcher.also = matcher.via.is_none() && matcher.token.is_some() && random.usize(..3) == 0;
    }
    if random.bool() {
        builder.0.word = Some(random_pattern(builder, random, 2));
    }
    // As in a real lexicon, a token beats a skip.
    let lexicon = &mut builder.0;
    lexicon.matchers.sort_by_key(|matcher| matcher.token.is_none());
    let count = lexicon.matchers.len() as u32;
    lexicon.tokens = vec![Token::default(); count as usize];
    for set in (0..1u32 << count).filter(|set| set.count_ones() > 1) {
        let readings = (0..count).filter(|token| set >> token & 1 == 1).collect();
        lexicon.tokens.push(Token { readings, ..Token::default() });
    }
}

/// Has long runs, so that scans pass checkpoints.
fn random_text(random: &mut Rng, runs: usize, longest_run: usize) -> String {
    let mut run = |_| {
        let letters = spelled(random, COMMON, 2);
        let length = if random.usize(..3) == 0 { longest_run } else { 3 };
        let length = random.usize(..length);
        spelled(random, &letters, length)
    };
    (0..runs).map(&mut run).collect()
}

fn random_modes(lexicon: &Lexicon, random: &mut Rng) -> [(BitSet, bool); 2] {
    let count = lexicon.matchers.len();
    let some = BitSet::of(count, (0..count as u32).filter(|_| random.usize(..3) > 0));
    [(BitSet::of(count, 0..count as u32), true), (some, random.usize(..3) > 0)]
}

fn boundaries(text: &str) -> impl Iterator<Item = usize> {
    (0..=text.len()).filter(|&at| text.is_char_boundary(at))
}

fn answer(Match { found, start, end, .. }: Match) -> Answer {
    Answer { found, start, end: if found == Found::Nothing { start } else { end } }
}

#[test]
fn derivatives_match_what_patterns_match() {
    for seed in 0..1500 {
        let (random, mut builder) = (&mut Rng::with_seed(seed), Builder::new());
        let pattern = random_pattern(&mut builder, random, 5);
        let (lexicon, text) = (&builder.0, random_text(random, 5, 6));
        let ends = Naive::new(lexicon, &text).ends(pattern, 0);
        let mut terms = Terms::new(lexicon);
        let mut term = terms.of(lexicon, pattern);
        for at in boundaries(&text) {
            assert_eq!(terms.is_nullable(term), ends.contains(&at), "seed {seed} at {at}");
            let Some(next) = text[at..].chars().next() else { break };
            if random.usize(..4) == 0 {
                let mut successor = terms.successor();
                let copy = successor.import(&terms, term);
                assert_eq!(successor.fingerprint(copy), terms.fingerprint(term), "seed {seed}");
                (terms, term) = (successor, copy);
            }
            term = terms.derive(term, lexicon.class_of(next));
        }
    }
}

#[test]
fn derivatives_are_finitely_many_and_only_dead_is_empty() {
    for seed in 0..200 {
        let mut builder = Builder::new();
        let pattern = random_pattern(&mut builder, &mut Rng::with_seed(seed), 4);
        let mut terms = Terms::new(&builder.0);
        let mut found = vec![terms.of(&builder.0, pattern)];
        let mut edges = Vec::new();
        while let Some(&term) = found.get(edges.len()) {
            let next: Vec<u32> =
                (0..builder.0.class_count).map(|it| terms.derive(term, it)).collect();
            assert_eq!(terms.can_go_on(term), next.iter().any(|&next| next != Terms::DEAD));
            for &next in &next {
                found.extend(Some(next).filter(|next| !found.contains(next)));
            }
            edges.push((term, next));
            assert!(found.len() < 2000, "seed {seed}");
        }
        let mut live: Vec<u32> =
            found.iter().copied().filter(|&it| terms.is_nullable(it)).collect();
        while let Some((term, _)) = edges.iter().find(|(term, next)| {
            !live.contains(term) && next.iter().any(|next| live.contains(next))
        }) {
            live.push(*term);
        }
        assert!(found.iter().all(|it| live.contains(it) == (*it != Terms::DEAD)), "seed {seed}");
    }
}

#[test]
fn the_lexer_follows_the_rules() {
    for seed in 0..800 {
        let random = &mut Rng::with_seed(seed);
        let lexicon = &random_lexicon(random);
        let text = random_text(random, 8, if seed % 8 == 0 { 50 } else { 6 });
        let mut naive = Naive::new(lexicon, &text);
        let mut reader = Reader::new(lexicon, LARGE);
        let modes = random_modes(lexicon, random);
        for at in boundaries(&text) {
            for (tokens, skips) in &modes {
                reader.mode = reader.lexer.mode(lexicon, tokens, *skips);
                let found = reader.next(&text, true, at);
                let (expected, matching) = naive.next(tokens, *skips, at);
                assert_eq!(answer(found), expected, "seed {seed} at {at}");
                assert!(found.contested || matching < 2, "seed {seed} at {at}");
            }
        }
    }
}

#[test]
fn neither_the_cache_nor_progress_changes_an_answer() {
    for seed in 0..100 {
        let random = &mut Rng::with_seed(seed);
        let lexicon = &random_lexicon(random);
        let text = random_text(random, 10, if seed % 30 == 0 { 700 } else { 80 });
        let mut forgetful = Reader::new(lexicon, LARGE);
        let mut readers = [Reader::new(lexicon, 0), Reader::new(lexicon, LARGE)];
        let mut progress = Progress::default();
        for at in boundaries(&text).filter(|_| random.usize(..3) == 0) {
            forgetful.progress.clear();
            let expected = forgetful.next(&text, true, at);
            // One `Progress` goes back and forth between the two lexers.
            for reader in &mut readers {
                reader.progress = progress;
                assert_eq!(reader.next(&text, true, at), expected, "seed {seed} at {at}");
                progress = core::mem::take(&mut reader.progress);
            }
        }
    }
}

#[test]
fn pieces_give_what_the_whole_gives() {
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let lexicon = &random_lexicon(random);
        let text = random_text(random, 8, 80);
        let mut whole = Reader::new(lexicon, LARGE);
        let mut reader = Reader::new(lexicon, if seed % 4 == 0 { 0 } else { LARGE });
        let mut at = 0;
        for cut in boundaries(&text).filter(|_| random.usize(..1 + seed as usize % 9) == 0) {
            let piece = &text[..cut];
            loop {
                // Asking what would happen if the text ended here must leave no trace.
                whole.progress.clear();
                assert_eq!(
                    answer(reader.next(piece, true, at)),
                    answer(whole.next(piece, true, at))
                );
                let found = reader.next(piece, false, at);
                if found.found == Found::NeedsMore {
                    at = if seed % 2 == 0 { found.start } else { at };
                    break;
                }
                whole.progress.clear();
                let expected = whole.next(&text, true, at);
                assert_eq!(found, expected, "seed {seed} at {at}, cut at {cut}");
                at = boundaries(&text).find(|&next| next > found.start).unwrap();
            }
        }
    }
}
