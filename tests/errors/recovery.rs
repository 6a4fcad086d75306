//! Which repairs are chosen, and what comes of them.

use crate::grammars::{Bare, Json, Script, Settings, rebuilt};
use pwd_parser::{Error, ErrorKind, Span, grammar};

fn assumed(errors: &[Error]) -> Vec<&str> {
    errors.iter().map(|it| it.notes().last().unwrap().trim_start_matches("assumed that ")).collect()
}

#[track_caller]
fn check((value, errors): (Option<String>, Vec<Error>), repaired: &str, assumptions: &[&str]) {
    assert_eq!((value.as_deref(), &assumed(&errors)[..]), (Some(repaired), assumptions));
}

#[test]
fn one_edit_is_found() {
    let json = |text| Json::value().recover(text);
    check(json("[1, 2]"), "[1,2]", &[]);
    check(json("[1 2]"), "[1,2]", &[r#""," is missing"#]);
    check(json("[1,, 2]"), "[1,2]", &[r#""," does not belong"#]);
    check(json("[1, 2,]"), "[1,2]", &[r#""," does not belong earlier on this line"#]);
    check(json("[1: 2]"), "[1,2]", &[r#"":" should be ",""#]);
    check(json("[1, 2 é]"), "[1,2]", &[r#""é" does not belong"#]);
    check(json(r#"{"a": }"#), r#"{"a":null}"#, &[r#""null" is missing"#]);
    check(json("[flase]"), "[false]", &[r#""flase" should be "false""#]);
    check(json(r#"[1, "a\q b" 2]"#), "[1,2]", &[r#""\"a\\q b\"" does not belong"#]);
    check(json(""), "null", &[r#""null" is missing"#]);
}

#[test]
fn each_error_is_reported_where_parse_would() {
    let text = "[\n  {\"a\" 1},\n  [1 2 3],\n  4\n";
    let (value, errors) = Json::value().recover(text);
    assert_eq!(value.unwrap(), r#"[{"a":1},[1,2,3],4]"#);
    let places: Vec<_> = errors.iter().map(|it| (it.line(), it.column())).collect();
    assert_eq!(places, [(2, 8), (3, 6), (3, 8), (5, 1)]);
    let first = Json::value().parse(text).unwrap_err();
    assert_eq!(errors[0].to_string(), format!(r#"{first}; assumed that ":" is missing"#));
    assert_eq!(errors[3].kind(), ErrorKind::Incomplete);
    assert!(errors[3].render("f", text).contains(r#"- this "[" is never closed"#));
}

#[test]
fn a_repair_may_begin_before_the_error() {
    let (_, errors) = Script::block().recover("a = 1;\n(a + b) *\n2 < c do f(a); end");
    assert_eq!(assumed(&errors), [r#""while" is missing"#]);
    check(
        Json::value().recover("[\"a\"\n: 1, \"b\": 2}"),
        r#"{"a":1,"b":2}"#,
        &[r#""[" should be "{" on line 1"#],
    );
    let (_, errors) = Script::block().recover("retrun a;");
    assert_eq!(errors[0].help(), Some(r#"did you mean "return" instead of "retrun"?"#));
}

#[test]
fn of_equal_repairs_the_one_that_parses_furthest_wins() {
    // Dropping the `:` parses as well for a while, but leaves a `]` too many.
    check(Json::value().recover("[0, : 1, 2, 3, 4]]"), "[0,[1,2,3,4]]", &[r#"":" should be "[""#]);
    check(
        Json::value().recover(r#"[{"a": 1 2, 3, 4, 5]}]"#),
        r#"[{"a":[2,3,4,5]}]"#,
        &[r#""1" should be "[" earlier on this line"#],
    );
}

#[test]
fn all_that_is_open_at_the_end_is_closed() {
    let (value, errors) = Json::value().recover(&r#"[{"a": "#.repeat(30));
    assert_eq!(value.unwrap(), format!("{}null{}", r#"[{"a":"#.repeat(30), "}]".repeat(30)));
    assert_eq!(errors.len(), 1);
    // No literal is a name, so the last statement has to go.
    let (tree, errors) = Script::block().recover_tree(&("while a do ".repeat(20) + "let"));
    assert_eq!((tree.dropped().len(), errors.len()), (1, 1));
    assert_eq!(tree.root().tokens().filter(|it| it.is_inserted()).count(), 20);
}

#[test]
fn a_long_run_of_rubbish_is_one_error() {
    let text = format!("[1, {} 2, 3]", ": ".repeat(100));
    let (value, errors) = Json::value().recover(&text);
    assert_eq!((value.unwrap().as_str(), errors.len()), ("[1,2,3]", 1));
}

#[test]
fn repairs_need_no_lexer() {
    let bare = |text| Bare::text().recover(text);
    check(bare("[1, [2, 3"), "[1,[2,3]]", &[r#""]]" is missing"#]);
    check(bare("[1,? 2]"), "[1,2]", &[r#""?" does not belong"#]);
    check(bare("[null\"a\"]"), "[null,\"a\"]", &[r#""," is missing"#]);
    check(bare(""), "null", &[r#""null" is missing"#]);
    // Two quotes would be as few edits.
    assert_eq!(bare("[1,?2,3,4,5,?6]").0.unwrap(), "[1,2,3,4,5,6]");
    check(bare("[\"a"), "[\"a]", &[r#""\"]" is missing"#]);
    // An action is not given `12x34` as a match of `[0-9]+`.
    check(bare("[12x34]"), "[12,34]", &[r#""x" should be ",""#]);
    assert_eq!(
        Bare::text().recover_tree("[1").0.root().tokens().last().unwrap().to_string(),
        r#"(MISSING "]")"#
    );
}

#[test]
fn an_error_item_takes_what_few_edits_cannot_mend() {
    let broken = |start, end| Err(Span { start, end });
    let recover = |text| Settings::file().recover(text);
    assert_eq!(recover("a = 1 b = 2;").0.unwrap(), [Ok(1), Ok(2)]);
    let (value, errors) = recover("a = 1; b = ? ? = ?; c = 3;");
    assert_eq!(value.unwrap(), [Ok(1), broken(7, 18), Ok(3)]);
    assert_eq!(assumed(&errors), [r#""b = ? ? = ?" is one broken part"#]);
    assert_eq!(
        recover("a = b c d; ? ? ? ?; c = 3;").0.unwrap(),
        [broken(0, 9), broken(11, 18), Ok(3)]
    );
    assert_eq!(recover("a = 1; b = ? ? ?").0.unwrap(), [Ok(1), broken(7, 16)]);
    let (tree, _) = Settings::file().recover_tree("? ? ? ?;");
    assert_eq!(tree.to_string(), r#"(file (setting (ERROR "? ? ? ?") ";"))"#);
    assert!(Settings::file().parse(";").is_err());
}

#[test]
fn an_error_item_works_between_brackets_and_with_no_lexer() {
    grammar! {
        grammar Groups;
        list: Vec<&'input str> = ("(" t:$("a" "b" "c") ")" { t } | "(" t:$error ")" { t })*;
    }
    assert_eq!(Groups::list().recover("(abc)(ab????)(abc)").0.unwrap(), ["abc", "ab????", "abc"]);
}

#[test]
fn actions_run_once_each_and_only_for_the_repaired_text() {
    grammar! {
        grammar Logged(log: &mut Vec<String>);
        skip = " ";
        token word: () = r"[a-z]" { log.push(text.into()) };
        list = "(" word ** "," close:")" { log.push(format!("{close} {:?}", span.range())) };
    }
    let mut log = Vec::new();
    assert_eq!(Logged::list(&mut log).recover("  a, b c, d  ").1.len(), 3);
    assert_eq!(log, ["a", "b", "c", "d", ") 2..11"]);
}

#[test]
fn repairs_are_made_while_several_readings_live() {
    grammar! {
        grammar Late;
        skip = " ";
        text: usize = n:lefts "." "l" { n } | n:rights "." "r" { 100 + n };
        lefts: usize = n:lefts "," "a" { n + 1 } | "a" { 1 };
        rights: usize = "a" "," n:rights { n + 1 } | "a" { 1 };
    }
    let (value, errors) = Late::text().recover("a, a a, a, a, a, ? a . r");
    assert_eq!((value, errors.len()), (Some(107), 2));
}

#[test]
fn other_failures_leave_no_value_but_a_tree() {
    let kinds = |errors: Vec<Error>| errors.iter().map(Error::kind).collect::<Vec<_>>();
    let (value, errors) = Settings::file().recover("a = 256; b 2;");
    assert_eq!((value, kinds(errors)), (None, vec![ErrorKind::Action, ErrorKind::Syntax]));

    grammar! { grammar Sums; #[allow(missing_associativity)] sum = sum "+" sum | "1"; }
    assert_eq!(Sums::sum().recover("1+1+1").0, None);
    let (tree, errors) = Sums::sum().recover_tree("1+1+1");
    assert_eq!((tree.root().tokens().count(), kinds(errors)), (5, vec![ErrorKind::Ambiguous]));

    grammar! { grammar Named; skip = " "; token name = r"[a-z]+"; pair = "(" name name; }
    assert_eq!(Named::pair().recover("( a ?").0, None);
    assert_eq!(Named::pair().recover_tree("( a ?").0.to_string(), r#"(pair "(" "a" (ERROR " ?"))"#);

    let (tree, errors) = Json::value().max_depth(3).recover_tree("[[[[1 2]]]]");
    assert_eq!(rebuilt(&tree), "[[[[1 2]]]]");
    assert!(kinds(errors).contains(&ErrorKind::Limit));
    let (_, errors) =
        Json::value().max_memory(200_000).recover(&format!("[? {}", "1,".repeat(20_000)));
    assert_eq!(kinds(errors), [ErrorKind::Syntax, ErrorKind::Limit]);
}

#[test]
fn an_inserted_token_stretches_no_span() {
    let (tree, _) = Script::block().recover_tree("a = 1;   a < b do end   ");
    let second = tree.root().children().nth(1).unwrap();
    assert_eq!(second.text(), "a < b do end");
    assert!(second.to_string().starts_with(r#"(statement (MISSING "while") (expr"#));
}

#[test]
fn the_work_on_input_that_is_all_errors_is_linear() {
    for unit in ["1 ", "] ", "[ : ", "{ ", "\" \n"] {
        let steps = |count: usize| {
            let mut entry = Json::value();
            assert!(!entry.recover_tree(&format!("[{}", unit.repeat(count))).1.is_empty());
            entry.statistics().graph_steps
        };
        let [small, middle, large] = [250, 500, 1000].map(steps);
        assert!(
            large.abs_diff(middle) <= 2 * middle.abs_diff(small) + 5000,
            "{unit:?}: {small} {middle} {large}"
        );
    }
}
