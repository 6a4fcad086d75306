pwd_parser::grammar! {
    grammar G;

    token number: u32 = r"[0-9]+" { text.len() };

    pub sum: u32 =
        | a:number "+" b:r"[0-9]+" { if a > 0 { a } else { b } }
        | "-" n:number { n.zigzag() }
        | "none" { "zero" }
        | "twice" amount:number { amuont * 2 }
        | "drop" n:number { n; };
}

fn main() {}
