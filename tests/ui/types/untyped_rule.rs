pwd_parser::grammar! {
    grammar G;

    pub count = "a" { 1 };
    pub total: u32 = n:count { n };
}

fn main() {}
