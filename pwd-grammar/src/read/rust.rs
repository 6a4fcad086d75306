//! Finds where the Rust in a grammar ends: types, paths, visibilities and match arms.
//!
//! Expressions and patterns stay as tokens, for rustc to judge at their own spans.

use super::cursor::{Cursor, Read, fail};
use super::types;
use crate::limits;
use crate::syntax::TokenBody;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Passes tokens up to the first place outside `<..>` where `stop` holds.
pub(super) fn pass_until(cursor: &mut Cursor, stop: impl Fn(&Cursor) -> bool) {
    let mut open = 0_usize;
    while !cursor.is_done() && (open > 0 || !stop(cursor)) {
        if cursor.eat("->") {
            continue;
        }
        match cursor.punct(0) {
            Some('<') => open += 1,
            Some('>') => open = open.saturating_sub(1),
            _ => {}
        }
        cursor.at += 1;
    }
}

/// Fails unless `read` takes just the tokens passed since `start`.
pub(super) fn check_since(
    cursor: &Cursor,
    start: usize,
    read: &mut dyn FnMut(&mut Cursor) -> Option<()>,
    what: &str,
    help: &str,
) -> Read<()> {
    let place = cursor.place_since(start);
    if is_too_large(cursor.since(start)) {
        let message = format!("this is longer than the limit of {} tokens", limits::TYPE_TOKENS);
        return fail(place, message, "name a part of it with a `type` alias");
    }
    match types::whole(cursor.since(start), read) {
        Some(()) => Ok(()),
        None if start == cursor.at => cursor.expected(what, help),
        None => fail(place, format!("this is not {what}"), help),
    }
}

fn is_too_large(tokens: &[TokenTree]) -> bool {
    let mut pending: Vec<TokenTree> =
        tokens.iter().take(limits::TYPE_TOKENS + 1).cloned().collect();
    for _ in 0..=limits::TYPE_TOKENS {
        match pending.pop() {
            Some(TokenTree::Group(group)) => pending.extend(group.stream()),
            Some(_) => {}
            None => return false,
        }
    }
    true
}

/// A type that ends where `stop` holds.
pub(super) fn type_until(
    cursor: &mut Cursor,
    stop: impl Fn(&Cursor) -> bool,
    help: &str,
) -> Read<TokenStream> {
    let start = cursor.at;
    pass_until(cursor, stop);
    check_since(cursor, start, &mut types::value_type, "a type", help)?;
    Ok(cursor.stream_since(start))
}

/// The `: Type` of a rule or a token, if it has one.
pub(super) fn value_type(cursor: &mut Cursor) -> Read<Option<TokenStream>> {
    if cursor.is("::=") || cursor.is(":=") || !cursor.eat(":") {
        return Ok(None);
    }
    // No type has a literal or a `|` at its top, so a missing `=` is found there.
    let stop = |cursor: &Cursor| {
        let is_abi = cursor.ident(1).is_some_and(|ident| ident == "fn");
        cursor.is("=") || cursor.is("|") || (cursor.is_literal(0) && !is_abi)
    };
    type_until(cursor, stop, "the form is `name: Type = ..;`, or `name = ..;` for no value")
        .map(Some)
}

/// The function after `via`.
pub(super) fn path(cursor: &mut Cursor) -> Read<TokenStream> {
    let start = cursor.at;
    pass_until(cursor, |cursor| cursor.group(0, Delimiter::Brace).is_some() || cursor.is("="));
    let help = "`via` takes the path of a `fn(matched: &str, rest: &str) -> Option<usize>`";
    // A `$f:expr` may be a closure, to which the limit on a type's length does not apply.
    if !matches!(cursor.since(start), [TokenTree::Group(it)] if it.delimiter() == Delimiter::None) {
        check_since(cursor, start, &mut types::path, "the path of a function", help)?;
    }
    Ok(cursor.stream_since(start))
}

/// `pub`, `pub(..)` or nothing.
pub(super) fn visibility(cursor: &mut Cursor) -> TokenStream {
    if let Some(group) = cursor.eat_group(Delimiter::None) {
        return group.stream();
    }
    let start = cursor.at;
    // Before `=`, `:` or `<` it is the name of a rule.
    if cursor.punct(1).is_none() && cursor.eat_word("pub") {
        cursor.eat_group(Delimiter::Parenthesis);
    }
    cursor.stream_since(start)
}

/// `pattern if guard => value`
pub(super) fn arm(cursor: &mut Cursor) -> Read<TokenBody> {
    let pattern = arm_part(cursor, "a pattern", |cursor| cursor.is_word("if") || cursor.is("=>"))?;
    let has_guard = cursor.eat_word("if");
    let guard = has_guard.then(|| arm_part(cursor, "a condition", |cursor| cursor.is("=>")));
    let guard = guard.transpose()?;
    let value = cursor.eat("=>").then(|| arm_part(cursor, "a value", |_| false)).transpose()?;
    Ok(TokenBody::Arm { pattern, guard, value })
}

fn arm_part(cursor: &mut Cursor, what: &str, stop: impl Fn(&Cursor) -> bool) -> Read<TokenStream> {
    let help = "with `for`, a token is a match arm: `token n: i64 = Tok::Num(n) if *n > 0 => n;`";
    let start = cursor.at;
    let (mut in_operator, mut after_angle) = (false, false);
    while !cursor.is_done() && !stop(cursor) {
        // A lone `=` belongs to the next declaration, so a `;` is missing.
        if cursor.is("=") && !cursor.is_joint(0) && !in_operator && !after_angle {
            return cursor.expected("`;`", help);
        }
        in_operator = cursor.is_joint(0);
        after_angle |= cursor.is("<");
        cursor.at += 1;
    }
    if start == cursor.at { cursor.expected(what, help) } else { Ok(cursor.stream_since(start)) }
}
