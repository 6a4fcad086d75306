//! Reads the right-hand side of a rule: alternatives and their items.

use super::attribute::{self, Site, Written};
use super::cursor::{Cursor, Read, fail};
use super::terminal::{repetition, terminal};
use crate::diagnostic::Report;
use crate::syntax::{Alternative, Binding, Ending, Item, ItemKind, Separator};
use proc_macro2::Delimiter;

/// What a list of alternatives belongs to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    Rule,
    Enum,
    Group,
}

/// Reads all that is left.
pub(super) fn alternatives(
    cursor: &mut Cursor,
    owner: Owner,
    report: &mut Report,
) -> Read<Vec<Alternative>> {
    let mut all: Vec<Alternative> = Vec::new();
    loop {
        // Attributes may stand on either side of the `|`.
        let mut attributes = attribute::written(cursor, "#");
        let previous = all.last();
        let is_looser = separator(cursor, owner, previous, &attributes)?;
        attributes.extend(attribute::written(cursor, "#"));
        let same_level = previous.filter(|_| !is_looser);
        let site = match owner {
            Owner::Group => Site::GroupAlternative,
            _ => Site::Alternative {
                is_variant: owner == Owner::Enum,
                is_first_of_level: same_level.is_none(),
            },
        };
        let sorted = attribute::sort(&attributes, site, report);
        let start = cursor.at;
        all.push(Alternative {
            attributes: sorted.attributes,
            level: previous.map_or(0, |previous| previous.level + u32::from(is_looser)),
            associativity: same_level.map_or(sorted.associativity, |other| other.associativity),
            rank: sorted.rank.unwrap_or(0),
            items: sequence(cursor, report)?,
            ending: ending(cursor)?,
            place: cursor.place_since(start),
        });
        if cursor.is_done() {
            return Ok(all);
        }
    }
}

/// Reads the `|` or `>` before an alternative, and says whether it begins a looser level.
fn separator(
    cursor: &mut Cursor,
    owner: Owner,
    previous: Option<&Alternative>,
    attributes: &[Written],
) -> Read<bool> {
    if cursor.is(">") && owner == Owner::Group {
        let help =
            "write `|` here, or make the group a rule; to match the character, write `\">\"`";
        return fail(cursor.here(), "a group cannot have levels of precedence", help);
    }
    if cursor.is(">") && previous.is_none() {
        let help = "`>` goes between two levels: remove it, or write `|`";
        return cursor.expected("an alternative", help);
    }
    if cursor.eat(">") {
        return Ok(true);
    }
    let Some(previous) = previous else {
        cursor.eat("|");
        return Ok(false);
    };
    if cursor.eat("|") {
        return Ok(false);
    }
    if let Some(first) = attributes.first() {
        let message = "an attribute or a doc comment cannot stand inside an alternative";
        return fail(first.place.clone(), message, "move it to the start of the alternative");
    }
    let closer = cursor.closer();
    match previous.ending {
        Ending::None => not_an_item(cursor, &format!("an item, `|` or {closer}")),
        Ending::Action(_) => cursor.expected(
            &format!("`|` or {closer} after the action"),
            "an action ends its alternative; to run one earlier, put it in a group: `(a { .. }) b`",
        ),
        _ => cursor.expected(&format!("`|` or {closer}"), "`=> Name` ends its alternative"),
    }
}

/// Fails with the advice that fits what was found, which is often another tool's notation.
fn not_an_item<T>(cursor: &Cursor, what: &str) -> Read<T> {
    let help = match cursor.punct(0) {
        Some('/') => "alternatives are separated by `|`".to_owned(),
        Some(',') => "the items of a sequence are separated by spaces alone".to_owned(),
        Some('\'') => {
            "single quotes hold one character: put longer text in double quotes".to_owned()
        }
        Some('.') => "for any character, write `r\"(?s).\"`".to_owned(),
        Some(':') => "a binding is one name before the whole item: `v:$x`, `v:(a b)`".to_owned(),
        Some('-') => "`-` combines the patterns of a `token`, not items".to_owned(),
        Some('<') => "a rule is named without angle brackets, and a binding is `v:item`".to_owned(),
        Some(other) => format!("to match the character itself, put it in quotes: `\"{other}\"`"),
        None if cursor.group(0, Delimiter::Bracket).is_some() => {
            "an option is `(a b)?`, and a class of characters is `r\"[a-z]\"`".to_owned()
        }
        None => "an item is a literal, a regular expression, a name or a group".to_owned(),
    };
    cursor.expected(what, &help)
}

fn ending(cursor: &mut Cursor) -> Read<Ending> {
    if let Some(action) = cursor.eat_group(Delimiter::Brace) {
        return Ok(Ending::Action(action.clone()));
    }
    if !cursor.eat("=>") {
        return Ok(Ending::None);
    }
    if cursor.eat_word("_") {
        return Ok(Ending::PassThrough);
    }
    let help = "`=> Name` is for an `enum` rule; an action is `{ .. }`, with no arrow";
    let name = cursor.name("the name of a variant", help)?;
    if !cursor.eat("::") {
        return Ok(Ending::Variant(name));
    }
    let help = "`=> Op::Add` declares an enum `Op` here; for a type of your own, write `{ path::Op::Add }`";
    let variant = cursor.name("the name of a variant", help)?;
    if cursor.is("::") {
        return fail(cursor.here(), "a path after `=>` is only an enum and its variant", help);
    }
    Ok(Ending::Tag(name, variant))
}

