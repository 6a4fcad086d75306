//! Precedence, associativity and the ways to settle ambiguity.

use pwd_parser::{ErrorKind, Spanned, grammar};

grammar! {
    grammar Ends;
    skip = " ";
    token name = r"[a-z]" - keywords;

    pub e: String =
        | n:name { n.to_owned() }
        | "(" e ")"
        > #[left] f:e "[" arguments:e ** "," "]" { format!("{f}[{}]", arguments.join(", ")) }
        > "sum" terms:e ++ ";" { format!("(sum {})", terms.join("; ")) }
        | "if" c:e "then" t:e other:("else" e)? {
            format!("(if {c} then {t}{})", other.map(|it| format!(" else {it}")).unwrap_or_default())
        }
        > #[left] a:@e operator:("*" | "/") b:$e {
            let Spanned { value, span } = a;
            format!("({value}:{} {operator} `{b}`)", span.len())
        }
        > #[left] a:e rest:("+" b:e { format!("+ {b}") } | "--" { "--".to_owned() }) { format!("({a} {rest})") }
        > #[nonassoc] a:e rest:("<" e)+ { format!("({a} < {})", rest.join(" < ")) }
        > #[nonassoc] a:e "==" b:e !"#" { format!("({a} == {b})") }
        > #[right] c:e "?" t:e ":" other:e { format!("({c} ? {t} : {other})") }
        > "return" value:e? { format!("(return {})", value.unwrap_or_default()) };
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (text, tree) in cases {
        assert_eq!(Ends::e().parse(text).unwrap(), *tree);
    }
}

#[test]
fn ends_are_found_through_spans_texts_and_groups() {
    check(&[
        ("a * b / c[d] + e", "(((a:1 * `b`):5 / `c[d]`) + e)"),
        ("a + b + c -- + d", "((((a + b) + c) --) + d)"),
        ("a + b -- * c", "(((a + b) --):8 * `c`)"),
    ]);
}

#[test]
fn ends_are_found_through_options() {
    check(&[
        ("if a then b + c", "((if a then b) + c)"),
        ("if a then b + c else d + e", "((if a then (b + c) else d) + e)"),
        ("a + return b + c", "(a + (return (b + c)))"),
        ("return + a", "((return ) + a)"),
    ]);
}

#[test]
fn ends_are_found_through_repetitions() {
    check(&[
        ("sum a + b", "((sum a) + b)"),
        ("sum a + b; c + d", "((sum (a + b); c) + d)"),
        ("a < b + c < d < e + f", "(a < (b + c) < d < (e + f))"),
        ("a < b == c < d", "((a < b) == (c < d))"),
    ]);
}

#[test]
fn operands_in_the_middle_are_unrestricted() {
    check(&[
        ("a ? return b : c ? d : e", "(a ? (return b) : (c ? d : e))"),
        ("f[a + b, c == d]", "f[(a + b), (c == d)]"),
    ]);
}

#[test]
fn nonassoc_rejects_at_the_second_operator() {
    let error = Ends::e().parse("a == b == c").unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::Syntax, 7));
}

#[test]
fn ends_are_not_found_through_other_rules() {
    grammar! {
        grammar Hidden;
        pub e = "n" > #[left] e "*" other > #[left] e "+" e;
        other = e;
    }
    assert!(Hidden::e().parse("n+n*n").is_ok());
    assert_eq!(Hidden::e().parse("n*n+n").unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn a_level_with_no_associativity_is_ambiguous() {
    grammar! {
        #[allow(missing_associativity)]
        grammar Open;
        pub e = "n" > #[left] e "*" e > e "+" e;
    }
    assert!(Open::e().parse("n*n*n+n").is_ok());
    assert_eq!(Open::e().parse("n+n+n").unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn a_preferred_alternative_wins_over_its_rivals_on_any_level() {
    grammar! {
        grammar Preferring;
        pub e: String =
            | n:"n" { n.to_owned() }
            | "(" e ")"
            > #[prefer] "(" "n" ")" "-"? e:e { format!("cast({e})") }
            > #[left] a:e "+" b:e { format!("add({a}, {b})") }
            | a:e "-" b:e { format!("sub({a}, {b})") };
        pub in_group: u8 = "." ("n" { 1 } | #[prefer] "n" "n"? { 2 });
        pub both: u8 = #[prefer] "n"? "n"? { 1 } | "n" { 2 };
    }
    assert_eq!(Preferring::e().parse("n+(n)n").unwrap(), "add(n, cast(n))");
    assert_eq!(Preferring::e().parse("(n)-n").unwrap(), "cast(n)");
    assert_eq!(Preferring::in_group().parse(".n").unwrap(), 2);
    assert_eq!(Preferring::both().parse("n").unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn a_guard_settles_a_dangling_else() {
    grammar! {
        grammar Dangling;
        skip = " ";
        pub s: String =
            | "x" { "x".to_owned() }
            | "if" s:s !"else" { format!("if({s})") }
            | "if" a:s "else" b:s { format!("if({a}, {b})") };
    }
    assert_eq!(Dangling::s().parse("if if x else x").unwrap(), "if(if(x, x))");
}
