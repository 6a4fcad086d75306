//! What is said of a grammar that is wrong, or that has parts which cannot be carried over.

use crate::{load, save, try_load};
use pwd_parser::{Diagnostic, Grammar};

/// Each as its line, its column and its message.
fn listed(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(|it| format!("{}:{} {}", it.line(), it.column(), it.message())).collect()
}

#[test]
fn each_mistake_is_at_its_place() {
    let cases = [
        ("s : t ;", "2:5 there is no rule or token named `t`"),
        ("s : A ; A : B ;", "2:13 there is no token named `B`"),
        ("s : A ; A : s ;", "2:13 a lexer rule cannot use the parser rule `s`"),
        ("s : 'a ;", "2:5 this literal is never closed"),
        ("s : '' ;", "2:5 a literal cannot be empty"),
        ("s : [a] ;", "2:5 a parser rule cannot hold a set of characters"),
        ("s : ('a' ;", "2:10 expected an element, `|` or `)`, found `;`"),
        ("s : 'a'\nt : 'b' ;", "3:3 expected an element, `|` or `;`, found `:`"),
        ("s : 'a' { ;", "2:9 this `{` is never closed"),
        ("s : 'a' ; /* x", "2:11 this comment is never closed"),
        ("s : 'a' -> ^(B) ;", "2:9 only a lexer rule can have `->`"),
        ("s : 'a' ; s : 'b' ;", "2:11 the rule `s` is defined twice"),
        ("s : ~s ;", "2:6 in a parser rule, `~` takes only tokens"),
        ("A : [z-a] ;", "2:5 this range runs backwards"),
        ("A : 'ab'..'c' ;", "2:5 each end of a range is one character"),
        (r"A : '\u12' ;", r"2:5 this `\u` names no character"),
        (r"A : [\p{Nope}] ;", "2:5 the property `Nope` is not known"),
        ("A : ~'ab' ;", "2:5 in a lexer rule, `~` takes only characters, ranges and sets"),
        ("A : 'a' -> pushMode(M) ;", "2:21 there is no mode named `M`"),
        ("A : 'a' -> hide ;", "2:12 there is no command `hide` of this form"),
        ("s : s 'a' ;", "2:1 the entry `s` derives no text"),
        ("", "1:9 this grammar has no rules"),
    ];
    for (rules, mistake) in cases {
        let error = try_load(&format!("grammar G;\n{rules}")).expect_err(rules);
        assert_eq!(listed(error.mistakes()), [mistake], "{rules}");
    }
}

#[test]
fn all_mistakes_are_reported_at_once() {
    let error = try_load("grammar G;\na : ) ;\nb : 'b' ;\nc : = ;\n").unwrap_err();
    assert_eq!(error.mistakes().iter().map(Diagnostic::line).collect::<Vec<_>>(), [2, 4]);
    let flood = try_load(&format!("grammar G;\n{}", "=;\n".repeat(5000))).unwrap_err();
    assert_eq!(flood.mistakes().len(), 1001);
}

#[test]
fn a_file_that_is_no_grammar_is_refused_at_its_start() {
    let error = try_load("// A class.\npublic class A {}").unwrap_err();
    assert_eq!(listed(error.mistakes()), ["2:1 expected `grammar`, found `public`"]);
    assert!(try_load("").is_err());
}

#[test]
fn a_mistake_in_another_file_is_shown_there() {
    let parser = ("P.g4", "parser grammar P;\noptions { tokenVocab = L; }\ns : A 'b' ;");
    let shown = |files: &[(&str, &str)]| Grammar::from_file(save(files)).unwrap_err().to_string();
    let missing = shown(&[parser]);
    assert!(
        missing.contains("P.g4, at line 2, column 24") && missing.contains("L.g4"),
        "{missing}"
    );
    let unknown = shown(&[parser, ("L.g4", "lexer grammar L;\nB : 'b' ;\nA : C ;")]);
    assert!(unknown.contains("L.g4, at line 3, column 5") && unknown.contains("`C`"), "{unknown}");
    let literal = shown(&[parser, ("L.g4", "lexer grammar L; A : 'a' ;")]);
    assert!(
        literal.contains("P.g4, at line 3, column 7") && literal.contains("just this literal"),
        "{literal}"
    );
}

