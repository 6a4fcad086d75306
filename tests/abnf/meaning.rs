//! What each part of the notation matches.

use crate::{load, tells_apart};

#[track_caller]
fn matches(source: &str, accepted: &[&str], rejected: &[&str]) {
    tells_apart(load(source).start(), accepted, rejected);
}

#[test]
fn strings_fold_ascii_letters_unless_they_are_marked() {
    matches(r#"s = "Kk-1""#, &["Kk-1", "kK-1"], &["\u{212a}k-1", "kk"]);
    matches(r#"s = %i"aB" / %I"c""#, &["ab", "AB", "C"], &[""]);
    matches(r#"s = %s"aB" / %S"c""#, &["aB", "c"], &["ab", "C"]);
    matches(r#"s = "\" ";" "" "<'>""#, &[r"\;<'>"], &[";<'>"]);
}

#[test]
fn numbers_are_code_points_in_three_bases() {
    matches("s = %x61 %D98 %b1100011", &["abc"], &["Abc"]);
    matches("s = %d13.10 / %Xe9.1F600", &["\r\n", "é😀"], &["\r", "é"]);
    matches("s = %x30-32 / %b1100001-1100010", &["0", "2", "b"], &["/", "3", "B"]);
}

#[test]
fn a_range_may_end_where_there_are_no_characters() {
    matches("s = %xD7FF-DFFF", &["\u{d7ff}"], &["\u{e000}"]);
    matches("s = %xD800-FFFFFFFFFF", &["\u{e000}", "\u{10ffff}"], &["\u{d7ff}"]);
}

#[test]
fn repetitions_keep_their_bounds() {
    let bounds = [("*", 0, 9), ("2*", 2, 9), ("*2", 0, 2), ("2*4", 2, 4), ("3", 3, 3)];
    for (written, min, max) in bounds.into_iter().chain([("0", 0, 0), ("1", 1, 1), ("*1", 0, 1)]) {
        let mut entry = load(&format!("s = {written}\"a\"")).start();
        for count in 0..=9 {
            let is_accepted = entry.tree(&"a".repeat(count)).is_ok();
            assert_eq!(is_accepted, (min..=max).contains(&count), "{written}: {count}");
        }
    }
}

#[test]
fn a_repetition_binds_tighter_than_a_sequence_and_that_than_a_choice() {
    matches(r#"s = 2"a" "b" / "c""#, &["aab", "c"], &["abab", "aac"]);
    matches(r#"s = 2("a" / "b" "c") ["d" "e"]"#, &["abc", "aade"], &["a", "aad"]);
    matches(r#"s = *"a" "a" * ("b")"#, &["a", "aaabb"], &["b"]);
}

#[test]
fn alternatives_are_added_anywhere() {
    let source = "s = t\nt =/ \"c\"\nt = \"a\"\nu = \"u\"\nT =/ \"b\" / u\n";
    matches(source, &["a", "b", "c", "u"], &[""]);
    assert!(load(source).rule_names().eq(["s", "t", "u"]));
}

#[test]
fn names_are_in_any_case_and_trees_spell_them_as_defined() {
    let grammar = load("Pair = key-1 digit\nKEY-1 = \"k\"");
    assert_eq!(
        grammar.start().tree("K7").unwrap().to_string(),
        r#"(Pair (KEY-1 "K") (DIGIT "7"))"#
    );
    tells_apart(grammar.rule("key-1").unwrap(), &["k"], &["k7"]);
}

#[test]
fn the_words_of_our_own_notation_are_plain_names() {
    let source =
        "token = eof error text skip\neof = \"a\"\nerror = \"b\"\ntext = \"c\"\nskip = \"d\"";
    matches(source, &["abcd"], &["bc"]);
}

#[test]
fn the_core_rules_are_there() {
    type Test = fn(u8) -> bool;
    let classes: [(&str, Test); 14] = [
        ("ALPHA", |byte| byte.is_ascii_alphabetic()),
        ("BIT", |byte| b"01".contains(&byte)),
        ("CHAR", |byte| byte.is_ascii() && byte != 0),
        ("CR", |byte| byte == b'\r'),
        ("CTL", |byte| byte.is_ascii_control()),
        ("DIGIT", |byte| byte.is_ascii_digit()),
        ("DQUOTE", |byte| byte == b'"'),
        ("HEXDIG", |byte| byte.is_ascii_hexdigit()),
        ("HTAB", |byte| byte == b'\t'),
        ("LF", |byte| byte == b'\n'),
        ("OCTET", |_| true),
        ("SP", |byte| byte == b' '),
        ("VCHAR", |byte| byte.is_ascii_graphic()),
        ("WSP", |byte| b" \t".contains(&byte)),
    ];
    for (name, holds) in classes {
        let mut entry = load(&format!("s = {name}")).start();
        for character in '\0'..='\u{100}' {
            let is_accepted = entry.recognize(&character.to_string()).is_ok();
            assert_eq!(
                is_accepted,
                u8::try_from(character).is_ok_and(holds),
                "{name} {character:?}"
            );
        }
    }
    matches("s = CRLF", &["\r\n"], &["\n"]);
    matches("s = LWSP", &["", " \r\n\t"], &["\r\n"]);
}

#[test]
fn a_grammar_replaces_or_extends_a_core_rule() {
    matches("s = char\nchar = \"x\"", &["x"], &["y"]);
    matches("s = HEXDIG\nDigit = \"0\"", &["0", "f"], &["1"]);
    matches("s = 1*ALPHA\nalpha =/ \"_\"", &["a_Z"], &["1"]);
}

#[test]
fn any_layout_gives_the_same_grammar() {
    let lines = [
        "; é \"",
        "",
        "s = \"a\" ; t = 1",
        "",
        "  ; on",
        "    t",
        "/ (",
        "\t t )",
        "t",
        " = \"b\"",
    ];
    for margin in ["", "   ", "\t"] {
        for ending in ["\n", "\r\n"] {
            let source = lines.map(|line| format!("{margin}{line}")).join(ending);
            for source in [format!("\u{feff}{source}"), format!("{source}{ending}")] {
                matches(&source, &["ab", "b"], &["a", "bb"]);
            }
        }
    }
    matches("s = t u\n      t = \"t\"\n  u = \"u\"", &["tu"], &["t"]);
}

#[test]
fn prose_that_is_never_needed_is_harmless() {
    matches("s = \"a\" 0<anything; at all>", &["a"], &["", "a?"]);
    matches("s = *0(\"b\" / [<more>]) \"a\"", &["a"], &["ba"]);
}

#[test]
fn rules_that_the_start_does_not_use_draw_no_warning() {
    assert!(load("s = \"a\"\nt = \"b\"").warnings().is_empty());
}
