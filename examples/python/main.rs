//! Parses Python 3.11 files into a typed tree, with no lexer code.
//!
//! ```text
//! cargo run --release --example python -- FILE..
//! ```
//!
//! It accepts what `ast.parse` accepts, and refuses what that refuses, apart from these:
//!
//! - what is inside an f-string, which stays one token;
//! - whether `\N{..}` names a character;
//! - Python's limits on the digits of an integer, and on the nesting of brackets and blocks;
//! - a `coding` comment: a file is read as UTF-8;
//! - the letters that Unicode has added since version 14, which are allowed in names here;
//! - lines that end in a lone carriage return, and a form feed inside an indentation;
//! - a `\` that is alone on its line, where Python takes that line's indentation for the next one;
//! - tabs and spaces in different orders, which Python allows if the widths agree.

mod checks;
#[path = "../common/mod.rs"]
mod common;
mod grammar;

use std::process::ExitCode;

const SAMPLE: &str = r#"
def describe(point, *, scale=1):
    match point:
        case (0, y) if y > 0:
            return "north"
"#;

fn decode(bytes: Vec<u8>) -> Result<String, String> {
    String::from_utf8(bytes).map_err(|error| error.to_string())
}

fn describe(text: &str) -> Result<String, pwd_parser::Error> {
    Ok(format!("ok, top-level statements: {}", grammar::parse(text)?.body.len()))
}

fn sample() -> Result<String, String> {
    let module = grammar::parse(SAMPLE).map_err(|error| error.render("sample", SAMPLE))?;
    Ok(format!("{}\n{module:#?}", SAMPLE.trim_start()))
}

fn main() -> ExitCode {
    common::run(&common::Language { decode, describe, sample })
}
