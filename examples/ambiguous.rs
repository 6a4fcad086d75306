//! All the readings of an English sentence.
//!
//! `cargo run --example ambiguous`, or with a sentence of your own:
//! `cargo run --example ambiguous -- "the man saw a dog in the park"`. With `--dot` first, it prints
//! the forest for Graphviz instead.

use pwd_parser::{Error, grammar};
use std::process::ExitCode;

const SAMPLE: &str = "I saw the man on the hill with a telescope";
const MOST_SHOWN: usize = 20;

grammar! {
    /// Each value is its phrase, with brackets round all that a preposition describes.
    grammar English;

    skip = r"\s+";

    pub sentence: String = who:noun_phrase what:verb_phrase "."? { format!("{who} {what}") };

    noun_phrase: String =
        | words:$(pronoun | article noun) { words.to_owned() }
        | thing:noun_phrase detail:detail { format!("[{thing} {detail}]") };

    verb_phrase: String =
        | verb:$verb object:noun_phrase { format!("{verb} {object}") }
        | deed:verb_phrase detail:detail { format!("[{deed} {detail}]") };

    detail: String = how:$preposition what:noun_phrase { format!("{how} {what}") };

    pronoun = "I"i | "she"i | "we"i;
    article = "the"i | "a"i;
    noun = "man" | "dog" | "hill" | "park" | "telescope" | "saw";
    verb = "saw" | "fed" | "found";
    preposition = "on" | "in" | "with" | "near";
}

fn show_readings(text: &str) -> Result<(), Error> {
    let forest = English::sentence().forest(text)?;
    println!("{text}\nReadings: {}\n", forest.count());
    for reading in forest.values().take(MOST_SHOWN) {
        println!("  {}", reading?);
    }
    println!("\nOne of the trees, at random:\n\n  {}", forest.sample(1));
    if let Err(error) = English::sentence().parse(text) {
        print!("\n`parse` does not choose among them:\n\n{}", error.render("sentence", text));
    }
    Ok(())
}

fn main() -> ExitCode {
    let mut words = std::env::args().skip(1).peekable();
    let draws = words.next_if_eq("--dot").is_some();
    let text = words.reduce(|text, word| text + " " + &word).unwrap_or_else(|| SAMPLE.into());
    let outcome = if draws {
        English::sentence().forest(&text).map(|forest| print!("{}", forest.to_dot()))
    } else {
        show_readings(&text)
    };
    if let Err(error) = outcome {
        eprint!("{}", error.render("sentence", &text));
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
