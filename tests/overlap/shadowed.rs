//! `shadowed_token` on random grammars, against the lexer itself on every sentence.

use fastrand::Rng;
use pwd_parser::Grammar;
use std::collections::BTreeSet;

/// Each matches one letter, so all that match it tie, and the first of them wins.
const PATTERNS: [&str; 5] = ["[ab]", "a", "b", "[bc]", "[abc]"];
const RULES: usize = 3;

/// A grammar with no recursion, in which each token has one use.
fn random_grammar(random: &mut Rng) -> String {
    let (mut source, mut tokens) = (String::new(), Vec::new());
    for rule in 0..RULES {
        let alternatives = (0..random.usize(1..3)).map(|_| {
            let items = (0..random.usize(1..3)).map(|_| {
                if rule + 1 < RULES && random.bool() {
                    return format!("r{}", random.usize(rule + 1..RULES));
                }
                let (name, pattern) = (format!("t{}", tokens.len()), random.choice(PATTERNS));
                tokens.push(format!("token {name} = r\"{}\";\n", pattern.unwrap()));
                name
            });
            items.collect::<Vec<_>>().join(" ")
        });
        source += &format!("r{rule} = {};\n", alternatives.collect::<Vec<_>>().join(" | "));
    }
    random.shuffle(&mut tokens);
    source + &tokens.concat()
}

/// The tokens of all trees of all sentences.
fn alive(source: &str) -> BTreeSet<String> {
    let (entry, mut names) = (crate::entry(source), BTreeSet::new());
    let mut pending = vec![String::new()];
    while let Some(text) = pending.pop() {
        match entry.clone().forest(&text) {
            Ok(forest) => forest.trees().for_each(|tree| {
                names.extend(tree.root().tokens().filter_map(|it| it.token().map(String::from)));
            }),
            Err(error) if error.span().start < text.len() => continue,
            Err(_) => {}
        }
        pending.extend("abc".chars().map(|letter| format!("{text}{letter}")));
    }
    names
}

fn shadowed(source: &str) -> BTreeSet<String> {
    let grammar = Grammar::from_text(source).unwrap();
    let messages = grammar.warnings().iter().map(ToString::to_string);
    let ties = messages.filter(|it| it.contains("always loses a tie"));
    ties.map(|it| it.split('`').nth(1).unwrap().into()).collect()
}

#[test]
fn a_token_that_is_warned_of_is_in_no_tree_until_it_is_cured() {
    let mut warned = 0;
    for seed in 0..150 {
        let source = random_grammar(&mut Rng::with_seed(seed));
        let dead = shadowed(&source);
        if dead.is_empty() {
            continue;
        }
        assert!(dead.is_disjoint(&alive(&source)), "seed {seed}\n{source}");
        let cured = source.replace("token", "#[also] token");
        assert!(
            shadowed(&cured).is_empty() && dead.is_subset(&alive(&cured)),
            "seed {seed}\n{source}"
        );
        warned += 1;
    }
    assert!((20..130).contains(&warned), "{warned} warned");
}
