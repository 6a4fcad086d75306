//! Counts of trees, from one to infinitely many.

use crate::{SUMS, doubling, entry, forest, sum_of};
use pwd_parser::{Count, ErrorKind};

const PRIME: u128 = (1 << 61) - 1;

/// A count that is too long to write down is checked by its remainder.
fn remainder(count: &Count) -> u128 {
    count.to_string().bytes().fold(0, |rest, digit| (rest * 10 + u128::from(digit - b'0')) % PRIME)
}

#[test]
fn sums_have_catalan_numbers_of_trees() {
    for (operands, trees) in (1..).zip([1, 1, 2, 5, 14, 42, 132]) {
        assert_eq!(forest(SUMS, &sum_of(operands)).count(), trees);
    }
    assert_eq!(forest(SUMS, &sum_of(51)).count().to_string(), "1978261657756160653623774456");
    assert_eq!(
        forest(SUMS, &sum_of(101)).count().to_string(),
        "896519947090131496687170070074100632420837521538745909320"
    );
}

#[test]
fn a_doubled_plus_is_refused_where_it_stands() {
    let text = format!("{}++{}", sum_of(25), sum_of(26));
    let error = entry(SUMS).forest(&text).unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Syntax, 50..51));
    assert_eq!(error.expected(), [r#""1""#]);
}

#[test]
fn options_and_repetitions_count_as_derivations() {
    for (grammar, text, trees) in [
        (r#"s = "a"? "a"?;"#, "a", 2),
        (r#"s = "a"* "a"*;"#, "aaa", 4),
        (r#"s = ("a"+)+;"#, "aaaa", 8),
        (r#"s = ("a" | "aa")[1..=3];"#, "aaaa", 4),
        (r#"s = r"a*" r"a|aa?";"#, "aaa", 2),
        (r#"s = #[prefer] a | b | c; a = "x" | "x"; b = "x"; c = "x";"#, "x", 2),
        (r#"e = "1" > "-" e | e "+" e;"#, "-1+1", 2),
    ] {
        assert_eq!(forest(grammar, text).count(), trees, "{grammar}");
    }
}

#[test]
fn only_a_cycle_in_some_tree_makes_a_count_infinite() {
    let grammar = r#"s = a "x" | b "y"; a = a | "n"; b = "n";"#;
    assert_eq!(forest(grammar, "nx").count().to_string(), "infinite");
    assert_eq!(forest(grammar, "ny").count(), 1);
    assert!(forest(r#"s = ("a"?)*;"#, "a").count().is_infinite());
}

#[test]
fn chains_of_tail_returns_are_counted() {
    let grammar = r#"s = l "," "."; l = i "," l | i; i = "a" | "a";"#;
    assert_eq!(forest(grammar, &("a,".repeat(100) + ".")).count(), 1u128 << 100);
    assert_eq!(forest(r#"s = "a" s | "a" | "a" "a";"#, &"a".repeat(100)).count(), 2);
}

#[test]
fn counts_with_thousands_of_digits_are_exact() {
    let text = "a".repeat(20_000);
    let threes = forest(r#"s = i*; i = "a" | "a" | "a";"#, &text).count();
    assert_eq!(remainder(&threes), (0..20_000).fold(1, |power, _| power * 3 % PRIME));

    // The counts of all its prefixes would not fit together.
    let splits = entry(r#"s = ("a" | "aa")*;"#).max_memory(12 << 20);
    let splits = splits.forest(&text[..10_000]).unwrap().count();
    let (fibonacci, _) = (0..10_000).fold((1, 1), |(a, b), _| (b, (a + b) % PRIME));
    assert_eq!(remainder(&splits), fibonacci);

    let squares = forest(&doubling(14, r#""" | "" | """#), "x").count();
    assert_eq!(remainder(&squares), (0..14).fold(3, |power, _| power * power % PRIME));
}

#[test]
fn a_count_that_cannot_be_written_down_gives_a_bound() {
    let count = forest(&doubling(40, r#""" | """#), "x").count();
    // 2^(2^40) has 330,985,980,542 digits.
    assert!(count.to_string().starts_with("at least 10^3309859"), "{count}");
    assert!(!count.is_exact() && !count.is_infinite() && count > u128::MAX);
    assert!(!forest(&doubling(72, r#""" | """#), "x").count().is_infinite());
}

#[test]
fn counts_compare_and_convert() {
    let [five, vast] = [4, 80].map(|operands| forest(SUMS, &sum_of(operands)).count());
    let infinite = forest(r#"s = s | "x";"#, "x").count();
    assert!(five < vast && vast < infinite);
    assert_eq!(five, Count::from(5u64));
    assert!(five > -1 && five < 6usize && vast > u128::MAX && infinite != u64::MAX);
    assert_eq!(u8::try_from(&five), Ok(5));
    assert!(u128::try_from(vast).is_err() && usize::try_from(&infinite).is_err());
    assert_eq!(format!("{five:>3}|{five:?}|{infinite:<9}|"), "  5|5|infinite |");
}
