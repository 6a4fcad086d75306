//! Strings with expressions inside them, and comments that nest.
//!
//! The lexer needs no modes: it looks only for tokens that can come next, and `#[no_skip]` keeps
//! the spaces wherever the text of a string can.
//!
//! `cargo run --example template -- 'let x = "b"; "a {upper(x)} c"'`

use std::collections::HashMap;
use std::process::ExitCode;

pwd_parser::grammar! {
    grammar Template(variables: &mut HashMap<String, String>);

    skip = r"\s+";
    skip = "/*" via rest_of_comment;
    token name = r"[a-z_]+" - keywords;
    #[no_skip]
    #[label = "text"]
    token characters = r#"[^"{\\]+"#;
    #[no_skip]
    #[label = "an escape"]
    token escape: &'input str = r#"\\["{\\n]"# { if text == r"\n" { "\n" } else { &text[1..] } };

    pub program: String = definition* result:expr;
    definition = "let" name:name "=" value:expr ";" { variables.insert(name.to_owned(), value); };
    expr: String =
        | "\"" parts:part* "\"" { parts.concat() }
        | name:name { variables.get(name).ok_or_else(|| format!("`{name}` is not defined"))?.clone() }
        | "upper" "(" e:expr ")" { e.to_uppercase() }
        > #[left] a:expr "+" b:expr { a + &b };
    part: String = text:(characters | escape) { text.to_owned() } | "{" expr "}";
}

/// How much of `rest` belongs to a comment that has just been opened.
fn rest_of_comment(_: &str, rest: &str) -> Option<usize> {
    let (mut depth, mut at) = (1_usize, 0);
    while depth > 0 {
        match rest.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

const SAMPLE: &str = r#"
/* Comments nest: /* like this */ and end here. */
let who = "world";
"Hello, {upper(who) /* not in the output */ + "{"!"}"}\n  /* but this is */ \{ and so is this }"
"#;

fn expand(text: &str) -> Result<String, pwd_parser::Error> {
    Template::program(&mut HashMap::new()).parse(text)
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| SAMPLE.into());
    match expand(&text) {
        Ok(output) => println!("{output}"),
        Err(error) => {
            eprintln!("{}", error.render("template", &text));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn expands_the_sample() {
    assert_eq!(expand(SAMPLE).unwrap(), "Hello, WORLD!\n  /* but this is */ { and so is this }");
    assert!(expand(r#""a" /* /* */"#).is_err());
}
