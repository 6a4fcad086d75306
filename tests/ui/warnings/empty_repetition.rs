#![deny(warnings)]

pwd_parser::grammar! {
    grammar G;

    pub lines = line*;
    line = "x"* "\n"?;
    #[allow(empty_repetition)]
    pub more = line+;
}

fn main() {}
