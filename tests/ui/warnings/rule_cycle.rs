#![deny(warnings)]

pwd_parser::grammar! {
    grammar G;

    pub expr = "1" | term;
    term = "+"? factor;
    factor = "2" | expr;
    #[allow(rule_cycle)]
    pub other = other | "x";
}

fn main() {}
