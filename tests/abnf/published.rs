//! ABNF as standards print it.

use crate::{load, tells_apart};
use pwd_parser::{ErrorKind, Grammar};

fn warned<'a>(grammar: &Grammar, source: &'a str) -> Vec<&'a str> {
    grammar.warnings().iter().map(|warning| &source[warning.span().range()]).collect()
}

#[test]
fn a_page_may_break_inside_a_rule() {
    let source = "   s = \"a\" ; see [Page 2]\r\n\r\nSomeone, et al.    Standards Track    [Page 3]\r\n\
                  \x0c\r\nRFC 9999    The \"Title\"; 1.0    May 2020\r\n\r\n       \"b\"\r\n\
                  Expires soon    [Page 4]\n\x0cInternet-Draft    Title    June 2021\n\"c\"";
    tells_apart(load(source).start(), &["abc"], &["a", "ab"]);
    tells_apart(load("s =\nRFC 2 DIGIT ; from 2020\nRFC = \"r\"").start(), &["r12"], &[""]);
}

#[test]
fn a_line_with_no_sign_goes_on_at_any_indentation() {
    tells_apart(
        load("   s = SP\nDIGIT\n   ALPHA /\nt\n  t = \"t\"").start(),
        &[" 1a", "t"],
        &[" "],
    );
}

#[test]
fn a_comment_may_run_on_without_its_sign() {
    for (lines, end) in [
        ("in Morse/2.0", "\n"),
        ("in Morse/2.0", "\r\n"),
        ("see chapter 12", "\n"),
        ("on the wire\n\t  if it's up (twice).", "\n"),
    ] {
        let source = format!("  s = \"a\" ; as sent{end}      {lines}{end}    / t{end}  t = \"b\"");
        let grammar = load(&source);
        assert_eq!(warned(&grammar, &source), [lines]);
        let words = Vec::from_iter(lines.split_whitespace()).join(" ");
        assert!(grammar.warnings()[0].message().starts_with(&format!("`{words}` is not ABNF")));
        tells_apart(grammar.start(), &["a", "b"], &["", "ab"]);
    }
}

#[test]
fn valid_abnf_under_a_comment_stays_in_the_grammar() {
    let source = "s = \"a\" / \"b\" ; as sent\n    in Morse/2.0\n    elsewhere";
    let grammar = load(source);
    assert_eq!(warned(&grammar, source), ["in Morse/2.0", "elsewhere"]);
    assert!(grammar.warnings()[1].help().ends_with("begin it with `;`"));
    tells_apart(grammar.start(), &["a"], &["b"]);
}

#[test]
fn older_spellings() {
    let source = "a_b = <c> | <DIGIT>\nc = \"c\"\nc =/ \"d\"\n  C = \"c\" ; again\nc =/ \"d\"";
    let grammar = load(source);
    assert_eq!(grammar.warnings(), []);
    for text in ["c", "d", "1"] {
        assert_eq!(grammar.start().forest(text).unwrap().count(), 1);
    }
}

#[test]
fn a_list_is_as_a_sender_writes_it() {
    let grammar = load("any = #DIGIT\nsome = 1#DIGIT\nfew = 2#3( DIGIT )\nOWS = <elsewhere>");
    let rule = |name| grammar.rule(name).unwrap();
    tells_apart(rule("any"), &["", "1", "1 ,\t2,3"], &[",", "1,", "1,,2", " 1", "1 2"]);
    tells_apart(rule("some"), &["1", "1, 2"], &[""]);
    tells_apart(rule("few"), &["1,2", "1,2,3"], &["1", "1,2,3,4"]);
    assert!(rule("any").tree("1 , 2").is_ok());
}

#[test]
fn prose_and_undefined_names_match_nothing() {
    let source =
        "s = \"a\" [<any TEXT\n   except <\">>] / DIGITS / 0<never> \"b\"\nt =/ SP\nu = <u>";
    let grammar = load(source);
    assert_eq!(warned(&grammar, source), ["<any TEXT\n   except <\">>", "DIGITS", "t", "<u>"]);
    assert_eq!(grammar.warnings()[1].help(), "did you mean `DIGIT`?");
    tells_apart(grammar.start(), &["a", "b"], &["ax", "1", "?", "DIGITS"]);
    tells_apart(grammar.rule("t").unwrap(), &[" "], &[""]);
}

#[test]
fn an_error_names_the_prose_that_could_stand_there() {
    let grammar = load("s = \"a\" (\"b\" / rest)\nrest = <the rest>\nlink = other");
    let error = grammar.start().recognize("ax").unwrap_err();
    assert_eq!((error.span().start, error.expected()), (1, &[r#""b""#.to_owned()][..]));
    assert!(error.notes()[0].starts_with("`<the rest>` could stand here"), "{:?}", error.notes());
    assert_eq!(grammar.start().recognize("x").unwrap_err().notes(), [""; 0]);
    for text in ["", "x"] {
        let error = grammar.rule("link").unwrap().recognize(text).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Syntax && error.message().contains("`other`"),
            "{error}"
        );
    }
}

#[test]
fn a_rule_copied_from_another_document_replaces_its_prose() {
    for source in ["s = <s, see there>\ns = \"a\"", "s = \"a\"\ns = <s, see there>"] {
        let grammar = load(source);
        assert_eq!(grammar.warnings(), []);
        tells_apart(grammar.start(), &["a"], &[""]);
    }
}

#[test]
fn a_core_rule_replaces_its_prose() {
    for prose in [
        "HEXDIG = <see there>",
        "hexdig = <HEXDIG>\nDIGIT = <see there>",
        "HEXDIG = <see here>\nHEXDIG = <see there>",
    ] {
        let grammar = load(&format!("s = HEXDIG\n{prose}"));
        assert_eq!(grammar.warnings(), []);
        tells_apart(grammar.start(), &["1", "f"], &["", "g"]);
    }
    tells_apart(load("BIT = <see there>\nBIT =/ \"x\"").start(), &["1", "x"], &["2"]);
    for own in ["BIT = <see there>\nBIT = \"x\"", "BIT = <x>\nx = \"x\"", "BIT = <ALPHA>"] {
        tells_apart(load(own).start(), &["x"], &["1"]);
    }
}

#[test]
fn an_error_says_when_octets_were_meant() {
    let help = |source, text| load(source).start().recognize(text).unwrap_err().help().is_some();
    let utf8 = "s = *(%x20-7E / %xC2-DF %x80-BF / %xE0-EF 2%x80-BF)";
    assert!(help(utf8, "5€") && help(utf8, "é!") && help("s = *OCTET", "€"));
    assert!(!help(utf8, "5\n") && !help("s = *VCHAR", "€"));
}
