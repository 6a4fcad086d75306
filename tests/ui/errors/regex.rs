pwd_parser::grammar! {
    grammar G;

    token unclosed = r"[a-z";
    token lazy = r"/\*.*?\*/";
    token anchored = r"^#!";
    token bounded = r"if\b";

    pub any = unclosed | lazy | anchored | bounded | r"a(?=b)";
}

fn main() {}
