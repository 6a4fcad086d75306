//! A grammar as these tests know it. The engine gets only the text that it displays as.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Debug)]
pub struct Model {
    /// With one, each token is a letter, and an input has spaces between them.
    pub has_lexer: bool,
    /// Named `r0`, `r1`, ..; the first is the start.
    pub rules: Vec<Vec<Alternative>>,
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    /// Whether it follows a `>`.
    pub is_looser: bool,
    /// Each is written as `#[..]`.
    pub attributes: Vec<String>,
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub enum Item {
    Literal(String),
    /// A pattern: any number of these letters, at least so many.
    Letters(&'static str, usize),
    Not(char),
    /// Items that are only ever printed.
    Verbatim(String),
    Rule(usize),
    Group(Vec<Alternative>),
    Optional {
        item: Box<Item>,
        is_lazy: bool,
    },
    Repeat(Box<Repeat>),
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub item: Item,
    pub min: usize,
    pub max: Option<usize>,
    pub separator: Option<Item>,
    pub trailing: bool,
    pub is_lazy: bool,
}

impl Alternative {
    /// Its items alone.
    pub fn spelling(&self) -> String {
        let items: Vec<String> = self.items.iter().map(Item::to_string).collect();
        if items.is_empty() { "\"\"".to_owned() } else { items.join(" ") }
    }

    fn for_each(&mut self, visit: &mut dyn FnMut(&mut Alternative)) {
        visit(self);
        let mut pending: Vec<&mut Item> = self.items.iter_mut().collect();
        while let Some(item) = pending.pop() {
            match item {
                Item::Group(all) => all.iter_mut().for_each(|it| it.for_each(visit)),
                Item::Optional { item, .. } => pending.push(item),
                Item::Repeat(it) => {
                    pending.extend([&mut it.item].into_iter().chain(&mut it.separator))
                }
                _ => {}
            }
        }
    }
}

impl Model {
    /// Visits those of the rules and of their groups.
    pub fn for_each_alternative(&mut self, visit: &mut dyn FnMut(&mut Alternative)) {
        self.rules.iter_mut().flatten().for_each(|it| it.for_each(visit));
    }

    /// The input that is made of `letters`.
    pub fn spell(&self, letters: &str) -> String {
        let gap = if self.has_lexer { " " } else { "" };
        letters.chars().map(String::from).collect::<Vec<_>>().join(gap)
    }
}

impl Display for Model {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.has_lexer {
            write!(f, r#"skip = " "; "#)?;
        }
        let mut rules = self.rules.iter().enumerate();
        rules.try_for_each(|(index, rule)| write!(f, "r{index} = {}; ", choice(rule)))
    }
}

fn choice(alternatives: &[Alternative]) -> String {
    let mut words = Vec::new();
    for (index, alternative @ Alternative { is_looser, attributes, .. }) in
        alternatives.iter().enumerate()
    {
        words.extend((index > 0).then(|| if *is_looser { ">" } else { "|" }.to_owned()));
        words.extend(attributes.iter().map(|it| format!("#[{it}]")));
        words.push(alternative.spelling());
    }
    words.join(" ")
}

impl Display for Item {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let operand = |item: &Item| match item {
            Item::Optional { .. } | Item::Repeat(_) | Item::Not(_) => format!("({item})"),
            _ => item.to_string(),
        };
        let (text, is_lazy) = match self {
            Self::Literal(text) => return write!(f, "{text:?}"),
            Self::Letters(letters, min) => return write!(f, "r\"[{letters}]{{{min},}}\""),
            Self::Not(letter) => return write!(f, "!\"{letter}\""),
            Self::Verbatim(text) => return write!(f, "{text}"),
            Self::Rule(index) => return write!(f, "r{index}"),
            Self::Group(alternatives) => return write!(f, "({})", choice(alternatives)),
            Self::Optional { item, is_lazy } => (operand(item) + "?", is_lazy),
            Self::Repeat(repeat) => {
                let Repeat { item, min, max, separator, trailing, is_lazy } = &**repeat;
                let suffix = match (separator, max) {
                    (Some(separator), _) => {
                        let sign = if *min == 0 { "**" } else { "++" };
                        let mark = if *trailing { "?" } else { "" };
                        format!(" {sign}{mark} {}", operand(separator))
                    }
                    (None, None) if *min < 2 => ["*", "+"][*min].to_owned(),
                    (None, None) => format!("[{min}..]"),
                    (None, Some(max)) if max == min => format!("[{min}]"),
                    (None, Some(max)) => format!("[{min}..={max}]"),
                };
                (operand(item) + &suffix, is_lazy)
            }
        };
        if *is_lazy { write!(f, "lazy<{text}>") } else { write!(f, "{text}") }
    }
}
