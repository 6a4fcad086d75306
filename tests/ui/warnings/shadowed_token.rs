#![deny(warnings)]

pwd_parser::grammar! {
    grammar G;
    skip = r"\s+";
    token ty = r"[a-z]+";
    token var = r"[a-z]+";

    pub line = (var "=" expr | ty var) "\n";
    expr = "1" | "<" expr ">" | expr ">>" "1";
}

fn main() {}
