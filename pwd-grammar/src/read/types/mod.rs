//! Recognises Rust's types, paths and generics, so that a slip in one is reported at its place.
//!
//! `syn` would do it, but was a tenth of every user's clean build. This takes all that `syn` takes,
//! as the tests check, and leaves the finer points to rustc. Each function gives `None` on a misfit.

#[cfg(test)]
mod tests;

use super::cursor::{Cursor, tokens_of};
use crate::syntax::{Generic, GenericKind, is_keyword};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

/// Has `read` take all the tokens.
pub(super) fn whole(
    tokens: &[TokenTree],
    read: &mut dyn FnMut(&mut Cursor) -> Option<()>,
) -> Option<()> {
    let mut cursor = Cursor::new(tokens, Span::call_site(), "");
    read(&mut cursor)?;
    require(cursor.is_done())
}

fn inside(group: &Group, read: &mut dyn FnMut(&mut Cursor) -> Option<()>) -> Option<()> {
    whole(&tokens_of(group.stream()), read)
}

/// Elements with commas between them, up to a `>` or the end.
fn list(cursor: &mut Cursor, element: &mut dyn FnMut(&mut Cursor) -> Option<()>) -> Option<()> {
    while !cursor.is_done() && !cursor.is(">") {
        element(cursor)?;
        if !cursor.eat(",") {
            break;
        }
    }
    Some(())
}

fn angled(cursor: &mut Cursor, element: &mut dyn FnMut(&mut Cursor) -> Option<()>) -> Option<()> {
    require(cursor.eat("<"))?;
    list(cursor, element)?;
    require(cursor.eat(">"))
}

/// The name of the lifetime that comes next. One from a `$l:lifetime` is in a group.
fn eat_lifetime(cursor: &mut Cursor) -> Option<String> {
    if let Some(group) = cursor.group(0, Delimiter::None) {
        let mut name = None;
        inside(group, &mut |cursor| eat_lifetime(cursor).map(|it| name = Some(it)))?;
        cursor.at += 1;
        return name;
    }
    require(cursor.punct(0) == Some('\''))?;
    let name = format!("'{}", cursor.ident(1)?);
    cursor.at += 2;
    Some(name)
}

fn pass_attributes(cursor: &mut Cursor) {
    while cursor.is("#") && cursor.group(1, Delimiter::Bracket).is_some() {
        cursor.at += 2;
    }
}

pub(super) fn value_type(cursor: &mut Cursor) -> Option<()> {
    // The older editions need no `dyn` before a sum of bounds.
    let is_sum = cursor.group(0, Delimiter::Parenthesis).is_some() && cursor.punct(1) == Some('+');
    if is_sum { bounds(cursor) } else { term(cursor, true) }
}

/// A type. After `&`, `*const` or `->` it may not take a `+`.
fn term(cursor: &mut Cursor, may_be_sum: bool) -> Option<()> {
    if let Some(group) = cursor.eat_group(Delimiter::Bracket) {
        return inside(group, &mut array);
    }
    if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
        return inside(group, &mut |cursor| list(cursor, &mut value_type));
    }
    if cursor.eat("&") {
        eat_lifetime(cursor);
        cursor.eat_word("mut");
        return term(cursor, false);
    }
    if cursor.eat("*") {
        require(cursor.eat_word("const") || cursor.eat_word("mut"))?;
        return term(cursor, false);
    }
    if cursor.eat("!") || cursor.eat_word("_") {
        return Some(());
    }
    if eat_lifetime(cursor).is_some() {
        require(cursor.eat("+"))?;
        return bounds(cursor);
    }
    binder(cursor)?;
    if cursor.is_word("unsafe") || cursor.is_word("extern") || cursor.is_word("fn") {
        return function(cursor);
    }
    if cursor.eat_word("dyn") || cursor.eat_word("impl") {
        cursor.eat("*");
        bound(cursor)?;
    } else {
        path(cursor)?;
        if cursor.is("!") && matches!(cursor.peek(1), Some(TokenTree::Group(_))) {
            cursor.at += 2;
            return Some(());
        }
    }
    if may_be_sum && cursor.eat("+") { bounds(cursor) } else { Some(()) }
}

