#![deny(warnings)]

pwd_parser::grammar! {
    grammar G;
    pub e = "n" > #[left] mul;
    mul = e "*" e;
}

fn main() {}
