//! Precedence against a Pratt parser, on seeded random expressions and tables of operators.

use fastrand::Rng;
use pwd_parser::grammar;
use std::iter::Peekable;
use std::str::Chars;

#[derive(Clone, Copy, PartialEq, Debug)]
enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Clone, Copy, PartialEq, Debug)]
enum Associativity {
    Left,
    Right,
    Nonassoc,
}

#[derive(Clone, Copy, Debug)]
struct Operator {
    symbol: char,
    fixity: Fixity,
    /// 0 is the tightest.
    level: usize,
    associativity: Associativity,
}

struct Pratt<'a> {
    operators: &'a [Operator],
    input: Peekable<Chars<'a>>,
}

impl Pratt<'_> {
    /// The tree of `text` as `Tree` prints it, or `None` where `#[nonassoc]` forbids it.
    fn parse(operators: &[Operator], text: &str) -> Option<String> {
        Pratt { operators, input: text.chars().peekable() }.expression(None)
    }

    fn peek(&mut self) -> Option<Operator> {
        let symbol = *self.input.peek()?;
        self.operators.iter().copied().find(|operator| operator.symbol == symbol)
    }

    /// The operand of `before`.
    fn expression(&mut self, before: Option<Operator>) -> Option<String> {
        let prefix = self.peek();
        let mut tree = match self.input.next()? {
            'n' => r#"(e "n")"#.to_owned(),
            '(' => format!(r#"(e "(" {} "{}")"#, self.expression(None)?, self.input.next()?),
            symbol => format!(r#"(e "{symbol}" {})"#, self.expression(prefix)?),
        };
        while let Some(next @ Operator { symbol, .. }) = self.peek() {
            match before {
                Some(before) if before.level < next.level => break,
                Some(before) if before.level == next.level => match next.associativity {
                    Associativity::Left => break,
                    Associativity::Right => {}
                    Associativity::Nonassoc => return None,
                },
                _ => {}
            }
            self.input.next();
            tree = match next.fixity {
                Fixity::Postfix => format!(r#"(e {tree} "{symbol}")"#),
                _ => format!(r#"(e {tree} "{symbol}" {})"#, self.expression(Some(next))?),
            };
        }
        Some(tree)
    }
}

/// A sentence of the grammar with its precedence ignored.
fn sentence(random: &mut Rng, operators: &[Operator], size: usize) -> String {
    if size == 0 {
        return "n".to_owned();
    }
    let Operator { symbol, fixity, .. } = *random.choice(operators).unwrap();
    let left = if fixity == Fixity::Infix { random.usize(..size) } else { size - 1 };
    let operand = sentence(random, operators, left);
    match fixity {
        _ if random.usize(..12) == 0 => format!("({operand})"),
        Fixity::Prefix => format!("{symbol}{operand}"),
        Fixity::Postfix => format!("{operand}{symbol}"),
        Fixity::Infix => {
            format!("{operand}{symbol}{}", sentence(random, operators, size - 1 - left))
        }
    }
}

#[test]
fn typed_values_agree_with_a_pratt_parser() {
    use {Associativity::*, Fixity::*};
    grammar! {
        grammar Mixed;
        pub e: String =
            | "n" { r#"(e "n")"#.to_owned() }
            | "(" e:e ")" { format!(r#"(e "(" {e} ")")"#) }
            > #[right] a:e "^" b:e { format!(r#"(e {a} "^" {b})"#) }
            > "-" e:e { format!(r#"(e "-" {e})"#) }
            > #[left] a:e o:("*" | "/") b:e { format!(r#"(e {a} "{o}" {b})"#) }
            > e:e "?" { format!(r#"(e {e} "?")"#) }
            > #[left] a:e "+" b:e { format!(r#"(e {a} "+" {b})"#) }
            > #[nonassoc] a:e "=" b:e { format!(r#"(e {a} "=" {b})"#) }
            > "!" e:e { format!(r#"(e "!" {e})"#) }
            > #[left] a:e "&" b:e { format!(r#"(e {a} "&" {b})"#) };
    }
    let operators = [
        ('^', Infix, 0, Right),
        ('-', Prefix, 1, Left),
        ('*', Infix, 2, Left),
        ('/', Infix, 2, Left),
        ('?', Postfix, 3, Left),
        ('+', Infix, 4, Left),
        ('=', Infix, 5, Nonassoc),
        ('!', Prefix, 6, Left),
        ('&', Infix, 7, Left),
    ]
    .map(|(symbol, fixity, level, associativity)| Operator {
        symbol,
        fixity,
        level,
        associativity,
    });
    let (mut random, mut entry, mut rejected) = (Rng::with_seed(1), Mixed::e(), 0);
    for round in 0..3_000 {
        let text = sentence(&mut random, &operators, round % 12);
        let wanted = Pratt::parse(&operators, &text);
        assert_eq!(entry.parse(&text).ok(), wanted, "{text}");
        assert_eq!(entry.statistics().forks, 0, "{text}");
        rejected += usize::from(wanted.is_none());
    }
    assert!((30..1_000).contains(&rejected), "{rejected}");
}

#[cfg(feature = "load")]
mod loaded {
    use super::*;

    fn operators(random: &mut Rng) -> Vec<Operator> {
        let mut symbols = "+-*/%^&|!?~<>=@:".chars();
        let mut operators = Vec::new();
        for level in 0..=random.usize(..5) {
            let associativity = random
                .choice([Associativity::Left, Associativity::Right, Associativity::Nonassoc])
                .unwrap();
            for symbol in symbols.by_ref().take(1 + random.usize(..3)) {
                let fixity = random
                    .choice([Fixity::Prefix, Fixity::Infix, Fixity::Infix, Fixity::Postfix])
                    .unwrap();
                operators.push(Operator { symbol, fixity, level, associativity });
            }
        }
        operators
    }

    /// One of the ways to write `operator` that have the same trees.
    fn alternative(random: &mut Rng, operator: Operator) -> String {
        let forms =
            ["e", "e", "x:e", "@e", "$e", "(e)", "e[1]", "(\"\" e)", "(e !'#')", "(e | '#')"];
        let (left, right) =
            (random.choice(&forms).unwrap(), random.choice(&forms).unwrap().replace("x:", "y:"));
        let symbol = format!("'{}'", operator.symbol);
        match (operator.fixity, random.usize(..3)) {
            (Fixity::Prefix, 0) => format!("{symbol} (e | '#' e?)"),
            (Fixity::Prefix, 1) => format!("{symbol} e ++? '#'"),
            (Fixity::Prefix, _) => format!("'#'? {symbol} {right}"),
            (Fixity::Postfix, 0) => format!("e ++ '#' {symbol}"),
            (Fixity::Postfix, _) => format!("{left} {symbol} '#'*"),
            (Fixity::Infix, 0) => format!("(e {symbol} | '#') e ('#' e)?"),
            (Fixity::Infix, 1) => format!("'#'? e ({symbol} e)[1..=1]"),
            (Fixity::Infix, _) => format!("{left} {symbol} {right}"),
        }
    }

    fn source(random: &mut Rng, operators: &[Operator]) -> String {
        // A preferred alternative keeps the rule in one piece, which is lowered in another way.
        let mut source =
            format!("e = {} 'n' | '(' e ')'", random.choice(["", "#[prefer]"]).unwrap());
        for level in operators.chunk_by(|a, b| a.level == b.level) {
            let alternatives: Vec<_> = level.iter().map(|&it| alternative(random, it)).collect();
            let associativity = format!("{:?}", level[0].associativity).to_lowercase();
            source += &format!(" > #[{associativity}] {}", alternatives.join(" | "));
        }
        source + ";"
    }

    #[test]
    fn random_tables_agree_with_a_pratt_parser() {
        let random = &mut Rng::with_seed(2);
        for _ in 0..150 {
            let operators = operators(random);
            let source = source(random, &operators);
            let mut entry = pwd_parser::Grammar::from_text(&source).expect(&source).start();
            for round in 0..40 {
                let text = sentence(random, &operators, round % 8);
                let tree = entry.tree(&text).ok().map(|tree| tree.to_string());
                assert_eq!(tree, Pratt::parse(&operators, &text), "{text} in {source}");
            }
        }
    }
}
