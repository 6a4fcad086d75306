//! Reads what follows the `=` of `layout newline`, `layout free` and `layout start`.

use super::cursor::{Cursor, Read, fail};
use super::terminal;
use crate::syntax::{Case, LayoutSetting, LayoutStart, NewlinePolicy, Terminal, TokenMention};
use proc_macro2::Delimiter;

const NEWLINE_HELP: &str =
    "write `layout newline = wanted;`, or `needed`, `always` or `after(name | \")\")`";
const FREE_HELP: &str = "list pairs of tokens: `layout free = \"(\" \")\" | \"[\" \"]\";`";
const START_HELP: &str =
    "write `layout start = after(name) levels(\"\", \"  \") open(\"(\") gap(\"\\n\");`, or less";

/// The setting that the next word names, with nothing in it yet.
pub(super) fn setting(cursor: &mut Cursor) -> Option<LayoutSetting> {
    let settings = [
        LayoutSetting::Newline(NewlinePolicy::Wanted),
        LayoutSetting::Free(Vec::new()),
        LayoutSetting::Start(LayoutStart::default()),
    ];
    settings.into_iter().find(|setting| cursor.eat_word(setting.word()))
}

pub(super) fn help(setting: &LayoutSetting) -> &'static str {
    match setting {
        LayoutSetting::Newline(_) => NEWLINE_HELP,
        LayoutSetting::Free(_) => FREE_HELP,
        LayoutSetting::Start(_) => START_HELP,
    }
}

pub(super) fn read_into(setting: &mut LayoutSetting, cursor: &mut Cursor) -> Read<()> {
    match setting {
        LayoutSetting::Newline(policy) => *policy = newline(cursor)?,
        LayoutSetting::Free(pairs) => {
            let pair = |it: &mut Cursor| Ok([mention(it, FREE_HELP)?, mention(it, FREE_HELP)?]);
            *pairs = list(cursor, "|", pair)?;
        }
        LayoutSetting::Start(into) => *into = start(cursor)?,
    }
    cursor.finish(help(setting))
}

fn newline(cursor: &mut Cursor) -> Read<NewlinePolicy> {
    let plain = [
        ("wanted", NewlinePolicy::Wanted),
        ("needed", NewlinePolicy::Needed),
        ("always", NewlinePolicy::Always),
    ];
    if let Some((_, policy)) = plain.into_iter().find(|(word, _)| cursor.eat_word(word)) {
        return Ok(policy);
    }
    let tokens = |cursor: &mut Cursor| list(cursor, "|", |it| mention(it, NEWLINE_HELP));
    match call(cursor, "after", NEWLINE_HELP, tokens)? {
        Some(tokens) => Ok(NewlinePolicy::After(tokens)),
        None => cursor.expected("`wanted`, `needed`, `always` or `after`", NEWLINE_HELP),
    }
}

fn start(cursor: &mut Cursor) -> Read<LayoutStart> {
    let token = |cursor: &mut Cursor| mention(cursor, START_HELP);
    Ok(LayoutStart {
        after: call(cursor, "after", START_HELP, token)?,
        levels: call(cursor, "levels", START_HELP, levels)?.unwrap_or_default(),
        open: call(cursor, "open", START_HELP, |it| list(it, ",", token))?.unwrap_or_default(),
        gap: call(cursor, "gap", START_HELP, string)?.unwrap_or_default(),
    })
}

fn levels(cursor: &mut Cursor) -> Read<Vec<String>> {
    let start = cursor.at;
    let levels = list(cursor, ",", string)?;
    let is_deeper =
        |pair: &[String]| pair[1].len() > pair[0].len() && pair[1].starts_with(&pair[0]);
    let is_blank = |level: &String| level.bytes().all(|byte| byte == b' ' || byte == b'\t');
    if levels.iter().all(is_blank) && levels.windows(2).all(is_deeper) {
        return Ok(levels);
    }
    let help = "each is spaces and tabs, and adds some to the one before it";
    fail(cursor.place_since(start), "these are not levels of indentation", help)
}

/// `word(..)`, if that word comes next.
fn call<T>(
    cursor: &mut Cursor,
    word: &str,
    help: &str,
    read: impl FnOnce(&mut Cursor) -> Read<T>,
) -> Read<Option<T>> {
    if !cursor.eat_word(word) {
        return Ok(None);
    }
    let Some(group) = cursor.eat_group(Delimiter::Parenthesis) else {
        return cursor.expected("`(`", help);
    };
    cursor.inside(group, |inner| {
        let value = read(inner)?;
        inner.finish(help).map(|()| Some(value))
    })
}

/// One or more, with `separator` between them. As in a rule, a `|` may also come first.
fn list<T>(
    cursor: &mut Cursor,
    separator: &str,
    read: impl Fn(&mut Cursor) -> Read<T>,
) -> Read<Vec<T>> {
    if separator == "|" {
        cursor.eat(separator);
    }
    let mut all = vec![read(cursor)?];
    while cursor.eat(separator) {
        all.push(read(cursor)?);
    }
    Ok(all)
}

fn mention(cursor: &mut Cursor, help: &str) -> Read<TokenMention> {
    let start = cursor.at;
    if cursor.is_literal(0) {
        let terminal = terminal::terminal(cursor)?;
        return Ok(TokenMention::Written(terminal, cursor.place_since(start)));
    }
    cursor.path("a token", help).map(TokenMention::Named)
}

fn string(cursor: &mut Cursor) -> Read<String> {
    let before = cursor.clone();
    match cursor.is_literal(0).then(|| terminal::terminal(cursor)).transpose()? {
        Some(Terminal::Literal { text, case: Case::Exact }) => Ok(text),
        _ => before.expected("a string", START_HELP),
    }
}
