//! What rules and patterns share: literals, regular expressions, ranges and repetition bounds.

use super::cursor::{Cursor, Read, fail};
use crate::limits;
use crate::syntax::{Case, Terminal};
use proc_macro2::{Delimiter, TokenTree};
use syn::Lit;

/// How often something repeats, at least and at most.
pub(super) type Bounds = (u32, Option<u32>);

pub(super) fn literal(cursor: &mut Cursor) -> Option<Lit> {
    let TokenTree::Literal(literal) = cursor.peek(0)? else { return None };
    cursor.at += 1;
    Some(Lit::new(literal.clone()))
}

/// `"text"`, `"text"i`, `r"regex"`, `'c'` or `'a'..='z'`
pub(super) fn terminal(cursor: &mut Cursor) -> Read<Terminal> {
    let place = cursor.here();
    let terminal = match literal(cursor) {
        Some(Lit::Str(text)) if text.token().to_string().starts_with('r') => {
            if !text.suffix().is_empty() {
                let help = "to match in any letter case, begin it with `(?i)`";
                return fail(place, "a regular expression takes no suffix", help);
            }
            // rustc does the same to a source file, so a loaded grammar agrees with the macro.
            Terminal::Regex(text.value().replace("\r\n", "\n"))
        }
        Some(Lit::Str(text)) => with_case(cursor, text.value(), text.suffix())?,
        Some(Lit::Char(first)) if cursor.is("..") => return range(cursor, &first),
        Some(Lit::Char(only)) => with_case(cursor, only.value().into(), only.suffix())?,
        Some(Lit::ByteStr(bytes)) if bytes.token().to_string().starts_with("br") => {
            let help = "write a pattern as `r\"(?-u)\\xff\"`, and bytes as `b\"\\xff\"`";
            return fail(place, "a raw byte string is neither a pattern nor a literal", help);
        }
        Some(Lit::ByteStr(bytes)) => of_bytes(cursor, &bytes.value(), bytes.suffix())?,
        Some(Lit::Byte(first)) if cursor.is("..") => return byte_range(cursor, &first),
        Some(Lit::Byte(only)) => of_bytes(cursor, &[only.value()], only.suffix())?,
        Some(Lit::Int(_) | Lit::Float(_)) => {
            let help = "to match digits, put them in quotes; to repeat an item, write `x[4]`";
            return fail(place, "a number does not match anything", help);
        }
        _ => {
            let help = "write a string, a character or a byte string";
            return fail(place, "this kind of literal does not match anything", help);
        }
    };
    if cursor.is("..") {
        return fail(place, "a range goes between two characters", "write it as `'a'..='z'`");
    }
    Ok(terminal)
}

fn with_case(cursor: &Cursor, text: String, suffix: &str) -> Read<Terminal> {
    match suffix {
        "" => Ok(Terminal::Literal { text, case: Case::Exact }),
        "i" => Ok(Terminal::Literal { text, case: Case::Any }),
        _ => fail(
            cursor.place_since(cursor.at - 1),
            format!("unknown suffix `{suffix}` on a literal"),
            "the only suffix is `i`, for any letter case; put a space before a name that follows",
        ),
    }
}

fn of_bytes(cursor: &Cursor, bytes: &[u8], suffix: &str) -> Read<Terminal> {
    match Terminal::of_bytes(bytes) {
        Terminal::Literal { text, case: Case::Exact } => with_case(cursor, text, suffix),
        terminal if suffix.is_empty() => Ok(terminal),
        _ => {
            let help = "for any letter case, write a pattern that begins with `(?i-u)`";
            fail(cursor.place_since(cursor.at - 1), "bytes past ASCII take no suffix", help)
        }
    }
}

