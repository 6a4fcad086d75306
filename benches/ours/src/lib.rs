//! pwd-parser's side of the race. JSON, Lua and Python are the examples' own files.

pub mod forks;
pub mod growth;
pub mod real;

#[path = "../../../examples/json"]
pub mod json {
    mod ast {
        pub use workloads::Json;
    }
    mod grammar;

    pub use grammar::JsonParser;
}

#[path = "../../../examples/lua"]
pub mod lua {
    pub mod ast;
    mod grammar;
    mod literal;

    pub use grammar::{Lua, parse};
}

#[path = "../../../examples/python"]
pub mod python {
    mod checks;
    pub mod grammar;

    pub use grammar::parse;
}

use pwd_parser::{Entry, Grammar, Node, Tree, grammar};
use workloads::{Expr, corpus};

grammar! {
    /// Arithmetic to a typed tree.
    pub grammar Arith;

    skip = r"[ \t\r\n]+";
    token integer: i64 = r"[0-9]+" { text.parse()? };

    pub program: Vec<Expr> = (expr ";")*;

    expr: Expr =
        | n:integer { Expr::Num(n) }
        | "(" expr ")"
        > "-" e:expr { Expr::Neg(Box::new(e)) }
        > #[left] a:expr "*" b:expr { Expr::Mul(Box::new(a), Box::new(b)) }
        | a:expr "/" b:expr { Expr::Div(Box::new(a), Box::new(b)) }
        > #[left] a:expr "+" b:expr { Expr::Add(Box::new(a), Box::new(b)) }
        | a:expr "-" b:expr { Expr::Sub(Box::new(a), Box::new(b)) };
}

grammar! {
    /// Arithmetic on floats.
    pub grammar Calc;

    skip = r"\s+";
    token number: f64 = r"[0-9]+(\.[0-9]+)?" { text.parse()? };

    pub expr: f64 =
        | number
        | "(" e:expr ")" { e }
        > #[right] a:expr "^" b:expr { a.powf(b) }
        > "-" e:expr { -e }
        > #[left] a:expr "*" b:expr { a * b }
        | a:expr "/" b:expr { a / b }
        > #[left] a:expr "+" b:expr { a + b }
        | a:expr "-" b:expr { a - b };
}

grammar! {
    /// Sums that can be bracketed in every way.
    pub grammar Sums;

    #[allow(missing_associativity)]
    pub sum = sum "+" sum | "1";
}

/// The `json` example's grammar, loaded at run time.
pub fn load_json() -> Entry {
    let file = include_str!("../../../examples/json/grammar.rs");
    let (_, rest) = file.split_once("grammar! {").unwrap();
    let (source, _) = rest.rsplit_once('}').unwrap();
    Grammar::from_text(source).unwrap().start()
}

/// RFC 8259's grammar as it is printed, which has no lexer.
pub fn load_json_abnf() -> Entry {
    Grammar::from_abnf(&corpus::read("abnf/rfc8259-json.abnf")).unwrap().start()
}

/// TOML's grammar as it is printed, which has no lexer.
pub fn load_toml_abnf() -> Entry {
    Grammar::from_abnf(&corpus::read("toml/toml.abnf")).unwrap().start()
}

pub fn token_texts(tree: &Tree) -> Vec<&str> {
    tree.root().tokens().map(Node::text).collect()
}
