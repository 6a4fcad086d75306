//! The value of a Rust literal, from its spelling. The tests hold it against `syn`.

use std::str::Chars;

#[derive(Debug, PartialEq)]
pub(super) struct Literal {
    pub value: Value,
    /// Empty, but for a string or a character.
    pub suffix: String,
}

#[derive(Debug, PartialEq)]
pub(super) enum Value {
    String(String),
    RawString(String),
    Character(char),
    /// `None` if it is negative or too large.
    Integer(Option<u32>),
    Float,
    /// Bytes, a C string, or a literal that rustc has refused already.
    Other,
}

impl Literal {
    pub fn new(spelling: &str) -> Self {
        // rustc does the same to a source file, so a loaded grammar agrees with the macro.
        let spelling = spelling.replace("\r\n", "\n");
        let (value, suffix) = read(&spelling).unwrap_or((Value::Other, ""));
        Self { value, suffix: suffix.to_owned() }
    }
}

fn read(spelling: &str) -> Option<(Value, &str)> {
    match spelling.as_bytes().first()? {
        b'"' => {
            let (text, suffix) = between(spelling, '"')?;
            Some((Value::String(unescape(text)?), suffix))
        }
        b'r' => {
            let (text, rest) = between(spelling, '"')?;
            Some((Value::RawString(text.to_owned()), rest.trim_start_matches('#')))
        }
        b'\'' => {
            let (text, suffix) = between(spelling, '\'')?;
            Some((Value::Character(unescape(text)?.parse().ok()?), suffix))
        }
        b'-' | b'0'..=b'9' => Some((number(spelling), "")),
        _ => None,
    }
}

/// What lies between the first `quote` and the last, and what follows.
fn between(spelling: &str, quote: char) -> Option<(&str, &str)> {
    spelling.split_once(quote)?.1.rsplit_once(quote)
}

fn unescape(written: &str) -> Option<String> {
    let (mut text, mut rest) = (String::new(), written.chars());
    while let Some(next) = rest.next() {
        if next != '\\' {
            text.push(next);
        } else if rest.as_str().starts_with('\n') {
            rest = rest.as_str().trim_start_matches([' ', '\t', '\n', '\r']).chars();
        } else {
            text.push(escape(&mut rest)?);
        }
    }
    Some(text)
}

/// Reads what follows a backslash.
fn escape(rest: &mut Chars) -> Option<char> {
    let (digits, after) = match rest.next()? {
        'n' => return Some('\n'),
        'r' => return Some('\r'),
        't' => return Some('\t'),
        '0' => return Some('\0'),
        'x' => rest.as_str().split_at_checked(2)?,
        'u' => rest.as_str().strip_prefix('{')?.split_once('}')?,
        itself => return Some(itself),
    };
    *rest = after.chars();
    char::from_u32(leading_digits(digits, 16).0?)
}

fn number(spelling: &str) -> Value {
    let unsigned = spelling.trim_start_matches('-');
    let (radix, digits) = match unsigned.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, unsigned),
    };
    match leading_digits(digits, radix) {
        (_, Some('.' | 'e' | 'E')) if radix == 10 => Value::Float,
        (value, _) => Value::Integer(value.filter(|_| unsigned == spelling)),
    }
}

/// The number that `text` begins with, unless it is too large, and the character after it.
fn leading_digits(text: &str, radix: u32) -> (Option<u32>, Option<char>) {
    let mut value = Some(0_u32);
    for character in text.chars() {
        match character.to_digit(radix) {
            Some(digit) => value = value.and_then(|it| it.checked_mul(radix)?.checked_add(digit)),
            None if character == '_' => {}
            None => return (value, Some(character)),
        }
    }
    (value, None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use syn::Lit;

    fn by_syn(token: proc_macro2::Literal) -> Literal {
        let is_raw = token.to_string().starts_with('r');
        let literal = Lit::new(token);
        let value = match &literal {
            Lit::Str(it) if is_raw => Value::RawString(it.value().replace("\r\n", "\n")),
            Lit::Str(it) => Value::String(it.value()),
            Lit::Char(it) => Value::Character(it.value()),
            Lit::Int(it) => Value::Integer(it.base10_parse().ok()),
            Lit::Float(_) => Value::Float,
            _ => Value::Other,
        };
        let has_suffix = matches!(literal, Lit::Str(_) | Lit::Char(_));
        Literal { value, suffix: if has_suffix { literal.suffix() } else { "" }.to_owned() }
    }

    /// Compares all of `rounds` random spellings that are literals, and counts them.
    fn compare(frames: &[(&str, &str)], pieces: &[&str], rounds: usize) -> usize {
        let mut random = fastrand::Rng::with_seed(1);
        let mut compared = 0;
        for _ in 0..rounds {
            let (open, close) = frames[random.usize(..frames.len())];
            let length = random.usize(..5);
            let inside: String =
                (0..length).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let spelling = format!("{open}{inside}{close}");
            if let Ok(token) = spelling.parse() {
                assert_eq!(Literal::new(&spelling), by_syn(token), "{spelling:?}");
                compared += 1;
            }
        }
        compared
    }

    #[test]
    fn strings_and_characters_agree_with_syn() {
        #[rustfmt::skip]
        let frames = [
            ("\"", "\""), ("\"", "\"i"), ("r\"", "\""), ("r##\"", "\"##x"), ("'", "'"), ("'", "'i"),
            ("b\"", "\""), ("b'", "'"), ("br\"", "\""), ("c\"", "\""),
        ];
        #[rustfmt::skip]
        let pieces = [
            "a", "é", " ", "\t", "\n", "\r\n", "\"", "'", "#", "}", "\\", "\\\\", "\\n", "\\r", "\\t",
            "\\0", "\\x7f", "\\u{1_F600}", "\\u{a}", "\\\"", "\\'", "\\\n", "\\\r\n", "\u{a0}",
        ];
        assert!(compare(&frames, &pieces, 50_000) > 20_000);
    }

    #[test]
    fn numbers_agree_with_syn() {
        let frames = [("1", ""), ("-1", ""), ("0x", ""), ("0o", "u8"), ("0b", ""), ("0", "usize")];
        let pieces = ["0", "1", "7", "_", "99999", "e3", ".5"];
        assert!(compare(&frames, &pieces, 5_000) > 2_000);
    }
}
