//! pest, and its Pratt parser from the pairs to the tree.

use pest::Parser;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc::Left, Op, PrattParser};
use workloads::Expr;

#[derive(pest_derive::Parser)]
#[grammar = "grammars/arith.pest"]
struct Grammar;

fn build(pratt: &PrattParser<Rule>, expr: Pair<Rule>) -> Expr {
    pratt
        .map_primary(|p| match p.as_rule() {
            Rule::int => Expr::Num(p.as_str().parse().unwrap()),
            _ => build(pratt, p),
        })
        .map_prefix(|_, e| Expr::Neg(Box::new(e)))
        .map_infix(|a, op, b| {
            let (a, b) = (Box::new(a), Box::new(b));
            match op.as_rule() {
                Rule::add => Expr::Add(a, b),
                Rule::sub => Expr::Sub(a, b),
                Rule::mul => Expr::Mul(a, b),
                _ => Expr::Div(a, b),
            }
        })
        .parse(expr.into_inner())
}

pub fn parse(text: &str) -> Vec<Expr> {
    let pratt = PrattParser::new()
        .op(Op::infix(Rule::add, Left) | Op::infix(Rule::sub, Left))
        .op(Op::infix(Rule::mul, Left) | Op::infix(Rule::div, Left))
        .op(Op::prefix(Rule::neg));
    let pairs = Grammar::parse(Rule::program, text).unwrap();
    pairs.filter(|p| p.as_rule() == Rule::expr).map(|p| build(&pratt, p)).collect()
}