fn is_item(cursor: &Cursor, ahead: usize) -> bool {
    cursor.is_atom(ahead) || matches!(cursor.punct(ahead), Some('$' | '@' | '!' | '&' | '~'))
}

fn sequence(cursor: &mut Cursor, report: &mut Report) -> Read<Vec<Item>> {
    let mut items = Vec::new();
    while is_item(cursor, 0) {
        let binding = binding(cursor);
        items.push(Item { binding, ..prefixed(cursor, suffixed, report)? });
    }
    Ok(items)
}

fn binding(cursor: &mut Cursor) -> Option<Binding> {
    let mut ahead = cursor.clone();
    let mutable = ahead.ident(1).is_some() && ahead.eat_word("mut");
    let name = ahead.eat_name()?;
    if ahead.is("::") || !ahead.eat(":") {
        return None;
    }
    *cursor = ahead;
    Some(Binding { name, mutable })
}

type Operand = fn(&mut Cursor, &mut Report) -> Read<Item>;

fn prefixed(cursor: &mut Cursor, operand: Operand, report: &mut Report) -> Read<Item> {
    let start = cursor.at;
    let wrap = match cursor.punct(0) {
        Some('$') => ItemKind::Text,
        Some('@') => ItemKind::Spanned,
        Some('!') => ItemKind::Not,
        Some('&') => ItemKind::Ahead,
        _ => return operand(cursor, report),
    };
    cursor.at += 1;
    let inner = cursor.nested(|cursor| prefixed(cursor, operand, report))?;
    Ok(item(cursor, start, wrap(Box::new(inner))))
}

fn item(cursor: &Cursor, start: usize, kind: ItemKind) -> Item {
    Item { binding: None, kind, place: cursor.place_since(start) }
}

fn suffixed(cursor: &mut Cursor, report: &mut Report) -> Read<Item> {
    let start = cursor.at;
    let mut inner = atom(cursor, report)?;
    loop {
        let kind = if cursor.eat("?") {
            ItemKind::Optional(Box::new(inner))
        } else if let Some((min, trailing)) = list_operator(cursor)? {
            let between = Box::new(cursor.nested(|cursor| prefixed(cursor, atom, report))?);
            let separator = Some(Separator { item: between, trailing });
            ItemKind::Repeat { item: Box::new(inner), min, max: None, separator }
        } else if let Some((min, max)) = repetition(cursor)? {
            ItemKind::Repeat { item: Box::new(inner), min, max, separator: None }
        } else {
            return Ok(inner);
        };
        inner = item(cursor, start, kind);
        cursor.make_room(height(&inner))?;
    }
}

fn height(item: &Item) -> usize {
    item.children().into_iter().map(|child| height(child) + 1).max().unwrap_or(0)
}

/// Reads `**`, `++`, `**?` or `++?`, and gives the least count and whether a separator may trail.
///
/// The body of a `macro_rules!` forgets which signs touch. So a doubled sign is this operator
/// whenever an item follows, and two suffixes only if none does.
fn list_operator(cursor: &mut Cursor) -> Read<Option<(u32, bool)>> {
    let Some(sign @ ('*' | '+')) = cursor.punct(0) else { return Ok(None) };
    if cursor.punct(1) != Some(sign) || cursor.punct(2) == Some(sign) {
        return Ok(None);
    }
    let trailing = cursor.punct(2) == Some('?');
    let length = 2 + usize::from(trailing);
    if is_item(cursor, length) {
        cursor.at += length;
        return Ok(Some((u32::from(sign == '+'), trailing)));
    }
    if !cursor.is_joint(0) {
        return Ok(None);
    }
    cursor.at += length;
    let help = format!("write `x {sign}{sign} \",\"`, or `x{sign}` for a list with no separator");
    cursor.expected("a separator", &help)
}

fn atom(cursor: &mut Cursor, report: &mut Report) -> Read<Item> {
    let start = cursor.at;
    let group = cursor.eat_group(Delimiter::Parenthesis);
    let kind = if let Some(group) = group.or_else(|| cursor.eat_group(Delimiter::None)) {
        let mut inside = cursor.inside(group, |inside| {
            inside.nested(|inside| alternatives(inside, Owner::Group, report))
        })?;
        match &mut inside[..] {
            [only] if group.delimiter() == Delimiter::None && only.items.len() == 1 => {
                return Ok(only.items.remove(0));
            }
            _ => ItemKind::Group(inside),
        }
    } else if cursor.is_literal(0) {
        ItemKind::Terminal(terminal(cursor)?)
    } else if cursor.eat("~") {
        ItemKind::Glued
    } else if let Some(name) = cursor.eat_path() {
        ItemKind::Reference { name, arguments: arguments(cursor, report)? }
    } else {
        return not_an_item(cursor, "an item");
    };
    Ok(item(cursor, start, kind))
}

/// `<a, b>`, if it comes next. Inside it every `>` closes, so none is taken for a level.
fn arguments(cursor: &mut Cursor, report: &mut Report) -> Read<Vec<Item>> {
    let mut arguments = Vec::new();
    if !cursor.eat("<") {
        return Ok(arguments);
    }
    loop {
        arguments.push(cursor.nested(|cursor| prefixed(cursor, suffixed, report))?);
        let has_comma = cursor.eat(",");
        if cursor.eat(">") {
            return Ok(arguments);
        }
        if !has_comma {
            let help = "an argument is one item, with no binding: put several in parentheses";
            return cursor.expected("`,` or `>`", help);
        }
    }
}
