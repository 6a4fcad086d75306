//! Finds where the Rust in a grammar ends, and has `syn` read it: types, paths and match arms.
//!
//! A pattern or an expression that `syn` refuses is kept, for rustc to judge at its own spans and
//! for an editor to complete.

use super::cursor::{Cursor, Read, fail};
use super::fragments::{self, Syntax};
use crate::limits;
use crate::syntax::TokenBody;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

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

/// Has `syn` read the tokens passed since `start`.
pub(super) fn parse_since<T: Syntax>(
    cursor: &Cursor,
    start: usize,
    what: &str,
    help: &str,
) -> Read<T> {
    let place = cursor.place_since(start);
    if is_too_large(cursor.since(start)) {
        let message = format!("this is longer than the limit of {} tokens", limits::TYPE_TOKENS);
        return fail(place, message, "name a part of it with a `type` alias");
    }
    match fragments::parse(cursor.stream_since(start)) {
        Ok(tree) => Ok(tree),
        Err(_) if start == cursor.at => cursor.expected(what, help),
        Err(_) => fail(place, format!("this is not {what}"), help),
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
    parse_since::<syn::Type>(cursor, start, "a type", help)?;
    Ok(fragments::regrouped::<syn::Type>(cursor.stream_since(start)))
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
    if let [TokenTree::Group(it)] = cursor.since(start)
        && it.delimiter() == Delimiter::None
    {
        return Ok(fragments::regrouped::<syn::Expr>(cursor.stream_since(start)));
    }
    parse_since::<syn::TypePath>(cursor, start, "the path of a function", help)?;
    Ok(fragments::regrouped::<syn::TypePath>(cursor.stream_since(start)))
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

const ARM: &str =
    "with `for`, a token is a match arm: `token n: i64 = Tok::Num(n) if *n > 0 => n;`";

/// `pattern if guard => value`
pub(super) fn arm(cursor: &mut Cursor) -> Read<TokenBody> {
    let stop = |cursor: &Cursor| cursor.is_word("if") || cursor.is("=>");
    let pattern = code_until::<syn::Pat>(cursor, stop, "a pattern", ARM)?;
    let guard = cursor.eat_word("if").then(|| condition(cursor, |cursor| cursor.is("=>"), ARM));
    let guard = guard.transpose()?;
    let value =
        cursor.eat("=>").then(|| code_until::<syn::Expr>(cursor, |_| false, "a value", ARM));
    Ok(TokenBody::Arm { pattern, guard, value: value.transpose()? })
}

/// The expression after an `if`, which ends where `stop` holds.
pub(super) fn condition(
    cursor: &mut Cursor,
    stop: impl Fn(&Cursor) -> bool,
    help: &str,
) -> Read<TokenStream> {
    code_until::<syn::Expr>(cursor, stop, "a condition", help)
}

/// The expression after a token's `if`, which ends at a `via`, a `before` or an action.
pub(super) fn token_condition(cursor: &mut Cursor, help: &str) -> Read<TokenStream> {
    let start = cursor.at;
    // Braces are the action's if a whole expression stands before them.
    let stop = |cursor: &Cursor| {
        let may_end = cursor.group(0, Delimiter::Brace).is_some()
            || super::pattern::is_via(cursor)
            || super::overlap::is_test(cursor);
        may_end && length_of::<syn::Expr>(cursor.since(start)) == Some(cursor.at - start)
    };
    condition(cursor, stop, help)
}

/// A pattern or an expression that ends where `stop` holds.
fn code_until<T: Syntax>(
    cursor: &mut Cursor,
    stop: impl Fn(&Cursor) -> bool,
    what: &str,
    help: &str,
) -> Read<TokenStream> {
    let start = cursor.at;
    while !cursor.is_done() && !stop(cursor) {
        cursor.at += 1;
    }
    if start == cursor.at {
        return cursor.expected(what, help);
    }
    // What follows a whole one belongs to the next declaration, so a `;` is missing.
    if let Some(length) = length_of::<T>(cursor.since(start))
        && start + length < cursor.at
    {
        let end = std::mem::replace(&mut cursor.at, start + length);
        if (0..end - cursor.at).any(|ahead| cursor.punct(ahead) == Some('=')) {
            return cursor.expected("`;`", help);
        }
        cursor.at = end;
    }
    Ok(fragments::regrouped::<T>(cursor.stream_since(start)))
}

/// How many of `tokens` make a `T`, if they begin with one.
fn length_of<T: Syntax>(tokens: &[TokenTree]) -> Option<usize> {
    if is_too_large(tokens) {
        return None;
    }
    let rest = |input: ParseStream<'_>| T::read(input).and_then(|_| input.parse::<TokenStream>());
    let rest = rest.parse2(tokens.iter().cloned().collect()).ok()?;
    tokens.len().checked_sub(rest.into_iter().count())
}
