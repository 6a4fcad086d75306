pwd_parser::grammar! {
    grammar G;

    token word = r"[a-z]+";
}

fn main() {}
