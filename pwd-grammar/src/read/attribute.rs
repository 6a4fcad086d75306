//! Reads attributes, and sorts them into ours, Rust's and the misplaced.

use super::cursor::{Cursor, Read, fail, tokens_of};
use super::{commands, terminal};
use crate::diagnostic::{Place, Report, lints};
use crate::syntax::{Associativity, Attributes};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use pwd_core::suggest::nearest;
use quote::quote_spanned;

/// An attribute as it was written.
pub(super) struct Written {
    whole: TokenStream,
    /// What is between the brackets.
    tokens: Vec<TokenTree>,
    end: Span,
    pub place: Place,
    /// Whether a macro of the user's may know it.
    is_beside_macros: bool,
}

/// What an attribute stands before.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Site {
    Header,
    Token,
    /// The whole grammar, for `#![..]`.
    Grammar,
    Skip,
    /// `layout` or `keywords`.
    Other,
    Rule,
    /// An `enum` or `struct` rule.
    Type,
    /// An alternative of a rule. `is_variant` if the rule is an `enum`.
    Alternative {
        is_variant: bool,
        is_first_of_level: bool,
    },
    GroupAlternative,
}

/// All that the attributes at one site say.
#[derive(Default)]
pub(super) struct Sorted {
    pub attributes: Attributes,
    pub no_skip: bool,
    pub also: bool,
    pub rank: Option<i32>,
    pub associativity: Option<Associativity>,
}

#[rustfmt::skip]
const OURS: &[&str] = &[
    "also", "highlight", "label", "left", "long_runs", "no_break", "no_skip", "nonassoc", "operator",
    "ordered", "owned", "prefer", "right", "span", "symbol", "unambiguous", "visit",
    "bytes",
];

/// Those of our words that are never passed on to Rust.
const RESERVED: [&str; 6] = ["label", "left", "no_skip", "nonassoc", "prefer", "right"];

/// Words of Rust's own attributes and derives, which bring no further attribute into use.
#[rustfmt::skip]
const STANDARD: &[&str] = &[
    "allow", "deny", "doc", "expect", "forbid", "warn",
    "Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd",
];

/// Whether an attribute among `tokens` names a derive or a macro that is neither Rust's nor ours.
pub(super) fn names_a_macro(tokens: &[TokenTree]) -> bool {
    let is_foreign = |token: &TokenTree| {
        let TokenTree::Ident(word) = token else { return false };
        ![STANDARD, OURS].concat().iter().any(|known| word == known)
    };
    tokens.windows(2).any(|pair| match pair {
        [TokenTree::Punct(sign), TokenTree::Group(group)] if sign.as_char() == '#' => {
            match &contents(group)[..] {
                [TokenTree::Ident(name), TokenTree::Group(list)] if name == "derive" => {
                    contents(list)
                        .iter()
                        .any(|it| is_foreign(it) || matches!(it, TokenTree::Group(_)))
                }
                words => words.first().is_some_and(is_foreign),
            }
        }
        _ => false,
    })
}

/// Reads the attributes that come next and begin with `opener`, which is `#` or `#!`.
pub(super) fn written(cursor: &mut Cursor, opener: &str) -> Vec<Written> {
    let mut all = Vec::new();
    while opener.chars().enumerate().all(|(ahead, wanted)| cursor.punct(ahead) == Some(wanted))
        && let Some(group) = cursor.group(opener.len(), Delimiter::Bracket)
    {
        let start = cursor.at;
        cursor.at += opener.len() + 1;
        all.push(Written {
            whole: cursor.stream_since(start),
            tokens: contents(group),
            end: group.span_close(),
            place: cursor.place_since(start),
            is_beside_macros: cursor.has_macros,
        });
    }
    all
}

/// What is in `group`, looking into a `$m:meta`.
fn contents(group: &Group) -> Vec<TokenTree> {
    let mut tokens = tokens_of(group.stream());
    while let [TokenTree::Group(only)] = &tokens[..]
        && only.delimiter() == Delimiter::None
    {
        tokens = tokens_of(only.stream());
    }
    tokens
}

