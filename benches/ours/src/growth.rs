//! Grammars and inputs on which a general parser is apt to take more than linear time.

use pwd_parser::{ErrorKind, grammar};

use crate::json::JsonParser;

/// A way to use a grammar.
#[derive(Clone, Copy, PartialEq)]
pub enum Call {
    Recognize,
    Parse,
    /// `forest`, then `count`.
    Count,
    Recover,
}

impl Call {
    pub fn name(self) -> &'static str {
        match self {
            Call::Recognize => "recognize",
            Call::Parse => "parse",
            Call::Count => "count",
            Call::Recover => "recover",
        }
    }
}

/// A grammar, with an input of any length.
pub struct Shape {
    pub name: &'static str,
    pub description: &'static str,
    pub calls: &'static [Call],
    /// The two lengths to compare, in tokens.
    pub sizes: [usize; 2],
    pub text: fn(tokens: usize) -> String,
    /// Panics if the outcome is wrong.
    pub run: fn(Call, &str),
    /// The steps that this thread's last run took in forks, for `tests/limits`.
    pub graph_steps: fn() -> u64,
}

/// A shape whose rule `s` counts the `a`s or `x`s of a text that has one reading.
macro_rules! linear {
    ($name:literal, $description:literal, $grammar:ident, $text:expr) => {
        Shape {
            name: $name,
            description: $description,
            calls: &[Call::Recognize, Call::Parse, Call::Count],
            sizes: [100_000, 1_000_000],
            text: $text,
            graph_steps: || {
                let counts = $grammar::s().statistics();
                counts.graph_steps + counts.scout_steps
            },
            run: |call, text| {
                let mut entry = $grammar::s().max_depth(usize::MAX);
                match call {
                    Call::Parse => assert_eq!(entry.parse(text).unwrap(), count_letters(text)),
                    Call::Count => assert_eq!(entry.forest(text).unwrap().count().to_string(), "1"),
                    _ => entry.recognize(text).unwrap(),
                }
            },
        }
    };
}

/// A shape in which every way to bracket the `a`s is a reading.
macro_rules! cubic {
    ($name:literal, $description:literal, $grammar:ident) => {
        Shape {
            name: $name,
            description: $description,
            calls: &[Call::Recognize, Call::Parse, Call::Count],
            sizes: [100, 200],
            text: |tokens| "a".repeat(tokens),
            graph_steps: || {
                let counts = $grammar::s().statistics();
                counts.graph_steps + counts.scout_steps
            },
            run: |call, text| {
                let mut entry = $grammar::s();
                match call {
                    Call::Parse => {
                        assert_eq!(entry.parse(text).unwrap_err().kind(), ErrorKind::Ambiguous);
                    }
                    Call::Count => {
                        let digits = entry.forest(text).unwrap().count().to_string().len();
                        assert!(digits > text.len() / 2, "too few trees");
                    }
                    _ => entry.recognize(text).unwrap(),
                }
            },
        }
    };
}

const fn broken_json(
    name: &'static str,
    description: &'static str,
    text: fn(usize) -> String,
) -> Shape {
    let run = |_, text: &str| assert!(!JsonParser::value().recover(text).1.is_empty());
    let graph_steps = || JsonParser::value().statistics().graph_steps;
    let sizes = [100_000, 1_000_000];
    Shape { name, description, calls: &[Call::Recover], sizes, text, run, graph_steps }
}

pub const SHAPES: &[Shape] = &[
    linear!("left", "left recursion", Left, |n| "a ".repeat(n)),
    linear!("right", "right recursion", Right, |n| "a ".repeat(n)),
    linear!("leo", "right recursion, two tokens of look-ahead", Leo, |n| "a,".repeat(n / 2) + "."),
    linear!("follow", "right recursion, misleading follow set", Follow, |n| "a ".repeat(n) + "."),
    linear!("nest", "deep nesting", Nest, |n| "(".repeat(n / 2) + "a" + &")".repeat(n / 2)),
    linear!("forks", "a short fork at every depth", Forks, |n| {
        "a,(".repeat(n / 4) + "." + &")".repeat(n / 4)
    }),
    linear!("long-fork", "one fork that lasts to the last token", LongFork, |n| {
        "a ".repeat(n) + "!"
    }),
    linear!("back-up", "a lexer that backs up everywhere", BackUp, |n| "x".repeat(n)),
    broken_json("stray", "JSON in which no token fits", |n| "]:}".repeat(n / 3)),
    broken_json("commas", "a JSON array with no commas, up to the limit on errors", |n| {
        format!("[{}]", "1 ".repeat(n))
    }),
    cubic!("pairs", r#"`s = s s \| "a"`"#, Pairs),
    cubic!("triples", r#"`s = s s s \| s s \| "a"`"#, Triples),
];

/// Finds a shape and one of its calls by their names, as in `leo/parse`.
pub fn find(name: &str) -> Option<(&'static Shape, Call)> {
    let (shape, call) = name.split_once('/')?;
    let shape = SHAPES.iter().find(|candidate| candidate.name == shape)?;
    Some((shape, *shape.calls.iter().find(|candidate| candidate.name() == call)?))
}

fn count_letters(text: &str) -> usize {
    text.bytes().filter(u8::is_ascii_alphabetic).count()
}

grammar! {
    grammar Left;
    skip = " ";
    s: usize = n:s "a" { n + 1 } | "a" { 1 };
}

grammar! {
    grammar Right;
    skip = " ";
    s: usize = "a" n:s { n + 1 } | "a" { 1 };
}

grammar! {
    grammar Leo;
    skip = " ";
    s: usize = list "," ".";
    list: usize = "a" "," n:list { n + 1 } | "a" { 1 };
}

grammar! {
    /// An `a` can follow `list`, though not in the input that is measured.
    grammar Follow;
    skip = " ";
    s: usize = list "." | "(" list "a" ")";
    list: usize = "a" n:list { n + 1 } | "a" { 1 };
}

grammar! {
    grammar Nest;
    skip = " ";
    s: usize = "(" s ")" | "a" { 1 };
}

grammar! {
    grammar Forks;
    skip = " ";
    s: usize = round "," "(" n:s ")" { n + 1 } | square "," "[" n:s "]" { n + 1 } | "." { 0 };
    round = "a";
    square = "a";
}

grammar! {
    grammar LongFork;
    skip = " ";
    s: usize = said "." | shouted "!";
    said: usize = n:said "a" { n + 1 } | "a" { 1 };
    shouted: usize = n:shouted "a" { n + 1 } | "a" { 1 };
}

grammar! {
    grammar BackUp;
    token run = r"x+y";
    s: usize = n:s "x" { n + 1 } | n:s run { n } | "" { 0 };
}

grammar! {
    grammar Pairs;
    #[allow(missing_associativity)]
    s = s s | "a";
}

grammar! {
    grammar Triples;
    #[allow(missing_associativity)]
    s = s s s | s s | "a";
}
