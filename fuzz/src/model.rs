//! A grammar made from the fuzzer's bytes, which can be written out and can derive texts.

use arbitrary::{Result, Unstructured};
use std::fmt::{self, Display};
use std::ops::RangeInclusive;

/// An item as it is written, and some texts that it matches.
type Terminal = (&'static str, &'static [&'static str]);

const TERMINALS: &[Terminal] = &[
    (r#""a""#, &["a"]),
    (r#""b""#, &["b"]),
    (r#""(""#, &["("]),
    (r#"")""#, &[")"]),
    (r#""ab""#, &["ab"]),
    (r#""é"i"#, &["é", "É"]),
    (r#""((""#, &["(("]),
    (r#""\n""#, &["\n"]),
    (r#""""#, &[""]),
    ("'a'..='c'", &["a", "c"]),
    (r#"r"a+""#, &["a", "aaa"]),
    (r#"r"a+c""#, &["ac", "aac"]),
    (r#"r"[^a]""#, &["b", " ", "\u{feff}"]),
    (r#"r"(ab|b){1,3}""#, &["b", "abb"]),
    (r#"!"a""#, &[""]),
    (r#"!("b" | ")")"#, &[""]),
    ("!eof", &[""]),
    ("eof", &[""]),
    ("~", &[""]),
    ("error", &["?"]),
];

/// A token's declaration, and its use.
const TOKENS: &[(&str, Terminal)] = &[
    (r#"token word = r"[a-c]+" - keywords;"#, ("word", &["c", "abc"])),
    (r#"#[label = "a name"] token name = r"[a-c]+";"#, ("name", &["a", "cab"])),
    (r#"#[no_skip] token inside = r"[^()]+";"#, ("inside", &[" ", "a b"])),
    (r#"token note = "(" until "))";"#, ("note", &["())", "(a)b))"])),
    (r#"token odd = r"[ab]+" & r"(..)*." - "bab";"#, ("odd", &["b", "aba"])),
];

const SKIPS: &[&str] =
    &["", r#"skip = " ";"#, r#"skip = r"\s+"; skip = "c" until "\n";"#, r#"skip = "b";"#];

/// A suffix as it is written, how often a text has its item, and what stands between them.
type Suffix = (&'static str, RangeInclusive<u8>, &'static str);

const SUFFIXES: &[Suffix] = &[
    ("?", 0..=1, ""),
    ("*", 0..=4, ""),
    ("+", 1..=4, ""),
    ("[2]", 2..=2, ""),
    ("[0..=3]", 0..=3, ""),
    ("[2..]", 2..=5, ""),
    (r#" ** "b""#, 0..=3, "b"),
    (r#" ++? ")""#, 1..=3, ")"),
    (r#" **? """#, 0..=3, ""),
];

const BARS: &[&str] =
    &["|", "|", "|", "| #[prefer]", ">", "> #[left]", "> #[right]", "> #[nonassoc]"];

/// A generic rule that every grammar has.
const GENERIC: &str = r#"#[allow(unused)] nest<T> = T | "(" nest<T> ")";"#;
const MOST_RULES: usize = 5;
const MOST_NESTING: usize = 3;
/// The groups and repetitions in one grammar. With dozens around a cycle, one case takes seconds.
const MOST_COMPOUNDS: u8 = 6;

pub struct Model {
    declarations: Vec<&'static str>,
    /// What to put between tokens.
    gap: &'static str,
    rules: Vec<Choice>,
}

/// Alternatives, each with what is written before it.
struct Choice(Vec<(&'static str, Vec<Item>)>);

enum Item {
    Terminal(Terminal),
    Rule(usize),
    Group(Choice),
    Repeated(Box<Item>, &'static Suffix),
    Nest(Box<Item>),
}

/// What the items of a grammar may name.
struct Scope {
    rules: usize,
    terminals: Vec<Terminal>,
    compounds_left: u8,
}

impl Model {
    pub fn new(bytes: &mut Unstructured<'_>) -> Result<Self> {
        let skip = *bytes.choose(SKIPS)?;
        let mut scope = Scope {
            rules: bytes.int_in_range(1..=MOST_RULES)?,
            terminals: TERMINALS.to_vec(),
            compounds_left: MOST_COMPOUNDS,
        };
        let mut declarations = vec![skip];
        for &(declaration, token) in TOKENS {
            if !bytes.ratio(4, 5)? {
                declarations.push(declaration);
                scope.terminals.extend([token; 3]);
            }
        }
        let rules = (0..scope.rules).map(|_| scope.choice(bytes, 0)).collect::<Result<_>>()?;
        Ok(Self { declarations, gap: if skip.is_empty() { "" } else { " " }, rules })
    }

    /// A text that is often a sentence: guards, precedence and the lexer are not heeded.
    pub fn derive(&self, bytes: &mut Unstructured<'_>, steps: usize) -> Result<String> {
        let (start, open, close) =
            (Item::Rule(0), Item::Terminal(TERMINALS[2]), Item::Terminal(TERMINALS[3]));
        let gap = if bytes.arbitrary()? { self.gap } else { "" };
        let (mut text, mut left) = (String::new(), vec![("", &start)]);
        for _ in 0..steps {
            let Some((before, item)) = left.pop() else { break };
            text += before;
            let items: Vec<(&str, &Item)> = match item {
                Item::Terminal((_, texts)) => {
                    text.extend([*bytes.choose(texts)?, gap]);
                    continue;
                }
                Item::Rule(rule) => self.rules[*rule].pick(bytes)?,
                Item::Group(choice) => choice.pick(bytes)?,
                Item::Repeated(inner, (_, times, between)) => {
                    let nth = |index| (if index == 0 { "" } else { *between }, &**inner);
                    (0..bytes.int_in_range(times.clone())?).map(nth).collect()
                }
                Item::Nest(_) if bytes.arbitrary()? => vec![("", &open), ("", item), ("", &close)],
                Item::Nest(inner) => vec![("", inner)],
            };
            left.extend(items.into_iter().rev());
        }
        Ok(text)
    }
}

impl Choice {
    fn pick(&self, bytes: &mut Unstructured<'_>) -> Result<Vec<(&'static str, &Item)>> {
        Ok(bytes.choose(&self.0)?.1.iter().map(|item| ("", item)).collect())
    }
}

impl Scope {
    fn choice(&mut self, bytes: &mut Unstructured<'_>, depth: usize) -> Result<Choice> {
        let count = bytes.int_in_range(1..=if depth == 0 { 5 } else { 2 })?;
        let alternative = |index| {
            let bar = if index == 0 || depth > 0 { "|" } else { *bytes.choose(BARS)? };
            let items = (0..bytes.int_in_range(1..=3)?).map(|_| self.item(bytes, depth));
            Ok((bar, items.collect::<Result<_>>()?))
        };
        (0..count).map(alternative).collect::<Result<_>>().map(Choice)
    }

    fn item(&mut self, bytes: &mut Unstructured<'_>, depth: usize) -> Result<Item> {
        let may_nest = depth < MOST_NESTING && self.compounds_left > 0;
        let form = bytes.int_in_range(0..=if may_nest { 13 } else { 9 })?;
        self.compounds_left -= u8::from(form > 9);
        Ok(match form {
            0..=2 => Item::Terminal(*bytes.choose(&TERMINALS[..4])?),
            3..=5 => Item::Terminal(*bytes.choose(&self.terminals)?),
            6..=9 => Item::Rule(bytes.choose_index(self.rules)?),
            10 => Item::Group(self.choice(bytes, depth + 1)?),
            11 => Item::Nest(Box::new(self.item(bytes, depth + 1)?)),
            _ => Item::Repeated(Box::new(self.item(bytes, depth + 1)?), bytes.choose(SUFFIXES)?),
        })
    }
}

impl Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, rule) in self.rules.iter().enumerate() {
            writeln!(f, "r{index} = {rule};")?;
        }
        writeln!(f, "{GENERIC} {}", self.declarations.join(" "))
    }
}

impl Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (bar, items) in &self.0 {
            f.write_str(bar)?;
            items.iter().try_for_each(|item| write!(f, " {item} "))?;
        }
        Ok(())
    }
}

impl Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Terminal((written, _)) => f.write_str(written),
            Self::Rule(rule) => write!(f, "r{rule}"),
            Self::Group(choice) => write!(f, "({choice})"),
            Self::Repeated(item, (suffix, ..)) => write!(f, "({item}){suffix}"),
            Self::Nest(item) => write!(f, "nest<{item}>"),
        }
    }
}
