//! Reads Rust tokens into a [`Grammar`].
//!
//! Each declaration ends at a `;` and is read by itself, so one mistake hides no other.

mod attribute;
mod commands;
mod cursor;
mod declaration;
mod files;
mod fragments;
mod header;
mod layout;
mod mentions;
mod overlap;
mod pattern;
mod rule;
mod rust;
mod terminal;
#[cfg(test)]
mod tests;

pub use mentions::Mentions;

use crate::diagnostic::{Place, Report};
use crate::syntax::{Grammar, Proof, TokenBody, TokenName, Use};
use cursor::{Cursor, Read};
use declaration::{Declaration, Reading};
use proc_macro2::{Span, TokenStream, TokenTree};
use pwd_core::table::Encoding;

/// How far from an unexpected token the next declaration's `=` is looked for, and how far back
/// from that its start.
const SEARCH_FOR_HEAD: usize = 48;

/// Reads a grammar, and goes on after mistakes.
pub fn grammar(tokens: TokenStream, report: &mut Report) -> Grammar {
    file(tokens, None, report)
}

/// The same for a file that `user` uses, whose header says how tokens are declared.
pub(crate) fn used(tokens: TokenStream, user: &Grammar, report: &mut Report) -> Grammar {
    file(tokens, Some(user.is_foreign()), report)
}

fn file(tokens: TokenStream, is_user_foreign: Option<bool>, report: &mut Report) -> Grammar {
    let tokens = cursor::tokens_of(tokens);
    let mut reader = Reader {
        grammar: Grammar::default(),
        token_names: overlap::token_names(&tokens),
        has_macros: attribute::names_a_macro(&tokens),
        is_user_foreign,
        report,
    };
    let mut top = Cursor::new(&tokens, Span::call_site(), "the end of the grammar");
    let inner = attribute::written(&mut top, "#!");
    let whole = attribute::sort(&inner, attribute::Site::Grammar, reader.report).attributes;
    reader.grammar.standalone = whole.standalone;
    reader.grammar.proof = whole.unambiguous.map_or(Proof::Unwanted, Proof::Required);
    if whole.bytes {
        reader.grammar.encoding = Encoding::Bytes;
    }
    (reader.grammar.allowed, reader.grammar.ordered) = (whole.allowed, whole.ordered);

    let is_semicolon =
        |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == ';');
    for statement in tokens[top.at..].split_inclusive(is_semicolon) {
        match statement {
            [before @ .., last] if is_semicolon(last) => {
                reader.statement(before, Some(last.span()))
            }
            _ => reader.statement(statement, None),
        }
    }
    reader.grammar
}

struct Reader<'a> {
    grammar: Grammar,
    token_names: Vec<String>,
    has_macros: bool,
    is_user_foreign: Option<bool>,
    report: &'a mut Report,
}

/// One try at reading some tokens as a declaration.
struct Attempt {
    reading: Reading,
    result: Read<()>,
    /// The number of tokens that were passed.
    reached: usize,
}

