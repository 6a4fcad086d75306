//! Grammars over someone else's tokens.

use pwd_parser::{ErrorKind, Span, Spanned, grammar};
use std::ops::Range;

/// Not `Clone`.
#[derive(Debug, PartialEq)]
enum Tok<'a> {
    Plus,
    Minus,
    Comma,
    Number(i64),
    Name(&'a str),
    Owned { text: String },
}

fn placed<T>(tokens: impl IntoIterator<Item = T>) -> impl Iterator<Item = (T, Range<usize>)> {
    tokens.into_iter().enumerate().map(|(index, token)| (token, 2 * index..2 * index + 1))
}

grammar! {
    grammar Foreign for Tok<'input>;
    token "+" = Tok::Plus;
    token "if" = Tok::Name("if");
    token comma = Tok::Comma;
    token sign: Tok<'input> = Tok::Plus | Tok::Minus;
    token small: u8 = Tok::Number(n) if *n < 256 => u8::try_from(n)?;
    token large: i64 = Tok::Number(n) => n;
    token name: &'input str = Tok::Name(name) => name;
    token owned: (String, Span) = Tok::Owned { text } => (text, span);

    pub sizes: Vec<&'static str> = (small { "small" } | large { "large" }) ++ "+";
    pub only_large: i64 = large;
    pub signed: (Tok<'input>, Spanned<u8>) = sign comma @small;
    pub keyword: ((), &'input str) = k:"if" n:name;
    pub struct Owned = owned;
    pub late: Vec<String> = texts:(t:owned { t.0 })* "+" | texts:(t:owned { t.0.repeat(2) })* comma;
}

#[test]
fn the_first_arm_that_matches_and_can_be_accepted_wins() {
    let tokens = [Tok::Number(1), Tok::Plus, Tok::Number(300)];
    assert_eq!(Foreign::sizes().parse_tokens(placed(tokens)).unwrap(), ["small", "large"]);
    assert_eq!(Foreign::only_large().parse_tokens(placed([Tok::Number(1)])).unwrap(), 1);
    let tokens = [Tok::Name("if"), Tok::Name("if")];
    assert_eq!(Foreign::keyword().parse_tokens(placed(tokens)).unwrap(), ((), "if"));
}

#[test]
fn a_body_owns_its_token() {
    let owned = |text: &str| Tok::Owned { text: text.to_owned() };
    let parsed = Foreign::owned().parse_tokens(placed([owned("a")])).unwrap();
    assert_eq!(parsed, Owned(("a".to_owned(), Span::from(0..1))));
    let tokens = [owned("a"), owned("b"), Tok::Comma];
    assert_eq!(Foreign::late().parse_tokens(placed(tokens)).unwrap(), ["aa", "bb"]);
    let signed = Foreign::signed().parse_tokens(placed([Tok::Minus, Tok::Comma, Tok::Number(2)]));
    assert_eq!(signed.unwrap(), (Tok::Minus, Spanned { value: 2, span: Span::from(4..5) }));
}

#[test]
fn a_failing_body_and_a_lexers_error_have_their_spans() {
    let error = Foreign::sizes().parse_tokens(placed([Tok::Number(-1)])).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, Span::from(0..1)));
    let error = Foreign::sizes().parse_tokens(placed([Ok(Tok::Number(1)), Err(())])).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, Span::from(2..3)));
}

#[test]
fn tokens_may_be_characters_or_strings() {
    grammar! {
        grammar Letters(base: u32) for char;
        token "-" = '-';
        token digit: u32 = c @ ('0'..='9' | 'a'..='f') => c.to_digit(base).ok_or("not a digit")?;
        pub digits: Vec<u32> = digit ++ "-";
    }
    grammar! {
        grammar Words for &str;
        token "or" = "or" | "||";
        token word: &'input str = word if word.len() > 1 => word;
        pub words: Vec<&'input str> = word ++ "or";
    }
    assert_eq!(Letters::digits(16).parse_tokens(placed("1-f".chars())).unwrap(), [1, 15]);
    assert_eq!(Words::words().parse_tokens(placed(["to", "||", "be"])).unwrap(), ["to", "be"]);
}
