//! Finds where each definition begins.
//!
//! Standards print their grammars indented, and not always evenly, so there is no fixed margin. A
//! definition begins at a name before `=` or `=/`, and all else goes on with the one above.

use super::Mistakes;
use super::tokens::{Kind, Token};

/// `name = body` or `name =/ body`
pub(super) struct Definition<'a> {
    pub name: Token<'a>,
    /// The `=` or `=/`.
    pub sign: Token<'a>,
    pub body: Vec<Token<'a>>,
}

impl Definition<'_> {
    /// Whether it gives its rule a body, and does not just add to one.
    pub fn is_base(&self) -> bool {
        self.sign.kind == Kind::Defines
    }

    /// Whether its body is only prose, as for a rule that another document defines.
    pub fn is_placeholder(&self) -> bool {
        matches!(&self.body[..], [only] if only.kind == Kind::Prose)
    }

    /// Whether `other` says the same, whatever its layout and comments.
    pub fn has_body_of(&self, other: &Definition<'_>) -> bool {
        let is_same = |(a, b): (&Token<'_>, &Token<'_>)| match a.kind {
            Kind::Name | Kind::Open | Kind::Close => a.text.eq_ignore_ascii_case(b.text),
            Kind::Prose => a.text.split_whitespace().eq(b.text.split_whitespace()),
            _ => a.kind == b.kind,
        };
        self.body.len() == other.body.len() && self.body.iter().zip(&other.body).all(is_same)
    }
}

/// What the spellings of one name have in common.
pub(super) fn key(name: &str) -> String {
    name.to_ascii_lowercase()
}

pub(super) fn of<'a>(tokens: Vec<Token<'a>>, mistakes: &mut Mistakes<'_>) -> Vec<Definition<'a>> {
    let mut definitions: Vec<Definition<'a>> = Vec::new();
    let mut tokens = tokens.into_iter().peekable();
    let mut is_first = true;
    while let Some(token) = tokens.next() {
        let is_name = token.kind == Kind::Name;
        let sign = tokens.next_if(|it| is_name && matches!(it.kind, Kind::Defines | Kind::Extends));
        if let Some(sign) = sign {
            if !token.starts_line {
                let message = format!("the rule `{}` begins in the middle of a line", token.text);
                let help = "give it a line of its own, or write `\"=\"` to match one";
                mistakes.add(&token.bytes, message, help);
            }
            definitions.push(Definition { name: token, sign, body: Vec::new() });
        } else if let Some(definition) = definitions.last_mut() {
            definition.body.push(token);
        } else if is_first && is_name {
            let message = format!("expected `=` or `=/` after `{}`", token.text);
            mistakes.add(
                &token.bytes,
                message,
                "begin a rule as `name = ..`, or a comment with `;`",
            );
        } else if is_first && token.kind != Kind::Broken {
            let help = "begin a rule as `name = ..`, with no `<` and `>`, or a comment with `;`";
            mistakes.add(&token.bytes, "expected the name of a rule", help);
        }
        is_first = false;
    }
    definitions
}
