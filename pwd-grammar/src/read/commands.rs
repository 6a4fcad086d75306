//! Reads the attributes of a `#[standalone_lexer]` and of its tokens.

use super::cursor::{Cursor, Read, fail};
use crate::diagnostic::Place;
use crate::syntax::{Commands, Name, Yield};
use proc_macro2::Delimiter;
use pwd_core::table::Move;

/// The attributes of a token.
pub(super) const NAMES: [&str; 8] =
    ["as_token", "fragment", "mode", "more", "pop_mode", "push_mode", "set_mode", "skip"];

/// Reads what follows `name`, which is one of [`NAMES`].
pub(super) fn add(
    commands: &mut Commands,
    name: &str,
    cursor: &mut Cursor,
    place: Place,
) -> Read<()> {
    commands.place.get_or_insert(place.clone());
    let mut yields = None;
    match name {
        "fragment" => yields = Some(Yield::Fragment),
        "skip" => yields = Some(Yield::Skip),
        "more" => yields = Some(Yield::More),
        "as_token" => yields = Some(Yield::Other(argument(name, cursor)?)),
        "pop_mode" => commands.moves.push(Move::Pop),
        "push_mode" => commands.moves.push(Move::Push(argument(name, cursor)?)),
        "set_mode" => commands.moves.push(Move::Set(argument(name, cursor)?)),
        _ if commands.mode.is_none() => commands.mode = Some(argument(name, cursor)?),
        _ => {
            let help =
                "declare another for the second mode: `#[mode(B)] #[as_token(t)] token t_b = t;`";
            return fail(place, "a token belongs to one mode", help);
        }
    }
    cursor.finish(&format!("`#[{name}]` takes nothing more"))?;
    match (yields, &commands.yields) {
        (None, _) => {}
        (Some(yields), Yield::Own) => commands.yields = yields,
        (Some(_), _) => {
            let message = "only one of `fragment`, `skip`, `more` and `as_token` can hold";
            return fail(place, message, "keep one of them");
        }
    }
    Ok(())
}

/// Reads what follows `standalone_lexer`: the modes that it starts in, if any are given.
pub(super) fn start(cursor: &mut Cursor) -> Read<Vec<Name>> {
    let help =
        "write `#[standalone_lexer]`, or name the modes to start in: `#[standalone_lexer(A, B)]`";
    let mut modes = Vec::new();
    if let Some(list) = cursor.eat_group(Delimiter::Parenthesis) {
        cursor.inside(list, |inside| {
            while modes.is_empty() || inside.eat(",") {
                modes.push(inside.name("the name of a mode", help)?);
            }
            inside.finish(help)
        })?;
    }
    cursor.finish(help).map(|()| modes)
}

fn argument(attribute: &str, cursor: &mut Cursor) -> Read<Name> {
    let help = &format!("write it as `#[{attribute}(NAME)]`");
    let Some(group) = cursor.eat_group(Delimiter::Parenthesis) else {
        return cursor.expected("`(`", help);
    };
    cursor.inside(group, |inside| {
        let name = inside.name("a name", help)?;
        inside.finish(help).map(|()| name)
    })
}
