//! Reads one declaration: the header, a `use`, a token, a `skip`, `keywords` or a rule.
//!
//! A declaration is kept from the moment its name is known. So a broken one still counts as
//! declared, and its uses raise no further errors.

use super::attribute::{self, Site, Written};
use super::cursor::{Cursor, Read, fail};
use super::files::{self, Change};
use super::rule::{self, Owner};
use super::{header, layout, overlap, pattern, rust, terminal};
use crate::diagnostic::{Place, Report};
use crate::syntax::{
    Case, Generics, Header, LayoutDeclaration, Name, Overlap, Pattern, PatternKind, Rule,
    RuleValue, Terminal, TokenBody, TokenDeclaration, TokenName, Use,
};
use proc_macro2::{Delimiter, TokenStream};

pub(super) enum Declaration {
    Header(Header),
    Use(Use),
    Token(TokenDeclaration),
    Keywords(Pattern, Place),
    /// `layout word`
    Word(Pattern, Place),
    /// Any other `layout`.
    Layout(LayoutDeclaration),
    Rule(Rule),
}

/// The outcome of reading one declaration.
#[derive(Default)]
pub(super) struct Reading {
    pub declaration: Option<Declaration>,
    pub change: Option<Change>,
    /// The mistakes that did not stop it.
    pub report: Report,
}

impl Reading {
    /// Reads up to the `=`, or the whole of a header.
    pub fn head(&mut self, cursor: &mut Cursor) -> Read<()> {
        let attributes = attribute::written(cursor, "#");
        if files::is_use(cursor) {
            attribute::sort(&attributes, Site::Other, &mut self.report);
            cursor.eat_word("use");
            let mut used = Use::at(cursor.here());
            let result = files::read_into(&mut used, cursor);
            self.declaration = Some(Declaration::Use(Use { is_broken: result.is_err(), ..used }));
            return result;
        }
        self.change = files::eat_override(cursor);
        let start = cursor.at;
        let visibility = rust::visibility(cursor);
        let visibility_place = cursor.place_since(start);
        self.change = self.change.take().or_else(|| files::eat_override(cursor));
        let is_named = cursor.ident(1).is_some();
        let is_plain = visibility.is_empty() && cursor.punct(1) == Some('=');
        if is_named && cursor.eat_word("grammar") {
            self.header(cursor, &attributes, visibility)
        } else if cursor.is_word("token") && (is_named || cursor.is_literal(1)) {
            if !visibility.is_empty() {
                let help = "only a rule can be an entry: write `pub name = the_token;`";
                self.report.error(&visibility_place, "a token cannot be `pub`", help);
            }
            self.token(cursor, &attributes)
        } else if is_plain && cursor.is_word("skip") {
            self.token(cursor, &attributes)
        } else if is_plain && cursor.eat_word("keywords") {
            attribute::sort(&attributes, Site::Other, &mut self.report);
            let place = cursor.place_since(start);
            self.declaration = Some(Declaration::Keywords(stand_in("keywords", &place), place));
            Ok(())
        } else if is_named && visibility.is_empty() && cursor.eat_word("layout") {
            attribute::sort(&attributes, Site::Other, &mut self.report);
            self.layout(cursor)
        } else {
            self.rule(cursor, &attributes, visibility)
        }
    }

    /// Reads all that follows the head. `is_foreign` if the header has a `for`.
    pub fn body(&mut self, cursor: &mut Cursor, is_foreign: bool) -> Read<()> {
        let is_extension = matches!(self.change, Some(Change::Extend));
        if files::is_extension(cursor) {
            // It was not meant to declare its name again.
            (self.declaration, self.change) = (None, None);
            let help =
                "to replace a rule, a `token` or `keywords`, write `override` before it, and `=`";
            return fail(cursor.here(), "`|=` can follow only the bare name of a rule", help);
        }
        match &mut self.declaration {
            None | Some(Declaration::Header(_) | Declaration::Use(_)) => Ok(()),
            Some(Declaration::Token(token)) => {
                equals(cursor, "a token is declared as `token name = pattern;`")?;
                let is_arm = is_foreign && !matches!(token.name, TokenName::Skip);
                token.body = if is_arm {
                    rust::arm(cursor)?
                } else {
                    token_body(cursor, &mut token.overlap)?
                };
                Ok(())
            }
            Some(Declaration::Keywords(keywords, _)) => {
                equals(cursor, "the keywords are set with `keywords = pattern;`")?;
                let read = pattern::pattern(cursor)?;
                cursor.finish(pattern::HELP).map(|()| *keywords = read)
            }
            Some(Declaration::Word(word, _)) => {
                equals(cursor, "what a word looks like is set with `layout word = pattern;`")?;
                let read = pattern::pattern(cursor)?;
                cursor.finish(pattern::HELP).map(|()| *word = read)
            }
            Some(Declaration::Layout(LayoutDeclaration { setting, .. })) => {
                equals(cursor, layout::help(setting))?;
                layout::read_into(setting, cursor)
            }
            Some(Declaration::Rule(rule)) => {
                equals(cursor, "a rule is `name = a | b;`, or `name: Type = a | b;`")?;
                // Which kind of rule is extended is not known yet.
                let is_enum = is_extension || matches!(rule.value, RuleValue::Enum);
                let owner = if is_enum { Owner::Enum } else { Owner::Rule };
                rule.alternatives = rule::alternatives(cursor, owner, &mut self.report)?;
                Ok(())
            }
        }
    }

