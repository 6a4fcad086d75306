//! Runs the engine on one grammar, and panics where it differs from the oracles.

use crate::model::Model;
use crate::oracle::{self, Rejection, Sentence, Verdict};
use crate::pieces::{compare_fed, compare_printed};
use crate::plain::Plain;
use crate::textbook;
use crate::trees::{MOST_LISTED, Trees};
use pwd_parser::{Entry, Error, ErrorKind, Grammar, Span, Tree};

/// The inputs share one entry, so that the later ones meet what it has remembered.
#[derive(Clone)]
pub struct Case {
    pub model: Model,
    pub inputs: Vec<String>,
}

/// How many inputs were of each kind, to show that the comparison is no idle one.
#[derive(Debug, Default)]
pub struct Coverage {
    pub rejected: usize,
    pub with_one_tree: usize,
    pub ambiguous: usize,
    pub infinite: usize,
    pub seen_by_textbook: usize,
    /// Those with one tree, which went from the stack to the graph and back at least twice.
    pub forked_and_returned: usize,
    /// Those with one tree, and several tokens, none of which needed the graph.
    pub stayed_on_stack: usize,
}

pub fn compare(Case { model, inputs }: &Case, coverage: &mut Coverage) {
    let plain = Plain::new(model);
    let derives_text = plain.of(0).next().is_some();
    let grammar = match Grammar::from_text(&model.to_string()) {
        Ok(grammar) => grammar,
        Err(error) if !derives_text && error.to_string().contains("derives no text") => return,
        Err(error) => panic!("{error}"),
    };
    assert!(derives_text, "a grammar that derives no text was loaded");
    let verdicts: Vec<_> = inputs.iter().map(|text| oracle::verdict(model, &plain, text)).collect();

    let (mut entry, mut unscouted) = (grammar.start(), grammar.start().without_scout());
    for (text, verdict) in inputs.iter().zip(&verdicts) {
        compare_entry(&mut entry, text, verdict);
        compare_entry(&mut unscouted, text, verdict);
        coverage.note(&mut unscouted, verdict);
        compare_fed(entry.clone(), model.lexer, text, verdict);
        coverage.seen_by_textbook += usize::from(textbook::confirm(&plain, verdict));
    }
    // A depth limit makes `recognize` follow one tree, which is another way through the engine.
    let mut forgetful = grammar.start().max_cache(0).max_depth(1_000_000);
    for (text, verdict) in inputs.iter().zip(&verdicts) {
        compare_entry(&mut forgetful, text, verdict);
        compare_fed(grammar.start().max_cache(0), model.lexer, text, verdict);
    }
    // Loading is slow, so only a few derivatives are printed.
    for (text, verdict) in inputs.iter().zip(&verdicts).rev().step_by(4) {
        compare_printed(grammar.start(), model, text, verdict);
    }
}

/// Calls `tree` last, so that the entry's statistics are of that call.
fn compare_entry(entry: &mut Entry, text: &str, verdict: &Verdict<'_>) {
    match &verdict.outcome {
        Ok(Sentence { trees, .. }) => {
            entry.recognize(text).expect("recognize");
            compare_forest(entry.clone(), text, trees.as_ref());
            compare_tree(entry.tree(text), text, trees.as_ref());
        }
        Err(rejection) => {
            compare_error(&entry.recognize(text).expect_err("recognize"), rejection);
            compare_error(&entry.clone().forest(text).expect_err("forest"), rejection);
            compare_error(&entry.tree(text).expect_err("tree"), rejection);
        }
    }
}

fn compare_error(error: &Error, Rejection { at, kind, expected }: &Rejection) {
    assert_eq!(error.span().start, *at, "the place of: {error}");
    assert_eq!(error.expected(), expected, "the expected set");
    match kind {
        Some(kind) => assert_eq!(error.kind(), *kind, "the kind of: {error}"),
        None => assert!(matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Incomplete)),
    }
}

fn compare_tree(found: Result<Tree, Error>, text: &str, trees: Option<&Trees>) {
    match (found, trees) {
        (Ok(tree), None) => check_spans(&tree, text),
        (Ok(tree), Some(trees)) => {
            assert_eq!(&Trees::Few(vec![tree.to_string()]), trees, "the tree");
            check_spans(&tree, text);
        }
        (Err(error), Some(Trees::Few(trees))) if trees.len() == 1 => {
            panic!("the one tree is {}, but: {error}", trees[0])
        }
        (Err(error), _) => assert_eq!(error.kind(), ErrorKind::Ambiguous, "{error}"),
    }
}

fn compare_forest(entry: Entry, text: &str, trees: Option<&Trees>) {
    let forest = entry.forest(text).expect("forest");
    let count = forest.count().to_string();
    let listed: Vec<Tree> = forest.trees().take(MOST_LISTED as usize + 1).collect();
    listed.iter().for_each(|tree| check_spans(tree, text));
    match trees {
        Some(few @ Trees::Few(trees)) => {
            assert_eq!(count, trees.len().to_string(), "the count");
            assert_eq!(&Trees::sorted(listed.iter().map(Tree::to_string)), few, "the forest");
            return;
        }
        Some(Trees::Many(u128::MAX)) => assert!(count.len() >= u128::MAX.to_string().len()),
        Some(Trees::Many(many)) => assert_eq!(count, many.to_string(), "the count"),
        Some(Trees::Infinite) => assert_eq!(count, "infinite"),
        None => return assert!(!listed.is_empty(), "a sentence has no tree"),
    }
    assert_eq!(listed.len() as u128, MOST_LISTED + 1, "the trees ran out");
}

/// The tokens and the skipped text rebuild the input, and a rule spans just its tokens.
fn check_spans(tree: &Tree, text: &str) {
    let pieces = tree.root().tokens().flat_map(|token| [token.skipped_before(), token.text()]);
    assert_eq!(pieces.chain([tree.skipped_at_end()]).collect::<String>(), text);
    for node in tree.root().descendants() {
        match node.tokens().next().zip(node.tokens().last()) {
            Some((first, last)) => {
                let span = Span { start: first.span().start, end: last.span().end };
                assert_eq!(node.span(), span, "the span of {node} in {tree}");
            }
            None => assert_eq!(node.text(), "", "the text of {node} in {tree}"),
        }
    }
}

impl Coverage {
    fn note(&mut self, entry: &mut Entry, verdict: &Verdict<'_>) {
        match verdict.outcome.as_ref().map(|sentence| &sentence.trees) {
            Err(_) => self.rejected += 1,
            Ok(Some(Trees::Few(trees))) if trees.len() == 1 => {
                let statistics = entry.statistics();
                self.with_one_tree += 1;
                self.forked_and_returned += usize::from(statistics.returns_to_stack >= 2);
                self.stayed_on_stack +=
                    usize::from(statistics.forks == 0 && verdict.lexemes.len() > 2);
            }
            Ok(Some(Trees::Infinite) | None) => self.infinite += 1,
            Ok(Some(_)) => self.ambiguous += 1,
        }
    }
}
