//! One example of each of the lexer's rules.

use super::*;
use crate::lexer::Terms;
use Found::{End, NeedsMore, Nothing, Token, Unterminated};

/// 0 is the word `ab`, 1 a name that reserves it, 2 is `#`, and spaces are skipped.
fn words() -> Lexicon {
    let mut builder = Builder::new();
    let word = builder.literal("ab");
    builder.token(word).is_word = true;
    builder.run_token("abx").reserved = Some(word);
    builder.literal_token("#");
    builder.run_token(" ").token = None;
    builder.0
}

fn only<'a>(lexicon: &'a Lexicon, token: u32, skips: bool) -> Reader<'a> {
    let mut reader = Reader::new(lexicon, LARGE);
    reader.mode = reader.lexer.mode(lexicon, &BitSet::of(8, [token]), skips);
    reader
}

#[test]
fn the_longest_match_wins_and_then_the_first() {
    let lexicon = words();
    let mut reader = Reader::new(&lexicon, LARGE);
    assert_eq!(reader.first("  abx#", true), (Token(1), "abx"));
    assert_eq!(reader.first("  ab#", true), (Token(0), "ab"));
    assert_eq!(reader.first("  ", true), (End, ""));
}

#[test]
fn a_reserved_word_is_not_a_shorter_name() {
    let lexicon = words();
    assert_eq!(only(&lexicon, 1, true).first("ab ", true), (Nothing, "ab"));
    assert_eq!(only(&lexicon, 1, true).first("aba ", true), (Token(1), "aba"));
}

#[test]
fn a_word_needs_a_boundary_only_where_skipping_is_on() {
    let lexicon = words();
    for text in ["abx", "ab_", "ab1", "abж"] {
        assert_eq!(only(&lexicon, 0, true).first(text, true), (Nothing, "ab"));
        assert_eq!(only(&lexicon, 0, false).first(text, true), (Token(0), "ab"));
    }
    assert_eq!(only(&lexicon, 0, true).first("ab😀", true), (Token(0), "ab"));
    assert_eq!(only(&lexicon, 0, true).first("ab", false).0, NeedsMore);
}

#[test]
fn a_name_does_not_contest_a_word_that_it_reserves() {
    let mut lexicon = words();
    let is_contested =
        |lexicon: &Lexicon, text| Reader::new(lexicon, LARGE).next(text, true, 0).contested;
    assert!(["ab ", "# ", "xa "].iter().all(|text| !is_contested(&lexicon, text)));
    lexicon.matchers[1].reserved = None;
    assert!(is_contested(&lexicon, "ab "));
}

#[test]
fn a_token_that_cannot_grow_needs_no_more_text() {
    let mut builder = Builder::new();
    builder.literal_token("#");
    let (run, longer) = (builder.repeat("x", 1, None), builder.repeat("x", 3, None));
    let at_most_two = builder.minus(run, longer);
    builder.token(at_most_two);
    let mut reader = Reader::new(&builder.0, LARGE);
    assert_eq!(reader.first("#", false), (Token(0), "#"));
    assert_eq!(reader.first("xx", false), (Token(1), "xx"));
    assert_eq!(reader.first("x", false).0, NeedsMore);
    assert!(reader.next("x", true, 0).reached_end && !reader.next("xx", true, 0).reached_end);
}

#[test]
fn a_via_beats_longer_rivals_and_is_asked_again() {
    let mut builder = Builder::new();
    builder.run_token("#ab");
    builder.literal_token("#").via = Some(Closer::Function(0));
    builder.literal_token("x").via = Some(Closer::Function(2));
    let mut reader = Reader::new(&builder.0, LARGE);
    assert_eq!(reader.first("#a#bbb", true), (Token(1), "#a#"));
    assert_eq!(reader.first("#a", true), (Unterminated(Some(1)), "#"));
    assert_eq!(reader.first("#a", false).0, NeedsMore);
    assert_eq!(reader.first("xab", true), (Token(2), "xa"));
    assert_eq!(reader.first("x", true), (Unterminated(Some(2)), "x"));
    assert_eq!(reader.first("xé", true), (Unterminated(Some(2)), "x"));
}

#[test]
fn a_loop_on_some_wide_characters_stops_at_the_others() {
    let mut builder = Builder::new();
    builder.run_token("aж");
    let mut reader = Reader::new(&builder.0, LARGE);
    assert_eq!(reader.first("aж😀жaéa", true), (Token(0), "aж😀жa"));
}

#[test]
fn nothing_recurses_on_a_long_literal_or_a_wide_union() {
    let mut builder = Builder::new();
    let random = &mut Rng::with_seed(0);
    let long = spelled(random, "abxy", 50_000);
    let literal = builder.literal(&long);
    let empty = builder.minus(literal, literal);
    let ends_in_nothing = builder.add(Pattern::Sequence(vec![literal, empty]));
    let mut words: Vec<_> =
        (0..5000).map(|_| builder.literal(&spelled(random, "abxy", 8))).collect();
    words.push(literal);
    let union = builder.add(Pattern::Union(words));
    builder.token(union);
    assert_eq!(Terms::new(&builder.0).of(&builder.0, ends_in_nothing), Terms::DEAD);
    assert_eq!(Reader::new(&builder.0, LARGE).first(&long, true), (Token(0), &*long));
}

#[test]
fn a_union_of_ranges_matches_what_either_does() {
    let bounds =
        || (0..5).flat_map(|min| (min..8).map(Some).chain([None]).map(move |max| (min, max)));
    for ranges in bounds().flat_map(|first| bounds().map(move |second| [first, second])) {
        let mut builder = Builder::new();
        let parts = ranges.map(|(min, max)| builder.repeat("x", min, max));
        let union = builder.add(Pattern::Union(parts.into()));
        let mut terms = Terms::new(&builder.0);
        let mut term = terms.of(&builder.0, union);
        for count in 0..10 {
            let fits =
                ranges.iter().any(|&(min, max)| (min..=max.unwrap_or(count)).contains(&count));
            assert_eq!(terms.is_nullable(term), fits, "{count} in {ranges:?}");
            term = terms.derive(term, builder.0.class_of('x'));
        }
    }
}