    fn header(
        &mut self,
        cursor: &mut Cursor,
        all: &[Written],
        visibility: TokenStream,
    ) -> Read<()> {
        let mut header = Header {
            attributes: attribute::sort(all, Site::Header, &mut self.report).attributes,
            visibility,
            name: cursor.name("the grammar's name", "write `grammar Name;`")?,
            generics: Generics::default(),
            parameters: Vec::new(),
            token_type: None,
        };
        let result = header::read_into(&mut header, cursor);
        self.declaration = Some(Declaration::Header(header));
        result
    }

    /// Reads the word after `layout`, which says what is set.
    fn layout(&mut self, cursor: &mut Cursor) -> Read<()> {
        let place = cursor.here();
        self.declaration = Some(if cursor.eat_word("word") {
            Declaration::Word(stand_in("word", &place), place)
        } else if let Some(setting) = layout::setting(cursor) {
            Declaration::Layout(LayoutDeclaration { setting, place })
        } else {
            let help = "`layout` sets when a line ends, the brackets inside which none does, or what a word looks like";
            return cursor.expected("`newline`, `free` or `word`", help);
        });
        Ok(())
    }

    fn token(&mut self, cursor: &mut Cursor, all: &[Written]) -> Read<()> {
        let is_skip = !cursor.eat_word("token");
        let place = cursor.here();
        let (name, text) = match self.declared_name(cursor)? {
            Some(name) if is_skip => (TokenName::Skip, name.text),
            Some(name) => (TokenName::Named(name.clone()), name.text),
            None => match terminal::terminal(cursor)? {
                Terminal::Literal { text, case: Case::Exact } => {
                    (TokenName::Literal(text.clone()), text)
                }
                _ => {
                    let help =
                        "write `token name = ..;`, or with `for`, `token \"+\" = Tok::Plus;`";
                    return fail(place, "a token is named by a name or a plain literal", help);
                }
            },
        };
        let site = if is_skip { Site::Skip } else { Site::Token };
        let sorted = attribute::sort(all, site, &mut self.report);
        let value_type = rust::value_type(cursor);
        self.declaration = Some(Declaration::Token(TokenDeclaration {
            attributes: sorted.attributes,
            no_skip: sorted.no_skip,
            overlap: Overlap { also: sorted.also, ..Overlap::default() },
            name,
            value_type: value_type.clone().unwrap_or_default(),
            body: TokenBody::Pattern { pattern: stand_in(&text, &place), via: None, action: None },
            rules_before: 0,
            place,
        }));
        value_type.map(drop)
    }

    fn rule(&mut self, cursor: &mut Cursor, all: &[Written], visibility: TokenStream) -> Read<()> {
        let is_named = cursor.ident(1).is_some();
        let (value, site) = if is_named && cursor.eat_word("enum") {
            (RuleValue::Enum, Site::Type)
        } else if is_named && cursor.eat_word("struct") {
            (RuleValue::Struct, Site::Type)
        } else {
            (RuleValue::Unit, Site::Rule)
        };
        self.pass_stray_word(cursor)?;
        let help = "a grammar is a list of rules and tokens, each ending in `;`";
        let mut rule = Rule {
            name: match self.declared_name(cursor)? {
                Some(name) => name,
                None => return cursor.expected("a rule or a token", help),
            },
            attributes: attribute::sort(all, site, &mut self.report).attributes,
            visibility,
            parameters: Vec::new(),
            value,
            alternatives: Vec::new(),
        };
        let result = signature(&mut rule, cursor);
        if result.is_ok() && files::is_extension(cursor) && self.change.is_none() {
            (self.change, cursor.at) = (Some(Change::Extend), cursor.at + 1);
            let is_bare = matches!(rule.value, RuleValue::Unit) && rule.visibility.is_empty();
            if !is_bare || !all.is_empty() {
                let help =
                    "the rule keeps its attributes, its `pub` and its type: write `name |= ..;`";
                self.report.error(&rule.name.place, "`|=` only adds alternatives", help);
            }
        }
        self.declaration = Some(Declaration::Rule(rule));
        result
    }