pub(super) fn sort(all: &[Written], site: Site, report: &mut Report) -> Sorted {
    let mut sorted = Sorted::default();
    for attribute in all {
        if let Err(mistake) = sorted.add(attribute, site) {
            report.diagnostics.push(*mistake);
        }
    }
    sorted
}

impl Sorted {
    fn add(&mut self, attribute: &Written, site: Site) -> Read<()> {
        let mut cursor = Cursor::new(&attribute.tokens, attribute.end, "`]`");
        let name = cursor.name("the name of an attribute", "write it as `#[left]`")?.text;
        let place = attribute.place.clone();
        // On a type or a variant these words are for Rust.
        if site == Site::Token && commands::NAMES.contains(&name.as_str()) {
            return commands::add(&mut self.attributes.commands, &name, &mut cursor, place);
        }
        let is_path = cursor.is("::");
        if matches!(site, Site::Header | Site::Grammar) && name == "standalone_lexer" && !is_path {
            self.attributes.standalone = Some(commands::start(&mut cursor)?);
            return Ok(());
        }
        if matches!(site, Site::Rule | Site::Type) && name == "climbing" && cursor.is_done() {
            self.attributes.climbing = true;
            return Ok(());
        }
        if OURS.contains(&name.as_str()) && !is_for_rust(&name, &cursor, attribute, site) {
            check_site(&name, site, &place)?;
            return self.add_ours(&name, &mut cursor, place);
        }
        match name.as_str() {
            "doc" => self.attributes.docs.push(attribute.whole.clone()),
            "allow" => self.add_allow(attribute, &mut cursor)?,
            _ => {
                check_passed_on(&name, site, place)?;
                self.attributes.has_derive |= name == "derive";
                self.attributes.others.push(attribute.whole.clone());
            }
        }
        Ok(())
    }

    fn add_ours(&mut self, name: &str, cursor: &mut Cursor, place: Place) -> Read<()> {
        let is_repeated = match name {
            "label" => self.attributes.label.replace(string(cursor, name, "a number")?).is_some(),
            "highlight" => {
                self.attributes.highlight.replace(string(cursor, name, "string")?).is_some()
            }
            "symbol" => std::mem::replace(&mut self.attributes.is_symbol, true),
            "also" => std::mem::replace(&mut self.also, true),
            "no_break" => std::mem::replace(&mut self.attributes.no_break, true),
            "no_skip" => std::mem::replace(&mut self.no_skip, true),
            "prefer" => self.rank.replace(rank(cursor)?).is_some(),
            "operator" => self.attributes.operator.replace(place.clone()).is_some(),
            "bytes" => std::mem::replace(&mut self.attributes.bytes, true),
            "ordered" => std::mem::replace(&mut self.attributes.ordered, true),
            "unambiguous" => self.attributes.unambiguous.replace(place.clone()).is_some(),
            "span" => std::mem::replace(&mut self.attributes.span, true),
            "owned" => std::mem::replace(&mut self.attributes.owned, true),
            "long_runs" => std::mem::replace(&mut self.attributes.long_runs, true),
            "visit" => std::mem::replace(&mut self.attributes.visit, true),
            "left" => self.associativity.replace(Associativity::Left).is_some(),
            "right" => self.associativity.replace(Associativity::Right).is_some(),
            _ => self.associativity.replace(Associativity::Nonassoc).is_some(),
        };
        cursor.finish(&format!("`#[{name}]` takes nothing more"))?;
        match name {
            _ if !is_repeated => Ok(()),
            "left" | "right" | "nonassoc" => {
                fail(place, "this level already has an associativity", "keep one of them")
            }
            _ => fail(place, format!("`#[{name}]` is given twice"), "keep one of them"),
        }
    }