/// What is in the brackets of a slice or an array, whose length is any expression.
fn array(cursor: &mut Cursor) -> Option<()> {
    value_type(cursor)?;
    if cursor.eat(";") {
        require(!cursor.is_done())?;
        while !cursor.is_done() {
            cursor.at += 1;
        }
    }
    Some(())
}

/// `for<'a>`, if it is there.
fn binder(cursor: &mut Cursor) -> Option<()> {
    if cursor.eat_word("for") { generics(cursor, &mut Vec::new()) } else { Some(()) }
}

fn function(cursor: &mut Cursor) -> Option<()> {
    cursor.eat_word("unsafe");
    if cursor.eat_word("extern") && cursor.is_literal(0) {
        cursor.at += 1;
    }
    require(cursor.eat_word("fn"))?;
    signature(cursor)
}

/// `(A, name: B) -> C`
fn signature(cursor: &mut Cursor) -> Option<()> {
    let parameter = &mut |cursor: &mut Cursor| {
        pass_attributes(cursor);
        let mut after_name = cursor.clone();
        if after_name.eat_name().is_some() && !after_name.is("::") && after_name.eat(":") {
            cursor.at = after_name.at;
        }
        if cursor.eat("...") { Some(()) } else { value_type(cursor) }
    };
    inside(cursor.eat_group(Delimiter::Parenthesis)?, &mut |cursor| list(cursor, parameter))?;
    if cursor.eat("->") { term(cursor, false) } else { Some(()) }
}

/// Any number of bounds, with a `+` between them and perhaps after them.
fn bounds(cursor: &mut Cursor) -> Option<()> {
    while !is_end_of_bounds(cursor) {
        bound(cursor)?;
        if !cursor.eat("+") {
            break;
        }
    }
    Some(())
}

fn is_end_of_bounds(cursor: &Cursor) -> bool {
    let is_closer = matches!(cursor.punct(0), Some(',' | '>' | '=' | ';' | ':'));
    cursor.is_done() || (is_closer && !cursor.is("::"))
}

/// What a lifetime outlives.
fn lifetime_bounds(cursor: &mut Cursor) -> Option<()> {
    while eat_lifetime(cursor).is_some() && cursor.eat("+") {}
    Some(())
}

fn bound(cursor: &mut Cursor) -> Option<()> {
    if eat_lifetime(cursor).is_some() {
        return Some(());
    }
    if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
        return inside(group, &mut bound);
    }
    if cursor.eat_word("use") {
        return angled(cursor, &mut argument);
    }
    binder(cursor)?;
    cursor.eat("?");
    binder(cursor)?;
    segments(cursor)?;
    if cursor.eat("::") || cursor.group(0, Delimiter::Parenthesis).is_some() {
        signature(cursor)?;
    }
    Some(())
}

pub(super) fn path(cursor: &mut Cursor) -> Option<()> {
    if cursor.eat("<") {
        value_type(cursor)?;
        if cursor.eat_word("as") {
            segments(cursor)?;
        }
        require(cursor.eat(">") && cursor.is("::"))?;
    }
    segments(cursor)
}

/// `::a::B<C>::D`. It stops before the parentheses of `Fn(..)`, which only a bound may have.
fn segments(cursor: &mut Cursor) -> Option<()> {
    cursor.eat("::");
    loop {
        // A fragment of a macro has been checked by rustc.
        if cursor.eat_group(Delimiter::None).is_none() {
            let word = cursor.ident(0)?.to_string();
            require(can_be_name(&word) || matches!(&*word, "self" | "Self" | "super" | "crate"))?;
            cursor.at += 1;
        }
        if cursor.is("<") || (cursor.punct(2) == Some('<') && cursor.eat("::")) {
            angled(cursor, &mut argument)?;
        }
        if cursor.group(2, Delimiter::Parenthesis).is_some() || !cursor.eat("::") {
            return Some(());
        }
    }
}

