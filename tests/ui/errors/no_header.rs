pwd_parser::grammar! {
    pub greeting = "hello";
}

fn main() {}
