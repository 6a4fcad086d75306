//! A calculator in peg, for the cost of one very small parse.

peg::parser! {
    grammar calc() for str {
        pub rule document() -> f64 = _ e:expr() { e }

        rule expr() -> f64 = precedence! {
            a:(@) "+" _ b:@ { a + b }
            a:(@) "-" _ b:@ { a - b }
            --
            a:(@) "*" _ b:@ { a * b }
            a:(@) "/" _ b:@ { a / b }
            --
            "-" _ e:(@) { -e }
            --
            a:@ "^" _ b:(@) { a.powf(b) }
            --
            n:$(['0'..='9']+ ("." ['0'..='9']+)?) _ { n.parse().unwrap() }
            "(" _ e:expr() ")" _ { e }
        }

        rule _ = quiet!{ [c if c.is_whitespace()]* }
    }
}

pub fn evaluate(text: &str) -> f64 {
    calc::document(text).unwrap()
}
