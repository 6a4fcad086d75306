//! What each spelling means, through each call of a loaded grammar.

use crate::{accepts_in_pieces, entry};
use pwd_parser::{ErrorKind, Grammar};

/// Each text is a sentence just if it has a tree here: whole, in pieces, and by the printed grammar.
#[track_caller]
fn reads(grammar: &str, cases: &[(&str, Option<&str>)]) {
    let mut parser = entry(grammar);
    let mut printed = entry(&parser.clone().derivative().to_string());
    for &(text, tree) in cases {
        assert_eq!(parser.tree(text).ok().map(|it| it.to_string()).as_deref(), tree, "{text:?}");
        assert_eq!(accepts_in_pieces(&parser, text), tree.is_some(), "{text:?} in pieces");
        assert_eq!(printed.recognize(text).is_ok(), tree.is_some(), "{text:?} when printed");
        assert_eq!(parser.recover_tree(text).1.is_empty(), tree.is_some(), "{text:?} repaired");
    }
}

#[test]
fn before_picks_among_the_lengths_of_a_match() {
    reads(
        r#"token run = r"a+" before "ab"; s = run "ab";"#,
        &[("aaab", Some(r#"(s "aa" "ab")"#)), ("ab", None)],
    );
    reads(
        r#"skip = " "; token n = r"[a-z]+"; token call = n before r" *\("; s = n | call "(" ")";"#,
        &[("f  ()", Some(r#"(s "f" "(" ")")"#)), ("f ", Some(r#"(s "f")"#))],
    );
    reads(
        r#"token n = r"[0-9]+"; token whole = n "." not before r"[.0-9]"; s = (n | whole) (".." n)?;"#,
        &[("1.", Some(r#"(s "1.")"#)), ("1..2", Some(r#"(s "1" ".." "2")"#)), ("1...2", None)],
    );
}

#[test]
fn a_tested_word_is_a_keyword_only_where_its_test_holds() {
    reads(
        r#"skip = " "; token n = r"[a-z]+" - keywords; token get = "get" before r" +[a-z]"; s = get? n;"#,
        &[("get x", Some(r#"(s "get" "x")"#)), ("get", Some(r#"(s "get")"#))],
    );
}

#[test]
fn nested_ends_where_it_balances() {
    let grammar = r#"skip = " "; token block = nested "(*" "*)"; s = block+ "."?;"#;
    reads(
        grammar,
        &[
            ("(* a (* é *) *) (**).", Some(r#"(s "(* a (* é *) *)" "(**)" ".")"#)),
            ("(*)", None),
            ("(* (* *)", None),
        ],
    );
    let error = entry(grammar).recognize("(**) (* (* *)").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Incomplete, 5..7));
    let deep = "(*".repeat(100_000) + &"*)".repeat(100_000);
    assert!(accepts_in_pieces(&entry(grammar), &deep[160_000..240_000]));
}

#[test]
fn a_declared_word_replaces_the_identifier() {
    reads(
        r#"skip = " "; layout word = r"[@a-z][a-z-]*"; token n = r"[@a-z][a-z-]*" - keywords; token d = r"[0-9]";
           s = "@media" n | "px" d | n;"#,
        &[
            ("@media a", Some(r#"(s "@media" "a")"#)),
            ("@media-x", Some(r#"(s "@media-x")"#)),
            ("@media @media", None),
            ("px1", Some(r#"(s "px" "1")"#)),
        ],
    );
}

#[test]
fn an_error_quotes_all_of_a_declared_word() {
    let grammar = r#"skip = r"\s+"; layout word = r"[a-z-]+"; s = "end" "x"? | "(" "end-while";"#;
    let error = |text| entry(grammar).recognize(text).unwrap_err();
    assert_eq!(error("end-x").message(), r#"expected "(" or "end", found "end-x""#);
    assert_eq!(error("end x-y z").span().range(), 4..7);
    assert_eq!(error("( end-whiel").help(), Some(r#"did you mean "end-while"?"#));
}

#[test]
fn any_brings_in_whole_tokens_and_not_their_parts() {
    let grammar = r#"skip = " "; token digit = r"[0-9]"; token number = digit+; token text = "'" until "'";
                     s = "{" (!"}" any)* "}";"#;
    reads(grammar, &[("{ 1 '}' { }", Some(r#"(s "{" "1" "'}'" "{" "}")"#)), ("{ ? }", None)]);
    assert!(Grammar::from_text(grammar).unwrap().warnings().is_empty());
    let tree = entry(grammar).tree("{1}").unwrap();
    assert_eq!(tree.root().tokens().nth(1).unwrap().token(), Some("number"));
}

#[test]
fn with_no_lexer_a_token_is_a_character() {
    reads(
        r#"s = "<" (!">" any)* ">" &(r"[0-9]" | eof) any?;"#,
        &[("<é>", Some(r#"(s "<" "é" ">")"#)), ("<>1", Some(r#"(s "<" ">" "1")"#)), ("<>a", None)],
    );
}

const SOFT: &str = r#"skip = " "; keywords = keywords - "match"; #[also] token n = r"[a-z]+" - keywords;
                      s = "match" e ":" | e "=" e; e = n | "(" e ")" | n "(" e ")";"#;

#[test]
fn a_soft_keyword_is_what_the_rest_makes_of_it() {
    let first = |text: &str| {
        let tree = entry(SOFT).tree(text).unwrap();
        tree.root().tokens().next().unwrap().token().unwrap().to_owned()
    };
    assert_eq!([first("match (match):"), first("match (x) = match")], ["\"match\"", "n"]);
    assert_eq!(entry(SOFT).recognize("x = =").unwrap_err().expected(), ["\"(\"", "n"]);
    assert_eq!(entry(SOFT).recognize(":").unwrap_err().expected(), ["\"(\"", "\"match\"", "n"]);
    assert_eq!(entry(SOFT).recover_tree("match (x").1.len(), 1);

    let mut left = entry(SOFT).derivative();
    left.feed("match ").unwrap();
    let mut rest = entry(&left.to_string());
    assert!(rest.recognize("match:").is_ok() && rest.recognize("= match").is_ok());
}

#[test]
fn a_literal_still_beats_a_pattern_without_also() {
    let grammar = r#"skip = " "; #[also] token n = r"[a-z]+"; token k = r"[a-z]+"; s = k "1" | n "2" | "x" "3";"#;
    let accepts = |text| entry(grammar).recognize(text).is_ok();
    assert_eq!(["x 1", "x 2", "x 3", "y 1", "y 2"].map(accepts), [false, true, true, true, true]);
}

#[test]
fn of_two_tokens_without_also_the_one_that_can_come_is_read() {
    // By its follow set, `e` may end before `first`. After "2" it cannot.
    let grammar = r#"skip = " "; token first = r"[a-z]"; token second = r"[a-z]"; #[also] token third = r"[a-z]";
                     s = "1" e first | "2" e (second "!" | third "?"); e = "0" "0"?;"#;
    reads(
        grammar,
        &[
            ("2 0 x!", Some(r#"(s "2" (e "0") "x" "!")"#)),
            ("2 0 x?", Some(r#"(s "2" (e "0") "x" "?")"#)),
        ],
    );
}

#[test]
fn a_users_own_name_hides_each_new_word() {
    reads(
        r#"token t = nested "(" ")" not before if; token nested = "n"; token not = "!"; token before = "<";
           token r#if = "?"; s = t any layout; any = "a"; layout = "l";"#,
        &[("n()!<?al", Some(r#"(s "n()!<?" (any "a") (layout "l"))"#))],
    );
}

#[test]
fn too_many_ties_are_refused() {
    let tokens: String = (0..14).map(|n| format!("#[also] token t{n} = r\"a+\";")).collect();
    let error = Grammar::from_text(&format!("{tokens} s = any;")).unwrap_err();
    assert!(error.to_string().contains("more than the limit of 4096"), "{error}");
}

#[test]
fn a_token_at_the_end_of_a_prefix_sees_the_text_after_it() {
    pwd_parser::grammar! {
        grammar Keys;
        skip = " ";
        token key = r"[a-z]+" before ":";
        token digits = r"[0-9]+" not before ":";
        token word = r"[a-z0-9]+";
        pub one: char = key { 'k' } | digits { 'd' } | word { 'w' } | ":" { ':' };
        pub only: &'input str = key;
    }
    assert_eq!(Keys::one().parse_prefix("ab:").unwrap(), ('k', ":"));
    assert_eq!(Keys::one().parse_prefix("12:").unwrap(), ('w', ":"));
    assert_eq!(Keys::only().parse_prefix("ab: c").unwrap(), ("ab", ": c"));
    let each = Keys::one().parse_each("ab:cd 1:2".as_bytes()).collect::<Result<String, _>>();
    assert_eq!(each.unwrap(), "k:ww:d");
}
