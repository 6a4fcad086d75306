//! What `use`, `as`, `|=` and `override` mean.

use crate::{load, tells, tree};
use pwd_parser::Grammar;

const SUMS: &str = r#"
    #[ordered] pub grammar Sums;
    skip = " ";
    token name = r"[a-z]+" - keywords;
    pub e = atom > #[left] e "*" e > #[left] e "+" e;
    atom = name | group;
    group = "(" e ")";
"#;
const LIST: &str = r#"skip = "_"; token name = r"[a-z]+" - keywords;
    pub all = "[" ("nil" | name) ** "," "]";"#;

#[test]
fn an_addition_joins_the_tightest_level_and_its_words_are_keywords() {
    let grammar = load(&[("a.pwd", r#"e |= "nil" | "<" e ">"; use "b.pwd";"#), ("b.pwd", SUMS)]);
    assert_eq!(tree(&grammar, "nil*<nil>"), r#"(e (e "nil") "*" (e "<" (e "nil") ">"))"#);
    assert!(grammar.rule("atom").unwrap().recognize("nil").is_err());

    let grammar = Grammar::from_text(r#"e = #[right] e "^" e | "n" > e "+"; e |= e "!" e;"#);
    let nested = r#"(e (e (e "n") "!" (e (e "n") "^" (e "n"))) "+")"#;
    assert_eq!(tree(&grammar.unwrap(), "n!n^n+"), nested);
}

#[test]
fn an_override_holds_in_the_used_file_and_leaves_no_warning() {
    let dialect = r#"use "b.pwd"; override atom = name; override token name = r"[A-Z]";"#;
    let grammar = load(&[("a.pwd", dialect), ("b.pwd", SUMS)]);
    tells(&grammar, &["A + B"], &["a", "(A)"]);
    assert_eq!(grammar.warnings(), []);
}

#[test]
fn the_edits_of_a_file_follow_those_of_the_files_that_it_uses() {
    let grammar = load(&[
        ("a.pwd", r#"s |= "4"; override s = "3"; use "b.pwd";"#),
        ("b.pwd", r#"use "c.pwd"; override s = "1"; s |= "2";"#),
        ("c.pwd", r#"other = "x" s; pub s = "0";"#),
    ]);
    tells(&grammar, &["3", "4"], &["0", "1", "2"]);
}

#[test]
fn skips_and_keywords_can_be_overridden() {
    let dialect = r#"use "b.pwd"; override skip = "_"; skip = "."; override keywords = "no";"#;
    tells(&load(&[("a.pwd", dialect), ("b.pwd", SUMS)]), &["a_+.b"], &["a + b", "no"]);
}

#[test]
fn the_header_of_a_used_file_is_ignored() {
    let grammar = load(&[("a.pwd", r#"use "b.pwd"; atom |= name;"#), ("b.pwd", SUMS)]);
    assert_eq!(grammar.start().tree("a").unwrap_err().kind(), pwd_parser::ErrorKind::Ambiguous);
}

#[test]
fn a_file_is_read_once_by_any_path_and_its_paths_are_its_own() {
    let grammar = load(&[
        ("a.pwd", r#"pub s = x y z; use "in/x.pwd"; use "y.pwd";"#),
        ("in/x.pwd", r#"use "z.pwd"; use "../a.pwd"; x = "x";"#),
        ("y.pwd", r#"use "in/../in/z.pwd"; y = "y";"#),
        ("in/z.pwd", r#"z = "z";"#),
    ]);
    assert!(grammar.rule_names().eq(["s", "z", "x", "y"]));
}

#[test]
fn tokens_win_ties_as_if_they_were_written_at_the_use() {
    let used = ("b.pwd", r#"token b = r"[a-z]"; theirs = b;"#);
    let rules = "pub s = ours | theirs; ours = a;";
    let first = format!(r#"{rules} use "b.pwd"; token a = r"[a-y]";"#);
    assert_eq!(tree(&load(&[("a.pwd", &first), used]), "x"), r#"(s (theirs "x"))"#);
    let last = format!(r#"{rules} token a = r"[a-y]"; use "b.pwd";"#);
    assert_eq!(tree(&load(&[("a.pwd", &last), used]), "x"), r#"(s (ours "x"))"#);
}

#[test]
fn names_nest_and_a_module_gives_neither_entries_nor_unused_rules() {
    let grammar = load(&[
        ("a.pwd", r#"use "b.pwd" as b; s = b::pair<b::c::x> x; x = "a";"#),
        ("b.pwd", r#"use "c.pwd" as c; pub spare = "?"; pair<x> = x x c::x;"#),
        ("c.pwd", r#"x = "c";"#),
    ]);
    let c = r#"(b::c::x "c")"#;
    assert_eq!(tree(&grammar, "ccca"), format!(r#"(s (b::pair {c} {c} {c}) (x "a"))"#));
    assert_eq!(grammar.warnings(), []);
    assert!(grammar.rule("b::spare").unwrap().recognize("?").is_ok());
}

#[test]
fn a_module_can_be_edited_and_stays_apart_from_another_of_its_file() {
    let root = r#"use "l.pwd" as a; use "l.pwd" as b; skip = " "; s = a::all b::all;
        a::all |= "none" | "?" "!"; override token b::name = r"[A-Z]+";"#;
    let grammar = load(&[("a.pwd", root), ("l.pwd", LIST)]);
    tells(&grammar, &["?_!_[A]", "[a][A]"], &["[a]?!", "[none][]", "[A][]", "[a] [A]"]);
}

#[test]
fn a_built_in_word_of_a_module_is_not_hidden_by_its_user() {
    let root = r#"use "b.pwd" as b; s = text any b::s; text = "t"; any = "a"; "#;
    tells(&load(&[("a.pwd", root), ("b.pwd", "s = text<any> eof;")]), &["ta?"], &["t??", "ta"]);
}

#[test]
fn a_literal_of_both_files_keeps_the_skips_of_each() {
    let root = r#"use "l.pwd" as l; skip = " "; s = ("[" "1" "]" | l::all) ** ",";"#;
    let grammar = load(&[("a.pwd", root), ("l.pwd", LIST)]);
    let accepted = [" [ 1 ] , [_a_,_b_]_,_[1] ", "[1],[]"];
    tells(&grammar, &accepted, &["[a ,b]", "[a, b]", "[1_]", "[1]_,[1]", "[1]_"]);
    assert_eq!(grammar.start().recognize("?").unwrap_err().expected(), ["\"[\"", "end of input"]);
}

#[test]
fn a_guard_sees_the_literal_of_another_file() {
    for (guard, accepted, rejected) in [("!", "x", "[]"), ("&", "[]", "x")] {
        let root = format!(r#"use "l.pwd" as l; skip = " "; s = {guard}"[" (l::all | l::name);"#);
        tells(&load(&[("a.pwd", &root), ("l.pwd", LIST)]), &[accepted], &[rejected]);
    }
}

#[test]
fn tokens_of_two_files_with_one_pattern_are_both_read() {
    let root = r#"use "l.pwd" as l; skip = "_"; token name = r"[a-z]+" - keywords;
        s = name "=" | l::name "?" | "(" "let" ")";"#;
    let grammar = load(&[("a.pwd", root), ("l.pwd", LIST)]);
    tells(&grammar, &["a=", "a?", "nil=", "let?"], &["nil?", "let="]);
}

#[test]
fn a_printed_derivative_loads_and_takes_the_rest() {
    let root = r#"use "l.pwd" as l; skip = " "; token name = r"[a-z]+" - keywords;
        s = "let" (name "=" | l::name "?" | "[" "1" "]" | l::all)*;"#;
    let mut rest = load(&[("a.pwd", root), ("l.pwd", LIST)]).start().derivative();
    rest.feed("let [1]").unwrap();
    let printed = Grammar::from_text(&rest.to_string()).unwrap();
    tells(&printed, &["[1] [a,_let]", "nil= let? a= a?"], &["let=", "nil?"]);
}

#[test]
fn recovery_goes_on_in_a_module() {
    let root = r#"use "l.pwd" as l; skip = " "; s = ("let" l::all ";")*;"#;
    let grammar = load(&[("a.pwd", root), ("l.pwd", LIST)]);
    let (tree, errors) = grammar.start().recover_tree("let [a_b] ; let [_c_] let [];");
    let lists = tree.root().children().filter(|it| it.rule() == Some("l::all"));
    assert_eq!((lists.count(), errors.len()), (3, 2), "{errors:?}");
}

#[test]
fn a_free_pair_holds_for_the_brackets_of_a_module() {
    let root = r#"use "l.pwd" as l; skip = r"\s"; layout newline = always; layout free = "[" "]";
        s = ((l::all | "[" "1" "]") newline)+;"#;
    let list = LIST.replace(r#""_""#, r#"r"[_\n]""#);
    let grammar = load(&[("a.pwd", root), ("l.pwd", &list)]);
    tells(&grammar, &["[a,\nb\n]\n[\n1\n]\n[]\n"], &["[a] [b]\n", "[a, b]\n"]);
}

#[test]
fn abnf_is_used_with_underscores_and_in_any_case() {
    let root = r#"use "t.abnf" as t; s = $t::clock_time "Z" t::digit; t::HOUR |= "x";"#;
    let abnf = "clock-time = hour \":\" 2DIGIT\r\nhour = 2DIGIT\r\n";
    let grammar = load(&[("a.pwd", root), ("t.abnf", abnf)]);
    tells(&grammar, &["09:30Z1", "x:30Z1"], &["9:30Z1"]);
    assert!(tree(&grammar, "x:30Z1").starts_with(r#"(s (t::clock_time (t::hour "x")"#));
}

#[test]
fn the_new_words_are_still_names() {
    let grammar = Grammar::from_text(r#"use = override as; override = "a"; as = "b";"#).unwrap();
    assert_eq!(tree(&grammar, "ab"), r#"(use (override "a") (as "b"))"#);
}
