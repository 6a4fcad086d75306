//! Reads `use`, and the marks that make a declaration an edit of another: `override` and `|=`.

use super::cursor::{Cursor, Read, fail};
use super::declaration::Declaration;
use super::terminal;
use crate::diagnostic::{Place, Report};
use crate::syntax::{Edit, Use};
use syn::Lit;

const HELP: &str = "write `use \"file.pwd\";`, or `use \"file.pwd\" as name;`";

/// How a declaration changes the one that has its name.
#[derive(Clone)]
pub(super) enum Change {
    Extend,
    /// With the place of the word.
    Override(Place),
}

/// Whether a `use` of a file comes next. Anywhere else `use` is a name.
pub(super) fn is_use(cursor: &Cursor) -> bool {
    cursor.is_word("use") && cursor.is_literal(1)
}

/// Reads what follows the word `use`.
pub(super) fn read_into(used: &mut Use, cursor: &mut Cursor) -> Read<()> {
    used.path = match terminal::literal(cursor) {
        Some(Lit::Str(path)) if path.suffix().is_empty() => path.value(),
        _ => return fail(used.place.clone(), "the path of a file is a plain string", HELP),
    };
    used.alias = cursor.eat_word("as").then(|| cursor.name("a name", HELP)).transpose()?;
    cursor.finish(HELP)
}

/// Reads an `override` that stands before a declaration. Anywhere else it is a name.
pub(super) fn eat_override(cursor: &mut Cursor) -> Option<Change> {
    let place = cursor.here();
    (cursor.ident(1).is_some() && cursor.eat_word("override")).then_some(Change::Override(place))
}

/// Whether `|=` comes next. The body of a `macro_rules!` forgets which signs touch.
pub(super) fn is_extension(cursor: &Cursor) -> bool {
    cursor.punct(0) == Some('|') && cursor.punct(1) == Some('=')
}

pub(super) fn edit(change: Change, declaration: Declaration, report: &mut Report) -> Option<Edit> {
    match (change, declaration) {
        (Change::Extend, Declaration::Rule(rule)) => Some(Edit::Extend(rule)),
        (Change::Extend, _) => None,
        (Change::Override(_), Declaration::Rule(rule)) => Some(Edit::Rule(rule)),
        (Change::Override(_), Declaration::Token(token)) => Some(Edit::Token(token)),
        (Change::Override(_), Declaration::Keywords(pattern, place)) => {
            Some(Edit::Keywords(pattern, place))
        }
        (Change::Override(place), _) => {
            let help = "`override` stands before a rule, a `token`, a `skip` or `keywords`";
            report.error(&place, "this cannot be overridden", help);
            None
        }
    }
}

/// The same, perhaps after a rule's parameters.
pub(super) fn leads_to_extension(cursor: &Cursor) -> bool {
    let mut rest = cursor.clone();
    if rest.eat("<") {
        while rest.eat_name().is_some() || rest.eat(",") {}
        rest.eat(">");
    }
    is_extension(&rest)
}
