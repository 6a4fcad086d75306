//! The command line of the examples that parse files.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// What an example knows of its language.
pub struct Language {
    /// Turns a file's bytes into text.
    pub decode: fn(Vec<u8>) -> Result<String, String>,
    /// Parses a text, and describes it in a few words.
    pub describe: fn(&str) -> Result<String, pwd_parser::Error>,
    /// Shows the built-in sample and its tree.
    pub sample: fn() -> Result<String, String>,
}

/// Parses each file named on the command line, or the sample if there is none. Fails if any does.
pub fn run(language: &Language) -> ExitCode {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let failures = if paths.is_empty() {
        usize::from(!report((language.sample)()))
    } else {
        paths.iter().filter(|path| !report(parse_file(language, path))).count()
    };
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn parse_file(language: &Language, path: &Path) -> Result<String, String> {
    let name = path.display().to_string();
    let text = std::fs::read(path)
        .map_err(|error| error.to_string())
        .and_then(language.decode)
        .map_err(|reason| format!("error: cannot read {name}: {reason}"))?;
    match (language.describe)(&text) {
        Ok(description) => Ok(format!("{name}: {description}")),
        Err(error) => Err(error.render(&name, &text)),
    }
}

/// Prints an outcome, and says whether it was a success.
fn report(outcome: Result<String, String>) -> bool {
    // `println!` would panic on a closed pipe.
    let _ = match &outcome {
        Ok(line) => writeln!(io::stdout(), "{line}"),
        Err(message) => writeln!(io::stderr(), "{}", message.trim_end()),
    };
    outcome.is_ok()
}
