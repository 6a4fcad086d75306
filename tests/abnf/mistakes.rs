//! Each mistake is reported once, at its place.

use crate::{load, tells_apart};
use pwd_parser::Grammar;

/// Asserts the text under each mistake, and a part of its message or help.
#[track_caller]
fn finds(source: &str, expected: &[(&str, &str)]) {
    let error = Grammar::from_abnf(source).expect_err(source);
    assert_eq!(error.mistakes().len(), expected.len(), "{error}");
    for (mistake, (text, part)) in error.mistakes().iter().zip(expected) {
        assert_eq!(&source[mistake.span().range()], *text, "{mistake}");
        assert!(format!("{}; {}", mistake.message(), mistake.help()).contains(part), "{mistake}");
    }
}

#[test]
fn in_values() {
    for (value, part) in [
        ("\"ab", "never closed"),
        ("%s\"ab", "never closed"),
        ("<ab", "never closed"),
        ("\"é\"", "`%xE9`"),
        ("%", "needs a base"),
        ("%q1", "needs a base"),
        ("%x", "lacks a number"),
        ("%x41.", "lacks a number"),
        ("%d1A", "`A` is not a digit in base 10"),
        ("%x39-30", "backwards"),
        ("%x30-39.41", "both a range and a sequence"),
        ("%x110000", "no character"),
        ("%xD800-DFFF", "no character"),
    ] {
        finds(&format!("s = ({value}\n )"), &[(value, part)]);
    }
}

#[test]
fn in_repetitions() {
    finds("s = 3*2SP", &[("3*2", "`2*3`")]);
    finds("s = 99999999999SP", &[("99999999999", "limit of 65535")]);
    finds("s = SP* CR", &[("*", "no element to repeat")]);
    finds("s = (SP 1*)", &[("1*", "no element to repeat")]);
}

#[test]
fn from_other_notations() {
    finds("s ::= 'a' | SP+", &[("::=", "`=`"), ("'a'", "quotes"), ("+", "`1*")]);
    finds("é = SP", &[("é", "cannot hold `é`")]);
    finds("<s> = SP", &[("<s>", "expected the name of a rule")]);
}

#[test]
fn in_the_shape_of_a_rule() {
    finds("s =", &[("=", "expected an element")]);
    finds("s = SP / / ()", &[("/", "expected an element"), ("(", "expected an element")]);
    finds("s = (SP\nt = [SP)", &[("(", "never closed"), (")", "write `]`")]);
    finds("s = SP)", &[(")", "closes nothing")]);
    finds("t SP\ns = SP", &[("t", "expected `=`")]);
    finds("s = t t = SP", &[("t", "middle of a line")]);
    finds("; nothing\n", &[("", "no rules")]);
}

#[test]
fn under_a_comment() {
    for (line, text) in [
        ("  other \"ab", "\"ab"),
        ("  other %xZ", "%xZ"),
        ("  other 'a'", "'a'"),
        ("  other SP+", "+"),
        ("  other (SP", "("),
        ("  other . SP", "."),
        ("  other 3*2SP", "3*2"),
        ("  other\n  \"ab", "\"ab"),
        ("  digit, SP", ","),
        ("  t, SP", ","),
        ("  / other.", "."),
        ("  Note: other", ":"),
        ("not indented.", "."),
    ] {
        finds(&format!("s = SP ; a blank\n{line}\nt = CR"), &[(text, "begin it with `;`")]);
    }
    for source in ["s = SP\n  no comment.", "s = SP ; a\n\n  far off.", "s = SP ; a\n  t = CR."] {
        let error = Grammar::from_abnf(source).expect_err(source);
        assert_eq!(error.mistakes()[0].help(), "to match it, write `%x2E`");
    }
}

#[test]
fn in_names() {
    finds("s = SP\nS = CR", &[("S", "defined twice")]);
    finds("s = SP s", &[("s", "derives no text")]);
}

#[test]
fn all_come_in_one_go_with_lines_and_columns() {
    let error = Grammar::from_abnf("  s = t %x\r\n  ; é\r\n  t = (u\r\n").unwrap_err();
    let places: Vec<_> = error.mistakes().iter().map(|it| (it.line(), it.column())).collect();
    assert_eq!(places, [(1, 9), (3, 7)]);
}

#[test]
fn nesting_has_a_limit() {
    let nested = |open: &str, close: &str, depth| {
        format!("s = {}\"x\"{}", open.repeat(depth), close.repeat(depth))
    };
    tells_apart(load(&nested("(\"a\" / ", ")", 128)).start(), &["a", "x"], &[""]);
    tells_apart(load(&nested("[\"a\" ", "]", 64)).start(), &["aaa"], &["x"]);
    tells_apart(load(&nested("*(\"a\" ", ")", 64)).start(), &["aaa"], &["x"]);
    finds(&nested("(", ")", 100_000), &[("(", "limit of 128")]);
    finds(&nested("*[", "", 100_000), &[("[", "limit of 128")]);
}

#[test]
fn a_text_that_is_all_mistakes_gets_a_bounded_report() {
    let error = Grammar::from_abnf(&format!("s = {}", "? ".repeat(5_000))).unwrap_err();
    assert_eq!(error.mistakes().len(), 1_001);
}

#[test]
fn random_texts_load_or_have_mistakes_within_them() {
    let pieces: Vec<_> =
        "s t SP # | = =/ / ( ) [ ] * 2 0 \" \"a\" % %x 41 - . < > ; é ' : \n \r \t"
            .split(' ')
            .chain([" ", " ", "\ns = "])
            .collect();
    let (mut rng, mut loaded) = (fastrand::Rng::with_seed(0), 0);
    for _ in 0..1_000 {
        let body: String = (0..rng.usize(..8)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        let source = format!("t = SP {body}");
        match Grammar::from_abnf(&source) {
            Ok(_) => loaded += 1,
            Err(error) => {
                let mut spans = error.mistakes().iter().map(|mistake| mistake.span().range());
                assert!(spans.all(|span| source.get(span).is_some()), "{source:?}");
            }
        }
    }
    assert!((50..950).contains(&loaded), "{loaded}");
}
