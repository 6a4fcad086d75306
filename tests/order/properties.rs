//! `ordered` agrees with a backtracking parser on seeded random grammars.

use crate::backtrack::first_tree;
use crate::model::{Alternative, Model};
use crate::{random, seeds};
use fastrand::Rng;
use pwd_parser::{Entry, ErrorKind, Grammar};
use std::collections::HashSet;

/// How many inputs were compared, to show that the comparison is no idle one.
#[derive(Debug, Default)]
struct Coverage {
    ambiguous: usize,
    infinite: usize,
    /// Ambiguous ones that went back to the stack before their end.
    resumed: usize,
}

fn entry(model: &Model) -> Option<Entry> {
    match Grammar::from_text(&model.to_string()) {
        Ok(grammar) => Some(grammar.start()),
        Err(error) if error.to_string().contains("derives no text") => None,
        Err(error) => panic!("{error}"),
    }
}

impl Coverage {
    fn compare(&mut self, model: &Model, entry: &Entry, text: &str, wanted: Option<String>) {
        let mut ordered = entry.clone().ordered();
        let found = ordered.tree(text);
        let mut unscouted = ordered.without_scout();
        assert_eq!(unscouted.tree(text).ok().as_ref(), found.as_ref().ok(), "{text:?} in {model}");
        let returns = unscouted.statistics().returns_to_stack;
        let is_refused = |kind| matches!(kind, ErrorKind::Syntax | ErrorKind::Incomplete);
        assert!(found.as_ref().err().is_none_or(|it| is_refused(it.kind())), "{found:?}");
        // A pattern that matches nothing is a leaf, which the oracle leaves out.
        let found = found.ok().map(|tree| tree.to_string().replace(" \"\"", ""));
        assert_eq!(found, wanted, "{text:?} in {model}");
        if let Ok(count) = entry.clone().forest(text).map(|forest| forest.count()) {
            self.ambiguous += usize::from(count != 1);
            self.infinite += usize::from(count.to_string() == "infinite");
            self.resumed += usize::from(count != 1 && returns > 1);
        }
    }
}

fn agree_on_plain_grammars(has_lexer: bool) {
    let mut coverage = Coverage::default();
    for seed in seeds(250) {
        let rng = &mut Rng::with_seed(seed);
        let model = random::plain(rng, has_lexer);
        let Some(entry) = entry(&model) else { continue };
        for letters in random::sentences(rng, &model) {
            let Ok(wanted) = first_tree(&model, &letters, |_| true) else { break };
            coverage.compare(&model, &entry, &model.spell(&letters), wanted);
        }
    }
    let Coverage { ambiguous, infinite, resumed } = coverage;
    assert!(ambiguous > 400 && infinite > 40 && resumed > 20, "{coverage:?}");
}

#[test]
fn with_no_lexer() {
    agree_on_plain_grammars(false);
}

#[test]
fn with_a_lexer() {
    agree_on_plain_grammars(true);
}

/// The steps on the graph for the first tree of `text`, and to recognize it, which drops nothing.
fn steps(entry: &Entry, text: &str) -> [u64; 2] {
    let mut entry = entry.clone().ordered().without_scout();
    _ = entry.tree(text);
    let for_tree = entry.statistics().graph_steps;
    _ = entry.recognize(text);
    [for_tree, entry.statistics().graph_steps]
}

#[test]
fn readings_that_are_dropped_early_would_have_lost() {
    let (mut coverage, mut thinned) = (Coverage::default(), 0);
    for seed in seeds(90) {
        let (rng, is_ranked) = (&mut Rng::with_seed(seed), seed % 3 == 0);
        let model = random::lists(rng, seed % 2 == 0, is_ranked);
        let mut unranked = model.clone();
        unranked.rules.iter_mut().flatten().for_each(|it| it.attributes.clear());
        let Some((entry, unranked)) = entry(&model).zip(entry(&unranked)) else { continue };
        for _ in 0..4 {
            let letter = |_| if rng.u8(..5) == 0 { 'b' } else { 'a' };
            let letters: String = (0..if is_ranked { 5 } else { 8 }).map(letter).collect();
            let text = model.spell(&letters);
            let left = is_ranked
                .then(|| distinct_trees(&unranked, &text).and(distinct_trees(&entry, &text)));
            if left.as_ref().is_some_and(Option::is_none) {
                continue;
            }
            let is_left = |tree: &str| left.iter().flatten().all(|it| it.contains(tree));
            let Ok(wanted) = first_tree(&model, &letters, is_left) else { break };
            let [first, all] = steps(&entry, &text);
            thinned += usize::from(wanted.is_some() && first < all);
            coverage.compare(&model, &entry, &text, wanted);
        }
    }
    assert!(thinned > 60, "{thinned} of {coverage:?}");
}

#[test]
fn a_list_of_lists_takes_linear_work() {
    let grammars = [
        r#"s = run+; run = "a"+;"#,
        r#"s = batch*; batch = "b"? item+ "c"* | "d" item*; item = "a" ";"? | "a" "a";"#,
        r#"s = block+; block = marks run; marks = "b"*; run = "a"+;"#,
        r#"s = page+; page = line+ "c"?; line = "a"+ "b"?;"#,
    ];
    for grammar in grammars {
        let mut entry = crate::entry(grammar).ordered();
        let [short, long] = [200, 800].map(|length| {
            assert_eq!(entry.tree(&"a".repeat(length)).unwrap().root().children().count(), 1);
            entry.statistics().graph_steps
        });
        assert!(long < 5 * short, "{short} and {long} steps in {grammar}");
    }
}

/// The trees of `text`, if they are few and all print differently.
fn distinct_trees(entry: &Entry, text: &str) -> Option<HashSet<String>> {
    let forest = entry.clone().forest(text).ok()?;
    let trees: HashSet<String> = forest.trees().take(200).map(|it| it.to_string()).collect();
    (forest.count() == trees.len() as u64).then_some(trees)
}

#[test]
fn precedence_and_ranks_come_first() {
    let mut coverage = Coverage::default();
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let model = random::operators(rng, seed % 2 == 0);
        let mut unmarked = model.clone();
        for alternative in &mut unmarked.rules[0] {
            *alternative = Alternative { items: alternative.items.clone(), ..Default::default() };
        }
        let (entry, unmarked) = (entry(&model).unwrap(), entry(&unmarked).unwrap());
        for letters in random::sentences(rng, &model) {
            let text = model.spell(&letters);
            // A reading is known by how it prints, so no two may print alike.
            let Some(left) = distinct_trees(&unmarked, &text).and(distinct_trees(&entry, &text))
            else {
                continue;
            };
            let Ok(wanted) = first_tree(&model, &letters, |it| left.contains(it)) else { break };
            coverage.compare(&model, &entry, &text, wanted);
        }
    }
    assert!(coverage.ambiguous > 100, "{coverage:?}");
}
