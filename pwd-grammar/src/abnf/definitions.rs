//! Finds where each definition begins.
//!
//! Standards print their grammars indented, and not always evenly, so there is no fixed margin. A
//! definition begins at a name before `=` or `=/`, and a line that begins with a name goes on with
//! it only if it is indented further.

use super::Mistakes;
use super::tokens::{Kind, Token};

/// `name = body` or `name =/ body`
pub(super) struct Definition<'a> {
    pub name: Token<'a>,
    /// The `=` or `=/`. If it is missing, that has been reported.
    pub sign: Option<Token<'a>>,
    pub body: Vec<Token<'a>>,
}

impl Definition<'_> {
    /// Whether it gives its rule a body, and does not just add to one.
    pub fn is_base(&self) -> bool {
        self.sign.as_ref().is_some_and(|sign| sign.kind == Kind::Defines)
    }
}

/// What the spellings of one name have in common.
pub(super) fn key(name: &str) -> String {
    name.to_ascii_lowercase()
}

pub(super) fn of<'a>(tokens: Vec<Token<'a>>, mistakes: &mut Mistakes<'_>) -> Vec<Definition<'a>> {
    let mut definitions: Vec<Definition<'a>> = Vec::new();
    let mut tokens = tokens.into_iter().peekable();
    let mut margin = usize::MAX;
    let mut is_first = true;
    while let Some(token) = tokens.next() {
        let is_name = token.kind == Kind::Name;
        let sign = tokens.next_if(|it| is_name && matches!(it.kind, Kind::Defines | Kind::Extends));
        if sign.is_some() || is_name && token.indent.is_some_and(|indent| indent <= margin) {
            check_head(&token, sign.is_some(), mistakes);
            margin = token.indent.unwrap_or(margin);
            definitions.push(Definition { name: token, sign, body: Vec::new() });
        } else if let Some(definition) = definitions.last_mut() {
            definition.body.push(token);
        } else if is_first && token.kind != Kind::Broken {
            let help = "begin a rule as `name = ..`, with no `<` and `>`, or a comment with `;`";
            mistakes.add(&token.bytes, "expected the name of a rule", help);
        }
        is_first = false;
    }
    definitions
}

fn check_head(name: &Token<'_>, has_sign: bool, mistakes: &mut Mistakes<'_>) {
    let text = name.text;
    if !has_sign {
        let help = "add `=` to begin a rule, or indent this line to go on with the rule above";
        mistakes.add(&name.bytes, format!("expected `=` or `=/` after `{text}`"), help);
    } else if name.indent.is_none() {
        let message = format!("the rule `{text}` begins in the middle of a line");
        mistakes.add(
            &name.bytes,
            message,
            "give it a line of its own, or write `\"=\"` to match one",
        );
    }
}
