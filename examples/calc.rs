//! A calculator. The actions do the arithmetic, so no tree is built.
//!
//! ```text
//! cargo run --example calc -- "2 ^ -1 + 3 * (4 - 1)" "max(1, sqrt(2)) * pi"
//! ```

use std::f64::consts::{E, PI};
use std::process::ExitCode;

use pwd_parser::grammar;

grammar! {
    /// Arithmetic on floats.
    #[unambiguous]
    pub grammar Calc;

    skip = r"\s+";
    #[label = "a number"]
    token number: f64 = r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?" { text.parse()? };
    #[label = "a name"]
    token name = r"[a-z]+";

    // Each `>` begins a looser level of precedence.
    pub expr: f64 =
        | number
        | n:name { constant(n)? }
        | f:name "(" arguments:expr ** "," ")" { call(f, &arguments)? }
        | "(" e:expr ")" { e }
        > #[right] a:expr "^" b:expr { a.powf(b) }
        > "-" e:expr { -e }
        > #[left] a:expr "*" b:expr { a * b }
        | a:expr "/" b:expr { divide(a, b)? }
        > #[left] a:expr "+" b:expr { a + b }
        | a:expr "-" b:expr { a - b };
}

fn constant(name: &str) -> Result<f64, String> {
    match name {
        "pi" => Ok(PI),
        "e" => Ok(E),
        _ => Err(format!("unknown constant `{name}`; there are `pi` and `e`")),
    }
}

fn call(function: &str, arguments: &[f64]) -> Result<f64, String> {
    match (function, arguments) {
        ("sqrt", [x]) => Ok(x.sqrt()),
        ("ln", [x]) => Ok(x.ln()),
        ("min", [a, b]) => Ok(a.min(*b)),
        ("max", [a, b]) => Ok(a.max(*b)),
        ("sqrt" | "ln", _) => Err(format!("`{function}` takes one argument")),
        ("min" | "max", _) => Err(format!("`{function}` takes two arguments")),
        _ => Err(format!("unknown function `{function}`; there are `sqrt`, `ln`, `min` and `max`")),
    }
}

fn divide(dividend: f64, divisor: f64) -> Result<f64, &'static str> {
    if divisor == 0.0 { Err("division by zero") } else { Ok(dividend / divisor) }
}

fn main() -> ExitCode {
    let mut texts: Vec<String> =
        std::env::args_os().skip(1).map(|text| text.to_string_lossy().into_owned()).collect();
    if texts.is_empty() {
        texts = vec!["2 ^ -1 + 3 * (4 - 1)".into(), "max(1, sqrt(2)) * pi".into()];
    }
    let mut status = ExitCode::SUCCESS;
    for text in &texts {
        match Calc::expr().parse(text) {
            Ok(value) => println!("{text} = {value}"),
            Err(error) => {
                eprintln!("{}", error.render("<argument>", text));
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
