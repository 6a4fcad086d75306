//! peg over bytes, which saves decoding UTF-8.

use workloads::Expr;

peg::parser! {
    grammar parser(text: &str) for [u8] {
        pub rule program() -> Vec<Expr> = _ v:(e:expr() [b';'] _ { e })* { v }

        rule expr() -> Expr = precedence! {
            a:(@) [b'+'] _ b:@ { Expr::Add(Box::new(a), Box::new(b)) }
            a:(@) [b'-'] _ b:@ { Expr::Sub(Box::new(a), Box::new(b)) }
            --
            a:(@) [b'*'] _ b:@ { Expr::Mul(Box::new(a), Box::new(b)) }
            a:(@) [b'/'] _ b:@ { Expr::Div(Box::new(a), Box::new(b)) }
            --
            a:position!() [b'0'..=b'9']+ b:position!() _ { Expr::Num(text[a..b].parse().unwrap()) }
            [b'('] _ e:expr() [b')'] _ { e }
            [b'-'] _ e:(@) { Expr::Neg(Box::new(e)) }
        }

        rule _ = quiet!{ [b' ' | b'\n' | b'\t' | b'\r']* }
    }
}

pub fn parse(text: &str) -> Vec<Expr> {
    parser::program(text.as_bytes(), text).unwrap()
}
