pwd_parser::grammar! {
    grammar G;

    pub plain = "a" => A;
    pub enum Choice = "a" "b" | "c" { 1 };
    pub struct Record = "a" | "b";
}

fn main() {}
