#![deny(warnings)]

pwd_parser::grammar! {
    grammar G;

    token number = r"[0-9]+";

    pub expr =
        | number
        > #[left] expr "*" expr
        > expr "-" expr
        > #[allow(missing_associativity)] expr "," expr;
}

fn main() {}
