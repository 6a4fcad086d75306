pwd_parser::grammar! {
    grammar G;

    token word = r"[a-z]+";
    token word = r"[A-Z]+";

    pub item: u8 = word { 1 };
    pub item: u8 = "-" { 2 };
    word = "word";
    pair<T, T> = T T;
    pub enum Sign = "+" => Plus | "plus" => Plus;
    pub sign = "-";
}

fn main() {
    let _: u8 = G::item().parse("a").unwrap();
}
