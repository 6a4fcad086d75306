//! What is warned of, and what turns each warning off.

use crate::testing::{finds, lines};

#[test]
fn what_no_entry_leads_to_is_unused() {
    finds(
        r#"s = t; a = b u; b = a | "b"; token t = d+; token d = "0"; token u = "u";"#,
        &["unused_rule: the rule `a`", "unused_rule: the rule `b`", "unused_token: the token `u`"],
    );
    finds(r#"first = "a"; pub second = "b";"#, &["the rule `first`"]);
    finds(r#"s = f<"a">; f<T> = T; T = "b";"#, &["the rule `T`"]);
    finds(r#"grammar G for T; token "+" = A; token "-" = B; s = "+";"#, &[r#"`"-"` is never"#]);
    finds(r#"skip = c; keywords = k; token c = " "; token k = "k"; s = !n; token n = "n";"#, &[]);
    finds(r#"s = "a"; #[allow(unused_rule)] a = b; b = "b"; _c = "c";"#, &[]);
}

#[test]
fn deriving_no_text_is_an_error_for_an_entry() {
    finds(
        r#"s = "(" s ")";"#,
        &["error: the entry `s` derives no text; every alternative needs `s`"],
    );
    finds(
        r#"s = "a" | a; a = b+ | "x" (a | b); b = a;"#,
        &[
            "unproductive_rule: the rule `a` derives no text; every alternative needs `b` or `a`",
            "`b`",
        ],
    );
    finds(r#"s = a* a? a ** "," "x" ++ a; #[allow(unproductive_rule)] a = "a" a;"#, &[]);
    finds(r#"s = f<s>; f<T> = "(" T ")";"#, &["the entry `s`"]);
    finds(r#"pub s = s "a"; pub t = nothing;"#, &["named `nothing`", "the entry `s`"]);
}

#[test]
fn cycles_are_printed() {
    finds(r#"s = s | "x";"#, &["rule_cycle: `s` can derive just itself: s -> s;"]);
    finds(r#"s = a "x"; a = n b n | "a"; b = c+; c = a; n = "n"?;"#, &["a -> b -> c -> a;"]);
    finds(r#"s = f<s> | "x"; f<T> = r"a*" T;"#, &["s -> f<s> -> s;"]);
    finds(r#"s = a | "x"; #[allow(rule_cycle)] a = s;"#, &[]);
    finds(r#"s = s "a" | "b" s "b" | "[" s[2..] "]" | "x";"#, &[]);
    let ring = lines(100, |i| format!("r{i} = r{} | \"a\";", (i + 1) % 100));
    finds(&ring, &["r5 -> (90 more) -> r96 -> r97 -> r98 -> r99 -> r0;"]);
}

#[test]
fn repetitions_of_what_can_be_empty() {
    finds(r#"s = ("a"? b)*; b = "";"#, &[r#"empty_repetition: `("a"? b)` can be empty"#]);
    finds(r#"s = f<"a"*> f<"b"?> f<"c">; f<T> = T+;"#, &[r#"`"a"*` can be empty"#]);
    finds(r#"s = ("a"i?)*;"#, &[r#"`("a"i?)` can be empty"#]);
    finds(r#"s = r"a*"[1..=2] "b"? ** ",";"#, &["is ambiguous", "is ambiguous"]);
    finds(r#"s = "a"? ++ "," ("b"?)[3] ("c"+)*;"#, &[]);
    finds(r#"s = #[allow(empty_repetition)] ("a"?)*;"#, &[]);
}

#[test]
fn operators_show_two_readings() {
    finds(
        r#"e = "1" > e "*" e | e "/" e > #[left] e "+" e;"#,
        &["`1 * 1 * 1` is both `(1 * 1) * 1` and `1 * (1 * 1)`"],
    );
    finds(r#"token n = "0"; e = n | "-" e | e "!";"#, &["`(- n) !` and `- (n !)`"]);
    finds(r#"e = "1" | a:@e (("+" | "-") $e)+;"#, &["`1 + 1 + 1`"]);
    finds(r#"e = "1" | "+"* e "-" e ";"?;"#, &["`1 - 1 - 1`"]);
    finds(r#"e = "1" | e "-" e !"-";"#, &[]);
    finds(r#"e = "1" | e e;"#, &["`(1 1) 1` and `1 (1 1)`"]);
    finds(r#"e = "1" > e "!" | e "[" e "]" > "-" e | "+" e > #[nonassoc] e "<" e;"#, &[]);
    finds(r#"e = "1" | #[prefer] "-" e | e "!";"#, &[]);
    finds(r#"e = "1" | #[allow(missing_associativity)] e "+" e;"#, &[]);
}

#[test]
fn levels_in_an_operator_rule_act_only_on_its_own_operands() {
    let with = |body: &str, parts| {
        finds(&format!(r#"e = "n" > #[left] ops; #[operator] ops = {body};"#), parts);
    };
    let idle = &["hidden_operator: this level does nothing: the alternatives of the operator"];
    with(r#"#[left] e "*" e > #[right] e "+" e"#, idle);
    with(r#"e "*" e > e "+" e"#, idle);
    with(r#"#[right] e "[" ops? "]" e"#, idle);
    with(r#"#[right] e "*" e > ops "!""#, idle);
    with(r#"e "*" e | e "/" e"#, &[]);
    with(r#"e "*" e > #[left] !"-" ops "!" ops !"-""#, &[]);
    with(r#"#[allow(hidden_operator)] #[left] e "*" e"#, &[]);
}

#[test]
fn the_header_allows_for_the_whole_grammar() {
    let rules = r#"e = "1" | e "+" e | e; u = u;"#;
    finds(rules, &["unused_rule", "unproductive_rule", "rule_cycle", "missing_associativity"]);
    finds(&format!("#[allow(warnings)] grammar G; {rules}"), &[]);
    finds(&format!("#![allow(unused, rule_cycle)] {rules}"), &["unproductive", "associativity"]);
}

#[test]
fn doubling_rules_take_no_doubling_time() {
    for body in ["next | next", "next next"] {
        let rule = |i: usize| format!("r{i} = {};", body.replace("next", &format!("r{}", i + 1)));
        finds(&format!(r#"{} r200 = "a";"#, lines(200, rule)), &[]);
        finds(&format!(r#"e = r0 "a" | e "+" e; {} r200 = "";"#, lines(200, rule)), &["a + a + a"]);
    }
}
