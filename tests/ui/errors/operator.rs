pwd_parser::grammar! {
    grammar Idle;
    pub call = "f" "(" product ")";
    #[operator]
    product = "n" "*" "n";
}

pwd_parser::grammar! {
    grammar Misplaced;
    #[operator]
    token star = "*";
    pub all = star;
}

fn main() {}