fn byte_range(cursor: &mut Cursor, first: &syn::LitByte) -> Read<Terminal> {
    let start = cursor.at - 1;
    let help =
        "a range of bytes includes its end, and has the lower byte first: `b'\\x80'..=b'\\xff'`";
    if !cursor.eat("..=") {
        return cursor.expected("`..=`", help);
    }
    let before = cursor.clone();
    match literal(cursor) {
        Some(Lit::Byte(last)) if !first.suffix().is_empty() || !last.suffix().is_empty() => {
            fail(cursor.place_since(start), "a range takes no suffix", help)
        }
        Some(Lit::Byte(last)) if first.value() > last.value() => {
            fail(cursor.place_since(start), "this range is empty", help)
        }
        Some(Lit::Byte(last)) => Ok(Terminal::of_byte_range(first.value(), last.value())),
        _ => before.expected("a byte", help),
    }
}

fn range(cursor: &mut Cursor, first: &syn::LitChar) -> Read<Terminal> {
    let start = cursor.at - 1;
    let help = "a range of characters includes its end: `'a'..='z'`";
    if !cursor.eat("..=") {
        return cursor.expected("`..=`", help);
    }
    let before = cursor.clone();
    let Some(Lit::Char(last)) = literal(cursor) else {
        return before.expected("a character", help);
    };
    let place = cursor.place_since(start);
    if !first.suffix().is_empty() || !last.suffix().is_empty() {
        return fail(
            place,
            "a range takes no suffix",
            "for any letter case, write `r\"(?i)[a-z]\"`",
        );
    }
    let (first, last) = (first.value(), last.value());
    if first > last {
        let help = format!("put the lower character first: `{last:?}..={first:?}`");
        return fail(place, "this range is empty", help);
    }
    Ok(Terminal::Range(first, last))
}

/// The suffix `*`, `+` or `[..]`, if one comes next.
pub(super) fn repetition(cursor: &mut Cursor) -> Read<Option<Bounds>> {
    if cursor.eat("*") {
        return Ok(Some((0, None)));
    }
    if cursor.eat("+") {
        return Ok(Some((1, None)));
    }
    let Some(group) = cursor.eat_group(Delimiter::Bracket) else { return Ok(None) };
    let (min, max) = cursor.inside(group, bounds)?;
    match max {
        Some(max) if max < min => {
            let message = format!("nothing repeats at least {min} times and at most {max}");
            fail(
                group.span().into(),
                message,
                format!("put the lower bound first: `[{max}..={min}]`"),
            )
        }
        _ => Ok(Some((min, max))),
    }
}

const BOUNDS_HELP: &str = "a repetition is `x[4]`, `x[1..=3]` or `x[2..]`; an option is `x?`, \
                           and a class of characters is `r\"[a-z]\"`";

fn bounds(cursor: &mut Cursor) -> Read<Bounds> {
    let min = if cursor.is("..") { 0 } else { count(cursor)? };
    let max = if cursor.eat("..=") {
        Some(count(cursor)?)
    } else if !cursor.eat("..") {
        Some(min)
    } else if cursor.is_done() {
        None
    } else {
        let last = count(cursor)?.saturating_sub(1);
        let help = format!("say which is the last count allowed: `[{min}..={last}]`");
        return fail(cursor.place_since(0), "the upper bound of a repetition needs `..=`", help);
    };
    cursor.finish(BOUNDS_HELP)?;
    Ok((min, max))
}

const INTEGER_SUFFIXES: [&str; 13] =
    ["", "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

fn count(cursor: &mut Cursor) -> Read<u32> {
    let before = cursor.clone();
    let number = match literal(cursor) {
        Some(Lit::Int(number)) if INTEGER_SUFFIXES.contains(&number.suffix()) => number,
        _ => return before.expected("a number of repetitions", BOUNDS_HELP),
    };
    match number.base10_parse() {
        Ok(count) if count <= limits::REPETITION => Ok(count),
        _ => fail(
            before.here(),
            format!("a bound must be from 0 to the limit of {}", limits::REPETITION),
            "repeat with `*` or `+`, and check the count in an action",
        ),
    }
}
