#![deny(warnings)]

pwd_parser::grammar! {
    grammar G;

    token word = r"[a-z]+";
    token comment = r"#.*";
    #[allow(unused_token)]
    token spare = "?";

    pub words = word*;
    pair = word word;
    #[allow(unused_rule)]
    triple = word word word;
}

fn main() {}
