//! From the `regex` crate's syntax to patterns.

use super::Mistake;
use super::patterns::Patterns;
use crate::syntax::Case;
use pwd_core::bytes;
use pwd_core::table::PatternId;
use regex_syntax::hir::{self, Class, Hir, HirKind, Look};
use regex_syntax::{Error, ParserBuilder, ast};

pub(super) fn translate(source: &str, patterns: &mut Patterns) -> Result<PatternId, Mistake> {
    let mut parser = ParserBuilder::new().utf8(!patterns.is_bytes).build();
    let hir = parser.parse(source).map_err(|error| malformed(source, &error))?;
    pattern(&hir, patterns)
}

/// Recurses no deeper than the parser's own limit on nesting.
fn pattern(hir: &Hir, patterns: &mut Patterns) -> Result<PatternId, Mistake> {
    Ok(match hir.kind() {
        HirKind::Empty => patterns.sequence(Vec::new()),
        HirKind::Literal(literal) if patterns.is_bytes => {
            patterns.literal(&bytes::widen(&literal.0), Case::Bytes)
        }
        // For text the parser refuses all that could match anything but UTF-8, so a literal is
        // valid and a class of bytes is ASCII.
        HirKind::Literal(bytes) => {
            patterns.literal(&String::from_utf8_lossy(&bytes.0), Case::Exact)
        }
        HirKind::Class(Class::Bytes(class)) => {
            patterns.byte_class(class.iter().map(|it| (it.start(), it.end())))
        }
        HirKind::Class(Class::Unicode(class)) => patterns.class(class),
        HirKind::Look(look) => return Err(assertion(*look)),
        HirKind::Repetition(repetition) if !repetition.greedy => {
            return Err(Mistake::new(
                "a lazy quantifier has no meaning here, since the longest match always wins",
                r#"stop at the first terminator with `until`, as in `token comment = "/*" until "*/";`, or leave it out of the class, as in `<[^>]*>`"#,
            ));
        }
        HirKind::Repetition(repetition) => {
            let repeated = pattern(&repetition.sub, patterns)?;
            patterns.repeat(repeated, repetition.min, repetition.max)
        }
        HirKind::Capture(capture) => pattern(&capture.sub, patterns)?,
        HirKind::Concat(parts) => {
            let parts = each(parts, patterns)?;
            patterns.sequence(parts)
        }
        HirKind::Alternation(parts) => {
            let parts = each(parts, patterns)?;
            patterns.union(parts)
        }
    })
}

fn each(parts: &[Hir], patterns: &mut Patterns) -> Result<Vec<PatternId>, Mistake> {
    parts.iter().map(|part| pattern(part, patterns)).collect()
}

fn assertion(look: Look) -> Mistake {
    match look {
        Look::Start | Look::StartLF | Look::StartCRLF => Mistake::new(
            "a pattern cannot hold the anchor `^` or `\\A`",
            "leave it out, since a pattern always matches where it stands; `~` in a rule says that nothing is skipped before it, and `\\^` is the character",
        ),
        Look::End | Look::EndLF | Look::EndCRLF => Mistake::new(
            "a pattern cannot hold the anchor `$` or `\\z`",
            "write `eof` in a rule for the end of the input, `[^\\n]*` for the rest of a line, or `\\$` for the character",
        ),
        _ => Mistake::new(
            "a pattern cannot hold a word boundary such as `\\b`",
            r#"leave it out, since the longest match wins; write a keyword as a literal, such as `"let"`, which does not match before a letter, digit or `_`"#,
        ),
    }
}

fn malformed(source: &str, error: &Error) -> Mistake {
    let (cause, span, help) = match error {
        Error::Parse(error) => (error.kind().to_string(), error.span(), remedy(error.kind())),
        Error::Translate(error) if *error.kind() == hir::ErrorKind::InvalidUtf8 => {
            (error.kind().to_string(), error.span(), NEEDS_BYTES)
        }
        Error::Translate(error) => (error.kind().to_string(), error.span(), SYNTAX),
        _ => return Mistake::new(format!("bad regular expression: {error}"), SYNTAX),
    };
    let column = source.get(..span.start.offset).map_or(0, |before| before.chars().count()) + 1;
    let part = source.get(span.start.offset..span.end.offset).unwrap_or_default();
    let part: String = part.chars().take(40).collect();
    let part = if part.is_empty() { part } else { format!(" (`{part}`)") };
    Mistake::new(format!("bad regular expression: {cause}, at character {column}{part}"), help)
}

pub(super) const NEEDS_BYTES: &str =
    "to read bytes, put `#[bytes]` on the header; with no header, begin with `#![bytes]`";

const SYNTAX: &str = "a raw string is a regular expression in the syntax of the `regex` crate; to match text as it stands, write an ordinary string";

fn remedy(kind: &ast::ErrorKind) -> &'static str {
    use ast::ErrorKind::*;
    match kind {
        UnsupportedLookAround => {
            r#"write `!"x"` in a rule to look ahead, or `a - b` in a token to leave texts out"#
        }
        UnsupportedBackreference => {
            "to find a closer that repeats the opener, end the token with `via` and a function"
        }
        ClassUnclosed => "close it with `]`, or write `\\[` for the character",
        GroupUnclosed => "close it with `)`, or write `\\(` for the character",
        GroupUnopened => "open it with `(`, or write `\\)` for the character",
        RepetitionMissing => "put what is repeated before it, or a `\\` to match the character",
        RepetitionCountUnclosed | RepetitionCountDecimalEmpty => {
            "a count is `{2}`, `{2,}` or `{2,5}`; write `\\{` for the character"
        }
        ClassRangeInvalid | RepetitionCountInvalid => "put the lower end first",
        _ => SYNTAX,
    }
}