/// These two keywords are names in the older editions.
fn can_be_name(word: &str) -> bool {
    !is_keyword(word) || matches!(word, "try" | "gen")
}

/// A lifetime, a type or a constant, or `Item = ..` or `Item: ..`.
fn argument(cursor: &mut Cursor) -> Option<()> {
    let mut after = cursor.clone();
    if eat_lifetime(&mut after).is_some() && !after.is("+") {
        cursor.at = after.at;
        return Some(());
    }
    if eat_constant(cursor) {
        return Some(());
    }
    let is_name = cursor.ident(0).is_some();
    value_type(cursor)?;
    if is_name && cursor.eat("=") {
        if eat_constant(cursor) { Some(()) } else { value_type(cursor) }
    } else if is_name && cursor.eat(":") {
        bounds(cursor)
    } else {
        Some(())
    }
}

/// A literal or a block.
fn eat_constant(cursor: &mut Cursor) -> bool {
    let sign = usize::from(cursor.is("-"));
    let found = cursor.is_literal(sign)
        || cursor.is_word("true")
        || cursor.is_word("false")
        || cursor.group(0, Delimiter::Brace).is_some();
    cursor.at += if found { sign + 1 } else { 0 };
    found
}

/// The tokens that `read` passes.
fn tokens(cursor: &mut Cursor, read: fn(&mut Cursor) -> Option<()>) -> Option<TokenStream> {
    let start = cursor.at;
    read(cursor)?;
    Some(cursor.stream_since(start))
}

/// `<'a, T: Bound, const N: usize>`
pub(super) fn generics(cursor: &mut Cursor, found: &mut Vec<Generic>) -> Option<()> {
    angled(cursor, &mut |cursor| generic(cursor).map(|it| found.push(it)))
}

fn generic(cursor: &mut Cursor) -> Option<Generic> {
    pass_attributes(cursor);
    let start = cursor.at;
    let mut its_bounds = TokenStream::new();
    if let Some(word) = eat_lifetime(cursor) {
        let name = cursor.stream_since(start);
        if cursor.eat(":") {
            its_bounds = tokens(cursor, lifetime_bounds)?;
        }
        return Some(Generic { word, name, kind: GenericKind::Lifetime, bounds: its_bounds });
    }
    let is_constant = cursor.eat_word("const");
    let word = cursor.ident(0)?.to_string();
    require(can_be_name(&word) || word == "_")?;
    cursor.at += 1;
    let name = cursor.stream_since(cursor.at - 1);
    let mut kind = GenericKind::Type;
    if is_constant {
        require(cursor.eat(":"))?;
        kind = GenericKind::Constant(tokens(cursor, value_type)?);
    } else if cursor.eat(":") {
        its_bounds = tokens(cursor, bounds)?;
    }
    // A default is dropped, so rustc never sees a slip in it.
    if cursor.eat("=") && !(is_constant && eat_constant(cursor)) {
        value_type(cursor)?;
    }
    Some(Generic { word, name, kind, bounds: its_bounds })
}

/// `where T: Bound, 'a: 'b`
pub(super) fn where_clause(cursor: &mut Cursor, found: &mut Vec<TokenStream>) -> Option<()> {
    require(cursor.eat_word("where"))?;
    list(cursor, &mut |cursor| tokens(cursor, predicate).map(|it| found.push(it)))
}

fn predicate(cursor: &mut Cursor) -> Option<()> {
    let mut after = cursor.clone();
    if eat_lifetime(&mut after).is_some() && after.eat(":") {
        cursor.at = after.at;
        return lifetime_bounds(cursor);
    }
    binder(cursor)?;
    value_type(cursor)?;
    require(cursor.eat(":"))?;
    bounds(cursor)
}