    /// Keeps the names of our own warnings, which rustc does not know, and passes on the rest.
    fn add_allow(&mut self, attribute: &Written, cursor: &mut Cursor) -> Read<()> {
        let Some(list) = cursor.eat_group(Delimiter::Parenthesis) else {
            return cursor.expected("`(`", "name the warnings: `#[allow(unused_rule)]`");
        };
        let tokens = tokens_of(list.stream());
        let mut for_rust = Vec::new();
        let mut has_lint_for_rust = false;
        for entry in
            tokens.split(|token| matches!(token, TokenTree::Punct(p) if p.as_char() == ','))
        {
            let Some(first) = entry.first() else { continue };
            let name =
                if let TokenTree::Ident(name) = first { name.to_string() } else { String::new() };
            let covered: &[&str] = match name.as_str() {
                "warnings" => lints::ALL,
                "unused" | "dead_code" => &[lints::UNUSED_RULE, lints::UNUSED_TOKEN],
                ours if lints::ALL.contains(&ours) => {
                    self.attributes.allowed.push(name);
                    continue;
                }
                _ => &[],
            };
            self.attributes.allowed.extend(covered.iter().map(|&lint| lint.to_owned()));
            has_lint_for_rust |= name != "reason";
            for_rust.push(entry.iter().cloned().collect::<TokenStream>());
        }
        if has_lint_for_rust {
            let span = attribute.place.span();
            self.attributes.others.push(quote_spanned!(span=> #[allow(#(#for_rust),*)]));
        }
        Ok(())
    }
}

/// Whether an attribute that begins with our word `name` is someone else's. A derive may well have a
/// `#[visit(with = "f")]` or a `#[symbol]` for a variant, so only our own form at our own site is ours.
fn is_for_rust(name: &str, rest: &Cursor, attribute: &Written, site: Site) -> bool {
    let has_list = rest.group(0, Delimiter::Parenthesis).is_some();
    let has_our_form = if name == "highlight" { rest.is("=") } else { rest.is_done() };
    let is_ours = has_our_form && check_site(name, site, &attribute.place).is_ok();
    let is_declared =
        matches!(site, Site::Header | Site::Type | Site::Alternative { is_variant: true, .. });
    // With no macro in sight it is most likely a slip, for which our message is the better one.
    let may_be_known = has_list || attribute.is_beside_macros;
    rest.is("::") || is_declared && may_be_known && !is_ours && !RESERVED.contains(&name)
}

/// What follows the attribute `name`, which takes a string such as `example`.
fn string(cursor: &mut Cursor, name: &str, example: &str) -> Read<String> {
    let help = &format!("write it as `#[{name} = \"{example}\"]`");
    if !cursor.eat("=") {
        return cursor.expected("`=`", help);
    }
    let before = cursor.clone();
    match terminal::literal(cursor) {
        Some(syn::Lit::Str(text)) => Ok(text.value()),
        _ => before.expected("a string", help),
    }
}

/// What follows `prefer`: `(-2)`, or nothing for 1.
fn rank(cursor: &mut Cursor) -> Read<i32> {
    let Some(group) = cursor.eat_group(Delimiter::Parenthesis) else { return Ok(1) };
    let help = "write a whole number, as in `#[prefer(2)]` or `#[prefer(-1)]`: the highest wins";
    cursor.inside(group, |inside| {
        let before = inside.clone();
        let sign = if inside.eat("-") { "-" } else { "" };
        let digits = match terminal::literal(inside) {
            Some(syn::Lit::Int(it)) if it.suffix().is_empty() => it.base10_digits().to_owned(),
            _ => return before.expected("a rank", help),
        };
        let Ok(rank) = format!("{sign}{digits}").parse() else {
            let help = "only the order of the ranks matters, so smaller ones will do";
            return fail(inside.place_since(0), "a rank must fit in an `i32`", help);
        };
        inside.finish(help).map(|()| rank)
    })
}

/// Fails unless our attribute `name` may stand at `site`.
fn check_site(name: &str, site: Site, place: &Place) -> Read<()> {
    let (home, help) = match (name, site) {
        ("label" | "highlight", Site::Token | Site::Rule | Site::Type)
        | ("symbol", Site::Rule | Site::Type)
        | ("no_skip" | "also", Site::Token)
        | ("operator", Site::Rule | Site::Type)
        | ("ordered" | "bytes", Site::Header | Site::Grammar)
        | ("unambiguous", Site::Header | Site::Grammar)
        | ("no_break", Site::Skip)
        | ("span" | "owned" | "long_runs", Site::Header | Site::Type)
        | ("visit", Site::Header)
        | ("prefer", Site::Alternative { .. } | Site::GroupAlternative)
        | ("left" | "right" | "nonassoc", Site::Alternative { is_first_of_level: true, .. }) => {
            return Ok(());
        }
        ("span" | "owned" | "long_runs", _) => (
            "an `enum` or `struct` rule, or the header",
            "it is about generated types, and only those rules declare one",
        ),
        ("visit", _) => ("the header", "move it there: one visitor has the methods of all types"),
        ("label", _) => ("a token or a rule", "move it before the declaration that it names"),
        ("highlight", _) => ("a token or a rule", "move it before the declaration that it colours"),
        ("symbol", _) => ("a rule", "move it before a rule that belongs in an editor's outline"),
        ("also", _) => ("a token", "move it before the `token` whose text may be another's too"),
        ("no_break", _) => ("a `skip`", "move it before the `skip` that joins a line to the next"),
        ("no_skip", _) => ("a token", "move it before a `token`; between two items, write `~`"),
        ("operator", _) => ("a rule", "move it before the rule that has the operands"),
        ("bytes", _) => ("the header", "move it there; with no header, begin with `#![bytes]`"),
        ("ordered", _) => ("the header", "move it there; with no header, begin with `#![ordered]`"),
        ("unambiguous", _) => {
            ("the header", "move it there; with no header, begin with `#![unambiguous]`")
        }
        ("prefer", _) => ("an alternative", "move it after the `=`, before the one that is to win"),
        (_, Site::Alternative { .. }) => (
            "the first alternative of a level",
            "move it there, or write `>` in place of `|` to begin a looser level here",
        ),
        (_, Site::GroupAlternative) => {
            ("an alternative of a rule", "a group has no levels: move it out of the parentheses")
        }
        _ => ("an alternative", "move it after the `=`, before the first alternative of a level"),
    };
    fail(place.clone(), format!("`#[{name}]` belongs on {home}"), help)
}

/// Fails unless there is a piece of Rust at `site` that can take the attribute `name`.
fn check_passed_on(name: &str, site: Site, place: Place) -> Read<()> {
    match (name, site) {
        ("cfg", _) => fail(
            place,
            "`#[cfg]` cannot turn off a part of a grammar",
            "put it on the whole `grammar! { .. }`",
        ),
        ("derive", Site::Header | Site::Type) => Ok(()),
        ("derive", _) => fail(
            place,
            "`#[derive]` belongs on an `enum` or `struct` rule, or the header",
            "only those declare a type; a written type has its derives where it is defined",
        ),
        ("warn" | "deny" | "forbid" | "expect", _)
        | ("deprecated" | "must_use" | "inline", Site::Rule)
        | (_, Site::Header | Site::Type | Site::Alternative { is_variant: true, .. }) => Ok(()),
        _ => {
            let help = match nearest(name, OURS.iter().copied().chain(["allow"])) {
                Some(ours) => format!("did you mean `#[{ours}]`?"),
                None => {
                    "a grammar knows `left`, `right`, `nonassoc`, `prefer`, `label`, `no_skip` \
                         and `allow`; others are passed on only to the types that it declares"
                        .to_owned()
                }
            };
            fail(place, format!("unknown attribute `#[{name}]`"), help)
        }
    }
}
