//! Running actions on a forest's trees.

use pwd_parser::{ErrorKind, Span, grammar};
use std::panic::{AssertUnwindSafe, catch_unwind};

grammar! {
    grammar Brackets;
    skip = " ";
    token word = r"[a-z]+";
    #[allow(missing_associativity)]
    pub expr: String = a:expr "+" b:expr { format!("({a}+{b})") } | w:word { w.to_owned() };
    pub words: Vec<&'input str> = ($(word word) | word)*;
    pub nest: Vec<Span> = a:gap "(" inner:nest* ")" b:gap { [vec![a, span, b], inner.concat()].concat() };
    gap: Span = "" { span };
}

#[test]
fn values_come_in_the_order_of_trees() {
    let forest = Brackets::expr().forest("a + b + c + d").unwrap();
    let values: Vec<String> = forest.values().map(Result::unwrap).collect();
    let plain = |tree: String| {
        let leaves = ["a", "b", "c", "d"].map(|it| (format!(r#"(expr "{it}")"#), it));
        let tree = leaves.iter().fold(tree, |tree, (node, leaf)| tree.replace(node, leaf));
        tree.replace("expr", "").replace([' ', '"'], "")
    };
    assert_eq!(values.len(), 5);
    assert_eq!(values, forest.trees().map(|tree| plain(tree.to_string())).collect::<Vec<_>>());
}

#[test]
fn values_borrow_the_text_and_outlive_the_forest() {
    let values = Brackets::words().forest("a b c").unwrap().values();
    let mut values: Vec<Vec<&str>> = values.map(Result::unwrap).collect();
    values.sort();
    assert_eq!(values, [vec!["a", "b", "c"], vec!["a", "b c"], vec!["a b", "c"]]);
}

#[test]
fn spans_and_heights_are_those_of_parse() {
    let text = " ( ( ) ( ( ( ) ) ) ( ) ) ";
    let mut outcomes = Vec::new();
    for depth in 0..12 {
        let entry = || Brackets::nest().max_depth(depth);
        let value = entry().forest(text).unwrap().values().next().unwrap();
        let [value, parsed] =
            [value, entry().parse(text)].map(|it| it.map_err(|it| it.to_string()));
        assert_eq!(value, parsed, "at a depth of {depth}");
        outcomes.push(value.is_ok());
    }
    assert!(outcomes.contains(&true) && outcomes.contains(&false));
}

#[test]
fn actions_have_a_depth_limit_by_default() {
    let text = "(".repeat(2000) + &")".repeat(2000);
    let forest = Brackets::nest().forest(&text).unwrap();
    assert_eq!(forest.values().next().unwrap().unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(forest.trees().count(), 1);
}

#[test]
fn actions_run_for_each_tree_and_may_refuse_it() {
    grammar! {
        grammar Minus(calls: &mut u32);
        token number: u32 = r"[0-9]+" { text.parse()? };
        #[allow(missing_associativity)]
        expr: u32 = a:expr "-" b:expr { *calls += 1; a.checked_sub(b).ok_or("below zero")? } | number;
    }
    let mut calls = 0;
    let forest = Minus::expr(&mut calls).forest("3-4-2").unwrap();
    let (good, bad): (Vec<_>, Vec<_>) = forest.values().partition(Result::is_ok);
    assert_eq!(good.into_iter().flatten().collect::<Vec<_>>(), [1]);
    let error = bad[0].as_ref().unwrap_err();
    assert_eq!((error.kind(), error.span().range(), error.column()), (ErrorKind::Action, 0..3, 1));
    assert_eq!(calls, 3);
}

#[test]
fn an_infinite_forest_has_values_and_survives_a_panic() {
    grammar! {
        grammar Loop;
        #[allow(rule_cycle)]
        laps: u32 = n:laps { assert!(n < 3); n + 1 } | "x" { 0 };
    }
    let forest = Loop::laps().forest("x").unwrap();
    assert!(catch_unwind(AssertUnwindSafe(|| forest.values().take(5).count())).is_err());
    assert_eq!(forest.values().take(4).flatten().collect::<Vec<_>>(), [0, 1, 2, 3]);
}

#[test]
fn a_forest_outlives_its_text_if_no_value_borrows() {
    let forest = Brackets::expr().forest(&["a", "b", "c"].join("+")).unwrap();
    assert_eq!(forest.sample(0).text(), "a+b+c");
    let work = std::thread::spawn(move || forest.values().flatten().collect::<Vec<_>>());
    let mut values = work.join().unwrap();
    values.sort();
    assert_eq!(values, ["((a+b)+c)", "(a+(b+c))"]);
}

#[test]
fn parameters_can_keep_parts_of_a_forests_text() {
    grammar! {
        grammar Seen(seen: &mut Vec<&'input str>);
        letter = it:r"[a-z]" { seen.push(it) };
    }
    let mut seen = Vec::new();
    assert_eq!(Seen::letter(&mut seen).forest("q").unwrap().values().count(), 1);
    assert_eq!(seen, ["q"]);
}
