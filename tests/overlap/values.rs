//! The same in the macro, where tokens have values and the scanner finds them.

use pwd_parser::grammar;

grammar! {
    grammar Soft(log: &mut Vec<String>);
    skip = " ";
    skip = nested "/*" "*/";
    keywords = keywords - ("match" | "case" | "type");
    #[also] token name: String = r"[a-z]+" - keywords { log.push(text.into()); text.to_uppercase() };
    token label = r"[a-z-]+" before "::";
    token number: u32 = r"[0-9]+" { text.parse()? };

    pub statement: String =
        | word:$("match" | "case") e:operand ":" { format!("{word} on {e}") }
        | "type" a:name "=" b:operand { format!("alias {a} {b}") }
        | a:operand "=" b:operand { format!("set {a} {b}") }
        | l:label "::" { format!("label {l}") }
        | "if" "[" all:(!"]" any)* "]" n:number { format!("{} {n}", all.join(",")) };

    operand: String =
        | n:name &("=" | ":" | ")" | eof) { n }
        | "(" operand ")"
        | f:name "(" a:operand ")" { format!("{f}.{a}") };
}

fn parse(text: &str) -> (String, String) {
    let mut log = Vec::new();
    let value = Soft::statement(&mut log).parse(text).unwrap();
    let mut unused = Vec::new();
    let forest = Soft::statement(&mut unused).forest(text).unwrap();
    assert_eq!(forest.values().map(Result::unwrap).collect::<Vec<_>>(), [value.as_str()]);
    (value, log.join(" "))
}

#[test]
fn only_the_reading_that_wins_runs_its_action() {
    assert_eq!(parse("match (case):"), ("match on CASE".into(), "case".into()));
    assert_eq!(parse("match (case) = x"), ("set MATCH.CASE X".into(), "match case x".into()));
    assert_eq!(
        parse("type type = /* /* */ */ type"),
        ("alias TYPE TYPE".into(), "type type".into())
    );
}

#[test]
fn a_tested_pattern_beats_a_plain_one() {
    assert_eq!(parse("loop::").0, "label loop");
    assert_eq!(parse("a-b::").0, "label a-b");
}

#[test]
fn any_gives_the_text_and_drops_the_value() {
    assert_eq!(parse("if [a 12 match ( if] 3").0, "a,12,match,(,if 3");
}

#[test]
fn recovery_reads_ties_too() {
    let (value, errors) = Soft::statement(&mut Vec::new()).recover("match (case :");
    assert_eq!((value.as_deref(), errors.len()), (Some("match on CASE"), 1));
}

grammar! {
    grammar Characters for char;
    token "(" = '(';
    token ")" = ')';
    token digit: u32 = it if it.is_ascii_digit() => it as u32 - 48;
    token other = _;
    pub last: u32 = "(" (!")" any)* ")" &digit d:digit { d };
}

#[test]
fn any_and_look_ahead_take_your_own_tokens() {
    let tokens = "(a1()7".char_indices().map(|(at, it)| (it, at..at + 1));
    assert_eq!(Characters::last().parse_tokens(tokens).unwrap(), 7);
}
