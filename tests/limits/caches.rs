//! The caches are bounded, also where an automaton has billions of states.
//!
//! `twice` compares their smallest size with the default on random inputs.

use crate::counting::with_peak;
use pwd_parser::{Entry, grammar};

grammar! { grammar Lexed; token late = r"[ab]*a[ab]{30}"; s = late ";"; }
grammar! { grammar Bare; s = r"[ab]*a[ab]{30}" ";"; }

fn check<A: Clone>(entry: Entry<A>) {
    const CACHE: usize = 64 << 10;
    let mut random = fastrand::Rng::with_seed(30);
    let mut letters = |count| (0..count).map(|_| random.choice(['a', 'b']).unwrap()).collect();
    let [head, tail]: [String; 2] = [letters(4000), letters(30)];
    let (good, bad) = (format!("{head}a{tail};"), format!("{head}b{tail};"));

    let (mut roomy, mut bounded) = (entry.clone(), entry.clone().max_cache(CACHE));
    let (result, peak) = with_peak(|| bounded.recognize(&good));
    result.unwrap();
    assert!(peak < 6 * CACHE, "{peak}");
    assert!(bounded.recognize(&bad).is_err());
    let ((), unbounded) = with_peak(|| roomy.recognize(&good).unwrap());
    assert!(unbounded > 2 * peak, "the cache was never full: {unbounded} against {peak}");

    let mut smallest = entry.max_cache(0);
    assert!(smallest.recognize(&good[3900..]).is_ok() && smallest.recognize(&bad[3900..]).is_err());
}

#[test]
fn an_exponential_token() {
    check(Lexed::s());
}

#[test]
fn an_exponential_pattern_with_no_lexer() {
    check(Bare::s());
}
