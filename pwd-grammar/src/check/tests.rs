//! What the checks find in small grammars.

use super::snake_case;
use crate::testing::{finds, lines};

#[test]
fn unknown_names_get_the_nearest() {
    finds(
        r#"s = exrp block f<"a">; expr = "x"; f<Item> = item; token t = digt expr; token digit = "0";"#,
        &[
            "no token named `digt`; did you mean `digit`?",
            "`expr` is a rule",
            "`exrp`; did you mean `expr`?",
            "`block`; declare it",
            "`item`; did you mean `Item`?",
        ],
    );
}

#[test]
fn a_users_name_hides_a_built_in() {
    finds(r#"s = a:eof text error; eof = "a"; text = "b"; token error = "c";"#, &[]);
    finds(r#"s = text<"a"> error eof;"#, &[]);
}

#[test]
fn duplicates() {
    finds(r#"s = "a"; s = "b";"#, &["the rule `s` is declared twice"]);
    finds(r#"s = t; token t = "a"; token t = "b";"#, &["the token `t` is declared twice"]);
    finds(r#"s = t; token t = "a"; t = "b";"#, &["both as a token and as a rule"]);
    finds(r#"s = f<"a", "b">; f<T, T> = T;"#, &["the parameter `T`"]);
    finds(r#"grammar G(a: u8, a: u8); s = "a";"#, &["the parameter `a`"]);
    finds(r#"grammar G for T; token "+" = A; token "+" = B; s = "+";"#, &[r#"token `"+"` is"#]);
    finds(r#"pub MyRule = "a"; pub my_rule = "b";"#, &["both named `my_rule`"]);
}

#[test]
fn bindings() {
    finds(r#"s = a:"x" a:"y" | a:"z" (b:"x" b:"y");"#, &["`a` is bound twice", "`b` is bound"]);
    finds(r#"s = a:(a:"x") _:"y" _:"z";"#, &[]);
    finds(r#"s = a:!"x" b:~ c:eof;"#, &["no value"; 3]);
}

#[test]
fn arguments() {
    finds(
        r#"s = f f<"a"> s<"a"> text; f<A, B> = A<B>;"#,
        &[
            "`f` takes 2 arguments, but 0 are given; write `f<A, B>`",
            "but 1 is given",
            "`s` takes no arguments",
            "`text` takes 1 argument",
            "`A` takes no arguments",
        ],
    );
    finds(r#"f<T> = T; s = f<"a">;"#, &["`f` cannot be an entry"]);
}

#[test]
fn only_growth_in_a_cycle_is_endless() {
    finds(r#"s = f<"a">; f<T> = T | f<(T T)>;"#, &["`f` expands without end"]);
    finds(r#"s = f<"a">; f<T> = T | g<T?>; g<U> = "b" f<U>;"#, &["by way of `g`"]);
    finds(r#"s = f<"a">; f<T> = T | "b" f<f<T>>;"#, &["`f` expands without end"]);
    finds(
        r#"s = f<"a", "b">; f<A, B> = A | B f<B, A> | "c" f<A, A+> "d" g<B+>; g<T> = T;"#,
        &["end"],
    );
    finds(r#"s = f<"a", "b">; f<A, B> = B | A f<A, A+> | "c" f<"x"+, g<A>>; g<T> = T;"#, &[]);
}

#[test]
fn not_takes_tokens() {
    finds(r#"token t = "t"; s = !t !("a" | (t | eof)) f<t>; f<T> = !T "b";"#, &[]);
    finds(r#"s = !s !("a" "b") !"c"+ "d";"#, &["`s` is a rule", "not one token", "not one token"]);
}

#[test]
fn someone_elses_tokens_have_no_text() {
    finds(
        r#"grammar G for T; skip = " "; keywords = "a"; token a = A => 1; s = $a text<a>;"#,
        &["no `skip`", "no type", "no `keywords`", "no text", "no text"],
    );
    finds(r#"token "+" = "plus"; s = "+";"#, &["only a grammar with `for`"]);
}

#[test]
fn endings_suit_their_rules() {
    finds(r#"s = "a" => A | ("b" => _);"#, &["`=> A` ends only", "`=> _` ends only"]);
    finds(r#"enum E = "a" | "b" { 1 } | "(" E ")" => _;"#, &["needs a name", "takes no action"]);
    finds(r#"struct S = "a" { 1 } | "b";"#, &["only one alternative", "takes no action"]);
}

#[test]
fn a_grammar_needs_a_rule() {
    finds("", &["no rules"]);
    finds("grammar G;", &["no rules"]);
}

#[test]
fn sizes_have_limits() {
    let chain = |count: usize, body: &str| {
        let rule =
            |i: usize| format!("r{i}<T> = {};", body.replace("next", &format!("r{}", i + 1)));
        format!(r#"s = r0<"a">; {} r{count}<T> = T;"#, lines(count, rule))
    };
    finds(&chain(40, "next<(T T)>"), &["limit of 500000 items"]);
    finds(&chain(40, r#"next<(T "a")> | next<(T "b")>"#), &["limit of 500000 items"]);
    finds(&chain(3, &format!("next<T{}>", "[2]".repeat(50))), &["deeper than the limit of 128"]);
    finds(&chain(40, "next<T+> | next<T+>"), &[]);
    finds(&format!("s = {};", lines(9, |i| format!("\"{i}\"[60000] "))), &["500000 items"]);
    finds(&format!("s = \"a\"{};", lines(128, |i| format!("> \"{i}\" s"))), &["128 levels"]);
    finds(&format!("s = {};", lines(20_001, |i| format!("\"{i}\" "))), &["20000 different"]);
}

#[test]
fn entries_are_named_in_snake_case() {
    let names = ["expr", "Expr", "IfStmt", "HTTPRequest", "My_Rule", "Utf8Char", "_A", "URI"];
    let snakes = ["expr", "expr", "if_stmt", "http_request", "my_rule", "utf8_char", "_a", "uri"];
    assert_eq!(names.map(snake_case), snakes);
}
