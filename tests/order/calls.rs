//! `ordered` through every call, in the macro.

use pwd_parser::{ErrorKind, grammar};

grammar! {
    #[ordered]
    grammar Ifs(log: &mut Vec<&'static str>);
    skip = " ";
    pub stmt: String =
        | "if" a:stmt "else" b:stmt { log.push("long"); format!("[{a} {b}]") }
        | "if" a:stmt { log.push("short"); format!("[{a}]") }
        | "go" { log.push("go"); "go".to_owned() };
}

grammar! {
    grammar Splits;
    skip = " ";
    pub line: Vec<u8> = "(" part* ")";
    pub lazily: (Vec<u8>, Vec<u8>) = lazy<part+> part*;
    part: u8 = "x" "x" { 2 } | "x" { 1 };
}

#[test]
fn actions_run_once_and_only_for_the_winner() {
    let mut log = Vec::new();
    assert_eq!(Ifs::stmt(&mut log).parse("if if go else go").unwrap(), "[[go] go]");
    assert_eq!(log, ["go", "short", "go", "long"]);
}

#[test]
fn it_belongs_to_the_entry_that_asked_for_it() {
    assert_eq!(Splits::line().ordered().parse("(x x x)").unwrap(), [2, 1]);
    let error = Splits::line().parse("(x x x)").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguous);
    assert!(error.to_string().contains("ordered"), "{error}");
}

#[test]
fn a_forest_still_holds_every_reading() {
    assert_eq!(Splits::line().ordered().forest("(x x x)").unwrap().count(), 3);
    assert_eq!(Ifs::stmt(&mut Vec::new()).forest("if if go else go").unwrap().count(), 2);
}

#[test]
fn a_lazy_item_has_the_value_of_its_argument() {
    assert_eq!(Splits::lazily().ordered().parse("x x x").unwrap(), (vec![2], vec![1]));
}

#[test]
fn recovery_chooses_too() {
    let mut line = Splits::line().ordered();
    let (value, errors) = line.recover("(x x x)");
    assert_eq!((value.unwrap(), errors.len()), (vec![2, 1], 0));
    let (value, errors) = line.recover("(x x x x x");
    assert_eq!((value.unwrap(), errors.len()), (vec![2, 2, 1], 1));
    let wanted = r#"(line "(" (part "x" "x") (part "x") "#;
    for (text, error_count) in [("(x x x)", 0), ("(x x x", 1)] {
        let (tree, errors) = line.recover_tree(text);
        assert!(tree.to_string().starts_with(wanted), "{tree}");
        assert_eq!(errors.len(), error_count);
    }
}

#[test]
fn prefixes_and_streams_choose_too() {
    assert_eq!(Splits::line().ordered().parse_prefix("(x x x) x").unwrap(), (vec![2, 1], "x"));
    let lines = Splits::line().ordered().parse_each("(x x) (x x x)".as_bytes());
    assert_eq!(lines.collect::<Result<Vec<_>, _>>().unwrap(), [vec![2], vec![2, 1]]);
}

#[test]
fn so_do_tokens_from_another_lexer() {
    grammar! {
        grammar Minus for char;
        token "-" = '-';
        token digit: u32 = c @ '0'..='9' => c.to_digit(10).unwrap();
        #[allow(missing_associativity)]
        e: u32 = a:e "-" b:e { a - b } | digit;
    }
    let tokens = "8-4-2".char_indices().map(|(at, token)| (token, at..at + 1));
    assert_eq!(Minus::e().ordered().parse_tokens(tokens).unwrap(), 2);
}

#[test]
fn limits_hold_for_the_chosen_reading() {
    let sum = ["n"; 150].join("+");
    let entry = crate::entry("e = 'n' | e '+' e;").ordered();
    assert_eq!(entry.clone().max_memory(200_000).tree(&sum).unwrap_err().kind(), ErrorKind::Limit);
    let mut shallow = entry.max_depth(4);
    assert_eq!(shallow.tree("n+n+n+n+n+n").unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(shallow.recognize("n+n+n+n+n+n").unwrap_err().kind(), ErrorKind::Limit);
    assert!(shallow.tree("n+n+n").is_ok());
}
