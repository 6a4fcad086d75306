peg::parser! {
    grammar calc() for str {
        pub rule document() -> i64 = _ e:expr() { e }

        rule expr() -> i64 = precedence! {
            a:(@) "+" _ b:@ { a + b }
            a:(@) "-" _ b:@ { a - b }
            --
            a:(@) "*" _ b:@ { a * b }
            a:(@) "/" _ b:@ { a / b }
            --
            "-" _ a:(@) { -a }
            --
            n:number() _ { n }
            "(" _ e:expr() ")" _ { e }
        }

        rule number() -> i64 = n:$(['0'..='9']+) {? n.parse().or(Err("a number")) }
        rule _ = quiet!{ [' ' | '\t' | '\n']* }
    }
}

fn main() {
    size::exercise(calc::document);
}
