//! winnow over bytes, with the error type that holds nothing.

use winnow::ascii::{dec_uint, multispace0 as ws};
use winnow::combinator::{delimited, dispatch, opt, peek, preceded, repeat, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of};
use workloads::Expr;

type Res<T> = Result<T, EmptyError>;

fn atom(i: &mut &[u8]) -> Res<Expr> {
    dispatch! { peek(any);
        b'(' => delimited((b'(', ws), sum, (b')', ws)),
        b'-' => preceded((b'-', ws), atom).map(|e| Expr::Neg(Box::new(e))),
        _ => terminated(dec_uint, ws).map(|n: u64| Expr::Num(n as i64)),
    }
    .parse_next(i)
}

fn product(i: &mut &[u8]) -> Res<Expr> {
    let mut e = atom(i)?;
    while let Some(op) = opt(terminated(one_of((b'*', b'/')), ws)).parse_next(i)? {
        let (a, b) = (Box::new(e), Box::new(atom(i)?));
        e = if op == b'*' { Expr::Mul(a, b) } else { Expr::Div(a, b) };
    }
    Ok(e)
}

fn sum(i: &mut &[u8]) -> Res<Expr> {
    let mut e = product(i)?;
    while let Some(op) = opt(terminated(one_of((b'+', b'-')), ws)).parse_next(i)? {
        let (a, b) = (Box::new(e), Box::new(product(i)?));
        e = if op == b'+' { Expr::Add(a, b) } else { Expr::Sub(a, b) };
    }
    Ok(e)
}

pub fn parse(text: &str) -> Vec<Expr> {
    preceded(ws, repeat(0.., terminated(sum, (b';', ws)))).parse(text.as_bytes()).unwrap()
}
