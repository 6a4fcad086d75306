//! A position among Rust tokens, and the mistakes that stop a declaration from being read.

use crate::diagnostic::{Diagnostic, Place};
use crate::limits;
use crate::syntax::Name;
use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

/// What was read, or the mistake that ends the declaration.
pub(super) type Read<T> = Result<T, Box<Diagnostic>>;

pub(super) fn fail<T>(
    place: Place,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Read<T> {
    Err(Box::new(Diagnostic::error(&place, message.into(), help.into())))
}

/// The tokens of `stream`, less the invisible groups that `macro_rules!` puts round one token or
/// none. A larger one stays, since it must be taken whole.
pub(super) fn tokens_of(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().filter_map(unwrapped).collect()
}

fn unwrapped(mut token: TokenTree) -> Option<TokenTree> {
    while let TokenTree::Group(group) = &token
        && group.delimiter() == Delimiter::None
    {
        let mut inside = group.stream().into_iter();
        let first = inside.next()?;
        if inside.next().is_some() {
            break;
        }
        token = first;
    }
    Some(token)
}

pub(super) fn name_of(ident: &Ident) -> Name {
    let written = ident.to_string();
    let text = written.strip_prefix("r#").unwrap_or(&written).to_owned();
    Name { text, place: ident.span().into() }
}

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    tokens: &'a [TokenTree],
    pub at: usize,
    /// The `;` or bracket that follows the tokens.
    end: Span,
    end_name: &'static str,
    /// The number of items or patterns that are open round this position.
    depth: usize,
    /// The names of the grammar's tokens, which hide the words of patterns.
    pub token_names: &'a [String],
    /// Whether the grammar names a macro of the user's, which may have attributes of its own.
    pub has_macros: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [TokenTree], end: Span, end_name: &'static str) -> Self {
        Self { tokens, at: 0, end, end_name, depth: 0, token_names: &[], has_macros: false }
    }

    /// Reads the contents of `group`, which has just been passed.
    pub fn inside<T>(&self, group: &Group, read: impl FnOnce(&mut Cursor) -> Read<T>) -> Read<T> {
        let tokens = tokens_of(group.stream());
        let end_name = match group.delimiter() {
            Delimiter::Parenthesis => "`)`",
            Delimiter::Bracket => "`]`",
            Delimiter::Brace => "`}`",
            Delimiter::None => "the end of the fragment",
        };
        read(&mut Cursor {
            depth: self.depth,
            token_names: self.token_names,
            ..Cursor::new(&tokens, group.span_close(), end_name)
        })
    }

    /// Reads something one level further in.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.make_room(1)?;
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Fails unless something `height` levels high fits here.
    pub fn make_room(&self, height: usize) -> Read<()> {
        if self.depth + height <= limits::NESTING {
            return Ok(());
        }
        let message = format!("this is nested deeper than the limit of {} levels", limits::NESTING);
        fail(self.here(), message, "move the inner part to a rule or a token of its own")
    }

    pub fn peek(&self, ahead: usize) -> Option<&'a TokenTree> {
        self.tokens.get(self.at + ahead)
    }

    pub fn is_done(&self) -> bool {
        self.at >= self.tokens.len()
    }

    pub fn punct(&self, ahead: usize) -> Option<char> {
        match self.peek(ahead)? {
            TokenTree::Punct(punct) => Some(punct.as_char()),
            _ => None,
        }
    }

    pub fn is_joint(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Punct(p)) if p.spacing() == Spacing::Joint)
    }

    pub fn ident(&self, ahead: usize) -> Option<&'a Ident> {
        match self.peek(ahead)? {
            TokenTree::Ident(ident) => Some(ident),
            _ => None,
        }
    }

    pub fn group(&self, ahead: usize, delimiter: Delimiter) -> Option<&'a Group> {
        match self.peek(ahead)? {
            TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
            _ => None,
        }
    }

    pub fn is_literal(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Literal(_)))
    }

    /// Whether a literal, a name or something in parentheses is there.
    pub fn is_atom(&self, ahead: usize) -> bool {
        self.peek(ahead).is_some_and(|token| match token {
            TokenTree::Group(group) => {
                matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None)
            }
            TokenTree::Punct(_) => false,
            TokenTree::Ident(_) | TokenTree::Literal(_) => true,
        })
    }

    /// Whether `word` comes next. A raw identifier is never a word of the language.
    pub fn is_word(&self, word: &str) -> bool {
        self.ident(0).is_some_and(|ident| ident == word)
    }

    /// Whether `word` is so far `ahead`, and no token has it as its name.
    pub fn is_unhidden(&self, ahead: usize, word: &str) -> bool {
        self.ident(ahead).is_some_and(|ident| ident == word)
            && !self.token_names.iter().any(|name| name == word)
    }

    /// Whether the Rust operator `operator` comes next, with no gap in it.
    pub fn is(&self, operator: &str) -> bool {
        let is_at = |(ahead, wanted): (usize, char)| {
            self.punct(ahead) == Some(wanted) && (ahead == 0 || self.is_joint(ahead - 1))
        };
        operator.chars().enumerate().all(is_at)
    }

    pub fn eat(&mut self, operator: &str) -> bool {
        let found = self.is(operator);
        self.at += if found { operator.len() } else { 0 };
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.is_word(word);
        self.at += usize::from(found);
        found
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<&'a Group> {
        self.group(0, delimiter).inspect(|_| self.at += 1)
    }

    pub fn eat_name(&mut self) -> Option<Name> {
        self.ident(0).map(name_of).inspect(|_| self.at += 1)
    }

    /// A name, which may be one of another file: `json::value`.
    pub fn eat_path(&mut self) -> Option<Name> {
        let (start, mut name) = (self.at, self.eat_name()?);
        while let Some(next) = self.ident(2).filter(|_| self.is("::")) {
            name.text.extend(["::", &name_of(next).text]);
            self.at += 3;
        }
        Some(Name { place: self.place_since(start), ..name })
    }

    pub fn path(&mut self, what: &str, help: &str) -> Read<Name> {
        self.eat_path().map_or_else(|| self.expected(what, help), Ok)
    }

    pub fn name(&mut self, what: &str, help: &str) -> Read<Name> {
        self.eat_name().map_or_else(|| self.expected(what, help), Ok)
    }

    /// The place of the next token.
    pub fn here(&self) -> Place {
        self.peek(0).map_or(self.end, TokenTree::span).into()
    }

    /// The tokens passed since `start`.
    pub fn since(&self, start: usize) -> &'a [TokenTree] {
        &self.tokens[start..self.at]
    }

    pub fn stream_since(&self, start: usize) -> TokenStream {
        self.since(start).iter().cloned().collect()
    }

    /// The place of the tokens passed since `start`, or of the next token if there are none.
    pub fn place_since(&self, start: usize) -> Place {
        match self.since(start) {
            [] => self.here(),
            [only] => only.span().into(),
            [first, .., last] => Place::Tokens(first.span(), last.span()),
        }
    }

    pub fn expected<T>(&self, what: &str, help: &str) -> Read<T> {
        let after = Self { at: self.at + self.operator().map_or(0, str::len), ..self.clone() };
        fail(after.place_since(self.at), format!("expected {what}, found {}", self.found()), help)
    }

    /// Fails unless all the tokens have been read.
    pub fn finish(&self, help: &str) -> Read<()> {
        if self.is_done() { Ok(()) } else { self.expected(self.closer(), help) }
    }

    /// What has to follow the tokens.
    pub fn closer(&self) -> &'static str {
        if self.end_name.starts_with('`') { self.end_name } else { "`;`" }
    }

    /// The operator of several signs that comes next, for a message to show it whole.
    fn operator(&self) -> Option<&'static str> {
        ["::=", "::", ":=", "=>", "->", "<-", "..=", ".."].into_iter().find(|it| self.is(it))
    }

    fn found(&self) -> String {
        let written = match self.peek(0) {
            None => return self.end_name.to_owned(),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Parenthesis => "(".to_owned(),
                Delimiter::Bracket => "[".to_owned(),
                Delimiter::Brace => "{".to_owned(),
                Delimiter::None => return "a macro fragment".to_owned(),
            },
            Some(token) => self.operator().map_or_else(|| token.to_string(), str::to_owned),
        };
        format!("`{written}`")
    }
}
