pwd_parser::grammar! {
    grammar G;

    pub struct Record = size:("a" { 1 });
}

fn main() {}
