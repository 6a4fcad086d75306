pwd_parser::grammar! {
    grammar G;

    token number: u32 = r"[0-9]+" { text.parse()? };
    token flag: bool = "!";

    pub value: u32 =
        | number
        | "(" number "," number ")"
        | "[" number* "]"
        | "nil"
        | flag;
}

fn main() {}
