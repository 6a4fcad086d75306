//! The `layout` declarations about lines, as they were written.

use super::{Name, Terminal};
use crate::diagnostic::Place;

/// The built-in items that have no text, in the order of their tokens.
pub const LAYOUT_ITEMS: [&str; 3] = ["newline", "indent", "dedent"];

/// `layout name = ..;`
#[derive(Clone, Debug)]
pub struct LayoutDeclaration {
    pub setting: LayoutSetting,
    /// That of the word after `layout`.
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum LayoutSetting {
    Newline(NewlinePolicy),
    /// Each pair's opening and closing token.
    Free(Vec<[TokenMention; 2]>),
    Start(LayoutStart),
}

#[derive(Clone, Debug)]
pub enum NewlinePolicy {
    Wanted,
    Needed,
    After(Vec<TokenMention>),
    Always,
}

/// `after(token) levels("", "  ") open("(") gap("\n")`, each part of which may be left out.
#[derive(Clone, Debug, Default)]
pub struct LayoutStart {
    pub after: Option<TokenMention>,
    pub levels: Vec<String>,
    pub open: Vec<TokenMention>,
    pub gap: String,
}

/// A token, named outside the rules.
#[derive(Clone, Debug)]
pub enum TokenMention {
    Named(Name),
    Written(Terminal, Place),
}

impl LayoutSetting {
    /// The word after `layout`.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Newline(_) => "newline",
            Self::Free(_) => "free",
            Self::Start(_) => "start",
        }
    }

    /// All the tokens that it names.
    pub fn mentions(&self) -> Vec<&TokenMention> {
        match self {
            Self::Newline(NewlinePolicy::After(tokens)) => tokens.iter().collect(),
            Self::Newline(_) => Vec::new(),
            Self::Free(pairs) => pairs.iter().flatten().collect(),
            Self::Start(start) => start.after.iter().chain(&start.open).collect(),
        }
    }
}

impl TokenMention {
    pub fn place(&self) -> &Place {
        match self {
            Self::Named(Name { place, .. }) | Self::Written(_, place) => place,
        }
    }
}
