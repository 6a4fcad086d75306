enum Tok {
    Plus,
    Number(i64),
}

pwd_parser::grammar! {
    grammar G for Tok;

    token "+" = Tok::Pluss;
    token number: u8 = Tok::Number(n) => n;

    pub sum: Vec<u8> = number ++ "+";
}

fn main() {}