impl Reader<'_> {
    fn is_foreign(&self) -> bool {
        self.is_user_foreign.unwrap_or(self.grammar.is_foreign())
    }

    /// Reads the tokens before a `;`: one declaration, or several if the user left a `;` out.
    fn statement(&mut self, mut tokens: &[TokenTree], semicolon: Option<Span>) {
        while let Some(last) = tokens.last() {
            let attempt = self.attempt(tokens, semicolon);
            let split = attempt.result.is_err().then(|| self.split(tokens, attempt.reached));
            if let Some((length, first)) = split.flatten() {
                self.keep(first);
                self.report_missing_semicolon(&tokens[length - 1]);
                tokens = &tokens[length..];
                continue;
            }
            let is_unfinished = semicolon.is_none() && attempt.result.is_ok();
            self.keep(attempt);
            if is_unfinished {
                self.report_missing_semicolon(last);
            }
            return;
        }
    }

    fn attempt(&self, tokens: &[TokenTree], semicolon: Option<Span>) -> Attempt {
        let last = tokens.last().map_or_else(Span::call_site, TokenTree::span);
        let mut cursor = match semicolon {
            Some(span) => Cursor::new(tokens, span, "`;`"),
            None => Cursor::new(tokens, last, "the end of the grammar"),
        };
        (cursor.token_names, cursor.has_macros) = (&self.token_names, self.has_macros);
        let mut reading = Reading::default();
        let result =
            reading.head(&mut cursor).and_then(|()| reading.body(&mut cursor, self.is_foreign()));
        Attempt { reading, result, reached: cursor.at }
    }

    /// Looks near a failure for the start of another declaration, with a whole one before it.
    fn split(&self, tokens: &[TokenTree], reached: usize) -> Option<(usize, Attempt)> {
        let is_equals =
            |at: &usize| matches!(tokens.get(*at), Some(TokenTree::Punct(p)) if p.as_char() == '=');
        let equals = (reached..reached + SEARCH_FOR_HEAD).find(is_equals)?;
        (equals.saturating_sub(SEARCH_FOR_HEAD).max(1)..equals)
            .filter(|&start| is_head(&tokens[start..=equals]))
            .map(|start| (start, self.attempt(&tokens[..start], None)))
            .find(|(_, first)| first.result.is_ok())
    }

    fn report_missing_semicolon(&mut self, last: &TokenTree) {
        let span =
            if let TokenTree::Group(group) = last { group.span_close() } else { last.span() };
        self.report.error(
            &span.into(),
            "expected `;` after this",
            "each declaration ends with `;`",
        );
    }

    fn keep(&mut self, Attempt { reading, result, .. }: Attempt) {
        self.report.diagnostics.extend(reading.report.diagnostics);
        let is_broken = result.is_err();
        self.report.diagnostics.extend(result.err().map(|mistake| *mistake));
        if let Some(change) = reading.change {
            let edit = reading.declaration.and_then(|it| files::edit(change, it, self.report));
            return self.grammar.edits.extend(edit);
        }
        match reading.declaration {
            None => {}
            Some(Declaration::Use(used)) => {
                let (rules_before, tokens_before) =
                    (self.grammar.rules.len(), self.grammar.tokens.len());
                self.grammar.uses.push(Use { rules_before, tokens_before, ..used });
            }
            Some(Declaration::Rule(rule)) => self.grammar.rules.push(rule),
            Some(Declaration::Token(mut token)) => {
                if is_broken && self.is_foreign() && !matches!(token.name, TokenName::Skip) {
                    let value = token.value_type.as_ref().map(|_| quote::quote!(loop {}));
                    token.body = TokenBody::Arm { pattern: quote::quote!(_), guard: None, value };
                }
                token.rules_before = self.grammar.rules.len();
                self.grammar.tokens.push(token);
            }
            Some(Declaration::Keywords(pattern, place)) => {
                if let Some(other) = self.grammar.keywords.replace(pattern) {
                    let help = "join the two patterns in one declaration";
                    self.report.duplicate(
                        &place,
                        &other.place,
                        "`keywords` is set twice".into(),
                        help,
                    );
                }
            }
            Some(Declaration::Word(pattern, place)) => {
                if let Some(other) = self.grammar.word.replace(pattern) {
                    let help = "join the two patterns in one declaration";
                    let message = "`layout word` is set twice".into();
                    self.report.duplicate(&place, &other.place, message, help);
                }
            }
            Some(Declaration::Layout(declaration)) => self.grammar.layout.push(declaration),
            Some(Declaration::Header(header)) => {
                self.check_header_is_first(&header.name.place);
                self.grammar.allowed.extend_from_slice(&header.attributes.allowed);
                if header.attributes.bytes {
                    self.grammar.encoding = Encoding::Bytes;
                }
                if self.grammar.encoding == Encoding::Bytes && header.token_type.is_some() {
                    let message = "a grammar with `for` reads tokens, so it cannot read bytes";
                    self.report.error(&header.name.place, message, "remove `#[bytes]`");
                    self.grammar.encoding = Encoding::Text;
                }
                self.grammar.ordered |= header.attributes.ordered;
                if let Some(place) = &header.attributes.unambiguous {
                    self.grammar.proof = Proof::Required(place.clone());
                }
                self.grammar.standalone =
                    header.attributes.standalone.clone().or(self.grammar.standalone.take());
                self.grammar.header.get_or_insert(header);
            }
        }
    }

    fn check_header_is_first(&mut self, place: &Place) {
        let Grammar { header, tokens, keywords, word, rules, uses, edits, .. } = &self.grammar;
        if header.is_some() {
            let help = "give each grammar a `grammar!` of its own";
            self.report.error(place, "this grammar already has a header", help);
        } else if !tokens.is_empty()
            || keywords.is_some()
            || word.is_some()
            || rules.len() + uses.len() + edits.len() > 0
        {
            self.report.error(place, "the header must come first", "move it to the top");
        }
    }
}

/// Whether `tokens` are the faultless start of a declaration, and its `=`.
fn is_head(tokens: &[TokenTree]) -> bool {
    let mut cursor = Cursor::new(tokens, Span::call_site(), "`=`");
    let mut reading = Reading::default();
    reading.head(&mut cursor).is_ok()
        && cursor.at + 1 == tokens.len()
        && !reading.report.has_errors()
}
