//! Random grammars with a layout, and random texts for them.

use fastrand::Rng;

/// The tokens that have text. Each is one character.
pub const LETTERS: &str = "12()[]";
/// What the plain grammar has for each of them after a gap that breaks.
pub const AFTER_BREAK: &str = "AB<>{}";
/// The tokens of `after(..)`.
pub const LINE_ENDERS: &str = "1)";
const RULES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Policy {
    Wanted,
    Needed,
    After,
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Item {
    /// With `Some(true)` it stands after `&newline`, and with `Some(false)` after `!newline`.
    Letter(char, Option<bool>),
    Rule(usize),
    Newline,
    Indent,
    Dedent,
}

#[derive(Clone, Debug)]
pub struct Model {
    pub policy: Policy,
    pub has_free_pairs: bool,
    rules: Vec<Vec<Vec<Item>>>,
}

impl Model {
    pub fn random(rng: &mut Rng) -> Self {
        let has_blocks = rng.u8(..3) > 0;
        let rule = |index: usize| {
            let mut alternatives = vec![vec![letter(rng)]];
            if index == 0 {
                alternatives[0].extend(rng.bool().then_some(Item::Newline));
            }
            alternatives.extend((0..rng.usize(1..=3)).map(|_| alternative(index, has_blocks, rng)));
            alternatives
        };
        let rules = (0..RULES).map(rule).collect();
        let policies = [Policy::Wanted, Policy::Needed, Policy::After, Policy::Always];
        Self { policy: policies[rng.usize(..4)], has_free_pairs: rng.bool(), rules }
    }

    pub fn keeps_levels(&self) -> bool {
        self.rules.iter().flatten().flatten().any(|&item| item == Item::Indent)
    }

    /// The grammar, as its user would write it.
    pub fn source(&self) -> String {
        let policy = match self.policy {
            Policy::Wanted => "wanted",
            Policy::Needed => "needed",
            Policy::After => r#"after("1" | ")")"#,
            Policy::Always => "always",
        };
        let free = if self.has_free_pairs { r#"layout free = "(" ")" | "[" "]";"# } else { "" };
        let skips = r##"skip = r"[ \t\r\n]+"; skip = r"#[^\n]*"; #[no_break] skip = r"\\\n";"##;
        let rules = self.spell(|item| match item {
            Item::Letter(letter, None) => format!("\"{letter}\""),
            Item::Letter(letter, Some(true)) => format!("&newline \"{letter}\""),
            Item::Letter(letter, Some(false)) => format!("!newline \"{letter}\""),
            Item::Rule(index) => format!("r{index}"),
            Item::Newline => "newline".into(),
            Item::Indent => "indent".into(),
            Item::Dedent => "dedent".into(),
        });
        format!("{skips}\nlayout newline = {policy}; {free}\n{rules}")
    }

    /// The same rules with no lexer, for a text in which the layout has been written out.
    pub fn plain_source(&self) -> String {
        self.spell(|item| match item {
            Item::Letter(letter, None) => format!("(\"{letter}\" | \"{}\")", after_break(letter)),
            Item::Letter(letter, Some(true)) => format!("\"{}\"", after_break(letter)),
            Item::Letter(letter, Some(false)) => format!("\"{letter}\""),
            Item::Rule(index) => format!("r{index}"),
            Item::Newline => "\"N\"".into(),
            Item::Indent => "\"I\"".into(),
            Item::Dedent => "\"D\"".into(),
        })
    }

    fn spell(&self, item: impl Fn(Item) -> String) -> String {
        let alternative = |items: &Vec<Item>| match &items[..] {
            [] => "\"\"".to_owned(),
            _ => items.iter().map(|&it| item(it)).collect::<Vec<_>>().join(" "),
        };
        let rule = |(index, alternatives): (usize, &Vec<Vec<Item>>)| {
            let alternatives: Vec<String> = alternatives.iter().map(alternative).collect();
            format!("r{index} = {};\n", alternatives.join(" | "))
        };
        self.rules.iter().enumerate().map(rule).collect()
    }

    /// A text that the rules derive, laid out at random; often with a slip or two in it.
    pub fn text(&self, rng: &mut Rng) -> String {
        let mut levels = vec![pick(&["", "", "", " ", "\t"], rng).to_owned()];
        let mut text = format!("{}{}", pick(&["", "", "\n", "  # c\n"], rng), levels[0]);
        let (mut pending, mut choices, mut is_line_over) = (vec![Item::Rule(0)], 10, false);
        while let Some(item) = pending.pop() {
            match item {
                Item::Rule(index) => {
                    let alternatives = &self.rules[index];
                    choices -= 1;
                    let chosen = if choices > 0 { rng.usize(..alternatives.len()) } else { 0 };
                    pending.extend(alternatives[chosen].iter().rev());
                }
                Item::Newline => is_line_over = true,
                Item::Indent => {
                    let step = pick(&[" ", "  ", "\t"], rng);
                    levels.push(format!("{}{step}", levels[levels.len() - 1]));
                }
                Item::Dedent => levels.truncate(levels.len().max(2) - 1),
                Item::Letter(letter, breaks) => {
                    if std::mem::take(&mut is_line_over)
                        || breaks == Some(true)
                        || rng.u8(..12) == 0
                    {
                        text += pick(&["\n", "\n", "\r\n", " # c\n", "\n\n", "\n   # \\\n"], rng);
                        text += &levels[levels.len() - 1];
                    } else if text.contains(|it| LETTERS.contains(it)) {
                        text += pick(&["", " ", " ", "\\\n  "], rng);
                    }
                    text.push(letter);
                }
            }
        }
        text += pick(&["", "\n", "\n", " ", "\n  ", " # c", "\r\n\r\n"], rng);
        for _ in 0..rng.usize(..5).saturating_sub(2) {
            let at = rng.usize(..=text.len());
            if at < text.len() && rng.bool() {
                text.remove(at);
            } else {
                text.insert_str(at, pick(&["\n", " ", "\t", "\n ", "1", "(", ")", "?"], rng));
            }
        }
        text
    }
}

pub fn after_break(letter: char) -> char {
    LETTERS.find(letter).map_or(letter, |index| AFTER_BREAK.as_bytes()[index].into())
}

fn pick<'a>(choices: &[&'a str], rng: &mut Rng) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn letter(rng: &mut Rng) -> Item {
    Item::Letter(if rng.u8(..3) > 0 { '1' } else { '2' }, (rng.u8(..10) == 0).then(|| rng.bool()))
}

fn alternative(own: usize, has_blocks: bool, rng: &mut Rng) -> Vec<Item> {
    use Item::{Dedent, Indent, Letter, Newline, Rule};
    let mut items = Vec::new();
    for _ in 0..rng.usize(1..=2) {
        let other = Rule(rng.usize(..RULES));
        match rng.u8(..12) {
            0..3 if has_blocks => items.extend([letter(rng), Newline, Indent, other, Dedent]),
            3 if has_blocks => items.extend([Newline, Indent, Rule(own), Dedent]),
            4 => items.extend([Letter('(', None), other, Letter(')', None)]),
            5 => items.extend([Letter('[', None), other, Letter(']', None)]),
            6 => items.extend([Rule(own), Newline, other]),
            7 => items.extend([other, Newline]),
            8 => items.extend([Rule(own), other]),
            9 => items.extend([other, letter(rng)]),
            10 => items.push(letter(rng)),
            _ => {}
        }
    }
    items
}
