pwd_parser::grammar! {
    grammar Toy;

    #[symbol]
    token name = r"[a-z]+";
    #[highlight]
    token number = r"[0-9]+";

    pub item = #[highlight = "type"] name | number;
}

fn main() {}
