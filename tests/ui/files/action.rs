pwd_parser::grammar! {
    grammar G;
    use "mistyped.pwd";
}

fn main() {}
