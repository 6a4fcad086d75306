//! A grammar as the tests know it. The engine gets only the text that it displays as.

use crate::terminals::{CHARACTERS, Kind, TOKENS, Terminal};
use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lexer {
    None,
    WithoutSkip,
    SkippingSpaces,
}

#[derive(Clone, Debug)]
pub struct Model {
    pub lexer: Lexer,
    /// Named `r0`, `r1`, ..; the first is the start.
    pub rules: Vec<Vec<Alternative>>,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub preferred: bool,
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub enum Item {
    /// An index into [`Model::terminals`].
    Terminal(usize),
    Rule(usize),
    Group(Vec<Alternative>),
    Optional(Box<Item>),
    Repeat {
        item: Box<Item>,
        min: usize,
        max: Option<usize>,
    },
    List {
        item: Box<Item>,
        separator: Box<Item>,
        may_be_empty: bool,
        trailing: bool,
    },
    Not(Vec<usize>),
    Glued,
    Eof,
}

impl Lexer {
    pub fn terminals(self) -> &'static [Terminal] {
        if self == Self::None { CHARACTERS } else { TOKENS }
    }
}

impl Model {
    pub fn terminals(&self) -> &'static [Terminal] {
        self.lexer.terminals()
    }

    /// Whether a rule names the terminal, under a `!` or not.
    pub fn uses(&self, terminal: usize) -> bool {
        self.rules.iter().flatten().flat_map(|it| &it.items).any(|item| item.uses(terminal))
    }

    fn choice(&self, alternatives: &[Alternative]) -> String {
        let written = alternatives.iter().map(|Alternative { preferred, items }| {
            let items: Vec<String> = items.iter().map(|item| self.item(item)).collect();
            let body = if items.is_empty() { "\"\"".into() } else { items.join(" ") };
            if *preferred { format!("#[prefer] {body}") } else { body }
        });
        written.collect::<Vec<_>>().join(" | ")
    }

    fn item(&self, item: &Item) -> String {
        match item {
            Item::Terminal(index) => self.terminals()[*index].name.into(),
            Item::Rule(index) => format!("r{index}"),
            Item::Group(alternatives) => format!("({})", self.choice(alternatives)),
            Item::Optional(item) => self.operand(item) + "?",
            Item::Repeat { item, min, max } => match (self.operand(item), min, max) {
                (item, 0, None) => item + "*",
                (item, 1, None) => item + "+",
                (item, min, None) => format!("{item}[{min}..]"),
                (item, min, Some(max)) => format!("{item}[{min}..={max}]"),
            },
            Item::List { item, separator, may_be_empty, trailing } => {
                let sign = if *may_be_empty { "**" } else { "++" };
                let mark = if *trailing { "?" } else { "" };
                format!("{} {sign}{mark} {}", self.operand(item), self.operand(separator))
            }
            Item::Not(indices) => {
                let names: Vec<_> = indices.iter().map(|&it| self.terminals()[it].name).collect();
                format!("!({})", names.join(" | "))
            }
            Item::Glued => "~".into(),
            Item::Eof => "eof".into(),
        }
    }

    fn operand(&self, item: &Item) -> String {
        match item {
            Item::Terminal(_) | Item::Rule(_) | Item::Group(_) => self.item(item),
            _ => format!("({})", self.item(item)),
        }
    }
}

impl Item {
    fn uses(&self, terminal: usize) -> bool {
        match self {
            Self::Terminal(index) => *index == terminal,
            Self::Not(indices) => indices.contains(&terminal),
            Self::Group(all) => all.iter().flat_map(|it| &it.items).any(|it| it.uses(terminal)),
            Self::Optional(item) | Self::Repeat { item, .. } => item.uses(terminal),
            Self::List { item, separator, .. } => item.uses(terminal) || separator.uses(terminal),
            Self::Rule(_) | Self::Glued | Self::Eof => false,
        }
    }
}

impl Display for Model {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.lexer {
            Lexer::None => {}
            Lexer::WithoutSkip => write!(f, r#"token _unused = "_"; "#)?,
            Lexer::SkippingSpaces => write!(f, r#"skip = " "; "#)?,
        }
        for (index, Terminal { name, declaration, kind, .. }) in self.terminals().iter().enumerate()
        {
            if let Some(pattern) = declaration.filter(|_| self.uses(index)) {
                let attribute = if *kind == Kind::NoSkip { "#[no_skip] " } else { "" };
                write!(f, "{attribute}token {name} = {pattern}; ")?;
            }
        }
        let mut rules = self.rules.iter().enumerate();
        rules.try_for_each(|(index, rule)| write!(f, "r{index} = {}; ", self.choice(rule)))
    }
}
