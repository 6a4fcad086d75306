//! A grammar past a stated limit is refused by name, and one within them is usable.
//!
//! The reader's and the checks' own tests cover nesting, bounds and generic rules.

use pwd_parser::Grammar;

fn each(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

#[track_caller]
fn assert_refused(source: &str, limit: &str) {
    let error = Grammar::from_text(source).unwrap_err();
    assert!(error.mistakes()[0].message().contains(limit), "{error:.300}");
}

fn with_all_operators(levels: usize) -> String {
    let level = |n| format!(r#" > #[left] e "i{n}" e | "p{n}" e | e "s{n}""#);
    format!(r#"skip = " "; e = "n"{};"#, each(levels, level))
}

#[test]
fn each_stated_limit_is_named() {
    assert_refused(&" ".repeat((16 << 20) + 1), "limit of 16777216 bytes");
    assert_refused(&format!("s = 'a'{};", " > s 'a'".repeat(128)), "limit of 128");
    assert_refused(&format!("s = 'a'; f<{}> = 'a';", each(65, |n| format!("p{n},"))), "64");
    assert_refused(&format!("s = {};", each(8, |n| format!("'{n}'[65535] "))), "500000");
    assert_refused(&format!("skip = ' '; s = {};", each(20_001, |n| format!("\"{n}\" "))), "20000");
    let doubling = each(20, |n| format!("token t{} = t{n} t{n};", n + 1));
    assert_refused(&format!("s = t20; token t0 = 'a'; {doubling}"), "200000");
}

#[test]
fn precedence_that_would_be_cubic_is_refused_before_it_is_written_out() {
    for levels in [62, 125] {
        assert_refused(&with_all_operators(levels), "8000000");
    }
}

#[test]
fn many_levels_of_the_usual_kinds_are_not() {
    let grammar = Grammar::from_text(&with_all_operators(16)).unwrap();
    let tree = grammar.start().tree("n i3 p9 n s12").unwrap();
    assert_eq!(tree.to_string(), r#"(e (e (e "n") "i3" (e "p9" (e "n"))) "s12")"#);

    let infix = each(125, |n| format!(r#" > #[left] e "i{n}" e"#));
    let grammar = Grammar::from_text(&format!(r#"skip = " "; e = "n" > e "!" > "-" e{infix};"#));
    grammar.unwrap().start().tree("n i124 - n ! i0 n").unwrap();
}

#[test]
fn tokens_that_share_their_parts_print_with_names_for_them() {
    for (pattern, text) in [("(X X)? '.'", "a..."), ("'.' (X | X '!')", "..a!")] {
        let level = |n| format!("token t{} = {};", n + 1, pattern.replace('X', &format!("t{n}")));
        let source = format!(r#"s = t1 | t2 | t13 "?"; token t0 = r"\w"; {}"#, each(13, level));
        let grammar = Grammar::from_text(&source).unwrap();
        let printed = grammar.start().derivative().to_string();
        assert!(printed.len() < 30_000, "{}", printed.len());
        let again = Grammar::from_text(&printed).unwrap();
        let deep = format!("{}é!!?", ".".repeat(13));
        let verdicts = |grammar: &Grammar| {
            [text, ".", "aé.", "...?", ".a", "", &deep]
                .map(|it| grammar.start().recognize(it).is_ok())
        };
        assert_eq!(verdicts(&again), verdicts(&grammar));
        assert!(verdicts(&again).contains(&true) && verdicts(&again).contains(&false));
    }
}
