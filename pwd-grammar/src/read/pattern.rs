//! Reads the pattern of a `token`, a `skip` or `keywords`.

use super::cursor::{Cursor, Read};
use super::overlap;
use super::terminal::{repetition, terminal};
use crate::syntax::{Pattern, PatternKind};
use proc_macro2::Delimiter;

pub(super) const HELP: &str = "a pattern is made of literals, regular expressions and the names of \
                               tokens, with `?`, `*`, `+`, `until`, `&`, `-` and `|`";

pub(super) fn pattern(cursor: &mut Cursor) -> Read<Pattern> {
    cursor.eat("|");
    let start = cursor.at;
    let mut parts = vec![combination(cursor)?];
    while cursor.eat("|") {
        parts.push(combination(cursor)?);
    }
    Ok(joined(cursor, start, parts, PatternKind::Union))
}

/// Whether `via` and a path come next. Anywhere else `via` is a name.
pub(super) fn is_via(cursor: &Cursor) -> bool {
    let is_path = cursor.ident(1).is_some()
        || matches!(cursor.punct(1), Some(':' | '<'))
        || cursor.group(1, Delimiter::None).is_some();
    cursor.is_word("via") && is_path
}

fn joined(
    cursor: &Cursor,
    start: usize,
    parts: Vec<Pattern>,
    join: fn(Vec<Pattern>) -> PatternKind,
) -> Pattern {
    match <[Pattern; 1]>::try_from(parts) {
        Ok([only]) => only,
        Err(parts) => Pattern { kind: join(parts), place: cursor.place_since(start) },
    }
}

/// A chain of `&` and `-`.
fn combination(cursor: &mut Cursor) -> Read<Pattern> {
    let start = cursor.at;
    let mut left = sequence(cursor)?;
    loop {
        let kind = if cursor.eat("&") {
            PatternKind::Both(Box::new(left), Box::new(sequence(cursor)?))
        } else if !cursor.is("->") && cursor.eat("-") {
            PatternKind::Except(Box::new(left), Box::new(sequence(cursor)?))
        } else {
            return Ok(left);
        };
        left = wrapped(cursor, start, kind)?;
    }
}

fn sequence(cursor: &mut Cursor) -> Read<Pattern> {
    let start = cursor.at;
    let mut parts = vec![suffixed(cursor)?];
    while cursor.is_atom(0) && !is_via(cursor) && !overlap::is_test(cursor) {
        parts.push(suffixed(cursor)?);
    }
    Ok(joined(cursor, start, parts, PatternKind::Sequence))
}

fn suffixed(cursor: &mut Cursor) -> Read<Pattern> {
    let start = cursor.at;
    let mut pattern = atom(cursor)?;
    loop {
        let bounds = if cursor.eat("?") { Some((0, Some(1))) } else { repetition(cursor)? };
        let Some((min, max)) = bounds else { return Ok(pattern) };
        let kind = PatternKind::Repeat { pattern: Box::new(pattern), min, max };
        pattern = wrapped(cursor, start, kind)?;
    }
}

fn wrapped(cursor: &Cursor, start: usize, kind: PatternKind) -> Read<Pattern> {
    let pattern = Pattern { kind, place: cursor.place_since(start) };
    cursor.make_room(height(&pattern))?;
    Ok(pattern)
}

fn height(pattern: &Pattern) -> usize {
    pattern.children().into_iter().map(|child| height(child) + 1).max().unwrap_or(0)
}

fn atom(cursor: &mut Cursor) -> Read<Pattern> {
    let start = cursor.at;
    let group = cursor.eat_group(Delimiter::Parenthesis);
    if let Some(group) = group.or_else(|| cursor.eat_group(Delimiter::None)) {
        return cursor.inside(group, |inside| {
            let pattern = inside.nested(pattern)?;
            inside.finish(HELP).map(|()| pattern)
        });
    }
    if overlap::is_nested(cursor) {
        return overlap::misplaced_nested(cursor);
    }
    let kind = if cursor.is_literal(0) {
        PatternKind::Terminal(terminal(cursor)?)
    } else if cursor.punct(1) == Some('<') && cursor.eat_word("lazy") {
        PatternKind::Lazy(Box::new(cursor.nested(lazy_operand)?))
    } else if cursor.is_atom(1) && cursor.eat_word("until") {
        PatternKind::Until(Box::new(cursor.nested(atom)?))
    } else {
        PatternKind::Reference(cursor.path("a pattern", HELP)?)
    };
    Ok(Pattern { kind, place: cursor.place_since(start) })
}

/// `<x*>`
fn lazy_operand(cursor: &mut Cursor) -> Read<Pattern> {
    let help = "write `lazy<x*>`, `lazy<x+>` or `lazy<x?>`";
    cursor.eat("<");
    let repetition = suffixed(cursor)?;
    if !matches!(repetition.kind, PatternKind::Repeat { .. }) {
        return super::cursor::fail(
            repetition.place,
            "`lazy` takes an option or a repetition",
            help,
        );
    }
    if cursor.eat(">") { Ok(repetition) } else { cursor.expected("`>`", help) }
}
