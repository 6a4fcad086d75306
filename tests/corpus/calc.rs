//! The `calc` example.

use pwd_parser::ErrorKind;

use crate::examples::calc::Calc;

#[test]
fn follows_precedence_and_associativity() {
    let cases = [
        ("2 ^ -1 + 3 * (4 - 1)", 9.5),
        ("2 ^ 3 ^ 2", 512.0),
        ("-2 ^ 2", -4.0),
        ("2 ^ -1 * 4", 2.0),
        ("10 - 4 - 3", 3.0),
        ("12 / 2 * 3", 18.0),
        ("1--1", 2.0),
        ("max(1, sqrt(16)) * 2.5e1", 100.0),
    ];
    for (text, value) in cases {
        assert_eq!(Calc::expr().parse(text).unwrap(), value, "{text}");
    }
}

#[test]
fn an_action_fails_at_its_own_span() {
    let cases = [
        ("1 + 6 / (2 - 2) + 3", "6 / (2 - 2)", "division by zero"),
        ("2 * tau", "tau", "unknown constant `tau`"),
        ("1 + sqrt(1, 2)", "sqrt(1, 2)", "takes one argument"),
    ];
    for (text, place, reason) in cases {
        let error = Calc::expr().parse(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Action);
        assert_eq!(&text[error.span().start..error.span().end], place);
        assert!(error.to_string().contains(reason), "{error}");
    }
}

#[test]
fn tells_unfinished_from_wrong() {
    assert_eq!(Calc::expr().parse("(1 +").unwrap_err().kind(), ErrorKind::Incomplete);
    assert_eq!(Calc::expr().parse("(1 +)").unwrap_err().kind(), ErrorKind::Syntax);
}
