//! winnow over bytes, with the error type that holds nothing.

use winnow::combinator::{
    alt, delimited, dispatch, fail, opt, peek, preceded, separated, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_while};
use workloads::Json;

type Res<T> = Result<T, EmptyError>;

fn as_str(bytes: &[u8]) -> &str {
    // SAFETY: the input is a `str`, and every slice passed here is cut next to ASCII bytes.
    unsafe { std::str::from_utf8_unchecked(bytes) }
}

fn ws(i: &mut &[u8]) -> Res<()> {
    take_while(0.., (b' ', b'\n', b'\t', b'\r')).void().parse_next(i)
}

fn digits(i: &mut &[u8]) -> Res<()> {
    take_while(1.., b'0'..=b'9').void().parse_next(i)
}

fn number(i: &mut &[u8]) -> Res<f64> {
    let exponent = (one_of((b'e', b'E')), opt(one_of((b'+', b'-'))), digits);
    (opt(b'-'), alt((b'0'.void(), digits)), opt((b'.', digits)), opt(exponent))
        .take()
        .map(|n| as_str(n).parse().unwrap())
        .parse_next(i)
}

fn contents(i: &mut &[u8]) -> Res<()> {
    loop {
        take_while(0.., |c| c >= 0x20 && c != b'"' && c != b'\\').parse_next(i)?;
        if opt(b'\\').parse_next(i)?.is_none() {
            return Ok(());
        }
        let unicode = (b'u', take_while(4, |c: u8| c.is_ascii_hexdigit()));
        alt((one_of(b"\"\\/bfnrt").void(), unicode.void())).parse_next(i)?;
    }
}

fn string<'a>(i: &mut &'a [u8]) -> Res<&'a str> {
    delimited(b'"', contents.take(), b'"').map(as_str).parse_next(i)
}

fn member<'a>(i: &mut &'a [u8]) -> Res<(&'a str, Json<'a>)> {
    (terminated(string, (ws, b':', ws)), value).parse_next(i)
}

fn value<'a>(i: &mut &'a [u8]) -> Res<Json<'a>> {
    let bare = dispatch! { peek(any);
        b'"' => string.map(Json::String),
        b'-' | b'0'..=b'9' => number.map(Json::Number),
        b'[' => delimited((b'[', ws), separated(0.., value, (b',', ws)), b']').map(Json::Array),
        b'{' => delimited((b'{', ws), separated(0.., member, (b',', ws)), b'}').map(Json::Object),
        b'n' => b"null".map(|_| Json::Null),
        b't' => b"true".map(|_| Json::Bool(true)),
        b'f' => b"false".map(|_| Json::Bool(false)),
        _ => fail,
    };
    terminated(bare, ws).parse_next(i)
}

pub fn parse(text: &str) -> Result<Json<'_>, String> {
    preceded(ws, value).parse(text.as_bytes()).map_err(|e| format!("error at byte {}", e.offset()))
}
