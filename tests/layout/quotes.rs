//! A string that lacks its closing quote is one error, and hides no other.

use pwd_parser::Grammar;

const LINES: &str = r##"
    skip = r"\s+"; layout newline = always; layout free = "(" ")";
    token name = r"[a-z]+"; token number = r"[0-9]+"; token string = r#""INSIDE*""#;
    file = (expr newline | name "=" expr newline)*;
    expr = term ++ "+"; term = name | number | string | term "(" expr ** "," ")";
"##;
const JSON: &str = r##"
    skip = r"\s+"; token number = r"[0-9]+"; token string = r#""INSIDE*""#;
    value = "{" (string ":" value) ** "," "}" | "[" value ** "," "]" | string | number | "null";
"##;

/// Checks the lines of the errors, with strings that can span lines and with those that cannot.
fn check(source: &str, text: &str, lines: &[usize]) {
    for inside in [r#"[^"\n]"#, r#"[^"]"#] {
        let grammar = Grammar::from_text(&source.replace("INSIDE", inside)).unwrap();
        let (_, errors) = grammar.start().recover_tree(text);
        let all: Vec<String> = errors.iter().map(ToString::to_string).collect();
        assert!(errors.iter().map(|it| it.line()).eq(lines.to_vec()), "{inside} {text}\n{all:#?}");
    }
}

#[test]
fn an_unclosed_quote_and_a_second_mistake_are_two_errors() {
    let rest = "u = \"d\"\nv = f(\"e\", 1)\nw = \"g\"\n";
    for first in ["x = \"abc", "f(\"abc, 1)", "x = f(\"abc, \"b\")", "x = \"abc + \"b\""] {
        check(LINES, &format!("{first}\n{rest}"), &[1]);
        check(LINES, &format!("{first}\ny = = 1\n{rest}"), &[1, 2]);
        check(LINES, &format!("{first}\n{rest}y = 1 2\n{rest}"), &[1, 5]);
    }
}

#[test]
fn the_same_holds_with_no_layout() {
    let rest = "\"d\": \"e\",\n\"f\": {\"g\": \"h\"}}";
    for first in ["\"a\": \"xyz,", "\"a: \"xyz\",", "\"a\": [\"x, \"y\"],"] {
        check(JSON, &format!("{{{first}\n{rest}"), &[1]);
        check(JSON, &format!("{{{first}\n\"b\": 1,\n\"c\": [1 2],\n{rest}"), &[1, 3]);
    }
    check(JSON, r#"["abc, "d", "e" "f", "g", "h", 1]"#, &[1, 1]);
}

#[test]
fn a_string_that_is_meant_to_span_lines_is_left_alone() {
    let grammar = Grammar::from_text(&LINES.replace("INSIDE", r#"[^"]"#)).unwrap();
    let (_, errors) = grammar.start().recover_tree("x = \"a\nb\" c\ny = \"d\"\n");
    assert!(errors.iter().map(|error| (error.line(), error.column())).eq([(2, 4)]), "{errors:?}");
}
