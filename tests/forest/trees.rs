//! Listing and sampling trees.

use crate::{SUMS, entry, forest, sum_of};
use pwd_parser::{Forest, Tree};
use std::collections::{HashMap, HashSet};

fn first(forest: &Forest<'_>, count: usize) -> Vec<String> {
    forest.trees().take(count).map(|tree| tree.to_string()).collect()
}

fn distinct(trees: &[String]) -> usize {
    trees.iter().collect::<HashSet<_>>().len()
}

#[test]
fn each_tree_comes_once_and_in_one_order() {
    let text = sum_of(8);
    let trees = first(&forest(SUMS, &text), usize::MAX);
    assert_eq!((trees.len(), distinct(&trees)), (429, 429));
    let uncached = entry(SUMS).max_cache(0).forest(&text).unwrap();
    assert_eq!(first(&uncached, usize::MAX), trees);
    assert_eq!(uncached.trees().nth(100).unwrap().to_string(), trees[100]);
    assert!(uncached.trees().nth(429).is_none());
}

#[test]
fn trees_are_lazy() {
    assert_eq!(distinct(&first(&forest(SUMS, &sum_of(51)), 50)), 50);
}

#[test]
fn the_only_tree_is_the_one_that_tree_gives() {
    let grammar = r#"skip = " "; s = n "(" n i ** "," n ")" n; i = n r"[a-z]+" n | n s; n = "";"#;
    for text in ["()", "  ( a , (b, ( ) ) )  ", "\u{feff} (a)"] {
        let trees: Vec<Tree> = forest(grammar, text).trees().collect();
        assert_eq!(trees, [entry(grammar).tree(text).unwrap()]);
    }
}

#[test]
fn infinite_forests_go_on_without_repeating() {
    for (grammar, text) in [
        (r#"s = s | "x";"#, "x"),
        (r#"s = s s | "x" | "";"#, "xx"),
        (r#"s = n* "x"; n = "";"#, "x"),
    ] {
        assert_eq!(distinct(&first(&forest(grammar, text), 300)), 300, "{grammar}");
    }
}

#[test]
fn no_cycle_starves_another() {
    let forest = forest(r#"s = a b | "xy"; a = a | "x"; b = b | "y";"#, "xy");
    let count = |tree: &str, rule| tree.matches(rule).count();
    let shapes: HashSet<_> =
        first(&forest, 300).iter().map(|tree| (count(tree, "(a"), count(tree, "(b"))).collect();
    assert!(shapes.contains(&(0, 0)));
    assert!((1..=6).all(|a| (1..=6).all(|b| shapes.contains(&(a, b)))));
}

#[test]
fn samples_are_uniform() {
    let text = sum_of(6);
    let (forest, mut seen) = (forest(SUMS, &text), HashMap::new());
    for seed in 0..4200 {
        *seen.entry(forest.sample(seed).to_string()).or_insert(0.0) += 1.0;
    }
    let chi_squared: f64 = seen.values().map(|it| (it - 100.0) * (it - 100.0) / 100.0).sum();
    assert_eq!(seen.len(), 42);
    // With 41 degrees of freedom, one uniform run in a thousand is above this.
    assert!(chi_squared < 74.7, "{chi_squared}");
}

#[test]
fn samples_are_uniform_among_more_trees_than_a_word_can_count() {
    let grammar = r#"s = a | b; a = i*; b = j i*; i = "x" | "x"; j = i | i | i;"#;
    let text = "x".repeat(100);
    let forest = forest(grammar, &text);
    let in_a = (0..400).filter(|&seed| forest.sample(seed).root().child("a").is_some()).count();
    assert!((72..=128).contains(&in_a), "a quarter of the trees gave {in_a} of 400 samples");
}

#[test]
fn samples_of_infinite_forests_end_and_vary() {
    let forest = forest(r#"s = s s s | s | "x" | "";"#, "xx");
    let samples: Vec<String> = (0..50).map(|seed| forest.sample(seed).to_string()).collect();
    assert!(samples.iter().all(|tree| tree.matches(r#""x""#).count() == 2));
    assert!(distinct(&samples) > 25);
}

#[test]
fn threads_share_a_forest() {
    let text = sum_of(10);
    let forest = forest(SUMS, &text);
    let there = std::thread::scope(|scope| scope.spawn(|| forest.sample(1)).join().unwrap());
    assert_eq!(there, forest.clone().sample(1));
}
