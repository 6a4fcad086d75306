//! Reads what a token may have besides its pattern: `nested`, `before` and `if`.

use super::cursor::{Cursor, Read, fail, name_of};
use super::{pattern, rust, terminal};
use crate::syntax::{Case, Lookahead, Overlap, Pattern, PatternKind, Terminal};
use proc_macro2::TokenTree;

const NESTED: &str =
    "`nested` takes two plain literals, and is the whole pattern: `nested \"/*\" \"*/\"`";

/// The names that `token` declares anywhere in `tokens`: a token may be named before its declaration.
pub(super) fn token_names(tokens: &[TokenTree]) -> Vec<String> {
    let declared = tokens.windows(2).filter_map(|pair| match pair {
        [TokenTree::Ident(word), TokenTree::Ident(name)] if word == "token" => Some(name_of(name)),
        _ => None,
    });
    declared.map(|name| name.text).collect()
}

/// Whether a `before`, a `not before` or an `if` comes next, which ends a pattern.
pub(super) fn is_test(cursor: &Cursor) -> bool {
    cursor.is_unhidden(0, "before")
        || cursor.is_unhidden(0, "not") && cursor.is_unhidden(1, "before")
        || cursor.is_unhidden(0, "if")
}

/// Whether `nested` and a literal come next.
pub(super) fn is_nested(cursor: &Cursor) -> bool {
    cursor.is_unhidden(0, "nested") && cursor.is_literal(1)
}

pub(super) fn misplaced_nested<T>(cursor: &Cursor) -> Read<T> {
    fail(cursor.here(), "`nested` cannot be a part of a pattern", NESTED)
}

/// Reads a token's pattern, and then its tests into `overlap`.
pub(super) fn pattern_and_tests(cursor: &mut Cursor, overlap: &mut Overlap) -> Read<Pattern> {
    let mut closing = None;
    let pattern = if is_nested(cursor) && cursor.eat_word("nested") {
        let (text, place) = (delimiter(cursor)?, cursor.place_since(cursor.at - 1));
        closing = Some(delimiter(cursor)?);
        if pattern::is_via(cursor) {
            return fail(
                cursor.here(),
                "`nested` finds the end itself, so it takes no `via`",
                "keep one of them",
            );
        }
        if !is_test(cursor) && (cursor.is_atom(0) || cursor.punct(0).is_some()) {
            return cursor.expected("`;`", NESTED);
        }
        Pattern {
            kind: PatternKind::Terminal(Terminal::Literal { text, case: Case::Exact }),
            place,
        }
    } else {
        pattern::pattern(cursor)?
    };
    overlap.closing = closing;
    while is_test(cursor) {
        let place = cursor.here();
        let (is_repeated, help) = if cursor.eat_word("if") {
            let help =
                "a guard is a Rust expression of `text` and the parameters: `if text.len() < 9`";
            let condition = rust::token_condition(cursor, help)?;
            (overlap.condition.replace(condition).is_some(), "join the two conditions with `&&`")
        } else {
            let negated = cursor.eat_word("not");
            cursor.eat_word("before");
            let lookahead = Lookahead { pattern: pattern::pattern(cursor)?, negated };
            (
                overlap.lookahead.replace(lookahead).is_some(),
                "join the two patterns with `|`, `&` or `-`",
            )
        };
        if is_repeated {
            return fail(place, "a token has one such test at most", help);
        }
    }
    Ok(pattern)
}

fn delimiter(cursor: &mut Cursor) -> Read<String> {
    let start = cursor.at;
    if !cursor.is_literal(0) {
        return cursor.expected("a literal", NESTED);
    }
    match terminal::terminal(cursor)? {
        Terminal::Literal { text, case: Case::Exact } if !text.is_empty() => Ok(text),
        _ => fail(cursor.place_since(start), "this cannot open or close a `nested`", NESTED),
    }
}