#[test]
fn nothing_is_dropped_in_silence() {
    let grammar = load(
        "options { superClass = Base; k = 2; }
s : {p()}? A {f();} B? '^'<assoc=right> {g();} ;
A : 'a' {h();} '\\q' ;
C : 'c' -> type(7), channel(ODD) ;",
    );
    assert_eq!(
        listed(grammar.warnings()),
        [
            "2:11 the class `Base` is not run",
            "2:30 the option `k` has no effect",
            "3:5 this predicate is taken to be true",
            "3:14 this code is dropped, and 1 more like it in this file",
            "3:21 no lexer rule makes the token `B`, so it never matches",
            "3:24 `assoc` has no effect on a token, here or in ANTLR",
            "4:9 this action of the lexer is dropped",
            "4:16 `\\q` is no escape, and is read as `q`",
            "5:17 `type(7)` is dropped",
            "5:29 the channel `ODD` is not declared, and is taken to be hidden",
        ]
    );
}

#[test]
fn what_is_usual_in_antlr_gets_no_warning() {
    let grammar = load(
        "s : e EOF ; e : minus | e '*' e | e '+' e | ID ; minus : '-' e ; unused : ID ;
         ID : [a-z]+ ; IF : 'if' ; WS : ' '* -> skip ;",
    );
    assert_eq!(listed(grammar.warnings()), [""; 0]);
}

#[test]
fn the_limits_hold() {
    let message = |rules: String| {
        let error = try_load(&format!("grammar G;\n{rules}")).unwrap_err();
        assert_eq!(error.mistakes()[0].line(), 2);
        error.mistakes()[0].message().to_owned()
    };
    for opener in ["(", "~"] {
        assert!(message(format!("s : {} ;", opener.repeat(100_000))).contains("limit of 128"));
    }
    let lazy = format!("s : {}'a'{} ;", "(".repeat(100), ")*?".repeat(100));
    assert!(message(lazy).contains("limit of 128"));
    let doubled: String = (0..40).map(|it| format!("A{it} : A{0} A{0} ; ", it + 1)).collect();
    assert!(message(format!("{doubled} A40 : 'a' ;")).contains("200000 parts"));
    let long = try_load(&" ".repeat((16 << 20) + 1)).unwrap_err();
    assert!(long.mistakes()[0].message().contains("longer than the limit"));
    // Code is passed over without recursion.
    load(&format!("s : 'a' {}{} ;", "{".repeat(100_000), "}".repeat(100_000)));
}

#[test]
fn only_a_standalone_lexer_has_its_words() {
    let cases = [
        (r#"#[more] token a = "a"; s = a;"#, "only a standalone lexer has this attribute"),
        (r#"token a = "a" lazy<"b"*>; s = a;"#, "only a standalone lexer has `lazy`"),
        (r#"token a = "a" eof; s = a;"#, "there is no token named `eof`"),
        (
            r#"#![standalone_lexer] #[push_mode(M)] token a = "a"; s = a;"#,
            "no token is in the mode",
        ),
        (r#"#![standalone_lexer] #[as_token(b)] token a = "a"; s = a;"#, "no token named `b`"),
        (r#"#![standalone_lexer] #[more] #[skip] token a = "a"; s = a;"#, "only one of"),
        (r#"#![standalone_lexer] #[also] token a = "a"; s = a;"#, "never asks the parser"),
        (r#"#![standalone_lexer] token a = lazy<"a">; s = a;"#, "takes an option or a repetition"),
        (r#"#![standalone_lexer] token a = until "a" eof; s = a;"#, "cannot also have"),
    ];
    for (source, message) in cases {
        let error = Grammar::from_text(source).expect_err(source);
        assert!(error.mistakes()[0].message().contains(message), "{error}");
    }
}
