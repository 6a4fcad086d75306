//! `max_depth` for each call, and deep trees without it.

use crate::counting::with_peak;
use crate::{Nest, assert_names_limit, nested, on_a_small_stack};
use pwd_parser::{Error, ErrorKind, grammar};

/// The error of each call that has a depth, in a fixed order. Those that run actions come first.
fn errors(max_depth: Option<usize>, text: &str) -> [Option<Error>; 8] {
    let entry = || max_depth.map_or(Nest::nest(), |levels| Nest::nest().max_depth(levels));
    [
        entry().parse(text).err(),
        entry().parse_prefix(text).err(),
        entry().parse_each(text.as_bytes()).next().unwrap().err(),
        entry().recover(text).1.pop(),
        entry().forest(text).unwrap().values().next().unwrap().err(),
        entry().recognize(text).err(),
        entry().tree(text).err(),
        entry().recover_tree(text).1.pop(),
    ]
}

#[test]
fn every_call_stops_at_the_same_depth() {
    assert!(errors(Some(7), &nested(7)).iter().all(Option::is_none));
    errors(Some(7), &nested(8)).into_iter().for_each(|it| assert_names_limit(it, "max_depth", 7));
}

#[test]
fn only_calls_that_run_actions_have_a_default() {
    assert!(errors(None, &nested(1000)).iter().all(Option::is_none));
    let mut errors = errors(None, &nested(1001)).into_iter();
    errors.by_ref().take(5).for_each(|error| assert_names_limit(error, "max_depth", 1000));
    assert!(errors.all(|error| error.is_none()));
}

#[test]
fn it_holds_after_a_fork_and_after_a_repair() {
    let mut forked = Nest::forked().max_depth(8);
    assert_eq!(forked.parse(&(nested(7) + "!")).unwrap(), 7);
    assert_names_limit(forked.parse(&(nested(8) + "!")).err(), "max_depth", 8);

    let (value, errors) = Nest::nest().max_depth(7).recover(&nested(8)[..14]);
    assert_eq!((value, errors.len()), (None, 2));
    assert_names_limit(errors.into_iter().find(|it| it.kind() == ErrorKind::Limit), "max_depth", 7);
}

#[test]
fn input_that_only_opens_is_stopped_early() {
    let text = "(".repeat(4_000_000);
    for _cold_and_warm in 0..2 {
        let (error, peak) = with_peak(|| Nest::nest().parse(&text).unwrap_err());
        assert!(peak < 2 << 20, "{peak}");
        assert!(error.span().start.abs_diff(1000) <= 1, "{error}");
        assert_names_limit(Some(error), "max_depth", 1000);
    }
}

#[test]
fn a_large_stack_within_the_limit_is_not() {
    grammar! { grammar Grouped; s = "(" ("[" ("{" s "}" "}")+ "]" "]")? ")" | "x"; }
    let levels = 60_000;
    assert_eq!(Nest::nest().max_depth(2 * levels).parse(&nested(2 * levels)).unwrap(), 2 * levels);
    // Each `s` is a level, and so is each repetition.
    let text = "([{".repeat(levels) + "x" + &"}}]])".repeat(levels);
    Grouped::s().max_depth(2 * levels + 1).parse(&text).unwrap();
    assert_names_limit(
        Grouped::s().max_depth(2 * levels).parse(&text).err(),
        "max_depth",
        2 * levels,
    );
}

#[test]
fn deep_trees_print_compare_walk_and_drop_on_a_small_stack() {
    const LEVELS: usize = 30_000;
    let text = nested(LEVELS);
    on_a_small_stack(|| {
        let tree = Nest::nest().tree(&text).unwrap();
        assert_eq!(tree.to_string().matches("(nest").count(), LEVELS);
        assert_eq!(format!("{tree:?}"), tree.to_string());
        assert!(tree == tree.clone() && tree != Nest::nest().tree(&nested(LEVELS - 1)).unwrap());
        let innermost = tree.root().tokens().nth(LEVELS - 1).unwrap();
        let ancestors = std::iter::successors(innermost.parent(), |node| node.parent());
        assert_eq!((innermost.text(), ancestors.count()), ("x", LEVELS));

        let (repaired, errors) = Nest::nest().recover_tree(&text[..LEVELS]);
        assert_eq!(repaired.root().tokens().filter(|it| it.is_inserted()).count(), LEVELS - 1);
        assert!(errors[0].render("deep", &text[..LEVELS]).len() < 2000);
    });
}
