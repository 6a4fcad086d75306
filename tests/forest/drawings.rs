//! Forests in the dot language.

use crate::{SUMS, forest, sum_of};
use std::collections::HashSet;

/// The labels of a drawing, once it is known to declare each node just once.
pub fn labels(dot: &str) -> Vec<&str> {
    let nodes = dot.lines().filter_map(|line| line.trim().split_once(" [shape="));
    let (names, labels): (HashSet<&str>, Vec<&str>) = nodes
        .map(|(name, rest)| {
            (name, rest.split_once("label=\"").unwrap().1.strip_suffix("\"];").unwrap())
        })
        .unzip();
    assert_eq!(names.len(), labels.len(), "{dot}");
    for edge in dot.lines().filter(|line| !line.contains('[')) {
        let Some((from, to)) = edge.trim().trim_end_matches(';').split_once(" -> ") else {
            continue;
        };
        assert!(names.contains(from) && names.contains(to), "{dot}");
    }
    labels
}

fn sorted_labels(grammar: &str, text: &str) -> String {
    let dot = forest(grammar, text).to_dot();
    let mut labels = labels(&dot);
    labels.sort_unstable();
    labels.join(", ")
}

#[test]
fn shared_nodes_are_drawn_once_and_choices_are_numbered() {
    assert_eq!(
        sorted_labels(SUMS, "1+1+1").replace("\\\"", "'"),
        "1, 2, '+', '+', '1', '1', '1', s 0..1, s 0..3, s 0..5, s 2..3, s 2..5, s 4..5"
    );
}

#[test]
fn helpers_lie_flat_and_literals_are_whole() {
    assert_eq!(
        sorted_labels(r#"s = "let" !"x" (r"[0-9]+" ";")*;"#, "let12;3;").replace("\\\"", "'"),
        "'12', '3', ';', ';', 'let', s 0..8"
    );
}

#[test]
fn text_stays_text() {
    let dot = forest(r#"s = r"(?s).*";"#, "\"]; a -> b \\N &lt;\n").to_dot();
    assert_eq!(labels(&dot)[1], r#"\"\\\"]; a -> b \\\\N &amp;lt;\\n\""#);
}

#[test]
fn large_forests_are_cut_short() {
    for (grammar, text) in [
        (SUMS, sum_of(60)),
        (r#"s = i*; i = "a";"#, "a".repeat(5000)),
        (r#"s = a a a a a a; a = "a"*;"#, "a".repeat(60)),
    ] {
        let dot = forest(grammar, &text).to_dot();
        assert!(labels(&dot).iter().any(|label| label.ends_with("...")));
        assert!((1000..1010).contains(&dot.matches(" -> ").count()), "{grammar}");
    }
}
