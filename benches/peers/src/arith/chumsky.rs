//! chumsky set up for speed: byte input, and the error type that holds nothing.

use chumsky::prelude::*;
use workloads::Expr;

type In<'a> = &'a [u8];
type Extra<'a> = extra::Default;

fn parser<'a>(text: &'a str) -> impl Parser<'a, In<'a>, Vec<Expr>, Extra<'a>> {
    use chumsky::pratt::{infix, left, prefix};
    let ws = any().filter(|c: &u8| matches!(*c as char, ' ' | '\n' | '\t' | '\r')).repeated();
    let op = move |c: u8| just(c).then_ignore(ws);
    let int = any()
        .filter(|c: &u8| c.is_ascii_digit())
        .repeated()
        .at_least(1)
        .to_span()
        .map(move |at: SimpleSpan| Expr::Num(text[at.into_range()].parse().unwrap()))
        .then_ignore(ws);
    let expr = recursive(move |expr| {
        int.or(expr.delimited_by(op(b'('), op(b')'))).pratt((
            prefix(3, op(b'-'), |_, e, _| Expr::Neg(Box::new(e))),
            infix(left(2), op(b'*'), |a, _, b, _| Expr::Mul(Box::new(a), Box::new(b))),
            infix(left(2), op(b'/'), |a, _, b, _| Expr::Div(Box::new(a), Box::new(b))),
            infix(left(1), op(b'+'), |a, _, b, _| Expr::Add(Box::new(a), Box::new(b))),
            infix(left(1), op(b'-'), |a, _, b, _| Expr::Sub(Box::new(a), Box::new(b))),
        ))
    });
    ws.ignore_then(expr.then_ignore(op(b';')).repeated().collect())
}

pub fn parse(text: &str) -> Vec<Expr> {
    parser(text).parse(text.as_bytes()).unwrap()
}
