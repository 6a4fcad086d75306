//! Grammars that are loaded at run time.

#![cfg(feature = "load")]

mod files;
mod random;
mod words;

use pwd_parser::{ErrorKind, Grammar, GrammarError};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn a_grammar_for_the_macro_loads_as_it_is() {
    let source = r#"
        /// Arithmetic.
        pub grammar Calc;
        skip = r"\s+";
        token number: f64 = r"[0-9]+" { text.parse()? };
        pub expr: f64 =
            | number
            > #[left] a:expr "*" b:expr { a * b }
            > #[left] a:expr "+" b:expr { a + b };
    "#;
    let saved = format!("\u{feff}{}", source.replace('\n', "\r\n"));
    for source in [source, &saved] {
        let grammar = Grammar::from_text(source).unwrap();
        assert_eq!(grammar.warnings(), []);
        let tree = grammar.start().tree("1 + 2 * 3").unwrap();
        assert_eq!(tree.to_string(), r#"(expr (expr "1") "+" (expr (expr "2") "*" (expr "3")))"#);
        assert_eq!(grammar.start().recognize("1 +").unwrap_err().kind(), ErrorKind::Incomplete);
    }
}

#[test]
fn every_plain_rule_is_an_entry() {
    let grammar = Grammar::from_text("two<T> = T T; a = 'a'; pub s = two<a>; no = no;").unwrap();
    assert!(grammar.rule_names().eq(["a", "s", "no"]));
    assert!(grammar.start().recognize("aa").is_ok());
    assert!(grammar.rule("a").unwrap().recognize("aa").is_err());
    assert!(grammar.rule("no").unwrap().recognize("").is_err());
    assert!(grammar.rule("two").is_none() && grammar.rule("A").is_none());
}

#[test]
fn all_mistakes_come_back_in_the_order_of_the_text() {
    let source = "s = a b t;\na = 'a' / 'b';\ntoken t = r\"x*\";\npub u = u r\"(\";";
    let error = Grammar::from_text(source).unwrap_err();
    let mistakes = error.mistakes().iter();
    let places: Vec<_> = mistakes.map(|it| (it.line(), &source[it.span().range()])).collect();
    assert_eq!(places, [(1, "b"), (2, "/"), (3, "r\"x*\""), (4, "u"), (4, "r\"(\"")]);
    assert_eq!(error.to_string().matches("help: ").count(), 5);
}

#[test]
fn threads_share_a_grammar_and_entries_outlive_it() {
    fn assert_shareable<T: Clone + std::fmt::Debug + Send + Sync + 'static>() {}
    assert_shareable::<Grammar>();
    assert_shareable::<GrammarError>();

    let grammar = Grammar::from_text("s = '(' s* ')';").unwrap();
    std::thread::scope(|scope| {
        for depth in 1..5 {
            let (grammar, text) = (&grammar, "(".repeat(depth) + &")".repeat(depth));
            scope.spawn(move || assert!(grammar.start().recognize(&text).is_ok()));
        }
    });
    let mut entry = grammar.start();
    drop(grammar);
    assert!(entry.recognize("(()())").is_ok());
}

#[test]
fn twenty_six_doubling_rules() {
    let rules = lines(26, |i| format!("r{i} = r{0} | r{0};", i + 1));
    let grammar = Grammar::from_text(&format!("{rules} r26 = 'a';")).unwrap();
    assert!(grammar.start().recognize("a").is_ok());
    assert_eq!(grammar.start().tree("a").unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn a_thousand_rules_and_five_hundred_tokens() {
    let tokens = lines(500, |i| format!("token t{i} = r\"w{i}x+\";"));
    let rules = lines(999, |i| format!("r{i} = t{} r{} | \".\";", i % 500, i + 1));
    let grammar = Grammar::from_text(&format!("skip = ' '; {tokens} {rules} r999 = '!';")).unwrap();
    assert_eq!(grammar.warnings(), []);
    let text = lines(999, |i| format!("w{}xx ", i % 500));
    assert!(grammar.start().tree(&format!("{text}!")).is_ok());
    assert_eq!(grammar.start().recognize("w0x w2x").unwrap_err().expected(), ["\".\"", "t1"]);
}

#[test]
fn abnf_names_are_found_in_any_case() {
    let grammar = Grammar::from_abnf("\u{feff}Two-Digits = 2digit\r\nother = \"x\"\r\n").unwrap();
    assert_eq!(grammar.warnings(), []);
    assert!(grammar.start().recognize("12").is_ok());
    assert!(grammar.rule("two-DIGITS").unwrap().recognize("1").is_err());
    assert!(grammar.rule("OTHER").unwrap().recognize("X").is_ok());
}

#[test]
fn each_mistake_in_abnf_is_given_once() {
    for (source, line, column) in
        [("a = b\r\nb = 1*%q\r\n", 2, 7), ("", 1, 1), ("a = \"x\" a", 1, 1)]
    {
        let error = Grammar::from_abnf(source).unwrap_err();
        assert_eq!(
            (error.mistakes().len(), error.line(), error.column()),
            (1, line, column),
            "{error}"
        );
    }
}

#[test]
fn a_duplicate_says_where_the_other_is() {
    let from_text = Grammar::from_text("s = t;\n\nt = 'a';\nt = 'b';");
    let from_abnf = Grammar::from_abnf("s = t\n\nt = %x61\nt = %x62");
    for error in [from_text.unwrap_err(), from_abnf.unwrap_err()] {
        assert_eq!(error.line(), 4);
        assert!(error.mistakes()[0].help().starts_with("the other is on line 3; "), "{error}");
    }
}
