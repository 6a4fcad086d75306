pwd_parser::grammar! {
    grammar G;

    pub statement = "if" !other !("a" "b") statement | other;
    other = "x";
}

fn main() {}
