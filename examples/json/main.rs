//! Parses JSON files into a typed tree that borrows from the text.
//!
//! ```text
//! cargo run --release --example json -- FILE..
//! ```

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod grammar;

use std::process::ExitCode;

use ast::Json;
use grammar::JsonParser;

const SAMPLE: &str = r#"{"name": "Zo\u00eb", "scores": [9.5, -1e3], "active": true, "team": null}"#;

fn decode(bytes: Vec<u8>) -> Result<String, String> {
    String::from_utf8(bytes)
        .map_err(|error| format!("it is not UTF-8, at byte {}", error.utf8_error().valid_up_to()))
}

fn count_values(json: &Json<'_>) -> usize {
    1 + match json {
        Json::Array(items) => items.iter().map(count_values).sum(),
        Json::Object(members) => members.iter().map(|(_, value)| count_values(value)).sum(),
        _ => 0,
    }
}

fn describe(text: &str) -> Result<String, pwd_parser::Error> {
    let json = JsonParser::value().parse(text)?;
    Ok(format!("ok, values: {}", count_values(&json)))
}

fn sample() -> Result<String, String> {
    let json = JsonParser::value().parse(SAMPLE).map_err(|error| error.render("sample", SAMPLE))?;
    Ok(format!("{SAMPLE}\n\n{json:#?}"))
}

fn main() -> ExitCode {
    common::run(&common::Language { decode, describe, sample })
}