    /// The name of a rule or a token. Only one that is edited can be of another file.
    fn declared_name(&self, cursor: &mut Cursor) -> Read<Option<Name>> {
        let name = cursor.eat_path();
        let is_edited = self.change.is_some() || files::leads_to_extension(cursor);
        match name {
            Some(Name { text, place }) if text.contains("::") && !is_edited => {
                let help = "write `override` before it, or add alternatives with `|=`";
                fail(place, format!("`{text}` cannot be declared outside its own file"), help)
            }
            name => Ok(name),
        }
    }

    /// Reports the first word of `rule name = ..` or `tokn name = ..`, and goes on at the name.
    fn pass_stray_word(&mut self, cursor: &mut Cursor) -> Read<()> {
        let (Some(word), Some(_)) = (cursor.ident(0), cursor.ident(1)) else { return Ok(()) };
        if word == "use" || word == "fn" {
            let help = "put it outside the macro: actions see whatever is in scope there";
            return fail(cursor.here(), format!("a grammar cannot hold a Rust `{word}`"), help);
        }
        let meant = pwd_core::suggest::nearest(
            &word.to_string(),
            ["token", "grammar", "enum", "struct", "pub"],
        );
        if meant.is_some() || matches!(cursor.punct(2), Some('=' | ':' | '<')) {
            let help = match meant {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => {
                    "a rule begins with its name, which is one word: `name = a | b;`".to_owned()
                }
            };
            self.report.error(&cursor.here(), format!("no declaration begins with `{word}`"), help);
            cursor.at += 1;
        }
        Ok(())
    }
}

/// The pattern of a declaration until its own has been read: valid, and like no other.
fn stand_in(name: &str, place: &Place) -> Pattern {
    let terminal = Terminal::Literal { text: format!("\u{fffd}{name}"), case: Case::Exact };
    Pattern { kind: PatternKind::Terminal(terminal), place: place.clone() }
}

fn equals(cursor: &mut Cursor, help: &str) -> Read<()> {
    if !cursor.is("=>") && cursor.eat("=") { Ok(()) } else { cursor.expected("`=`", help) }
}

/// Reads a rule's parameters and type.
fn signature(rule: &mut Rule, cursor: &mut Cursor) -> Read<()> {
    if !cursor.is("<-") && cursor.eat("<") {
        rule.parameters = parameters(cursor)?;
    }
    if !matches!(rule.value, RuleValue::Unit) && cursor.is(":") {
        let help = "remove the type, or remove the `enum` or `struct` and write actions";
        return fail(cursor.here(), "an `enum` or `struct` rule is its own type", help);
    }
    if let Some(written) = rust::value_type(cursor)? {
        rule.value = RuleValue::Written(written);
    }
    Ok(())
}

fn parameters(cursor: &mut Cursor) -> Read<Vec<Name>> {
    let help = "a rule's parameters are plain names that stand for items: `pair<A, B> = A B;`";
    let mut names = Vec::new();
    loop {
        names.push(cursor.name("the name of a parameter", help)?);
        let has_comma = cursor.eat(",");
        if cursor.eat(">") {
            return Ok(names);
        }
        if !has_comma {
            return cursor.expected("`,` or `>`", help);
        }
    }
}

fn token_body(cursor: &mut Cursor, overlap: &mut Overlap) -> Read<TokenBody> {
    let pattern = overlap::pattern_and_tests(cursor, overlap)?;
    let has_via = pattern::is_via(cursor) && cursor.eat_word("via");
    let via = has_via.then(|| rust::path(cursor)).transpose()?;
    let action = cursor.eat_group(Delimiter::Brace).cloned();
    cursor.finish(if action.is_some() {
        "a token has one action, at its end"
    } else if cursor.is("::") || cursor.is("=>") {
        "a token is a match arm only if the header names its type: `grammar Name for Token;`"
    } else {
        pattern::HELP
    })?;
    Ok(TokenBody::Pattern { pattern, via, action })
}
