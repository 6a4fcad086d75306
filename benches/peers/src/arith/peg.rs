//! peg over `str`.

use workloads::Expr;

peg::parser! {
    grammar parser() for str {
        pub rule program() -> Vec<Expr> = _ v:(e:expr() ";" _ { e })* { v }

        rule expr() -> Expr = precedence! {
            a:(@) "+" _ b:@ { Expr::Add(Box::new(a), Box::new(b)) }
            a:(@) "-" _ b:@ { Expr::Sub(Box::new(a), Box::new(b)) }
            --
            a:(@) "*" _ b:@ { Expr::Mul(Box::new(a), Box::new(b)) }
            a:(@) "/" _ b:@ { Expr::Div(Box::new(a), Box::new(b)) }
            --
            n:$(['0'..='9']+) _ { Expr::Num(n.parse().unwrap()) }
            "(" _ e:expr() ")" _ { e }
            "-" _ e:(@) { Expr::Neg(Box::new(e)) }
        }

        rule _ = quiet!{ [' ' | '\n' | '\t' | '\r']* }
    }
}

pub fn parse(text: &str) -> Vec<Expr> {
    parser::program(text).unwrap()
}
