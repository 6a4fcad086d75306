//! The error for ambiguous input: its span, its readings and its cure.

use crate::{SUMS, entry, sum_of};
use pwd_parser::{Error, ErrorKind, grammar};

fn ambiguous(grammar: &str, text: &str) -> Error {
    let error = entry(grammar).tree(text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguous, "{error}");
    error
}

/// Checks the text in the span, what the message says of it, and a part of the help.
#[track_caller]
fn check(grammar: &str, text: &str, [spanned, message, help]: [&str; 3]) {
    let error = ambiguous(grammar, text);
    assert_eq!(error.message(), format!("ambiguous input: {message}"));
    assert_eq!(&text[error.span().range()], spanned);
    assert!(error.help().unwrap().contains(help), "{error}");
}

#[test]
fn one_operator_needs_an_associativity() {
    let grammar = r#"skip = r"\s+"; all = "[" e "]"; e = e "+" e | r"[0-9]";"#;
    let message = "`e` can be read as `(1+2)+3` or as `1+(2+3)`";
    check(grammar, "[1+2+3+4]", ["1+2+3", message, "associativity: `#[left]` for the first"]);
    let message = "`e` can be read as `(1 + 2) + 3` or as `1 + (2 + 3)`";
    check(grammar, "[ 1 +\n\t2 + 3 ]", ["1 +\n\t2 + 3", message, "#[nonassoc]"]);
}

#[test]
fn two_operators_need_a_precedence() {
    let message = "`e` can be read as `(1+1)*1` or as `1+(1*1)`";
    check(r#"e = e "+" e | e "*" e | "1";"#, "1+1*1", ["1+1*1", message, "precedence"]);
}

#[test]
fn a_rule_that_precedence_has_split_is_still_one_rule() {
    let grammar = r#"s = "(" e ")"; e = "1" > "-" e | e "+" e > #[left] e "," e;"#;
    let message = "`e` can be read as `(-1)+1` or as `-(1+1)`";
    check(grammar, "(1,-1+1+1,1)", ["-1+1", message, "precedence"]);
    let message = r#"`e` can be read as `(e "1" "+" "1")` or as `(e (e "1") "+" (e "1"))`"#;
    check(r#"e = "1" | "1" "+" "1" > #[left] e "+" e;"#, "1+1", ["1+1", message, "#[prefer]"]);
}

#[test]
fn a_dangling_else_needs_a_guard() {
    let message = r#"`s` can be read as `(s "if" (s "if x") "else" (s "x"))` or as `(s "if" (s "if x else x"))`"#;
    let help = r#"put `!"else"` at the end of the alternative of `s` that matches "if x" here"#;
    for rule in [r#""if" s | "if" s "else" s"#, r#""if" s ("else" s)?"#] {
        let grammar = format!(r#"skip = " "; s = {rule} | "x";"#);
        check(&grammar, "if if x else x", ["if if x else x", message, help]);
    }
    assert!(entry(r#"s = "i" s !"e" | "i" s "e" s | "x";"#).tree("iixex").is_ok());
}

#[test]
fn rival_alternatives_need_a_preference() {
    let grammar = r#"s = i*; i = a | b | "y"; a = "x"; b = "x";"#;
    let message = r#"`i` can be read as `(i (a "x"))` or as `(i (b "x"))`"#;
    check(grammar, "yyxy", ["x", message, "put `#[prefer]` on"]);
    let message = r#"`s` can be read as `(s "x")` in more than one way"#;
    check(r#"s = #[prefer] "x" | #[prefer] "x";"#, "x", ["x", message, "one alternative only"]);
}

#[test]
fn cycles_are_called_cycles() {
    let message = r#"`a` can be read as `(a "x")` or as `(a (b "x"))`"#;
    check(r#"s = "(" a ")"; a = b | "x"; b = a;"#, "(x)", ["x", message, "derive just itself"]);
    let error = ambiguous(r#"s = "(" n* ")"; n = "x"?;"#, "(x)");
    assert!(error.help().unwrap().contains("an item that can be empty"), "{error}");
}

#[test]
fn in_a_list_only_the_disputed_elements_are_shown() {
    let grammar = r#"skip = " "; file = stat*; stat = "f" | "f" "(" ")" | "(" ")" | "x";"#;
    let message = r#"`file` can be read as `(stat "f ()")` or as `(stat "f") (stat "()")`"#;
    check(grammar, "x x x f () x", ["f ()", message, r#"`!"("`"#]);
}

#[test]
fn a_shared_repetition_is_blamed_on_the_rule_that_used_it() {
    let grammar = r#"s = a | b; a = "<" ("x" | "xx")+; b = ">" ("x" | "xx")+;"#;
    let message = r#"`b` can be read as `["xx"]` or as `["x"] ["x"]`"#;
    check(grammar, ">xxx", ["xx", message, r#"`!"x"`"#]);
}

#[test]
fn long_readings_are_cut_short() {
    let long = "é".repeat(5000);
    let error = ambiguous(r#"e = e "+" e | r"é+";"#, &[&long[..]; 3].join("+"));
    assert!(error.message().chars().count() < 220, "{error}");

    let many = r#""x" "#.repeat(40);
    let grammar = format!(r#"s = {many} a {many} | {many} b {many}; a = "y"; b = "y";"#);
    let error = ambiguous(&grammar, &format!("{0}y{0}", "x".repeat(40)));
    assert!(error.message().contains(r#"`(s ... "x" "x" "x" (a "y") "x" "x" ...)`"#), "{error}");
}

#[test]
fn the_smallest_span_is_found_without_the_whole_forest() {
    let error = entry(SUMS).max_memory(2 << 20).tree(&sum_of(120)).unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Ambiguous, 0..5));
}

#[test]
fn display_and_render_both_have_the_readings_and_the_cure() {
    let error = ambiguous(SUMS, "1+1+1");
    for shown in [error.to_string(), error.render("sum.txt", "1+1+1")] {
        assert!(["(1+1)+1", "1+(1+1)", "#[left]"].iter().all(|it| shown.contains(it)), "{shown}");
    }
}

#[test]
fn foreign_tokens_are_shown_by_name() {
    grammar! {
        grammar Sums for char;
        token "+" = '+';
        token digit = '0'..='9';
        #[allow(missing_associativity)]
        sum = sum "+" sum | digit;
    }
    let tokens = "1+2+3+4".chars().zip((10..).step_by(2)).map(|(token, at)| (token, at..at + 1));
    let error = Sums::sum().parse_tokens(tokens).unwrap_err();
    assert_eq!(error.span().range(), 10..19);
    let readings = r#"`(digit "+" digit) "+" digit` or as `digit "+" (digit "+" digit)`"#;
    assert!(error.message().ends_with(readings), "{error}");
}
