//! Parses preprocessed C11, where a name's declaration decides how the text after it is read.
//!
//! ```text
//! gcc -std=c11 -E -P -include examples/c/standard.h FILE.c > FILE.i
//! cargo run --release --example c -- FILE.i
//! ```
//!
//! It checks syntax alone, and has the scopes of the file, of blocks, of parameters and of `for`.
//! That of a `for` ends one token late, since only that token shows that no `else` follows. So if
//! a loop's variable hides a type, the statement after the loop cannot begin with that type.

#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod scopes;

use grammar::Item;
use std::process::ExitCode;

const SAMPLE: &str = "\
typedef int T;
int a, b;

void f(void) {
    T * x;
    a * b;
    { int T; T * b; }
    T * y;
}
";

fn decode(bytes: Vec<u8>) -> Result<String, String> {
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn describe(text: &str) -> Result<String, pwd_parser::Error> {
    let items = grammar::parse(text)?;
    let functions = items.iter().filter(|item| matches!(item, Item::Function(_))).count();
    let typedefs = items.iter().filter(|item| matches!(item, Item::Typedef(_))).count();
    Ok(format!("ok, functions: {functions}, typedefs: {typedefs}"))
}

fn sample() -> Result<String, String> {
    let items = grammar::parse(SAMPLE).map_err(|error| error.render("sample", SAMPLE))?;
    Ok(items.iter().fold(SAMPLE.to_owned(), |shown, item| format!("{shown}\n{item:?}")))
}

fn main() -> ExitCode {
    common::run(&common::Language { decode, describe, sample })
}
