pwd_parser::grammar! {
    grammar G;

    token word = r"[a-z]+"
    pub pair: usize = a:word "=" value { a.len() }
    value = word
}

fn main() {
    let _: usize = G::pair().parse("a=b").unwrap();
}
