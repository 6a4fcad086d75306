//! The limits on errors and on steps.

use crate::json::JsonParser;
use crate::{Nest, assert_names_limit};
use pwd_parser::{Error, ErrorKind, grammar};

grammar! { #[allow(missing_associativity)] grammar Sums; sum = sum "+" sum | "1"; }

fn without_commas(count: usize) -> String {
    format!("[{}0]", "0,0,0,0,0 ".repeat(count))
}

#[test]
fn recovery_stops_at_the_error_after_the_last_that_it_may_repair() {
    let text = without_commas(5);
    let (value, all) = JsonParser::value().max_errors(5).recover(&text);
    assert!(value.is_some() && all.len() == 5);
    for most in [0, 4] {
        let (value, mut errors) = JsonParser::value().max_errors(most).recover(&text);
        assert!(value.is_none() && errors.len() == most + 1);
        assert_eq!(errors[most].span(), all[most].span());
        assert_names_limit(errors.pop(), "max_errors", most);

        let (tree, errors) = JsonParser::value().max_errors(most).recover_tree(&text);
        assert_eq!((tree.root().text(), errors.len()), (&*text, most + 1));
    }
}

#[test]
fn the_limit_on_errors_holds_by_default_and_can_be_raised() {
    let text = format!("{}x,", "x,x,x,x,x".repeat(10_001));
    assert_names_limit(Nest::flat().recover(&text).1.pop(), "max_errors", 10_000);
    let (value, errors) = Nest::flat().max_errors(usize::MAX).recover(&text);
    assert!(value.is_some() && errors.len() == 10_001);
}

#[test]
fn every_call_stops_when_its_steps_are_spent() {
    let (text, entry) = ("1+".repeat(500) + "1", || Sums::sum().max_steps(20_000));
    let failures: [Option<Error>; 7] = [
        entry().recognize(&text).err(),
        entry().tree(&text).err(),
        entry().ordered().tree(&text).err(),
        entry().forest(&text).err(),
        entry().recover_tree(&text).1.pop(),
        entry().recover_tree(&format!("+{text}")).1.pop(),
        entry().derivative().feed(&text).err(),
    ];
    for (index, error) in failures.into_iter().enumerate() {
        let error = error.unwrap();
        assert_eq!(error.kind(), ErrorKind::Limit, "{index}: {error}");
        assert!(error.message().contains("too many readings"), "{index}: {error}");
    }
    assert_eq!(entry().tree("1+1+1").unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn one_reading_spends_no_steps() {
    let (text, entry) = ("x,".repeat(1000), || Nest::flat().max_steps(0));
    assert_eq!(entry().parse(&text).unwrap(), 1000);
    assert_eq!(entry().recover(&format!("{text}x")).0, Some(1001));
    entry().derivative().feed(&text).unwrap();
}
