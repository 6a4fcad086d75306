enum Tok {
    Plus,
    Number(i64),
}

pwd_parser::grammar! {
    grammar G for Tok;

    skip = " ";
    token "+" = Tok::Plus;
    token number = Tok::Number(n) => n;

    pub sum = $number "+" "-" r"[a-z]";
}

fn main() {
    G::sum().parse_tokens([(Tok::Plus, 0..1)]).unwrap();
}
