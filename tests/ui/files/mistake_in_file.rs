pwd_parser::grammar! {
    grammar Misspelt;
    use "misspelt.pwd";
}

pwd_parser::grammar! {
    grammar Unclosed;
    use "unclosed.pwd";
}

pwd_parser::grammar! {
    grammar Abnf;
    use "broken.abnf" as abnf;
    pub all = abnf::x;
}

fn main() {}
