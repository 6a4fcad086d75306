pwd_parser::grammar! {
    grammar G;
    use "ring_a.pwd" as a;
    pub all = a::a;
}

fn main() {}
