struct Opaque;

pwd_parser::grammar! {
    grammar G;

    #[derive()]
    struct Name = text:r"[a-z]+";
    pub enum Expr = "1" => One | "(" Name ")" => _;
    opaque: Opaque = "?" { Opaque };
    #[derive(Clone)]
    pub struct Holder = inner:opaque;
}

fn main() {}
