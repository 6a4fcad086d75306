pwd_parser::grammar! {
    grammar G;

    pub statement = "if" statement !"else" | "x";
}

fn main() {}
