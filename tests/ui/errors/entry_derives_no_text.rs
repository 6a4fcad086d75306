pwd_parser::grammar! {
    grammar G;

    pub list: usize = n:list "," "item" { n + 1 };
}

fn main() {
    let _: usize = G::list().parse("item").unwrap();
}
