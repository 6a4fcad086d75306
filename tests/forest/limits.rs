//! Forests that are deep or huge.

use crate::{SUMS, doubling, entry, forest, sum_of};
use pwd_parser::{ErrorKind, grammar};

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn deep_forests_need_no_stack() {
    const DEPTH: usize = 10_000;
    let nested = "(".repeat(DEPTH) + "x" + &")".repeat(DEPTH);
    for (grammar, text) in [
        (r#"s = "(" s ")" | "x" | "x";"#, nested),
        (r#"s = "(" s | "x" | "x";"#, "(".repeat(DEPTH) + "x"),
        (r#"s = s ")" | "x" | "x";"#, "x".to_owned() + &")".repeat(DEPTH)),
    ] {
        let mut entry = entry(grammar);
        on_a_small_stack(move || {
            assert_eq!(entry.tree(&text).unwrap_err().span().range().len(), 1);
            let forest = entry.forest(&text).unwrap();
            assert_eq!(forest.count(), 2);
            let trees: Vec<_> = forest.trees().collect();
            assert_eq!(trees[1].to_string().matches("(s").count(), DEPTH + 1);
            assert_eq!(forest.sample(0), trees[0]);
            assert!(forest.to_dot().len() < 200_000);
        });
    }
}

#[test]
fn a_forest_keeps_within_max_memory() {
    let text = sum_of(120);
    let error = entry(SUMS).max_memory(1 << 20).forest(&text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.message().contains("max_memory"));
    assert!(entry(SUMS).max_memory(8 << 20).forest(&text).unwrap().count().is_exact());
}

#[test]
fn right_recursion_with_a_fork_at_each_item_takes_linear_memory() {
    let text = "a,".repeat(10_000) + ".";
    let entry = entry(r#"s = l "," "."; l = "a" "," l | "a";"#);
    assert_eq!(entry.max_memory(1000 * text.len()).forest(&text).unwrap().count(), 1);
}

#[test]
fn shared_empty_matches_unfold_only_as_far_as_memory_allows() {
    let whole = forest(&doubling(10, r#""""#), "x").sample(0);
    assert_eq!(whole.to_string().matches("(r10)").count(), 1024);

    let forest = entry(&doubling(60, r#""""#)).max_memory(1 << 20).forest("x").unwrap();
    assert_eq!(forest.count(), 1);
    let trees: Vec<_> = forest.trees().collect();
    assert_eq!(trees, [forest.sample(0)]);
    assert!(trees[0].to_string().ends_with(r#"(r2)) (r1)) "x")"#));
    assert!(forest.to_dot().len() < 20_000);
}

#[test]
fn a_tree_that_does_not_fit_has_no_value() {
    grammar! {
        grammar Doubling;
        s: u8 = four<four<four<four<four<four<four<four<four<four<e>>>>>>>>>> "x" { 1 };
        four<t> = t t t t;
        e = "";
    }
    let forest = Doubling::s().max_memory(1 << 20).forest("x").unwrap();
    assert_eq!(forest.values().next().unwrap().unwrap_err().kind(), ErrorKind::Limit);
}
