//! Errors through `codespan-reporting`, and a second grammar for the inside of a string literal.
//!
//! `cargo run --example codespan -- 'width = "2 * (3 + 4"; height = "8 / (1 - 1)";'`

use codespan_reporting::diagnostic::{Diagnostic, Label, LabelStyle};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term;
use pwd_parser::{Error, Span, fail_at};
use std::process::ExitCode;

pwd_parser::grammar! {
    grammar Settings;

    skip = r"\s+";
    token name = r"[a-z]+";
    // Its value is the place between the quotes.
    token string: Span = r#""[^"]*""# { Span { start: span.start + 1, end: span.end - 1 } };

    pub file: Vec<(&'input str, Span)> = (key:name "=" value:string ";" { (key, value) })*;
}

pwd_parser::grammar! {
    grammar Formula;

    skip = " ";
    token number: f64 = r"[0-9]+" { text.parse()? };

    pub expr: f64 =
        | number
        | "(" expr ")"
        > #[left] a:expr "*" b:expr { a * b }
        | a:expr "/" b:@expr {
            if b.value == 0.0 {
                return Err(fail_at(b.span, "division by zero"));
            }
            a / b.value
        }
        > #[left] a:expr "+" b:expr { a + b }
        | a:expr "-" b:expr { a - b };
}

/// The settings that have a value, and the errors of both grammars, with spans in `text`.
fn evaluate(text: &str) -> (Vec<(&str, f64)>, Vec<Error>) {
    let (settings, mut errors) = Settings::file().recover(text);
    let mut values = Vec::new();
    for (key, inside) in settings.unwrap_or_default() {
        match Formula::expr().starting_at(inside.start).parse(&text[inside.range()]) {
            Ok(value) => values.push((key, value)),
            Err(error) => errors.push(error),
        }
    }
    errors.sort_by_key(Error::span);
    (values, errors)
}

fn diagnostic(error: &Error) -> Diagnostic<()> {
    let labels = error.labels().enumerate().map(|(index, (span, text))| {
        let style = if index == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
        Label::new(style, (), span).with_message(text)
    });
    let notes = error.notes().iter().cloned().chain(error.help().map(String::from));
    Diagnostic::error()
        .with_message(error.message())
        .with_labels_iter(labels)
        .with_notes_iter(notes)
}

fn report(text: &str, error: &Error) -> String {
    let file = SimpleFile::new("settings", text);
    term::emit_into_string(&term::Config::default(), &file, &diagnostic(error))
        .expect("every span is in the text")
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| r#"width = "2 * (3 + 4)";"#.into());
    let (values, errors) = evaluate(&text);
    values.iter().for_each(|(key, value)| println!("{key} = {value}"));
    errors.iter().for_each(|error| eprint!("{}", report(&text, error)));
    if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[test]
fn reports_the_errors_of_both_grammars_at_their_places_in_the_file() {
    let text = "a = \"1 + 2\"\nb = \"(3\";\nc = \"4 / (1 - 1)\";";
    let (values, errors) = evaluate(text);
    assert_eq!(values, [("a", 3.0)]);
    let reports: Vec<String> = errors.iter().map(|error| report(text, error)).collect();
    assert!(reports[0].contains("settings:2:1") && reports[0].contains(r#"";" is missing"#));
    assert!(reports[1].contains("settings:2:8") && reports[1].contains("never closed"));
    assert!(reports[2].contains("settings:3:10") && reports[2].contains("division by zero"));
}
