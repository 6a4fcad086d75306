//! Lexes by trying every token at every length, and compares with what a compiled grammar shifts.

use pwd_parser::grammar;

/// A bracket `[=[` is closed by `]=]`, with as many `=`.
fn closing(matched: &str, rest: &str) -> Option<usize> {
    rest.find(&matched.replace('[', "]")).map(|at| at + matched.len())
}

grammar! {
    grammar Tokens;
    skip = r"[ \n]+";
    skip = r"--[^\n]*";
    token name = r"[a-z]+" - keywords;
    token number = r"[0-9]+(\.[0-9]+)?";
    token long = r"\[=*\[" via closing;

    pub all: Vec<(&'static str, &'input str)> = one*;
    one: (&'static str, &'input str) =
        | t:("do" | "done" | "." | ".." | "-" | "[" | "]" | "=" | "==") { ("literal", t) }
        | t:name { ("name", t) }
        | t:number { ("number", t) }
        | t:long { ("long", t) };
}

const WORDS: [&str; 2] = ["do", "done"];
const SIGNS: [&str; 7] = [".", "..", "-", "[", "]", "=", "=="];

fn all(text: &str, is_allowed: impl Fn(char) -> bool) -> bool {
    !text.is_empty() && text.chars().all(is_allowed)
}

fn longest(text: &str, is_match: impl Fn(&str) -> bool) -> Option<usize> {
    (1..=text.len()).rev().find(|&length| text.get(..length).is_some_and(&is_match))
}

/// The kind and length of what begins `text`.
fn first(text: &str) -> Option<(&'static str, usize)> {
    let is_opening = |it: &str| it.len() > 1 && it == format!("[{}[", "=".repeat(it.len() - 2));
    if let Some(length) = text.starts_with('[').then(|| longest(text, is_opening)).flatten() {
        return Some(("long", length + closing(&text[..length], &text[length..])?));
    }
    let ends_word = |length: usize| !text[length..].starts_with(char::is_alphanumeric);
    let is_number = |it: &str| it.splitn(2, '.').all(|part| all(part, |c| c.is_ascii_digit()));
    let name = longest(text, |it| all(it, |c| c.is_ascii_lowercase()));
    let by_rank = [
        (
            "literal",
            longest(text, |it| SIGNS.contains(&it) || WORDS.contains(&it) && ends_word(it.len())),
        ),
        ("name", name.filter(|&length| !WORDS.contains(&&text[..length]))),
        ("number", longest(text, is_number)),
        ("skip", longest(text, |it| all(it, |c| c == ' ' || c == '\n'))),
        ("skip", longest(text, |it| it.starts_with("--") && !it.contains('\n'))),
    ];
    by_rank
        .into_iter()
        .rev()
        .filter_map(|(kind, length)| Some((kind, length?)))
        .max_by_key(|it| it.1)
}

fn tokens(mut text: &str) -> Option<Vec<(&'static str, &str)>> {
    let mut tokens = Vec::new();
    while !text.is_empty() {
        let (kind, length) = first(text)?;
        tokens.extend((kind != "skip").then_some((kind, &text[..length])));
        text = &text[length..];
    }
    Some(tokens)
}

#[test]
fn the_three_rules() {
    let pieces = ["do", "ne", "x", "1", ".", "-", "[", "[=[", "]", "]=]", "=", " ", "\n", "--é"];
    let mut accepted = 0;
    for text in crate::texts(&pieces, 1500) {
        let expected = tokens(&text);
        accepted += usize::from(expected.is_some());
        assert_eq!(Tokens::all().parse(&text).ok(), expected, "{text:?}");
    }
    assert!(accepted > 700, "only {accepted} texts were accepted");
}
