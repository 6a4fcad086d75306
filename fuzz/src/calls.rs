//! Runs every call of an entry on one input, and holds each to what the others say.

use pwd_parser::{Entry, Error, ErrorKind, Forest, Grammar, Tree};

pub const MAX_MEMORY: usize = 1 << 20;
/// The most trees that are taken from a forest.
const LISTED: usize = 6;

/// A call that passes a limit says nothing of the input, and is compared with no other.
/// If the grammar `may_choose`, `tree` may give one of several trees.
pub fn cross_check(grammar: &Grammar, text: &str, may_choose: bool) {
    let mut entry = grammar.start().max_memory(MAX_MEMORY);
    let Some(verdict) = settled(entry.recognize(text), text) else { return };
    let tree = settled(entry.tree(text), text);
    if let Some(tree) = &tree {
        check_tree(tree, &verdict, text);
    }
    if let Some(forest) = settled(entry.clone().forest(text), text) {
        assert_eq!(failure(&forest), failure(&verdict), "`forest` against `recognize`");
        forest.iter().for_each(|forest| check_forest(forest, tree.as_ref(), text, may_choose));
    }
    check_recovery(&mut entry, tree.as_ref(), text);
    check_derivative(entry.clone(), &verdict, text);

    // A depth limit makes `recognize` follow one tree, which is another way through the engine.
    let mut forgetful = entry.max_cache(0).max_depth(usize::from(u16::MAX));
    if let Some(again) = settled(forgetful.recognize(text), text) {
        assert_eq!(failure(&again), failure(&verdict), "`recognize` with no cache");
    }
    if let Some((again, tree)) = settled(forgetful.tree(text), text).zip(tree) {
        assert_eq!(again.ok(), tree.ok(), "`tree` with no cache");
    }
}

/// `result`, unless it is a limit's error.
pub fn settled<T>(result: Result<T, Error>, text: &str) -> Option<Result<T, Error>> {
    let Err(error) = &result else { return Some(result) };
    check_error(error, text);
    (error.kind() != ErrorKind::Limit).then_some(result)
}

fn check_error(error: &Error, text: &str) {
    assert!(text.get(error.span().range()).is_some(), "{:?}: {error}", error.span());
    assert!(error.expected().is_sorted(), "{error}");
    assert!(error.render("file", text).contains("file:"), "{error}");
}

pub fn failure<T>(result: &Result<T, Error>) -> Option<(ErrorKind, usize, &[String])> {
    result.as_ref().err().map(|error| (error.kind(), error.span().start, error.expected()))
}

fn check_tree(tree: &Result<Tree, Error>, verdict: &Result<(), Error>, text: &str) {
    match tree {
        Err(error) if error.kind() == ErrorKind::Ambiguous => assert!(verdict.is_ok(), "{error}"),
        _ => assert_eq!(failure(tree), failure(verdict), "`tree` against `recognize`"),
    }
    tree.iter().for_each(|tree| check_shape(tree, text));
}

/// The tokens and the skipped text rebuild the input, and each node lies within its parent.
pub fn check_shape(tree: &Tree, text: &str) {
    let pieces = tree.root().tokens().flat_map(|token| [token.skipped_before(), token.text()]);
    assert_eq!(pieces.chain([tree.skipped_at_end()]).collect::<String>(), text, "{tree}");
    for node in tree.root().descendants() {
        let outer = node.span();
        for inner in node.children().map(|child| child.span()).filter(|it| !it.is_empty()) {
            assert!(outer.start <= inner.start && inner.end <= outer.end, "{node} in {tree}");
        }
    }
}

fn check_forest(
    forest: &Forest<'_>,
    only: Option<&Result<Tree, Error>>,
    text: &str,
    may_choose: bool,
) {
    let (count, trees) = (forest.count(), forest.trees().take(LISTED).collect::<Vec<_>>());
    assert!(count == trees.len() || (count > LISTED && trees.len() == LISTED), "{count} trees");
    let sample = forest.sample(text.len() as u64);
    assert!(count > LISTED || trees.contains(&sample), "{sample} is not among {trees:?}");
    trees.iter().chain([&sample]).for_each(|tree| check_shape(tree, text));
    match only {
        Some(Ok(first)) if may_choose => {
            assert!(count > LISTED || trees.contains(first), "{first} is not among {trees:?}");
        }
        Some(Ok(only)) => assert_eq!(trees, std::slice::from_ref(only), "`trees` against `tree`"),
        Some(Err(error)) => assert!(count > 1, "there is one tree, but: {error}"),
        None => {}
    }
    assert!(forest.to_dot().starts_with("digraph"));
}

fn check_recovery(entry: &mut Entry, only: Option<&Result<Tree, Error>>, text: &str) {
    let (tree, errors) = entry.recover_tree(text);
    check_shape(&tree, text);
    errors.iter().for_each(|error| check_error(error, text));
    assert!(errors.is_sorted_by_key(|error| error.span().start), "{errors:?}");
    if errors.iter().any(|error| error.kind() == ErrorKind::Limit) {
        return;
    }
    match (only, errors.into_iter().next()) {
        (Some(Ok(only)), None) => assert_eq!(&tree, only, "`recover_tree` against `tree`"),
        // Recovery alone goes back to a string that has run on past its line.
        (Some(Err(stop)), Some(first))
            if first.span().start < stop.span().start
                && first.to_string().contains("a string that is never closed") =>
        {
            assert!(text[first.span().start..stop.span().start].contains('\n'), "{first}");
        }
        (Some(only), first) => {
            assert_eq!(failure(&first.map_or(Ok(()), Err)), failure(only), "the first error");
        }
        (None, _) => {}
    }
}

fn check_derivative(entry: Entry, verdict: &Result<(), Error>, text: &str) {
    let mut derivative = entry.derivative();
    let mut whole = derivative.clone();
    let fed = text.split_inclusive(|_| true).try_for_each(|piece| derivative.feed(piece));
    let Some(fed) = settled(fed, text) else { return };
    assert_eq!(fed.is_ok() && derivative.is_complete(), verdict.is_ok(), "in pieces: {fed:?}");
    if let Some(at_once) = settled(whole.feed(text), text) {
        assert_eq!(at_once.is_ok() && whole.is_complete(), verdict.is_ok(), "{at_once:?}");
        if at_once.is_ok() && fed.is_ok() {
            assert_eq!(whole.expected(), derivative.expected(), "at once against in pieces");
        }
    }
    assert!(derivative.to_dot().starts_with("digraph"));

    let printed = derivative.to_string();
    match Grammar::from_text(&printed) {
        // A comment at its start says that a token is half read.
        Ok(_) if printed.starts_with("//") => {}
        Ok(left) => {
            if let Some(empty) = settled(left.start().max_memory(MAX_MEMORY).recognize(""), "") {
                assert!(empty.is_ok() || !derivative.is_complete(), "{printed}");
            }
        }
        Err(error) => assert!(error.to_string().contains("limit"), "{printed}\n{error}"),
    }
}
