//! What the tests of the reader, the checks and the lints share.

use crate::diagnostic::{Diagnostic, Report};
use crate::syntax::Grammar;

pub fn read(source: &str) -> (Grammar, Report) {
    let mut report = Report::default();
    (crate::read::grammar(source.parse().unwrap(), &mut report), report)
}

/// All that reading and checking find.
pub fn diagnostics(source: &str) -> Vec<Diagnostic> {
    let (grammar, mut report) = read(source);
    crate::check::grammar(&grammar, &mut report);
    report.diagnostics
}

/// Asserts that each diagnostic, as `error: message; help` or `lint: message; help`, has its part.
#[track_caller]
pub fn finds(source: &str, parts: &[&str]) {
    let line =
        |it: &Diagnostic| format!("{}: {}; {}", it.lint.unwrap_or("error"), it.message, it.help);
    let lines: Vec<String> = diagnostics(source).iter().map(line).collect();
    assert_eq!(lines.len(), parts.len(), "{lines:#?}");
    for (line, part) in lines.iter().zip(parts) {
        assert!(line.contains(part), "{line:?} lacks {part:?}");
    }
}

/// The texts that `line` makes of `0..count`, joined.
pub fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}
