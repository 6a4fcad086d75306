#![deny(warnings)]

pwd_parser::grammar! {
    grammar G;
    pub all = "a";
    use "spare.pwd";
}

fn main() {}
