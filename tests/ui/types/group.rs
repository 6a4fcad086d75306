pwd_parser::grammar! {
    grammar G;

    token number: u32 = r"[0-9]+" { text.parse()? };

    pub value: u32 = v:(number | "nil") { v };
    pub other: u32 = v:("one" { 1_u32 } | "two" { "2" }) { v };
}

fn main() {}
