pwd_parser::grammar! {
    grammar G;

    token empty = r"[a-z]+" before r":*";
    token twice = "a" before "b" not before "c";
    token open = nested "/*" r"\*/";
    token part = "x" nested "(" ")";
    #[also] token comment = nested "(*" "*)";
    token label = r"[a-z]+" before ":";
    token long = label "x";
    layout word = r"[a-z]*";

    #[also]
    pub all = empty twice open part comment long &other;
    other = "x";
}

fn main() {}
