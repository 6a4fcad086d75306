pwd_parser::grammar! {
    grammar G;

    pub struct Pair = left:"a" right:"b";
    pub struct Pair = left:"c" left:"d";
}

fn main() {
    G::pair().recognize("ab").unwrap();
}
