//! Reads what follows the grammar's name: `<generics>(parameters) for Token where ..`.

use super::cursor::{Cursor, Read};
use super::rust;
use crate::syntax::{Header, Name};
use proc_macro2::{Delimiter, TokenStream};

const FORM: &str = "the whole header is `grammar Name<generics>(parameters) for Token where ..;`";

/// Fills in `header` as far as it can be read.
pub(super) fn read_into(header: &mut Header, cursor: &mut Cursor) -> Read<()> {
    if cursor.is("<") {
        let start = cursor.at;
        rust::pass_until(cursor, |cursor| cursor.at > start);
        header.generics.0 = rust::parse_since(cursor, start, "a list of generics", FORM)?;
    }
    if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
        header.parameters = cursor.inside(group, parameters)?;
    }
    if cursor.eat_word("for") {
        // Should the type be broken, the tokens are still read as match arms.
        header.token_type = Some(quote::quote!(()));
        let stop = |cursor: &Cursor| cursor.is_word("where") || cursor.is("=");
        header.token_type = Some(rust::type_until(cursor, stop, FORM)?);
    }
    if cursor.is_word("where") {
        let start = cursor.at;
        rust::pass_until(cursor, |cursor| cursor.is("="));
        let clause = rust::parse_since(cursor, start, "a `where` clause", FORM)?;
        header.generics.0.where_clause = Some(clause);
    }
    cursor.finish(FORM)
}

fn parameters(cursor: &mut Cursor) -> Read<Vec<(Name, TokenStream)>> {
    let help = "a parameter is `name: Type`; for actions to change it, make the type `&mut`";
    let mut parameters = Vec::new();
    while !cursor.is_done() {
        if cursor.is_word("mut") {
            return cursor.expected("the name of a parameter", help);
        }
        let name = cursor.name("the name of a parameter", help)?;
        if !cursor.eat(":") {
            return cursor.expected("`:`", help);
        }
        parameters.push((name, rust::type_until(cursor, |cursor| cursor.is(","), help)?));
        cursor.eat(",");
    }
    Ok(parameters)
}
