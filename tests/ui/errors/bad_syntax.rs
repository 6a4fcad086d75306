pwd_parser::grammar! {
    grammar G;

    pub list: usize = "[" items:item ** "," "]" { items.len() };
    item = word / list;
    word = 'a'..'z';
    pair ::= word word;
    few = word[1..3];
    early = word { 1 } word;
}

fn main() {
    let _: usize = G::list().parse("[]").unwrap();
}
