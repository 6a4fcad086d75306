//! Arithmetic: its tree, and a megabyte of it that is the same on every run.

/// Binary operators associate to the left, `Neg` binds tightest, and parentheses leave no node.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
    Sub(Box<Expr>, Box<Expr>),
    Mul(Box<Expr>, Box<Expr>),
    Div(Box<Expr>, Box<Expr>),
    Neg(Box<Expr>),
}

/// Expressions that each end in `;`, with parentheses up to ten deep.
pub fn text() -> String {
    let (mut random, mut text) = (Random(3), String::new());
    while text.len() < 1_000_000 {
        push_expression(&mut random, 10, &mut text);
        text.push_str(";\n");
    }
    text
}

fn push_expression(random: &mut Random, depth: u32, text: &mut String) {
    for operand in 0..2 + random.below(3) {
        if operand > 0 {
            text.push_str([" + ", " - ", " * ", " / "][random.below(4) as usize]);
        }
        if random.below(8) == 0 {
            text.push('-');
        }
        if depth > 0 && random.below(10) < 3 {
            text.push('(');
            push_expression(random, depth - 1, text);
            text.push(')');
        } else {
            let digits = 1 + random.below(5) as u32;
            text.push_str(&random.below(10_u64.pow(digits)).to_string());
        }
    }
}

/// A linear congruential generator, of which only the high bits are used.
pub(crate) struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((u128::from(self.0) * u128::from(bound)) >> 64) as u64
    }
}
