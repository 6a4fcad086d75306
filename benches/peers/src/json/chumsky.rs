//! chumsky set up for speed: byte input, and the error type that holds nothing.

use chumsky::prelude::*;
use workloads::Json;

type In<'a> = &'a [u8];
type Extra<'a> = extra::Default;

fn class<'a>(test: impl Fn(u8) -> bool + Copy) -> impl Parser<'a, In<'a>, u8, Extra<'a>> + Copy {
    any().filter(move |c: &u8| test(*c))
}

fn sym<'a>(c: u8) -> impl Parser<'a, In<'a>, u8, Extra<'a>> + Copy {
    just(c)
}

fn parser<'a>(text: &'a str) -> impl Parser<'a, In<'a>, Json<'a>, Extra<'a>> {
    let slice = move |at: SimpleSpan| &text[at.into_range()];
    let ws = class(|c| matches!(c, b' ' | b'\n' | b'\t' | b'\r')).labelled("whitespace").repeated();
    let digits = class(|c| c.is_ascii_digit()).repeated().at_least(1);
    let exponent = class(|c| c == b'e' || c == b'E')
        .then(class(|c| c == b'+' || c == b'-').or_not())
        .then(digits);
    let number = sym(b'-')
        .or_not()
        .then(sym(b'0').ignored().or(digits))
        .then(sym(b'.').then(digits).or_not())
        .then(exponent.or_not())
        .to_span()
        .map(move |at| Json::Number(slice(at).parse().unwrap()))
        .labelled("number");
    let plain = class(|c| c >= 0x20 && c != b'"' && c != b'\\').repeated();
    let unicode = sym(b'u').ignore_then(class(|c| c.is_ascii_hexdigit()).repeated().exactly(4));
    let escape = sym(b'\\').then(class(|c| b"\"\\/bfnrt".contains(&c)).ignored().or(unicode));
    let string = plain
        .then(escape.then(plain).repeated())
        .to_span()
        .map(slice)
        .delimited_by(sym(b'"'), sym(b'"'))
        .labelled("string");
    let punct = move |c| sym(c).then(ws);

    ws.ignore_then(recursive(move |value| {
        let member = string.then_ignore(ws.then(punct(b':'))).then(value.clone());
        choice((
            string.map(Json::String),
            number,
            value
                .separated_by(punct(b','))
                .collect()
                .delimited_by(punct(b'['), sym(b']'))
                .map(Json::Array),
            member
                .separated_by(punct(b','))
                .collect()
                .delimited_by(punct(b'{'), sym(b'}'))
                .map(Json::Object),
            just(b"null").map(|_| Json::Null).labelled("null"),
            just(b"true").map(|_| Json::Bool(true)).labelled("true"),
            just(b"false").map(|_| Json::Bool(false)).labelled("false"),
        ))
        .then_ignore(ws)
    }))
}

pub fn parse(text: &str) -> Result<Json<'_>, String> {
    parser(text).parse(text.as_bytes()).into_result().map_err(|e| e[0].to_string())
}
