pwd_parser::grammar! {
    grammar G;

    skip = r"\s*";
    token digits = r"[0-9]*";
    token never = r"[a-z]+" & r"[0-9]+";
    token nested = "(" nested? ")";

    pub any = digits | never | nested;
}

fn main() {}
