//! Parses Lua 5.4 files into a typed tree.
//!
//! ```text
//! cargo run --release --example lua -- FILE..
//! ```
//!
//! It checks syntax alone. What needs scopes is left to a later pass: that a `goto` has a label,
//! that a `break` is in a loop, that `...` is in a function that takes it, and that no constant is
//! assigned to.

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod literal;

use std::process::ExitCode;

const SAMPLE: &str = r#"#!/usr/bin/env lua
local limit <const> = 0x10
for i = 1, limit do
  print(i % 2 == 0 and "even" or [[odd]]) --[==[ a long comment ]==]
end
"#;

/// Lua takes any bytes in strings and comments, and only ASCII elsewhere. So to read what is not
/// UTF-8 as U+FFFD changes no file's syntax, though it does change the value of such a string.
fn decode(bytes: Vec<u8>) -> Result<String, String> {
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn describe(text: &str) -> Result<String, pwd_parser::Error> {
    let block = grammar::parse(text)?;
    let count = block.statements.len() + usize::from(block.returned.is_some());
    Ok(format!("ok, top-level statements: {count}"))
}

fn sample() -> Result<String, String> {
    let block = grammar::parse(SAMPLE).map_err(|error| error.render("sample", SAMPLE))?;
    Ok(format!("{SAMPLE}\n{block:#?}"))
}

fn main() -> ExitCode {
    common::run(&common::Language { decode, describe, sample })
}
