//! A grammar over the tokens of another lexer: here, one made by `logos`.
//!
//! `cargo run --example logos_tokens -- "let r = 2; 3.14 * r * r"`

use logos::Logos;
use std::collections::HashMap;
use std::process::ExitCode;

#[derive(Debug, Logos)]
#[logos(skip r"\s+")]
enum Token<'a> {
    #[token("let")]
    Let,
    #[regex(r"[-+*/=;()]", |lexer| lexer.slice().chars().next())]
    Symbol(char),
    #[regex(r"[0-9]+(\.[0-9]+)?", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    #[regex(r"[a-z_]+")]
    Name(&'a str),
}

pwd_parser::grammar! {
    grammar Calc(variables: &mut HashMap<&'input str, f64>) for Token<'input>;

    token "let" = Token::Let;
    token "+" = Token::Symbol('+');
    token "-" = Token::Symbol('-');
    token "*" = Token::Symbol('*');
    token "/" = Token::Symbol('/');
    token "=" = Token::Symbol('=');
    token ";" = Token::Symbol(';');
    token "(" = Token::Symbol('(');
    token ")" = Token::Symbol(')');
    token number: f64 = Token::Number(value) => value;
    token name: &'input str = Token::Name(name) => name;

    pub program: f64 = definition* result:expr;
    definition = "let" name:name "=" value:expr ";" { variables.insert(name, value); };
    expr: f64 =
        | number
        | name:name { *variables.get(name).ok_or_else(|| format!("`{name}` is not defined"))? }
        | "(" expr ")"
        > "-" e:expr { -e }
        > #[left] a:expr "*" b:expr { a * b }
        | a:expr "/" b:expr { a / b }
        > #[left] a:expr "+" b:expr { a + b }
        | a:expr "-" b:expr { a - b };
}

fn evaluate(text: &str) -> Result<f64, pwd_parser::Error> {
    Calc::program(&mut HashMap::new()).parse_tokens(Token::lexer(text).spanned())
}

fn main() -> ExitCode {
    let text =
        std::env::args().nth(1).unwrap_or_else(|| "let side = 1 + 2; side * side / -2".into());
    match evaluate(&text) {
        Ok(value) => println!("{text}\n= {value}"),
        Err(error) => {
            eprintln!("{}", error.render("program", &text));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn evaluates_and_places_errors() {
    use pwd_parser::ErrorKind::{Action, Incomplete, Syntax};
    assert_eq!(evaluate("let x = 1 + 2; x * x / -2").unwrap(), -4.5);
    for (text, kind, start) in [("1 + y", Action, 4), ("1 + ?", Syntax, 4), ("(1", Incomplete, 2)] {
        let error = evaluate(text).unwrap_err();
        assert_eq!((error.kind(), error.span().start), (kind, start));
    }
}
