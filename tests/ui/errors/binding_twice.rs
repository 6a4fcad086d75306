pwd_parser::grammar! {
    grammar G;

    pub pair: (&'input str, &'input str) = a:r"[a-z]" "," a:r"[a-z]" end:eof { (a, b) };
}

fn main() {
    G::pair().parse("a,b").unwrap();
}
