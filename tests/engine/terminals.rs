//! The terminals that random grammars draw from, each with a reading that needs no regex engine.

/// Some characters, and whether the part repeats. No text fits a terminal's parts in two ways.
pub type Part = (&'static str, bool);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Literal,
    Pattern,
    /// A pattern with `- keywords`.
    Name,
    /// A pattern with `#[no_skip]`.
    NoSkip,
}

#[derive(Debug)]
pub struct Terminal {
    /// As a rule spells it, which is also its name in errors.
    pub name: &'static str,
    /// The pattern of its `token` declaration, if it has one.
    pub declaration: Option<&'static str>,
    pub kind: Kind,
    pub parts: &'static [Part],
}

const fn literal(name: &'static str, parts: &'static [Part]) -> Terminal {
    Terminal { name, declaration: None, kind: Kind::Literal, parts }
}

const fn pattern(name: &'static str, parts: &'static [Part]) -> Terminal {
    Terminal { name, declaration: None, kind: Kind::Pattern, parts }
}

const fn token(
    name: &'static str,
    pattern: &'static str,
    kind: Kind,
    parts: &'static [Part],
) -> Terminal {
    Terminal { name, declaration: Some(pattern), kind, parts }
}

const A: Part = ("a", false);
const B: Part = ("b", false);
const PLUS: Part = ("+", false);

/// For grammars with no lexer.
pub const CHARACTERS: &[Terminal] = &[
    literal(r#""a""#, &[A]),
    literal(r#""b""#, &[B]),
    literal(r#""é""#, &[("é", false)]),
    literal(r#""+""#, &[PLUS]),
    literal(r#""(""#, &[("(", false)]),
    literal(r#""ab""#, &[A, B]),
    literal(r#""aab""#, &[A, A, B]),
    pattern("'a'..='b'", &[("ab", false)]),
    pattern(r#"r"[bé]""#, &[("bé", false)]),
    pattern(r#"r"[ab]+""#, &[("ab", true)]),
    pattern(r#"r"a+b""#, &[("a", true), B]),
];

/// For grammars with a lexer. Tokens are declared in this order.
pub const TOKENS: &[Terminal] = &[
    literal(r#""(""#, &[("(", false)]),
    literal(r#""+""#, &[PLUS]),
    literal(r#""a""#, &[A]),
    literal(r#""b""#, &[B]),
    literal(r#""++""#, &[PLUS, PLUS]),
    literal(r#""ab""#, &[A, B]),
    token("long", r#"r"a+b""#, Kind::Pattern, &[("a", true), B]),
    token("name", r#"r"[abé]+" - keywords"#, Kind::Name, &[("abé", true)]),
    token("word", r#"r"[ab]+""#, Kind::Pattern, &[("ab", true)]),
    token("call", r#"r"\++\(""#, Kind::Pattern, &[("+", true), ("(", false)]),
    token("raw", r#"r"[ é]+""#, Kind::NoSkip, &[(" é", true)]),
];

/// All that inputs are made of.
pub const ALPHABET: &str = "abé+( ";

impl Terminal {
    /// The length of its longest match at the start of `text`.
    pub fn longest(&self, text: &str) -> Option<usize> {
        let mut ends = (1..=text.len()).rev().filter(|&end| text.is_char_boundary(end));
        ends.find(|&end| fits(self.parts, &text[..end], false))
    }

    /// Whether `text` is the start of a longer match.
    pub fn goes_on_after(&self, text: &str) -> bool {
        fits(self.parts, text, true)
    }

    /// A literal's text.
    pub fn text(&self) -> Option<&'static str> {
        (self.kind == Kind::Literal).then(|| self.name.trim_matches('"'))
    }

    pub fn is_word(&self) -> bool {
        self.text().is_some_and(|text| text.chars().all(char::is_alphabetic))
    }

    pub fn is_one_character(&self) -> bool {
        matches!(self.parts, [(_, false)])
    }
}

/// Whether `text` takes all of `parts`, or with `is_cut`, whether it leaves some.
fn fits(parts: &[Part], text: &str, is_cut: bool) -> bool {
    let Some(&(characters, repeats)) = parts.first() else { return text.is_empty() && !is_cut };
    match text.strip_prefix(|first| characters.contains(first)) {
        Some(rest) => fits(&parts[1..], rest, is_cut) || repeats && fits(parts, rest, is_cut),
        None => text.is_empty() && is_cut,
    }
}
