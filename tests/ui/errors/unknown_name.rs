pwd_parser::grammar! {
    grammar G;

    token digit = '0'..='9';
    token number = digt+ | statement;

    pub statement: usize = e:exrp block { e };
    expr: usize = n:number { n.len() };
}

fn main() {
    let _: usize = G::statement().parse("1").unwrap();
}
