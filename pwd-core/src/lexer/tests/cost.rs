//! Counts the bytes that the automaton reads, and the memory that it holds.

use super::*;

const LENGTH: usize = 20_000;

/// A bound that a quadratic lexer would pass more than a hundred times over.
fn assert_linear(reader: &Reader<'_>, text: &str) {
    let read = reader.lexer.automaton.bytes_read.get() + reader.lexer.probe.bytes_read();
    assert!(read >= text.len() && read < 80 * text.len(), "read {read} of {}", text.len());
}

fn assert_one_token_a_character(lexicon: &Lexicon, cache_limit: usize, text: &str) {
    let mut reader = Reader::new(lexicon, cache_limit);
    assert_eq!(reader.all(text).len(), text.chars().count() + 1);
    assert_linear(&reader, text);
    assert!(reader.progress.memory() < 60_000 + text.len() / 4, "{}", reader.progress.memory());
}

fn run_then_y(letters: &str) -> Lexicon {
    let mut builder = Builder::new();
    builder.literal_token(letters);
    let run = builder.repeat(letters, 1, None);
    let pattern = builder.then(run, "y");
    builder.token(pattern);
    builder.0
}

#[test]
fn backing_up_at_every_position_is_linear() {
    assert_one_token_a_character(&run_then_y("x"), LARGE, &"x".repeat(2 * LENGTH));
    assert_one_token_a_character(&run_then_y("x"), 0, &"x".repeat(LENGTH));
    assert_one_token_a_character(&run_then_y("ж"), LARGE, &"ж😀€".repeat(LENGTH / 3));
}

#[test]
fn refusing_a_long_match_at_every_position_is_linear() {
    let mut builder = Builder::new();
    builder.literal_token("x");
    let matcher = builder.run_token("x");
    matcher.reserved = Some(matcher.pattern);
    assert_one_token_a_character(&builder.0, LARGE, &"x".repeat(LENGTH));
}

#[test]
fn backing_up_is_linear_while_the_cache_is_flushed() {
    let mut builder = Builder::new();
    let letter = builder.one_of("ab");
    builder.token(letter);
    let explosive = builder.explosive("a");
    let pattern = builder.then(explosive, "y");
    builder.token(pattern);
    assert_one_token_a_character(&builder.0, 1 << 16, &spelled(&mut Rng::with_seed(0), "ab", 1200));
}

#[test]
fn an_exponential_automaton_stays_within_the_limit() {
    let mut builder = Builder::new();
    let pattern = builder.explosive("a");
    builder.token(pattern);
    let text = spelled(&mut Rng::with_seed(0), "ab", LENGTH / 2);
    let end = text[..text.len() - 30].rfind('a').unwrap() + 31;
    let mut reader = Reader::new(&builder.0, 1 << 16);
    assert_eq!(reader.first(&text, true), (Found::Token(0), &text[..end]));
    assert!(reader.lexer.memory() < 1 << 17);
}

#[test]
fn an_emptiness_too_hard_to_prove_is_given_up() {
    let mut builder = Builder::new();
    let both = Pattern::Intersection(vec![builder.explosive("a"), builder.explosive("b")]);
    let both = builder.add(both);
    builder.token(both);
    let text = spelled(&mut Rng::with_seed(0), "ab", 300);
    assert_eq!(Reader::new(&builder.0, LARGE).first(&text, true).0, Found::Nothing);
}

#[test]
fn scans_that_never_meet_do_not_fill_the_memory() {
    let mut builder = Builder::new();
    builder.literal_token("x");
    let run = builder.repeat("x", 1000, Some(1000));
    let pattern = builder.then(run, "y");
    builder.token(pattern);
    let mut reader = Reader::new(&builder.0, LARGE);
    assert_eq!(reader.all(&"x".repeat(900)).len(), 901);
    assert!(reader.progress.memory() < 1 << 19, "{}", reader.progress.memory());
}

#[test]
fn nested_ranges_do_not_multiply() {
    let mut builder = Builder::new();
    let mut pattern = builder.one_of("x");
    for _ in 0..3 {
        let run = builder.add(Pattern::Repeat { pattern, min: 1, max: Some(1000) });
        let gap = builder.repeat(" ", 0, Some(1));
        pattern = builder.add(Pattern::Sequence(vec![run, gap]));
    }
    builder.token(pattern);
    let text = "x".repeat(1500);
    let mut reader = Reader::new(&builder.0, usize::MAX);
    assert_eq!(reader.first(&text, true), (Found::Token(0), &*text));
    assert!(reader.lexer.memory() < 2000 * text.len(), "{}", reader.lexer.memory());
}

/// Feeds `text` a byte at a time, and asks for its first token after each.
fn assert_linear_in_pieces(lexicon: &Lexicon, text: &str, start: usize) {
    let mut reader = Reader::new(lexicon, LARGE);
    for cut in 0..text.len() {
        assert_eq!(reader.next(&text[..cut], false, 0).found, Found::NeedsMore);
        reader.next(&text[..cut], true, 0);
    }
    let found = reader.next(text, false, 0);
    assert_eq!((found.found, found.start, found.end), (Found::Token(1), start, text.len()));
    assert_linear(&reader, text);
}

#[test]
fn a_long_token_in_pieces_is_linear() {
    assert_linear_in_pieces(&run_then_y("x"), &("x".repeat(LENGTH) + "y"), 0);
}

#[test]
fn many_short_skips_in_pieces_are_linear() {
    let mut builder = Builder::new();
    builder.literal_token(" ").token = None;
    builder.literal_token("y");
    assert_linear_in_pieces(&builder.0, &(" ".repeat(LENGTH) + "y"), LENGTH);
}

/// `x+ before x* y`, beside `x`: each length of each scan looks to the end of the text.
fn run_before_distant_y() -> Lexicon {
    let mut builder = Builder::new();
    builder.literal_token("x");
    let run = builder.repeat("x", 0, None);
    let pattern = builder.then(run, "y");
    builder.run_token("x").lookahead = Some(Lookahead { pattern, negated: false });
    builder.0
}

#[test]
fn looking_far_ahead_at_every_length_and_position_is_linear() {
    let lexicon = run_before_distant_y();
    let [short, long] = [LENGTH / 8, LENGTH / 2].map(|length| {
        let mut reader = Reader::new(&lexicon, LARGE);
        assert_eq!(reader.all(&"x".repeat(length)).len(), length + 1);
        reader.lexer.automaton.bytes_read.get() + reader.lexer.probe.bytes_read()
    });
    assert!(long < 5 * short, "read {short}, and {long} of a text four times as long");
}

#[test]
fn looking_far_ahead_in_pieces_is_linear() {
    let (lexicon, text) = (run_before_distant_y(), "x".repeat(LENGTH) + "y");
    let mut reader = Reader::new(&lexicon, LARGE);
    for cut in 0..text.len() {
        assert_eq!(reader.next(&text[..cut], false, 0).found, Found::NeedsMore);
    }
    assert_eq!(reader.next(&text, false, 0).end, LENGTH);
    assert_linear(&reader, &text);
}

#[test]
fn a_word_that_always_goes_on_is_refused_in_linear_time() {
    let mut builder = Builder::new();
    builder.literal_token("x").is_word = true;
    builder.literal_token("x");
    let run = builder.repeat("x", 1, None);
    builder.0.word = Some(builder.then(run, "y"));
    let text = "x".repeat(LENGTH) + "y";
    let mut reader = Reader::new(&builder.0, LARGE);
    assert_eq!(reader.all(&text).iter().filter(|it| it.found == Found::Token(1)).count(), LENGTH);
    assert_linear(&reader, &text);
}
