//! The help of an error that comes of the longest match. Each cure is applied, and must work.

use crate::entry;

/// The help for `text`, which `parse` and `recover` must agree on.
#[track_caller]
fn help(grammar: &str, text: &str) -> Option<String> {
    let error = entry(grammar).recognize(text).unwrap_err();
    assert_eq!(entry(grammar).recover_tree(text).1[0].help(), error.help());
    error.help().map(String::from)
}

#[test]
fn a_longer_pattern_is_told_what_not_to_stand_before() {
    let with = |cure: &str| {
        format!(
            r#"skip = " "; token int = r"[0-9]+"; token float = r"[0-9]+\.[0-9]*" {cure}; s = (int | float | int ".." int)+;"#
        )
    };
    let expected = "the lexer read \"0.\" as `float`, but \"0\" as `int` would have got further; to allow that \
                    in the grammar, end the pattern of `float` with `not before \".\"`";
    for text in ["0..1".to_owned(), "7 ".repeat(500) + "0..1 2"] {
        assert_eq!(help(&with(""), &text).unwrap(), expected);
        assert!(entry(&with(r#"not before ".""#)).recognize(&text).is_ok());
    }
    assert_eq!(help(&with(""), "0..x"), None);
    assert_eq!(help(&with(""), "0. ?"), None);
}

#[test]
fn a_longer_literal_is_split() {
    let with = |shift: &str| format!(r#"token n = r"[a-z]"; e = n | n "<" e ">" | e {shift} n;"#);
    assert!(
        help(&with(r#"">>""#), "a<b<c>>").unwrap().ends_with(r#"write `">" ~ ">"` for `">>"`"#)
    );
    assert!(entry(&with(r#"">" ~ ">""#)).recognize("a<b<c>>").is_ok());
}

#[test]
fn the_halves_of_a_literal_keep_its_i() {
    let with = |both: &str| format!(r#"token n = r"[0-9]"; e = n | n "<" e "x"i | e {both} n;"#);
    let help = help(&with(r#""xx"i"#), "1<2<3xx").unwrap();
    assert!(help.ends_with(r#"write `"x"i ~ "x"i` for `"xx"i`"#), "{help}");
    assert!(entry(&with(r#""x"i ~ "x"i"#)).recognize("1<2<3xX").is_ok());
}

#[test]
fn the_loser_of_a_tie_is_marked() {
    let with = |mark: &str| {
        format!(
            r#"skip = " "; {mark} token n = r"[a-z]+"; s = "match" "(" n ")" ":" | n "(" n ")";"#
        )
    };
    assert!(help(&with(""), "match(x)").unwrap().ends_with("declare `n` with `#[also]`"));
    assert!(entry(&with("#[also]")).recognize("match(x)").is_ok());
}

#[test]
fn a_letter_after_the_winner_stands_for_all_letters() {
    let with = |cure: &str| {
        format!(r#"token float = r"[0-9]+\.[0-9]*" {cure}; s = float | r"[0-9]+" "." r"[a-z]+";"#)
    };
    let cure = r#"not before r"[A-Za-z]""#;
    assert!(help(&with(""), "1.max").unwrap().contains(cure));
    assert!(entry(&with(cure)).recognize("1.max").is_ok());
    assert!(help(&with(r#"not before ".""#), "1.max").unwrap().contains("change the `before`"));
}

#[test]
fn a_skip_that_ran_over_a_line_feed_is_named() {
    let with = |skip: &str| format!(r##"skip = r"{skip}"; s = ("a" "=" "b" "\n")+;"##);
    for (text, wrong, right) in
        [("a = b \na = b\n", r"\s+", " +"), ("a = b # c\n", r" |#.*\n", " |#.*")]
    {
        assert!(help(&with(wrong), text).unwrap().ends_with("leave line feeds out of the `skip`"));
        assert!(entry(&with(right)).recognize(text).is_ok());
    }
    assert_eq!(help(&with(r"\s+"), "a = b \n="), None);
}
